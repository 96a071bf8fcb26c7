"""Tables in the markup that a file's ending names."""

import re
from collections.abc import Callable

from ..formats import ending_of
from ..formats.tables import csv_text
from ..model import Answer, InputError, Reading, columns_of, printable, text
from ..verdicts.solving import Solved
from . import latex
from .blocks import Block, Table, piece_table
from .flow_tables import flow_blocks, flow_rows
from .plans import point_blocks
from .points import Snapshot, link_titles
from .wording import explanations, headline, reading_lines


def check_table_name(path: str) -> None:
    if ending_of(path) not in ("", ".csv", ".tsv", ".txt", ".md", ".tex"):
        raise InputError(
            f"{printable(path)}: this is no table's name. End it with .csv, .tsv, .md or .tex."
        )


def table_text(table: Table, path: str, reading: Reading) -> str:
    if ending_of(path) in _DOCUMENTS:
        return _DOCUMENTS[ending_of(path)]([table, *reading_lines(reading)])
    return csv_text([table.header, *table.worded()], "\t" if ending_of(path) == ".tsv" else ",")


def answer_text(solved: Solved, trace: list[Block], path: str) -> str:
    network, answer, ending = solved.network, solved.answer, ending_of(path)
    if ending not in _DOCUMENTS:
        return table_text(_one_table(solved), path, network.reading)
    blocks = [*reading_lines(network.reading), *trace, *explanations(answer)]
    blocks.append(headline(network, answer))
    if ending == ".tex" and 0 < len(answer.pieces) <= latex.MOST_CASES:
        blocks.append(latex.Display(latex.value_function(answer)))
    elif answer.pieces and not solved.plan:
        blocks.append(piece_table(answer))
    if solved.flows is not None:
        blocks += flow_blocks(network, solved.flows)
    for point, idle in solved.shown() if columns_of(network).has_costs else ():
        blocks += filter(None, point_blocks(network, point, idle=idle, full=True))
    return _DOCUMENTS[ending](blocks)


def _one_table(solved: Solved) -> Table:
    """A CSV file is one table: `flows`, or the curve, or with costs and one λ, the plan."""
    network, (low, high) = solved.network, solved.network.lambda_range
    if solved.flows is not None:
        return flow_rows(network, solved.flows)
    if low < high or not columns_of(network).has_costs:
        return _curve(solved.answer)
    if solved.plan is None:
        return Table(link_titles(network), [])
    snapshot = Snapshot(network, solved.plan)
    return snapshot.link_table(snapshot.links_in_use)


def _curve(answer: Answer) -> Table:
    terms = max((len(piece.coefficients) for piece in answer.pieces), default=2)
    titles = ["from", "to", "intercept", "slope", *(f"λ^{k}" for k in range(2, terms))]
    rows = [
        [*map(text, (*p[:2], *p.coefficients, *[0] * terms))][: 2 + terms] for p in answer.pieces
    ]
    return Table(titles, rows)


def _markdown(blocks: list[Block]) -> str:
    return "\n\n".join(map(_markdown_block, blocks)) + "\n"


def _markdown_block(block: Block) -> str:
    if isinstance(block, str):
        return _plain(block.strip())
    header, *rows = ([*map(_plain, cells)] for cells in (block.header, *block.worded()))
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def _plain(words: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&$~#@]|:(?=\S)", r"\\\g<0>", words and printable(words))


_DOCUMENTS: dict[str, Callable[[list[Block]], str]] = {".tex": latex.document, ".md": _markdown}
