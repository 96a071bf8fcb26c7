"""A table from Python: a DataFrame, mappings from titles to values, or tuples."""

import math
import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from fractions import Fraction
from typing import Any

from ...model import InputError, assume, decimal_text, from_float, quoted, text
from ..arrays import listed_values
from .layout import Header, Roles, Spelling
from .table import Table


def table_of(given: Any, roles: Roles, spelling: Spelling, usual: int = 3) -> Table:
    """Tuples have their values in the roles' order. More than the `usual` number are reported."""
    titles, rows = _frame(given) if hasattr(given, "columns") else _rows(given, roles, usual)
    if not rows:
        raise InputError("there are no rows. Give at least one.")
    header = Header("", 0, titles, roles.positions(titles, spelling.columns))
    table = Table(header, roles, replace(spelling, decimal=spelling.decimal or "point"))
    originals: dict[str, Hashable] = {}
    for (at,) in header.positions.values():
        for value in (row[at] for row in rows if at < len(row)):
            if isinstance(value, list | set | dict):
                raise InputError(f"{quoted(titles[at])} holds several values. Give each its row.")
            if isinstance(value, Hashable) and not isinstance(value, float):
                first = originals.setdefault(cell_text(value), value)
                if isinstance(first, str) != isinstance(value, str) and first and value:
                    words = f"{quoted(first)} and {quoted(value)} are taken to be the same."
                    assume(words, topic="numbers and their text")
    table.originals = originals
    table.fill(enumerate([*map(cell_text, row)] for row in rows), comments=False)
    return table


def _frame(frame: Any) -> tuple[list[str], list[Sequence[Any]]]:
    index: Any = getattr(frame, "index", None)
    # An index is a column, unless it only numbers the rows.
    if hasattr(index, "names") and (any(index.names) or index.dtype.kind not in "iu"):
        frame = frame.reset_index(allow_duplicates=True)
    titles = list(frame.columns)
    by_position = hasattr(frame, "iloc")
    columns = [
        frame.iloc[:, at] if by_position else frame[title] for at, title in enumerate(titles)
    ]
    return [*map(str, titles)], [*zip(*map(listed_values, columns), strict=True)]


def _rows(given: Any, roles: Roles, usual: int) -> tuple[list[str], list[Sequence[Any]]]:
    if isinstance(given, dict):
        if not all(isinstance(key, tuple) and len(key) == 2 for key in given):
            raise InputError("a key is not a pair. Give {(from, to): value}, or a list of rows.")
        given = [(*key, value) for key, value in given.items()]
    if type(given).__name__.endswith("MultiEdgeView"):
        raise InputError("its third values are the edges' keys. Give the graph itself.")
    rows = list(given) if isinstance(given, Iterable) else [given]
    if all(isinstance(row, Mapping) for row in rows):
        keys = list({key: None for row in rows for key in row})
        return list(map(str, keys)), [[row.get(key) for key in keys] for row in rows]
    if all(isinstance(row, tuple | list) for row in rows):
        titles = list(roles.titles)[: len(rows[0])]
        if len(titles) > usual and not hasattr(rows[0], "_fields"):
            assume(f"A tuple's values are taken as {', '.join(titles)}.")
        return list(getattr(rows[0], "_fields", titles)), rows
    raise InputError("give a path, a DataFrame, or rows that are all dicts or all tuples.")


def cell_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, timedelta):
        return f"{text(Fraction(value // timedelta(microseconds=1), 10**6))} s"
    if isinstance(value, int | Fraction):
        return text(value)
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational):
        # pandas turns 7 into 7.0 in a column with a gap, which is NaN.
        if not math.isfinite(value):
            return "" if math.isnan(value) else str(value)
        return decimal_text(from_float(value))
    return str(value)
