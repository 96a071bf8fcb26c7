"""Times between two places or two jobs, as a list of pairs or as a matrix."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from ...cases.locating import table_at
from ...formats.tables import (
    NoHeaderError,
    Numbers,
    Roles,
    Spelling,
    Table,
    commonest_delimiter,
    duration,
    records,
    unit_in,
)
from ...formats.tables.layout import SPACES, Header
from ...model import InputError, Rational, quoted
from ..sources import for_side_table, is_file

# `None` is never.
PairTimes = dict[tuple[str, str], Rational | None]

_ROLES = Roles(
    {
        "from": "from origin fromplace fromstop fromstopid fromjob first predecessor von",
        "to": "to destination toplace tostop tostopid tojob next successor nach",
        "time": "time minutes min seconds hours duration traveltime travel setup setuptime "
        "timemin timeminutes travelminutes setupminutes",
    },
    ("from", "to", "time"),
)


def read_pair_times(given: Any, spelling: Spelling, *, clock: bool) -> PairTimes:
    table = _table(given, for_side_table(spelling))
    number, unit = Numbers(table, "time").number, unit_in(table.titles["time"])

    def length(cell: str) -> Rational | None:
        never = cell.lower() in ("never", "inf")
        return None if never else duration(cell, clock=clock, unit=unit, number=number)

    times: PairTimes = {}
    pairs = zip(table.names("from"), table.names("to"), strict=True)
    for row, (pair, time) in enumerate(zip(pairs, table.values("time", length), strict=True)):
        if times.setdefault(pair, time) != time:
            raise InputError(
                f"{table.place(row)}: {quoted(pair[0])} to {quoted(pair[1])} has another time "
                "above. Keep one."
            )
    return times


def _table(given: Any, spelling: Spelling) -> Table:
    if isinstance(given, Mapping):
        if not all(isinstance(pair, tuple) and len(pair) == 2 for pair in given):
            raise InputError("a key is not a pair. Give {(from, to): time}.")
        given = [(*pair, time) for pair, time in given.items()]
    if not is_file(given):
        return Table.of_rows(given, _ROLES, spelling)
    content = table_at(given, spelling)
    try:
        return Table.read(content, _ROLES, spelling)
    except NoHeaderError:
        delimiter = commonest_delimiter(content, spelling) or SPACES
        rows = list(records(content, delimiter))
        # A matrix has the same names across and down.
        for count, (_, titles) in enumerate(islice(rows, 5), 1):
            if {*titles[1:]} - {""} == {cells[0] for _, cells in rows[count:]} != set():
                header = Header(delimiter, 0, [*_ROLES.needed], _ROLES.positions(_ROLES.needed, {}))
                table = Table(header, _ROLES, spelling)
                table.fill(_cells(titles, rows[count:]))
                return table
        raise InputError(
            "it has no header from, to, time, and is no matrix with the same names across and "
            "down. Give one of the two."
        ) from None


def _cells(titles: list[str], rows: list[tuple[int, list[str]]]) -> Iterator[tuple[int, list[str]]]:
    for line, (name, *cells) in rows:
        if any(cells[len(titles) - 1 :]):
            raise InputError(f"line {line}: it has more cells than the header. Remove the rest.")
        for title, cell in zip(titles[1:], cells, strict=False):
            if cell not in ("", "-"):
                yield line, [name, title, cell]
