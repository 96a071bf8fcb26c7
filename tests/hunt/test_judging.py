"""Another solver's output, judged through `exactflow check`."""

import json
from pathlib import Path

import pytest

from support import EXAMPLES

# Two parallel arcs and a detour feed node 2. The value is 5, and the one minimum cut is {1, 2, 3}.
DIMACS = "p max 4 5\nn 1 s\nn 4 t\na 1 2 1\na 1 2 3\na 1 3 2\na 3 2 2\na 2 4 5\n"
THIRD = "p max 2 1\nn 1 s\nn 2 t\na 1 2 1/3\n"
CLOSE = EXAMPLES / "close-breakpoints.json"
GRIGORAS = "grigoras-figure-5-1"


def pieces(*rows):
    keys = ("from", "to", "intercept", "slope")
    return {"pieces": [dict(zip(keys, row.split(), strict=True)) for row in rows]}


def kind(run, network, output, *options):
    if "\n" in str(network):
        Path("network").write_text(network)
        network = "network"
    output = output if isinstance(output, str) else json.dumps(output)
    result = run("check", network, "-", "--json", *options, stdin=output, code=None)
    found = json.loads(result.stdout)["kind"]
    assert result.exit_code == (found is not None)
    return found


@pytest.mark.parametrize(
    ("output", "expected"),
    [
        ("5", None),
        ("c the flow:\r\n 5.0\r\n", None),
        ("read 5 arcs\ns 5\ntime 0.1 s", None),
        ("s 5\nf 1 2 1\nf 1 2 3\nf 1 3 1\nf 3 2 1\nf 2 4 5", None),
        ("s 5\na 1 2 3\na 1 2 0\na 1 3 2\na 3 2 2\na 2 4 5", None),
        ("f 1 2 4\nf 1 3 1\nf 3 2 1\nf 2 4 5\nf 4 2 0", None),
        ({"value": 5, "flow": [1, 2, 2, 2, 5], "cut": [1, 2, 3], "seconds": 1}, None),
        ({"flow": {"1": {"2": 3, "3": 2}, "3": {"2": 2}, "2": {"4": 5}}}, None),
        ("6", "wrong-value"),
        ("5.0000000001", "wrong-value"),
        ("f 1 2 4\nf 2 4 4", "wrong-value"),
        ("s 5\nf 1 2 4\nf 2 4 4", "invalid-flow"),
        ("s 5\nf 1 2 5\nf 2 4 5", "invalid-flow"),
        ("s 5\nf 1 2 2\nf 1 2 2\nf 1 3 1\nf 3 2 1\nf 2 4 5", "invalid-flow"),
        ("s 5\nf 1 2 4\nf 1 3 1\nf 2 4 5", "invalid-flow"),
        ("s 5\nf 1 4 5", "invalid-flow"),
        ({"value": 5, "flow": [1, 2, 2, 2]}, "invalid-flow"),
        ({"value": 5, "flow": [-1, 3, 2, 2, 4]}, "invalid-flow"),
        ({"value": 5, "cut": [1]}, "wrong-cut"),
        ({"value": 5, "cut": [1, 2, 3, 4]}, "wrong-cut"),
        ({"value": 5, "cut": [1, 2, 3, 9]}, "wrong-cut"),
        ("infeasible", "wrong-status"),
        ("inf", "wrong-status"),
    ],
)
def test_whatever_is_said_about_one_lambda_is_judged(run, output, expected):
    assert kind(run, DIMACS, output) == expected


@pytest.mark.parametrize(
    ("name", "output", "expected"),
    [
        ("unbounded", "UNBOUNDED", None),
        ("unbounded", "1000000000", "wrong-status"),
        ("stranded-lower-bound", {"status": "infeasible"}, None),
        ("stranded-lower-bound", {"breakpoints": []}, None),
        ("stranded-lower-bound", {"breakpoints": [1]}, "wrong-status"),
        ("stranded-lower-bound", "0", "wrong-status"),
        ("negative-minimum", "s -2", None),
        ("feasible-in-part", {"feasible": [0, 1], "breakpoints": ["1/2"]}, "wrong-status"),
        ("feasible-in-part", {"feasible": ["1/3", 0.6], "breakpoints": [0.5]}, None),
        ("feasible-in-part", {"at": [{"lambda": 0, "value": 1}]}, "wrong-status"),
    ],
)
def test_the_status_is_judged(run, name, output, expected):
    assert kind(run, EXAMPLES / f"{name}.json", output) == expected


