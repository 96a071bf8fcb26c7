"""Whether a solver is being heard at all, and if not, which option would help."""

import re
import shlex
from dataclasses import replace
from itertools import islice

from ...model import InputError, text, to_number
from .networks.drawing import draw, simplest_cases
from .networks.inputs import INPUTS
from .networks.scope import Case
from .plan import Plan
from .solvers.outputs import indented
from .solvers.subjects import Program

_NUMBER = r"-?[0-9][0-9.]*(?:[eE][-+]?[0-9]+)?"
_PROBES = 3


def check_wiring(plan: Plan) -> None:
    """Raise `InputError` if the solver fails on one arc and on two: then it is not being heard."""
    failures = []
    for case in simplest_cases(plan.scope):
        if (failure := plan.trial(case)) is None:
            return
        failures.append(failure)
    case, fault, output = failures[0]
    right = str(case.answer.pieces[0]) if plan.scope.parametric else text(case.answer.value())
    if isinstance(program := plan.solver, Program):
        piped = not program.takes("{}")
        how = "on standard input, as there is no {}" if piped else "a file in place of {}"
        given = f"It was given {INPUTS[plan.scope.format].title}, {how}"
        remedy = fault.kind != "timeout" and _found_pattern(plan)
        remedy = remedy or _program_remedy(program, plan.scope.parametric)
    else:
        given = "It was given an exactflow.Network"
        remedy = (
            'It should return a number, or a dict with "value", "flow", "cut" or "breakpoints". '
            "See --objective and --timeout."
        )
    raise InputError(
        f"the solver fails even on a one-arc network, so check how it is wired. {fault.message}\n"
        f"{given}:\n{indented(plan.scope.written(case.network))}\n"
        f"Its output:\n{indented(output or '(none)')}\nThe right value is {right}. {remedy}"
    )


def _program_remedy(program: Program, parametric: bool) -> str:
    if parametric:
        remedy = 'It should print JSON with "breakpoints" or "pieces".'
    else:
        remedy = (
            'It should print one number, DIMACS solution lines ("s VALUE"), or a JSON answer. '
            "--value-pattern REGEX reads a value from any other text."
        )
    if not program.takes("{out}"):
        remedy += " If it writes its reply to a file, put {out} for that file in --command."
    return f"{remedy} See also --input, --objective and --timeout."


def _found_pattern(plan: Plan) -> str | None:
    """Look for words that stand before the right value on each of a few plain networks."""
    if plan.scope.parametric:
        return None
    plain = replace(plan.scope.plainest(), max_nodes=min(plan.scope.max_nodes, 12))
    drawn = (draw(plain, 0, number) for number in range(100))
    probes = islice((c for c in drawn if c.answer.pieces and abs(c.answer.value()) > 9), _PROBES)
    heard = [(case, plan.solver.ask(case.network, plan.timeout).output) for case in probes]
    for pattern in _patterns(*heard[0]) if heard else ():
        if all(_reads(pattern, *each) for each in heard):
            return f"This option would read it:\n  --value-pattern {shlex.quote(pattern)}"
    return None


def _patterns(case: Case, output: str) -> list[str]:
    """Return one for each place where the value stands, the last first."""
    patterns = []
    for line in output.split("\n"):
        for number in re.finditer(_NUMBER, line):
            if _is_value(number[0], case) and line.isprintable():
                # Other numbers before it, such as times, would differ from run to run.
                words = re.split(_NUMBER, line[: number.start()])[-1].lstrip(":,; ").split()[-4:]
                lead = " +".join(map(re.escape, words)) if words else "^"
                rest = line[number.end() :]
                value = r"(\S+)" if not rest or rest[0].isspace() else "(-?[0-9]+)"
                spaced = lead.replace(" +", " ") if " ".join(words) in line else lead
                patterns.append(f"{spaced} *{value}")
    return patterns[::-1]


def _reads(pattern: str, case: Case, output: str) -> bool:
    found = re.findall(pattern, output, re.MULTILINE)
    return bool(found) and _is_value(found[-1], case)


def _is_value(word: str, case: Case) -> bool:
    try:
        return to_number(word) == case.answer.value()
    except InputError:
        return False
