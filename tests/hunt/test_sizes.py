"""How long the numbers are, and how large the networks."""

import json
from collections import Counter
from random import Random

import pytest
from hypothesis import given, settings

from exactflow.testing import networks
from exactflow.verify.crosscheck.functions import InProcess
from exactflow.verify.hunt.networks.drawing import draw, family_of, simplest_cases
from exactflow.verify.hunt.networks.families import FAMILIES
from exactflow.verify.hunt.networks.scope import Scope
from exactflow.verify.hunt.networks.specimen import Specimen, arc
from exactflow.verify.hunt.networks.traits import LARGE, NAMES
from exactflow.verify.hunt.plan import Plan
from exactflow.verify.hunt.search import Hunt
from support.push_relabel import RIGHT
from support.wrong_solvers import AT_SCALE, solver

PROBLEMS = [(o, p) for o in ("max", "min", "min-cost") for p in (False, True)]
PROBLEMS += [("min-cost-max", False)]
LARGE_FAMILIES = [name for name, family in FAMILIES.items() if family.trait == LARGE]


def sizes(specimen):
    """Return the size of each constant and slope, and of each value at an end of the range."""
    numbers, ends = specimen.numbers, [x for x in specimen.span or () if abs(x) < float("inf")]
    lines = list(zip(numbers[::2], numbers[1::2], strict=True))
    return [abs(x) for x in numbers + [a + b * end for a, b in lines for end in ends]]


def of_family(scope, name, seed=0):
    """Yield the networks of one family among a hunt's 1,000."""
    return (draw(scope, seed, n) for n in range(1000) if family_of(scope, n) == name)


@pytest.mark.parametrize("most", [1, 6, 2**31 - 1])
@pytest.mark.parametrize(("objective", "parametric"), PROBLEMS)
def test_no_number_passes_the_limit_and_most_networks_keep_an_optimum(objective, parametric, most):
    scope = Scope(objective, parametric, max_nodes=60, max_capacity=most)
    cases = [draw(scope, 0, number) for number in range(45)]
    assert len(simplest_cases(scope)) == len(simplest_cases(Scope(objective, parametric)))
    assert max(x for case in cases + simplest_cases(scope) for x in sizes(case.specimen)) == most
    assert (
        sum(case.answer.status == "optimal" and len(case.specimen.arcs) > 2 for case in cases) > 30
    )


@pytest.mark.parametrize("most", [None, 10**8])
@pytest.mark.parametrize(("objective", "parametric"), PROBLEMS)
def test_numbers_of_every_length_occur_in_each_role(objective, parametric, most):
    scope = Scope(objective, parametric, max_capacity=most)
    specimens = [case.specimen for case in of_family(scope, "every-length", seed=5)]
    terms = [t for specimen in specimens for t in specimen.all_terms]
    roles = [[t.lower if objective == "min" else t.upper for t in terms]]
    roles += [[t.cost for t in terms]] * ("cost" in objective)
    roles += [[n.supply_upper for s in specimens for n in s.all_nodes]] * (objective == "min-cost")
    for lines in roles:
        numbers = {int(line.constant) for line in lines if line}
        assert {x.bit_length() for x in numbers} >= set(range(1, 28 if most else 67))
        assert most is None or most in numbers


@pytest.mark.parametrize(
    "scope", [Scope(without=frozenset(["sums-past-2^31"])), Scope(max_capacity=10**8)]
)
def test_single_precision_is_caught_within_32_bits(scope):
    tried = []

    def single(network):
        tried.extend(sizes(Specimen.of(network)))
        return solver("capacities are single-precision floats")(network)

    search = Hunt(Plan(InProcess(single), scope))
    search.run(1000)
    assert max(sizes(search.findings[0].failure.case.specimen)) in (
        2**24 + 1,
        2**24 + 3,
    )  # Rounded down, or up.
    assert max(tried) <= (scope.max_capacity or 2**31 - 1)


