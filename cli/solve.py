"""`exactflow solve`."""

from fractions import Fraction
from typing import Any

import click

from ..formats import label, parse_json
from ..verdicts.solving import solve_file
from ..views.exports import check_table_name
from ..views.terminal.answers import show_solved
from ..views.terminal.progress import progress
from .options import (
    full_option,
    json_option,
    network_options,
    number_option,
    output_option,
    parsed_option,
    plot_option,
    work_limit_option,
)


def _listed(written: str) -> Any:
    """Read entries between commas, or JSON."""
    if written.lstrip().startswith("["):
        return parse_json(written)
    return [entry.strip() for entry in written.split(",")]


@click.command(short_help="Solve a network for every λ, and check the proof.")
@click.argument("path", metavar="NETWORK")
@click.option(
    "-a", "--algorithm", metavar="NAME", default="auto", help="See `exactflow algorithms`."
)
@output_option("-o", "--output", metavar="ANSWER", help="Save the answer with its proof as JSON.")
@number_option(
    "--at",
    "wanted",
    multiple=True,
    help="Show the flow, and the cut or the prices, at λ = X. Repeatable.",
)
@click.option("--flows", is_flag=True, help="Show the flow on each arc as a function of λ.")
@click.option("--trace", is_flag=True, help="Show each step of one of the five algorithms.")
@parsed_option(
    "--start", parse=_listed, metavar="FLOW", help="Trace from this flow, arc by arc, as in 4,8,1."
)
@parsed_option(
    "--path",
    "paths",
    parse=_listed,
    metavar="NODES",
    multiple=True,
    help="Replay this path, as in s,a,t. Repeatable.",
)
@output_option(
    "--table",
    "table_path",
    check=check_table_name,
    help="Save the curve, and any trace or plan: .tex, .md or .csv.",
)
@plot_option
@full_option
@work_limit_option
@json_option
@network_options
def solve(
    path: str,
    algorithm: str,
    output: str | None,
    wanted: list[Fraction],
    flows: bool,
    trace: bool,
    start: list[Any] | None,
    paths: list[list[Any]],
    table_path: str | None,
    plot: str | None,
    full: bool,
    work_limit: int,
    as_json: bool,
    **reading: Any,
) -> None:
    """Find the optimal value as a function of λ, check the proof, and print it.

    With costs and one λ, also print the plan: the arcs in use, and the prices by node.

    NETWORK is a file, - for standard input, or a name from `exactflow cases`.

    \b
    Examples:
      exactflow solve grigoras-figure-5-1 --at 1/2
      exactflow solve roads.json --algorithm dynamic-tree -o answer.json
      exactflow solve parpalea-ciurea-reconstructed --trace --start 4,8,1,5,7
    """
    if output == "-":
        output, as_json = None, True
    tracing = {"start": start, "paths": paths} if trace or paths or start is not None else None
    with_plan = not as_json or table_path is not None or plot is not None
    with progress(label(path)) as step:
        solved = solve_file(
            path,
            reading,
            algorithm,
            wanted,
            tracing,
            work_limit,
            step,
            with_plan=with_plan,
            with_flows=flows,
        )
    show_solved(solved, as_json=as_json, full=full, output=output, table_path=table_path, plot=plot)
