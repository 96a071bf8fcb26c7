"""Minimum-cost flow against brute force, the LP and NetworkX, and where other libraries fail."""

import random
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import networkx
import numpy as np
import pytest

import exactflow
from exactflow.solvers import auto
from exactflow.solvers.costs import network_simplex
from exactflow.solvers.native import costs as native
from support import FIVE, OTHERS, proved
from support.costs import KINDS, by_every_flow, drawn, links, measured_answer

METHODS = ["auto", "network-simplex", "successive-shortest-path"]


@pytest.fixture(params=[*METHODS, "auto with OR-Tools"])
def solved(request, monkeypatch):
    if request.param.endswith("Tools"):
        monkeypatch.setattr(auto, "NATIVE_FROM", 0)
    return lambda network: proved(network, request.param.split()[0])


def build(*arcs, span=None, **supplies):
    """Each arc is (tail, head, lower, upper, cost)."""
    network = exactflow.Network(objective="min-cost", lambda_range=span)
    for tail, head, lower, upper, cost in arcs:
        network.add_arc(tail, head, lower=lower, upper=upper, cost=cost)
    for name, supply in supplies.items():
        network.set_node(name, supply=supply)
    return network


def test_a_route_between_unbounded_supplies_is_named_with_its_own_cost(solved):
    network = build(("m", "s", 0, "inf", "λ/2 - 1"), span=(0, 4))
    network.set_node("m", supply_lower=0, supply_upper="inf")
    network.set_node("s", supply_lower="-inf", supply_upper=0)
    assert solved(network).reasons == (
        "The cost falls without end for λ < 2: the route m → s, between supplies with no bound, "
        "has no upper bound, and costs -1 + λ/2 a unit.",
    )


def test_the_mill(solved):
    answer = solved(build(("m", "s", 0, 2, 1), ("m", "s", 0, 1, "7/2"), span=(0, 4), m="λ", s="-λ"))
    assert answer.feasible == answer.bounded == (0, 3)
    assert [str(piece) for piece in answer.pieces] == ["λ", "-5 + 7λ/2"]
    assert answer.flow("5/2") == [2, Fraction(1, 2)]
    assert answer.potentials(1) == {"m": 0, "s": 1}
    assert answer.potentials("5/2") == {"m": 0, "s": Fraction(7, 2)}
    assert "bounded" not in answer.to_dict()
    assert answer.reasons == (
        "No flow exists for λ > 3: node s must get λ but can get at most 3, "
        "which is -3 + λ too little.",
    )


HUGE = 10**30
FAULTS = {
    "a negative cycle of finite capacity": (build(("a", "b", 0, 3, -5), ("b", "a", 0, 7, 1)), -12),
    "a negative loop": (build(("a", "a", 0, 4, -2), ("a", "a", 1, 4, 3)), -5),
    "parallel arcs": (build(("a", "b", 0, 2, 9), ("a", "b", 0, 2, 1), a=3, b=-3), 11),
    "opposite arcs": (build(("a", "b", 0, 5, 2), ("b", "a", 0, 5, -3), a=3, b=-3), 4),
    "lower bounds": (build(("a", "b", 2, 5, 9), ("a", "b", 0, 5, 1), a=3, b=-3), 19),
    "a negative flow": (build(("a", "b", -4, 4, 3), a=-2, b=2), -6),
    "separate components": (
        build(("a", "b", 0, 9, 1), ("c", "d", 0, 9, 2), a=1, b=-1, c=4, d=-4),
        9,
    ),
    "a product past 32 bits": (build(("a", "b", 0, "inf", 2**20), a=2**20, b=-(2**20)), 2**40),
    "a product past 64 bits": (build(("a", "b", 0, "inf", 2**40), a=2**40, b=-(2**40)), 2**80),
    "a sum past 64 bits": (build(*[("a", "a", 0, 2**62, -1)] * 5), -5 * 2**62),
    "a cost of 2^63": (
        build(("a", "b", 0, 1, 2**63), ("a", "b", 0, 1, 2**63 - 1), a=1, b=-1),
        2**63 - 1,
    ),
    "a vast capacity": (
        build(
            ("a", "b", 0, HUGE, -1),
            ("b", "c", 0, 1, -9),
            ("b", "a", 0, HUGE + 1, 0),
            ("c", "a", 0, HUGE, 0),
        ),
        -HUGE - 9,
    ),
    "decimals that floats see as a negative cycle": (
        build(
            ("a", "b", 0, "inf", -0.1),
            ("b", "c", 0, "inf", -0.2),
            ("c", "a", 0, "inf", 0.3),
            a=1,
            c=-1,
        ),
        Fraction(-3, 10),
    ),
    "no arcs": (build(), 0),
}


