"""What every method says of a network."""

import os
from collections.abc import Iterable

from ...formats import label, write_text
from ...model import counted, printable, within
from ...verdicts.crosschecking import Compared
from ...verify.crosscheck.comparison import is_complete
from ...verify.crosscheck.reference import proved
from ..blocks import Table
from ..judges import who_judged
from ..junit import Outcome, write_junit
from ..wording import confirmation, headline
from .answers import curve_blocks, show_network
from .output import command_line, note, note_saved, print_json, say, show
from .progress import progress

_JUNIT = {"agrees": "", "disagrees": "failure", "inconclusive": "error"}


def show_comparisons(
    coming: Iterable[Compared], *, with_lp: bool, as_json: bool, junit: str | None
) -> list[Compared]:
    """Show each result as it comes, and return them all."""
    every = []
    for compared in coming:
        every.append(compared)
        if not as_json:
            _show_one(compared)
    if junit is not None:
        outcomes = [
            Outcome(compared.path, name, _JUNIT.get(result.verdict, "skipped"), result.detail)
            for compared in every
            for name, result in compared.judged.results.items()
        ]
        write_junit(junit, "exactflow crosscheck", outcomes)
    doubtful = [label(compared.path) for compared in every if not compared.judged.ok]
    if as_json:
        print_json({"ok": not doubtful, "networks": [compared.to_dict() for compared in every]})
    elif failed := [label(compared.path) for compared in every if compared.disagrees]:
        say(f"Disagreement on {', '.join(failed)}.", fg="red", bold=True)
    elif doubtful:
        say(f"No verdict on {', '.join(doubtful)}.", fg="yellow", bold=True)
        _show_judges(every, [compared for compared in every if not is_complete(compared.judged)])
    else:
        _show_agreement(every, with_lp=with_lp)
    return every


def _show_agreement(every: list[Compared], *, with_lp: bool) -> None:
    networks = counted(len(every), "network")
    partly = [compared for compared in every if not is_complete(compared.judged)]
    if partly:
        say(
            f"No disagreement on {networks}, but a limit cut some methods short.",
            fg="yellow",
            bold=True,
        )
    else:
        who = "All algorithms that ran" + " and the LP" * with_lp
        say(f"{who} agree on {networks}.", fg="green", bold=True)
    _show_judges(every, every if len(every) == 1 else partly)


def _show_judges(every: list[Compared], some: list[Compared]) -> None:
    for compared in some:
        say(f"{label(compared.path)}: " * (len(every) > 1) + who_judged(compared.judged))


def _show_one(compared: Compared) -> None:
    path, _, network, judged = compared
    show_network(label(path), network)
    if judged.answer is not None:
        show(*curve_blocks(network, judged.answer, full=False), "", full=False)
    rows = [(name, r.verdict, f"{r.seconds:.3f}", r.detail) for name, r in judged.results.items()]
    show(Table(("method", "verdict", "seconds", "detail"), rows), "")


def show_report(compared: Compared, output: str, *, as_json: bool) -> None:
    from ..report import report_page

    path, digests, network, judged = compared
    name = os.path.basename(label(path))
    with within(label(path)), progress(label(path)) as step:
        step("drawing")
        answer = judged.answer or proved(network)  # With no proved answer, this says why.
        title = printable(network.name or name)
        content = report_page(title, network, answer, judged, command_line(), digests)
    write_text(output, content)
    if as_json:
        print_json({"file": output, **judged.to_dict()})
    else:
        show(headline(network, answer), confirmation(network))
    note_saved(report=output)
    if not judged.ok:
        note("The cross-check does not pass. The page says why.")
