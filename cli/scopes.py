"""The options that `hunt` and `generate` share, which say what networks to make."""

from collections.abc import Iterable

import click

from ..model import InputError, Objective
from ..verify.hunt.networks.families import BEYOND_DIMACS, DEFAULT_MAX_NODES, Scope
from .inputs import Command

_OPTIONS = [
    click.option(
        "--objective", type=click.Choice(["min", "max"]), default="max", show_default=True
    ),
    click.option("--parametric", is_flag=True, help="Let bounds depend on λ."),
    click.option(
        "--without",
        metavar="TRAITS",
        multiple=True,
        help="Leave out these, as in loops,parallel-arcs. See `exactflow generate --list`.",
    ),
    click.option("--decimals", is_flag=True, help="Write decimal capacities in DIMACS too."),
    click.option("--family", "families", metavar="NAMES", multiple=True, help="Use only these."),
    click.option("--max-nodes", metavar="N", default=DEFAULT_MAX_NODES, show_default=True),
    click.option("--seed", metavar="N", default=0, show_default=True),
]


def scope_options(command: Command) -> Command:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def usual_format(objective: Objective, parametric: bool) -> str:
    return "dimacs" if objective == "max" and not parametric else "json"


def scope_from(
    format: str,
    objective: Objective,
    parametric: bool,
    without: Iterable[str],
    decimals: bool,
    families: Iterable[str],
    max_nodes: int,
) -> Scope:
    left_out = set(_split(without))
    if format == "dimacs":
        if usual_format(objective, parametric) != format:
            raise InputError("DIMACS holds only a maximum flow with no λ. Use json for this.")
        left_out |= set(BEYOND_DIMACS) - ({"decimals"} if decimals else set())
    return Scope(objective, parametric, frozenset(left_out), tuple(_split(families)), max_nodes)


def _split(options: Iterable[str]) -> list[str]:
    return [name.strip() for option in options for name in option.split(",") if name.strip()]
