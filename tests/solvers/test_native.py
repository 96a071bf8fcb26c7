"""`auto` on numpy and OR-Tools, here made to run on networks of every size."""

import json
import logging
import pickle
import random
import sys
from collections import Counter
from fractions import Fraction
from itertools import count

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactflow
from exactflow.model.reshaping import narrowed
from exactflow.solvers import Expired, auto, deadline, native
from exactflow.solvers.core import proofs
from exactflow.solvers.core.expansion import Expansion
from exactflow.solvers.native import batches, costs, guess, integers, kernel, levels, repeated
from exactflow.solvers.native.components import components
from support import build, curve, example, expected_curves
from support.brute import brute_force, cut_capacity, flow_value
from support.strategies import FAMILIES


def natively(network):
    answer = native.solve(network)
    exactflow.check(network, json.loads(json.dumps(answer.to_dict())))
    return answer


def in_python(network):
    return auto.solve_in_python(Expansion(network))


def lower_the_limit(patch, limit):
    for module in [m for name, m in sys.modules.items() if name.startswith(native.__name__)]:
        if hasattr(module, "LIMIT"):
            patch.setattr(module, "LIMIT", limit)


def grid(side, seed, scale=1, span=(0, 1500)):
    draw = random.Random(seed).randint
    arcs = []
    for x in range(side):
        for y in range(side):
            arcs += [("s", (x, y), 0, f"{draw(1, 3)}λ"), ((x, y), "t", 0, draw(1, 999) * scale)]
            for other in {(min(x + 1, side - 1), y), (x, min(y + 1, side - 1))}:
                arcs += [((x, y), other, 0, draw(0, 150) * scale), (other, (x, y), 0, 90 * scale)]
    return build(*arcs, lambda_range=span)


@pytest.fixture
def routes(monkeypatch):
    """The number of nodes in each maximum flow, under the name of what ran it."""
    sizes = {"_in_or_tools": [], "_in_python": []}
    for name, seen in sizes.items():

        def spy(self, edges, surplus, seen=seen, run=getattr(kernel.Routing, name)):  # noqa: B008
            seen.append(len(surplus))
            run(self, edges, surplus)

        monkeypatch.setattr(kernel.Routing, name, spy)
    return sizes


@pytest.mark.parametrize("family", FAMILIES)
@given(data=st.data(), limit=st.sampled_from([2**60, 2**60, 40, 300, 5000]), short=st.booleans())
def test_it_proves_what_brute_force_finds_wherever_the_limit_lies(family, data, limit, short):
    network = data.draw(FAMILIES[family])
    with pytest.MonkeyPatch.context() as patch:
        lower_the_limit(patch, limit)
        patch.setattr(guess, "LEAST_EDGES", 1)
        patch.setattr(repeated, "LEAST_TIMES", 1)
        patch.setattr(batches, "BATCH_NODES", 2)
        patch.setattr(proofs, "SHORTEN_FROM", 0 if short else 10**9)
        answer = natively(network)
        assert curve(answer) == brute_force(network)
        assert bool(answer.reasons) == bool(in_python(network).reasons)
        for start, end, *_ in reversed(answer.pieces):
            finite = [x for x in (start, end) if isinstance(x, Fraction)] or [Fraction(1, 7)]
            for lam in (finite[0], sum(finite) / len(finite)):
                assert flow_value(network, answer.flow(lam), lam) == answer.value(lam)
                assert cut_capacity(network, answer.cut(lam), lam) == answer.value(lam)


@pytest.mark.parametrize("name", expected_curves())
def test_the_examples(name):
    network = example(name)
    assert curve(natively(network)) == expected_curves()[name]


@pytest.mark.parametrize("family", ["general", "monotone", "dynamic"])
@given(data=st.data(), bits=st.integers(48, 66), step=st.sampled_from([1, 3, 2**31 + 1, 2**62]))
def test_numbers_on_both_sides_of_64_bits(family, data, bits, step):
    """Constants times k and λ times k/step move each breakpoint by that factor."""
    small, k = data.draw(FAMILIES[family]), 2**bits - 1
    span = [end if isinstance(end, float) else end * k / step for end in small.lambda_range]
    network = exactflow.Network(
        "s", "t", objective=small.objective, lambda_range=span, horizon=small.horizon
    )

    def grown(bound):
        return "inf" if bound is None else f"{bound.constant * k} + ({bound.slope * step})*λ"

    for timed in zip(*map(small.arcs, range(1 + (small.horizon or 0))), strict=True):
        terms = {
            "lower": [grown(arc.lower) for arc in timed],
            "upper": [grown(arc.upper) for arc in timed],
            "transit": [arc.transit for arc in timed],
        }
        if small.horizon is None:
            terms = {key: values[0] for key, values in terms.items()}
        network.add_arc(*timed[0][:2], **terms)
    expected = [Fraction(x) * k / step for x in brute_force(small).get("breakpoints", [])]
    assert natively(network).breakpoints == expected


