"""Baskets: one order a line, with no header. A table with unknown titles must not pass for them."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any

from ...formats.tables import (
    Spelling,
    commonest_delimiter,
    doubt_names,
    is_missing,
    is_numeric,
    records,
)
from ...formats.tables.cells import Row, filled
from ...formats.tables.column import NO, YES
from ...formats.tables.layout import SPACES
from ...formats.tables.names import refuse_printed_lists
from ...model import InputError, assume, first_few, leave_unused, quoted
from .orders import ROLES, Orders

_NUMBERED_TITLE = re.compile(r"(?i)(item|product)(s|\(s\))?[ _]?[0-9]*")

Rows = list[Row]


def from_text(content: str, spelling: Spelling, doubt: InputError | None) -> Orders:
    """`doubt` is why the text is no table of order lines, unless the user said that it is none."""
    refuse_printed_lists(content)
    delimiter = commonest_delimiter(content, spelling)
    if delimiter is None:
        if re.search(r"\S +\S", content) and re.search(r"[^0-9\s]", content):
            raise InputError(
                "no line has a comma, so a space may part two products or lie in one name. "
                "Give --delimiter space or --delimiter comma."
            )
        delimiter = SPACES
    rows = [row for row in records(content, delimiter) if row[1][0][:2] != "# "]
    notes = ["Read as baskets: one order a line, each worth 1."]
    while _starts_with_a_title(rows):
        assume(f"Line {rows.pop(0)[0]} is taken as a title.")
    if ticked := _ticked(rows):
        assume(f"Line {rows[0][0]} is taken to name the products, one a column.")
        return _orders(ticked, notes)
    if gaps := sorted(filter(is_missing, {cell for _, cells in rows for cell in cells})):
        assume(f"{first_few(gaps)} is taken as an empty cell.")
        rows = [(line, [c for c in cells if c not in gaps]) for line, cells in rows]
    rows = [(line, filled(cells)) for line, cells in rows if any(cells)]
    named = bool(spelling.columns)  # Does the first column name the orders?
    if named and dict(spelling.columns) != {"order": "1"}:
        raise InputError("baskets have no columns to name, but for --column order=1. Leave it out.")
    if rows and all(map(_NUMBERED_TITLE.fullmatch, rows[0][1][named:])) and _stands_alone(rows):
        assume(f"Line {rows.pop(0)[0]} is taken as a header.")
        if rows and all(cells[0] == str(len(cells) - 1) for _, cells in rows):
            named = True  # The column counts the items.
    elif doubt is not None and _looks_like_a_table(rows):
        raise InputError(f"{doubt} If each line is a basket of products, give --baskets.")
    if named:
        leave_unused("The first column holds no products, and is not used.", matters=False)
        rows = [(line, cells[1:]) for line, cells in rows if cells[1:]]
    elif doubt is not None and _starts_with_ids(rows):
        raise InputError(
            f"each line starts with a name of its own, such as {quoted(rows[-1][1][0])}. Give "
            "--baskets if those are products, or --baskets --column order=1 if they name the "
            "orders."
        )
    elif rows and _starts_with_ids(rows):
        assume("Each line's first name is taken as a product. If not, give --column order=1.")
    elif rows and len(rows[0][1]) == 1 and _stands_alone(rows):
        assume(f'Line {rows[0][0]} is taken as a basket. If it is a title, put "# " before it.')
    return _orders(rows, notes)


def _starts_with_a_title(rows: Rows) -> bool:
    """A title is one cell that never recurs, above the only empty line near the top."""
    gaps = [at for at in range(1, min(len(rows), 50)) if rows[at][0] > rows[at - 1][0] + 1]
    if len(gaps) != 1 or gaps[0] > 3:
        return False
    above = [(line, filled(cells)) for line, cells in rows[: gaps[0]]]
    return all(len(row[1]) == 1 and _stands_alone([row, *rows[gaps[0] :]]) for row in above)


def _ticked(rows: Rows) -> Rows:
    """Return the baskets of a table with a column for each product, if it is one."""
    if len(rows) < 2:
        return []
    titles, marks = rows[0][1], YES | NO | {"?"}
    start = int(not titles[0] or bool(re.fullmatch("(?i)t?id", titles[0])))
    start = start or int("order" in ROLES.positions(titles[:1], {}))
    if len(titles) < start + 2 or any(map(is_numeric, titles)) or not all(titles[start:]):
        return []
    for _, cells in rows[1:]:
        if len(cells) != len(titles) or not marks.issuperset(map(str.lower, cells[start:])):
            return []
    baskets = [
        (line, [titles[at] for at in range(start, len(titles)) if cells[at].lower() in YES])
        for line, cells in rows[1:]
    ]
    return [basket for basket in baskets if basket[1]]


def _starts_with_ids(rows: Rows) -> bool:
    ids = {cells[0] for _, cells in rows}
    products = [product for _, cells in rows for product in cells[1:]]
    numbered = sum(name[-1].isdigit() for name in ids) >= len(rows) - 1 > 1
    # Numbered baskets of numbered products share names, but count up.
    counting = [cells[0] for _, cells in rows] == [str(n + 1) for n in range(len(rows))]
    apart = ids.isdisjoint(products) or (counting and len(rows) > 4)
    return numbered and len(ids) == len(rows) and apart and len(products) >= len(rows)


def from_lists(baskets: Any) -> Orders:
    originals: dict[str, Hashable] = {}
    rows = []
    for number, basket in enumerate(baskets):
        if isinstance(basket, str) or not isinstance(basket, Iterable):
            raise InputError(f"basket {number} is {quoted(basket)}. Give a list of products.")
        products = sorted(basket, key=str) if isinstance(basket, set | frozenset) else [*basket]
        for product in products:
            if originals.setdefault(str(product), product) != product:
                assume(
                    f"Different products written {quoted(str(product))} are taken as one.",
                    topic="one text",
                )
        if products:
            rows.append((number, list(map(str, products))))
    return _orders(rows, ["Each basket is worth 1."])._replace(original=originals.__getitem__)


def _orders(rows: Rows, notes: list[str]) -> Orders:
    numbers: dict[str, int] = {}
    contents = {
        str(line): {numbers.setdefault(product, len(numbers)): None for product in products}
        for line, products in rows
    }
    doubt_names(numbers)
    return Orders(list(numbers), contents, dict.fromkeys(contents, 1), notes)


def _stands_alone(rows: Rows) -> bool:
    first = set(rows[0][1])
    return len(rows) > 1 and all(first.isdisjoint(cells) for _, cells in rows[1:])


def _looks_like_a_table(rows: Rows) -> bool:
    if not rows or any(len(ROLES.positions(cells, {})) > 1 for _, cells in rows[:5]):
        return True
    if len(rows[0][1]) > 1 and ROLES.positions(rows[0][1], {}) and _stands_alone(rows):
        return True
    [(width, count)] = Counter(len(cells) for _, cells in rows).most_common(1)
    if width < 2 or count < 3 or len(rows) - count > 2 + len(rows) // 10:
        return False
    # A product may stand anywhere in a basket. In a table the columns hold different things.
    first, *others = zip(*(cells for _, cells in rows if len(cells) == width), strict=True)
    numeric = {all(map(is_numeric, column[1:])) for column in (first, *others)}
    titled = True in numeric and not any(is_numeric(column[0]) for column in (first, *others))
    return len(numeric) > 1 or titled or set(first).isdisjoint(others[0])
