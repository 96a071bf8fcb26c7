"""Test a flow solver from pytest, with Hypothesis.

    @given(networks(dimacs=True))
    def test_my_solver(network):
        assert_solves(my_solver, network)

The solver takes an `exactflow.Network`, and returns what docs/hunt.md lists.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain, repeat
from typing import Any

from hypothesis import strategies as st

from .formats import format_json, network_document
from .model import Affine, InputError, Network, Objective, to_number
from .verify.crosscheck.functions import InProcess
from .verify.crosscheck.reference import proved
from .verify.hunt.findings import Finding
from .verify.hunt.networks.drawing import draw, simplest_cases
from .verify.hunt.networks.inputs import beyond_dimacs
from .verify.hunt.networks.pricing import meeting
from .verify.hunt.networks.scope import Case, Scope
from .verify.hunt.networks.specimen import Specimen, arc
from .verify.hunt.plan import Plan
from .verify.hunt.pursuit import Pursuit
from .views.hunts import explain

__all__ = ["assert_solves", "networks"]


def networks(
    *,
    objective: Objective = "max",
    parametric: bool = False,
    dimacs: bool = False,
    without: Iterable[str] = (),
    families: Iterable[str] = (),
    max_nodes: int = 60,
    max_capacity: int | None = None,
) -> st.SearchStrategy[Network]:
    """Return networks from the families of `exactflow hunt`, with the nodes 1 to n.

    `dimacs` keeps to what a DIMACS file can hold, and `without` leaves out further traits.
    No bound, cost or supply is larger in size than `max_capacity`.
    """
    if parametric and objective == "min-cost-max":
        raise InputError("the objective min-cost-max is for one λ. Leave out parametric=True.")
    left_out = frozenset([*_names(without), *(beyond_dimacs(objective) if dimacs else ())])
    scope = Scope(objective, parametric, left_out, _names(families), max_nodes, max_capacity)

    def first_arcs(case: Case, count: int) -> Case:
        """Hypothesis cannot shrink a seed, but it can shrink this count, which is mostly large."""
        if count >= len(case.specimen.arcs):
            return case
        return scope.case(scope.fitted(case.specimen.with_arcs(case.specimen.arcs[:count]))) or case

    turns = st.sampled_from(range(len(scope.families)))
    whole = st.builds(partial(draw, scope), st.integers(0, 2**16), turns)
    drawn = st.builds(first_arcs, whole, st.integers(0, 2**16))
    cases = drawn if scope.only else _small_cases(scope) | drawn
    return cases.map(lambda case: case.specimen.network())


def assert_solves(
    solver: Callable[[Network], Any], network: Network, *, tolerance: object = 0
) -> None:
    """Raise `AssertionError` unless all that the solver returns for the network is right.

    The message has a network, shrunk with no trait that this one lacks, and the proved answer.
    """
    __tracebackhide__ = True
    specimen = Specimen.of(network)
    scope = Scope(specimen.objective, specimen.span is not None, max_nodes=10**9)
    plan = Plan(InProcess(solver), scope, Fraction(to_number(tolerance)))
    if (failure := plan.trial(Case(specimen, network, proved(network)))) is None:
        return
    finding = Finding(replace(plan, scope=scope.plainest(*failure.case.traits)), failure)
    Pursuit(finding).run()
    lines = [*explain(finding), f"It returned: {finding.failure.output}", "As a network file:"]
    raise AssertionError("\n".join([*lines, format_json(network_document(finding.case.network))]))


def _names(given: Iterable[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)


def _small_cases(scope: Scope) -> st.SearchStrategy[Case]:
    nodes, amounts = st.integers(1, min(6, scope.max_nodes)), st.integers(0, 9)
    lines = st.builds(lambda a, b: Affine(a, (b - a) * scope.parametric), amounts, amounts)
    if scope.objective == "max":
        arcs = st.builds(arc, nodes, nodes, lines)
    elif "cost" in scope.objective:
        costs = lines | lines.map(lambda line: Affine(-line.constant, -line.slope))
        arcs = st.builds(arc, nodes, nodes, lines, lower=st.just(0), cost=costs)
    else:
        arcs = st.builds(arc, nodes, nodes, st.integers(9, 30), lower=st.just(0) | lines)

    def case(listed: list[Any], wanted: list[int]) -> Case:
        specimen = Specimen(1, 2, tuple(listed), scope.objective, scope.span)
        if scope.objective == "min-cost":  # Supplies that some flow meets.
            rooms = (min(t.upper.constant, sum(t.upper)) for t in specimen.all_terms if t.upper)
            flow = [
                [min(room, x)] for room, x in zip(rooms, chain(wanted, repeat(0)), strict=False)
            ]
            specimen = meeting(specimen, {Fraction(0): flow})
        return scope.case(scope.fitted(specimen)) or simplest_cases(scope)[-1]

    flows = st.lists(amounts, max_size=12) if scope.objective == "min-cost" else st.just([])
    return st.builds(case, st.lists(arcs, max_size=12), flows)
