"""Amounts that name only their ends, put on parallel arcs in the solver's favour."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

from ...model import Rational


class Room(NamedTuple):
    """An arc at one λ. `upper` is None for infinity."""

    lower: Rational
    upper: Rational | None
    cost: Rational

    def slack(self, amount: Rational, tolerance: Fraction) -> Rational:
        return tolerance and tolerance * max(1, amount, -amount, -self.lower, self.upper or 0)

    def holds(self, amount: Rational, slack: Rational) -> bool:
        return self.lower - slack <= amount and (self.upper is None or amount <= self.upper + slack)


def shared_out(lines: list[Fraction], arcs: list[Room], tolerance: Fraction) -> list[Any]:
    """Lines come in any order, and a missing one is 0. One alone, or too many, count as a sum."""
    if len(lines) == 1 == len(arcs):
        return lines
    cheapest = _filled(sum(lines), arcs, tolerance)
    if not 1 < len(lines) <= len(arcs):
        return cheapest
    lines = lines + [Fraction(0)] * (len(arcs) - len(lines))
    # Every cheapest way fills the arcs below the dearest that is used, and spares those above it.
    used = [arc.cost for arc, x in zip(arcs, cheapest, strict=True) if x > arc.lower]
    margin = max(used, default=min(arc.cost for arc in arcs))
    narrowed = [
        arc if arc.cost == margin else Room(x, x, arc.cost)
        for arc, x in zip(arcs, cheapest, strict=True)
    ]
    slacks = [0] * len(arcs), [arc.slack(arc.lower, tolerance) for arc in arcs]
    ways = [*(_matched(lines, rooms, s) for s in slacks for rooms in (arcs, narrowed)), lines]
    # A way that uses the slack may cost less than any that keeps the bounds, and is no better.
    fitting = [
        (abs(sum(a.cost * (x - y) for a, x, y in zip(arcs, way, cheapest, strict=True))), position)
        for position, way in enumerate(ways)
        if all(arc.holds(x, arc.slack(x, tolerance)) for arc, x in zip(arcs, way, strict=True))
    ]
    return ways[min(fitting)[1]] if fitting else ways[0]


def _filled(total: Rational, arcs: list[Room], tolerance: Fraction) -> list[Rational]:
    """Fill the cheapest first, and then each arc's slack. The dearest takes what is left."""
    amounts = [arc.lower for arc in arcs]
    left = total - sum(amounts)
    order = sorted(range(len(arcs)), key=lambda k: arcs[k].cost)
    for k in order:
        lower, upper, _ = arcs[k]
        more = max(0, left if upper is None else min(left, upper - lower))
        amounts[k], left = lower + more, left - more
    for k in order:
        slack = arcs[k].slack(amounts[k], tolerance)
        more = max(-slack, min(left, slack))
        amounts[k], left = amounts[k] + more, left - more
    amounts[order[-1]] += left
    return amounts


def _matched(lines: list[Fraction], arcs: list[Room], slacks: list[Any]) -> list[Fraction]:
    """Give each arc, the narrowest first, the least amount that it can take."""
    limits = [
        math.inf if a.upper is None else a.upper + s for a, s in zip(arcs, slacks, strict=True)
    ]
    waiting, shares = sorted(lines), {}
    for k in sorted(range(len(arcs)), key=limits.__getitem__):
        shares[k] = next((x for x in waiting if x >= arcs[k].lower - slacks[k]), waiting[-1])
        waiting.remove(shares[k])
    return [shares[k] for k in range(len(arcs))]
