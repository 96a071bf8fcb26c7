"""From the user's options to the plan of a hunt, and back to the command that repeats it."""

import importlib.util
import shlex
import shutil
from fractions import Fraction
from typing import Any

from ..model import InputError, Objective, missing_package, quoted, suggestion, text
from ..verify.hunt.networks.inputs import INPUTS
from ..verify.hunt.networks.scope import DEFAULT_MAX_NODES, Scope
from ..verify.hunt.plan import Plan
from ..verify.hunt.solvers import outputs
from ..verify.hunt.solvers.adapters import ADAPTERS, Adapter
from ..verify.hunt.solvers.subjects import Program, Worker
from .generating import scope_from, usual_format


def plan_from(
    command: str | None,
    python: str | None,
    adapter: str | None,
    format: str | None,
    value_pattern: str | None,
    tolerance: Fraction | None,
    timeout: float,
    shrink_seconds: float | None,
    seed: int,
    **limits: Any,
) -> Plan:
    ways = {"--command": command, "--python": python, "--adapter": adapter}
    if len(options := _words(ways)) != 2:
        raise InputError("a hunt needs one solver. Give --command, --python or --adapter.")
    objective, read = limits["objective"], None
    options += _words(
        {
            "--input": format,
            "--value-pattern": value_pattern,
            "--objective": None if objective == "max" else objective,
            "--parametric": limits["parametric"],
            "--decimals": limits["decimals"],
            "--tolerance": None if tolerance is None else text(tolerance),
            "--timeout": None if timeout == Plan.timeout else f"{timeout:g}",
        }
    )
    if value_pattern is not None and command is None:
        raise InputError("--value-pattern reads a program's output. Give it with --command.")
    if adapter is not None:
        ready = _adapter(adapter, objective, limits["parametric"], format)
        limits["parametric"] |= ready.parametric
        limits["without"] = [*limits["without"], *ready.takes[objective]]
        tolerance = ready.tolerance if tolerance is None else tolerance
        target, read = ready.target(objective), ready.read
        command, python = (target, None) if ready.is_program else (None, target)
    format = format or ("json" if python else usual_format(objective, limits["parametric"]))
    scope = scope_from(format, **limits)
    if value_pattern is not None:
        if scope.parametric:
            raise InputError(
                "--value-pattern reads one value, and with λ there is a curve. "
                'Let the program print JSON with "breakpoints" or "pieces".'
            )
        read = outputs.ValuePattern(value_pattern)
    read = read or (outputs.pseudoflow if format == "pseudoflow" else outputs.usual)
    solver = Worker(str(python)) if command is None else Program(command, scope, read)
    return Plan(solver, scope, tolerance or Fraction(0), timeout, seed, options, shrink_seconds)


def repeat_command(plan: Plan, begun: Scope, unwanted: list[str], examples: int) -> str:
    """Return the command for a plan whose scope was `begun` without the `unwanted`, then cut."""
    scope, limit = plan.scope, plan.scope.max_capacity
    without = [*unwanted, *sorted(scope.without - begun.without)]
    narrowing = {
        "--without": ",".join(without) or None,
        "--family": ",".join(scope.only) or None,
        "--max-nodes": None if scope.max_nodes == DEFAULT_MAX_NODES else scope.max_nodes,
        "--max-capacity": None if limit == INPUTS[scope.format].max_capacity else limit,
        "--examples": examples,
        "--seed": plan.seed,
    }
    return shlex.join(["exactflow", "hunt", *plan.options, *_words(narrowing)])


def _words(options: dict[str, Any]) -> list[str]:
    return [
        word
        for flag, given in options.items()
        if given is not None and given is not False
        for word in ([flag] if given is True else [flag, str(given)])
    ]


def _adapter(name: str, objective: Objective, parametric: bool, format: str | None) -> Adapter:
    if name not in ADAPTERS:
        remedy = suggestion(name, ADAPTERS) or f" Use one of {', '.join(ADAPTERS)}."
        raise InputError(f"there is no adapter {quoted(name)}.{remedy}")
    ready = ADAPTERS[name]
    if objective not in ready.takes:
        raise InputError(
            f"{name} does not solve the objective {objective}. "
            f"Give --objective {' or '.join(ready.takes)}."
        )
    if (
        ready.package
        and not ready.parametric
        and (parametric or INPUTS[format or "json"].parametric)
    ):
        raise InputError(f"{name} solves for one λ only. Leave out --parametric and --input.")
    if ready.is_program:
        if format not in (None, "dimacs"):
            raise InputError(f"{name} reads only DIMACS. Leave out --input.")
        if shutil.which(program := ready.target(objective).split()[0]) is None:
            raise InputError(
                f"--adapter: {program} is not on PATH. On Debian: apt install {ready.package}"
            )
    elif ready.package and importlib.util.find_spec(ready.package) is None:
        raise missing_package(ready.package).within("--adapter")
    return ready
