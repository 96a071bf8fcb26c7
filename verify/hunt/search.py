"""The hunt itself: saved findings, then new networks, and each failure shrunk and explained."""

import time
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

from ..crosscheck.parallel import HERE, Workers
from .coverage import Covered
from .findings import Finding, load, save, saved_in
from .likeness import accounts_for, explains
from .networks.drawing import draw, family_of, simplest_cases
from .networks.scope import Case
from .plan import Plan
from .pursuit import Pursuit
from .wiring import check_wiring

BATCH = 100
MOST_MET = 3


@dataclass
class Hunt:
    """`findings` and `tried` are right at every moment, so an interrupt loses nothing."""

    plan: Plan
    out: Path | None = None
    progress: Callable[[str], None] = lambda step: None
    findings: list[Finding] = field(default_factory=list)
    saved_and_passing: int = 0
    saved_and_left_out: int = 0
    _usual_seconds: float = 0.0

    @cached_property
    def covered(self) -> Covered:
        return Covered(self.plan.scope)

    @property
    def tried(self) -> int:
        return self.covered.networks

    def run(self, examples: int, most_findings: int = 1, workers: Workers = HERE) -> None:
        self.check_wiring()
        for folder in saved_in(self.out) if self.out else ():
            self._try_saved(folder)
        if len(self.findings) >= most_findings:
            return
        with closing(self._numbers(examples, workers)) as numbers:
            for number in numbers:
                self.progress(f"network {number + 1:,} of {examples:,}")
                self._try_new(number)
                if len(self.findings) >= most_findings:
                    return

    def check_wiring(self) -> None:
        self.progress("checking the wiring")
        check_wiring(self.plan)
        started = time.monotonic()
        self.plan.trial(simplest_cases(self.plan.scope)[-1])
        self._usual_seconds = time.monotonic() - started

    def keep(self, finding: Finding) -> None:
        """Take a finding as small as it is, and only find what it needs."""
        finding.minimal = True
        self.findings.append(finding)
        Pursuit(finding, self._usual_seconds).find_needs()

    def pursue(self, finding: Finding) -> None:
        """Record a failure at once, and again when it is shrunk or the shrinking is interrupted.

        The other failures that were met on the way follow it, the smallest first.
        """
        pursuit = Pursuit(finding, self._usual_seconds)
        self.findings.append(finding)
        self._save(finding)
        try:
            pursuit.run(self.progress)
        finally:
            self._save(finding)
        if any(other.case.specimen == finding.case.specimen for other in self.findings[:-1]):
            self.findings.pop()
        waiting = [*pursuit.met.values()]
        for _ in range(MOST_MET):
            waiting = [met for met in waiting if not self._is_known(met)]
            if not waiting:
                return
            # What differs in its traits alone is the likeliest to be the same fault after all.
            waiting.sort(key=lambda met: (bool(met.thanks_to), len(met.case.specimen.arcs)))
            waiting[0].origin = f"shrinking another failure, of {finding.origin}"
            waiting += self._follow(waiting.pop(0))

    def _try_saved(self, folder: Path) -> None:
        self.progress(f"trying {folder.name}")
        specimen, minimal = load(folder)
        if (case := self.plan.scope.case(specimen)) is None:
            self.saved_and_left_out += 1
        elif (failure := self.plan.trial(case)) is None:
            self.saved_and_passing += 1
        else:
            take = self.keep if minimal else self.pursue
            take(Finding(self.plan, failure, "a saved finding", folder=folder))

    def _try_new(self, number: int) -> None:
        plan, case = self.plan, draw(self.plan.scope, self.plan.seed, number)
        if any(_would_hang(known, case) for known in self.findings):
            return
        if failure := plan.trial(case, self.covered):
            family = family_of(plan.scope, number)
            origin = f"network {number + 1} of seed {plan.seed}, family {family}"
            new = Finding(plan, failure, origin)
            if not any(explains(known, new) for known in self.findings):
                self.pursue(new)

    def _follow(self, met: Finding) -> Iterable[Finding]:
        """Shrink a failure that was met, and keep it if it is still news."""
        pursuit = Pursuit(met, self._usual_seconds, share=1 / MOST_MET)
        try:
            pursuit.run(self.progress)
        finally:
            met.thanks_to = met.thanks_to.intersection(met.needs)
            # A short wait that the full timeout does not bear out is no failure.
            if (met.recurs or met.kind != "timeout") and not self._is_known(met):
                self.findings.append(met)
                self._save(met)
        return pursuit.met.values()

    def _is_known(self, met: Finding) -> bool:
        return any(accounts_for(finding, met) for finding in self.findings)

    def _numbers(self, examples: int, workers: Workers) -> Generator[int, None, None]:
        """Yield in order the networks that have not passed on other processes."""
        if workers == HERE:
            yield from range(examples)
            return
        batches = [range(examples)[start : start + BATCH] for start in range(0, examples, BATCH)]
        with closing(workers.map(partial(count_passing, self.plan), batches)) as passed:
            for batch, elsewhere in zip(batches, passed, strict=True):
                self.covered.add(elsewhere)
                yield from batch[elsewhere.networks :]
                self.progress(f"network {batch.stop:,} of {examples:,}")

    def _save(self, finding: Finding) -> None:
        if self.out is not None:
            save(finding, self.out)


def count_passing(plan: Plan, numbers: Sequence[int]) -> Covered:
    """Return what passes before the first network that fails. This runs on another process."""
    passed, plan = Covered(plan.scope), replace(plan, solver=copy(plan.solver))
    with closing(plan.solver):
        for number in numbers:
            one = Covered(plan.scope, seen=set(passed.seen))
            if plan.trial(draw(plan.scope, plan.seed, number), one):
                break
            passed.add(one)
    return passed


def _would_hang(finding: Finding, case: Case) -> bool:
    return finding.kind == "timeout" and case.traits >= set(finding.needs)