@pytest.mark.parametrize("name", FAULTS)
def test_what_other_libraries_get_wrong(solved, name):
    network, least = FAULTS[name]
    assert solved(network).value() == least


@pytest.mark.parametrize("name", FAULTS)
def test_the_lp_confirms_it(name):
    assert exactflow.crosscheck(FAULTS[name][0]).results["lp"].verdict == "agrees"


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (
            build(("a", "b", 0, 9, 1), a=3, b=-5),
            "the nodes a, b together must get 5 but can get at most 3, which is 2 too little",
        ),
        (
            build(("a", "b", 0, 9, 1), a=5, b=-3),
            "together must get rid of 5 but can get rid of at most 3, which leaves 2 over",
        ),
        (
            build(("a", "b", 0, 9, 1), ("c", "d", 0, 9, 1), a=1, d=-1),
            "together must get 1 but can get at most 0, which is 1 too little",
        ),
        (build(a=1, b=-1), "node b must get 1"),
    ],
)
def test_supplies_that_cannot_be_met_are_a_proved_infeasible(solved, network, words):
    answer = solved(network)
    assert (answer.status, answer.bounded) == ("infeasible", None)
    assert words in answer.reasons[0]


def test_the_cost_may_have_a_least_on_a_part_only(solved):
    arcs = [("a", "b", 0, "inf", 2), ("b", "a", 0, "inf", "-λ"), ("c", "c", 0, "inf", "1 + λ")]
    answer = solved(build(*arcs, span=("-inf", "inf"), a=1, b=-1))
    assert (answer.status, answer.bounded, answer.value(0)) == ("optimal", (-1, 2), 2)
    assert answer.to_dict()["bounded"] == ["-1", "2"]
    assert "for λ < -1: the cycle c → c has no upper bound, and costs 1 + λ" in answer.reasons[0]
    assert "for λ > 2: the cycle " in answer.reasons[1]
    with pytest.raises(exactflow.InputError, match="no least cost at λ = 3"):
        answer.value(3)
    assert solved(build(*arcs, span=(2, 9))).to_dict()["value"] == "0"
    assert solved(build(*arcs, span=(3, 9))).status == "unbounded"


def test_lambda_in_costs_and_supplies_gives_parabolas():
    arcs = [("a", "b", 0, "inf", "λ"), ("a", "b", 0, 3, 2)]
    network = build(*arcs, span=(0, "inf"), a="λ", b="-λ")
    pieces = [(piece.end, piece.coefficients) for piece in proved(network).pieces]
    assert pieces == [(2, (0, 0, 1)), (3, (0, 2)), (float("inf"), (6, -3, 1))]
    with pytest.raises(exactflow.NotApplicableError, match="both in the costs"):
        exactflow.solve(network, "successive-shortest-path")


def test_an_algorithm_takes_only_its_own_kind_of_question():
    for name in (*FIVE, *OTHERS):
        with pytest.raises(exactflow.NotApplicableError, match="min-cost has costs"):
            exactflow.solve(build(), name)
    with pytest.raises(exactflow.NotApplicableError, match="min has no costs"):
        exactflow.solve(exactflow.read("grigoras-figure-5-1"), "network-simplex")
    with pytest.raises(exactflow.NotApplicableError, match="for one λ"):
        exactflow.solve(exactflow.Network("s", "t", objective="min-cost-max", lambda_range=(0, 1)))
    assert list(exactflow.crosscheck(build()).results) == [*METHODS, "lp"]


