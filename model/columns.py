"""The surface of a network: all that the other folders may read of it, and fill in bulk.

Each property of the arcs is one named column, at eight bytes an arc while its numbers fit 64 bits.
"""

from array import array
from collections.abc import Hashable, Iterator, MutableSequence, Sequence
from copy import copy
from fractions import Fraction
from typing import Any, TypeAlias, cast

from .errors import InputError
from .limits import LINKS
from .nodes import Node, Nodes
from .numbers import Rational, simplest

TERMS = ("transit", "lower", "lower_slope", "upper", "upper_slope")
COST_TERMS = ("cost", "cost_slope")

# One arc at one time, in that order, with the cost's terms only if the objective has costs.
# An infinite upper bound is None. In a nonlinear network an upper bound may be a `Curve`, with the
# slope 0. It takes the number's own place, so that code for affine bounds can never overlook it.
Terms: TypeAlias = tuple[int, Rational, Rational, Rational | None, Rational, *tuple[Rational, ...]]


def _plain(term: Any) -> Any:
    """The solvers take a column with no denominators for a column of `int`."""
    return simplest(term) if isinstance(term, Fraction) else term


def all_zero(numbers: Sequence[Any]) -> bool:
    if isinstance(numbers, array):  # Comparing bytes is fifty times faster.
        return bytes(len(numbers) * numbers.itemsize).startswith(numbers)
    return not any(numbers)


def packed(numbers: Any) -> "array[int]":
    """Return a copy of a numpy array of integers that fit 64 bits."""
    copy = array("q")
    copy.frombytes(numbers.astype("int64", order="C", copy=False).view("uint8"))
    return copy


class _Column:
    """Exact numbers: a 64-bit array until one does not fit, and a list from then on."""

    def __init__(self, copied: Sequence[Any] = ()) -> None:
        self.values: MutableSequence[Any] = array("q")
        self.extend(copied[:])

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


class Columns:
    """The nodes by number, from the source 0 and the sink 1, and the arcs by position.

    `times` counts the times of departure, and is 1 in a static network. `symbol` is the sympy
    symbol that the user wrote for λ, if any.
    """

    def __init__(
        self, nodes: Nodes, horizon: int | None, *, has_range: bool, has_costs: bool
    ) -> None:
        self.nodes, self.has_range, self.has_costs = nodes, has_range, has_costs
        self.dynamic, self.times = horizon is not None, 1 + (horizon or 0)
        self.nonlinear = False
        self.symbol: Any = None
        self.infinite = bytearray()  # Where it is 1, the upper bound's two columns hold 0.
        # Only an arc that changes with time has an entry.
        self.timetables: dict[int, Sequence[Terms]] = {}
        # Only a node with a supply or a capacity has an entry, which lists it for each time.
        self.node_data: dict[int, Sequence[Node]] = {}
        self._ends = _Column(), _Column()
        self._terms = {name: _Column() for name in TERMS + COST_TERMS * has_costs}

    @property
    def version(self) -> int:
        """The first version of the file formats that holds the network, and its answer."""
        return 2 if self.has_costs or self.node_data else 1

    @property
    def departures(self) -> int:
        """Arcs × times: the size by which work is foreseen."""
        return len(self) * self.times

    @property
    def names(self) -> list[Hashable]:
        return self.nodes.names

    @property
    def numbers(self) -> dict[str, int]:
        """Each node's number, under its text."""
        return self.nodes.by_text

    @property
    def terms(self) -> dict[str, Sequence[Any]]:
        """The columns for time 0 as they are held, by name."""
        return {name: column.values for name, column in self._terms.items()}

    @property
    def tails(self) -> Sequence[int]:
        return self._ends[0].values

    @property
    def heads(self) -> Sequence[int]:
        return self._ends[1].values

    def __len__(self) -> int:
        return len(self.tails)

    def copy(self, heads: Sequence[int]) -> "Columns":
        """Return the same arcs with these heads. The nodes are shared, and have no data."""
        twin = copy(self)
        twin.node_data = {}
        twin.infinite, twin.timetables = bytearray(self.infinite), dict(self.timetables)
        twin._ends = _Column(self.tails), _Column(heads)
        twin._terms = {name: _Column(values) for name, values in self.terms.items()}
        return twin

    def append(self, tail: int, head: int, by_time: Sequence[Terms]) -> None:
        """Add one arc, given its terms for all times or for each."""
        self.vary(len(self), by_time)
        self._store([tail], [head], *([term] for term in by_time[0]))

    def vary(self, arc: int, by_time: Sequence[Terms]) -> None:
        """Keep an arc's terms for each time, if they differ."""
        if len(set(by_time)) > 1:
            self.timetables[arc] = [cast(Terms, tuple(map(_plain, t))) for t in by_time]

    def extend(self, tails: Sequence[int], heads: Sequence[int], *terms: Sequence[Any]) -> None:
        """Add arcs that do not change with time, given one sequence for each term.

        Costs that are left out are 0.
        """
        columns = [*terms, *([0] * len(tails) for _ in range(len(self._terms) - len(terms)))]
        self.check_room_for(len(tails))
        self.check_declared(
            not self.dynamic and not all_zero(columns[0]),
            not self.has_range and not all(map(all_zero, columns[2::2])),
        )
        self._store(tails, heads, *columns)

    def check_room_for(self, arcs: int) -> None:
        LINKS.check((len(self) + len(self.node_data) + arcs) * self.times)

    def check_declared(self, uses_transit: bool, uses_lambda: bool) -> None:
        if uses_transit and not self.dynamic:
            raise InputError(
                'a transit time needs a horizon, and the network has none. Give "horizon" in the '
                "file, --horizon T, or horizon= in Python; or leave the times out, in a table with "
                "--column transit=."
            )
        if uses_lambda and not self.has_range:
            raise InputError(
                f"{'a value' if self.has_costs else 'a bound'} uses λ, but the network has no "
                'range for it. Give "lambda": ["0", "1"] in a JSON file, --lambda LO:HI, or '
                "lambda_range= in Python."
            )

    def _store(self, tails: Sequence[int], heads: Sequence[int], *terms: Sequence[Any]) -> None:
        transit, lower, lower_slope, upper, slopes, *costs = terms
        if isinstance(upper, array) or None not in upper:
            self.infinite += bytes(len(upper))
        else:
            self.infinite.extend([bound is None for bound in upper])
            slopes = [0 if b is None else slope for b, slope in zip(upper, slopes, strict=True)]
            upper = [bound or 0 for bound in upper]
        filled = (tails, heads, transit, lower, lower_slope, upper, slopes, *costs)
        for column, numbers in zip((*self._ends, *self._terms.values()), filled, strict=True):
            column.extend(numbers)

    def at_time_zero(self) -> list[Sequence[Any]]:
        """Return the terms as columns, which the caller must not change."""
        columns = [*self.terms.values()]
        if 1 in self.infinite:
            pairs = zip(columns[3], self.infinite, strict=True)
            columns[3] = [None if infinite else bound for bound, infinite in pairs]
        return columns

    def __iter__(self) -> Iterator[tuple[int, int, Sequence[Terms]]]:
        """Yield each arc's tail, its head and its terms at each time from 0 to the horizon."""
        steady = zip(*self.at_time_zero(), strict=True)
        for arc, (tail, head, terms) in enumerate(zip(self.tails, self.heads, steady, strict=True)):
            yield tail, head, self.timetables.get(arc) or (terms,) * self.times
