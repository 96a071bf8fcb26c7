"""The days on which a GTFS feed's services run: calendar.txt, and its exceptions."""

import datetime
import re
from collections.abc import Mapping
from contextlib import suppress

from ...model import InputError, quoted
from .feed_files import Feed

_WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"
_LAST_DAY = datetime.date.max.toordinal()


def to_date(given: object) -> datetime.date:
    if isinstance(given, datetime.date):
        return datetime.date(given.year, given.month, given.day)
    if parts := re.fullmatch(r"([0-9]{4})-?([0-9]{2})-?([0-9]{2})", str(given)):
        with suppress(ValueError):
            return datetime.date(*map(int, parts.groups()))
    raise InputError(f"cannot read {quoted(given)} as a date. Write it as 2025-03-31 or 20250331.")


def day_text(day: datetime.date) -> str:
    return f"{_WEEKDAYS.split()[day.weekday()].title()} {day}"


class ServiceDays:
    """Days are ordinals here."""

    def __init__(self, feed: Feed) -> None:
        if "calendar" not in feed and "calendar_dates" not in feed:
            raise InputError("there is neither calendar.txt nor calendar_dates.txt. Add one.")
        self._periods: list[tuple[str, int, int, tuple[bool, ...]]] = []
        self._exceptions: dict[int, dict[str, bool]] = {}
        if "calendar" in feed:
            with feed.table("calendar", f"service_id start_date end_date {_WEEKDAYS}") as table:
                weekdays = (table.values(day, lambda c: _flag(c, "0")) for day in _WEEKDAYS.split())
                self._periods += zip(
                    table.names("service_id"),
                    table.values("start_date", _ordinal),
                    table.values("end_date", _ordinal),
                    zip(*weekdays, strict=True),
                    strict=True,
                )
        if "calendar_dates" in feed:
            with feed.table("calendar_dates", "service_id date exception_type") as table:
                days = table.values("date", _ordinal)
                added = table.values("exception_type", lambda cell: _flag(cell, "2"))
                for row, service in enumerate(table.names("service_id")):
                    changes = self._exceptions.setdefault(days[row], {})
                    if changes.setdefault(service, added[row]) != added[row]:
                        raise InputError(
                            f"{table.place(row)}: {quoted(service)} is both added and removed on "
                            "this date. Keep one of the two rows."
                        )

    def services(self) -> set[str]:
        return {period[0] for period in self._periods}.union(*self._exceptions.values())

    def running(self, day: int) -> set[str]:
        weekday, changes = (day - 1) % 7, self._exceptions.get(day, {})
        usual = (s for s, first, last, on in self._periods if first <= day <= last and on[weekday])
        return {service for service in (*usual, *changes) if changes.get(service, True)}

    def busiest(self, trips: Mapping[str, int]) -> datetime.date | None:
        """Return the first day with the most trips, given each service's count."""
        # A week repeats until a period starts or ends, or a day is an exception.
        changes = {day for _, first, last, _ in self._periods for day in (first, last + 1)}
        days = {day + later for day in changes for later in range(7)}
        days |= {day + later for day in self._exceptions for later in (0, 7)}
        counts = {
            day: sum(trips.get(service, 0) for service in self.running(day))
            for day in sorted(days)
            if day <= _LAST_DAY
        }
        best = max(counts, key=counts.__getitem__, default=0)
        return datetime.date.fromordinal(best) if counts.get(best) else None


def _ordinal(cell: str) -> int:
    return to_date(cell).toordinal()


def _flag(cell: str, otherwise: str) -> bool:
    if cell not in ("1", otherwise):
        raise InputError(f"it is {quoted(cell)}. Write 1 or {otherwise}.")
    return cell == "1"
