"""What an answer claims, and whether its claims agree with each other."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ...model import ANSWER_FORMAT, Interval, Piece, ProofError, interval_text, text
from .reading import choice, end, entries, members, number, ratio

# The keys that each status must have besides the three common ones, and those that it may have.
_KEYS = {
    "infeasible": ((), ()),
    "unbounded": (("feasible",), ()),
    "optimal": (("feasible", "breakpoints", "pieces"), ("value", "at")),
}


def read_claims(document: Any) -> tuple[str, Interval | None, list[Piece]]:
    """Return the status, the feasible interval and the pieces, which cover it continuously."""
    status = choice(document, "the answer", "status", _KEYS)
    keys, optional = _KEYS[status]
    members(document, f"the {status} answer", ("format", "status", "proof", *keys), optional)
    choice(document, "the answer", "format", [ANSWER_FORMAT])
    if status == "infeasible":
        return status, None, []
    low, high = (end(*entry) for entry in entries(document["feasible"], "feasible", 2))
    if low > high or low == math.inf or high == -math.inf:
        raise ProofError(f'"feasible" runs from {text(low)} to {text(high)}, which holds no λ.')
    if status == "unbounded":
        return status, (low, high), []

    rows = [
        (members(entry, place, ("from", "to", "intercept", "slope")), place)
        for entry, place in entries(document["pieces"], "pieces")
    ]
    joints = [Fraction(*ratio(*entry)) for entry in entries(document["breakpoints"], "breakpoints")]
    # A number has one spelling, so equal numbers are equal words.
    ends = [document["feasible"][0], *document["breakpoints"], document["feasible"][1]]
    spelt = [
        row[key] if isinstance(row[key], str) else None for row, _ in rows for key in ("from", "to")
    ]
    if spelt != [word for pair in pairwise(ends) for word in pair]:
        raise ProofError(
            f"the pieces must cover {interval_text((low, high))} and meet at the breakpoints."
        )
    lines: list[Any] = [
        (number(row["intercept"], place), number(row["slope"], place)) for row, place in rows
    ]
    spans = pairwise([low, *joints, high])
    pieces = [Piece(*span, *line) for span, line in zip(spans, lines, strict=True)]
    if joints and any(piece.start >= piece.end for piece in pieces):
        raise ProofError(
            "the breakpoints must rise, and lie strictly inside the feasible interval."
        )
    for at, (left, right) in zip(joints, pairwise(pieces), strict=True):
        turn, gap = left.slope - right.slope, right.intercept - left.intercept
        if not turn or turn * at.numerator != gap * at.denominator:
            raise ProofError(f"the pieces {left} and {right} do not cross at λ = {text(at)}.")
    if low < high and "value" in document:
        raise ProofError('"value" belongs only in an answer with one feasible λ.')
    if low == high and (
        pieces[0].slope or number(document.get("value"), "value") != pieces[0].intercept
    ):
        raise ProofError('with one feasible λ, the slope must be 0 and "value" the intercept.')
    return status, (low, high), pieces


def value_at(piece: Piece, at: int | Fraction) -> Fraction:
    return piece.intercept + piece.slope * at if piece.slope else piece.intercept
