"""Arcs held in columns, at about fifty bytes each while their numbers fit 64 bits."""

from array import array
from collections.abc import Iterator, MutableSequence, Sequence
from fractions import Fraction
from typing import Any, TypeAlias, cast

from .numbers import Rational, simplest

# One arc at one time: transit, lower, lower slope, upper (None for infinity), upper slope.
# In a nonlinear network an upper bound may be a `Curve`, with the slope 0. It takes the number's
# own place, so that code for affine bounds fails on it and can never overlook it.
Terms: TypeAlias = tuple[int, Rational, Rational, Rational | None, Rational]


def _plain(term: Any) -> Any:
    """The solvers take a column with no denominators for a column of `int`."""
    return simplest(term) if isinstance(term, Fraction) else term


def all_zero(numbers: Sequence[Any]) -> bool:
    if isinstance(numbers, array):  # Comparing bytes is fifty times faster.
        return bytes(len(numbers) * numbers.itemsize).startswith(numbers)
    return not any(numbers)


class Column:
    """Exact numbers: a 64-bit array until one does not fit, and a list from then on."""

    def __init__(self) -> None:
        self.values: MutableSequence[Any] = array("q")

    def extend(self, numbers: Sequence[Any]) -> None:
        """The first array is kept, not copied, so the caller must let go of it."""
        if isinstance(self.values, array):
            try:
                fitting = numbers if isinstance(numbers, array) else array("q", numbers)
            except (TypeError, OverflowError):
                self.values = list(self.values)
            else:
                if self.values:
                    self.values.extend(fitting)
                else:
                    self.values = fitting
                return
        self.values.extend(map(_plain, numbers))


class ArcTable:
    """The arcs of a network by position, with their ends as node numbers."""

    def __init__(self, times: int) -> None:
        self.times = times
        self._ends = Column(), Column()
        self.columns = [Column() for _ in range(5)]
        self.infinite = bytearray()  # Where it is 1, the upper bound's two columns hold 0.
        # Only an arc that changes with time has an entry.
        self.timetables: dict[int, Sequence[Terms]] = {}

    @property
    def tails(self) -> Sequence[int]:
        return self._ends[0].values

    @property
    def heads(self) -> Sequence[int]:
        return self._ends[1].values

    def __len__(self) -> int:
        return len(self.tails)

    def append(self, tail: int, head: int, by_time: Sequence[Terms]) -> None:
        """Add one arc, given its terms for all times or for each."""
        if len(set(by_time)) > 1:
            self.timetables[len(self)] = [cast(Terms, tuple(map(_plain, t))) for t in by_time]
        self.extend([tail], [head], *([term] for term in by_time[0]))

    def extend(self, tails: Sequence[int], heads: Sequence[int], *terms: Sequence[Any]) -> None:
        """Add arcs that do not change with time, given one sequence for each of the five terms."""
        transit, lower, lower_slope, upper, slopes = terms
        if isinstance(upper, array) or None not in upper:
            self.infinite += bytes(len(upper))
        else:
            self.infinite.extend([bound is None for bound in upper])
            slopes = [0 if b is None else slope for b, slope in zip(upper, slopes, strict=True)]
            upper = [bound or 0 for bound in upper]
        filled = (tails, heads, transit, lower, lower_slope, upper, slopes)
        for column, numbers in zip((*self._ends, *self.columns), filled, strict=True):
            column.extend(numbers)

    def at_time_zero(self) -> list[Sequence[Any]]:
        """Return the five terms as columns, which the caller must not change."""
        columns: list[Sequence[Any]] = [column.values for column in self.columns]
        if 1 in self.infinite:
            pairs = zip(columns[3], self.infinite, strict=True)
            columns[3] = [None if infinite else bound for bound, infinite in pairs]
        return columns

    def __iter__(self) -> Iterator[tuple[int, int, Sequence[Terms]]]:
        """Yield each arc's tail, its head and its terms at each time from 0 to the horizon."""
        steady = zip(*self.at_time_zero(), strict=True)
        for arc, (tail, head, terms) in enumerate(zip(self.tails, self.heads, steady, strict=True)):
            yield tail, head, self.timetables.get(arc) or (terms,) * self.times
