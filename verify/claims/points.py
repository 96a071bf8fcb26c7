"""The values of λ that decide a claim, and the comparison of a printed formula at them."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product
from typing import Any

from ...model import Answer, InputError, columns_of, infinite_sign, interval_text, text, to_number
from ...model.nonlinear.polynomials import Polynomial, evaluate, plus, times
from ..crosscheck.reference import at_text, describe
from .claim import Claim, Finding
from .limits import in_time
from .printed_numbers import lies_in


def at_any_reading(test: Callable[[Claim], Finding], claim: Claim) -> Finding:
    """A rounded λ is the number as written, or a breakpoint or an end that rounds to it."""
    if not claim.rounded or "at" not in claim.keys:
        return test(claim)
    at, answer = claim.keys["at"], claim.subject.answer
    low, high = claim.network.lambda_range
    marks = {low, high, *answer.breakpoints, *(answer.feasible or ()), *(answer.bounded or ())}

    def readings(given: Any) -> list[Any]:
        span = claim.span(given)
        near = sorted(x for x in marks if isinstance(x, Fraction) and lies_in(x, span))
        return [*near, given] if not near or low <= to_number(given) <= high else near

    ends = claim.get("at", lambda _: [*map(readings, at if isinstance(at, list) else [at])])
    if len(ends) > 2:
        return test(claim)  # Which says what is wrong.
    findings = []
    for chosen in in_time(product(*ends)):
        keys = claim.keys | {"at": list(chosen) if isinstance(at, list) else chosen[0]}
        if (found := test(replace(claim, keys=keys))).holds:
            return found
        findings.append(found)
    return next((found for found in findings if found.holds is None), findings[-1])


def deciding_points(claim: Claim) -> list[Fraction]:
    """Return the λ of a claim, or the ends of its interval and all breakpoints between.

    Both sides are affine between those, so they decide for every λ. A cost may be quadratic there,
    and a cut may bend where its best side for a node's entrance changes. The midpoints decide that.
    """
    network = claim.network
    at = claim.keys.get("at", list(network.lambda_range))
    ends = at if isinstance(at, list) else [at, at]
    if len(ends) != 2 or any(map(infinite_sign, ends)):
        raise InputError('"at" must be finite. Give one λ, or an interval such as ["0", "1/3"].')
    low, high = sorted(in_range(claim, end) for end in ends)
    if columns_of(network).nonlinear and low < high:
        raise InputError('with nonlinear capacities, "at" must be one value. Give one.')
    inside = [at for at in claim.subject.answer.breakpoints if low < high and low < at < high]
    points = {low, *inside, high}
    return with_midpoints(points) if columns_of(network).version > 1 else sorted(points)


def in_range(claim: Claim, given: object) -> Fraction:
    at, span = Fraction(to_number(given)), claim.network.lambda_range
    if not span[0] <= at <= span[1]:
        raise InputError(f"{text(at)} is outside the range. Give a λ in {interval_text(span)}.")
    return at


def with_midpoints(points: set[Fraction]) -> list[Fraction]:
    return sorted(points | {(a + b) / 2 for a, b in pairwise(sorted(points))})


def for_text(claim: Claim, points: list[Fraction]) -> str:
    if len(points) == 1:
        return at_text(claim.network, points[0])
    return f" for every λ in {interval_text((points[0], points[-1]))}"


def no_optimum(claim: Claim, answer: Answer, at: Fraction) -> Finding:
    where = at_text(claim.network, at)
    return Finding(False, f"There is no optimum{where}: the answer is {describe(answer)}.")


def states(claim: Claim, key: str, values: dict[Fraction, Fraction], degree: int = 1) -> bool:
    """Whether the key, if it is given, is the polynomial that has these values by λ."""

    def matches(given: Any) -> bool:
        printed, (*earlier, last) = claim.printed(given), sorted(values)
        if len(earlier) < degree:
            return lies_in(values[last], printed.span_at(last))
        exact = _through({at: values[at] for at in (*earlier[:degree], last)})
        is_one = evaluate(exact, earlier[-1]) == values[earlier[-1]]  # Decimals could fit two.
        return is_one and printed.is_curve([exact], (earlier[0], last))

    return key not in claim.keys or claim.get(key, matches)


def _through(values: dict[Fraction, Fraction]) -> Polynomial:
    """Newton's interpolation."""
    curve: Polynomial = ()
    zero_so_far: Polynomial = (1,)
    for at, value in values.items():
        curve = plus(curve, zero_so_far, (value - evaluate(curve, at)) / evaluate(zero_so_far, at))
        zero_so_far = times(zero_so_far, (-at, 1))
    return curve