def points_of(answer):
    ends = [end for piece in answer.pieces for end in piece[:2] if isinstance(end, Fraction)]
    middles = [(a + b) / 2 for a, b in pairwise(ends)]
    return sorted({*ends, *middles})


@pytest.mark.parametrize("kind", KINDS)
def test_every_method_and_the_lp_agree_on_drawn_networks(kind, monkeypatch):
    seen = Counter()
    for seed in range(40):
        monkeypatch.setattr(auto, "NATIVE_FROM", 500 * (seed % 2))
        judged = exactflow.crosscheck(network := drawn(kind, seed), algorithms="all", samples=6)
        assert judged.ok, (seed, judged)
        assert judged.results["lp"].verdict == "agrees"
        answer = judged.answer
        seen[answer.status] += 1
        for at in points_of(answer):
            size, cost = measured_answer(network, answer, at)
            assert answer.value(at) == (size if kind == "nodes" else cost)
            assert answer.amount == (size if kind == "greatest" else None)
    assert seen["optimal"] > 10
    assert seen["infeasible"] > 3


@pytest.mark.parametrize("kind", ["degenerate", "greatest", "nodes"])
def test_against_every_whole_flow(kind):
    tried = 0
    for seed in range(1000):
        network = drawn(kind, seed, nodes=3, arcs=3)
        low, high = network.lambda_range
        rows = list(links(network, 1))
        if not low <= 1 <= high or len(rows) > 5 or any(row[5] > 6 for row in rows):
            continue
        tried, best, answer = tried + 1, by_every_flow(network, 1), proved(network)
        is_feasible = bool(answer.feasible) and answer.feasible[0] <= 1 <= answer.feasible[1]
        assert is_feasible == (best is not None), seed
        assert best is None or answer.value(1) == best[kind != "nodes"], seed
    assert tried >= 5


@pytest.mark.parametrize("kind", ["constant", "costs", "bounds", "both", "dynamic"])
def test_potentials_are_prices_by_node(kind):
    for seed in range(60):
        network = drawn(kind, seed)
        answer = proved(network)
        for at in points_of(answer):
            price, flow = answer.potentials(at), answer.flow(at)
            if network.horizon is None:
                price, flow = {(v, 0): p for v, p in price.items()}, [[x] for x in flow]
            for arc, time, tail, head, lower, upper, cost in links(network, at):
                reduced = cost + price[tail] - price[head]
                assert reduced >= 0 or flow[arc][time] == upper or network.node(*head).capacity
                assert reduced <= 0 or flow[arc][time] == lower


@pytest.mark.parametrize("seed", range(8))
def test_against_networkx(solved, seed):
    draw, graph = random.Random(seed), networkx.MultiDiGraph()
    network, demands = (
        exactflow.Network(objective="min-cost"),
        [draw.randint(-9, 9) for _ in range(29)],
    )
    for node, demand in enumerate([*demands, -sum(demands)]):
        graph.add_node(node, demand=demand)
        network.set_node(node, supply=-demand)
    ring = [(v, (v + 1) % 30, 999, 50) for v in range(30)]
    more = [
        (*draw.choices(range(30), k=2), draw.randint(0, 9), draw.randint(-9, 30))
        for _ in range(150)
    ]
    for tail, head, upper, cost in ring + more:
        graph.add_edge(tail, head, capacity=upper, weight=cost)
        network.add_arc(tail, head, upper=upper, cost=cost)
    assert solved(network).value() == networkx.network_simplex(graph)[0]


def assignment(size, cost, supply, span):
    arcs = [(f"a{i}", f"b{j}", 0, 1, cost()) for i in range(size) for j in range(size)]
    supplies = {f"a{i}": supply for i in range(size)} | {
        f"b{i}": f"-({supply})" for i in range(size)
    }
    return build(*arcs, span=span, **supplies)


