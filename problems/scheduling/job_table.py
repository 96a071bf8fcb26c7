"""A table with one job a row."""

import datetime
import re
from itertools import chain, combinations

from ...formats.tables import DAY, Column, Numbers, Roles, Table, akin, doubt_names, drop_totals
from ...formats.tables.column import NO, YES
from ...formats.tables.times import CLOCK, NUMBER, ZONED
from ...model import InputError, assume, counted, limits, quoted
from .job_times import read_lengths, read_times, times_among
from .timetable import Job, Timetable

_PLACE = [
    f"{place}{suffix}"
    for place in ("place", "location", "stop", "station", "depot", "airport")
    for suffix in ("", "id", "name")
]
# These only raise a suspicion, or calm one.
_LEAVES = (
    "from origin source src start begin departure dep depart departs leaves pickup von ab abfahrt "
    "quelle de desde origen origem origine salida da partenza van vertrek od skad plecare"
)
_REACHES = (
    "to destination target dest dst sink end finish arrival arr arrives reaches dropoff nach bis "
    "ziel senke an ankunft vers arrivee hasta destino llegada a arrivo destinazione naar aankomst "
    "do dokad sosire"
)
_PAUSES = "turnaround layover changeover preparation prep rustzeit ruestzeit wendezeit"
_NO_PLACES = (
    "name note notes comment comments remark remarks status type kind category driver customer "
    "client owner operator agency company team route line colour color priority by home away"
)
_OFFSET = re.compile("[-+][0:]*[1-9][0-9:]*$")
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
    times_among,
)


def read_jobs(table: Table, day: datetime.date | None, *, loads: bool, places: bool) -> Timetable:
    """`loads` and `places` are whether the question depends on them."""
    limits.JOBS.check(len(table))
    drop_totals(table, ("id", "start"), ())
    if not len(table):
        raise InputError("there are no jobs. Give one a row, below the header.")
    starts, ends, kind = read_times(table)
    if places:
        _weigh_places(table)
    pauses = (
        s for s in table.spares if s.has_word(_PAUSES) and (s.holds_amounts or s.holds_clocks)
    )
    table.refuse_spares_for("setup", pauses, "no job needs time before it")
    if loads:
        amounts = (spare for spare in table.spares if spare.may_matter)
        table.refuse_spares_for("load", amounts, "each job's load is 1")
    columns = (
        _names(table),
        starts,
        ends,
        *_places(table),
        Numbers(table, "load").amounts("load") if loads and "load" in table else [1] * len(table),
        read_lengths(table, "setup", kind),
    )
    jobs = list(map(Job, *columns))
    for row, job in enumerate(jobs):
        if job.end < job.start:
            remedy = " Past midnight, write 25:10 or give the end its date." * (
                "date" in table or kind == CLOCK
            )
            if all(other.end <= other.start for other in jobs) and len(jobs) > 1:
                remedy = " If the columns are swapped, give --column start=TITLE and end=TITLE."
            raise InputError(
                f"{table.place(row, 'end')}: the job {quoted(job.name)} ends before it starts. "
                f"Correct one of its times.{remedy}"
            )
    doubt_names(columns[0])
    doubt_names(chain(columns[3], columns[4]))
    notes = [table.summary()]
    if kind == NUMBER:
        notes.append("Times are plain numbers. Each length of time is in their unit.")
    if "id" not in table:
        notes.append("No column names the jobs, so they are numbered from 1.")
    if day is not None:
        if kind in (NUMBER, CLOCK):
            raise InputError("--date needs jobs with dates, and these have none. Leave it out.")
        if kind == ZONED and any(map(_OFFSET.search, table["start"].values)):
            assume(f"{day} is taken as a day in UTC, and not as the jobs' own clocks count it.")
        others = [row for row, job in enumerate(jobs) if job.start // DAY != day.toordinal()]
        if len(others) == len(jobs):
            raise InputError(
                f"none of {counted(len(jobs), 'job')} starts on {day}. Give another day."
            )
        midnight = day.toordinal() * DAY
        running = [row for row in others if jobs[row].start < midnight < jobs[row].end]
        table.leave_out(running, "job", " of the day before, still running", matters=True)
        table.leave_out(sorted({*others} - {*running}), "job", f" on other days than {day}")
        jobs = [job for job in jobs if job.start // DAY == day.toordinal()]
    return Timetable(jobs, kind, notes, day, original=table.original)


def _names(table: Table) -> list[str]:
    for spare in table.spares[:1] if table.is_vacant("id") else ():
        if spare.position == 0 and all(spare.cells) and len(set(spare.cells)) == len(table):
            table.take_as("id", spare, matters=False)
    if "id" not in table:
        return [str(row + 1) for row in range(len(table))]
    names, first = table.names("id"), dict[str, int]()
    for row, name in enumerate(names):
        if first.setdefault(name, row) != row:
            raise InputError(
                f"{table.place(row, 'id')}: {quoted(name)} is also on {table.place(first[name])}. "
                "Give each job its own name, or give --column id= to number them."
            )
    return names


def _weigh_places(table: Table) -> None:
    """Without its places, a timetable seems to need fewer machines than it does."""
    if "to" in table or "place" in table or "to" in table.chosen:
        return
    named = [spare for spare in table.spares[:100] if not spare.holds_days and spare.distinct]
    for pair in combinations(named, 2):
        if _look_like_ends(*pair):
            table.refuse_spares_for("from", pair, "places do not matter")


def _look_like_ends(first: Column, second: Column) -> bool:
    if any(spare.holds_clocks or spare.holds_moments for spare in (first, second)):
        return False
    if first.has_word(_LEAVES) and second.has_word(_REACHES):
        return True
    if all(spare.has_word("location place stop station zone site") for spare in (first, second)):
        return not {*first.distinct}.isdisjoint(second.distinct) or akin(first.title, second.title)
    if not (first.holds_words and second.holds_words) or first.cells == second.cells:
        return False
    if first.has_word(_NO_PLACES) or second.has_word(_NO_PLACES):
        return False
    shared = set(first.distinct) & set(second.distinct)
    if any(name.lower() not in YES | NO | {"ok"} for name in shared):
        return True
    if first.position + 1 != second.position or "" in first.cells or "" in second.cells:
        return False
    # As in Abfahrtsort and Zielort, or site_a and site_b; or all jobs go one way.
    a, b = (spare.title.casefold() for spare in (first, second))
    one_way = all(
        len(s.cells) > 1 == len(s.distinct) and s.cells[0][0].isupper() for s in (first, second)
    )
    return a[-3:] == b[-3:] or akin(a, b) or one_way


def _places(table: Table) -> tuple[list[str], list[str]]:
    if ("from" in table) != ("to" in table):
        given, missing = ("from", "to") if "from" in table else ("to", "from")
        raise InputError(
            f"the column {quoted(table[given].title)} names places, but none is known to be "
            f'"{missing}". Give --column {missing}=TITLE, or --column {given}= to use no places.'
        )
    if "from" in table:
        return table.names("from"), table.names("to")
    places = table.names("place") if "place" in table else [""] * len(table)
    return places, places