@pytest.mark.parametrize("bits", [60, 63, 64, 200])
def test_a_small_flow_at_a_point_with_a_long_denominator(bits):
    """The value max(0, λ - 1, 2λ - 3) is 0 at the low end, so that flow fits 64 bits."""
    network = build(
        ("s", "a", 0, "inf"), ("a", "b", "λ - 1", "inf"), ("b", "t", "2λ - 3", "inf"),
        objective="min", lambda_range=(Fraction(1, 2**bits), 3),
    )  # fmt: skip
    assert natively(network).breakpoints == [1, 2]


@pytest.mark.parametrize(("beyond", "path"), [(0, "_in_or_tools"), (1, "_in_python")])
def test_the_kernel_leaves_or_tools_exactly_past_the_limit(routes, beyond, path):
    half = integers.LIMIT // 2
    edges = kernel.Edges(*(np.array([x]) for x in (0, 1, half - 1, 0)))
    routing = kernel.Routing(edges, np.array([half + beyond, -half], object))
    assert (routing.flow().tolist(), routing.stuck.tolist()) == ([half - 1], [True, False])
    assert routes[path] == [2]


def test_capacities_at_one_node_may_sum_past_64_bits(routes):
    """Forty parallel edges of the most room lead to one edge that is a unit short of the supply."""
    half, most = integers.LIMIT // 2, 2 * integers.LIMIT
    rows = [(0, 1, most, most)] * 20 + [(1, 0, most, most)] * 20 + [(1, 2, half - 1, most)]
    routing = kernel.Routing(kernel.Edges(*np.array(rows).T), np.array([half, 0, -half]))
    flow = routing.flow().tolist()
    assert sum(flow[:20]) - sum(flow[20:40]) == flow[40] == half - 1
    assert routing.stuck.tolist() == [True, True, False]
    assert routes["_in_or_tools"] == [3]


def test_a_block_that_does_not_fit_goes_to_python_alone(routes):
    network = grid(12, 0, span=(0, "inf"))
    expected = in_python(network).breakpoints
    for tail, head, upper in [("s", "x", "3λ"), ("x", "y", "inf"), ("y", "z", 10**40)]:
        network.add_arc(tail, head, upper=upper)
    network.add_arc("s", "z", upper="4λ")
    network.add_arc("z", "t", upper=10**30)
    assert natively(network).breakpoints == [*expected, Fraction(10**30, 7)]
    assert max(routes["_in_python"]) <= 3 < max(routes["_in_or_tools"])


def test_a_large_number_for_infinity_keeps_to_the_kernel(routes):
    network = grid(8, 1)
    for x in range(7):
        network.add_arc((x, 0), (x + 1, 1), upper=2**63 - 1)
    assert natively(network) == in_python(network)
    assert not routes["_in_python"]


@pytest.mark.parametrize("share", [0.02, 0.3, 1])
@pytest.mark.parametrize("span", [(0, 1500), (200, 300)])
def test_a_wrong_guess_changes_nothing(monkeypatch, share, span):
    def wild(edges, *_):
        draw = np.random.default_rng(0)
        signs = draw.choice(np.array([-1, 1], np.int8), len(edges.tails))
        return signs * (draw.random(len(signs)) < share)

    monkeypatch.setattr(levels, "full_edges", wild)
    network = grid(14, 2, span=span)
    assert natively(network).levels == in_python(network).levels


def test_the_guess_saves_most_of_the_splitting(monkeypatch, routes):
    network = grid(30, 3)
    plain, without = natively(network), sum(routes["_in_or_tools"])
    monkeypatch.setattr(guess, "LEAST_EDGES", 1)
    assert natively(network) == plain
    assert sum(routes["_in_or_tools"]) - without < without / 2


@given(st.lists(st.tuples(st.integers(0, 30), st.integers(0, 30))))
def test_components_are_those_of_networkx(edges):
    label, count = components(31, *np.array(edges, int).reshape(-1, 2).T)
    graph = nx.empty_graph(31)
    graph.add_edges_from(edges)
    found = {frozenset(np.flatnonzero(label == k).tolist()) for k in range(count)}
    assert found == set(map(frozenset, nx.connected_components(graph)))


