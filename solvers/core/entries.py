"""A flow held so that what stays the same from one λ to another also looks the same.

An arc's entry is the bound that it is on, or a whole amount, or else the amount and its
denominator. Flows at neighbouring breakpoints share most entries, and only the others cost work.
"""

from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from itertools import compress, count
from operator import ne
from typing import Any, NamedTuple

from ...model import End
from .static import Flow, StaticNetwork, weights

Bound = Enum("Bound", ["LOWER", "UPPER"])
ON_LOWER, ON_UPPER = Bound.LOWER, Bound.UPPER


class Amounts(NamedTuple):
    """What some arcs carry at one λ, and their bounds there, all in the same units."""

    arcs: Sequence[int]
    amounts: Sequence[int]
    lower: Sequence[int]
    upper: Sequence[int]


class Entries:
    """It yields the amounts, in the units of the bounds at its λ."""

    def __init__(self, network: StaticNetwork, at: End, by_arc: list[Any]) -> None:
        self._network, self.by_arc = network, by_arc
        self.weights = weights(at)

    def __iter__(self) -> Iterator[int]:
        return iter(self.on(range(len(self.by_arc))))

    def on(self, arcs: Iterable[int]) -> list[int]:
        """Return the amounts on these arcs."""
        network, by_arc, (w, x) = self._network, self.by_arc, self.weights
        lower, lower_slope = network.lower, network.lower_slope
        upper, upper_slope = network.upper, network.upper_slope
        return [
            lower[arc] * w + lower_slope[arc] * x if (entry := by_arc[arc]) is ON_LOWER
            else entry[0] if type(entry) is tuple
            else upper[arc] * w + upper_slope[arc] * x if entry is ON_UPPER
            else entry * w
            for arc in arcs
        ]  # fmt: skip

    def with_bounds(self, arcs: Sequence[int]) -> Amounts:
        return Amounts(arcs, self.on(arcs), *self._network.bounds_on(arcs, *self.weights))

    def put(self, rows: Iterable[tuple[int, ...]]) -> None:
        """Each row has an arc, its amount and its two bounds."""
        by_arc, w = self.by_arc, self.weights[0]
        for arc, amount, least, most in rows:
            if amount == least:
                by_arc[arc] = ON_LOWER
            elif amount == most:
                by_arc[arc] = ON_UPPER
            else:
                by_arc[arc] = (amount, w) if not w or amount % w else amount // w


def as_entries(network: StaticNetwork, flow: Flow) -> Flow:
    """The flow must be in the units of the bounds at its λ."""
    entries = Entries(network, flow.at, [ON_LOWER] * len(network.tails))
    entries.put(zip(count(), flow.amounts, *network.bounds(*entries.weights)))
    return flow._replace(amounts=entries)


def differing(first: Iterable[object], second: Iterable[object]) -> list[int]:
    """Return the positions at which they differ."""
    return list(compress(count(), map(ne, first, second)))
