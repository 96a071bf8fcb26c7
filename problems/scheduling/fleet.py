"""Scheduling, the application in both papers on minimum flows: from the user's files to a fleet."""

import datetime
import os
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from ...cases import bundled_tables
from ...formats.archives import is_archive, is_workbook
from ...formats.locating import bytes_at
from ...formats.tables import Spelling, Table, cell_text, duration, opened, table_of, time_text
from ...model import (
    Answer,
    InputError,
    Rational,
    accounting,
    claims,
    counted,
    decimal_text,
    leave_unused,
    quoted,
    suggestion,
    text,
    within,
)
from ..proving import Result, confirm
from ..sources import complaints_of, is_file, side_input
from .duties import chains_in
from .empty_running import EmptyRunning, runs_of, total
from .gtfs import Feed, read_feed, to_date
from .job_table import ROLES, read_jobs
from .legs import Legs
from .minimum import Reason, fewest_machines, least_capacity, least_empty_running
from .pair_times import read_pair_times
from .succession import Instants, Setups, Succession
from .timetable import Job, Timetable
from .travel import SAME_STOP, Fares, travel_rule


@dataclass(frozen=True, repr=False, eq=False)
class Fleet(Result):
    """The fewest machines, each with its chain of jobs.

    `empty_running` and `capacity`, the parametric version's curve, are there if asked for.
    `answer` proves the last of the three that is.
    """

    chains: list[list[Hashable]]
    reason: Reason[Hashable]
    capacity: Answer | None
    _timetable: Timetable
    _duties: list[list[Job]]
    _travel: str
    empty_running: EmptyRunning | None = None

    @property
    def machines(self) -> int:
        return len(self.chains)

    @property
    def date(self) -> datetime.date | None:
        return self._timetable.date

    @property
    def blocks(self) -> int | None:
        """How many blocks the feed itself has on that day, if it has any."""
        return self._timetable.blocks

    def to_dict(self) -> dict[str, Any]:
        lists = {key: [*map(str, getattr(self.reason, key))] for key in ("jobs", "before")}
        document = {
            "machines": self.machines,
            "chains": [[*map(str, jobs)] for jobs in self.chains],
            "reason": self.reason._asdict() | lists,
            "jobs": len(self._timetable.jobs),
            "date": self.date and str(self.date),
            "blocks": self.blocks,
            "travel": self._travel,
            "capacity": self.capacity and claims(self.capacity),
        }
        if empty := self.empty_running:
            document["empty_running"] = {
                "least": text(empty.least),
                "otherwise": text(empty.otherwise),
                "runs": [[*map(text, runs)] for runs in empty.runs],
                "unit": "s" if self._timetable.clock else None,
            }
        return document | self._how_read()

    def _rows(self) -> list[Sequence[Any]]:
        kind = self._timetable.kind
        rows: list[Sequence[Any]] = [("machine", "job", "start", "end", "from", "to")]
        for machine, jobs in enumerate(self._duties, 1):
            for job in jobs:
                times = (time_text(time, kind) for time in (job.start, job.end))
                rows.append((machine, job.name, *times, job.origin, job.destination))
        if not self._timetable.places:
            return [row[:4] for row in rows]
        if self.empty_running is None:
            return rows
        title = "empty seconds before" if self._timetable.clock else "empty before"
        runs = [title, *(run for runs in self.empty_running.runs for run in runs)]
        return [(*row, run) for row, run in zip(rows, runs, strict=True)]

    def __repr__(self) -> str:
        jobs = counted(len(self._timetable.jobs), "job")
        return f"<Fleet: {counted(self.machines, 'machine')} for {jobs}>"


def duties_of(fleet: Fleet) -> tuple[Timetable, list[list[Job]]]:
    """Return all the jobs with their times and places, and each machine's."""
    return fleet._timetable, fleet._duties


