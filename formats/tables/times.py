"""Times as people write them: plain numbers, times of day, or dates with times."""

import re
from collections.abc import Sequence
from datetime import date

from ...model import InputError, Rational, assume, decimal_text, quoted, to_number
from .numbers import Numbers
from .table import Table

DAY = 86_400
NUMBER, CLOCK, DATED, ZONED = "a plain number", "a time of day", "a date", "a time with a zone"

_TIME_OF_DAY = re.compile(
    r"([0-9]{1,4})(?:(?:[:h]|\.(?=[0-9]{2}\s*[apu]))([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]{1,12})?))?"
    r"|h|(?=\s*[apu]))\s*(?:([ap])\.?\s?m?\.?|h|uhr)?",
    re.IGNORECASE,
)
_MILITARY = re.compile(r"([0-2]?[0-9])\.?([0-5][0-9])")
_AFTER_A_DATE = re.compile(r"([0-2]?[0-9])\.?([0-5][0-9])(?:\.?([0-5][0-9]))?")
_ZONE = re.compile(r"(?<=[0-9m])\s*(?:z|utc|gmt|([-+])([01][0-9]):?([0-5][0-9])?)$", re.IGNORECASE)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?"
_DAY, _NAME = r"(?P<d>[0-9]{1,2})(?:st|nd|rd|th)?", r"(?P<m>[a-z]{3,9})\.?"
_YEAR = r"(?P<y>[0-9]{4}|[0-9]{2})"
_DATES = [
    re.compile(rf"{_WEEKDAY}{form}(?:$|T|,?\s+(?:at\s+)?)", re.IGNORECASE)
    for form in (
        r"(?P<y>[0-9]{4})[-/.](?P<m>[0-9]{1,2})[-/.](?P<d>[0-9]{1,2})",
        r"(?P<y>[0-9]{4})(?P<m>[0-9]{2})(?P<d>[0-9]{2})(?=[T ])",
        rf"(?P<a>[0-9]{{1,2}})(?P<mark>[-/.])(?P<b>[0-9]{{1,2}})(?P=mark){_YEAR}",
        rf"{_DAY}[-. ]+{_NAME}[-, ]+{_YEAR}",
        rf"{_NAME} {_DAY},? {_YEAR}",
    )
]
_MONTHS = [
    "january", "february", "march", "april", "may", "june", "july", "august", "september",
    "october", "november", "december",
]  # fmt: skip


def clock_seconds(cell: str) -> Rational | None:
    """Return the seconds since midnight, if it is a time of day. Hours may pass 24."""
    if cell.lower() == "noon":
        return DAY // 2
    if not (match := _TIME_OF_DAY.fullmatch(cell)):
        return None
    hours, half = int(match[1]), match[4]
    if half:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + 12 * (half.lower() == "p")
    return hours * 3600 + int(match[2] or 0) * 60 + to_number((match[3] or "0").replace(",", "."))


def time_text(time: Rational, kind: str) -> str:
    """Write a time of the kind that `Times` found."""
    if kind == NUMBER:
        return decimal_text(time)
    day, rest = divmod(time, DAY) if kind != CLOCK else (0, time)
    minutes, seconds = divmod(rest, 60)
    clock = f"{minutes // 60:02}:{minutes % 60:02}"
    if seconds:
        clock += f":{'0' * (seconds < 10)}{decimal_text(seconds)}"
    if kind == CLOCK:
        return clock
    return (
        f"{date.fromordinal(min(max(day, 1), date.max.toordinal()))} {clock}{'Z' * (kind == ZONED)}"
    )


