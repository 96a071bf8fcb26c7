"""Claims about a network's answer: its value, curve, breakpoints, status and amount."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any, get_args

from ...model import (
    InputError,
    Status,
    counted,
    has_optimum,
    interval_text,
    text,
    to_number,
    within,
)
from ...model.nonlinear.algebraic import exact
from ..crosscheck.reference import at_text, describe, proved
from .claim import Claim, Finding
from .limits import in_time
from .networks import as_maximum
from .points import in_range, no_optimum, states
from .printed_numbers import Printed, lies_in


def value(claim: Claim) -> Finding:
    low, high = claim.network.lambda_range
    at = claim.get("at", partial(in_range, claim), low if low == high else None)
    answer = claim.answer
    claim.get("value", to_number)
    if not has_optimum(answer, at):
        return no_optimum(claim, answer, at)
    found = answer.value(at)
    evidence = f"The proved value{at_text(claim.network, at)} is {text(found)}."
    return Finding(states(claim, "value", {at: found}), evidence)


def curve(claim: Claim) -> Finding:
    """A formula may be repeated, as in a table by subintervals, or hold several by min and max."""
    answer = claim.answer
    formulas = claim.each("pieces", claim.printed)
    pieces, covered = [piece.coefficients for piece in answer.pieces], {0}
    ends = [exact(end) for end in (*(answer.bounded or ())[:1], *(p.end for p in answer.pieces))]

    def reach(formula: Printed, first: int) -> int:
        """Return how many pieces it is, from this one on. Elsewhere it may be anything."""
        return bisect_left(
            range(first + 1, len(ends)),
            True,
            key=lambda end: not formula.is_curve(pieces[first:end], ends[first : end + 1]),
        )

    with within('"pieces"'):
        for formula in formulas:
            starts = covered | {count - 1 for count in covered if count}
            covered = {i + more for i in in_time(starts) if (more := reach(formula, i))}
    holds = bool(pieces) and len(pieces) in covered
    return Finding(holds, f"The proved answer is {describe(answer)}.")


def breakpoints(claim: Claim) -> Finding:
    answer = claim.answer
    holds = _lists(claim, "breakpoints", answer.breakpoints)
    if answer.status != "optimal":
        return Finding(False, f"The problem is {answer.status}.")
    found = [text(at) for at in answer.breakpoints]
    evidence = f"The proved curve has {counted(len(found), 'breakpoint')}"
    return Finding(holds, f"{evidence}{': ' * bool(found)}{', '.join(found)}.")


def status(claim: Claim) -> Finding:
    answer = claim.answer
    holds = claim.one_of("status", get_args(Status)) == answer.status
    for key in claim.keys.keys() & {"feasible", "bounded"}:
        holds &= _lists(claim, key, getattr(answer, key) or ())
    where = f" on {interval_text(answer.bounded or answer.feasible)}" if answer.feasible else ""
    if answer.feasible and answer.bounded not in (None, answer.feasible):
        where += f", and feasible on {interval_text(answer.feasible)}"
    return Finding(holds, " ".join([f"It is proved {answer.status}{where}.", *answer.reasons]))


def amount(claim: Claim) -> Finding:
    if claim.network.objective != "min-cost-max":
        raise InputError('only the objective min-cost-max has an amount. Use the test "value".')
    answer = claim.answer
    claim.get("amount", to_number)
    if answer.amount is not None:
        found = answer.amount
    else:  # The cost may have no least where the amount has a greatest.
        greatest = proved(as_maximum(claim.network))
        if not greatest.pieces:
            return Finding(False, f"There is no maximum flow: it is {describe(greatest)}.")
        found = greatest.value()
    holds = states(claim, "amount", {Fraction(0): found})
    return Finding(holds, f"The proved amount is {text(found)}.")


def _lists(claim: Claim, key: str, true: Sequence[Any]) -> bool:
    spans = claim.each(key, claim.span)
    return len(spans) == len(true) and all(map(lies_in, in_time(true), spans))
