"""A short file that names a huge size is refused, and the flag raises the limits of size."""

import gzip
import json
import zipfile

import pytest

from exactflow.model import limits
from support import replaced


def network(upper="1", **more):
    arcs = [{"from": "s", "to": "t", "upper": upper}]
    return json.dumps({"objective": "max", "source": "s", "sink": "t", "arcs": arcs, **more})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (network("9" * 100_001), "count of digits"),
        (network().replace('"1"', "9" * 100_001), "count of digits"),
        (network("1e999999999"), "exponent"),
        (network("9^9^9"), "upper"),
        (network("(" * 51 + "1" + ")" * 51), "brackets"),
        (network(horizon=10**12), "arcs × (horizon + 1)"),
        ('{"arcs": ' + "[" * 101 + "]" * 101 + "}", "nested more than 100"),
        ("p max 999999999999 0\nn 1 s\nn 2 t\n", "declared count of nodes"),
        ("p max 2 999999999999\nn 1 s\nn 2 t\n", "arcs × (horizon + 1)"),
        ("<NUMBER OF NODES> 999999999999\n<NUMBER OF LINKS> 0\n", "declared count of nodes"),
        ("# exactflow source,s\n# exactflow sink,t\nfrom,to,upper\ns,t,1e99999\n", "exponent"),
    ],
    ids=range(11),
)
def test_a_network_past_a_limit_is_refused(run, content, message):
    assert message in run("solve", "-", stdin=content, code=2).stderr


def test_the_flag_raises_a_limit_for_one_command(run):
    content = "p max 150000000 1\nn 1 s\nn 2 t\na 1 2 7\n"
    assert "flow: 7" in run("solve", "-", "--raise-limits", 2, stdin=content).stdout
    assert "--raise-limits" in run("solve", "-", stdin=content, code=2).stderr


def test_the_unpacked_size_counts(run, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "BYTES", limits.BYTES._replace(usual=10_000))
    padded = network() + " " * 20_000
    (tmp_path / "n.gz").write_bytes(gzip.compress(padded.encode()))
    with zipfile.ZipFile(tmp_path / "feed.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("trips.txt", padded)
    for command in ("solve n.gz", "check grigoras-figure-5-1 n.gz", "schedule feed.zip"):
        assert "unpacked" in run(*command.split(), code=2).stderr
    run("solve", "n.gz", "--raise-limits", 3)


@pytest.mark.parametrize("path", [("value",), ("proof", "flows", 0, "flow", 0)])
def test_an_answer_past_a_limit_is_refused(run, tmp_path, path):
    (tmp_path / "n.json").write_text(network())
    answer = replaced(json.loads(run("solve", "n.json", "--json").stdout), path, "9" * 100_001)
    assert "count of digits" in run("check", "n.json", "-", stdin=json.dumps(answer), code=2).stderr


def test_many_denominators_that_multiply_are_refused(run):
    arcs = [{"from": "s", "to": "t", "upper": f"1/{10**900 + n}"} for n in range(150)]
    assert "common denominator" in run("solve", "-", stdin=network(arcs=arcs), code=2).stderr