class Times:
    """The reader for the times in some columns, which must all be of one kind."""

    def __init__(self, table: Table, roles: Sequence[str], days: Sequence[str]) -> None:
        """The `roles` hold times, and the `days` only dates."""
        self._table, self._numbers = table, Numbers(table, *roles)
        timed, cells = table.distinct(*roles), table.distinct(*roles, *days)
        # 0830 and 08.30 are times of day, and then so are 1215 and 915.
        self._military = all(map(_MILITARY.fullmatch, timed)) and any(
            re.fullmatch(r"0[0-9]\.?[0-9]{2}", cell) for cell in timed
        )
        if self._military and all(re.fullmatch(r"[0-9]+\.(?:0[1-9]|1[0-2])", c) for c in timed):
            assume(f"{quoted(min(timed))} is taken as a time of day, and not as a day and a month.")
        self._orders = {table.spelling.dates} if table.spelling.dates else _orders_shown(cells)
        self._first: tuple[str, str] | None = None

    @property
    def kind(self) -> str:
        """How the times read so far are written. All but plain numbers are read as seconds."""
        return self._first[0] if self._first else NUMBER

    def column(self, role: str) -> list[Rational]:
        return self._table.values(role, self._time)

    def days(self, role: str) -> list[int]:
        """Return the seconds at which each cell's date starts."""
        return self._table.values(role, self._day)

    def _day(self, cell: str) -> int:
        if re.fullmatch("[3-6][0-9]{4}", cell):
            assume("A day such as 45719 is taken as a spreadsheet counts, from 1900.")
            return (date(1899, 12, 30).toordinal() + int(cell)) * DAY
        match = _date_in(re.sub("(?<=[0-9])[年月]", "-", cell).removesuffix("日") + " ")
        if match is None or clock_seconds(match.string[match.end() :].strip() or "0:00") != 0:
            raise InputError(f"cannot read {quoted(cell)} as a date. Write it as 2025-03-31.")
        return self._midnight(match)

    def _time(self, cell: str) -> Rational:
        kind, time = self._kind_and_time(cell)
        self._first = self._first or (kind, cell)
        if kind != self._first[0]:
            raise InputError(
                f"{quoted(cell)} is {kind}, but {quoted(self._first[1])} is {self._first[0]}. "
                "Write all times in one way."
            )
        return time

    def _kind_and_time(self, cell: str) -> tuple[str, Rational]:
        if match := _date_in(cell):
            rest, kind, offset = cell[match.end() :], DATED, 0
            if zone := _ZONE.search(rest):
                rest, kind = rest[: zone.start()], ZONED
                offset = int(zone[2] or 0) * 3600 + int(zone[3] or 0) * 60
                offset *= -1 if zone[1] == "-" else 1
            if bare := _AFTER_A_DATE.fullmatch(rest):
                rest = ":".join(bare.groups("00"))
            if (seconds := clock_seconds(rest or "0:00")) is not None:
                return kind, self._midnight(match) + seconds - offset
        elif self._military:
            return CLOCK, int(cell[:-2].rstrip(".")) * 3600 + int(cell[-2:]) * 60
        elif (seconds := clock_seconds(cell)) is not None:
            return CLOCK, seconds
        elif re.fullmatch(r"[-+−]?[0-9.,/eE+\-\s'’]+", cell):
            return NUMBER, self._numbers.number(cell)
        if not cell:
            raise InputError("the cell is empty. Give a time, or remove the row.")
        raise InputError(
            f"cannot read {quoted(cell)} as a time. Write 8:30, 2025-03-31 8:30, or a number."
        )

    def _midnight(self, match: re.Match[str]) -> int:
        parts, written = match.groupdict(), quoted(match[0].strip(" T,"))
        if "a" in parts:
            day, month = int(parts["a"]), int(parts["b"])
            # With points between its parts, a date has the day first in every country.
            orders = self._orders or ({"dmy"} if parts["mark"] == "." else set())
            if len(orders) != 1 and day != month:
                raise InputError(
                    f"the date {written} is ambiguous. Give --dates dmy if the day comes first in "
                    "all of them, or --dates mdy if the month does."
                )
            day, month = (month, day) if orders == {"mdy"} else (day, month)
        else:
            day, month = int(parts["d"]), _month(parts["m"])
        year = int(parts["y"])
        if len(parts["y"]) == 2:  # As POSIX reads it.
            year += 2000 if year < 69 else 1900
        try:
            return date(year, month, day).toordinal() * DAY
        except ValueError:
            raise InputError(f"there is no date {written}. Write it as 2025-03-31.") from None


def _date_in(cell: str) -> re.Match[str] | None:
    return next(filter(None, (form.match(cell) for form in _DATES)), None)


def _orders_shown(cells: set[str]) -> set[str]:
    dates = [match for match in map(_DATES[2].match, cells) if match]
    sides = {"dmy": "a", "mdy": "b"}
    return {order for order, day in sides.items() if any(int(m[day]) > 12 for m in dates)}


def _month(word: str) -> int:
    fitting = (number for number, name in enumerate(_MONTHS, 1) if name.startswith(word.lower()))
    return int(word) if word.isdigit() else next(fitting, 0)