def test_levels_that_no_double_tells_apart_are_ranked():
    p, q = np.array([2**58 + 1, 2**58, 2**58 + 2, 1]), np.array([2**58, 2**58 - 1, 2**58 + 1, 1])
    assert integers.ranked(p, q)[1].tolist() == [2, 3, 1, 0]


def test_a_long_curve_has_a_short_proof():
    """Path k carries max(k, λ), so only one path changes its formula at each breakpoint."""
    arcs = [arc for k in range(1, 301) for arc in (("s", k, k, "inf"), (k, "t", "λ", "inf"))]
    network = build(*arcs, objective="min", lambda_range=(0, 400))
    answer = exactflow.solve(network)
    exactflow.check(network, answer)
    assert answer.breakpoints == list(range(1, 301))
    assert answer.flow("5/2")[:6] == [Fraction(5, 2)] * 4 + [3, 3]
    written = sum(len(flow["changes"]) for flow in answer.to_dict()["proof"]["flows"])
    assert written < 301 * 600 * 0.6
    assert sum(len(*cut.values()) for cut in answer.to_dict()["proof"]["cuts"]) < 700


def test_what_is_found_before_the_time_runs_out_is_proved():
    """A try that fails leaves no flow, and so cannot end the part that is kept."""
    draw, parts = random.Random(7), 0
    spokes = [ends for node in range(5) for ends in (("s", node), (node, "t"))]
    arcs = [(*ends, f"{draw.randint(0, 20)} + ({draw.randint(-9, 9)})*λ", "inf") for ends in spokes]
    arcs += [(*draw.sample(range(5), 2), 0, draw.randint(1, 9)) for _ in range(8)]
    network = build(*arcs, objective="min", lambda_range=(-9, 9))
    for looks in count():
        try:
            with deadline(count().__next__, looks):
                native.solve(network)
            break
        except Expired as late:
            if part := late.so_far():
                exactflow.check(narrowed(network, part.feasible), part)
                parts += 1
    assert parts > 20


@pytest.mark.parametrize("objective", ["min", "max"])
def test_an_answer_survives_a_pickle_and_a_later_arc(objective):
    network = build(("s", "a", 0, "3λ"), ("a", "t", 0, 1), objective=objective, lambda_range=(0, 1))
    answer = natively(network)
    network.add_arc("s", "new", upper=1)
    copy = pickle.loads(pickle.dumps(answer))
    assert copy.flow(1) == [int(objective == "max")] * 2
    assert copy.to_dict() == answer.to_dict()


def test_without_the_extra_a_large_network_gets_the_same_curve_and_one_hint(monkeypatch, caplog):
    network = grid(12, 4)
    expected = exactflow.solve(network)
    monkeypatch.setattr(auto, "_native", lambda: None)
    monkeypatch.setattr(auto, "HINT_FROM", 100)
    auto._hint.cache_clear()
    with caplog.at_level(logging.WARNING):
        assert exactflow.solve(network) == exactflow.solve(network) == expected
    assert ["pip install numpy ortools" in message for message in caplog.messages] == [True]


def picture(height, width, seed, extra=()):
    """Equal weights between neighbours, so that the edges lie on two diagonals."""
    draw, pixel = random.Random(seed), np.arange(2, 2 + height * width).reshape(height, width)
    pairs = [*zip(pixel[:, :-1].flat, pixel[:, 1:].flat, strict=True)]
    pairs += zip(pixel[:-1].flat, pixel[1:].flat, strict=True)
    arcs = [(0, v, 0, 1) for v in pixel.flat]
    arcs += [(v, 1, 3 * (v % width) + draw.randrange(40), 0) for v in pixel.flat]
    arcs += [(*ends, 20, 0) for pair in pairs for ends in (pair, pair[::-1])]
    tails, heads, upper, slope = zip(*arcs, *extra, strict=True)
    return exactflow.Network.from_arrays(
        tails, heads, source=0, sink=1, objective="max", upper=upper, upper_slope=slope,
        lambda_range=(0, 256),
    )  # fmt: skip


@pytest.mark.parametrize(
    "extra",
    [[], [(5, 6, 7, 0), (5, 6, 9, 0), (90, 400, 30, 0), (41, 40, "inf", 0), (7, 300, "inf", 0)]],
    ids=["diagonals", "with parallel, far and infinite arcs"],
)
def test_a_picture_takes_little_more_than_one_flow(monkeypatch, routes, extra):
    monkeypatch.setattr(guess, "LEAST_EDGES", 1)
    network = picture(24, 31, 0, extra)
    assert natively(network).levels == in_python(network).levels
    assert sum(routes["_in_or_tools"]) < 2 * 24 * 31


