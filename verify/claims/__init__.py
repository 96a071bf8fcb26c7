"""What papers claim, tested on every run. docs/claims.md specifies the claims file."""

from collections.abc import Iterator
from contextlib import nullcontext
from typing import NamedTuple

from ...model import held_account, within
from .claim import Claim, Kind, Verdict
from .reading import Paper, read_paper
from .refutations import departure
from .registry import tested

__all__ = ["Claim", "Judged", "Kind", "Paper", "Verdict", "judge", "read_paper"]


class Judged(NamedTuple):
    """`unexpected` says how the outcome differs from what the file expects and records."""

    claim: Claim
    verdict: Verdict
    evidence: str
    unexpected: str | None

    @property
    def kind(self) -> Kind | None:
        """No test can tell a misprint, so by default a refutation is of what was tested."""
        if self.verdict != "refuted":
            return None
        return self.claim.kind or ("procedure" if self.claim.test == "procedure" else "result")

    @property
    def on_a_reconstruction(self) -> bool:
        return self.claim.about is not None and self.claim.about.reconstruction


def judge(paper: Paper) -> Iterator[Judged]:
    for claim in paper.claims:
        # Drawn networks are small, so their count limits the work, on any machine alike.
        timed = paper.clock.running() if paper.clock and not claim.draws else nullcontext()
        # A test may copy networks through a reader, and those are no input.
        with within(claim.place), held_account(), timed:
            judged = _judged(claim)
        yield judged


def _judged(claim: Claim) -> Judged:
    holds, evidence = tested(claim)
    verdict: Verdict = "not-checkable" if holds is None else "confirmed" if holds else "refuted"
    if verdict != claim.expect:
        return Judged(claim, verdict, evidence, f"The file expects {claim.expect}.")
    unexpected = departure(claim, evidence) if verdict == "refuted" else None
    return Judged(claim, verdict, evidence, unexpected)
