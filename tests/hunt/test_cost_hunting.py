"""The families for costs, and the wrong cost solvers that a hunt must catch."""

from dataclasses import replace

import pytest

import exactflow
from exactflow.verify.crosscheck.functions import InProcess
from exactflow.verify.hunt.networks.drawing import draw, simplest_cases
from exactflow.verify.hunt.networks.families import FAMILIES
from exactflow.verify.hunt.networks.scope import Scope
from exactflow.verify.hunt.plan import Plan
from exactflow.verify.hunt.search import Hunt
from exactflow.verify.hunt.wiring import check_wiring
from support.cost_hunts import COST_SCOPES, first_failures
from support.cost_methods import shortest_paths, simplex
from support.wrong_cost_solvers import MISTAKES, solver

SMALL = {kind: replace(scope, max_nodes=70) for kind, scope in COST_SCOPES.items()}
FOR_COSTS = [name for name, family in FAMILIES.items() if family.costs]


@pytest.mark.parametrize("kind", MISTAKES)
def test_each_wrong_solver_is_caught_by_its_mistake(kind):
    caught = first_failures(SMALL[kind], MISTAKES[kind], 1000, seed=0)
    assert caught.keys() == set(MISTAKES[kind])
    silent = {m for m, (_, fault) in caught.items() if fault.kind in ("crash", "unreadable")}
    assert silent <= {"an arc of capacity 0 enters for ever"}


@pytest.mark.parametrize(
    ("kind", "method"),
    [*((kind, shortest_paths) for kind in SMALL), ("min-cost", simplex), ("min-cost-max", simplex)],
)
def test_a_right_solver_is_not_accused(kind, method):
    right = Plan(InProcess(solver(None, method)), SMALL[kind])
    assert not any(right.trial(draw(SMALL[kind], 1, number)) for number in range(90))


@pytest.mark.parametrize(
    ("family", "kind", "mistake"),
    [
        ("transportation", "p min", "taking flow back refunds nothing"),
        ("assignment", "p min", "taking flow back refunds nothing"),
        ("equal-costs", "p min", "a pivot that moves nothing ends the search"),
        ("close-costs", "p min", "a gain below 1e-9 of the dearest cost is none"),
        ("long-way-round", "min-cost-max", "a unit of flow is worth ten times the dearest arc"),
        ("falling-costs", "p min", "Bellman-Ford stops after ten rounds"),
        ("negative-cycles", "min-cost", "a cycle that pays without end hides infeasibility"),
        ("circulations", "p min", "the cost of lower bounds is forgotten"),
        ("trunk", "min-cost", "infinity is the largest supply or bound"),
        ("many-breakpoints", "costs with λ", "has room for 16 pieces"),
        ("close-overtaking", "costs with λ", "merges breakpoints within 1e-6"),
        ("smooth-joints", "costs with λ", "a joint without a kink is no breakpoint"),
        ("turning-cycles", "costs with λ", "assumes a least cost wherever there is a flow"),
    ],
)
def test_a_family_alone_breaks_what_it_is_for(family, kind, mistake):
    assert first_failures(replace(SMALL[kind], only=(family,)), [mistake], 40, seed=0)


def test_families_for_costs_are_used_only_with_costs():
    assert not set(FOR_COSTS) & {*Scope(parametric=True).families, *Scope("min").families}
    assert set(FOR_COSTS) <= set(Scope("min-cost", parametric=True).families)
    with pytest.raises(exactflow.InputError, match="Give --objective min-cost"):
        Scope(only=("assignment",))


@pytest.mark.parametrize("kind", ["p min", "min-cost", "min-cost-max"])
@pytest.mark.parametrize("said", [0, 3])
def test_printing_0_or_the_amount_is_not_being_wired_well(kind, said):
    # 3 units at a cost of 2 or -2, over one arc and over two.
    assert {abs(case.answer.value()) for case in simplest_cases(SMALL[kind])} == {6, 12}
    with pytest.raises(exactflow.InputError, match="The right value is 6"):
        check_wiring(Plan(InProcess(lambda network: said), SMALL[kind]))


def test_the_simplest_networks_with_lambda_have_a_cost():
    # At λ = 1 they carry 3 + 2λ, 9, and 3 + 2λ over two arcs.
    assert [case.answer.value(1) for case in simplest_cases(SMALL["costs with λ"])] == [10, 18, 20]


@pytest.mark.parametrize(
    ("kind", "mistake", "needs", "most_arcs"),
    [
        ("p min", "loops are skipped", {"loops", "negative-costs"}, 1),
        ("p min", "cycles of negative cost are left empty", {"negative-costs"}, 3),
        ("p min", "parallel arcs take the cost of the last", {"parallel-arcs"}, 2),
        ("p min", "the cost of lower bounds is forgotten", {"lower-bounds"}, 2),
        ("p min", "the cost wraps at 32 bits", {"sums-past-2^31"}, 2),
        ("p min", "demand beyond the supply goes unmet", {"infeasible"}, 1),
        ("min-cost", "unbounded is reported as infeasible", {"unbounded"}, 3),
        ("min-cost", "prices start from 0 despite a range of supply", {"supply-ranges"}, 2),
        ("min-cost-max", "stops when paths turn costly", set(), 1),
        (
            "costs with λ",
            "a quadratic piece is taken as linear",
            {"lambda-in-costs", "lambda-beside-costs"},
            2,
        ),
    ],
)
def test_a_finding_is_small_and_says_what_it_needs(kind, mistake, needs, most_arcs):
    search = Hunt(Plan(InProcess(solver(mistake)), SMALL[kind]))
    search.run(1000)
    (finding,) = search.findings
    assert finding.minimal
    assert len(finding.failure.case.specimen.arcs) <= most_arcs
    assert needs <= finding.needs.keys()
