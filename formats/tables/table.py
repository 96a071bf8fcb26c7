"""A table's cells by role, each with its place for messages."""

import math
import re
from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from fractions import Fraction
from typing import Any, TypeVar

from ...model import InputError, counted, quoted, suggestion, text
from ..files import check_text
from .layout import Header, Roles, Spelling, folded, likeliest_header, records

T = TypeVar("T")

_SAMPLE = 1000  # Rows.
# A number with perhaps a currency or a unit, or a bound, but no date and no time of day.
_AMOUNT = re.compile(r"(?![0-9]+([-/.])[0-9]+\1[0-9]{2}(?:[0-9]{2})?\b)[^0-9]{0,5}[0-9][^:]*")
_RULE = re.compile(r":?-{3,}:?|`{3}[a-z]*|")


class NoHeaderError(InputError):
    """No row names the columns that are needed."""


class Table:
    """Only the columns with a role are kept, and equal cells share their memory."""

    def __init__(self, header: Header, roles: Roles, spelling: Spelling) -> None:
        _check_header(header, roles, spelling)
        self.spelling, self.delimiter, self._header = spelling, header.delimiter, header
        self._positions = {role: at[0] for role, at in header.positions.items()}
        self.titles = {role: header.titles[at] for role, at in self._positions.items()}
        used = set(self._positions.values())
        self.unused = [title for at, title in enumerate(header.titles) if title and at not in used]
        self.columns: dict[str, list[str]] = {role: [] for role in self.titles}
        self._sample: list[list[str]] = []
        self.above: list[list[str]] = []
        self._lines, self._unit = array("q"), "line"
        self._originals: dict[str, Hashable] = {}

    @classmethod
    def read(
        cls, content: str, roles: Roles, spelling: Spelling, *, ragged: bool = False
    ) -> "Table":
        """Read text with a header. If `ragged`, a row may leave out its last cells."""
        header = likeliest_header(content, roles, spelling)
        if header is None:
            next(records(content, ","), None)  # Raises if broken quotes hide every row.
            raise NoHeaderError("it is empty. Give a file that holds a table.")
        table = cls(header, roles, spelling)
        rows = records(content, header.delimiter)
        for line, cells in rows:
            if line == header.line:
                break
            table.above.append(cells)
        table.fill(rows, ragged=ragged)
        return table

    @classmethod
    def of_rows(cls, given: Any, roles: Roles, spelling: Spelling) -> "Table":
        """Take a DataFrame, mappings from titles to values, or tuples in the roles' order."""
        if hasattr(given, "columns") and hasattr(given, "to_dict"):
            given = given.to_dict("records")
        rows = list(given) if isinstance(given, Iterable) else [given]
        if not rows:
            raise InputError("there are no rows. Give at least one.")
        if all(isinstance(row, Mapping) for row in rows):
            keys = list({key: None for row in rows for key in row})
            titles, rows = list(map(str, keys)), [[row.get(key) for key in keys] for row in rows]
        elif all(isinstance(row, tuple | list) for row in rows):
            titles = [usual.split()[0] for usual in roles.titles.values()][: len(rows[0])]
            titles = list(getattr(rows[0], "_fields", titles))
        else:
            raise InputError("give a path, a DataFrame, or rows that are all dicts or all tuples.")
        header = Header("", 0, titles, roles.positions(titles, spelling.columns))
        table = cls(header, roles, replace(spelling, decimal=spelling.decimal or "point"))
        table._unit = "row"
        table._originals = {
            cell_text(value): value
            for row in rows
            for value in row
            if isinstance(value, Hashable) and type(value) is not float
        }
        table.fill(enumerate([*map(cell_text, row)] for row in rows))
        return table

    def fill(self, rows: Iterable[tuple[int, list[str]]], *, ragged: bool = False) -> None:
        titles, shared = self._header.titles, dict[str, str]().setdefault
        width = max(at for at, title in enumerate(titles) if title) + 1
        needed = max(self._positions.values()) + 1
        columns = [(self.columns[role].append, at) for role, at in self._positions.items()]
        usual = None
        for line, cells in rows:
            if cells[0].startswith("#") and self._is_comment(cells):
                continue
            if (usual is None or len(cells) == 1) and self._is_rule(cells):
                continue
            if cells == titles and self._header.line:  # Files were joined end to end.
                continue
            usual = usual or len(cells)
            if len(cells) != width:
                # A comma in a number pushes the other cells to the right, perhaps only empty ones.
                pushed = self.delimiter == "," and len(cells) > max(usual, len(titles))
                if pushed or any(cells[width:]) or (len(cells) < needed and not ragged):
                    raise self._width_error(line, len(cells), width)
                cells += [""] * (needed - len(cells))
            if len(self._lines) < _SAMPLE:
                self._sample.append(cells)
            self._lines.append(line)
            for append, at in columns:
                append(shared(cells[at], cells[at]))

    def _is_comment(self, cells: list[str]) -> bool:
        return self._unit == "line" and (cells[0] == "#" or not any(cells[1:]))

    def _is_rule(self, cells: list[str]) -> bool:
        """Markdown and databases draw a line below the header."""
        return self._unit == "line" and all(map(_RULE.fullmatch, cells))

    def _width_error(self, line: int, found: int, width: int) -> InputError:
        remedy = "Put double quotes around a cell that holds the separator."
        if found < width:
            remedy = "Give the rest, even if empty, or restore the file if it is cut short."
        return InputError(
            f"{self._unit} {line}: it has {counted(found, 'cell')}, not {width}. {remedy}"
        )

    def __len__(self) -> int:
        return len(self._lines)

    def __contains__(self, role: str) -> bool:
        return role in self.columns

    def place(self, row: int, role: str | None = None) -> str:
        column = f", column {quoted(self.titles[role])}" if role in self.titles else ""
        return f"{self._unit} {self._lines[row]}{column}"

    def values(self, role: str, convert: Callable[[str], T]) -> list[T]:
        """Convert each distinct cell once. A column that is not there has empty cells."""
        cells = self.columns.get(role) or [""] * len(self)
        meaning: dict[str, T] = {}
        for cell in dict.fromkeys(cells):
            try:
                meaning[cell] = convert(check_text(cell))
            except InputError as error:
                raise error.within(self.place(cells.index(cell), role)) from None
        return list(map(meaning.__getitem__, cells))

    def value(self, row: int, role: str, convert: Callable[[str], T]) -> T:
        try:
            return convert(check_text(self.columns[role][row]))
        except InputError as error:
            raise error.within(self.place(row, role)) from None

    def name(self, row: int, role: str) -> str:
        return self.value(row, role, _name)

    def names(self, role: str) -> list[str]:
        return self.values(role, _name)

    def original(self, name: str) -> Hashable:
        """Return the object that a Python user gave for a name."""
        return self._originals.get(name, name)

    def refuse_unused_for(
        self, role: str, otherwise: str, suspects: Sequence[str] | None = None
    ) -> None:
        """A role with no column may be under a title that we do not know. Have the user say."""
        suspects = self.unused if suspects is None else suspects
        if role not in self and role not in self.spelling.columns and suspects:
            raise InputError(
                f"no column is known to be {quoted(role)}, but {_listed(suspects)} may be. "
                f"Give --column {role}=TITLE, or --column {role}= if {otherwise}."
            )

    def unused_amounts(self) -> list[str]:
        """Return the unused titles but those that are seen to stand over words or dates."""
        found = []
        for at, title in enumerate(self._header.titles):
            if title and at not in self._positions.values():
                cells = {row[at] for row in self._sample if at < len(row)} - {""}
                if any(map(_AMOUNT.fullmatch, cells)) or (not cells and len(self) > _SAMPLE):
                    found.append(title)
        return found

    def summary(self) -> str:
        used = [
            role if folded(title) == role else f"{role} = {quoted(title)}"
            for role, title in self.titles.items()
        ]
        return f"Columns: {', '.join(used)}." + f" Not used: {_listed(self.unused)}." * bool(
            self.unused
        )


