"""A table's columns by role, with the place of each cell for messages.

A table keeps its own account: a column that no reader asked for, and a row that is no data, are
reported when the reading ends, whatever the reader did or forgot.
"""

from array import array
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from itertools import compress
from typing import TypeVar

from ...model import InputError, assume, before_closing, counted, leave_unused, quoted
from ..bulk import Coded, Coder, NameCoder, Pairs, in_turn
from .body import Body
from .cells import Grid, Row, parts_of
from .column import Column, report_unused
from .layout import Header, Roles, Spelling, bracketed, find_header, folded, listed
from .names import MISSING

T = TypeVar("T")

_MOST_SPARES = 100  # Of further columns only the titles are kept.
_IDS = 10_000  # Cells with no repeat.


class Table:
    """`table[role]` is a look at a column. Taking its cells through a method counts as its use."""

    def __init__(self, header: Header, roles: Roles, spelling: Spelling) -> None:
        self.spelling, self.header, self.body = spelling, header, Body(header, spelling)
        header.check(roles, spelling, self.body.unit)
        every = [Column(title, [], at) for at, title in enumerate(header.titles)]
        self.columns = {role: every[at] for role, (at,) in header.positions.items()}
        known, used = set(roles.beside.split()), set(self.columns.values())
        self._spares = [c for c in every if c not in used and folded(c.title) not in known]
        self.chosen = spelling.columns  # The roles for which the user gave a title, or none.
        self.originals: Mapping[str, Hashable] = {}
        self.sides: Sequence[str] = ()  # Of a matrix: the names across and down.
        self._taken: set[str] = set()
        self._paired = roles.paired or ()
        self._pairs: dict[tuple[Column, ...], Pairs] = {}
        before_closing(self._settle)

    @classmethod
    def read(
        cls, content: str, roles: Roles, spelling: Spelling, *, ragged: bool = False
    ) -> "Table":
        """Read text with a header. If `ragged`, a row may leave out its last cells."""
        table = cls(find_header(content, roles, spelling), roles, spelling)
        parts = parts_of(content, table.header.delimiter)
        table.fill(parts, ragged=ragged, comments=roles.comments, characters=len(content))
        return table

    def fill(
        self,
        parts: Iterable[Row | Grid],
        *,
        ragged: bool = False,
        comments: bool = True,
        characters: int = 0,
    ) -> None:
        """`characters` is the length of the text, from which the count of rows is guessed."""
        positions = {role: column.position for role, column in self.columns.items()}
        coders = {role: Coder() for role in positions if role not in self._paired}
        both = NameCoder(characters // 20 if self._paired else 0)
        spares = {spare: dict[str, str]() for spare in self._spares[:_MOST_SPARES]}
        ids: set[Column] = set()
        kept = max([*positions.values(), *(spare.position for spare in spares)]) + 1
        for columns in self.body.data(parts, kept, ragged=ragged, comments=comments):
            for role, coder in coders.items():
                coder.extend(columns[positions[role]])
            if self._paired:
                both.extend(in_turn(*(columns[positions[role]] for role in self._paired)))
            for spare, first in spares.items():
                # Equal cells share one object, unless the column starts as one of ids would.
                if _IDS < len(first) == len(spare.cells):
                    ids.add(spare)
                cells = columns[spare.position]
                spare.cells += cells if spare in ids else map(first.setdefault, cells, cells)
        for role, coder in coders.items():
            self.put(role, coder.column())
        if self._paired:
            pairs = Pairs(both.column())
            for role, ends in zip(self._paired, (pairs.first, pairs.second), strict=True):
                self.put(role, list(ends))
            self._pairs[tuple(self[role] for role in self._paired)] = pairs

    def put(self, role: str, cells: list[str] | Coded) -> None:
        self.columns[role] = self.columns[role].holding(cells)

    def __len__(self) -> int:
        return len(self.body.lines)

    def __contains__(self, role: str) -> bool:
        return role in self.columns

    def __getitem__(self, role: str) -> Column:
        """A column that is not there has an empty title and empty cells."""
        return self.columns.get(role) or Column("", Coded([""] * bool(self), bytes(len(self))))

    def distinct(self, *roles: str) -> set[str]:
        """A look at the cells of those of the columns that are there."""
        return {cell for role in roles if role in self for cell in self[role].values}

    def pairs(self, *roles: str) -> Pairs:
        """A look at two columns together."""
        columns = tuple(self[role] for role in roles)
        return self._pairs.get(columns) or Pairs.of(*(column.cells for column in columns))

    def place(self, row: int, role: str | None = None) -> str:
        place = f"{self.body.unit} {self.body.lines[row]}"
        if role not in self.columns:
            return place
        if (book := self.spelling.workbook) and self.header.line:
            place = f"cell {book.letters[self[role].position]}{self.body.lines[row]}"
        return f"{place}, column {quoted(self[role].title)}"

    def cells(self, role: str) -> list[str]:
        self._taken.add(role)
        return self[role].cells

    def values(self, role: str, convert: Callable[[str], T]) -> list[T]:
        return list(self.converted(role, convert))

    def converted(self, role: str, convert: Callable[[str], object]) -> Coded:
        """Convert each distinct cell once."""
        self._taken.add(role)
        column, values = self[role].coded, []
        try:
            for cell in column.values:
                values.append(convert(self._vouched(cell)))
        except InputError as error:
            raise error.within(self.place(column.codes.index(len(values)), role)) from None
        return Coded(values, column.codes)

    def value(self, row: int, role: str, convert: Callable[[str], T]) -> T:
        try:
            return convert(self._vouched(self.cells(role)[row]))
        except InputError as error:
            raise error.within(self.place(row, role)) from None

    def _vouched(self, cell: str) -> str:
        return cell if self.spelling.workbook is None else self.spelling.workbook.vouched(cell)

    def names(self, role: str, *, literal: bool = False) -> list[str]:
        """Unless they are `literal`, a name such as NULL is refused as an empty cell is."""

        def name(cell: str) -> str:
            if not cell or (cell in MISSING and not literal):
                raise InputError(f"{emptiness(cell)}. Give a name, or remove the row.")
            return cell

        return self.cells(role) if self._are_names(self[role].values) else self.values(role, name)

    def pairs_of_names(self, *roles: str, literal: bool = False) -> Pairs:
        """Do as `names` does, for two columns."""
        self._taken.update(roles)
        pairs = self.pairs(*roles)
        for role in () if self._are_names(pairs.values) else roles:
            self.names(role, literal=literal)
        return pairs

    def _are_names(self, cells: Sequence[str]) -> bool:
        return self.spelling.workbook is None and all(cells) and MISSING.isdisjoint(cells)

    def original(self, name: str) -> Hashable:
        """Return the object that a Python user gave for a name."""
        return self.originals.get(name, name)

    def leave_out(
        self, rows: Sequence[int], noun: str, detail: str = "", *, matters: bool = False
    ) -> None:
        if rows:
            first = f"{'the first is ' * (len(rows) > 1)}{self.place(rows[0])}"
            leave_unused(
                f"Left out: {counted(len(rows), noun)}{detail} ({first}).", matters=matters
            )

    def remove(self, rows: Collection[int], detail: str = "", *, matters: bool = False) -> None:
        """Take rows from the columns. With a `detail` of what they are, report them too."""
        if not rows:
            return
        if detail:
            self.leave_out(sorted(rows), "row", detail, matters=matters)
        kept = [row not in rows for row in range(len(self))]
        self.body.lines, self._pairs = array("Q", compress(self.body.lines, kept)), {}
        self.columns = {k: c.holding([*compress(c.cells, kept)]) for k, c in self.columns.items()}
        self._spares = [spare.holding([*compress(spare.cells, kept)]) for spare in self._spares]

    @property
    def spares(self) -> list[Column]:
        """The columns with no role, but for untitled ones that are empty or count the rows."""
        return [s for s in self._spares if s.title or (s.distinct and not s.counts_rows)]

    @property
    def spare_amounts(self) -> list[Column]:
        return [spare for spare in self.spares if spare.holds_amounts and not spare.is_a_label]

    def is_vacant(self, role: str) -> bool:
        """Does no column play the role, with no word from the user that none does?"""
        return role not in self.chosen and not any(self[role].values)

    def take_as(self, role: str, spare: Column, *, matters: bool = True) -> None:
        """Give a vacant role to the one column that fits it."""
        self._spares.remove(spare)
        self.columns[role] = spare
        words = f'The column {spare} is taken as "{role}". See --column {role}=TITLE.'
        assume(words, matters=matters)

    def refuse_spares_for(self, role: str, suspects: Iterable[Column], otherwise: str) -> None:
        """A vacant role may be under a title that we do not know. Have the user say."""
        if self.is_vacant(role) and (fitting := list(suspects)):
            raise unsure_of(role, fitting, otherwise)

    def doubt_units(self, *roles: str) -> None:
        titles = [self[role].title for role in roles if role in self]
        if len({unit.casefold() for unit in map(bracketed, titles) if unit}) > 1:
            assume(f"{' and '.join(map(quoted, titles))} are taken to be in one unit.")

    def summary(self, also: Collection[str] = ()) -> str:
        """Name the columns that are taken, and `also` those that will be."""
        used = [
            role if folded(column.title) == role else f"{role} = {quoted(column.title)}"
            for role, column in self.columns.items()
            if role in self._taken or role in also
        ]
        return f"Columns: {', '.join(used)}."

    def _settle(self) -> None:
        taken = {self[role].position for role in self._taken if role in self}
        idle = [column for column in self.columns.values() if column.position not in taken]
        if len(self):
            report_unused(sorted([*self.spares, *idle], key=lambda column: column.position))
        self.body.report(len(self.columns))


def emptiness(cell: str) -> str:
    return f"{quoted(cell)} stands for an empty cell" if cell else "the cell is empty"


def unsure_of(role: str, suspects: Iterable[Column], otherwise: str) -> InputError:
    return InputError(
        f"no column is known to be {quoted(role)}, but {listed([*map(str, suspects)])} may "
        f"be. Give --column {role}=TITLE, or --column {role}= if {otherwise}."
    )
