"""Shrinking keeps to its failure and to its time, and reports what else it meets."""

import json
import math
from itertools import count

import pytest

import exactflow
from exactflow.testing import assert_solves
from exactflow.verify.crosscheck.faults import Fault
from exactflow.verify.crosscheck.functions import Heard, InProcess
from exactflow.verify.hunt import pursuit
from exactflow.verify.hunt.findings import Finding
from exactflow.verify.hunt.networks.scope import Scope
from exactflow.verify.hunt.networks.specimen import Specimen, arc
from exactflow.verify.hunt.plan import Plan
from exactflow.verify.hunt.search import MOST_MET, Hunt
from exactflow.views.hunts import remarks
from support import build
from support import large_failures as large

# Three paths of two arcs, with none of the traits.
PATHS = Specimen(1, 5, tuple(arc(*ends, 7) for v in (2, 3, 4) for ends in ((1, v), (v, 5))))


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    monkeypatch.setattr(pursuit, "clock", Clock())
    return pursuit.clock


def right(network):
    return exactflow.solve(network).value()


def ends(network):
    return [(each.tail, each.head) for each in network.arcs()]


def pursued(solver, specimen=PATHS, out=None, scope=large.SCOPE, **options):
    subject = solver if hasattr(solver, "ask") else InProcess(solver)
    search = Hunt(Plan(subject, scope, **options), out)
    search.pursue(Finding(search.plan, search.plan.trial(scope.case(specimen)), "the start"))
    return search.findings


def outline(findings):
    return [(f.failure.fault.kind, f.failure.case.network.arc_count) for f in findings]


def crashes_with_no_arcs(network):
    return (right(network) + 1) * network.arc_count // network.arc_count


def test_a_crash_that_is_met_is_saved_as_a_finding_of_its_own(tmp_path):
    findings = pursued(crashes_with_no_arcs, out=tmp_path)
    assert outline(findings) == [("wrong-value", 1), ("crash", 0)]
    saved = {json.loads(file.read_text())["origin"] for file in tmp_path.glob("*/finding.json")}
    assert saved == {"the start", "shrinking another failure, of the start"}


def test_the_limit_on_findings_hides_nothing_that_was_met():
    def solver(network):
        return crashes_with_no_arcs(network) - (network.arc_count < 4)

    search = Hunt(Plan(InProcess(solver), large.SCOPE))
    search.run(20, most_findings=1)
    assert outline(search.findings) == [("wrong-value", 4), ("crash", 0)]


def test_the_assertion_keeps_to_the_first_failure_whatever_the_names():
    def solver(network):
        flow = exactflow.solve(network).flow()
        return {"flow": [flow[0] - 1, *flow[1:]]}

    network = build(("s", "left", 0, 5), ("left", "right", 0, 5), ("right", "t", 0, 5))
    with pytest.raises(AssertionError, match=r"not conserved.*\nThe network: .* 2 arcs"):
        assert_solves(solver, network)


@pytest.mark.parametrize(
    ("at_first", "when_small"),
    [
        (lambda value: value + 1, lambda value: value - 1),
        (lambda _: "infeasible", lambda _: "unbounded"),
        (lambda _: None, lambda _: {"value": "much"}),
        (lambda _: [][0], lambda _: {}[0]),
    ],
)
def test_two_sorts_of_one_kind_are_two_findings(at_first, when_small):
    def solver(network):
        if network.arc_count >= 4:
            return at_first(right(network))
        return when_small(right(network))

    (kind, arcs), other = outline(pursued(solver))
    assert (arcs, other) == (4, (kind, 0))


@pytest.mark.parametrize(
    ("trait", "has_it"),
    [
        ("unreachable-sink", lambda network: right(network) == 0 and network.arc_count == 0),
        ("parallel-arcs", lambda network: len(set(ends(network))) < network.arc_count),
    ],
)
def test_a_failure_that_is_thanks_to_a_new_trait_is_another(trait, has_it):
    def solver(network):
        return right(network) + (right(network) >= 21 or has_it(network))

    first, other = pursued(solver, PATHS.with_arcs([*PATHS.arcs, arc(2, 3, 1), arc(3, 4, 1)]))
    assert first.failure.case.answer.value() == 21
    assert trait not in first.needs
    assert trait in other.needs