def schedule(
    jobs: Any,
    *,
    date: datetime.date | str | None = None,
    travel: Any = None,
    turnaround: object = 0,
    setups: Any = None,
    places: Any = None,
    route_types: Collection[int] = (),
    parametric: bool = False,
    least_empty: bool = False,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    dates: Literal["dmy", "mdy"] | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> Fleet:
    """Return the fewest machines for jobs with fixed times, with the proof checked.

    `jobs` is a table, a GTFS feed, a DataFrame, dicts, or tuples (id, start, end[, from, to]).
    `travel` is "same-stop", "instant", km/h, a file, or a mapping from pairs of places to times.
    `least_empty` chooses, among the least fleets, one that travels least between its jobs.

    >>> schedule([("a", "8:00", "9:00"), ("b", "8:30", "10:00"), ("c", "9:00", "9:30")]).chains
    [['a', 'c'], ['b']]
    """
    spelling = Spelling(encoding, delimiter, decimal, dates, columns or {}, sheet)
    with within("--date"):
        day = None if date is None else to_date(date)
    with accounting() as reading:
        with complaints_of(jobs, "jobs"), accounting():
            instant = isinstance(travel, str) and travel.lower() == "instant"
            timetable = _read(jobs, day, route_types, spelling, parametric, not instant)
        with side_input(None, "--turnaround"):
            pause = duration(cell_text(turnaround), clock=timetable.clock)
        rule = travel_rule(travel, places, timetable, spelling)
        with side_input(setups, "setups"):
            between = {} if setups is None else _setups(setups, timetable, spelling)
    notes = [*timetable.notes]
    if timetable.places:
        notes.append(f"Travel: {rule.words}{' (the default; see --travel)' * (travel is None)}.")
    notes.append(f"Turnaround: {_length_text(pause, timetable)}.")
    with complaints_of(jobs, "jobs"):
        legs = Legs(timetable, timetable.stations if rule is SAME_STOP else {})
        rules = Succession(legs.jobs, rule, pause, legs.setups(between))
        instants = Instants(rules)
        solved, reason = fewest_machines(rules, instants)
        chains = [*map(legs.parted, chains_in(solved, rules))]
        empty = None
        if least_empty:
            fares = Fares(rule)
            otherwise, machines = total(runs_of(chains, timetable, fares)), len(chains)
            solved, by_orders = least_empty_running(solved, rules, instants, fares)
            chains = [*map(legs.parted, chains_in(solved, rules))]
            runs = runs_of(chains, timetable, fares)
            empty = EmptyRunning(total(runs), otherwise, runs)
            confirm(
                len(chains) == machines and solved.answer.value() == empty.least <= otherwise,
                "the chains do not have the least empty running",
            )
            if by_orders:
                notes.append(
                    "Jobs of zero length can follow each other in a circle. The empty running is "
                    "the least of all their orders, and the network is that of the best."
                )
        if parametric:
            solved = least_capacity(rules, instants)
    if instants.has_alike:
        notes.append("Jobs of zero length that are alike follow each other only in their order.")
    names = [timetable.original(job.name) for job in timetable.jobs]
    marked = tuple(names[legs.firsts[job]] for job in reason.jobs)
    before = tuple(names[legs.lasts[job]] for job in reason.before)
    return Fleet(
        solved.network,
        solved.answer,
        tuple(notes),
        reading,
        [[names[job] for job in positions] for positions in chains],
        Reason(reason.kind, marked, before, reason.text),
        solved.answer if parametric else None,
        timetable,
        [[timetable.jobs[job] for job in positions] for positions in chains],
        rule.name,
        empty,
    )


def _read(
    given: Any,
    day: datetime.date | None,
    route_types: Collection[int],
    spelling: Spelling,
    loads: bool,
    places: bool,
) -> Timetable:
    if not is_file(given):
        table = table_of(given, ROLES, spelling, usual=5)
    elif os.path.isdir(given):
        return read_feed(Feed.in_folder(Path(given), spelling), day, route_types, places=places)
    elif is_archive(content := bytes_at(given, bundled_tables())) and not is_workbook(content):
        return read_feed(Feed.in_archive(content, spelling), day, route_types, places=places)
    else:
        decoded, spelling = opened(content, ROLES, spelling)
        table = Table.read(decoded, ROLES, spelling)
    if route_types:
        raise InputError("--route-type is for a GTFS feed, and this is a table. Leave it out.")
    return read_jobs(table, day, loads=loads, places=places)


def _setups(given: Any, timetable: Timetable, spelling: Spelling) -> Setups:
    times = read_pair_times(given, spelling, clock=timetable.clock)
    at = {job.name: position for position, job in enumerate(timetable.jobs)}
    known = {(at[a], at[b]): time for (a, b), time in times.items() if a in at and b in at}
    # Where one day was chosen, the table may name the other days' jobs too.
    if len(known) < len(times) and not (timetable.date and known):
        name = next(name for pair in times for name in pair if name not in at)
        raise InputError(
            f"there is no job {quoted(name)}.{suggestion(name, at)} Name jobs here. For times "
            "between places, give the table to --travel."
        )
    if others := len(times) - len(known):
        leave_unused(
            f"Left out: {counted(others, 'pair')} with a job of another day.", matters=False
        )
    return known


def _length_text(length: Rational, timetable: Timetable) -> str:
    if not length:
        return "none"
    if not timetable.clock:
        return decimal_text(length)
    return f"{decimal_text(length)} s" if length % 60 else f"{length // 60} min"
