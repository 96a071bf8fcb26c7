import hashlib
import json

import pytest

ENDS = ("--source", "s", "--sink", "t")
LISTS = {"objective": "max", "source": "s", "sink": "t", "horizon": 2}
LISTS["arcs"] = [{"from": "s", "to": "t", "upper": [5, 0, 2], "transit": 1}]
TNTP = "<NUMBER OF LINKS> 1\n<END OF METADATA>\n1 2 120 1 4 0 0 0 0 1 ;\n"
NO_HORIZON = {**LISTS, "arcs": [{"from": "s", "to": "t", "upper": "2λ", "transit": 3}]}
del NO_HORIZON["horizon"]
NODE_LINK = {"directed": True, "nodes": [{"id": "s"}, {"id": "t"}], "graph": {"horizon": 2}}
NODE_LINK["edges"] = [{"source": "s", "target": "t", "capacity": [5, 0, 2], "transit": 1}]
TIMED = "from,to,upper,transit,time\ns,t,3,4,0\ns,t,3,4,1\n"


@pytest.mark.parametrize(
    ("content", "options", "amount", "horizon", "assumed"),
    [
        (json.dumps(NO_HORIZON), ("--lambda", "1/2"), 4, 6, None),
        (json.dumps(LISTS), (), 5, 1, None),
        (json.dumps(LISTS), (), 10, 5, "up to time 2. The last are taken to hold"),
        ("from,to,upper,transit\ns,t,2,1\nr,t,3,2\n", (*ENDS, "--source", "r"), 12, 3, None),
        (json.dumps(NODE_LINK), ENDS, 10, 5, "up to time 2. The last are taken to hold"),
        (TIMED, ENDS, 6, 5, "up to 1. After that their arcs are taken as closed"),
        (TIMED, ENDS, 7, None, "taken as closed"),
        (TNTP, ("--source", "1", "--sink", "2", "--capacity-period", "60"), 7, 7, None),
        ("from,to,upper,transit\ns,a,9,0\na,t,9,1\n", (*ENDS, "--nodes", "n.csv"), 12, 3, "limit"),
    ],
)
def test_both_proofs_are_saved_for_check(run, tmp_path, content, options, amount, horizon, assumed):
    (tmp_path / "in").write_text(content, encoding="utf-8")
    (tmp_path / "n.csv").write_text("node,capacity,time\na,1,0\na,2,1\n")
    saving = ("-o", "0.json", "--before", "1.json", "--report", "page.html", "--json")
    found = json.loads(run("quickest", "in", "--amount", str(amount), *options, *saving).stdout)
    assert found["horizon"] == horizon
    assert assumed in found["reading"]["assumed"][-1] if assumed else "reading" not in found
    assert found["reason"] in (tmp_path / "page.html").read_text(encoding="utf-8")
    assert (tmp_path / "0.json").exists() == (horizon is not None)
    for back in (0, 1) if horizon else ():
        run("check", "in", f"{back}.json", "--horizon", str(horizon - back), *options)
        run("check", "in", f"{back}.json", "--horizon", str(horizon - 1 + back), *options, code=1)
    run("quickest", "in", "--amount", str(amount), *options, "--strict", code=2 * bool(assumed))


def test_the_page_has_a_hash_for_each_of_two_files_with_one_name(run, tmp_path):
    files = {"in.csv": "from,to,upper\ns,a,9\na,t,9\n", "nodes/in.csv": "node,capacity\na,1\n"}
    (tmp_path / "nodes").mkdir()
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    run(
        "quickest",
        "in.csv",
        "--amount",
        "2",
        *ENDS,
        "--nodes",
        "nodes/in.csv",
        "--report",
        "p.html",
    )
    page = (tmp_path / "p.html").read_text(encoding="utf-8")
    assert all(hashlib.sha256(content.encode()).hexdigest() in page for content in files.values())


def test_a_sink_out_of_reach_is_explained(run):
    table = "from,to,upper,transit\ns,a,1,1\na,t,0,1\n"
    printed = run("quickest", "-", "--amount", "1", *ENDS, stdin=table).stdout
    assert "No horizon will do" in printed
    assert "no open way leads out of these nodes: a, s." in printed


def test_a_horizon_is_refused(run):
    failed = run("quickest", "stadium", "--amount", "1", "--horizon", "3", code=2)
    assert "Leave out --horizon" in failed.stderr


def test_a_ceiling_for_later_horizons_is_not_said_of_earlier_ones(run):
    table = "from,to,lower,upper,transit\ns,a,1,1,1\nb,t,0,1,0\n"
    options = "--amount", "1", *ENDS, "--objective", "max"
    printed = run("quickest", "-", *options, stdin=table).stdout
    assert "The horizon 0 is proved to fall short, or to have no flow. At any later one," in printed
