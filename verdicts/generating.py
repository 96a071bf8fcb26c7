"""The hunt's networks as the user's options limit them, and as files."""

from collections.abc import Callable, Iterable
from pathlib import Path

from ..formats import make_folder, write, write_text
from ..model import InputError, Objective
from ..verify.hunt.networks.drawing import draw, family_of
from ..verify.hunt.networks.inputs import INPUTS, beyond_dimacs
from ..verify.hunt.networks.scope import Scope


def write_suite(
    scope: Scope, seed: int, count: int, out: Path, step: Callable[[str], None]
) -> list[Path]:
    """Return the networks' files. Each has its proved answer beside it."""
    files = []
    for number in range(count):
        step(f"network {number + 1:,} of {count:,}")
        case = draw(scope, seed, number)
        stem = f"{number + 1:0{len(str(count))}}-{family_of(scope, number).replace('^', '-')}"
        files.append(make_folder(out) / f"{stem}.{scope.ending}")
        write_text(files[-1], scope.written(case.network))
        write(case.answer, out / f"{stem}.answer.json")
    return files


def usual_format(objective: Objective, parametric: bool) -> str:
    return "dimacs" if objective in ("max", "min-cost") and not parametric else "json"


def scope_from(
    format: str,
    objective: Objective,
    parametric: bool,
    without: Iterable[str],
    decimals: bool,
    families: Iterable[str],
    max_nodes: int,
    max_capacity: int | None = None,
) -> Scope:
    given, left_out = INPUTS[format], {*without, *INPUTS[format].without}
    if parametric and objective == "min-cost-max":
        raise InputError("the objective min-cost-max is for one λ. Leave out --parametric.")
    if format == "dimacs" and usual_format(objective, parametric) != format:
        raise InputError(
            "DIMACS holds only a maximum flow or the objective min-cost, with no λ. "
            "Use json for this."
        )
    if given.parametric and objective != "max":
        raise InputError(f"{given.title} holds only a maximum flow. Use json for this.")
    if given.span and "infinite-range" in left_out:
        raise InputError("PBFS solves for every λ from 0 up. Do not leave out infinite-range.")
    if "cost" not in objective:
        # No family has one, but a saved finding may, and the solver makes no claim to keep it.
        left_out.add("node-capacity")
    if format != "json":
        left_out |= beyond_dimacs(objective) - ({"decimals"} if decimals else set())
    most = min((x for x in (max_capacity, given.max_capacity) if x is not None), default=None)
    parametric |= given.parametric
    return Scope(objective, parametric, frozenset(left_out), (*families,), max_nodes, most, format)
