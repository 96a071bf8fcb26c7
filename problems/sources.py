"""A job's input, which is a file or rows from Python, and the words for what was left out."""

import os
from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, TypeGuard

from ..cases.locating import Location, label, table_at
from ..formats.tables import Roles, Spelling, Table
from ..model import counted, within


def is_file(given: object) -> TypeGuard[Location]:
    return isinstance(given, str | os.PathLike)


def reading(given: object, argument: str) -> AbstractContextManager[None]:
    """Put the file's name, or else the argument's, in front of any complaint."""
    return within(label(given) if is_file(given) else argument)


def table_from(given: Any, roles: Roles, spelling: Spelling) -> Table:
    if is_file(given):
        return Table.read(table_at(given, spelling), roles, spelling)
    return Table.of_rows(given, roles, spelling)


def for_side_table(spelling: Spelling) -> Spelling:
    """Titles and the delimiter are said of the main file alone."""
    return replace(spelling, delimiter=None, columns={})


def left_out(table: Table, rows: Sequence[int], noun: str, detail: str = "") -> list[str]:
    if not rows:
        return []
    first = f"{'the first is ' * (len(rows) > 1)}{table.place(rows[0])}"
    return [f"Left out: {counted(len(rows), noun)}{detail} ({first})."]
