"""Numbers as spreadsheets write them. Where 1,000 may be either of two, nothing is guessed."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from ...model import (
    DATE_REMEDY,
    InputError,
    Rational,
    assume,
    dashed_range,
    decimal_text,
    is_date,
    quoted,
    to_number,
)
from ..bulk import Coded
from .table import Table

_SEPARATED = re.compile(r"(?<![0-9])[0-9]*+(?:[.,][0-9]++)++")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_WRITTEN = {
    "point": re.compile(r"(?:[0-9]*|[1-9][0-9]{0,2}(?:,[0-9]{2,3})*,[0-9]{3})(?:\.[0-9]+)?"),
    "comma": re.compile(r"(?:[0-9]*|[1-9][0-9]{0,2}(?:\.[0-9]{3})+)(?:,[0-9]+)?"),
}
_PLAIN = {"point": str.maketrans("", "", ","), "comma": str.maketrans(",", ".", ".")}
_ONES = str.maketrans("23456789", "1" * 8)
_BARE = re.compile(r"-?[0-9]+(?:[.,][0-9]+)?")
_WIDE = str.maketrans("０１２３４５６７８９．－", "0123456789.-")
_SPACED = re.compile(r"(?<![0-9.,])[0-9]{1,3}(?:[ \xa0\u2009\u202f'’][0-9]{3})+(?![0-9/])")
_CURRENCY = re.compile(
    r"\s?(?:(?:US|[RAC])?\$|[£€¥₹₽₺₩₪₴₫฿]|(?<![^\W\d])(?:USD|EUR|GBP|CHF|JPY|CAD|AUD|BRL|SEK|NOK|DKK"
    r"|PLN|RON|CZK|Euro|[Kk]r\.?|zł|Kč|lei)(?![^\W\d]))\s?"
)
_PAIR = re.compile(r"[(\[{<]\s*[^,;|()]+[,;|][^,;|()]+[)\]}>]")
_ACCOUNTING = re.compile(r"\(([0-9.,]+)\)|([0-9.,]+)-")
# A spreadsheet makes these of 1/3. As arithmetic they would be read without complaint.
_DATE = re.compile(r"[0-9]+(?:[-–][0-9]+){1,2}|[0-9]+/[0-9]+/[0-9]+")


class Numbers:
    """The reader for the numbers in some columns, which between them show the decimal mark."""

    def __init__(self, table: Table, *roles: str, money: bool = False) -> None:
        self._table, self._money = table, money
        self._stated: str | None = table.spelling.decimal
        self._typed = table.spelling.workbook.numbers if table.spelling.workbook else ()
        self._merged = table.spelling.workbook.merged if table.spelling.workbook else ()
        columns = [table[role].values for role in roles if role in table]
        cells = {cell for cell in chain(*columns) if not cell.isdigit()}
        # Neither a mark nor a currency depends on which digit it is, unless that is 0.
        cells = {cell.translate(_ONES) for cell in cells.difference(self._typed)}
        self._shown = {mark for cell in cells for mark in _marks_shown(cell)}
        self._currency: str | None = None
        titles = (table[role].title for role in roles)
        signs = (_CURRENCY.search(words) for words in chain(titles, cells) if not words.isdigit())
        self.currency = next((sign[0].strip() for sign in signs if sign), "")
        self._grouped = any(map(_grouped, columns))

    def amounts(self, role: str) -> list[Rational]:
        """Return a column's numbers, none of which may be negative."""
        column = self._table.converted(role, self.number)
        if min(column.values, default=0) < 0:
            place = self._table.place(next(r for r, n in enumerate(column) if n < 0), role)
            raise InputError(f"{place}: it is negative. Give 0 or more.")
        return list(column)

    def terms(self, role: str, convert: Callable[[object], object], empty: object = None) -> Coded:
        """Return a column of a network. A curve stays text, which the network fits to its range."""

        def read(cell: str) -> object:
            value = convert(plain := self.plain(cell))
            return value if isinstance(value, tuple | int) else plain

        return self._table.converted(role, lambda cell: read(cell) if cell else empty)

    def number(self, cell: str) -> Rational:
        if not cell:
            raise InputError("the cell is empty. Give a number, or remove the row.")
        plain = self.plain(cell)
        try:
            return to_number(plain)
        except InputError:
            if re.search("[^-+0-9.,/eE ]", plain) or not re.search("[0-9]", plain):
                raise InputError(
                    f"cannot read {quoted(cell)} as a number. Write one such as 12.5 or 25/2."
                ) from None
            raise

    def plain(self, cell: str) -> str:
        """Return a number or an expression with decimal points and no other separators."""
        if not cell.isascii():
            cell = cell.translate(_WIDE)
        if cell in self._merged:
            assume(f"The merged cell with {cell} counts in each of its rows.", topic="merged")
        if cell.isdigit() or cell in self._typed:
            return cell
        if _BARE.fullmatch(cell):
            return self._pointed(cell)
        if _is_a_formula(cell):
            return cell
        if is_date(cell):
            raise InputError(f"{quoted(cell)} looks like a date. {DATE_REMEDY}")
        if _DATE.fullmatch(cell) or dashed_range(cell.replace(",", ".")):
            raise InputError(
                f"{quoted(cell)} looks like a date or a range. Write a number, in a column that "
                "the spreadsheet keeps as text."
            )
        bare = _SPACED.sub(lambda group: re.sub("[^0-9]", "", group[0]), self._unpriced(cell))
        bare = re.sub("(?<=[0-9])[.,][-–]$", "", bare)  # 12,- has no cents.
        negative = _ACCOUNTING.fullmatch(bare)
        if _PAIR.fullmatch(bare) and not (negative and self._money):
            raise InputError(
                f"{quoted(cell)} looks like a pair of numbers. Give each its own column, or write "
                "a negative number with a minus sign in front."
            )
        if negative:
            bare = f"-{negative[1] or negative[2]}"
            if not self._money:
                assume(f"{quoted(cell)} is taken as negative, as in accounts.", topic="accounts")
        return self._pointed(bare)

    def _pointed(self, bare: str) -> str:
        return _SEPARATED.sub(
            lambda number: number[0].translate(_PLAIN[self._mark(number[0])]), bare
        )

    def _unpriced(self, cell: str) -> str:
        if sign := _CURRENCY.search(cell):
            self._currency = self._currency or sign[0].strip()
            if sign[0].strip() != self._currency:
                raise InputError(
                    f"{quoted(cell)} is not in {self._currency}, as others are. Use one currency."
                )
        return _CURRENCY.sub("", cell, 1)

    def _mark(self, number: str) -> str:
        fitting = [mark for mark, form in _WRITTEN.items() if form.fullmatch(number)]
        if not fitting or (self._stated and self._stated not in fitting):
            stated = f" with a decimal {self._stated}" if fitting else ""
            raise InputError(
                f"cannot read {quoted(number)} as a number{stated}. Write 12.5 or 25/2."
            )
        if len(self._shown) > 1 and not self._stated:
            assume("Both a point and a comma are taken as the decimal mark, each where it fits.")
        if self._stated or len(fitting) == 1:
            return self._stated or fitting[0]
        if len(self._shown) == 1:
            return next(iter(self._shown))
        point, comma = (decimal_text(to_number(number.translate(_PLAIN[mark]))) for mark in _PLAIN)
        if self._shown or "." not in number or self._may_part_thousands():
            raise InputError(
                f"{quoted(number)} is ambiguous. Give --decimal point if it is {point}, "
                f"or --decimal comma if it is {comma}."
            )
        if self._grouped or self._money or self._table.header.delimiter != ",":
            words = f"{quoted(number)} is taken as {point}. Give --decimal comma if it is {comma}."
            assume(words, topic="thousands")
        return "point"

    def _may_part_thousands(self) -> bool:
        """Semicolons are the sign of a country in which 1.000 is a thousand. Money has cents."""
        dollars = self.currency in ("$", "£") and not self._grouped
        other_money = self.currency and not dollars
        if other_money or self._table.header.delimiter == ";" or self._table.spelling.workbook:
            return True
        return self._grouped and (self._money or self._table.header.delimiter != ",")


def prices(table: Table, *roles: str) -> Numbers:
    """Return the reader for costs, which are money if a currency says so."""
    numbers = Numbers(table, *roles)
    return Numbers(table, *roles, money=True) if numbers.currency else numbers


def _grouped(cells: Sequence[str]) -> bool:
    """No format writes both 500 and 1.250, unless the point parts thousands."""
    short = any(len(cell) < 4 and cell.isdigit() for cell in cells)
    return short and any(cell.endswith("0") and _EITHER.fullmatch(cell) for cell in cells)


def _is_a_formula(cell: str) -> bool:
    """In one with arguments, or in LaTeX, a comma is no decimal mark and $ no currency."""
    return bool(re.search(r"(?i)m(in|ax)\s*\(|\\[a-z]|^\$.*\$$", cell))


def _marks_shown(cell: str) -> Iterator[str]:
    if not cell.isdigit() and not _is_a_formula(cell):
        for number in _SEPARATED.findall(cell):
            if not _EITHER.fullmatch(number):
                yield from (mark for mark, form in _WRITTEN.items() if form.fullmatch(number))


def is_numeric(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[.,]?[0-9][-+0-9.,/eE]*", cell))
