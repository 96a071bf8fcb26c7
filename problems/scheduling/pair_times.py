"""Times between two places or two jobs, as a list of pairs or as a matrix."""

import logging
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import Any

from ...cases.locating import table_at
from ...formats.tables import (
    NoHeaderError,
    Roles,
    Spelling,
    Table,
    commonest_delimiter,
    length_reader,
    name_doubts,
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
    read = length_reader(table, "time", clock=clock)

    def length(cell: str) -> Rational | None:
        never = cell.lower() in ("never", "inf")
        return None if never else read(cell)

    times: PairTimes = {}
    pairs = zip(table.names("from"), table.names("to"), strict=True)
    for row, (pair, time) in enumerate(zip(pairs, table.values("time", length), strict=True)):
        if times.setdefault(pair, time) != time:
            raise InputError(
                f"{table.place(row)}: {quoted(pair[0])} to {quoted(pair[1])} has another time "
                "above. Keep one."
            )
    for doubt in name_doubts(chain(*times)):
        logging.getLogger("exactflow").warning(doubt)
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
        for count, (_, titles) in enumerate(islice(rows, 5), 1):
            if matrix := _matrix(titles, rows[count:], delimiter, spelling):
                return matrix
        raise InputError(
            "it has no header from, to, time, and is no matrix with the same names across and "
            "down. Give one of the two."
        ) from None


def _matrix(
    titles: list[str], rows: list[tuple[int, list[str]]], delimiter: str, spelling: Spelling
) -> Table | None:
    """A matrix has the same names across and down. Its corner may be missing, or give the unit."""
    down = {cells[0] for _, cells in rows}
    by_case = {name.casefold(): name for name in down}
    titles = [title if title in down else by_case.get(title.casefold(), title) for title in titles]
    if {*titles[1:]} - {""} != down:
        titles = ["", *titles]
    if {*titles[1:]} - {""} != down or not down:
        return None
    named = ["from", "to", titles[0] if unit_in(titles[0]) else "time"]
    table = Table(
        Header(delimiter, 0, named, _ROLES.positions(_ROLES.needed, {})), _ROLES, spelling
    )
    table.fill(_cells(titles, rows))
    return table


def _cells(titles: list[str], rows: list[tuple[int, list[str]]]) -> Iterator[tuple[int, list[str]]]:
    for line, (name, *cells) in rows:
        if any(cells[len(titles) - 1 :]):
            raise InputError(f"line {line}: it has more cells than the header. Remove the rest.")
        for title, cell in zip(titles[1:], cells, strict=False):
            if cell not in ("", "-"):
                yield line, [name, title, cell]
