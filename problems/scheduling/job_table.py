"""A table with one job a row."""

import datetime
import re
from itertools import chain

from ...formats.tables import DAY, Numbers, Roles, Table, Times, length_reader, name_doubts, unit_in
from ...formats.tables.times import CLOCK, DATED, NUMBER
from ...model import InputError, Rational, counted, limits, quoted
from ..sources import left_out
from .timetable import Job, Timetable

_PLACE = [
    f"{place}{suffix}"
    for place in ("place", "location", "stop", "station", "depot", "airport")
    for suffix in ("", "id", "name")
]
# Spreadsheets and databases put a bare time of day on one of the days before this.
_NO_DATE = datetime.date(1900, 1, 3).toordinal() * DAY
ROLES = Roles(
    {
        "id": "id job jobid trip tripid task taskid flight shift booking bookingid "
        "rideid name subject",
        "start": "start starttime starts startsat begin begintime departure departuretime depart "
        "departs dep startedat pickuptime checkin beginn abfahrt startdate",
        "end": "end endtime ends endsat finish finishtime arrival arrivaltime arrive arrives arr "
        "endedat dropofftime checkout stoptime ende ankunft enddate",
        "from": "from origin von " + " ".join(f"start{p} from{p} pickup{p}" for p in _PLACE),
        "to": "to destination nach " + " ".join(f"end{p} to{p} dropoff{p}" for p in _PLACE),
        "load": "load workload demand",
        "place": "place location site ort",
        "duration": "duration durationmin durationminutes durationhours durationsec "
        "durationseconds durationdays minutes hours dauer",
        "setup": "setup setuptime setupmin setupminutes",
        "date": "date datum startdate servicedate",
        "enddate": "enddate",
    },
    ("start",),
)


def read_jobs(table: Table, day: datetime.date | None) -> Timetable:
    limits.JOBS.check(len(table))
    if not len(table):
        raise InputError("there are no jobs. Give one a row, below the header.")
    starts, ends, kind = _times(table)
    numbers = Numbers(table, "load")
    columns = (
        _names(table),
        starts,
        ends,
        *_places(table),
        numbers.column("load") if "load" in table else [1] * len(table),
        _lengths(table, "setup", kind),
    )
    jobs = list(map(Job, *columns))
    for row, job in enumerate(jobs):
        if job.end < job.start:
            remedy = " Past midnight, write 25:10 or give the end its date." * (
                "date" in table or kind == CLOCK
            )
            raise InputError(
                f"{table.place(row, 'end')}: the job {quoted(job.name)} ends before it starts. "
                f"Correct one of its times.{remedy}"
            )
        if job.load < 0:
            raise InputError(f"{table.place(row, 'load')}: it is negative. Give 0 or more.")
    notes = [table.summary(), *_readings(table, kind)]
    notes += name_doubts(columns[0]) + name_doubts(chain(columns[3], columns[4]))
    if "id" not in table:
        notes.append("No column names the jobs, so they are numbered from 1.")
    if day is not None:
        if kind in (NUMBER, CLOCK):
            raise InputError("--date needs jobs with dates, and these have none. Leave it out.")
        others = [row for row, job in enumerate(jobs) if job.start // DAY != day.toordinal()]
        if len(others) == len(jobs):
            raise InputError(
                f"none of {counted(len(jobs), 'job')} starts on {day}. Give another day."
            )
        notes += left_out(table, others, "job", f" on other days than {day}")
        jobs = [job for job in jobs if job.start // DAY == day.toordinal()]
    return Timetable(jobs, kind, notes, day, original=table.original)


def _readings(table: Table, kind: str) -> list[str]:
    """Say how the times are taken, where the user may have meant something else."""
    if kind == NUMBER:
        return [
            "Times are plain numbers, not times of day such as 8:30. Each length of time is in "
            "their unit."
        ]
    notes = [
        f"A bare number in the column {quoted(table.titles[role])} is minutes."
        for role in ("duration", "setup")
        if role in table
        and not unit_in(table.titles[role])
        and any(re.fullmatch("[0-9.,]+", cell) for cell in set(table.columns[role]))
    ]
    if kind == DATED and "end" in table and _only_days(table, "end"):
        notes.append("A job ends as its last date begins, so another may start on that date.")
    return notes


def _only_days(table: Table, role: str) -> bool:
    return "date" not in table and not any(
        re.search("(?i):|[0-9]T[0-9]|[0-9] ?[ap]m|noon|[0-9] [0-9.]{3,8}$", cell)
        for cell in set(table.columns[role])
    )


def _names(table: Table) -> list[str]:
    if "id" not in table:
        table.refuse_unused_for("id", "the jobs are to be numbered")
        return [str(row + 1) for row in range(len(table))]
    names, first = table.names("id"), dict[str, int]()
    for row, name in enumerate(names):
        if first.setdefault(name, row) != row:
            raise InputError(
                f"{table.place(row, 'id')}: {quoted(name)} is also on {table.place(first[name])}. "
                "Give each job its own name, or give --column id= to number them."
            )
    return names


def _times(table: Table) -> tuple[list[Rational], list[Rational], str]:
    if "end" not in table and "duration" not in table:
        raise InputError(
            'no column is named "end" or "duration". Add one, or give --column end=TITLE.'
        )
    times = Times(table, "start", "end", "date", "enddate")
    starts = times.column("start")
    if "end" in table:
        ends = times.column("end")
    else:
        lengths = _lengths(table, "duration", times.kind)
        ends = [start + length for start, length in zip(starts, lengths, strict=True)]
    if times.kind == CLOCK:
        days = [title for title in table.unused if re.search(r"(?i)date\b|day\b|\btag\b", title)]
        table.refuse_unused_for("date", "all jobs are on one day", days)
    if "date" in table and times.kind == DATED and max(starts) < _NO_DATE:
        origin = min(starts) // DAY * DAY
        starts, ends = ([time - origin for time in column] for column in (starts, ends))
    elif "date" not in table or times.kind not in (CLOCK, NUMBER):
        return starts, ends, times.kind
    if times.kind == NUMBER:
        raise InputError(
            f"{table.place(0, 'start')}: beside a date it must be a time of day. Write 8:30, or "
            "give --column date= to leave the dates out."
        )
    first = times.days("date")
    last = times.days("enddate") if "enddate" in table and "end" in table else first
    return (
        [day + time for day, time in zip(first, starts, strict=True)],
        [day + time for day, time in zip(last, ends, strict=True)],
        DATED,
    )


def _lengths(table: Table, role: str, kind: str) -> list[Rational]:
    units = {unit_in(table.titles.get(each, "")) for each in ("start", role)} - {None}
    if kind == NUMBER and len(units) > 1:
        raise InputError(
            f"the columns {quoted(table.titles['start'])} and {quoted(table.titles[role])} are in "
            "different units. Use one, or write the starts as times of day, such as 8:30."
        )
    by_days = kind == DATED and _only_days(table, "start")
    read = length_reader(table, role, clock=kind != NUMBER, unit_needed=by_days)
    return table.values(role, lambda cell: 0 if role == "setup" and not cell else read(cell))


def _places(table: Table) -> tuple[list[str], list[str]]:
    if ("from" in table) != ("to" in table):
        given, missing = ("from", "to") if "from" in table else ("to", "from")
        raise InputError(
            f"the column {quoted(table.titles[given])} names places, but none is known to be "
            f'"{missing}". Give --column {missing}=TITLE, or --column {given}= to use no places.'
        )
    if "from" in table:
        return table.names("from"), table.names("to")
    places = table.names("place") if "place" in table else [""] * len(table)
    return places, places
