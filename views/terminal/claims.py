"""What papers claim, and the verdicts."""

from collections.abc import Iterator

from ...formats import note_digest, write_text
from ...model import printable
from ...verdicts.reproducing import Reproduced
from ...verify.claims import Judged, Paper
from ..blocks import Table, one_line
from ..claims_page import claims_page, groups, notes, outcome, tally
from .output import command_line, note_saved, print_json, say, show


def show_claims(result: Reproduced, *, report: str | None, as_json: bool) -> None:
    if report is not None:
        hashes: dict[str, str] = {}
        for paper, _ in result.papers:
            for file, content in paper.inputs.items():
                note_digest(hashes, file, content)
        write_text(report, claims_page(result.papers, command_line(), hashes))
        note_saved(report=report)
    if as_json:
        print_json(result.to_dict())
        return
    for paper, claims in result.papers:
        _show(paper, claims)
    say(tally(result.claims), bold=True)
    say(outcome(result.claims, ", marked with !"), fg="green" if result.ok else "red", bold=True)


def _show(paper: Paper, claims: list[Judged]) -> None:
    say(printable(paper.title), bold=True)
    if paper.citation:
        say(one_line(paper.citation))
    show(*notes(claims))
    for heading, members in groups(claims):
        say()
        say(heading, bold=True)
        rows = [row for judged in members for row in _rows(judged)]
        show(Table(("where", "verdict", "claim, and the evidence"), rows))
    say()


def _rows(judged: Judged) -> Iterator[tuple[str, str, str]]:
    claim = judged.claim
    yield printable(claim.where), judged.verdict, one_line(claim.says)
    on = "On a reconstruction: " if judged.on_a_reconstruction else ""
    yield "", "", f"→ {on}{one_line(judged.evidence)}"
    if claim.caveat:
        yield "", "", f"Caveat: {one_line(claim.caveat)}"
    if judged.unexpected:
        yield "", "!", one_line(judged.unexpected)
