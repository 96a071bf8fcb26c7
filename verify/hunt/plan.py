"""What is hunted, and one trial of it."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ..crosscheck.faults import Fault
from ..crosscheck.replies import judge, judged_parts
from .coverage import Covered
from .inputs import ending
from .networks.scope import Case, Scope
from .solvers.outputs import Reader, usual
from .solvers.subjects import Program, Subject, Worker


class Failure(NamedTuple):
    case: Case
    fault: Fault
    output: str


@dataclass(frozen=True)
class Plan:
    """`way` is "command" or "python". `options` are the user's own words for this solver."""

    way: str
    target: str
    scope: Scope
    format: str = "json"
    tolerance: Fraction = Fraction(0)
    timeout: float = 10.0
    seed: int = 0
    options: Sequence[str] = ()
    read: Reader = field(default=usual)
    shrink_seconds: float | None = None

    def open(self) -> Program | Worker:
        if self.way == "python":
            return Worker(self.target)
        return Program(
            self.target, self.format, ending(self.format, self.scope.objective), self.read
        )

    def replay_command(self, folder: str) -> str:
        return shlex.join(["exactflow", "hunt", *self.options, "--replay", folder])


def trial(
    subject: Subject,
    case: Case,
    tolerance: Fraction,
    seconds: float,
    covered: Covered | None = None,
) -> Failure | None:
    reply, output, killed = subject.ask(case.network, seconds)
    if isinstance(reply, Fault):
        fault: Fault | None = reply
        parts: set[str] = set()
    else:
        fault = judge(case.network, case.answer, reply, tolerance)
        parts = judged_parts(reply, fault)
        if fault is not None and killed:
            fault = Fault("crash", killed)
    if covered is not None:
        covered.count(case, parts)
    return None if fault is None else Failure(case, fault, output)
