"""Paragraphs and tables that are not yet in any one markup."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ..model import Answer, End, Network, Piece, Rational, decimal_text, pieces_of, printable, text
from ..model.nonlinear.algebraic import approximate


class Table(NamedTuple):
    """It may be long, so `cells` words only the rows that are shown."""

    header: Sequence[str]
    rows: Sequence[Any]
    cells: Callable[[Any], Iterable[str]] = list

    @classmethod
    def by_title(
        cls, header: Sequence[str], rows: Sequence[Any], state: Callable[[Any], Mapping[str, str]]
    ) -> "Table":
        return cls(header, rows, lambda row: map(state(row).__getitem__, header))

    def worded(self, most: int | None = None) -> list[list[str]]:
        """Of more rows than `most`, those in the middle give way to dots."""
        if most is None or len(self.rows) <= most:
            return [[*self.cells(row)] for row in self.rows]
        ends = self.rows[: most // 2], self.rows[-most // 2 :]
        first, last = (self._replace(rows=rows).worded() for rows in ends)
        return [*first, ["…"] * len(self.header), *last]


# An empty text parts two groups, where a medium does not part every paragraph.
Block: TypeAlias = str | Table

_VALUE_NAMES = {
    "min": "Minimum flow",
    "max": "Maximum flow",
    "min-cost": "Least cost",
    "min-cost-max": "Least cost of a maximum flow",
}


def table_of(rows: Sequence[Sequence[object]]) -> Table:
    header, *body = (
        [decimal_text(c) if isinstance(c, Fraction) else str(c) for c in row] for row in rows
    )
    return Table(header, body)


def flow_name(network: Network) -> str:
    return _VALUE_NAMES[network.objective]


def one_line(words: str) -> str:
    return printable(" ".join(words.split())) if words.strip() else ""


def cut_short(words: str, most: int) -> str:
    return words if len(words) <= most else f"{words[: most - 1]}…"


def piece_table(answer: Answer) -> Table:
    def cells(piece: Piece) -> list[str]:
        ends = piece[:2]
        return [*map(with_decimal, ends), str(piece), *(_value(answer, end) for end in ends)]

    return Table(("λ from", "to", "value", "at the start", "at the end"), pieces_of(answer), cells)


def with_decimal(number: Any) -> str:
    return text(number) if is_plain(number) else f"{text(number)} {rounded(number)}"


def read_back(written: str) -> Rational:
    """Return the number that `text` wrote. It may have more digits than `int` would read."""
    numerator, *below = (int(Decimal(part)) for part in written.split("/"))
    return Fraction(numerator, *below) if below else numerator


def short_decimal(number: Rational) -> str:
    """Return a number exactly: as money is written if six places hold it, else as a fraction."""
    return text(number) if 10**6 % number.denominator else decimal_text(number)


def with_short_decimal(number: Rational) -> str:
    return " = ".join(dict.fromkeys([text(number), short_decimal(number)]))


def amount_text(number: Rational) -> str:
    """Return a number exactly, and also rounded if it has no short decimal."""
    if 10**6 % number.denominator:
        close = round(Fraction(number), 4 if -10 < number < 10 else 2)
        return f"{text(number)} ≈ {decimal_text(close)}"
    return decimal_text(number)


def rounded(irrational: Any) -> str:
    return f"≈ {approximate(irrational, 7)}"


def is_plain(number: Any) -> bool:
    return isinstance(number, Fraction | float) or number.is_Rational


def _value(answer: Answer, at: End) -> str:
    if isinstance(at, float):
        return ""
    value: Any = answer.value(at)
    return text(value) if is_plain(value) else rounded(value)