@pytest.mark.parametrize(
    ("output", "expected"),
    [
        ({"breakpoints": [0.6, "1/4"]}, None),
        (pieces("0 1/4 6 -1", "1/4 3/5 5 3", "3/5 1 2 8"), None),
        ({"at": [{"lambda": 0.5, "value": 6.5, "cut": [[1, 0], [1, 1]]}]}, None),
        ({"breakpoints": ["1/4"]}, "missed-breakpoint"),
        ({"breakpoints": ["1/4", "1/2", "3/5"]}, "spurious-breakpoint"),
        ({"breakpoints": ["1/4", "1/4", "3/5"]}, "spurious-breakpoint"),
        (pieces("0 4/9 6 -1", "4/9 1 2 8"), "missed-breakpoint"),
        (pieces("0 1/4 6 -1", "1/2 3/5 5 3", "3/5 1 2 8"), "missed-breakpoint"),
        (pieces("0 1/4 6 -1", "1/4 3/5 5 3", "3/5 1 5 3"), "wrong-value"),
        # At λ = 1/2 the value is 13/2. These say 11/2, and then 99.
        (pieces("0 3/5 6 -1", "3/5 1/4 5 3", "1/4 1 2 8"), "wrong-value"),
        (pieces("0 3/5 6 -1", "1/4 1/4 5 3", "3/5 1 2 8"), "wrong-value"),
        (pieces("0 1/4 6 -1", "1/4 3/5 5 3", "3/5 inf 2 8", "-inf 1 99 0"), "wrong-value"),
        (pieces("0 1/4 6 -1", "1/4 3/5 5 3"), "wrong-status"),
        (pieces(), "wrong-status"),
        ({"at": [{"lambda": 0, "value": 6, "cut": [1]}]}, "wrong-cut"),
    ],
)
def test_a_curve_is_judged(run, output, expected):
    assert kind(run, GRIGORAS, output) == expected


def test_a_tolerance_forgives_rounding_and_nothing_else(run):
    loose = "--tolerance", "1e-3"
    assert kind(run, THIRD, "s 0.33333\nf 1 2 0.33334") == "wrong-value"
    assert kind(run, THIRD, "s 0.33333\nf 1 2 0.33334", *loose) is None
    assert kind(run, THIRD, "0.33", *loose) == "wrong-value"
    assert kind(run, CLOSE, {"breakpoints": [0.0000999, 0.0001]}, *loose) is None
    assert kind(run, CLOSE, {"breakpoints": [0.0001]}, *loose) == "missed-breakpoint"
    vast_loop = "p max 3 2\nn 1 s\nn 3 t\na 1 3 5\na 2 2 10000000000\n"
    assert kind(run, vast_loop, {"value": 5, "flow": [0, 10**10]}, *loose) == "invalid-flow"
    nearly = "p max 3 2\nn 1 s\nn 3 t\na 1 2 1.0000001\na 2 3 1\n"
    assert kind(run, nearly, {"value": 1.0000001, "cut": [1]}, *loose) == "wrong-cut"


@pytest.mark.parametrize(
    ("output", "words"),
    [
        ("", "no output"),
        ("the flow is 6", "no answer"),
        ("s 5\ns 6", "more than one"),
        ("nan", "not a number"),
        ("s 5\nf 1 2 99 0", "f FROM TO FLOW"),
        ("{}", "gives no value"),
        ('{"status": "optimal"}', "gives no value"),
        ('{"value": 6}', "With a range of λ"),
        ('{"breakpoint": []}', 'Did you mean "breakpoints"?'),
        ('{"at": [{"lambda": 0}]}', "nothing"),
    ],
)
def test_output_that_says_nothing_is_never_right(run, output, words):
    assert words in run("check", GRIGORAS, "-", stdin=output, code=2).stderr


def test_an_answer_file_with_no_proof_is_still_rejected(run):
    document = json.loads(run("solve", GRIGORAS, "--json").stdout)
    del document["proof"]
    assert kind(run, GRIGORAS, document) == "rejected-proof"
