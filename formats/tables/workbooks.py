"""A sheet of an Excel workbook as the text of a table, so that it goes the way of every other."""

import csv
import datetime
import io
import re
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.worksheet._reader import WorkSheetParser

from ...model import (
    InputError,
    accounting,
    assume,
    decimal_text,
    first_few,
    leave_unused,
    limits,
    quoted,
    suggestion,
    text,
)
from ..archives import check_members, open_archive
from .layout import Spelling, Workbook

# What a number format holds besides the number's own shape.
_DECORATION = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_CELL_BYTES = 10
_DAY_ZERO = datetime.date(1899, 12, 31)


def sheet_text(
    content: bytes,
    spelling: Spelling,
    fits: Callable[[str], bool],
    *,
    side: bool,
    companion: str | Callable[[str], bool] | None,
) -> tuple[str, Spelling]:
    """Return the chosen sheet. `fits` tells the one that has the wanted header, among several."""
    check_members(open_archive(content).infolist())
    with _parsing():
        book = openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, data_only=True, keep_links=False
        )
        named = {page.title: page for page in book.worksheets}
        load = cache(lambda title: _Sheet(book, named[title]))
        visible = [title for title, page in named.items() if page.sheet_state == "visible"]
        second = None
        if isinstance(companion, str):
            second = load(_title(companion, list(named), "there is no such file, and", "--nodes"))
        if is_chosen := spelling.sheet is not None and not side:
            sheet = load(_title(spelling.sheet or "", list(named)))
        else:
            filled = [each for each in map(load, visible) if each.rows and each is not second]
            sheet = _the_one(filled, fits, spelling.sheet)
        if callable(companion):
            others = [each for each in map(load, visible) if each.rows and each is not sheet]
            lists = [each for each in others if companion(each.text()) and not fits(each.text())]
            second = _only(lists, "list nodes", "--nodes") if lists else None
        for title in () if is_chosen else named:
            is_idle = title not in (sheet.title, second and second.title)
            if is_idle and (title not in visible or load(title).rows):
                leave_unused(f"The sheet {quoted(title)} is not used.", matters=False)
    sheet.report_looks()
    spelling, beside = replace(spelling, delimiter=","), None
    if second is not None:
        with accounting(f"sheet {quoted(second.title)}"):
            second.report_looks()
        beside = second.title, second.text(), replace(spelling, workbook=second.facts)
    return sheet.text(), replace(spelling, workbook=sheet.facts._replace(companion=beside))


@contextmanager
def _parsing() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # Of styles and extensions that it skips.
        try:
            yield
        except (InputError, MemoryError):
            raise
        except Exception:  # A damaged part fails in openpyxl in any number of ways.
            raise InputError("the workbook is damaged. Save it again, or save it as CSV.") from None


def _title(wanted: str, titles: list[str], lead: str = "there is", option: str = "--sheet") -> str:
    fitting = [title for title in titles if title.casefold() == wanted.casefold()]
    if not fitting:
        raise InputError(
            f"{lead} no sheet {quoted(wanted)}.{suggestion(wanted, titles)} Give {option} one of "
            f"{first_few([*map(quoted, titles)], 12)}."
        )
    return fitting[0]


def _the_one(sheets: list["_Sheet"], fits: Callable[[str], bool], named: str | None) -> "_Sheet":
    if not sheets:
        raise InputError("no sheet holds anything. Give a workbook with a table.")
    tables = [s for s in sheets if sum(len(row) > 1 for row in s.rows.values()) > 1] or sheets
    if len(tables) > 1:
        tables = [sheet for sheet in tables if fits(sheet.text())] or tables
        tables = [sheet for sheet in tables if sheet.title == named] or tables
    return _only(tables, "hold a table", "--sheet")


