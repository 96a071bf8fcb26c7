"""Edge lists as they are published: most have no header, and each collection has its own frame."""

import re
from collections import Counter
from contextlib import suppress
from itertools import chain, islice

from ...formats.tables import (
    Roles,
    Spelling,
    Table,
    commonest_delimiter,
    is_numeric,
    name_doubts,
    records,
)
from ...formats.tables.layout import SPACES, Header, likeliest_header
from ...formats.tables.names import refuse_printed_lists
from ...model import InputError, counted, quoted, to_count

ROLES = Roles(
    {
        "from": "from source u node1 nodea fromnode fromnodeid src tail id1 vertex1",
        "to": "to target v node2 nodeb tonode tonodeid dst destination head id2 vertex2",
        "weight": "weight w value count strength",
    },
    ("from", "to"),
)
_MOST_HEADINGS = 5


def read_edges(content: str, spelling: Spelling) -> tuple[Table, list[str]]:
    """Return the edges, and what to say about how they were read."""
    claimed = re.search(r"(?m)^# Nodes: [0-9]+ Edges: ([0-9]{1,15})\b", content[:10_000])
    table, notes = _edges(content, spelling)
    # SNAP's count is of lines in some files and of pairs in others, so it is no more than a hint.
    if claimed and int(claimed[1]) > len(table):
        notes.append(f"A comment counts {int(claimed[1]):,} edges. Is the file cut short?")
    return table, notes + name_doubts(chain(table.columns["from"], table.columns["to"]))


def _edges(content: str, spelling: Spelling) -> tuple[Table, list[str]]:
    content, declared = _unframed(content)
    refuse_printed_lists(content)
    header = likeliest_header(content, ROLES, spelling)
    table = None
    if header and header.positions.keys() >= {*ROLES.needed} and not _by_number(spelling):
        table = Table.read(content, ROLES, spelling)
        titles = {table.titles["from"], table.titles["to"]}
        # Nodes may be called u and v, or source and target.
        if spelling.columns or not _is_an_edge(header, titles, table):
            table.refuse_unused_for("weight", "every edge counts 1", table.unused_amounts())
            return table, [table.summary()]
    table, notes = _without_header(content, spelling)
    if declared not in (None, len(table)):
        raise InputError(
            f"the file has {counted(len(table), 'edge')}, but says that it has {declared:,}. "
            "Correct that line, or restore the rest of the file."
        )
    return table, notes


def _by_number(spelling: Spelling) -> bool:
    return any(title.isdigit() for title in spelling.columns.values())


def _is_an_edge(header: Header, titles: set[str], table: Table) -> bool:
    above = chain.from_iterable(table.above)
    recurs = not titles.isdisjoint(chain(table.columns["from"], table.columns["to"], above))
    return any(map(is_numeric, header.titles)) or (recurs and "weight" not in table)


def _unframed(content: str) -> tuple[str, int | None]:
    """Blank all but the edges, so that lines keep their numbers. Return any declared count."""
    is_matrix, declared = content.lstrip().lower().startswith("%%matrixmarket"), None
    if is_matrix and not re.match(r"(?i)\s*%%matrixmarket\s+matrix\s+coordinate", content):
        raise InputError("it is a dense Matrix Market file. Save it in coordinate form.")
    content = _without_comments(content)
    shape = re.match(r"\s*+([0-9]++)[ \t]++([0-9]++)", content)
    if is_matrix and shape and shape[1] != shape[2]:
        raise InputError(
            "the matrix is not square, so row 1 and column 1 are different nodes. Give an edge "
            "list that names them apart."
        )
    size = r"\A(\s*+)[0-9]++[ \t]++[0-9]++" if is_matrix else r"(?m)^()p (?:edge|col) ++[0-9]++"
    if frame := re.search(size + r"[ \t]++([0-9]++)", content):
        content = content[: frame.end(1)] + content[frame.end() :]
        content = content if is_matrix else re.sub(r"(?m)^(c.*|e )", "", content)
        declared = to_count(frame[2])
    return _without_attributes(content), declared


def _without_attributes(content: str) -> str:
    """NetworkX writes each edge's attributes, and takes a missing weight as 1."""
    weight = re.compile(r"[{ ]'weight': (?:np\.\w+\()?([^,})\n]*+)")
    default = "1" if weight.search(content) else ""

    def kept(attributes: re.Match[str]) -> str:
        found = weight.search(attributes[0])
        return found[1] if found else default

    return re.sub(r"(?m)\{(?:'[^{}\n]*+)?\}[ \t]*$", kept, content)


def _without_comments(content: str) -> str:
    """A name may start with #, as a hashtag does. Then it stands in the second column too."""
    if re.search(r"(?m)^[^\s,;#]*+#?[^\s,;#]++[ \t,;]++#[^\s#]", content):
        return re.sub(r"(?m)^[ \t]*+(%.*|#+(?:[ \t].*)?$)", "", content)
    return re.sub(r"(?m)^[ \t]*+[#%].*|[ \t]#[ \t].*", "", content)


