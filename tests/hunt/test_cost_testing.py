"""`exactflow.testing` on networks with costs."""

import re
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given, settings

import exactflow
from exactflow.testing import assert_solves, networks
from exactflow.verdicts.generating import scope_from
from exactflow.verify.hunt.networks.drawing import draw
from exactflow.verify.hunt.networks.inputs import beyond_dimacs
from exactflow.verify.hunt.networks.scope import Scope
from exactflow.verify.hunt.networks.specimen import Specimen
from support.costs import KINDS, drawn

FOR_NETWORKX = {"objective": "min-cost", "dimacs": True, "without": ["lower-bounds"]}


def by_networkx(network, graph=nx.MultiDiGraph, cost=lambda cost: cost):
    graph = graph()
    for node in network.nodes:
        graph.add_node(node, demand=-network.node(node).supply_lower.constant)
    for arc in network.arcs():
        graph.add_edge(*arc[:2], capacity=arc.upper.constant, weight=cost(arc.cost.constant))
    try:
        value, flow = nx.network_simplex(graph)
    except nx.NetworkXUnfeasible:
        return "infeasible"
    return {"value": value, "flow": flow}


def changed(change):
    return lambda network: claimed(change(Specimen.of(network)).network())


def claimed(network):
    return {k: v for k, v in exactflow.solve(network).to_dict().items() if k != "proof"}


@settings(max_examples=150)
@given(networks(**FOR_NETWORKX))
def test_networkx_is_right_on_what_it_takes(network):
    assert_solves(by_networkx, network)


@settings(max_examples=40)
@given(networks(objective="min-cost", parametric=True) | networks(objective="min-cost-max"))
def test_our_own_solver_is_right(network):
    assert_solves(exactflow.solve, network)


@pytest.mark.parametrize(
    ("solver", "scope", "needs", "most_arcs"),
    [
        (lambda n: by_networkx(n, nx.DiGraph), FOR_NETWORKX, "parallel arcs", 2),
        (lambda n: by_networkx(n, cost=lambda c: max(c, 0)), FOR_NETWORKX, "a negative cost", 2),
        (
            changed(lambda s: s.with_nodes(lambda node: node._replace(capacity=None))),
            {"objective": "min-cost-max"},
            "a node with a capacity",
            2,
        ),
        (
            changed(lambda s: s.with_terms(lambda t: t._replace(cost=t.cost._replace(slope=0)))),
            {"objective": "min-cost", "parametric": True},
            "a cost that depends on λ",
            4,
        ),
    ],
)
def test_a_wrong_solver_is_shown_a_small_network(solver, scope, needs, most_arcs):
    """Shrinking adds no loop or parallel arc, so a cycle may take two arcs and a choice four."""
    left_out = beyond_dimacs("min-cost") | {"lower-bounds"} if "dimacs" in scope else ()
    drawing = Scope(scope["objective"], "parametric" in scope, frozenset(left_out), max_nodes=20)

    def users_test():
        for number in range(100):
            assert_solves(solver, draw(drawing, 0, number).network)

    with pytest.raises(AssertionError, match=f"It needs {needs}") as caught:
        users_test()
    assert int(re.search(r"The network: .* (\d+) arcs?", str(caught.value))[1]) <= most_arcs


@pytest.mark.parametrize("kind", KINDS)
def test_a_specimen_drops_nothing(kind):
    for seed in range(25):
        specimen = Specimen.of(network := drawn(kind, seed))
        assert specimen.with_numbers(specimen.numbers) == specimen
        assert exactflow.solve(specimen.network()) == exactflow.solve(network)


@pytest.mark.parametrize("kind", KINDS)
def test_any_network_with_costs_shrinks(kind):
    for seed in range(3):
        network = drawn(kind, seed)
        with pytest.raises(AssertionError, match=r"The network: .* [0-3] arcs?\b"):
            assert_solves(lambda given: claimed(given) if given.arc_count < 3 else 1 / 0, network)


def test_most_networks_have_an_optimum_and_many_bend():
    scope = Scope("min-cost", parametric=True, max_nodes=60)
    answers = [draw(scope, 0, number).answer for number in range(100)]
    statuses = Counter(answer.status for answer in answers)
    assert statuses["optimal"] >= 75
    assert statuses["infeasible"] >= 3
    assert sum(bool(answer.breakpoints) for answer in answers) >= 25
    assert any(piece.higher for answer in answers for piece in answer.pieces)


def test_the_cheapest_maximum_flow_has_no_range():
    with pytest.raises(exactflow.InputError, match="one λ"):
        networks(objective="min-cost-max", parametric=True)


def test_a_hunt_leaves_out_a_saved_finding_with_costs_or_node_capacities():
    for kind in ("constant", "nodes"):
        specimen = Specimen.of(drawn(kind, 1))
        objective = "min" if specimen.objective == "min" else "max"
        scope = scope_from("json", objective, specimen.span is not None, (), False, (), 99)
        assert specimen.node_data
        assert scope.case(specimen) is None
