"""The densest subgraph and its chain."""

from collections.abc import Iterator

from ...model import counted, decimal_text, text
from ...problems.density.subgraphs import Step, Subgraphs
from ..blocks import Block, Table
from ..wording import names_text


def subgraph_blocks(chain: Subgraphs, full: bool) -> Iterator[Block]:
    top = chain.steps[0]
    yield (
        f"The greatest density is {text(top.density)}: edges that weigh {decimal_text(top.weight)} "
        f"among {counted(top.size, 'node')}."
    )
    yield f"  {names_text(top.added, full)}"
    if len(chain.steps) > 1:

        def cells(step: Step) -> list[str]:
            totals = f"{step.size:,}", decimal_text(step.weight), text(step.density)
            return [text(step.threshold), *totals, names_text(step.added, full, 8)]

        yield ""
        yield "The nested chain, in which each new node brings less:"
        header = ("each brings", "nodes", "weight", "density", "added")
        yield Table(header, chain.steps, cells)
