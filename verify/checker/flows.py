"""Proofs by flows: with a cut for each piece, or with a path that has no limit.

Bounds are affine, so feasible flows at two values of λ interpolate to feasible flows between them.
At an infinite end a "flow" is the change in flow for each further unit of distance, which must keep
within the change in the bounds. A cut limits the value at every λ.
"""

import math
from bisect import bisect_left
from collections.abc import Mapping
from fractions import Fraction
from itertools import count
from typing import Any

from ...model import (
    Affine,
    End,
    Interval,
    Piece,
    ProofError,
    Rational,
    common_denominator,
    interval_text,
    quoted,
    text,
)
from .claims import value_at
from .reading import end, entries, listed, meanings, members, number, ratio
from .unrolled import SINK, SOURCE, Unrolled

LOWER, UPPER = "lower", "upper"


def check_cuts(
    unrolled: Unrolled, feasible: Interval, pieces: list[Piece], proof: Mapping[str, Any]
) -> None:
    values = _spanning_values(unrolled, feasible, proof["flows"])
    for at, value in values.items():
        piece = pieces[bisect_left(pieces, at, key=lambda piece: piece.end)]
        wanted = value_at(piece, at) if isinstance(at, Fraction) else piece.slope * _sign(at)
        if value != wanted:
            raise ProofError(
                f"{_where(at)}, the flow has the value {text(value)}, "
                f"but the piece {piece} needs {text(wanted)}."
            )
    inside: set[int] = set()
    for piece, (cut, place) in zip(
        pieces, entries(proof["cuts"], "proof.cuts", len(pieces)), strict=True
    ):
        if piece.end not in values:
            raise ProofError(f"there is no flow at the breakpoint λ = {text(piece.end)}.")
        key = _either(cut, place, "source_side", "moved")
        named = unrolled.read_places(members(cut, place, [key])[key], place)
        inside = inside ^ named if key == "moved" else named
        limit = _limit(unrolled, inside, place)
        if limit.slope and piece.start == piece.end:
            limit = Affine(limit.at(Fraction(piece.start)))
        if limit != (piece.intercept, piece.slope):
            raise ProofError(
                f"for λ in {interval_text((piece.start, piece.end))}, the cut has the capacity "
                f"{limit}, but the answer claims {piece}."
            )


def check_unbounded(unrolled: Unrolled, feasible: Interval, proof: Mapping[str, Any]) -> None:
    _spanning_values(unrolled, feasible, proof["flows"])
    check_path(unrolled, proof["path"])


def check_path(unrolled: Unrolled, path: Any) -> None:
    reached, goal = (SOURCE, SINK) if unrolled.network.objective == "max" else (SINK, SOURCE)
    for step, place in entries(path, "proof.path"):
        link = unrolled.read_link(step, place)
        tail, head, _, _, upper, _ = unrolled.links[link]
        if upper is not None:
            raise ProofError(f"{unrolled.words(link)} is on the path, but has an upper bound.")
        if tail != reached:
            raise ProofError(
                f"the path is at {unrolled.place_words(reached)}, "
                f"where {unrolled.words(link)} does not start."
            )
        reached = head
    if reached != goal:
        raise ProofError(f"the path does not end at {unrolled.place_words(goal)}.")


def check_points(unrolled: Unrolled, points: Any) -> None:
    """Confirm each flow and cut given for one λ. Equal values prove both optimal."""
    low, high = unrolled.network.lambda_range
    for point, place in entries(points, "at"):
        members(point, place, ("lambda", "value", "flow", "cut"))
        at, claimed = Fraction(number(point["lambda"], place)), number(point["value"], place)
        if not low <= at <= high:
            raise ProofError(f"{place}: λ = {text(at)} is outside the network's range.")
        value = feasible_value(unrolled, at, point["flow"], f"{place}.flow")
        limit = cut_limit(unrolled, point["cut"], f"{place}.cut").at(at)
        if not value == limit == claimed:
            raise ProofError(
                f"{_where(at)}, the answer claims {text(claimed)}, but its flow has the value "
                f"{text(value)} and its cut the capacity {text(limit)}."
            )


