"""From a table's text to its cells: row by row, or a block of regular rows at a time."""

import csv
import re
import unicodedata
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

from ...model import InputError
from ..files import blocks_of, lines_of
from .writing import unguarded

SPACES = " "  # As a delimiter: any run of white space.
BLOCK = 1 << 15  # Characters.
_PADDING = " \t\n\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\ufeff"

Row: TypeAlias = tuple[int, list[str]]


class Grid(NamedTuple):
    """Rows of one length, none of them empty, on the lines from `line` on."""

    line: int
    columns: list[list[str]]

    def rows(self) -> Iterator[Row]:
        return enumerate(map(list, zip(*self.columns, strict=True)), self.line)


def records(content: str, delimiter: str) -> Iterator[Row]:
    """Yield each row that is not empty with its first line's number, without stray spaces."""
    return rows_in(parts_of(content, delimiter))


def filled(cells: list[str]) -> list[str]:
    return [*filter(None, cells)]


def width_of(cells: list[str]) -> int:
    """Count the cells as far as the last that is filled."""
    return len(cells) if cells[-1] else max(at for at, cell in enumerate(cells) if cell) + 1


def rows_in(parts: Iterable[Row | Grid]) -> Iterator[Row]:
    for part in parts:
        if isinstance(part, Grid):
            yield from part.rows()
        else:
            yield part


def parts_of(content: str, delimiter: str) -> Iterator[Row | Grid]:
    """Yield the same as `records`, but a block of regular rows as one grid."""
    blocks, line = (_tidied(block, delimiter) for block in blocks_of(content, BLOCK)), 1
    waiting: deque[str] = deque()

    def lines() -> Iterator[str]:
        while waiting:
            yield waiting.popleft()
            if not waiting:  # The row goes on, in quotes, in the next block.
                waiting.extend(_lines(next(blocks, ""), delimiter))

    for block in blocks:
        if line > 1 and (columns := _columns(block, delimiter)):
            yield Grid(line, columns)
            line += len(columns[0])
            continue
        waiting.extend(_lines(block, delimiter))
        reader, first = _reader(lines(), delimiter), line
        while waiting:
            try:
                cells = [cell.strip(_PADDING) for cell in next(reader)]
            except csv.Error:
                raise InputError(
                    f"line {line}: a cell opens a double quote that does not close at its end, or "
                    f"has more than {csv.field_size_limit():,} characters. Inside quotes, write "
                    '"" for ".'
                ) from None
            if any(cells) and not (line == 1 and cells[0].lower().startswith("sep=")):
                yield line, _unwrapped(cells)
            line = first + reader.line_num


def _tidied(block: str, delimiter: str) -> str:
    if not block.isascii():  # An accent is one character or two, and the eye cannot tell.
        block = unicodedata.normalize("NFC", block)
    if delimiter != SPACES and '" ' in block:
        block = re.sub(rf'(?m)(?<!")" +(?={re.escape(delimiter)}|$)', '"', block)
    return block


def _lines(block: str, delimiter: str) -> Iterator[str]:
    lines = lines_of(block)
    return map(" ".join, map(str.split, lines)) if delimiter == SPACES else lines


def _reader(lines: Iterable[str], delimiter: str) -> Any:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)


def _columns(block: str, delimiter: str) -> list[list[str]] | None:
    """Return the block's columns, if each of its lines is a row, and all are equally long."""
    count = block.count("\n")
    if not block.endswith("\n") or len(block) > csv.field_size_limit():
        return None
    if delimiter == SPACES or '"' in block or "\r" in block:
        try:
            rows = list(_reader(_lines(block, delimiter), delimiter))
        except csv.Error:
            return None
        if len(rows) != count or len(set(map(len, rows))) > 1:
            return None
        cells, width = list(chain.from_iterable(rows)), len(rows[0])
        step = width
    else:  # With no quotes there is nothing to parse. Each line end becomes a cell of its own.
        cells = block.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)[:-1]
        width = cells.index("\n")
        step = width + 1
        if len(cells) != count * step or cells[width::step].count("\n") != count:
            return None
    columns = [cells[at::step] for at in range(width)]
    if any(pad in block for pad in _PADDING if pad not in ("\n", delimiter)) or step == width:
        columns = [[cell.strip(_PADDING) for cell in column] for column in columns]
    if not any(map(all, columns)):
        return None
    return [*map(_unwrapped, columns)] if "'" in block or "=" in block else columns


def _unwrapped(cells: list[str]) -> list[str]:
    return [_bare(cell) if cell and cell[0] in "='" else cell for cell in cells]


def _bare(cell: str) -> str:
    """Exports write ="007" so that a spreadsheet keeps the zeros."""
    kept = re.fullmatch(r'="([^"]+)"', cell)
    return kept[1] if kept else unguarded(cell)
