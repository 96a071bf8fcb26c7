import pickle
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
import sympy

import exactflow
from exactflow import InputError, Network
from exactflow.model import Affine
from support import build, example, proved


def test_results_come_back_under_the_users_own_names():
    network = Network(0, ("end", 1), objective="max")
    network.add_arc(0, frozenset("a"), upper=3)
    network.add_arc(frozenset("a"), ("end", 1), upper=2)
    assert proved(network).cut() == {0, frozenset("a")}


def test_an_integer_names_the_same_node_as_its_digits():
    assert proved(build(("s", 1, 0, 3), ("1", "t", 0, 2))).value() == 2


def test_two_other_nodes_with_one_text_are_refused():
    with pytest.raises(InputError, match="two different nodes"):
        build(("s", (1, 2), 0, 3), ("(1, 2)", "t", 0, 2))


def test_a_refused_arc_leaves_the_network_as_it_was():
    network = build(("s", "t", 0, 1))
    with pytest.raises(InputError, match=r"arc 1 \(s → x\).*no range"):
        network.add_arc("s", "x", upper="λ")
    assert (network.nodes, network.arc_count) == (("s", "t"), 1)


def test_an_answer_keeps_to_the_network_as_it_was_solved():
    network = build(("s", "t", 0, 1))
    answer = exactflow.solve(network)
    network.add_arc("s", "t", upper=1)
    assert answer.flow() == [1]
    with pytest.raises(exactflow.ProofError):
        exactflow.check(network, answer)


def test_sympy_goes_in_and_comes_out_in_the_users_symbol():
    price = sympy.Symbol("price", positive=True)
    network = build(
        ("s", "a", 0, 3 * price), ("a", "t", 0, sympy.S.One), lambda_range=(0, sympy.oo)
    )
    answer = proved(network)
    assert answer.value(sympy.Rational(1, 6)) == Fraction(1, 2)
    curve = answer.to_sympy()
    assert isinstance(curve, sympy.Piecewise)
    assert [curve.subs(price, x) for x in (sympy.Rational(1, 6), 5)] == [sympy.Rational(1, 2), 1]


def test_the_sympy_curve_is_undefined_where_no_flow_exists():
    curve = proved(example("feasible-in-part")).to_sympy()
    assert curve.subs(sympy.Symbol("lambda"), 0) is sympy.nan


@pytest.mark.parametrize(
    ("name", "lam", "cause"),
    [("feasible-in-part", 0, "no flow at λ = 0"), ("feasible-in-part", None, "no λ was given"),
     ("unbounded", 0, "unbounded"), ("stranded-lower-bound", 0, "infeasible")],
)  # fmt: skip
def test_there_is_no_value_where_there_is_no_optimum(name, lam, cause):
    answer = proved(example(name))
    for ask in (answer.value, answer.flow, answer.cut):
        with pytest.raises(InputError, match=cause):
            ask(lam)


@pytest.mark.parametrize("kind", [list, np.array, lambda values: np.array(values, dtype=np.uint8)])
def test_a_network_from_arrays(kind):
    network = Network.from_arrays(
        kind([0, 1]), kind([1, 2]), upper=kind([0, 200]), upper_slope=kind([250, 0]),
        source=0, sink=2, objective="max", lambda_range=(0, 1500),
    )  # fmt: skip
    answer = proved(network)
    assert (answer.breakpoints, answer.cut(1)) == ([Fraction(4, 5)], {0, 1})


def test_sums_of_int64_do_not_wrap():
    upper = np.full(4, 2**62)
    network = Network.from_arrays([0] * 4, [1] * 4, upper=upper, source=0, sink=1, objective="max")
    assert proved(network).value() == 2**64


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"upper": [1]}, '"upper" has length 1'),
        ({"upper": {0: 5, 1: 7}}, "type dict"),
        ({"upper": b"12"}, "type bytes"),
        ({"upper_slope": [3, 3]}, 'without "upper"'),
    ],
)
def test_arrays_that_could_be_misread_are_refused(columns, cause):
    with pytest.raises(InputError, match=cause):
        Network.from_arrays([0, 0], [1, 1], source=0, sink=1, objective="max", **columns)


@pytest.mark.parametrize("names", [(1, 1.0), (True, 1), ((1, 2), (1.0, 2))])
def test_equal_names_with_different_text_are_refused(names):
    with pytest.raises(InputError, match="one node is written both"):
        build(("s", names[0], 0, 3), (names[1], "t", 0, 2))


def test_an_arc_is_held_in_under_a_hundred_bytes():
    count = 50_000
    ends, upper = np.arange(count) % 100, np.arange(count) + 10**9
    tracemalloc.start()
    network = Network.from_arrays(ends, ends[::-1], upper=upper, source=0, sink=1, objective="max")
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 100 * network.arc_count == 100 * count


def test_networks_and_answers_can_be_pickled():
    network = example("spm-shared-bottleneck")
    copy, answer = pickle.loads(pickle.dumps((network, proved(network))))
    exactflow.check(copy, answer)
    assert sum(answer.flow(5)[:2]) == 2


@pytest.mark.parametrize("horizon", [None, 1])
def test_a_bound_from_another_network_may_be_a_whole_fraction(horizon):
    bound = Affine(Fraction(6, 2))
    upper = bound if horizon is None else [bound, 0]
    assert proved(build(("s", "t", 0, upper), horizon=horizon)).value() == 3
