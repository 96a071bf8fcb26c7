"""The proof by levels, for a monotone network: one level a node and one flow give every cut.

Let e(w, λ) be w's capacity from the source less its capacity to the sink, and out(w) its net
outflow on the inner arcs. A cut that holds the inner nodes X has a capacity of at least
C(λ) - Σ over X of (e(w, λ) - out(w)), where C does not depend on X. That is least when X is the
nodes with e > out, and is reached if the flow fills the arcs that leave X and avoids those that
enter it. The minimum cut is then the maximum flow.

Everything here is stated in μ = direction·λ, in which the source side grows.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ...model import Affine, End, Interval, Piece, ProofError, Rational, interval_text, text
from .reading import choice, end, entries, members, number
from .unrolled import SINK, SOURCE, Unrolled


def check_levels(
    unrolled: Unrolled, feasible: Interval, pieces: list[Piece], proof: Mapping[str, Any]
) -> None:
    growing = choice(proof, "the proof", "direction", ("growing", "shrinking")) == "growing"
    direction = 1 if growing else -1
    _check_monotone(unrolled, feasible, direction)
    tied = tied_places(unrolled, proof["ties"])
    steps, rank = _ranks(unrolled, proof["levels"], direction, tied)
    for place, surplus in _surpluses(unrolled, proof["flow"], tied, rank).items():
        level = _signed(steps[rank[place]], direction)
        if isinstance(level, Fraction):
            holds = surplus.at(level) == 0
        else:
            holds = _never_negative(surplus, 1 if rank[place] == 0 else -1, feasible)
        if not holds:
            raise ProofError(
                f"{unrolled.place_words(place)} cannot have the level {text(level)}: its source "
                f"capacity less its sink capacity and its net outflow is {surplus}."
            )
    proved = _curve(unrolled, feasible, direction, steps, rank)
    # Both lists cover the feasible interval, so if their lengths differ, so does a pair.
    for found, claimed in zip(proved, pieces, strict=True):
        if found != claimed:
            where = [f"{p} on {interval_text((p.start, p.end))}" for p in (found, claimed)]
            raise ProofError(f"the levels prove {where[0]}, but the answer claims {where[1]}.")


def _check_monotone(unrolled: Unrolled, feasible: Interval, direction: int) -> None:
    """Confirm the class, and with it that the zero flow is feasible on the whole interval."""
    if unrolled.network.objective != "max":
        raise ProofError("levels prove only a maximum flow, and the objective is min.")
    for link, (tail, head, lower, lower_slope, upper, slope) in enumerate(unrolled.links):
        if lower or lower_slope:
            cause = f"has the lower bound {Affine(lower, lower_slope)}"
        elif upper is None or (upper >= 0 and not slope):
            continue
        elif slope and direction * slope * ((tail == SOURCE) - (head == SINK)) <= 0:
            cause = f"has the capacity {Affine(upper, slope)}, not monotone in this direction"
        elif not _never_negative(Affine(upper, slope), 1, feasible):
            cause = (
                f"has the capacity {Affine(upper, slope)}, negative in {interval_text(feasible)}"
            )
        else:
            continue
        raise ProofError(f"levels prove nothing here: {unrolled.words(link)} {cause}.")


def tied_places(unrolled: Unrolled, ties: Any) -> dict[int, int]:
    """Return the terminal on whose side each tied place is in every finite cut."""
    tied = {SOURCE: SOURCE, SINK: SINK}
    for tie, place in entries(ties, "proof.ties"):
        link = unrolled.read_link(tie, place)
        tail, head, _, _, upper, _ = unrolled.links[link]
        if upper is None and tied.get(tail) == SOURCE and head not in tied:
            tied[head] = SOURCE
        elif upper is None and tied.get(head) == SINK and tail not in tied:
            tied[tail] = SINK
        else:
            raise ProofError(
                f"{unrolled.words(link)} is finite, or ties no new node to a terminal."
            )
    return tied


def _ranks(
    unrolled: Unrolled, levels: Any, direction: int, tied: dict[int, int]
) -> tuple[list[End], list[int]]:
    """Return the levels in μ in rising order, from -∞ to ∞, and each place's position in them."""
    groups = [
        (
            _signed(end(members(entry, place, ("level", "nodes"))["level"], place), direction),
            unrolled.read_places(entry["nodes"], place),
        )
        for entry, place in entries(levels, "proof.levels")
    ]
    steps = sorted({-math.inf, math.inf, *(level for level, _ in groups)})
    position = {level: i for i, level in enumerate(steps)}
    placed = [(position[level], places) for level, places in groups]
    return steps, ranks_from(unrolled, placed, len(steps), tied)


