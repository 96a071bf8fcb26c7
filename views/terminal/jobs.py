"""What the results of `schedule`, `select` and `densest` share."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias, TypeVar

from ...formats import label, write, write_text
from ...problems.proving import Result, rows_of
from ..blocks import Block, table_of
from ..exports import table_text
from .output import note, note_saved, print_json, say, show

Found = TypeVar("Found", bound=Result)
# Words a result, in full or not.
Blocks: TypeAlias = Callable[[Found, bool], Iterable[Block]]


class Outputs(NamedTuple):
    """Where a result is to go. The last four are files."""

    as_json: bool
    full: bool
    table: str | None
    network: str | None
    answer: str | None
    plot: str | None


def show_result(
    path: str, result: Found, to: Outputs, blocks: Blocks[Found], keys: dict[str, Any]
) -> None:
    """JSON has the `keys` beside the result's own."""
    if to.plot is not None:
        from ..job_plots import plot

        plot(result, to.plot)
    if to.network is not None:  # Before the rest, since its format may refuse it.
        write(result.network, to.network)
    if to.answer is not None:
        write(result.answer, to.answer)
    if to.table is not None:
        write_text(to.table, table_text(table_of(rows_of(result)), to.table, result.reading))
    # What was assumed or unused follows the verdict.
    remarks = result.notes[: len(result.notes) - len(result.reading.entries)]
    if to.as_json:
        for words in remarks:
            note(words)
        print_json(result.to_dict() | keys)
    else:
        say(label(path), bold=True)
        show(*remarks, "", *blocks(result, to.full), full=to.full)
        show("", "The checker confirms the proof.")
    note_saved(table=to.table, network=to.network, answer=to.answer, plot=to.plot)
