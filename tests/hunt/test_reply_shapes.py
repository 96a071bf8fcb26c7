"""Right replies in shapes that are not ours, and false ones that come close."""

import json
import math
from pathlib import Path

import pytest

import exactflow
from exactflow.testing import assert_solves


def made(arcs, objective="max", terminals="st", **settings):
    """An arc is its ends, and then as many as it has of upper, lower and cost."""
    ends = () if objective == "min-cost" else terminals
    network = exactflow.Network(*ends, objective=objective, **settings)
    for tail, head, *terms in arcs:
        network.add_arc(tail, head, **dict(zip(("upper", "lower", "cost"), terms, strict=False)))
    return network


def opinion(network, reply, tolerance=0):
    judged = exactflow.crosscheck(network, algorithms=lambda _: reply, tolerance=tolerance)
    return judged.results["<lambda>"]


def kind(*arguments):
    result = opinion(*arguments)
    return None if result.verdict == "agrees" else result.detail.split(":")[0]


def parallel(*amounts):
    return {"flow": {"s": {"t": dict(enumerate(amounts))}}}


def line(end, intercept, slope):
    return {"pieces": [{"from": 0, "to": end, "intercept": intercept, "slope": slope}]}


def at(point, **said):
    return {"at": [{"lambda": point, **said}]}


THREE = made([("s", "t", 2), ("s", "t", 2), ("s", "t", 0)])
UNEVEN = made([("s", "t", "1000/7"), ("s", "t", 0)])
# The dear arc must carry 5. Within its slack it could carry 0, for less than the least cost.
FORCED = made([("s", "t", 10**9, 5, 10), ("s", "t", 10, 0, 1), ("t", "s", 5, 5, 0)], "min-cost")
FALLING = made([("s", "t", "1000/3 - 1000λ/21")], lambda_range=(0, 7))
HIGH = made([("s", "t", "1000 + λ")], lambda_range=(0, 1))
# The value is min(3λ, 1), and past 2/3 there is no flow.
BENT = made([("s", "a", "3λ"), ("a", "t", 1), ("a", "a", "2 - 3λ")], lambda_range=(0, 1))


@pytest.mark.parametrize(
    ("network", "reply", "expected"),
    [
        (THREE, parallel(2, 2), None),
        (THREE, parallel(4), None),
        (THREE, parallel(3, 1), "invalid-flow"),
        (UNEVEN, parallel(142.85715), None),
        (UNEVEN, parallel(142.858), "invalid-flow"),
        (FORCED, {"flow": {"s": {"t": {0: 0, 1: 5}}, "t": {"s": 5}}}, None),
        (FALLING, line(7, 333.33333, -47.619051), None),  # At 7 that is -0.000027, for 0.
        (FALLING, line(7, 333.33333, -47.62), "wrong-value"),
        (HIGH, line(1, 1000, 1.0001), "wrong-value"),
        (BENT, at(0.6666667, value=1), None),
        (BENT, at(0.6667, value=1), "wrong-status"),
        (BENT, at(0.6666667, value=2), "wrong-status"),
        (BENT, at(0.3333333, cut=["s", "a"]), None),
        (BENT, at(0.3333, cut=["s", "a"]), "wrong-cut"),
    ],
)
def test_a_tolerance_covers_each_number_and_no_more(network, reply, expected):
    assert kind(network, reply, "1e-6") == expected


def test_a_node_that_no_arc_touches_needs_no_price():
    network = made([("a", "b", 5, 0, 4)], "min-cost")
    for name, supply in (("a", 3), ("b", -3)):
        network.set_node(name, supply=supply)
    network.set_node("c", supply_lower=-1, supply_upper=1, capacity=2)
    assert kind(network, {"potentials": {"a": 0, "b": 4}}) is None
    assert kind(network, {"potentials": {"a": 0, "b": 4, "c": 1}}) == "wrong-potentials"
    assert kind(network, {"potentials": {"a": 0, "c": 0}}) == "wrong-potentials"


