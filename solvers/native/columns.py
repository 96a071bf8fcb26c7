"""The static network in numpy arrays, made with no Python object for each arc."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...model import Affine, Columns, Interval, packed
from ..core.expansion import Expansion, common_scale
from ..core.residual import UNLIMITED
from ..core.shares import scaled, shares_pay
from ..core.static import SINK, SOURCE, StaticNetwork
from .integers import Array, copied, holding, magnitude, weighted


class Marked:
    """A set of nodes, at one bit each."""

    def __init__(self, marks: Array) -> None:
        self._bits, self._size = np.packbits(marks), len(marks)

    @property
    def marks(self) -> Array:
        return np.unpackbits(self._bits, count=self._size).view(bool)

    def __iter__(self) -> Iterator[int]:
        yield from np.flatnonzero(self.marks).tolist()


@dataclass
class NativeNetwork(StaticNetwork):
    """The magnitudes of all four bounds' columns together keep the rule of integers.py.

    Where `infinite` is set, the upper bound's columns hold 0.
    """

    tails: Array
    heads: Array
    lower: Array
    lower_slope: Array
    upper: Array
    upper_slope: Array
    infinite: Array

    def bounds(self, w: int, x: int) -> tuple[Array, Array]:
        self._check_length(w)
        lower = weighted(self.lower, w, self.lower_slope, x)
        upper = weighted(self.upper, w, self.upper_slope, x)
        kind = np.result_type(lower, upper)
        return lower.astype(kind, copy=False), upper.astype(kind, copy=False)

    def listed_bounds(self, w: int, x: int) -> tuple[list[int], list[int]]:
        lower, upper = self.bounds(w, x)
        upper = upper.astype(object)
        upper[self.infinite] = np.array([UNLIMITED], object)
        return lower.tolist(), upper.tolist()

    def arc_bounds(self, arc: int) -> tuple[Affine, Affine]:
        lower, upper = (Affine(*map(int, bound)) for bound in super().arc_bounds(arc))
        return lower, upper

    def arcs_that_may_cross(self) -> Iterator[int]:
        """Yield none. The first phase looks for the worst at each λ that it tries."""
        return iter(())

    def forced_and_allowed(self, nodes: Iterable[int], *, out: bool) -> tuple[Affine, Affine]:
        assert isinstance(nodes, Marked)
        inside = nodes.marks if out else ~nodes.marks
        starts, ends = inside[self.tails], inside[self.heads]
        leaving, entering = np.flatnonzero(starts > ends), np.flatnonzero(starts < ends)
        assert not self.infinite[entering].any()
        return (
            Affine(int(self.lower[leaving].sum()), int(self.lower_slope[leaving].sum())),
            Affine(int(self.upper[entering].sum()), int(self.upper_slope[entering].sum())),
        )

    def _unlimited_arcs(self, start: int, backward: bool) -> Iterable[tuple[int, int, int]]:
        near, far = (self.heads, self.tails) if backward else (self.tails, self.heads)
        arcs = np.flatnonzero(self.infinite)
        if start not in near[arcs]:
            return ()
        return zip(arcs.tolist(), near[arcs].tolist(), far[arcs].tolist(), strict=True)


class NativeExpansion(Expansion):
    """It is `steady` if no arc changes with time. An arc's departures are together, in order."""

    static: NativeNetwork

    def places(self) -> tuple[Array, Array]:
        """Return each static node's own node and its time."""
        nodes, times = np.divmod(np.asarray(self._places), self._times)
        return nodes, times

    def _expand(self, table: Columns, lambda_range: Interval, finer: int) -> None:
        tails, heads = np.array(table.tails, np.int64), np.array(table.heads, np.int64)
        infinite = np.array(table.infinite, np.uint8).view(bool)
        given: Sequence[Sequence[Any]]
        transit, *given = table.terms.values()
        self._places, self.arcs = range(len(self.names)), range(len(table))
        rows: Any = slice(None)
        self.steady = not table.timetables
        if self._dynamic:
            # The terms of the arcs that change with time follow those of all arcs at time 0.
            timed = [terms for by_time in table.timetables.values() for terms in by_time]
            if timed:
                transit, *given = (
                    [*steady, *(terms[k] or 0 for terms in timed)]
                    for k, steady in enumerate((transit, *given))
                )
                infinite = np.append(infinite, [terms[3] is None for terms in timed])
            rows, tails, heads = self._unroll(tails, heads, copied(transit), list(table.timetables))
        self.scale = common_scale(given, len(tails), finer)
        bounds = [self._whole(column)[rows] for column in given]
        total = sum(map(magnitude, bounds))
        columns = tails, heads, *(holding(total, column) for column in bounds), infinite[rows]
        self.static = NativeNetwork(
            self.sense, lambda_range, len(self._places), *columns, scale=self.scale
        )

    def _whole(self, column: Sequence[Any]) -> Array:
        if self.scale == 1:
            return copied(column)
        if shares_pay(self.scale, len(self.arcs)):
            return np.array(scaled(column, self.scale, len(self.arcs)), object)
        if isinstance(column, array):
            numbers = copied(column)
            return holding((1 + magnitude(numbers)) * self.scale, numbers) * self.scale
        return copied(scaled(column, self.scale, len(self.arcs)))

    def _unroll(
        self, tails: Array, heads: Array, transit: Array, timed: list[int]
    ) -> tuple[Array, Array, Array]:
        """Return the row of terms and the two ends of each departure that arrives."""
        count, times = len(tails), self._times
        rows = np.repeat(np.arange(count), times).reshape(count, times)
        rows[timed] = count + np.arange(len(timed) * times).reshape(-1, times)
        steps = np.minimum(transit, times).astype(np.int64)
        arcs, departures = np.nonzero(steps[rows] + np.arange(times) < times)
        rows = rows[arcs, departures]
        arrivals = departures + steps[rows]
        starts, ends = (
            nodes * times + when * (nodes > SINK)
            for nodes, when in ((tails[arcs], departures), (heads[arcs], arrivals))
        )
        touched = np.zeros(len(self.names) * times, bool)
        touched[starts] = touched[ends] = touched[[SOURCE * times, SINK * times]] = True
        number = np.cumsum(touched) - 1
        self._places = packed(np.flatnonzero(touched))
        self.arcs, self.departures = packed(arcs), packed(departures)
        return rows, number[starts], number[ends]