def _only(sheets: list["_Sheet"], deed: str, option: str) -> "_Sheet":
    if len(sheets) > 1:
        titles = first_few([quoted(sheet.title) for sheet in sheets], 12)
        raise InputError(f"the sheets {titles} each {deed}. Choose one with {option} NAME.")
    return sheets[0]


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl's own streaming hides merged cells, hidden rows, and formulas with no result."""

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        formula = element.find("{*}f")
        if cell["value"] is None and formula is not None and element.get("t") != "str":
            cell |= {"value": f"={formula.text or '…'}", "data_type": "f"}
        return cell


class _Sheet:
    def __init__(self, book: Any, page: Any) -> None:
        self.title: str = page.title
        self.rows: dict[int, dict[int, str]] = {}
        self.facts = Workbook([], set(), {}, set(), set())
        self._struck: dict[int, None] = {}
        self._units: defaultdict[int, dict[str, None]] = defaultdict(dict)
        self._size = 0
        styles: dict[int, _Style] = {}
        with page._get_source() as source:
            self._parser: Any = _Parser(
                source, page._shared_strings, True, book.epoch, book._date_formats,
                book._timedelta_formats,
            )  # fmt: skip
            for _, cells in self._parser.parse():
                for cell in cells:
                    if cell["value"] is not None:
                        if cell["style_id"] not in styles:
                            styles[cell["style_id"]] = _style(page, cell)
                        self._take(cell, styles[cell["style_id"]])
        self._spread_merged()
        self.columns = sorted({column for row in self.rows.values() for column in row})
        self.facts.letters.extend(map(get_column_letter, self.columns))
        self._count(len(self.rows) * len(self.columns) * _CELL_BYTES + max(self.rows, default=0))

    def text(self) -> str:
        """Each row stays on the line with its number."""
        content, line = io.StringIO(), 1
        writer = csv.writer(content, lineterminator="\n")
        for number, row in sorted(self.rows.items()):
            content.write("\n" * (number - line))
            writer.writerow([row.get(column, "") for column in self.columns])
            line = number + 1
        return content.getvalue()

    def report_looks(self) -> None:
        rows = [n for n, row in self._parser.row_dimensions.items() if _is_hidden(row)]
        if rows := [number for number in rows if int(number) in self.rows]:
            assume(f"Rows that are hidden or filtered out count like the rest: {first_few(rows)}.")
        columns = [
            get_column_letter(column)
            for span in filter(_is_hidden, self._parser.column_dimensions.values())
            for column in self.columns
            if int(span["min"]) <= column <= int(span["max"])
        ]
        if columns:
            assume(f"Hidden columns are read like the rest: {first_few(columns)}.")
        if self._struck:
            assume(
                f"Rows that are struck through count like the rest: {first_few([*self._struck])}."
            )
        for column, units in self._units.items():
            if len(units) > 1:
                shown = first_few([*map(quoted, units)])
                assume(
                    f"Column {get_column_letter(column)} is in one unit, though it shows {shown}."
                )

    def _take(self, cell: dict[str, Any], style: "_Style") -> None:
        self._put(cell["row"], cell["column"], self._shown(cell, style.shape))
        if style.is_struck:
            self._struck[cell["row"]] = None
        if style.unit and cell["data_type"] == "n":
            self._units[cell["column"]][style.unit] = None

    def _put(self, row: int, column: int, words: str) -> None:
        self._count(len(words) + _CELL_BYTES)
        if words := re.sub("[\r\n\0]+", " ", words).strip():
            self.rows.setdefault(row, {})[column] = words

    def _count(self, size: int) -> None:
        """One string may stand in many cells, so the archive's size is no bound."""
        self._size += size
        limits.BYTES.check(self._size)

    def _spread_merged(self) -> None:
        """A cell that is merged downwards is seen to hold for each of its rows."""
        merged, last = self._parser.merged_cells, max(self.rows, default=0)
        for span in merged.mergeCell if merged else ():
            column, top, _, bottom = (end or 0 for end in range_boundaries(span.ref))
            if words := self.rows.get(top, {}).get(column):
                self._count((min(bottom, last) - top) * _CELL_BYTES)
                for row in range(top + 1, min(bottom, last) + 1):
                    if row in self.rows:
                        self._put(row, column, words)
                        self.facts.merged.add(words)

    def _shown(self, cell: dict[str, Any], format: str) -> str:
        value = cell["value"]
        if cell["data_type"] == "f":
            self.facts.formulas.add(value)
        if isinstance(value, datetime.time | datetime.date | datetime.timedelta):
            words, held = _time_text(value, "s" in format.lower()), _time_text(value, True)
            if words != held:
                self._note_rounding(cell, words, held)
            return words if "h" in format.lower() else words.removesuffix(" 00:00:00")
        if isinstance(value, bool) or not isinstance(value, int | float):
            return str(value)
        # Excel keeps 15 digits, so that 0.1 + 0.2 is 0.3.
        number = Decimal(value) if isinstance(value, int) else Decimal(f"{value:.15g}")
        shown = _as_formatted(number, format)
        words = text(shown) if "?/" in format else decimal_text(shown)
        if re.fullmatch("0{2,}", format):
            words = words.zfill(len(format))
        if abs(shown - Fraction(number)) > abs(shown) / 10**14:
            self._note_rounding(cell, words, number)
        self.facts.numbers.add(words)
        return words

    def _note_rounding(self, cell: dict[str, Any], shown: str, held: object) -> None:
        place = f"{get_column_letter(cell['column'])}{cell['row']}"
        self.facts.rounded.setdefault(shown, f"{place} holds {held}")


