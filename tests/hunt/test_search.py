"""The networks, the shrinking, and the wrong solvers that a hunt must catch."""

import math
import re
from collections import Counter

import pytest
from hypothesis import find, given, settings

import exactflow
from exactflow.formats import WRITERS, Overrides, parse_network
from exactflow.testing import assert_solves, networks
from exactflow.verify.crosscheck.functions import InProcess
from exactflow.verify.hunt.likeness import sort_of
from exactflow.verify.hunt.networks import cutting, shrinking
from exactflow.verify.hunt.networks.drawing import draw
from exactflow.verify.hunt.networks.families import FAMILIES
from exactflow.verify.hunt.networks.inputs import BEYOND_DIMACS
from exactflow.verify.hunt.networks.scope import Scope
from exactflow.verify.hunt.networks.specimen import Specimen
from exactflow.verify.hunt.networks.traits import NAMES
from exactflow.verify.hunt.plan import Plan
from exactflow.verify.hunt.search import Hunt
from support import build
from support.wrong_solvers import MISTAKES, solver

SCOPES = {
    "maximum": Scope(),
    "minimum": Scope("min"),
    "parametric": Scope(parametric=True),
    "dynamic": Scope(),
}
SLOW_TO_SHRINK = {"the search has a stack of 200"}


def hunted(function, scope=SCOPES["maximum"], examples=1000, most=1):
    search = Hunt(Plan(InProcess(function), scope, shrink_seconds=math.inf))
    search.run(examples, most)
    return search.findings


@pytest.mark.parametrize(("kind", "mistake"), [(k, m) for k in MISTAKES for m in MISTAKES[k]])
def test_each_wrong_solver_is_caught_at_a_local_minimum(kind, mistake):
    finding, *_ = hunted(solver(mistake), SCOPES[kind])
    assert finding.minimal
    specimen = finding.failure.case.specimen
    for position in range(len(specimen.arcs)) if mistake not in SLOW_TO_SHRINK else ():
        for change in (cutting.without, cutting.contracted):
            if smaller := change(specimen, [position]):
                again = finding.plan.trial(SCOPES[kind].case(smaller.compacted()))
                if again and sort_of(again) == sort_of(finding.failure):
                    assert again.case.traits - finding.failure.case.traits


@pytest.mark.parametrize("scope", [Scope(), Scope("min"), Scope("max", True), Scope("min", True)])
def test_a_right_solver_is_not_accused(scope):
    assert hunted(solver(), scope, examples=250) == []


@pytest.mark.parametrize(
    ("mistake", "capacities", "needs"),
    [
        ("capacities wrap at 32 bits", [2**31], ["a capacity above 2³¹ − 1"]),
        ("capacities are doubles", [2**53 + 1], ["a capacity above 2⁵³ − 1"]),
        ("a parallel arc overwrites the first", [0, 1], ["parallel arcs"]),
        ("capacity 0 means unlimited", [0], ["an arc of capacity 0"]),
    ],
)
def test_a_finding_is_as_small_as_can_be_and_says_what_it_needs(mistake, capacities, needs):
    (finding,) = hunted(solver(mistake), Scope(without=frozenset(BEYOND_DIMACS)))
    assert sorted(arc.upper.constant for arc in finding.failure.case.network.arcs()) == capacities
    assert list(finding.needs.values()) == needs


def test_a_sum_is_told_from_a_single_capacity():
    def narrow_sum(network):
        if any(arc.upper.constant >= 2**31 for arc in network.arcs()):
            return solver()(network)
        return solver("the value wraps at 32 bits")(network)

    (finding,) = hunted(narrow_sum, Scope(without=frozenset(BEYOND_DIMACS)))
    assert "bounds that sum to more than 2³¹ − 1" in finding.needs.values()


def test_two_mistakes_give_two_findings_and_no_more():
    def twice_wrong(network):
        if any(arc.tail == arc.head for arc in network.arcs()):
            raise ValueError("a loop")
        return solver("capacities wrap at 32 bits")(network)

    findings = hunted(twice_wrong, Scope(without=frozenset(BEYOND_DIMACS)), examples=200, most=9)
    assert {tuple(finding.needs) for finding in findings} == {("loops",), ("sums-past-2^31",)}
    assert len({finding.failure.fault.kind for finding in findings}) == len(findings)