@pytest.mark.parametrize("horizon", [None, 0])
@pytest.mark.parametrize("names", [[(0, 0), (0, 1), (1, 1)], [("a", "b"), (1, 2, 3), frozenset()]])
def test_a_name_may_be_a_tuple(names, horizon):
    s, a, t = names
    network = made([(s, a, 5, 0, 1), (a, t, 4, 0, 1)], "min-cost-max", (s, t), horizon=horizon)
    inner = a if horizon is None else (a, 0)
    assert kind(network, {"cut": {s, inner}, "potentials": {s: 0, inner: 1, t: 2}}) is None
    assert kind(network, at(0, cut={s})) == "wrong-cut"
    assert kind(network, {"potentials": {s: 0, inner: 2, t: 3}}) == "wrong-potentials"


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ({"status": "unbounded", "value": 7, "flow": [1]}, "its value, flow"),
        ({"status": "unbounded", "amount": "inf"}, "its amount"),
        ({"status": "unbounded", "proof": ["trust me"]}, '"proof"'),
        ({"status": "unbounded", "source_side": ["t"]}, '"source_side"'),
        (at(0, status="unbounded", value=7), "its value"),
    ],
)
def test_a_cross_check_names_what_it_did_not_judge(reply, words):
    result = opinion(made([("s", "t", 1), ("t", "t", "inf", 0, -1)], "min-cost-max"), reply)
    assert result.verdict == "agrees"
    assert words in result.detail.split("Not judged: ")[1]


@pytest.mark.parametrize(("objective", "right"), [("max", math.inf), ("min", -math.inf)])
def test_an_infinity_of_the_wrong_sign_is_not_right(objective, right):
    network = made([("s", "t"), ("t", "s")], objective)
    assert_solves(lambda _: right, network)
    assert opinion(network, -right).verdict == "inconclusive"


def test_a_flow_over_time_by_its_ends_is_not_refuted():
    assert kind(made([("s", "t", 2)], horizon=0), {"flow": {"s": {"t": 2}}}) == "unreadable"


def checked(run, path, reply, *options):
    reply = reply if isinstance(reply, str) else json.dumps(reply)
    printed = run("check", path, "-", "--json", *options, stdin=reply, code=None).stdout
    return json.loads(printed)["kind"]


@pytest.mark.parametrize(
    ("reply", "expected"),
    [("s 2\na flow of 2", None), ("s 2\na s t 2", None), ("s 2\na s t 3", "invalid-flow")],
)
def test_prose_is_told_from_a_line_of_flow(run, reply, expected):
    exactflow.write(made([("s", "t", 2)]), "n.json")
    assert checked(run, "n.json", reply) == expected


@pytest.mark.parametrize(
    ("reply", "options", "expected"),
    [
        ("s 5\nf 1 3 2\nf 2 3 3\nf 3 4 1\nf 3 5 4", "", None),
        ("s 5\nf 1 3 2\nf 2 3 3\nf 3 4 1\nf 3 5 3", "", "invalid-flow"),
        ({"flow": [2, 3, 0, 5]}, "", None),
        ({"flow": [2, 3, 0, 5, *[0] * 8]}, "", "invalid-flow"),
        ({"flow": [2, 2, 0, 4]}, "", "wrong-value"),
        ({"flow": [[2, 2], [3, 3], [0, 5], [5, 0]]}, "--horizon 1", None),
        ({"cut": [1, 2]}, "", None),
        ({"cut": [1]}, "", "wrong-cut"),
        ({"cut": [1, 2, "04"]}, "", "wrong-cut"),
        ({"potentials": dict.fromkeys("12345", 7)}, "--objective min-cost-max", None),
    ],
)
def test_a_reply_may_leave_out_what_joins_several_terminals(run, reply, options, expected):
    Path("n.max").write_text(
        "p max 5 4\nn 1 s\nn 2 s\nn 4 t\nn 5 t\na 1 3 2\na 2 3 3\na 3 4 9\na 3 5 9\n"
    )
    assert checked(run, "n.max", reply, *options.split()) == expected
