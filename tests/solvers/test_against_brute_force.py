"""One test body for every algorithm, on every family of networks."""

from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactflow
from support import FIVE, GENERAL, curve, proved
from support.brute import brute_force, cut_capacity, flow_value
from support.strategies import FAMILIES


def answers(network, family, algorithms=GENERAL):
    yield from (proved(network, algorithm) for algorithm in algorithms)
    try:
        yield proved(network, "spm")
    except exactflow.NotApplicableError:
        assert family != "monotone"


def points_of(answer):
    for start, end, *_ in answer.pieces:
        finite = [x for x in (start, end) if isinstance(x, Fraction)] or [Fraction(1, 7)]
        nearby = [sum(finite) / len(finite), finite[0] + Fraction(50, 3), finite[-1] - 11]
        yield from (x for x in (*finite, *nearby) if start <= x <= end)


@pytest.mark.parametrize("family", FAMILIES)
@given(data=st.data())
def test_every_algorithm_proves_the_curve_that_brute_force_finds(family, data):
    network = data.draw(FAMILIES[family])
    expected = brute_force(network)
    for answer in answers(network, family):
        assert curve(answer) == expected
        assert bool(answer.reasons) == (
            answer.status != "optimal" or answer.feasible != network.lambda_range
        )


@pytest.mark.parametrize("family", FAMILIES)
@given(data=st.data())
def test_the_flow_and_the_cut_at_any_lambda_have_the_optimal_value(family, data):
    network = data.draw(FAMILIES[family])
    # The other methods give their flows and cuts through the same search as decreasing-path.
    for answer in answers(network, family, ["auto", *FIVE[:-1]]):
        for lam in set(points_of(answer)):
            assert flow_value(network, answer.flow(lam), lam) == answer.value(lam)
            assert cut_capacity(network, answer.cut(lam), lam) == answer.value(lam)


@pytest.mark.parametrize("family", ["general", "monotone", "dynamic", "huge"])
def test_the_networks_drawn_often_bend_and_are_often_feasible_only_in_part(family):
    seen = Counter()

    @settings(max_examples=300)
    @given(FAMILIES[family])
    def tally(network):
        expected = brute_force(network)
        whole = [str(end) for end in network.lambda_range]
        seen["networks"] += 1
        seen["several breakpoints"] += len(expected.get("breakpoints", [])) >= 2
        seen["feasible in part"] += expected.get("feasible", whole) != whole

    tally()
    assert seen["several breakpoints"] >= seen["networks"] / 5, seen
    assert seen["feasible in part"] >= seen["networks"] / 5, seen


def test_degenerate_networks_reach_every_status():
    seen = set()
    given(FAMILIES["degenerate"])(lambda network: seen.add(brute_force(network)["status"]))()
    assert seen == {"optimal", "unbounded", "infeasible"}
