"""A table with names across and down, a margin of amounts on the right, and another below."""

import re
from typing import NamedTuple

from ...model import InputError
from .cells import Row, filled, width_of
from .column import Column
from .layout import SPACES, Header, Roles, Spelling, commonest_delimiter, folded, records
from .table import Table
from .totals import is_total

# Stems, as `folded` leaves them. Other labels do as well, but then the cells must tell.
GIVING = re.compile(
    "suppl[yi](?!er)|capacit|availab|stocks?$|output|produc[ct]?ion|produzione|angebot|vorrat|kapazit"
    "|bestand|offre|ofert|offert|disponib|aanbod|poda[zż]|utbud|tilbud|nabidka|запас|предложен"
    "|供給|供应|产量|공급"
)
TAKING = re.compile(
    "demand|requir|need(?:s|ed)?$|nachfrage|bedarf|besoin|domanda|fabbisogno|procura|necesa|cerere|vraag"
    "|popyt|efterfr|poptavka|talep|потребн|спрос|需要|需求|销量|수요"
)
_ENTRY = re.compile(r"(?i)$|[^\w]|[0-9¼-¾]|λ|lambda|inf|m$|(?:[a-z]{3} ?|kr\.? ?|r\$ ?)[0-9]")
_MOST_ASIDES = 8


class Margins(NamedTuple):
    """`rows` are equally long, from the header to the margin below."""

    delimiter: str
    rows: list[Row]
    asides: list[Row]
    comments: list[Row]

    @property
    def labels(self) -> tuple[str, str]:
        """That of the last column, and that of the last row."""
        return self.rows[0][1][-1], self.rows[-1][1][0]

    @property
    def is_labelled(self) -> bool:
        labels = [*map(folded, self.labels)]
        return any(GIVING.search(a) and TAKING.search(b) for a, b in (labels, labels[::-1]))

    def table(self, spelling: Spelling) -> Table:
        """Each column's role is its position, as text."""
        line, titles = self.rows[0]
        titles = [title or str(at + 1) for at, title in enumerate(titles)]
        header = Header(self.delimiter, line, titles, {str(at): [at] for at in range(len(titles))})
        table = Table(header, Roles({}, ()), spelling)
        table.body.comments = self.comments
        table.fill(self.rows[1:], comments=False)
        return table


def find_margins(content: str, spelling: Spelling, *, labelled: bool) -> Margins | None:
    """If `labelled`, the text may well be something else, and both labels must be known."""
    if labelled and not names_a_margin(content):
        return None
    delimiter = commonest_delimiter(content, spelling) or SPACES
    try:
        found = _margins(content, delimiter)
    except InputError:  # Broken quotes, which the reader of other tables will report.
        return None
    if found and (found.is_labelled or (not labelled and _cells_tell(found))):
        return found
    return None


def names_a_margin(content: str) -> bool:
    """Does one of the last lines start with a word for supply or demand?"""
    lines = [line.strip(',;\t| "') for line in content[-1_000_000:].rsplit("\n", 200)[-200:]]
    starts = (re.split('[,;\t|"0-9]', line[:100])[0] for line in lines if line)
    return any(map(_is_known, [*starts][-_MOST_ASIDES:]))


def _is_known(label: str) -> bool:
    return bool(GIVING.search(folded(label)) or TAKING.search(folded(label)))


def _margins(content: str, delimiter: str) -> Margins | None:
    rows: list[Row] = []
    comments: list[Row] = []
    odd, seen = 0, set()
    for line, cells in records(content, delimiter):
        (comments if re.match("#( |$)", cells[0]) else rows).append((line, cells))
        odd += cells[0][:1] != "#" and (_first(cells) in seen or not _is_amounts(cells))
        seen.add(_first(cells))
        if odd > _MOST_ASIDES:
            return None
    full = [at for at, (_, cells) in enumerate(rows) if len(filled(cells)) > 1]
    ends = [at for at in full if _is_amounts(rows[at][1])]
    if not ends:
        return None
    last = next((at for at in reversed(full) if _is_known(_first(rows[at][1]))), ends[-1])
    last = max([last, *(at for at in ends if not is_total(_first(rows[at][1])))])
    widths = [width_of(cells) for _, cells in rows]
    width = max(widths[at] for at in ends)
    # The header ends in a known label. Else it is the first wide row, unless that only spans it.
    top = next(at for at in full if widths[at] >= width - 1)
    headers = [at for at in full[:5] if at < last - 1 and _ends_in_a_word(rows[at][1])]
    top = next((at for at in reversed(headers) if _is_known(rows[at][1][widths[at] - 1])), top)
    if top + 1 in headers and not _is_known(rows[top][1][widths[top] - 1]):
        top += 1
    line, titles = rows[top]
    is_short = widths[top] == width - 1 and titles[0] and _ends_in_a_word(titles)
    if is_short and (delimiter == SPACES or _is_known(titles[width - 2])):
        rows[top], widths[top] = (line, ["", *titles]), width  # The corner is left out.
    if last - top < 2 or max(widths[top : last + 1]) > width:
        return None
    grid = [(line, (cells + [""] * width)[:width]) for line, cells in rows[top : last + 1]]
    indent = min(next(at for at, cell in enumerate(cells) if cell) for _, cells in grid)
    if width - indent < 3:
        return None
    grid = [(line, cells[indent:]) for line, cells in grid]
    inner = [cell for _, cells in grid[1:] for cell in cells[1:-1]]
    if 2 * sum(bool(_ENTRY.match(cell)) for cell in inner) <= len(inner):
        return None
    return Margins(delimiter, grid, rows[:top] + rows[last + 1 :], comments)


def _first(cells: list[str]) -> str:
    return next(filter(None, cells))


def _is_amounts(cells: list[str]) -> bool:
    """Is it a name, and then mostly amounts?"""
    rest = filled(cells)[1:]
    return bool(rest) and 2 * sum(bool(_ENTRY.match(cell)) for cell in rest) >= len(rest)


def _ends_in_a_word(cells: list[str]) -> bool:
    return not _ENTRY.match(_first(cells[::-1]))


def _cells_tell(found: Margins) -> bool:
    """Both margins are full, and the corner between them is empty or holds a total."""
    (_, titles), *body, (_, below) = found.rows
    right, down = found.labels
    names = [cells[0] for _, cells in body]
    if right[:1].isdigit() or down[:1].isdigit() or right in names or down in titles[1:-1]:
        return False
    if not (right or down) or (right == down and not is_total(right)):
        return False
    margins = Column("", [cells[-1] for _, cells in body]), Column("", below[1:-1])
    if not all(all(margin.cells) and margin.holds_amounts for margin in margins):
        return False
    if not all(_ENTRY.match(cell) for _, cells in body for cell in cells[1:]):
        return False
    totals = {sum(m.numbers.get(cell.strip("<=>≤≥ "), 0) for cell in m.cells) for m in margins}
    corner = Column("", re.findall("[0-9]+(?:[.,][0-9]+)?", below[-1])).numbers
    return totals.issuperset(corner.values())
