"""Where a table's header is, what separates its cells, and which column plays which role."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Literal, NamedTuple

from ...model import InputError, assume, quoted, suggestion
from .cells import SPACES as SPACES
from .cells import filled
from .cells import records as records
from .column import Column
from .writing import csv_text

DELIMITERS = ",;\t|"
_NAMED = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": SPACES}
_HEADER_WITHIN = 50  # Rows that are not empty.
_BRACKETED = re.compile(r"(?<=.)[(\[]([^)\]]{,20})[)\]]\s*$")


class NoHeaderError(InputError):
    """No row names the columns that are needed."""


class Workbook(NamedTuple):
    """What a sheet knew of its cells, and their text no longer shows."""

    letters: list[str]
    numbers: set[str]
    rounded: dict[str, str]
    formulas: set[str]
    merged: set[str]
    # A second sheet's title, text and spelling.
    companion: "tuple[str, str, Spelling] | None" = None

    def vouched(self, cell: str) -> str:
        if cell in self.formulas:
            raise InputError(
                f"the formula {quoted(cell)} has no saved result. Open the workbook and save it."
            )
        if cell in self.rounded:
            words = f"A cell is taken as shown: {self.rounded[cell]}, and shows {cell}."
            assume(words, topic="rounded cells")
        return cell


@dataclass(frozen=True)
class Spelling:
    """What a user says about a file where it is ambiguous. `columns` maps a role to a title."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: Literal["point", "comma"] | None = None
    dates: Literal["dmy", "mdy"] | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    workbook: Workbook | None = None  # Set by the reader, if the text was a sheet.

    def __post_init__(self) -> None:
        for key, options in (("decimal", ("point", "comma")), ("dates", ("dmy", "mdy"))):
            if (given := getattr(self, key)) not in (None, *options):
                raise InputError(f"--{key} is {quoted(given)}. Write {' or '.join(options)}.")
        if self.delimiter is not None:
            mark = _NAMED.get(self.delimiter, self.delimiter)
            if len(mark) != 1 or mark in '"\r\n\0':
                raise InputError(
                    f"--delimiter is {quoted(mark)}. Give one character, or tab or space."
                )
            object.__setattr__(self, "delimiter", mark)


class Roles(NamedTuple):
    """What a table's columns are for: each role with its usual titles, the likeliest first.

    `by_cells` finds roles from the columns' content, where the titles are not known. `beside` are
    titles that a format defines, and that have no bearing on the question. `paired` are two roles
    that a reader will ask for as `Table.pairs`.
    """

    titles: Mapping[str, str]
    needed: tuple[str, ...]
    by_cells: Callable[[list[Column]], dict[str, Column]] | None = None
    beside: str = ""
    comments: bool = True
    paired: tuple[str, str] | None = None

    def positions(self, header: Sequence[str], chosen: Mapping[str, str]) -> dict[str, list[int]]:
        """Return the columns that fit each role best. More than one is a fault."""
        known = list(map(folded, header))
        found = {}
        for role, title in chosen.items():
            if role not in self.titles:
                raise InputError(
                    f"--column: there is no role {quoted(role)}.{suggestion(role, self.titles)} "
                    f"The roles are {', '.join(self.titles)}."
                )
            if title:
                found[role] = _where(header, title) or _where(known, folded(title) or title)
            if title and title.isdecimal() and not found[role]:
                place = int(title[:9]) - 1  # A column with no title goes by its number.
                found[role] = [place] if header[place:][:1] == [""] else []
        # The way back may have the capacity of the way there.
        taken = set(chain(*(at for role, at in found.items() if role != "reverse")))
        for role, usual in self.titles.items():
            if role not in chosen:
                fitting = (_where(known, title) for title in usual.split() if title in known)
                found[role] = next((at for at in fitting if at and at[0] not in taken), [])
                taken.update(found[role])
        return {role: at for role, at in found.items() if at}


def _where(titles: Sequence[str], wanted: str) -> list[int]:
    return [position for position, title in enumerate(titles) if title == wanted]


def folded(title: str) -> str:
    """Return a title without its case, accents, punctuation or unit in brackets."""
    bare = _BRACKETED.sub("", title[:200])
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", bare.casefold())))


def bracketed(title: str) -> str:
    """Return what ends a title in brackets, which is mostly a unit."""
    unit = _BRACKETED.search(title[:200])
    return unit[1].strip() if unit else ""


def stated_delimiter(content: str, spelling: Spelling) -> str | None:
    """Return the user's delimiter, or the one in Excel's first line `sep=;`."""
    stated = re.match(r'"?sep=(.)"?\n', content, re.IGNORECASE)
    return spelling.delimiter or (stated[1] if stated else None)


def commonest_delimiter(content: str, spelling: Spelling) -> str | None:
    """For a file with no header: the stated one, or else the one that the most lines have."""
    lines = (top := re.sub(r'"[^"\n]*+"', "", content[:1_000_000])).split("\n")
    # A comma is the likeliest to be part of a cell, so it loses a tie.
    counts = {mark: sum(mark in line for line in lines) if mark in top else 0 for mark in "\t;|,"}
    commonest = max(counts, key=counts.__getitem__)
    return stated_delimiter(content, spelling) or (commonest if counts[commonest] else None)