def _spanning_values(unrolled: Unrolled, feasible: Interval, flows: Any) -> dict[End, Fraction]:
    """Confirm that a flow exists throughout the interval. Return each given flow's value."""
    values: dict[End, Fraction] = {}
    words = [LOWER] * len(unrolled.links)
    for entry, place in entries(flows, "proof.flows"):
        key = _either(entry, place, "flow", "changes")
        at = end(members(entry, place, ("at", key))["at"], place)
        if not feasible[0] <= at <= feasible[1] or (values and at <= next(reversed(values))):
            raise ProofError(f"{place} is at λ = {text(at)}: out of order, or not feasible.")
        if key == "flow":
            words, amounts = unrolled.read_flow(entry[key], f"{place}.flow", ratio)
        else:
            words = _changed(words, entry[key], f"{place}.changes")
            amounts = meanings([*(set(words) - {LOWER, UPPER})], f"{place}.changes", ratio)
        values[at] = _value(unrolled, at, words, amounts)
    for at in feasible:
        if at not in values:
            raise ProofError(f"there is no flow at the end λ = {text(at)}.")
    if not any(isinstance(at, Fraction) for at in values):
        raise ProofError("there is no flow at a finite λ.")
    return values


def _either(entry: Any, place: str, usual: str, short: str) -> str:
    return short if short in members(entry, place, (), optional=entry) else usual


def _changed(before: list[str], changes: Any, place: str) -> list[str]:
    """Return each link's entry. A count stands for that many links whose entries stay."""
    words: list[str] = []
    for change in listed(changes, place):
        if isinstance(change, str):
            words.append(change)
        elif type(change) is int and 0 < change <= len(before) - len(words):
            words += before[len(words) : len(words) + change]
        else:
            raise ProofError(
                f"{place} has {quoted(change)}: neither text nor a count of links left."
            )
    return listed(words, f"{place}, written out,", len(before))


def feasible_value(unrolled: Unrolled, at: End, flow: Any, place: str) -> Fraction:
    """Confirm that a flow keeps its bounds and is conserved. Return its value."""
    return _value(unrolled, at, *unrolled.read_flow(flow, place, ratio))


def _value(
    unrolled: Unrolled, at: End, words: list[str], amounts: Mapping[str, tuple[int, int]]
) -> Fraction:
    # Everything is multiplied by `unit`, only because integers are faster than fractions.
    unit = common_denominator((below for _, below in amounts.values()), len(words))
    if isinstance(at, Fraction):
        unit = math.lcm(unit, at.denominator)
        one, lam = unit, at.numerator * (unit // at.denominator)
    else:
        one, lam = 0, _sign(at) * unit
    scaled = {word: above * (unit // below) for word, (above, below) in amounts.items()}

    def broken(link: int, amount: Rational, how: str, bound: Rational) -> ProofError:
        return ProofError(
            f"{_where(at)}, {unrolled.words(link)} carries {text(Fraction(amount, unit))}, "
            f"{how} bound {text(Fraction(bound, unit))}."
        )

    outflow: list[Any] = [0] * unrolled.place_count
    for link, word, tail, head, lower, lower_slope, upper, upper_slope in zip(
        count(), words, *unrolled.links.columns
    ):
        amount = least = lower * one + lower_slope * lam
        most = None if upper is None else upper * one + upper_slope * lam
        if word != LOWER:
            amount = most if word == UPPER else scaled[word]
            if amount is None:
                raise ProofError(
                    f"{_where(at)}, {unrolled.words(link)} has no upper bound to carry."
                )
            if amount < least:
                raise broken(link, amount, "below its lower", least)
        if most is not None and amount > most:
            raise broken(link, amount, "above its upper", most)
        if amount:
            outflow[tail] += amount
            outflow[head] -= amount
    for inner, net in enumerate(outflow):
        if net and inner > SINK:
            raise ProofError(
                f"{_where(at)}, {unrolled.place_words(inner)} sends out "
                f"{text(Fraction(abs(net), unit))} {'more' if net > 0 else 'less'} than it gets."
            )
    return Fraction(outflow[SOURCE], unit)


def cut_limit(unrolled: Unrolled, source_side: Any, place: str) -> Affine:
    """Return the value that no flow can improve on, since it is the net flow across the cut."""
    return _limit(unrolled, unrolled.read_places(source_side, place), place)


def _limit(unrolled: Unrolled, inside: set[int], place: str) -> Affine:
    if SOURCE not in inside or SINK in inside:
        raise ProofError(f"{place} must hold the source and not the sink.")
    sign = 1 if unrolled.network.objective == "min" else -1
    constant, slope = unrolled.forced_net_outflow(inside, sign, place)
    return Affine(sign * constant, sign * slope)


def _sign(infinity: End) -> int:
    return 1 if infinity > 0 else -1


def _where(at: End) -> str:
    return f"at λ = {text(at)}" if isinstance(at, Fraction) else f"per unit of λ toward {text(at)}"
