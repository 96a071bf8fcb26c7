"""When a table's jobs start and end, and what had to be assumed to say so."""

import datetime
import re
from functools import cache

from ...formats.tables import DAY, Column, Table, Times, length_reader, unit_in
from ...formats.tables.column import weekday_in
from ...formats.tables.layout import bracketed
from ...formats.tables.times import CLOCK, DATED, NUMBER
from ...model import InputError, Rational, assume, counted, quoted

# Spreadsheets and databases put a bare time of day on one of the days before this.
_NO_DATE = datetime.date(1900, 1, 3).toordinal() * DAY
_DAYS = (
    "date day days weekday weekdays week dow datum tag tage wochentag woche jour jours dia dias "
    "fecha data giorno dag veckodag dzien день 曜日 星期"
)
# What plain numbers may stand for: a pattern for every cell, and one for at least one.
_LIKE_NUMBERS = {
    "hours and minutes": (r"[0-2]?[0-9](?:[.,][0-5][0-9]?)?", r"[.,](?!25|50)[0-9]{2}$|[.,]3$"),
    "times of day": ("[0-2]?[0-9][0-5][0-9]", "^[5-9]..$|^....$"),
    "dates": ("(?:19|20)[0-9]{2}[01][0-9][0-3][0-9][0-9]{0,6}|[0-3]?[0-9]/[0-3]?[0-9]", ""),
    "a spreadsheet's days": (r"0?[.,][0-9]+|[45][0-9]{4}(?:[.,][0-9]+)?", "[0-9]{4}"),
    "Unix times": ("1[0-9]{9}(?:[0-9]{3})?", ""),
}
_NOON = DAY // 2


def read_times(table: Table) -> tuple[list[Rational], list[Rational], str]:
    """Return the starts, the ends, and how they are written."""
    if "end" not in table and "duration" not in table:
        clocks = [spare for spare in table.spares if spare.holds_clocks]
        if len(clocks) != 1 or not table.is_vacant("end") or not _rises(table["start"], clocks[0]):
            raise InputError(
                'no column is named "end" or "duration". Add one, or give --column end=TITLE.'
            )
        table.take_as("end", clocks[0])
    times = Times(table, ("start", "end"), ("date", "enddate"))
    starts = times.column("start")
    if "end" in table:
        ends = times.column("end")
    else:
        lengths = read_lengths(table, "duration", times.kind)
        ends = [start + length for start, length in zip(starts, lengths, strict=True)]
    kind = times.kind
    if "date" in table and kind == DATED and max(starts) < _NO_DATE:
        origin, kind = min(starts) // DAY * DAY, CLOCK
        starts, ends = ([time - origin for time in column] for column in (starts, ends))
    _weigh_days(table, kind)
    _check_halves(table, starts, ends)
    table.doubt_units("start", "end")
    if re.search("(?i)m:s", title := table["start"].title) and "h" not in bracketed(title).lower():
        assume(
            f"Times in {quoted(title)} are taken as hours and minutes, unless written as 0:03:30."
        )
    if kind == NUMBER:
        _doubt_numbers(table)
    if kind != CLOCK:
        return starts, ends, kind
    counted_days = _counted_days(table)
    first = counted_days or times.days("date")
    dated_end = all(role in table for role in ("date", "enddate", "end"))
    last = first
    if dated_end:
        last = _counted_ends(table, first) if counted_days else times.days("enddate")
    starts = [day + time for day, time in zip(first, starts, strict=True)]
    ends = [day + time for day, time in zip(last, ends, strict=True)]
    if not dated_end:
        _past_midnight(table, starts, ends)
    return starts, ends, CLOCK if counted_days else DATED


def _counted_days(table: Table) -> list[int] | None:
    """Return where each job's day starts, if days are numbered or named, and not dated."""
    cells = set(table.cells("date"))
    days = {cell: _day_number(cell) for cell in cells - {""}}
    if "date" not in table:
        return [0] * len(table)
    if len(known := {cell: day for cell, day in days.items() if day is not None}) < len(cells):
        return None
    first = min(known.values())
    return [(known[cell] - first) * DAY for cell in table["date"].cells]


def _counted_ends(table: Table, starts: list[int]) -> list[int]:
    """Return where each job's last day starts. A weekday is the next one of its name."""
    ends, number = [], cache(_day_number)
    for row, (begun, ended) in enumerate(zip(*map(table.cells, ("date", "enddate")), strict=True)):
        first, last = number(begun), number(ended or begun)
        if first is None or last is None or begun.isdigit() != (ended or begun).isdigit():
            raise InputError(
                f"{table.place(row, 'enddate')}: {quoted(ended)} is not a day like "
                f"{quoted(begun)}. Write the two alike."
            )
        ends.append(starts[row] + DAY * (last - first if begun.isdigit() else (last - first) % 7))
    return ends


def _day_number(cell: str) -> int | None:
    return int(cell) if re.fullmatch("[0-9]{1,3}", cell) else weekday_in(cell)


def read_lengths(table: Table, role: str, kind: str) -> list[Rational]:
    units = {unit_in(table[each].title) for each in ("start", role)} - {None}
    if kind == NUMBER and len(units) > 1:
        raise InputError(
            f"the columns {quoted(table['start'].title)} and {quoted(table[role].title)} are in "
            "different units. Use one, or write the starts as times of day, such as 8:30."
        )
    by_days = kind == DATED and _only_days(table, "start")
    # Jobs that start at odd seconds may well last minutes and seconds.
    fine = any(re.search(":[0-9]{2}:(?!00)[0-9]{2}", c) for c in table.distinct("start"))
    usual = 0 if fine else 12 if role == "duration" else 2
    read = length_reader(table, role, clock=kind != NUMBER, unit_needed=by_days, usual_hours=usual)
    return table.values(role, lambda cell: 0 if role == "setup" and not cell else read(cell))


