"""Baskets: one order a line, with no header. A table with unknown titles must not pass for them."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any

from ...formats.files import check_lines
from ...formats.tables import Spelling, commonest_delimiter, is_numeric, records
from ...formats.tables.layout import SPACES
from ...model import InputError, quoted
from .orders import ROLES, Orders

_NUMBERED_TITLE = re.compile(r"(?i)(item|product)(s|\(s\))?[ _]?[0-9]*")


def from_text(content: str, spelling: Spelling, doubt: InputError | None) -> Orders:
    """`doubt` is why the text is no table of order lines, unless the user said that it is none."""
    delimiter = commonest_delimiter(content, spelling)
    if delimiter is None:
        if re.search(r"\S +\S", content) and re.search(r"[^0-9\s]", content):
            raise InputError(
                "no line has a comma, so a space may part two products or lie in one name. "
                "Give --delimiter space or --delimiter comma."
            )
        delimiter = SPACES
    rows = [
        (line, [cell for cell in cells if cell])
        for line, cells in records(check_lines(content), delimiter)
        if not cells[0].startswith("# ")
    ]
    notes = ["Read as baskets: one order a line, each worth 1."]
    if rows and all(map(_NUMBERED_TITLE.fullmatch, rows[0][1])) and _stands_alone(rows):
        notes.append(f"Line {rows.pop(0)[0]} is taken as a header.")
    elif doubt is not None and _looks_like_a_table(rows):
        raise InputError(f"{doubt} If each line is a basket of products, give --baskets.")
    return _orders(rows, notes)


def from_lists(baskets: Any) -> Orders:
    originals: dict[str, Hashable] = {}
    rows = []
    for number, basket in enumerate(baskets):
        if isinstance(basket, str) or not isinstance(basket, Iterable):
            raise InputError(f"basket {number} is {quoted(basket)}. Give a list of products.")
        products = sorted(basket, key=str) if isinstance(basket, set | frozenset) else [*basket]
        originals.update(zip(map(str, products), products, strict=True))
        if products:
            rows.append((number, list(map(str, products))))
    return _orders(rows, ["Each basket is worth 1."])._replace(original=originals.__getitem__)


def _orders(rows: list[tuple[int, list[str]]], notes: list[str]) -> Orders:
    numbers: dict[str, int] = {}
    contents = {
        str(line): {numbers.setdefault(product, len(numbers)): None for product in products}
        for line, products in rows
    }
    return Orders(list(numbers), contents, dict.fromkeys(contents, 1), notes)


def _stands_alone(rows: list[tuple[int, list[str]]]) -> bool:
    first = set(rows[0][1])
    return len(rows) > 1 and all(first.isdisjoint(cells) for _, cells in rows[1:])


def _looks_like_a_table(rows: list[tuple[int, list[str]]]) -> bool:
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