def test_a_network_is_outside_the_limit_by_its_value_at_the_end_of_the_range():
    sloped = Specimen(1, 2, (arc(1, 2, 4),), span=(0, 3)).with_numbers([0, 0, 4, 2])
    assert Scope(parametric=True, max_capacity=10).case(sloped)
    assert Scope(parametric=True, max_capacity=9).case(sloped) is None


@settings(max_examples=30)
@given(networks(objective="min-cost", max_capacity=3))
def test_the_strategy_keeps_to_the_limit(network):
    assert max(sizes(Specimen.of(network)), default=0) <= 3


@pytest.mark.parametrize(
    ("typed", "most"), [("1000000", 10**6), ("1e9", 10**9), ("2^31-1", 2**31 - 1), ("2**8", 256)]
)
def test_the_limit_is_read_as_people_type_it(run, typed, most):
    written = run("generate", "every-length", "--format", "dimacs", "--max-capacity", typed).stdout
    assert max(int(line.split()[3]) for line in written.splitlines() if line[0] == "a") == most


@pytest.mark.parametrize("typed", ["0", "-5", "1.5", "inf", "lots", "2^", "9^9999", ""])
def test_a_limit_that_is_no_whole_number_in_range_is_refused(run, typed):
    assert "1000000" in run("generate", "--max-capacity", typed, code=2).stderr


def test_a_saved_finding_above_the_limit_is_not_tried(run, program):
    hunt = ["hunt", "--command", program("print(value % 2**31)"), "--json", "--examples", 20]
    run(*hunt, code=1)
    assert json.loads(run(*hunt, "--max-capacity", 1000).stdout)["ok"]


@pytest.mark.parametrize(("mistake", "family"), AT_SCALE.items())
def test_a_mistake_that_only_a_large_network_shows_is_caught(mistake, family):
    assert any(map(Plan(InProcess(solver(mistake)), Scope()).trial, of_family(Scope(), family)))


@pytest.mark.parametrize("family", ["many-phases", "levels", "frames"])
def test_right_heuristics_are_not_accused(family):
    assert Plan(InProcess(solver(RIGHT)), Scope()).trial(next(of_family(Scope(), family))) is None


def test_large_networks_are_few_and_late_and_can_be_left_out():
    def places(scope):
        return [n for n in range(1000) if family_of(scope, n) in LARGE_FAMILIES]

    assert min(places(Scope())) == 100
    assert len(places(Scope())) == 15
    assert places(Scope(max_nodes=199)) == places(Scope(without=frozenset([LARGE]))) == []


def test_large_networks_are_wide_and_grow_with_the_limit_on_nodes():
    specimen = draw(Scope(only=("hubs",), max_nodes=3000), 0, 0).specimen
    assert len(specimen.nodes) == 3000
    assert all(max(Counter(a[end] for a in specimen.arcs).values()) > 2900 for end in (0, 1))


@pytest.mark.parametrize(("objective", "parametric"), PROBLEMS)
def test_a_large_network_survives_whatever_is_left_out(objective, parametric):
    kept = {LARGE, "lower-bounds", "non-monotone", "lambda-in-costs"}
    without = frozenset(NAMES) - kept
    scope = Scope(objective, parametric, without, tuple(LARGE_FAMILIES), 120, max_capacity=2)
    for number in range(len(LARGE_FAMILIES)):
        case = draw(scope, 0, number)
        assert len(case.specimen.nodes) > 30
        assert case.answer.status == "optimal"
        assert not case.traits & without


@pytest.mark.parametrize("family", LARGE_FAMILIES)
def test_a_large_shape_is_simple_at_any_size(family):
    for nodes in range(4, 30):
        scope = Scope(only=(family,), max_nodes=nodes)
        made = FAMILIES[family].make(Random(nodes), nodes)
        assert not scope.case(made).traits & {"loops", "parallel-arcs", "unreachable-sink"}
