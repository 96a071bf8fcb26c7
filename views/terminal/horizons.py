"""The least horizon for an amount, in a terminal."""

from ...formats import write, write_text
from ...verdicts.quickest import Timed
from ..horizons import confirmation, convention, evidence, headline, question, quickest_page
from .answers import show_network
from .output import command_line, note, note_saved, print_json, show


def show_quickest(
    timed: Timed, *, as_json: bool, output: str | None, before: str | None, report: str | None
) -> None:
    found, saved = timed.found, {}
    for back, (answer, path) in enumerate([(found.answer, output), (found.before, before)]):
        if path is not None and answer is None:
            note(f"There is no such horizon, so nothing is saved for {('-o', '--before')[back]}.")
        elif path is not None and answer is not None:
            write(answer, path)
            saved[f"answer for --horizon {(found.horizon or 0) - back}"] = path
    if report is not None:
        write_text(report, quickest_page(timed, command_line()))
    if as_json:
        print_json(found.to_dict())
    else:
        show_network(timed.label, found.network, question(found))
        show(headline(found), *evidence(found), "")
        show(*filter(None, (convention(found), confirmation(found))))
    note_saved(**saved, report=report)
