"""Lengths of time: 90, 1:30, 1.5 h, 1h 30m or PT1H30M, in a unit that the title may give."""

import re
from collections.abc import Callable
from fractions import Fraction

from ...model import InputError, Rational, assume, quoted, to_number
from .numbers import Numbers
from .table import Table
from .times import DAY, clock_seconds

_SECONDS: dict[str, Rational] = {
    "ms millisecond milliseconds": Fraction(1, 1000),
    "s sec secs second seconds sek sekunden": 1,
    "m min mins minute minutes minuten": 60,
    "h hr hrs hour hours std stunden": 3600,
    "d day days tage": DAY,
    "week weeks": 7 * DAY,
}
_UNITS = {name: seconds for names, seconds in _SECONDS.items() for name in names.split()}
_PART = re.compile(r"([-+]?[0-9.][0-9.,/]*+)\s*+([a-z]++)\.?,?\s*+")
_ISO = re.compile(r"p([0-9]+d)?(?:t([0-9.,hms]+))?")


def unit_in(title: str) -> Rational | None:
    """Return the seconds in the unit that a title ends with, as in "Travel time (h)"."""
    words = re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", title).lower())
    if not words:
        return None
    glued = re.search("(seconds|minutes|hours|days)$", words[-1])
    return _UNITS.get(glued[0] if glued else words[-1])


def duration(
    cell: str,
    *,
    clock: bool,
    unit: Rational | None = None,
    number: Callable[[str], Rational] = to_number,
    usual_hours: int = 2,
) -> Rational:
    """Read a length of time. Beside a `clock` it is in seconds, and a bare number is minutes.

    45:30 is hours and minutes. That is reported unless it is under three hours, or whole hours,
    and at most the `usual_hours`.
    """
    if cell.startswith("-") and re.search("[1-9]", cell):
        raise InputError(f"{quoted(cell)} is negative. Give a length of time, 0 or more.")
    length = _with_units(cell.lower(), number)
    if length is None:
        length = number(cell) * ((unit or 60) if clock else 1)
    elif not clock:
        raise InputError(
            f"{quoted(cell)} has a unit, but the jobs' times are plain numbers. Write a plain "
            "number in their unit."
        )
    if length < 0:
        raise InputError(f"{quoted(cell)} is negative. Give a length of time, 0 or more.")
    two_parts = re.fullmatch("([0-9]{1,3}):([0-9]{2})", cell)
    # A spreadsheet adds the seconds to 45:30.
    two_parts = two_parts or re.fullmatch("(2[4-9]|[3-5][0-9]):((?!00)[0-9]{2}):00", cell)
    if two_parts and length and unit is None:
        hours, minutes = map(int, two_parts.groups())
        if not usual_hours or hours > usual_hours or (minutes and hours > 2):
            assume(
                f"{quoted(cell)} is taken as hours and minutes. For minutes and seconds, "
                f"write {hours} min {minutes} s.",
                topic="minutes and seconds",
            )
    return length


def _with_units(cell: str, number: Callable[[str], Rational]) -> Rational | None:
    if iso := _ISO.fullmatch(cell):
        cell = (iso[1] or "") + (iso[2] or "")
    total: Rational = 0
    at = 0
    # The rest may be hours and minutes, as in 1h30 and in pandas' "1 days 02:00:00".
    while not re.fullmatch("[0-9]+[:h][0-9][0-9:.,]*(?: ?h)?", cell[at:]):
        part = _PART.match(cell, at)
        if part is None or part[2] not in _UNITS or at > 100:
            return total if 0 < at == len(cell) else None
        total, at = total + number(part[1]) * _UNITS[part[2]], part.end()
    rest = clock_seconds(cell[at:])
    return None if rest is None else total + rest


def length_reader(
    table: Table, role: str, *, clock: bool, unit_needed: bool = False, usual_hours: int = 2
) -> Callable[[str], Rational]:
    """Return the reader for a column's cells. What its title leaves in doubt is refused."""
    title = table[role].title
    numbers, unit = Numbers(table, role), unit_in(title)
    unsure = clock and unit is None and (unit_needed or title.endswith((")", "]")))

    def read(cell: str) -> Rational:
        if re.fullmatch("[0-9]+:[0-9.]+", cell) and (
            order := re.search("(?i)([hm])\\w*:[ms]", title)
        ):
            parts = ("h", "min") if order[1] in "hH" else ("min", "s")
            cell = " ".join(map("".join, zip(cell.split(":"), parts, strict=True)))
        if unit in (1, 60) and re.fullmatch("[0-9]+:[0-9]+", cell):
            raise InputError(
                f"{quoted(cell)} may be hours and minutes, or minutes and seconds. Write all "
                "three, as in 0:45:30."
            )
        length = duration(
            cell, clock=clock, unit=unit, number=numbers.number, usual_hours=usual_hours
        )
        bare = length and not re.search("[:a-zA-Z]", cell)
        if bare and clock and unit is None and not unsure:
            assume(f"A bare number in the column {quoted(title)} is minutes.")
        if bare and unsure:
            raise InputError(
                f"the unit of {quoted(cell)} is not known. Write it as in 3 d or 90 min, or end "
                "the title with (s), (min), (h) or (d)."
            )
        return length

    return read
