"""What is hunted, and one trial of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..crosscheck.faults import Fault
from ..crosscheck.replies import judge, judged_parts
from .coverage import Covered
from .networks.scope import Case, Scope
from .solvers.subjects import Subject


class Failure(NamedTuple):
    case: Case
    fault: Fault
    output: str


@dataclass(frozen=True)
class Plan:
    """`options` are the user's own words for this solver, starting with the way in."""

    solver: Subject
    scope: Scope
    tolerance: Fraction = Fraction(0)
    timeout: float = 10.0
    seed: int = 0
    options: Sequence[str] = ()
    shrink_seconds: float | None = None

    def trial(
        self, case: Case, covered: Covered | None = None, patience: float = math.inf
    ) -> Failure | None:
        reply, output, killed = self.solver.ask(case.network, min(self.timeout, patience))
        fault: Fault | None
        if isinstance(reply, Fault):
            fault, parts = reply, set[str]()
        else:
            fault = judge(case.network, case.answer, reply, self.tolerance)
            parts = judged_parts(reply, fault)
        if covered is not None:
            covered.count(case, parts)
        if fault is None:
            return None
        return Failure(case, Fault("crash", killed) if killed else fault, output)
