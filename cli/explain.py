"""`exactflow explain`."""

from fractions import Fraction
from typing import Any

import click

from ..formats import label
from ..questions.explaining import MOST_CUTS
from ..verdicts.explaining import explain_file
from ..views.terminal.explanations import show_explanation
from ..views.terminal.progress import progress
from .options import count_option, full_option, json_option, network_options, number_option


@click.command(short_help="Find the bottleneck, all optimal cuts, and the flow's paths.")
@click.argument("path", metavar="NETWORK")
@number_option("--at", help="The value of λ, if the network has a range.")
@count_option("--most", least=0, default=MOST_CUTS, help="List at most N optimal cuts.")
@full_option
@json_option
@network_options
def explain(
    path: str, at: Fraction | None, most: int, full: bool, as_json: bool, **reading: Any
) -> None:
    """Say which bounds limit the optimum at one λ, and take an optimal flow apart.

    \b
    Examples:
      exactflow explain waterworks
      exactflow explain grigoras-figure-5-1 --at 1/4 --json
    """
    with progress(label(path)) as step:
        found = explain_file(path, reading, at, most, step)
    show_explanation(label(path), found, as_json=as_json, full=full)
