"""Edge lists as they are published: most have no header, and each collection has its own frame."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

from ...formats.tables import (
    Roles,
    Spelling,
    Table,
    akin,
    commonest_delimiter,
    is_numeric,
    read_matrix,
    records,
)
from ...formats.tables.cells import Grid, Row, parts_of, rows_in, width_of
from ...formats.tables.layout import SPACES, Header, likeliest_header
from ...formats.tables.names import refuse_printed_lists
from ...model import InputError, assume, counted, first_few, leave_unused, quoted, to_count

ROLES = Roles(
    {
        "from": "from source u node1 nodea fromnode fromnodeid src tail id1 vertex1",
        "to": "to target v node2 nodeb tonode tonodeid dst destination head id2 vertex2",
        "weight": "weight w value count strength",
    },
    ("from", "to"),
    paired=("from", "to"),
)
_MOST_HEADINGS = 5
_BIPARTITE = re.compile(
    r"(?i)(?P<konect>\A\s*%+\s*bip\b)|(?<!non)(?<!non-)(?<!not )\b(?:bip(?:artit\w*)?|two-mode)\b"
)


def read_edges(content: str, spelling: Spelling) -> tuple[Table, list[str]]:
    """Return the edges, and what to say about the columns."""
    comments = "\n".join(re.findall(r"(?m)^[ \t]*[#%].*", content[:10_000]))
    comments += "\nweighted" * ("'weight': " in content[:10_000])
    table, notes = _edges(content, spelling, comments)
    # SNAP's count is of lines in some files and of pairs in others, so it is no more than a hint.
    claimed = re.search(r"(?m)^# Nodes: [0-9]+ Edges: ([0-9]{1,15})\b", comments)
    if claimed and int(claimed[1]) > len(table):
        assume(f"The file is taken as whole, though a comment counts {int(claimed[1]):,} edges.")
    _part_sides(table, comments)
    return table, notes


def _edges(content: str, spelling: Spelling, comments: str) -> tuple[Table, list[str]]:
    content, declared = _unframed(content)
    refuse_printed_lists(content)
    if _has_header(content, spelling):
        titled = Table.read(content, ROLES, spelling)
        titled.refuse_spares_for("weight", titled.spare_amounts, "every edge counts 1")
        return titled, [titled.summary(titled.columns)]
    table = None if spelling.columns or declared else _of_matrix(content, spelling)
    if table is None:
        table = _without_header(content, spelling, comments)
    if declared not in (None, len(table)):
        raise InputError(
            f"the file has {counted(len(table), 'edge')}, but says that it has {declared:,}. "
            "Correct that line, or restore the rest of the file."
        )
    return table, []


def _has_header(content: str, spelling: Spelling) -> bool:
    header = likeliest_header(content, ROLES, spelling)
    by_number = any(map(str.isdigit, spelling.columns.values()))
    if not header or not header.has(ROLES.needed) or by_number:
        return False
    # Nodes may be called u and v, or source and target.
    titles = [header.titles[header.positions[role][0]] for role in ROLES.needed]
    others = (cells for line, cells in records(content, header.delimiter) if cells != header.titles)
    recurs = "weight" not in header.positions and not {*titles}.isdisjoint(
        chain.from_iterable(others)
    )
    return bool(spelling.columns) or not (recurs or any(map(is_numeric, header.titles)))


def _of_matrix(content: str, spelling: Spelling) -> Table | None:
    """Only an empty corner tells a matrix with names from a few edges."""
    if not re.match(r'\s*?(?:""|)[,;\t|]', content):
        return None
    table = read_matrix(content, ROLES, "weight", spelling)
    if table is not None:
        weights = dict(zip(ends := table.pairs(*ROLES.needed), table["weight"].cells, strict=True))
        if all(weights.get((b, a)) == weight for (a, b), weight in weights.items()):
            table.remove({row for row, (a, b) in enumerate(ends) if a > b})
        assume("It is taken as a matrix of weights.")
    return table


def _part_sides(table: Table, comments: str) -> None:
    """The two sides of a bipartite graph are often numbered apart, each from 1."""
    said = _BIPARTITE.search(comments)
    if not said or not (both := table.distinct("from") & table.distinct("to")):
        return
    if not said["konect"] and not all(name.isdigit() for name in both):
        assume(f"A comment says {quoted(said[0])}, but {quoted(min(both))} is one node.")
        return
    for role, side in (("from", "left"), ("to", "right")):
        table.put(role, [f"{side} {name}" for name in table[role].cells])
    if not said["konect"]:
        assume(f"A comment says {quoted(said[0])}, so each column is taken to have its own nodes.")


def _unframed(content: str) -> tuple[str, int | None]:
    """Blank all but the edges, so that lines keep their numbers. Return any declared count."""
    is_matrix, declared = content.lstrip().lower().startswith("%%matrixmarket"), None
    if is_matrix and not re.match(r"(?i)\s*%%matrixmarket\s+matrix\s+coordinate", content):
        raise InputError("it is a dense Matrix Market file. Save it in coordinate form.")
    if re.search(r"(?im)^\*(?:vertices|edges|arcs)\b", content[:100_000]):
        raise InputError("it is a Pajek file. Give only the lines below *Edges, one edge a line.")
    content = _without_comments(content)
    shape = re.match(r"\s*+([0-9]++)[ \t]++([0-9]++)", content)
    if is_matrix and shape and shape[1] != shape[2]:
        raise InputError(
            "the matrix is not square, so row 1 and column 1 are different nodes. Give an edge "
            "list that names them apart."
        )
    size = r"\A(\s*+)[0-9]++[ \t]++[0-9]++" if is_matrix else r"(?m)^()p (?:edge|col) ++[0-9]++"
    if (is_matrix or "p " in content) and (frame := re.search(size + r"[ \t]++([0-9]++)", content)):
        content = content[: frame.end(1)] + content[frame.end() :]
        if not is_matrix and re.search(r"(?m)^n ++[0-9]", content):
            leave_unused('The lines that start with "n" give nodes a weight, and are not used.')
        content = content if is_matrix else re.sub(r"(?m)^([cn].*|e )", "", content)
        declared = to_count(frame[2])
    return _without_attributes(content), declared


def _without_attributes(content: str) -> str:
    """NetworkX writes each edge's attributes, and takes a missing weight as 1."""
    if "{" not in content:
        return content
    weight = re.compile(r"[{ ]'weight': (?:np\.\w+\()?([^,})\n]*+)")
    default = "1" if weight.search(content) else ""

    others: dict[str, None] = {}

    def kept(attributes: re.Match[str]) -> str:
        others.update(dict.fromkeys(re.findall(r"[{ ]'([^']*)': ", attributes[0])))
        found = weight.search(attributes[0])
        return found[1] if found else default

    content = re.sub(r"(?m)\{(?:'[^{}\n]*+)?\}[ \t]*$", kept, content)
    if idle := [quoted(key) for key in others if key != "weight"]:
        leave_unused(
            f"Of the edges' attributes, {first_few(idle)} is not used.", matters=not default
        )
    return content