@pytest.mark.parametrize("patience", [0, 10**9])
@pytest.mark.parametrize(
    ("cost", "supply", "span"),
    [
        ("{}*(λ - 1)", 1, (0, 2)),
        ("{} + {}*λ", 2, ("-inf", "inf")),
        ("{}", "λ", (0, "inf")),
        ("{} - {}*λ", "λ", (0, 4)),
        ("0", "λ", (0, 9)),
    ],
)
def test_the_simplex_ends_on_degenerate_networks(monkeypatch, patience, cost, supply, span):
    """With patience it only pivots, and with none it starts afresh after one pivot at a λ."""
    monkeypatch.setattr(network_simplex, "PATIENCE", patience)
    draw = random.Random(3)
    network = assignment(9, lambda: cost.format(*draw.choices(range(3), k=2)), supply, span)
    judged = exactflow.crosscheck(network, algorithms=METHODS[1:], samples=8)
    assert judged.ok
    assert judged.results["network-simplex"].verdict == judged.results["lp"].verdict == "agrees"


def test_vast_capacities_cost_only_their_digits(monkeypatch):
    from exactflow.solvers.costs import successive_shortest_path as method

    paths, usual = [], method._shortest_path
    monkeypatch.setattr(method, "_shortest_path", lambda *a: paths.append(1) or usual(*a))
    draw = random.Random(5)
    arcs = [
        (*draw.sample("abcdefgh", 2), 0, draw.randrange(HUGE), draw.randint(-9, 9))
        for _ in range(40)
    ]
    network = build(*arcs)
    assert proved(network, "successive-shortest-path") == proved(network, "network-simplex")
    assert len(paths) < 100 * len(arcs)


@pytest.mark.parametrize("hint", [[0, 3], [3, 3], [4, -1], [0, 0]])
def test_a_wrong_flow_from_or_tools_is_not_believed(monkeypatch, hint):
    monkeypatch.setattr(auto, "NATIVE_FROM", 0)
    monkeypatch.setattr(native, "_hint", lambda *columns: np.array(hint))
    assert proved(build(("a", "b", 0, 3, 1), ("a", "b", 0, 3, 2), a=3, b=-3)).value() == 3


def test_prices_are_found_along_a_long_path():
    arcs = [arc for v in range(600) for arc in ((v + 1, v, 0, "inf", -1), (v, v + 1, 0, "inf", 3))]
    network = build(*arcs)
    network.set_node(600, supply=5)
    network.set_node(0, supply=-5)
    answer = proved(network)
    assert (answer.value(), answer.potentials()[600]) == (-3000, 600)


def test_a_node_capacity_bounds_a_maximum_flow_under_every_algorithm():
    network = exactflow.Network("s", "t", objective="max", lambda_range=(0, 9))
    for tail, head, upper in [("s", "a", "λ"), ("s", "b", 2), ("b", "a", 5), ("a", "t", 9)]:
        network.add_arc(tail, head, upper=upper)
    network.set_node("a", capacity=6)
    for name in ("auto", *FIVE, *OTHERS):
        answer = proved(network, name)
        assert (answer.breakpoints, answer.value(9), answer.cut(9)) == ([4], 6, {"s", "b"})
        assert len(answer.flow(9)) == 4
        assert answer.to_dict()["format"] == "exactflow-answer/2"
    assert exactflow.trace(network, "partitioning").answer == answer


def test_a_reason_names_the_capacity_that_it_rests_on():
    network = exactflow.Network("s", "t", objective="max")
    for tail, head, lower in [("s", "a", 2), ("a", "b", 0), ("s", "b", 3), ("b", "t", 0)]:
        network.add_arc(tail, head, lower=lower)
    network.set_node("b", capacity=4)
    assert proved(network).reasons == (
        "No flow exists, given the capacity of node b: the nodes a, b (entrance) together must "
        "take in at least 5 but can send out at most 4.",
    )


def test_a_demand_is_told_as_one_on_an_endless_range():
    [reason] = proved(build(span=("-inf", "inf"), shop=-1)).reasons
    assert "shop must get 1 but can get at most 0" in reason
