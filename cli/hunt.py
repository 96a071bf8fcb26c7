"""`exactflow hunt`."""

import sys
from typing import Any

import click

from ..verdicts.hunting import hunt_solver
from ..verify.crosscheck.parallel import Workers
from ..verify.hunt.networks.inputs import INPUTS
from ..views.terminal.hunts import show_hunt
from ..views.terminal.progress import progress
from .generate import scope_options
from .group import FAILED, NO_VERDICT
from .options import (
    batch_options,
    count_option,
    json_option,
    report_option,
    strict_option,
    tolerance_option,
)


@click.command(short_help="Find a small network that another solver gets wrong.")
@click.option(
    "--command",
    metavar="'PROG {}'",
    help="A program. {} is its input file, or it gets standard input. {out} is a file to reply in.",
)
@click.option(
    "--value-pattern", metavar="REGEX", help="Its first group is the value in the program's output."
)
@click.option("--python", metavar="MODULE:FUNCTION", help="A function that takes a network.")
@click.option(
    "--adapter",
    metavar="NAME",
    help="networkx, networkx-float, scipy, ortools, igraph, pseudoflow, lemon, glpk, "
    "or one of our algorithms.",
)
@click.option(
    "--input",
    "format",
    type=click.Choice(list(INPUTS)),
    help="By default DIMACS for a program, where that can hold the problem.",
)
@click.option(
    "--survey",
    "surveying",
    is_flag=True,
    help="Find out which traits the solver handles, and hunt within those.",
)
@scope_options
@count_option("--examples", default=1000)
@count_option("--findings", "most", default=1, help="Stop at this many different findings.")
@tolerance_option
@click.option(
    "--timeout",
    metavar="S",
    type=click.FloatRange(min=0, min_open=True, max=10**6),
    default=10.0,
    show_default=True,
    help="Seconds for each network.",
)
@click.option(
    "--shrink-time",
    "shrink_seconds",
    metavar="S",
    type=click.FloatRange(min=0, max=10**6),
    help="Seconds to shrink each finding. By default 20, or more for a slow solver.",
)
@click.option(
    "--out",
    metavar="DIR",
    default="exactflow-findings",
    show_default=True,
    help="Findings are saved here, and tried first next time.",
)
@click.option("--replay", metavar="PATH", help="Try only this finding's folder, or this network.")
@report_option
@batch_options
@strict_option
@json_option
def hunt(
    report: str | None,
    jobs: int,
    scheduler: str | None,
    junit: str | None,
    as_json: bool,
    **given: Any,
) -> None:
    """Try networks that are built to break solvers, and shrink one that does.

    The solver may answer with a number, DIMACS solution lines or JSON. All that it says is judged
    against an answer with a checked proof.

    \b
    Examples:
      exactflow hunt --command './maxflow {}' --survey
      exactflow hunt --command './maxflow {}' --value-pattern 'flow: (\\S+)'
      exactflow hunt --python mysolver:max_flow --input dimacs --without loops
      exactflow hunt --adapter lemon --objective min-cost
    """
    with progress("hunt") as step:
        hunted = hunt_solver(Workers(jobs, scheduler), step, **given)
    show_hunt(hunted, report=report, junit=junit, as_json=as_json)
    sys.exit(FAILED if hunted.findings else NO_VERDICT if hunted.interrupted else 0)
