"""A hunt's findings."""

from ...formats import write_text
from ...model import counted, printable
from ...verdicts.hunting import Hunted
from ...verify.hunt.findings import Finding
from ...verify.hunt.solvers.outputs import indented
from ...verify.hunt.solvers.subjects import Program
from ..hunt_page import hunt_page
from ..hunts import conclusion, explain, survey_table
from ..junit import Outcome, write_junit
from .output import command_line, note, note_saved, print_json, say, show, write


def show_hunt(hunted: Hunted, *, report: str | None, junit: str | None, as_json: bool) -> None:
    if junit is not None:
        write_junit(junit, "exactflow hunt", _outcomes(hunted))
    if report is not None:
        write_text(report, hunt_page(hunted, command_line()))
        note_saved(report=report)
    if as_json:
        print_json(hunted.to_dict())
    else:
        _show(hunted)


def _show(hunted: Hunted) -> None:
    search, survey = hunted.search, hunted.survey
    for number, finding in enumerate(hunted.findings, 1):
        _show_finding(hunted, finding, f"Finding {number}, " if survey else "")
    if survey is not None:
        show(survey_table(survey), "")
    elif search.saved_and_left_out:
        note(f"These options leave out {counted(search.saved_and_left_out, 'saved finding')}.")
    if search.saved_and_passing:
        note(f"The solver is right on {counted(search.saved_and_passing, 'saved finding')}.")
    colour = None if hunted.interrupted else "red" if hunted.findings else "green"
    say(conclusion(hunted), fg=colour, bold=True)
    if not search.findings:
        show(*search.covered.sentences())
    if hunted.repeat:
        say("To repeat that hunt, as in CI:")
        write(f"  {hunted.repeat}")


def _show_finding(hunted: Hunted, finding: Finding, lead: str) -> None:
    output, is_program = finding.failure.output, isinstance(finding.plan.solver, Program)
    first, *rest = explain(finding)
    say(lead + first, fg="red", bold=True)
    write("\n".join(rest))
    if finding.kind == "unreadable" or (finding.kind == "crash" and is_program and output.strip()):
        write(f"What it said:\n{indented(output or '(nothing)')}")
    show(*finding.cautions(), f"It comes from {finding.origin}.")
    if finding.folder is not None:
        say(f"Saved in {printable(finding.folder)}. To try it again:")
        write(f"  {finding.replay_command}")
    if finding.needs and hunted.survey is None:
        say(
            "If the solver does not claim to handle that, hunt on with "
            f"--without {','.join(finding.needs)}, or let --survey find all such traits."
        )
    say()


def _outcomes(hunted: Hunted) -> list[Outcome]:
    traits = hunted.survey.traits if hunted.survey else {}
    outcomes = [Outcome("survey", name) for name, finding in traits.items() if finding is None]
    for finding in hunted.findings:
        name = finding.folder.name if finding.folder else finding.kind
        words = [*explain(finding), *finding.cautions()]
        outcomes.append(Outcome("hunt", name, "failure", "\n".join(words)))
    if hunted.interrupted:
        return [*outcomes, Outcome("hunt", "search", "error", "It was interrupted.")]
    covered = "\n".join(hunted.search.covered.sentences())
    return outcomes + [Outcome("hunt", "search", "", covered)] * (not hunted.search.findings)
