"""Where and when each trip starts and ends."""

from array import array
from collections.abc import Collection, Mapping, Sequence
from functools import cache, lru_cache
from itertools import groupby, pairwise
from operator import countOf
from typing import NamedTuple

from ....formats.tables import DAY, Table
from ....model import InputError, quoted, to_count
from .clocks import passes_midnight, seconds, seconds_or_none
from .files import Feed

_WINDOW = "start_pickup_drop_off_window"

# What is said of odd trips, in this order.
ODDITIES = WRAPS, _GOES_BACK, _TIED, _ONE_STOP = (
    "A clock that wraps at midnight is taken to go on, so that 00:20 after 23:30 is 24:20, in {}.",
    "Times go back on the way, and only the first and the last count, in {}.",
    "Stops with the same stop_sequence are put in the order of their times, in {}.",
    "A trip with one stop is a job that takes no time, in {}.",
)


class Course(NamedTuple):
    start: int
    end: int
    origin: str
    destination: str
    oddities: tuple[str, ...]


class StopTimes:
    """Each trip with rows has a course, or a fault, or is on demand."""

    def __init__(self, feed: Feed, wanted: Collection[str], known: Collection[str]) -> None:
        self.courses: dict[str, Course] = {}
        self.faults: dict[str, str] = {}
        self.on_demand: set[str] = set()
        optional = f"stop_id arrival_time departure_time {_WINDOW}"
        with feed.table("stop_times", "trip_id stop_sequence", optional) as table:
            zones = (feed.has_column("stop_times", t) for t in ("location_id", "location_group_id"))
            reader, strays = _Reader(table, has_zones=any(zones)), array("I")
            for name, rows in _rows_by_trip(table).items():
                if name not in known:
                    strays.extend(rows)
                elif name in wanted:
                    self._enter(name, reader, rows)
            table.leave_out(strays, "row", " of trips that trips.txt does not list", matters=True)

    def _enter(self, name: str, reader: "_Reader", rows: Sequence[int]) -> None:
        try:
            if course := reader.course(name, rows):
                self.courses[name] = course
            else:
                self.on_demand.add(name)
        except InputError as error:
            self.faults[name] = f"stop_times.txt: {error}"


def _rows_by_trip(table: Table) -> Mapping[str, Sequence[int]]:
    """The rows of a trip may stand anywhere, but most stand together."""
    found: dict[str, range | array[int]] = {}
    stop = 0
    for name, group in groupby(table.cells("trip_id")):
        start, stop = stop, stop + countOf(group, name)
        if (rows := found.get(name)) is None:
            found[name] = range(start, stop)
        else:
            if isinstance(rows, range):
                rows = found[name] = array("I", rows)
            rows.extend(range(start, stop))
    return found


class _Reader:
    def __init__(self, table: Table, *, has_zones: bool) -> None:
        self._table, self._has_zones = table, has_zones
        self._cells = {role: column.cells for role, column in table.columns.items()}
        self._has_flex = has_zones or _WINDOW in table
        # The lambda must not hold self, or the table would wait for the collector of cycles.
        self._rank = rank = cache(to_count)
        self._time = cache(seconds_or_none)
        self._rising = lru_cache(1000)(
            lambda cells: all(a < b for a, b in pairwise(map(rank, cells)))
        )
        self._clock = self._cells.get("departure_time") or table.cells("arrival_time")

    def course(self, name: str, rows: Sequence[int]) -> Course | None:
        """Return `None` for a trip on demand."""
        rows, oddities = self._in_order(rows)
        first, last = rows[0], rows[-1]
        if self._has_flex and (self._is_on_demand(first) or self._is_on_demand(last)):
            return None
        start = self._time_at(name, first, "departure_time", "arrival_time")
        origin, destination = self._stop_at(name, first), self._stop_at(name, last)
        if first == last:
            return Course(start, start, origin, origin, (_ONE_STOP,))
        arrival = self._time(self._cell(first, "arrival_time"))
        if arrival and passes_midnight(arrival, start):
            start, oddities = start + DAY, (*oddities, WRAPS)
        elif arrival and arrival > start:
            oddities += (_GOES_BACK,)
        end = self._time_at(name, last, "arrival_time", "departure_time")
        written = [*filter(None, _picked(self._clock, rows))]
        # Times of one width that are in order as text need not be read, which would be slow.
        if end < start or written != sorted(written) or len({*map(len, written)}) > 1:
            between = map(self._time, _picked(self._clock, rows[1:-1]))
            times = [start, *filter(None, between), end]  # Some feeds write 00:00:00 for no time.
            if times != sorted(times):
                end, odd = self._end_of_unordered(name, last, times)
                oddities += (odd,)
        return Course(start, end, origin, destination, oddities)

    def _in_order(self, rows: Sequence[int]) -> tuple[Sequence[int], tuple[str, ...]]:
        cells = tuple(_picked(self._cells["stop_sequence"], rows))
        try:
            if self._rising(cells):
                return rows, ()
            ranks = [*map(self._rank, cells)]
        except InputError:  # Once more, to learn the place.
            ranks = [self._table.value(row, "stop_sequence", to_count) for row in rows]
        times = (self._time(self._clock[row]) or 0 for row in rows)
        ordered = [row for _, _, row in sorted(zip(ranks, times, rows, strict=True))]
        return ordered, (_TIED,) if len(set(ranks)) < len(ranks) else ()

    def _end_of_unordered(self, name: str, last: int, times: list[int]) -> tuple[int, str]:
        start, end = times[0], times[-1]
        # One wrong time makes two legs that add up to a day, so it is not taken for a midnight.
        if all(a <= b or passes_midnight(a, b) for a, b in pairwise(times)):
            legs = [b - a + DAY * (b < a) for a, b in pairwise(times)]
            if max(legs) < DAY // 2:
                return start + sum(legs), WRAPS
        if end >= start:
            return end, _GOES_BACK
        if passes_midnight(start, end):
            return end + DAY, WRAPS
        raise InputError(
            f"{self._table.place(last)}: the trip {quoted(name)} ends before it starts. Past "
            "midnight, write 25:10:00."
        )

    def _cell(self, row: int, role: str) -> str:
        return self._cells[role][row] if role in self._cells else ""

    def _is_on_demand(self, row: int) -> bool:
        if self._cell(row, _WINDOW) and not (self._clock[row] or self._cell(row, "arrival_time")):
            return True
        return self._has_zones and not self._cell(row, "stop_id")

    def _time_at(self, name: str, row: int, role: str, otherwise: str) -> int:
        if not self._cell(row, role):
            role = otherwise
        if not (cell := self._cell(row, role)):
            raise self._lacking(name, row, "time")
        time = self._time(cell)
        return self._table.value(row, role, seconds) if time is None else time

    def _stop_at(self, name: str, row: int) -> str:
        if not (stop := self._cell(row, "stop_id")):
            raise self._lacking(name, row, "stop_id")
        return stop

    def _lacking(self, name: str, row: int, what: str) -> InputError:
        return InputError(
            f"{self._table.place(row)}: the first or last stop of the trip {quoted(name)} has no "
            f"{what}. Give it one, as GTFS asks."
        )


def _picked(cells: list[str], rows: Sequence[int]) -> list[str]:
    return cells[rows.start : rows.stop] if isinstance(rows, range) else [cells[r] for r in rows]
