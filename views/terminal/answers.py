"""An answer in a terminal."""

from collections.abc import Iterator

from ...formats import check_ending, format_json, write_text
from ...model import Answer, Network, summary, text
from ...verdicts.solving import Solved
from ..blocks import Block, one_line, piece_table, with_decimal
from ..exports import answer_text
from ..flow_tables import flow_blocks
from ..plans import point_blocks
from ..traces import trace_blocks
from ..wording import MOST_ROWS, chain_table, confirmation, explanations, headline, names_text
from .output import note, note_saved, print_json, say, show


def show_solved(
    solved: Solved,
    *,
    as_json: bool,
    full: bool,
    output: str | None,
    table_path: str | None,
    plot: str | None,
) -> None:
    network, answer = solved.network, solved.answer
    trace = list(trace_blocks(solved.steps or []))
    if output is not None:
        check_ending(output, ".json", remedy=", or give --table for a table")
        write_text(output, format_json(solved.document) + "\n")
    if table_path is not None:
        write_text(table_path, answer_text(solved, trace, table_path))
    if plot is not None:
        from ..plots import plot_answer

        plot_answer(network, answer, solved.plan, plot)
    if as_json:
        print_json(solved.to_dict())
    else:
        show_network(solved.label, network)
        if solved.steps is not None:
            say(f"Trace of {solved.algorithm}:", bold=True)
            show(*trace, "")
        show(*curve_blocks(network, answer, full=full), *_details(solved, full), full=full)
        show("", f"Solved by {solved.algorithm}. {confirmation(network)}")
    for at, point in solved.points:
        if point is None:
            note(f"There is no optimal flow to show at λ = {text(at)}.")
    note_saved(answer=output, table=table_path, plot=plot)


def _details(solved: Solved, full: bool) -> Iterator[Block]:
    network = solved.network
    if (chain := chain_table(network, solved.answer, None if full else MOST_ROWS)).rows:
        yield from ("", "Nested minimum cuts:", chain)
    for block in [] if solved.flows is None else flow_blocks(network, solved.flows):
        yield from ("", block)
    for point, asked in solved.shown():
        yield from point_blocks(network, point, idle=asked, full=full)


def show_network(label: str, network: Network, question: str = "") -> None:
    say(label, bold=True)
    show(*filter(None, [one_line(network.description)]), question or summary(network), "")


def curve_blocks(network: Network, answer: Answer, *, full: bool) -> Iterator[Block]:
    yield headline(network, answer)
    if len(set(answer.bounded or ())) > 1:
        yield piece_table(answer)
        if answer.cut_changes != answer.breakpoints:
            changes = names_text([*map(with_decimal, answer.cut_changes)], full)
            yield f"The cut changes at λ = {changes}." if changes else "The cut does not change."
    yield from explanations(answer)