class _Style(NamedTuple):
    shape: str
    unit: str
    is_struck: bool


def _style(page: Any, cell: dict[str, Any]) -> _Style:
    styled: Any = openpyxl.cell.ReadOnlyCell(page, **cell)
    format = styled.number_format.partition(";")[0]
    units = re.findall(r'"([^"]*)"|\[\$([^-\]]*)|([$£€¥])', format)
    unit = "".join(map("".join, units)).strip()
    return _Style(_DECORATION.sub("", format).strip(), unit, bool(styled.font.strike))


def _time_text(value: Any, seconds: bool) -> str:
    """Excel's days start in 1900, so a time of 25:00 comes as a date."""
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(_DAY_ZERO, value)
    if isinstance(value, datetime.datetime) and value < datetime.datetime(1900, 1, 3):
        value -= datetime.datetime.combine(_DAY_ZERO, datetime.time())
    if not isinstance(value, datetime.timedelta):
        return str(value)[: None if seconds else 16] + ":00" * (
            not seconds and hasattr(value, "hour")
        )
    minutes, rest = divmod(Fraction(round(value / datetime.timedelta(milliseconds=1)), 1000), 60)
    rest *= seconds
    return f"{minutes // 60}:{minutes % 60:02}:{'0' * (rest < 10)}{decimal_text(rest)}"


def _as_formatted(number: Decimal, format: str) -> Fraction:
    if fraction := re.search(r"[?#0]/([?#]{1,9}|[1-9][0-9]{0,8})", format):
        if fraction[1].isdigit():
            return Fraction(round(Fraction(number) * int(fraction[1])), int(fraction[1]))
        return Fraction(number).limit_denominator(10 ** len(fraction[1]) - 1)
    if thousands := re.search(r"[0#](,+)$", format):
        return _as_formatted(number.scaleb(-3 * len(thousands[1])), format.rstrip(","))
    shape = re.fullmatch(r"[^0#?]*[0#?,]*[0#?](?:\.([0#?]*))?[^0#?,eE]*", format)
    places = len(shape[1] or "") + 2 * format.count("%") if shape else None
    if places is None or -int(number.as_tuple().exponent) <= places:
        return Fraction(number)
    return Fraction(number.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP))


def _is_hidden(dimension: dict[str, str]) -> bool:
    return dimension.get("hidden") in ("1", "true")