@pytest.mark.parametrize("seed", range(6))
def test_one_wrong_guess_is_mended_without_starting_again(monkeypatch, routes, seed):
    """All else is guessed as the pure kernel has it, and one edge within a level is called full."""
    network = picture(20, 20, seed)
    expected = in_python(network).levels

    def nearly(edges, *_):
        ends = zip(edges.tails.tolist(), edges.heads.tolist(), strict=True)
        rises = [expected[head] - expected[tail] for tail, head in ends]
        signs = np.array([(rise > 0) - (rise < 0) for rise in rises], np.int8)
        alone = Counter(expected.values())
        rows = enumerate(zip(edges.tails.tolist(), rises, strict=True))
        _, edge = min((alone[expected[tail]], edge) for edge, (tail, rise) in rows if not rise)
        signs[edge] = 1 if seed % 2 else -1
        return signs

    monkeypatch.setattr(levels, "full_edges", nearly)
    assert natively(network).levels == expected
    whole, *mending = routes["_in_or_tools"]
    assert 0 < max(mending) < whole


def streets(seed, scale=1):
    """Nothing changes with time. There are loops, parallel arcs, and cycles that take no time."""
    draw = random.Random(seed)
    span = draw.choice([(0, 3), (0, "inf"), (-4, 4), ("-inf", "inf"), ("1/3", "22/7")])
    horizon, nodes = draw.randint(1, 9), ["s", "t", *range(draw.randint(1, 5))]
    network = exactflow.Network("s", "t", objective="max", lambda_range=span, horizon=horizon)
    network.add_arc("s", 0, upper=f"{scale}*λ + {scale}")
    network.add_arc(0, nodes[-1], upper=f"{scale}*λ/2 + {scale}", transit=1)
    network.add_arc(nodes[-1], "t", upper=3 * scale)
    for _ in range(draw.randint(3, 18)):
        upper = f"{draw.randint(0, 9) * scale} + ({draw.choice([0, 0, 0, 1, 2, -1]) * scale})*λ"
        network.add_arc(
            *draw.choices(nodes, k=2),
            upper="inf" if draw.random() < 0.1 else upper,
            transit=draw.choice([0, 0, 1, 1, 2, 3, 10]),
        )
    if seed % 4 == 0:
        network.set_node(0, capacity=5 * scale)
    return network


@pytest.fixture
def always_repeated(monkeypatch):
    monkeypatch.setattr(repeated, "LEAST_TIMES", 1)


@pytest.mark.usefixtures("always_repeated")
def test_repeated_flows_give_the_curve_of_the_expansion(routes):
    bent = 0
    for seed in range(150):
        network, before = streets(seed), len(routes["_in_or_tools"])
        answer = natively(network)
        assert answer == in_python(network)
        if answer.breakpoints and answer.levels is None:
            assert len(routes["_in_or_tools"]) == before
            bent += 1
    assert bent > 50


@pytest.mark.usefixtures("always_repeated")
@pytest.mark.parametrize("bits", [*range(44, 66, 3), 200])
def test_repeated_flows_on_both_sides_of_64_bits(bits):
    for seed in range(8):
        network = streets(seed, 2**bits - 1)
        assert natively(network) == in_python(network)


@pytest.mark.usefixtures("always_repeated")
@pytest.mark.parametrize(
    "spoil",
    [np.zeros_like, lambda flow: flow // 2, lambda flow: flow + 1, lambda _: None],
    ids=["not optimal", "not conserved", "out of bounds", "none"],
)
def test_a_wrong_static_flow_changes_nothing(monkeypatch, spoil):
    honest = costs._hint
    monkeypatch.setattr(costs, "_hint", lambda *problem: spoil(honest(*problem)))
    for network in map(streets, range(12)):
        assert natively(network) == in_python(network)


@pytest.mark.usefixtures("always_repeated")
def test_an_optimal_static_flow_with_a_cycle_is_not_repeated(monkeypatch):
    network = exactflow.Network("s", "t", objective="max", lambda_range=(0, 9), horizon=5)
    for tail, head, upper, transit in [
        ("a", "b", 50, 0), ("b", "a", 50, 0), ("s", "a", 4, 0), ("b", "c", "λ", 1), ("c", "t", 7, 1)
    ]:  # fmt: skip
        network.add_arc(tail, head, upper=upper, transit=transit)
    honest = costs._hint

    def circling(*problem):
        flow = honest(*problem)
        flow[:2] += 1
        return flow

    monkeypatch.setattr(costs, "_hint", circling)
    answer = natively(network)
    assert (answer.breakpoints, answer.value(9)) == ([4], 16)  # Four departures of min(4, λ).