def ranks_from(
    unrolled: Unrolled,
    groups: Iterable[tuple[int, Iterable[int]]],
    count: int,
    tied: dict[int, int],
) -> list[int]:
    """Return each place's rank, from 0 for the source to count - 1 for the sink and the unnamed."""
    rank = [count - 1] * unrolled.place_count
    rank[SOURCE] = 0
    given = {SOURCE, SINK}
    for position, places in groups:
        for inner in places:
            if inner in given:
                raise ProofError(f"{unrolled.place_words(inner)} is a terminal, or has two levels.")
            given.add(inner)
            rank[inner] = position
    for inner, terminal in tied.items():
        if rank[inner] != rank[terminal]:
            raise ProofError(
                f"{unrolled.place_words(inner)} must have the level of the terminal it is tied to."
            )
    return rank


def _surpluses(
    unrolled: Unrolled, flow: Any, tied: dict[int, int], rank: list[int]
) -> dict[int, Affine]:
    """Confirm the flow against the levels. Return e(w, λ) - out(w) wherever it may not be 0."""
    words, amounts = unrolled.read_flow(flow, "proof.flow", number)
    constant: dict[int, Rational] = defaultdict(int)
    slope: dict[int, Rational] = defaultdict(int)
    for link, (tail, head, _, _, upper, upper_slope) in enumerate(unrolled.links):
        amount, cause = amounts[words[link]], ""
        if tail not in tied and head not in tied:
            if amount < 0 or (upper is not None and amount > upper):
                cause = f"outside its bounds 0 and {'inf' if upper is None else text(upper)}"
            elif rank[tail] < rank[head] and amount != upper:
                cause = "but leads to a higher level, so it must be full (and finite)"
            elif rank[tail] > rank[head] and amount:
                cause = "but leads to a lower level, so it must be empty"
            elif amount:
                constant[tail] -= amount
                constant[head] += amount
        elif amount:
            cause = "but has a terminal or a tied end, so it must be given as 0"
        elif (
            tied.get(tail) != tied.get(head) and tied.get(head) != SOURCE and tied.get(tail) != SINK
        ):
            if upper is None:
                raise ProofError(
                    f"{unrolled.words(link)} is infinite, and its ends are not tied together."
                )
            for place, sign in ((head, 1), (tail, -1)):
                constant[place] += sign * upper
                slope[place] += sign * upper_slope
        if cause:
            raise ProofError(f"{unrolled.words(link)} carries {words[link]}, {cause}.")
    return {w: Affine(constant[w], slope[w]) for w in constant if w not in tied}


def _curve(
    unrolled: Unrolled, feasible: Interval, direction: int, steps: list[End], rank: list[int]
) -> list[Piece]:
    """Return the capacity of the cut between each two levels, as canonical pieces in λ."""
    constant_change: list[Rational] = [0] * len(steps)
    slope_change: list[Rational] = [0] * len(steps)
    for tail, head, _, _, upper, slope in unrolled.links:
        if rank[tail] < rank[head]:
            assert upper is not None, "_surpluses rejects an infinite arc in a cut"
            for position, sign in ((rank[tail], 1), (rank[head], -1)):
                constant_change[position] += sign * upper
                slope_change[position] += sign * slope
    stretches = []
    intercept = gradient = Fraction(0)
    for position, ends in enumerate(pairwise(steps)):
        intercept, gradient = (
            intercept + constant_change[position],
            gradient + slope_change[position],
        )
        first, last = sorted(_signed(level, direction) for level in ends)
        start, stop = max(first, feasible[0]), min(last, feasible[1])
        if (start, stop) == feasible and start == stop:
            return [Piece(start, stop, intercept + gradient * Fraction(start), Fraction(0))]
        if start < stop:
            stretches.append(Piece(start, stop, intercept, gradient))
    pieces: list[Piece] = []
    for piece in stretches[::direction]:
        if pieces and pieces[-1].coefficients == piece.coefficients:
            piece = piece._replace(start=pieces.pop().start)
        pieces.append(piece)
    return pieces


def _never_negative(line: Affine, sign: int, interval: Interval) -> bool:
    """Is sign·line at least 0 on the whole interval?"""
    if not line.slope:
        return sign * line.constant >= 0
    worst = interval[0] if sign * line.slope > 0 else interval[1]
    return isinstance(worst, Fraction) and sign * line.at(worst) >= 0


def _signed(level: End, direction: int) -> End:
    return level if direction > 0 else -level