class Header(NamedTuple):
    delimiter: str
    line: int
    titles: list[str]
    positions: dict[str, list[int]]

    def has(self, roles: Iterable[str]) -> bool:
        return self.positions.keys() >= {*roles}

    def check(self, roles: Roles, spelling: Spelling, unit: str) -> None:
        """Refuse it unless it has each column that is chosen or needed, and each only once."""
        place, titles = f"{unit} {self.line}: " * bool(self.line), [*map(quoted, self.titles)]
        for role, title in spelling.columns.items():
            if title and role not in self.positions:
                raise InputError(
                    f"{place}there is no column {quoted(title)}.{suggestion(title, self.titles)} "
                    f"Give --column {role}= one of {listed(titles)}."
                )
        for role in roles.needed:
            if role not in self.positions:
                raise NoHeaderError(
                    f"{place}no column is named {quoted(role)}, among {listed(titles)}. Start with "
                    f"a header that has {', '.join(roles.needed)}, or give --column {role}=TITLE."
                )
        for role, positions in self.positions.items():
            if len(positions) > 1:
                raise InputError(
                    f"{place}the columns {listed([titles[at] for at in positions])} all fit "
                    f"{quoted(role)}. Rename all but one, or give --column {role}=TITLE."
                )


def listed(labels: Sequence[str]) -> str:
    return ", ".join(labels[:12]) + ", …" * (len(labels) > 12)


def find_header(content: str, roles: Roles, spelling: Spelling) -> Header:
    """Return the header as its titles tell it, or else as the cells do."""
    if (header := likeliest_header(content, roles, spelling)) is None:
        next(records(content, ","), None)  # Raises if broken quotes hide every row.
        raise NoHeaderError("it is empty. Give a file that holds a table.")
    if header.has(roles.needed):
        return header
    return _header_by_cells(content, roles, spelling) or header


def likeliest_header(content: str, roles: Roles, spelling: Spelling) -> Header | None:
    """Return the first row with all the needed roles, or else the row with the most roles."""
    stated = stated_delimiter(content, spelling)
    candidates = []
    for delimiter in stated or DELIMITERS + SPACES:
        with suppress(InputError):
            for line, titles in islice(records(content, delimiter), _HEADER_WITHIN):
                candidates.append((delimiter, line, titles))
    headers = [
        Header(delimiter, line, titles, roles.positions(titles[:10_000], spelling.columns))
        for delimiter, line, titles in candidates
    ]

    def rank(header: Header) -> tuple[int, ...]:
        whole = header.has(roles.needed)
        # A title such as "Flows from A to B" is a header only if nothing else is.
        spaced = header.delimiter == SPACES
        if whole and spaced:
            return 1, len(header.positions) - len(header.titles), -header.line
        if whole:
            return 2, -header.line, len(header.positions)
        return 0, not spaced, len(header.positions), len(header.titles), -header.line

    return max(headers, key=rank, default=None)


def _header_by_cells(content: str, roles: Roles, spelling: Spelling) -> Header | None:
    """Return a header whose needed roles are told from the cells. With no titles, its line is 0."""
    if roles.by_cells is None or not spelling.columns.keys().isdisjoint(roles.needed):
        return None
    delimiter = commonest_delimiter(content, spelling) or SPACES
    rows = [row for row in islice(records(content, delimiter), 100_000) if row[1][0][:2] != "# "]
    widths = Counter(len(filled(cells)) for _, cells in rows[:1000])
    width = widths.most_common(1)[0][0] if rows else 0
    top = next((at for at, (_, c) in enumerate(rows[:5]) if len(filled(c)) >= width), None)
    if top is None or not 2 <= width <= 100:
        return None
    line, titles = rows[top]
    body = [cells + [""] * (len(titles) - len(cells)) for _, cells in rows[top + 1 :]]
    below = set(chain(*body)) - {""}
    if any(title[:1].isdigit() or title in below for title in titles):
        body, line, titles = [titles, *body], 0, [str(n + 1) for n in range(len(titles))]
    columns = [Column(title, [cells[at] for cells in body], at) for at, title in enumerate(titles)]
    found = roles.by_cells(columns) if body and not (top and not line) else {}
    if not found or len(set(filled(titles))) < len(filled(titles)):
        return None
    if not all(column.title for column in found.values()):
        return None
    taken = " and ".join(f'{column} as "{role}"' for role, column in found.items())
    assume(f"From their cells, the columns are taken so: {taken}. See --column ROLE=TITLE.")
    chosen = {role: column.title for role, column in found.items()} | dict(spelling.columns)
    return Header(delimiter, line, titles, roles.positions(titles, chosen))


def survives(words: str) -> bool:
    """Is this text read back as it is, wherever in a table it is written?"""
    if re.search("[\0\r\ud800-\udfff]", words) or words in ("", "#") or len(words) > 100_000:
        return False
    return [row for _, row in records(csv_text([["-", words]]), ",")] == [["-", words]]
