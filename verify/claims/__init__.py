"""What papers claim, tested on every run. docs/claims.md specifies the claims file."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...model import InputError
from . import as_printed, facts, steps, theorems
from .claim import Claim, Finding, Verdict
from .reading import Paper, read_paper

__all__ = ["Claim", "Judged", "Paper", "judge", "read_paper"]


def _not_checkable(claim: Claim) -> Finding:
    return Finding(None, claim.text("reason"))


_TESTS: dict[str, Callable[[Claim], Finding]] = {
    "value": facts.value,
    "curve": facts.curve,
    "breakpoints": facts.breakpoints,
    "status": facts.status,
    "flow": facts.flow,
    "cut": facts.cut,
    "expansion": steps.expansion,
    "trace": steps.trace,
    "property": theorems.run,
    "procedure": as_printed.run,
    "none": _not_checkable,
}


class Judged(NamedTuple):
    claim: Claim
    verdict: Verdict
    evidence: str

    @property
    def as_expected(self) -> bool:
        return self.verdict == self.claim.expect

    @property
    def on_a_reconstruction(self) -> bool:
        return self.claim.about is not None and self.claim.about.reconstruction


def judge(paper: Paper) -> Iterator[Judged]:
    for claim in paper.claims:
        try:
            holds, evidence = _TESTS[claim.test](claim)
        except InputError as error:
            raise error.within(claim.place) from None
        verdict: Verdict = "not-checkable" if holds is None else "confirmed" if holds else "refuted"
        yield Judged(claim, verdict, evidence)