def _check_header(header: Header, roles: Roles, spelling: Spelling) -> None:
    place = f"line {header.line}: " if header.line else ""
    for role, title in spelling.columns.items():
        if title and role not in header.positions:
            raise InputError(
                f"{place}there is no column {quoted(title)}.{suggestion(title, header.titles)} "
                f"Give --column {role}= one of {_listed(header.titles)}."
            )
    for role in roles.needed:
        if role not in header.positions:
            raise NoHeaderError(
                f"{place}no column is named {quoted(role)}, among {_listed(header.titles)}. Start "
                f"with a header that has {', '.join(roles.needed)}, or give --column {role}=TITLE."
            )
    for role, positions in header.positions.items():
        if len(positions) > 1:
            raise InputError(
                f"{place}the columns {_listed([header.titles[at] for at in positions])} all fit "
                f"{quoted(role)}. Rename all but one, or give --column {role}=TITLE."
            )


def _listed(titles: Sequence[str]) -> str:
    return ", ".join(map(quoted, titles[:12])) + ", …" * (len(titles) > 12)


def _name(cell: str) -> str:
    if not cell:
        raise InputError("the cell is empty. Give a name, or remove the row.")
    return cell


def cell_text(value: object) -> str:
    if isinstance(value, float):  # pandas turns 7 into 7.0 in a column with a gap, which is NaN.
        return "" if math.isnan(value) else str(value).removesuffix(".0")
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, timedelta):
        return f"{text(Fraction(value // timedelta(microseconds=1), 10**6))} s"
    return text(value) if isinstance(value, int | Fraction) else str(value)