def times_among(columns: list[Column]) -> dict[str, Column]:
    """Where just two columns hold times, they are the start and the end."""
    timed = [column for column in columns if column.holds_clocks or column.holds_moments]
    fits = len(timed) == 2 and _rises(*timed)
    return dict(zip(("start", "end"), timed, strict=True)) if fits else {}


def _rises(first: Column, second: Column) -> bool:
    """A length of time is written as a time of day is, but is mostly less than the start."""

    def key(cell: str) -> list[int]:
        return [int(part[:9]) for part in re.findall("[0-9]+", cell)]

    pairs = list(zip(first.cells[:1000], second.cells, strict=False))
    return 2 * sum(key(a) <= key(b) for a, b in pairs) >= len(pairs)


def _weigh_days(table: Table, kind: str) -> None:
    """Jobs on different days must not be taken for one day's, nor times be lost beside days."""
    days = [s for s in table.spares if s.holds_days or (s.has_word(_DAYS) and not s.holds_moments)]
    if kind in (CLOCK, NUMBER):
        varying = [spare for spare in days if len(spare.distinct) > 1]
        ticked = [s for s in table.spares if weekday_in(s.title) is not None and len(s.title) > 2]
        varying += ticked * (len(ticked) > 1)
        table.refuse_spares_for("date", varying, "all jobs are on one day")
    if kind == NUMBER and "date" in table:
        raise InputError(
            f"{table.place(0, 'start')}: beside a date it must be a time of day. Write 8:30, or "
            "give --column date= to leave the dates out."
        )
    if kind == CLOCK and "date" in table and "end" in table:
        later = [s for s in days if s.holds_days and s.position > table["date"].position]
        ending = [s for s in later if abs(s.position - table["end"].position) == 1]
        differing = [
            s for s in ending if s.cells != table["date"].cells and s.distinct[0][0].isdigit()
        ]
        table.refuse_spares_for("enddate", differing, "each job ends within a day")
    clocks = [spare for spare in table.spares if spare.holds_clocks]
    if clocks and kind == DATED and _only_days(table, "start") and "start" not in table.chosen:
        raise InputError(
            f"the column {quoted(table['start'].title)} has only days, and {clocks[0]} has "
            "times. Say which is which with --column date=TITLE and --column start=TITLE."
        )
    if kind == DATED and "end" in table and _only_days(table, "end"):
        assume("A job ends as its last date begins, so another may start on that date.")


def _only_days(table: Table, role: str) -> bool:
    return "date" not in table and not any(
        re.search("(?i):|[0-9]T[0-9]|[0-9] ?[ap]m|noon|[0-9] [0-9.]{3,8}$", cell)
        for cell in table.distinct(role)
    )


def _check_halves(table: Table, starts: list[Rational], ends: list[Rational]) -> None:
    """People write 1:00 to 3:00 PM, and mean both in the afternoon."""
    for spare in table.spares:
        if {cell.lower().replace(".", "") for cell in spare.distinct} == {"am", "pm"}:
            raise InputError(f"the column {spare} has AM and PM. Write them with the times.")
    roles = [role for role in ("start", "end") if role in table]
    cells = table.distinct(*roles)
    marked = {cell for cell in cells if re.search(r"(?i)[0-9]\s*[ap]\.?\s?m?\.?$", cell)}
    bare = {
        c for c in cells - marked if re.search(r"(?<![0-9:+-])(0?[1-9]|1[0-2])[:.h][0-9:.]*$", c)
    }
    for role in roles if marked else ():
        for row, cell in enumerate(table[role].cells):
            if cell not in bare:
                continue
            start, end = starts[row], ends[row]
            other = table["end" if role == "start" else "start"].coded[row]
            if other not in marked or end < start or end - start >= _NOON:
                raise InputError(
                    f"{table.place(row, role)}: {quoted(cell)} has no AM or PM, as other times do. "
                    "Add it, or write all times on the 24-hour clock."
                )
            assume(f"{quoted(cell)} has no AM or PM, and is taken as written.", topic="halves")


def _doubt_numbers(table: Table) -> None:
    cells = table.distinct("start", "end")
    for like, (every, some) in _LIKE_NUMBERS.items():
        if all(re.fullmatch(every, c) for c in cells) and any(re.search(some, c) for c in cells):
            assume(f"Times such as {max(cells)} are taken as plain numbers, not as {like}.")
            return


def _past_midnight(table: Table, starts: list[Rational], ends: list[Rational]) -> None:
    """Move an end to the next day where a night job is far likelier than a slip."""
    wrapped = [
        row
        for row, (start, end) in enumerate(zip(starts, ends, strict=True))
        if 0 < start - end < DAY
        and start % DAY >= _NOON + 3600
        and (end % DAY <= _NOON - 3600 or start - end >= _NOON)
    ]
    if not wrapped:
        return
    if (
        "end" in table
        and table["end"].position < table["start"].position
        and len(wrapped) == len(table)
    ):
        return  # The columns are likelier swapped.
    last = max(ends[row] for row in wrapped)
    if "date" not in table and (early := [r for r, start in enumerate(starts) if start < last]):
        assume(f"The job on {table.place(early[0])} is taken to be on the first morning.")
    for row in wrapped:
        ends[row] += DAY
    assume(
        f"An end before its start is taken to be on the next day: {counted(len(wrapped), 'job')} "
        f"(the first is {table.place(wrapped[0])})."
    )