def _delimiter(content: str, spelling: Spelling) -> str:
    delimiter = commonest_delimiter(content, spelling) or SPACES
    if spelling.delimiter or delimiter == SPACES:
        return delimiter
    lines = [line for line in content[:100_000].split("\n")[:1000] if line.strip()]
    having = [line for line in lines if delimiter in line]
    decimals = all(re.fullmatch(r"\s*\S+\s+\S+\s+[0-9.]+,[0-9]+\s*", line) for line in having)
    if delimiter == "\t" and having != lines and len({len(line.split()) for line in lines}) == 1:
        return SPACES
    rare = len(having) < max(len(lines) - _MOST_HEADINGS, len(lines) // 2)
    return SPACES if rare or (decimals and delimiter == ",") else delimiter


def _without_header(content: str, spelling: Spelling) -> tuple[Table, list[str]]:
    delimiter = _delimiter(content, spelling)
    sample = [(line, _filled(row)) for line, row in islice(records(content, delimiter), 10_000)]
    if not sample:
        raise InputError("it has no edges. Give one a line, as in: a b")
    body = [cells for _, cells in sample[min(_MOST_HEADINGS, len(sample) // 2) :]]
    [(width, _)] = Counter(map(len, reversed(body))).most_common(1)
    if width < 2:
        raise InputError("most lines have only one name. Give two, or name the --delimiter.")
    if not spelling.columns:
        _refuse_other_layouts([cells for _, cells in sample], body)
    if width > 3 and "weight" not in spelling.columns:
        raise InputError(
            f"there are {width} columns and no header. Say which is the weight, as in --column "
            "weight=3, or give --column weight= if every edge counts 1."
        )
    skipped = _headings(sample, [cells for cells in body if len(cells) == width])
    notes = [f"Line {line} is taken as a heading: {quoted(' '.join(c))}." for line, c in skipped]
    third = "3" * (width == 3 and "3" not in spelling.columns.values())
    chosen = {"from": "1", "to": "2", "weight": third} | dict(spelling.columns)
    titles = [str(number) for number in range(1, width + 1)]
    table = Table(Header(delimiter, 0, titles, ROLES.positions(titles, chosen)), ROLES, spelling)
    table.fill(islice(records(content, delimiter), len(skipped), None))
    if "weight" in table:
        notes.append(f"Column {table.titles['weight']} is taken as the weight.")
    return table, notes + _doubts(table)


def _refuse_other_layouts(rows: list[list[str]], body: list[list[str]]) -> None:
    if all(cells[0].endswith(":") for cells in body):
        raise InputError("it lists each node's neighbours. Give one edge a line, as in: a b")
    square = len(rows) > 2 and all(len(cells) == len(rows) for cells in rows)
    if square and all(cells[at] in ("0", "0.0") for at, cells in enumerate(rows)):
        raise InputError(
            "it looks like an adjacency matrix. Give one edge a line, or --column weight=3 if it "
            "has that already."
        )
    thirds = [cells[2] for cells in body if len(cells) == 3]
    if 2 * len(thirds) <= len(body):
        return
    if all(
        re.fullmatch("1[0-9]{9}(?:[0-9]{3})?", cell) and cell[-6:] != "0" * 6 for cell in thirds
    ):
        raise InputError(
            f"column 3 may hold weights or Unix times, such as {thirds[0]}. Give --column "
            "weight=3, or --column weight= if every edge counts 1."
        )
    if not any(re.search("[0-9]", cell) for cell in thirds):
        raise InputError(
            f"column 3 holds no weights, but {quoted(thirds[0])}. Give --column weight= to leave "
            "it out, or --column to=3 if it holds nodes."
        )


def _filled(cells: list[str]) -> list[str]:
    return cells[: max(at for at, cell in enumerate(cells) if cell) + 1]


def _headings(
    sample: list[tuple[int, list[str]]], body: list[list[str]]
) -> list[tuple[int, list[str]]]:
    """Return the first rows, for as long as they name no node and do not look like an edge."""
    numeric = [at for at in range(len(body[0])) if all(is_numeric(cells[at]) for cells in body)]
    for count, (_, cells) in enumerate(sample[:_MOST_HEADINGS]):
        others = {name for _, row in sample[count + 1 :] for name in row[:2]}
        fits = len(cells) == len(body[0])
        fits = fits and (not numeric or any(is_numeric(cells[at]) for at in numeric))
        if not count and (_is_a_pair_of_titles(cells, others) or _is_a_count(cells, body)):
            continue
        if fits or not others.isdisjoint(cells[:2]) or all(map(is_numeric, cells)):
            return sample[:count]
    return []


def _is_a_count(cells: list[str], body: list[list[str]]) -> bool:
    return len(cells) == 1 and cells[0].isdigit() and all(map(is_numeric, body[0]))


def _is_a_pair_of_titles(cells: list[str], others: set[str]) -> bool:
    """As in "Person A,Person B" above names that start otherwise, or pandas' "0,1" above words."""
    if len(cells) != 2 or len(others) < 3:
        return False
    if cells == ["0", "1"]:
        return not any(map(is_numeric, others))
    stem, ends = cells[0][:-1], cells[0][-1:] + cells[1][-1:]
    paired = stem == cells[1][:-1] and ends.lower() in ("12", "ab") and not stem.isdigit()
    return paired and not any(name.startswith(stem) for name in others)


def _doubts(table: Table) -> list[str]:
    first, second = table.columns["from"], table.columns["to"]
    others = {*first[1:], *second[1:]}
    like = None
    if len(table) > 2 and others.isdisjoint((first[0], second[0])) and not first[0].isdigit():
        like = "a header"
    with suppress(ValueError):
        if int(second[0]) == len(table) - 1 > 2 and int(first[0]) >= len(others):
            like = "the counts of nodes and edges"
    said = f"The first row is taken as an edge. If it is {like}, start it with #."
    return [said] if like else []
