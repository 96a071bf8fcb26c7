"""Short inputs whose numbers are long, or have many denominators."""

import math
import operator
import tracemalloc
from fractions import Fraction
from itertools import islice

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactflow
from exactflow.model import bounds, limits, parse_bound
from exactflow.model.nonlinear import algebraic, curve
from exactflow.solvers import auto
from exactflow.solvers.core import shares
from exactflow.verify.lp import highs
from exactflow.views.blocks import rounded
from support import GENERAL, build, proved

PRIMES = list(islice(sympy.primerange(2, 10**5), 4000))
SCALE = math.prod(PRIMES[:400])
fractions = st.builds(
    lambda above, start, count: Fraction(above, math.prod(PRIMES[start : start + count])),
    st.integers(-9, 9).filter(bool), st.integers(0, 300), st.integers(0, 90),
)  # fmt: skip


@given(fractions, fractions, st.integers(-3, 3))
def test_a_share_acts_as_the_integer_that_it_stands_for(first, second, small):
    share, other = (shares.Share(*x.as_integer_ratio(), SCALE) for x in (first, second))
    whole, plain = int(first * SCALE), int(second * SCALE)
    pairs = [(other, plain), *((x, x) for x in (plain, small, whole + small, whole << 2))]
    for name in ("add", "sub", "mul", "lt", "le", "eq", "ne", "gt", "ge"):
        apply = getattr(operator, name)
        for held, number in pairs:
            assert int(apply(share, held)) == apply(whole, number)
            assert int(apply(held, share)) == apply(number, whole)
            assert bool(apply(share, held)) == bool(apply(whole, number))
    assert (Fraction(share, SCALE), hash(share), share // 7) == (first, hash(whole), whole // 7)
    assert shares.total([share, 5, other, -share, abs(other)]) == 5 + plain + abs(plain)


def two_layers(count, source="1/{}", **settings):
    """Paths s → v → t, whose capacities have a prime of their own each."""
    pairs = list(zip(PRIMES[: 2 * count : 2], PRIMES[1::2], strict=False))
    arcs = [("s", f"v{p}", 0, source.format(p)) for p, _ in pairs]
    return build(*arcs, *((f"v{p}", "t", 0, f"1/{q}") for p, q in pairs), **settings), pairs


@pytest.mark.parametrize("algorithm", [*GENERAL, "spm"])
def test_every_algorithm_takes_shares(algorithm, monkeypatch):
    monkeypatch.setattr(shares, "LONG_SCALE", 0)
    monkeypatch.setattr(shares, "LARGE_COLUMN", 0)
    network, pairs = two_layers(3, "λ/{}", lambda_range=(0, 1))
    answer = proved(network, algorithm)
    assert answer.breakpoints == sorted(Fraction(p, q) for p, q in pairs)
    assert answer.flow(1)[-1] == Fraction(1, pairs[-1][1])


@pytest.mark.parametrize("algorithm", ["auto", "spm"])
def test_a_polynomial_may_have_shares_for_coefficients(algorithm, monkeypatch):
    monkeypatch.setattr(shares, "LONG_SCALE", 0)
    monkeypatch.setattr(shares, "LARGE_COLUMN", 0)
    arcs = ("s", "a", 0, "λ^2"), ("s", "a", 0, "λ/2"), ("a", "t", 0, "3/2")
    assert proved(build(*arcs, lambda_range=(0, 2)), algorithm).breakpoints == [1]


@pytest.mark.parametrize("fast", [True, False])
def test_many_denominators_take_less_memory_than_one_column_of_integers(fast, monkeypatch):
    if not fast:
        monkeypatch.setattr(auto, "_native", lambda: None)
    auto._native()
    network, pairs = two_layers(2000)
    tracemalloc.start()
    try:
        answer = proved(network)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert answer.value() == sum(Fraction(1, q) for _, q in pairs)
    assert peak < len(PRIMES) * math.prod(PRIMES).bit_length() // 8


def test_the_lp_needs_no_round_for_each_few_digits(monkeypatch):
    calls, suggest = [], highs.Model.suggest
    monkeypatch.setattr(highs.Model, "suggest", lambda *given: calls.append(1) or suggest(*given))
    report = exactflow.crosscheck(two_layers(150)[0], algorithms="auto")
    assert (report.results["lp"].verdict, len(calls)) == ("agrees", 1)


def test_the_time_limit_ends_an_lp_whose_rounds_go_on():
    tiny = {f"v{n}": Fraction(1, 10 ** (400 * n)) for n in range(4)}
    arcs = [("s", node, 0, room) for node, room in tiny.items()]
    network = build(*arcs, *((node, "t", 0, 2 * room) for node, room in tiny.items()))
    for seconds, verdict in ((1e-9, "skipped"), (0, "agrees")):
        report = exactflow.crosscheck(network, algorithms="auto", time_limit=seconds)
        assert report.results["lp"].verdict == verdict


@pytest.mark.parametrize(
    "network",
    [
        lambda: two_layers(40, "λ/{}", lambda_range=(0, 1))[0],
        lambda: build(*[("s", "t", 0, f"1/(10^900 + {n})") for n in range(3)]),
        lambda: build(("s", "t", "λ/10^999", 1), objective="min", lambda_range=("1e-999", 1)),
    ],
    ids=["many long pieces", "long denominators", "a long λ"],
)
def test_much_work_on_long_numbers_is_refused(network, monkeypatch):
    proved(network())
    monkeypatch.setattr(limits, "LONG_WORK", limits.LONG_WORK._replace(usual=10_000))
    with pytest.raises(exactflow.InputError, match="work on long numbers"):
        exactflow.solve(network())


def test_knots_that_time_repeats_too_often_are_refused():
    capacity = " + ".join(f"max(0, λ - {k})" for k in range(1, 101))
    network = build(("s", "a", 0, capacity), ("a", "t", 0, 1), horizon=2001, lambda_range=(0, 200))
    with pytest.raises(exactflow.InputError, match="knots of min and max × the horizon"):
        exactflow.solve(network)


def test_the_least_of_many_lines_does_not_go_over_the_knots_for_each(monkeypatch):
    count, seen, join = 256, [], curve.Curve.max
    monkeypatch.setattr(curve.Curve, "max", lambda a, b: seen.append(len(a.parts)) or join(a, b))
    # Line k is 256 - k times λ, plus 1 + 2 + … + k, so it meets the one before at λ = k.
    lines = [parse_bound(f"{count - k}λ + {k * (k + 1) // 2}") for k in range(count)]
    assert bounds.least(*lines).knots == tuple(range(1, count))
    assert sum(seen) <= 8 * count


LONG = 7**350
POLYNOMIALS = {
    "long coefficients": (" + ".join(f"{LONG + 11**k}λ^{k}" for k in range(1, 9)), LONG),
    "a distant root": ("λ^8 + λ^3 + λ", LONG),
    "a tiny root": (f"{LONG}λ^8 + {LONG}λ", 1),
    "a common factor that is hard to split": (f"λ^3 + {(2**521 - 1) * (2**607 - 1)}(λ - 1)", 0),
    "a discriminant of twice the digits": (f"{LONG}λ^2 + {LONG + 2}λ", LONG + 1),
}


@pytest.mark.parametrize("name", POLYNOMIALS)
def test_a_root_is_found_and_printed_in_few_steps(name, monkeypatch):
    steps, narrow = [], algebraic.Algebraic.narrow
    monkeypatch.setattr(algebraic.Algebraic, "narrow", lambda root: steps.append(1) or narrow(root))
    capacity, room = POLYNOMIALS[name]
    answer = proved(build(("s", "a", 0, capacity), ("a", "t", 0, room), lambda_range=(0, "inf")))
    root = answer.pieces[-1].start
    shown, bound = Fraction(rounded(root).removeprefix("≈ ")), parse_bound(capacity)
    assert bound.at(shown * Fraction("0.999999")) < room < bound.at(shown * Fraction("1.000001"))
    assert answer.value(root) == room
    assert len(steps) < 200


def test_roots_that_agree_to_hundreds_of_digits_are_put_in_order():
    rooms = [3 + Fraction(k, 10**390) for k in (2, 0, 3, 1)]
    arcs = [("s", node, 0, "λ^8 + λ") for node in "abcd"]
    arcs += [(node, "t", 0, room) for node, room in zip("abcd", rooms, strict=True)]
    assert list(proved(build(*arcs, lambda_range=(0, 2))).levels) == list("bdac")