def _without_comments(content: str) -> str:
    """A name may start with #, as a hashtag does. Then it stands in the second column too."""
    # In most files the last mark is near the top, and the search for comments is slow.
    stop = content.find("\n", max(map(content.rfind, "#%")) + 1)
    top, rest = (content, "") if stop < 0 else (content[:stop], content[stop:])
    if re.search(r"(?m)^[^\s,;#]*+#?[^\s,;#]++[ \t,;]++#[^\s#]", top):
        return re.sub(r"(?m)^[ \t]*+(%.*|#+(?:[ \t].*)?$)", "", top) + rest
    return re.sub(r"(?m)^[ \t]*+[#%].*|[ \t]#[ \t].*", "", top) + rest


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


def _without_header(content: str, spelling: Spelling, comments: str) -> Table:
    delimiter = _delimiter(content, spelling)
    top = islice(records(content, delimiter), 10_000)
    sample = [(line, cells[: width_of(cells)]) for line, cells in top]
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
    for line, cells in skipped:
        assume(f"Line {line} is taken as a heading: {quoted(' '.join(cells))}.")
    third = "3" * (width == 3 and "3" not in spelling.columns.values())
    chosen = {"from": "1", "to": "2", "weight": third} | dict(spelling.columns)
    titles = [str(number) for number in range(1, width + 1)]
    table = Table(Header(delimiter, 0, titles, ROLES.positions(titles, chosen)), ROLES, spelling)
    parts = _below(parts_of(content, delimiter), skipped[-1][0] if skipped else 0)
    table.fill(parts, characters=len(content))
    stated = "weight" in spelling.columns or re.search(
        r"(?i)\b(?:pos)?weight(?:ed|s)?\b|%%matrix|^%.* positive\b", comments
    )
    if "weight" in table and not stated:
        assume(f"Column {table['weight'].title} is taken as the weight.")
    if skipped and len(skipped[-1][1]) == width and not akin(*skipped[-1][1][:2]):
        both = table.distinct("from") & table.distinct("to")
        if both and all(name.isdigit() for name in both):
            assume(
                f"{min(both)} is taken as one node in both columns. If they number different "
                "things, start the file with: % bip"
            )
    _doubt_first_row(table)
    return table


def _below(parts: Iterable[Row | Grid], line: int) -> Iterator[Row | Grid]:
    for part in parts:
        yield from [part] if part[0] > line else (row for row in rows_in([part]) if row[0] > line)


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


def _headings(sample: list[Row], body: list[list[str]]) -> list[Row]:
    """Return the first rows, for as long as they name no node and do not look like an edge."""
    numeric = [at for at, cells in enumerate(zip(*body, strict=True)) if _all_numeric(cells)]
    for count, (_, cells) in enumerate(sample[:_MOST_HEADINGS]):
        others = {name for _, row in sample[count + 1 :] for name in row[:2]}
        fits = len(cells) == len(body[0])
        fits = fits and (not numeric or any(is_numeric(cells[at]) for at in numeric))
        if not count and (_is_a_pair_of_titles(cells, others) or _is_a_count(cells, body)):
            continue
        if fits or not others.isdisjoint(cells[:2]) or all(map(is_numeric, cells)):
            return sample[:count]
    return []


def _all_numeric(cells: Sequence[str]) -> bool:
    plain = all(cells) and re.fullmatch("[0-9]*", "".join(cells))
    return bool(plain) or all(map(is_numeric, cells))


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


def _doubt_first_row(table: Table) -> None:
    first, second = table["from"].cells, table["to"].cells
    others = chain(first[1:], second[1:])
    like = None
    if len(table) > 2 and not first[0].isdigit() and {first[0], second[0]}.isdisjoint(others):
        like = "a header"
    with suppress(ValueError):
        if int(second[0]) == len(table) - 1 > 1 and int(first[0]) >= len({*first[1:], *second[1:]}):
            like = "the counts of nodes and edges"
    if like:
        assume(f"The first row is taken as an edge. If it is {like}, start it with #.")
