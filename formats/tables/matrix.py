"""A matrix with names across and down, as a table with one row for each cell."""

import re
from collections.abc import Iterator
from itertools import islice

from ...model import InputError, leave_unused, quoted
from .cells import Row
from .layout import SPACES, Header, Roles, Spelling, commonest_delimiter, records
from .lengths import unit_in
from .table import Table
from .totals import is_total

_EMPTY, _ZERO = {"", "-", "–"}, {"0", "0.0", "0,0"}
_ENTRY = re.compile(r"(?i)$|[^\w]|[0-9¼-¾]|λ|lambda|inf|never|m(?:in|ax)\(|PT[0-9]")


def read_matrix(
    content: str, roles: Roles, role: str, spelling: Spelling, *, zeros: bool = False
) -> Table | None:
    """Return the columns from, to and `role`, or `None` if the text is no matrix.

    The corner may be missing, or give the unit. A cell of 0 gives a row only with `zeros`.
    """
    delimiter = commonest_delimiter(content, spelling) or SPACES
    if (count := _header_row(content, delimiter)) is None:
        return None
    rows = list(_uncommented(content, delimiter))
    if not (across := _across(rows[count][1], rows[count + 1 :])):
        return None
    named = ["from", "to", across[0] if unit_in(across[0]) else role]
    table = Table(Header(delimiter, 0, named, {"from": [0], "to": [1], role: [2]}), roles, spelling)
    if re.fullmatch(r"(?i)to\W+from", across[0]):
        raise InputError(f"the corner says {quoted(across[0])}. Give a row for each start.")
    table.body.above = rows[:count]
    body = rows[count + 1 :]
    names = dict.fromkeys([*across[1:], *(cells[0] for _, cells in body)])
    for name in filter(is_total, names):
        leave_unused(f"Left out: the totals under {quoted(name)}.", matters=False)
    table.sides = [name for name in names if name and not is_total(name)]
    table.fill(_cells(across, body, _EMPTY if zeros else _EMPTY | _ZERO), comments=False)
    return table


def is_matrix(content: str, delimiter: str) -> bool:
    return _header_row(content, delimiter) is not None


def _header_row(content: str, delimiter: str) -> int | None:
    rows = _uncommented(content, delimiter)
    top = list(islice(rows, 5))
    top += islice(rows, max((len(cells) for _, cells in top), default=0) + 2)
    fitting = (at for at, (_, titles) in enumerate(top[:5]) if _across(titles, top[at + 1 :]))
    return next(fitting, None)


def _uncommented(content: str, delimiter: str) -> Iterator[Row]:
    return (row for row in records(content, delimiter) if not re.match("#( |$)", row[1][0]))


def _across(titles: list[str], rows: list[Row]) -> list[str] | None:
    """Return the titles, from the corner on, if they are mostly the names down the side."""
    down = {cells[0] for _, cells in rows}
    by_case = {name.casefold(): name for name in down}
    titles = [title if title in down else by_case.get(title.casefold(), title) for title in titles]
    if len(down) < len(rows) or not rows:
        return None
    if titles[0] in down and all(len(cells) > len(titles) or not cells[-1] for _, cells in rows):
        titles = ["", *titles]
    across = {*titles[1:]} - {""}
    # A row for the sink and a column for the source are often left out.
    named = not any(map(str.isdigit, across & down))
    fits = across == down or (
        across & down and named and len(across - down) <= 1 >= len(down - across)
    )
    has_corner = titles[0] not in down and not titles[0][:1].isdigit()
    cells = (cell for _, cells in rows[:20] for cell in cells[1:])
    return titles if fits and has_corner and all(map(_ENTRY.match, cells)) else None


def _cells(titles: list[str], rows: list[Row], empty: set[str]) -> Iterator[Row]:
    for line, (name, *cells) in rows:
        if any(cells[len(titles) - 1 :]):
            raise InputError(f"line {line}: it has more cells than the header. Remove the rest.")
        for title, cell in zip(titles[1:], cells, strict=False):
            if cell not in empty and not is_total(name) and not is_total(title):
                yield line, [name, title, cell]