def test_a_failure_that_does_not_recur_is_reported_as_such():
    calls = iter(range(10**6))
    (finding,) = hunted(lambda network: -7 if next(calls) == 5 else solver()(network))
    assert (finding.recurs, finding.minimal) == (False, False)


def test_by_default_every_trait_is_tried():
    scopes = [Scope(), Scope(parametric=True)]
    seen = Counter(
        name for scope in scopes for n in range(400) for name in draw(scope, 0, n).traits
    )
    only_with_costs = {"node-capacity", "supply-ranges", "negative-costs"}
    only_with_costs |= {"lambda-in-costs", "lambda-beside-costs", "unbalanced-supplies"}
    assert seen.keys() == set(NAMES) - only_with_costs - {"no-arcs"}  # The survey tries that.
    scope = Scope("min-cost", parametric=True, max_nodes=60)
    assert only_with_costs <= {name for n in range(60) for name in draw(scope, 0, n).traits}


@pytest.mark.parametrize("trait", NAMES)
@pytest.mark.parametrize("objective", ["max", "min", "min-cost"])
def test_a_trait_that_is_left_out_never_appears(trait, objective):
    scope = Scope(objective, True, frozenset([trait]), max_nodes=40)
    assert not any(trait in draw(scope, 0, number).traits for number in range(40))


def test_dimacs_says_exactly_the_network_that_is_judged():
    scope = Scope(without=frozenset(BEYOND_DIMACS) - {"decimals"})
    for number in range(100):
        case = draw(scope, 1, number)
        assert (
            Specimen.of(parse_network(WRITERS["dimacs"](case.network), None, Overrides()))
            == case.specimen
        )


@pytest.mark.parametrize("family", ["even-breakpoints", "close-breakpoints", "monotone"])
def test_a_family_for_breakpoints_has_several(family):
    scope = Scope(parametric=True, only=(family,))
    assert sum(len(draw(scope, 0, n).answer.breakpoints) >= 2 for n in range(30)) >= 15
    assert FAMILIES[family].parametric


@settings(max_examples=40)
@given(networks(objective="min", parametric=True))
def test_the_three_line_test_passes_for_a_right_solver(network):
    assert_solves(exactflow.solve, network)


def test_the_assertion_shows_a_small_network_and_the_proved_answer():
    @settings(max_examples=200)
    @given(networks(dimacs=True))
    def users_test(network):
        assert_solves(solver("a parallel arc overwrites the first"), network)

    with pytest.raises(AssertionError, match="It needs parallel arcs") as caught:
        users_test()
    assert re.search(
        "The network: .* [23] arcs\n.*The right answer, proved", str(caught.value), re.S
    )


def test_the_assertion_takes_a_users_own_network_and_a_tolerance():
    network = build(("s", "a", 0, "1/3"), ("a", "t", 0, 1))
    assert_solves(lambda given: {"value": 1 / 3, "cut": ["s"]}, network, tolerance=1e-9)
    with pytest.raises(AssertionError, match="wrong-value"):
        assert_solves(lambda given: 1 / 3, network)


def test_hypothesis_itself_shrinks_to_a_small_network():
    network = find(networks(dimacs=True), lambda network: network.arc_count >= 3)
    assert network.arc_count == 3


def test_large_numbers_that_depend_on_each_other_do_not_creep():
    def fails(specimen):
        room = sorted(x for x in specimen.numbers if x)
        return len(room) == 2 and 10**8 <= room[0] < room[1] < specimen.span[1]

    network = build(("s", "t", 0, 10**9), ("s", "t", 0, 10**9 + 1), lambda_range=(0, 10**9 + 2))
    shrinker = shrinking.Shrinker(Specimen.of(network), fails, most_tries=400)
    assert shrinker.run()
    assert (max(shrinker.best.numbers), shrinker.best.span[1]) == (10**8 + 1, 10**8 + 2)
