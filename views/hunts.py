"""A hunt's outcome and its survey in words, for the terminal and the page."""

from ..model import counted
from ..verdicts.hunting import Hunted
from ..verify.hunt.survey import Survey
from ..verify.hunt.words import in_brief
from .blocks import Table


def survey_table(survey: Survey) -> Table:
    """Failures come last, where the eye ends."""
    rows = []
    for name in survey.plan.scope.traits:
        if finding := survey.traits.get(name):
            rows.append(
                (name, "fails", f"finding {survey.number_of(finding)}, {in_brief(finding)}")
            )
        else:
            rows.append((name, "handled" if name in survey.traits else "not tried", ""))
    rows.sort(key=lambda row: row[1] == "fails")
    return Table(("trait", "verdict", "smallest failing network"), rows)


def conclusion(hunted: Hunted) -> str:
    search = hunted.search
    tried, found = counted(search.tried, "network"), counted(len(hunted.findings), "finding")
    if hunted.interrupted:
        return f"Interrupted after {tried}, with {found}."
    if not hunted.findings:
        return f"Nothing wrong on {tried}."
    if hunted.survey is None:
        return f"{found}, after {tried}." if search.tried else f"{found}, saved by an earlier hunt."
    if not search.findings:
        return f"{found}. Within what the solver handles, nothing wrong on {tried}."
    return f"{found}. No option avoids {len(search.findings)} of them, so the hunt below fails too."