def test_a_loop_made_by_contraction_does_not_take_the_place_of_parallel_arcs():
    def solver(network):
        pairs = ends(network)
        return right(network) + (len(set(pairs)) < len(pairs) or any(u == v for u, v in pairs))

    first, other = pursued(solver, Specimen(1, 3, (arc(1, 2, 5), arc(1, 2, 5), arc(2, 3, 5))))
    assert (list(first.needs), list(other.needs)) == (["parallel-arcs"], ["loops"])


def test_a_new_trait_that_does_not_matter_may_make_it_smaller():
    (finding,) = pursued(lambda network: min(right(network), 14))
    assert ends(finding.failure.case.network) == [(1, 2)] * 3
    assert finding.needs == {}


def test_only_a_few_of_many_other_failures_are_followed():
    def solver(network):
        raise ValueError("abcdefg"[network.arc_count])

    assert len(pursued(solver)) == 1 + MOST_MET


def test_every_network_tried_is_inside_the_scope():
    scope, seen = Scope(without=large.SCOPE.without | {"parallel-arcs", "direct-arc"}), []
    pursued(lambda network: seen.append(network) or min(right(network), 14), scope=scope)
    assert len(seen) > 10
    assert all(scope.case(Specimen.of(network)) for network in seen)


@pytest.mark.parametrize(("limit", "seconds"), [(None, 20), (8, 8)])
def test_the_clock_ends_it_and_the_next_hunt_goes_on(clock, tmp_path, limit, seconds):
    def solver(network):
        clock.now += 0.25
        return right(network) + (network.arc_count >= 30)

    start = large.layered(4, 6)
    (finding,) = pursued(solver, start, tmp_path, shrink_seconds=limit)
    assert seconds / 2 < clock.now <= seconds
    assert (finding.minimal, finding.recurs) == (False, True)
    assert finding.failure.case.network.arc_count < len(start.arcs)
    assert remarks(finding)[-1] == "The next hunt goes on from this one."

    again = Hunt(Plan(InProcess(solver), large.SCOPE, shrink_seconds=math.inf), tmp_path)
    again.run(0)
    assert (outline(again.findings), again.findings[0].minimal) == ([("wrong-value", 30)], True)


def test_with_no_time_it_is_confirmed_and_nothing_is_said_of_its_needs():
    start = PATHS.with_arcs([*PATHS.arcs, arc(2, 2, 1)])
    (finding,) = pursued(lambda network: -1, start, shrink_seconds=0)
    assert finding.failure.case.specimen == start
    assert (finding.recurs, finding.minimal, finding.needs) == (True, False, {})


@pytest.mark.parametrize(("usual", "seconds"), [(0.005, 20), (0.25, 50), (9, 120)])
def test_a_slow_solver_is_given_longer_up_to_a_cap(usual, seconds):
    assert pursuit.seconds_allowed(Plan(InProcess(right), Scope()), usual) == seconds


@pytest.mark.parametrize(("takes", "kinds"), [(99, ["timeout"]), (2, [])])
def test_a_hang_that_is_met_counts_only_with_the_full_timeout(clock, takes, kinds):
    class SlowWithNoArcs:
        def ask(self, network, seconds):
            if not network.arc_count:
                clock.now += min(takes, seconds)
                if takes > seconds:
                    return Heard(Fault("timeout", f"It gives no answer within {seconds:g} s."))
            return InProcess(lambda given: right(given) + (given.arc_count > 0)).ask(network, 0)

    first, *others = pursued(SlowWithNoArcs())
    assert first.minimal
    assert [other.failure.fault.kind for other in others] == kinds
    assert all("within 10 s" in other.failure.fault.message for other in others)


@pytest.mark.parametrize(
    ("start", "is_wrong", "fewest"),
    [
        (large.layered(15, 15, heavy=True), large.has_a_large_capacity, 1),
        (large.layered(15, 15, hub=190), large.sends_to(160), 160),
        (large.layered(2, 250), large.is_as_deep_as(170), 169),
        (large.layered(15, 15), lambda network: network.arc_count > 256, 257),
    ],
)
def test_a_large_network_is_cut_down_in_few_tries(monkeypatch, start, is_wrong, fewest):
    monkeypatch.setattr(pursuit, "MOST_TRIES", 60)
    tries = count()
    (finding,) = large.pursued(start, lambda network: next(tries) >= 0 and is_wrong(network))
    assert finding.failure.case.network.arc_count == fewest
    assert next(tries) < 150
