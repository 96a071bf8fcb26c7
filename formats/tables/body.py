"""Which rows of a table are data. Each of the others is reported, or is plainly no data."""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence

from ...model import InputError, assume, counted, leave_unused, quoted
from .cells import Grid, Row, filled, width_of
from .column import Column
from .layout import Header, Spelling

_BATCH = 500  # Rows.
_RULE = re.compile(r":?-{3,}:?|`{3}[a-z]*|")


class Body:
    """`lines` has the number of each row of data, and `unit` is what messages call a line."""

    def __init__(self, header: Header, spelling: Spelling) -> None:
        self._header, self._is_sheet = header, spelling.workbook is not None
        self.unit = "line" if header.delimiter and not self._is_sheet else "row"
        self.lines = array("Q")
        self.above: list[Row] = []
        self.comments: list[Row] = []
        self._marked: list[int] = []

    def data(
        self, parts: Iterable[Row | Grid], kept: int, *, ragged: bool, comments: bool
    ) -> Iterator[Sequence[Sequence[str]]]:
        """Yield at least `kept` columns of the rows that are data, for some rows at a time."""
        delimiter, top, titles, positions = self._header
        width, needed, usual = width_of(titles), max(positions.values())[0] + 1, 0
        batch: list[list[str]] = []

        def is_plain(columns: list[list[str]]) -> bool:
            """Would the loop below take each row as it is?"""
            return (
                max(kept, 2) <= len(columns) <= usual
                and not any(map(any, columns[width:]))
                and titles[0] not in columns[0]
                and "\n#" not in "\n".join(["", *columns[0]])
            )

        for part in parts:
            whole = part.columns if isinstance(part, Grid) and is_plain(part.columns) else None
            if batch and (whole or len(batch) > _BATCH):
                yield list(zip(*batch, strict=False))
                batch = []
            if whole:
                self.lines.fromlist([*range(part[0], part[0] + len(whole[0]))])
                yield whole
                continue
            for line, cells in part.rows() if isinstance(part, Grid) else [part]:
                is_marked = delimiter and cells[0].startswith("#")
                if line < top:
                    (self.comments if is_marked else self.above).append((line, cells))
                    continue
                if is_marked and comments and line > top and _is_comment(cells):
                    self.comments.append((line, cells))
                    continue
                if top and cells == titles:  # It comes again where files were joined end to end.
                    if self.comments and self.lines and self.comments[-1][0] > self.lines[-1]:
                        self._doubt_section(*self.comments[-1])
                    continue
                if comments and (not usual or len(cells) == 1) and self._is_aside(line, cells):
                    continue
                if is_marked and comments:
                    self._marked.append(line)
                usual = usual or len(cells)
                if len(cells) != width:
                    # A comma in a number pushes the other cells to the right, perhaps empty ones.
                    pushed = delimiter == "," and len(cells) > max(usual, len(titles))
                    if pushed or any(cells[width:]) or (len(cells) < needed and not ragged):
                        raise self._width_error(line, len(cells), width)
                if len(cells) < kept:
                    cells += [""] * (kept - len(cells))
                self.lines.append(line)
                batch.append(cells)
        if batch:
            yield list(zip(*batch, strict=False))

    def _is_aside(self, line: int, cells: list[str]) -> bool:
        if all(map(_RULE.fullmatch, cells)):  # Markdown and databases draw one below the header.
            return True
        words, (_, top, _, positions) = " ".join(filled(cells)), self._header
        is_footer = len(cells) == 1 < len(positions) and re.match(r"[(*]|[^\W\d]+: ", words)
        is_first = top and not self.lines and [0] in positions.values()
        has_units = is_first and not cells[0] and not re.search("[0-9]", words)
        if is_footer or has_units:
            self.set_aside(line, cells)
        return bool(is_footer or has_units)

    def set_aside(self, line: int, cells: list[str]) -> None:
        words = quoted(" ".join(filled(cells)))
        leave_unused(f"{self.unit.title()} {line} is no data, and is not used: {words}.")

    def _doubt_section(self, line: int, cells: list[str]) -> None:
        words = f"The rows below {quoted(cells[0])} on {self.unit} {line} count with all others."
        assume(words, topic="sections")

    def _width_error(self, line: int, found: int, width: int) -> InputError:
        remedy = "Put double quotes around a cell that holds the separator."
        if found < width:
            remedy = "Give the rest, even if empty, or restore the file if it is cut short."
        elif self._is_sheet:
            remedy = "Give the last ones a title, or clear them."
        return InputError(
            f"{self.unit} {line}: it has {counted(found, 'cell')}, not {width}. {remedy}"
        )

    def report(self, roles: int) -> None:
        """A row looks like data if it has a cell for each of so many roles."""
        unit, lines = self.unit.title(), self.lines
        for line, cells in self.above:
            words, like_data = quoted(" ".join(filled(cells))), len(filled(cells)) >= roles
            leave_unused(
                f"{unit} {line} stands above the header, and is not used: {words}.",
                matters=like_data,
                topic=f"above {like_data}",
            )
        if 0 < 2 * len(self._marked) <= len(lines):
            assume(f"{unit} {self._marked[0]} starts with #, but counts as data.")
        for line, cells in self.comments:
            if lines and line > lines[0] and Column("", [cells[0].strip("# ")]).holds_days:
                self._doubt_section(line, cells)
            if cells[0] == "#" and len(filled(cells)) >= roles:
                words = f"{unit} {line} starts with #, and is taken as a comment."
                leave_unused(words, topic="comments like data")


def _is_comment(cells: list[str]) -> bool:
    return (
        cells[0] == "#"
        or (cells[0].startswith("# exactflow ") and len(cells) < 4)
        or not any(cells[1:])
    )
