"""One service day of a GTFS feed as jobs: each trip from its first stop to its last."""

import datetime
from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ...formats.tables import Table, clock_seconds
from ...formats.tables.times import CLOCK
from ...model import InputError, counted, first_few, limits, quoted, to_count
from .feed_files import Feed
from .places import points_in
from .service_days import ServiceDays, day_text
from .timetable import Job, Point, Timetable


class _Trip(NamedTuple):
    service: str
    route: str
    block: str


def read_feed(feed: Feed, day: datetime.date | None, route_types: Collection[int]) -> Timetable:
    trips, calendar, departures = _trips(feed), ServiceDays(feed), _frequencies(feed)
    types = _route_types(feed) if "routes" in feed or route_types else {}
    if route_types:
        trips = {name: t for name, t in trips.items() if types.get(t.route) in route_types}
        if not trips:
            known = ", ".join(map(str, sorted(set(types.values()))))
            raise InputError(f"no trip has that --route-type. Give one of {known}.")
    counts: Counter[str] = Counter()
    for name, trip in trips.items():
        counts[trip.service] += sum(map(len, departures[name])) if name in departures else 1
    day, notes = _chosen_day(calendar, counts, day)
    running = calendar.running(day.toordinal())
    limits.JOBS.check(sum(counts[service] for service in running))
    if undated := counts.keys() - calendar.services():
        lost = counted(sum(counts[service] for service in undated), "trip")
        notes.append(f"Left out: {lost} of services that no calendar lists.")
    trips = {name: trip for name, trip in trips.items() if trip.service in running}
    timed = _timed(feed, trips)
    if untimed := [quoted(name) for name in trips if name not in timed]:
        notes.append(
            f"Left out: {counted(len(untimed), 'trip')} with no stops: {first_few(untimed)}."
        )
    if not timed:
        raise InputError(f"stop_times.txt has no row for a trip on {day}. Give a whole feed.")
    jobs = [job for name in timed for job in _runs(timed[name], departures.get(name))]
    if repeated := len(timed.keys() & departures.keys()):
        runs = counted(len(jobs) - len(timed) + repeated, "trip")
        notes.append(f"frequencies.txt gives {runs}, each taken to leave exactly on its headway.")
    if len(modes := {types[t.route] for t in trips.values() if t.route in types}) > 1:
        listed = ", ".join(map(str, sorted(modes)))
        notes.append(f"One fleet serves the route types {listed}. See --route-type.")
    blocks = {trips[name].block for name in timed}
    if "" in blocks and len(blocks) > 1:
        loose = sum(not trips[name].block for name in timed)
        notes.append(f"The feed's blocks leave out {counted(loose, 'trip')}.")
    timetable = Timetable(jobs, CLOCK, notes, day, blocks=len(blocks - {""}) or None)
    return timetable._replace(points=_points(feed, set(timetable.places)))


def _trips(feed: Feed) -> dict[str, _Trip]:
    with feed.table("trips", "trip_id service_id", "route_id block_id") as table:
        others = (table.values(role, str) for role in ("route_id", "block_id"))
        trips: dict[str, _Trip] = {}
        for row, trip in enumerate(map(_Trip, table.names("service_id"), *others)):
            if trips.setdefault(name := table.columns["trip_id"][row], trip) != trip:
                raise InputError(f"{table.place(row)}: {quoted(name)} names two trips. Rename one.")
        table.names("trip_id")
        return trips


def _route_types(feed: Feed) -> dict[str, int]:
    with feed.table("routes", "route_id", "route_type") as table:
        types = table.values("route_type", lambda cell: to_count(cell) if cell else None)
        return {r: t for r, t in zip(table.names("route_id"), types, strict=True) if t is not None}


def _frequencies(feed: Feed) -> dict[str, list[range]]:
    """Return the departures of each trip that repeats. A period's end is not one of them."""
    departures: dict[str, list[range]] = {}
    if "frequencies" in feed:
        with feed.table("frequencies", "trip_id start_time end_time headway_secs") as table:
            starts, ends = (table.values(role, _seconds) for role in ("start_time", "end_time"))
            for row, headway in enumerate(table.values("headway_secs", to_count)):
                period = range(starts[row], ends[row], headway or 1)
                others = departures.setdefault(table.columns["trip_id"][row], [])
                if not headway or period.stop < period.start:
                    raise InputError(
                        f"{table.place(row)}: the headway is 0, or the period ends before it "
                        "starts. Correct it; past midnight, write 25:10:00."
                    )
                others.append(period)
    return departures


def _chosen_day(
    calendar: ServiceDays, counts: Counter[str], day: datetime.date | None
) -> tuple[datetime.date, list[str]]:
    if day is not None and any(counts[service] for service in calendar.running(day.toordinal())):
        return day, [f"Service day: {day_text(day)}."]
    busiest = calendar.busiest(counts)
    if busiest is None:
        raise InputError("no trip runs on any day. Check the services in the calendar.")
    if day is not None:
        raise InputError(
            f"no trip runs on {day_text(day)}. Give another --date, such as {busiest}."
        )
    return busiest, [f"Service day: {day_text(busiest)}, the first of the busiest. See --date."]


def _timed(feed: Feed, trips: Collection[str]) -> dict[str, Job]:
    """Only a trip's first and last stop need times, so blanks between them do no harm."""
    with feed.table(
        "stop_times", "trip_id stop_sequence stop_id", "arrival_time departure_time"
    ) as table:
        order = table.values("stop_sequence", to_count)
        ends: dict[str, list[int]] = {}
        for row, name in enumerate(table.columns["trip_id"]):
            if name in trips:
                rows = ends.setdefault(name, [row, row])
                if order[row] < order[rows[0]]:
                    rows[0] = row
                elif order[row] > order[rows[1]]:
                    rows[1] = row
        return {name: _job(table, name, *ends[name]) for name in trips if name in ends}


def _job(table: Table, name: str, first: int, last: int) -> Job:
    start = _time_at(table, first, "departure_time", "arrival_time")
    end = _time_at(table, last, "arrival_time", "departure_time") if first != last else start
    if end < start:
        raise InputError(
            f"{table.place(last)}: the trip {quoted(name)} ends before it starts. Past midnight, "
            "write 25:10:00."
        )
    origin, destination = (table.name(row, "stop_id") for row in (first, last))
    return Job(name, start, end, origin, destination)


def _time_at(table: Table, row: int, *roles: str) -> int:
    for role in roles:
        if role in table and table.columns[role][row]:
            return table.value(row, role, _seconds)
    raise InputError(
        f"{table.place(row)}: the first or last stop of the trip "
        f"{quoted(table.columns['trip_id'][row])} has no time. Give it one, as GTFS asks."
    )


def _seconds(cell: str) -> int:
    seconds = clock_seconds(cell)
    if not isinstance(seconds, int):
        raise InputError(f"cannot read {quoted(cell)} as a time. Write it as 08:30:00 or 25:10:00.")
    return seconds


def _runs(trip: Job, periods: list[range] | None) -> Iterator[Job]:
    if periods is None:
        yield trip
        return
    for start in sorted(set[int]().union(*periods)):
        name = f"{trip.name}@{start // 3600:02}:{start // 60 % 60:02}:{start % 60:02}"
        yield trip._replace(name=name, start=start, end=start + trip.end - trip.start)


def _points(feed: Feed, wanted: set[str]) -> dict[str, Point]:
    if "stops" not in feed:
        return {}
    with feed.table("stops", "stop_id", "stop_lat stop_lon") as table:
        return points_in(table, ("stop_id", "stop_lat", "stop_lon"), wanted)
