from fractions import Fraction

import pytest

import exactflow
from support import GENERAL, build, curve, example, expected_curves, proved, public_file
from support.brute import brute_force

EXPECTED = expected_curves()
NOT_MONOTONE = {
    "grigoras-figure-5-1", "grigoras-figure-5-4", "parpalea-ciurea-reconstructed",
    "georgescu-ciurea-reconstructed", "no-common-feasible-flow", "feasible-in-part",
    "negative-minimum", "unbounded", "stranded-lower-bound",
}  # fmt: skip


@pytest.mark.parametrize("name", EXPECTED)
@pytest.mark.parametrize("algorithm", [*GENERAL, "spm"])
def test_each_example_gives_its_expected_answer(name, algorithm):
    if algorithm == "spm" and name in NOT_MONOTONE:
        with pytest.raises(exactflow.NotApplicableError):
            exactflow.solve(example(name), algorithm)
    else:
        assert curve(proved(example(name), algorithm)) == EXPECTED[name]


@pytest.mark.parametrize("name", EXPECTED)
def test_our_brute_force_gives_the_expected_answers_too(name):
    assert brute_force(example(name)) == EXPECTED[name]


def test_grigoras_published_curve():
    answer = proved(exactflow.read("grigoras-figure-5-1"), "time-expanded")
    assert [str(piece) for piece in answer.pieces] == ["6 - λ", "5 + 3λ", "2 + 8λ"]
    assert answer.breakpoints == [Fraction(1, 4), Fraction(3, 5)]


@pytest.mark.parametrize("algorithm", ["auto", "dynamic-tree"])
class TestPublicFiles:
    @pytest.mark.parametrize(
        ("name", "value"),
        [
            ("boost_max_flow.dat", 13),
            ("boost_max_flow9.dat", 640),
            ("networkx_gl1.max", 156545),
            ("networkx_wlm3.max", 11875108),
        ],
    )
    def test_dimacs(self, name, value, algorithm):
        assert proved(exactflow.read(public_file(f"dimacs/{name}")), algorithm).value() == value

    def test_pbfs(self, algorithm):
        network = exactflow.read(public_file("parametric/pbfs_smallTest.pmax"), lambda_range=(0, 1))
        assert proved(network, algorithm).breakpoints == [Fraction(1, 3), Fraction(1, 2)]

    def test_pseudoflow(self, algorithm):
        network = exactflow.read(public_file("parametric/pseudoflow_example_input.txt"))
        answer = proved(network, algorithm)
        assert answer.breakpoints == [1, Fraction(4, 3)]
        assert [answer.value(lam) for lam in answer.breakpoints] == [12, Fraction(35, 3)]


@pytest.mark.parametrize("algorithm", [*GENERAL, "spm"])
def test_a_chain_far_deeper_than_the_recursion_limit(algorithm):
    chain = [(node, node + 1, 0, 2) for node in range(5000)]
    network = build(("s", 0, 0, "3λ"), *chain, (5000, "t", 0, 9), lambda_range=(0, 1))
    assert proved(network, algorithm).breakpoints == [Fraction(2, 3)]


@pytest.mark.parametrize("algorithm", [*GENERAL, "spm"])
def test_numbers_beyond_any_float_meet_true_infinity(algorithm):
    big = 10**5000
    network = build(
        ("s", "a", 0, "λ"), ("a", "b", 0, "inf"), ("b", "t", 0, big), lambda_range=(0, "inf")
    )
    assert proved(network, algorithm).breakpoints == [big]


@pytest.mark.parametrize("algorithm", GENERAL)
def test_flow_may_wait_for_an_arc_to_open(algorithm):
    arcs = [("s", "a", 0, [5, 0, 0, 0], 1), ("a", "t", 0, [0, 0, 0, 4], 0)]
    assert proved(build(*arcs, horizon=3), algorithm).value() == 0
    answer = proved(build(*arcs, ("a", "a", 0, 3, 1), horizon=3), algorithm)
    assert answer.value() == 3
    assert answer.flow() == [[3, 0, 0, 0], [0, 0, 0, 3], [0, 3, 3, 0]]


@pytest.mark.parametrize("algorithm", GENERAL)
def test_a_departure_that_would_arrive_too_late_has_no_bounds(algorithm):
    network = build(("s", "t", [1, 2, 99], [5, 5, 0], 1), objective="min", horizon=2)
    assert proved(network, algorithm).value() == 3
