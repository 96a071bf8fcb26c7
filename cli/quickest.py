"""`exactflow quickest`."""

from fractions import Fraction
from functools import partial
from typing import Any

import click

from ..formats import label
from ..verdicts.quickest import quickest_in_file
from ..views.terminal.horizons import show_quickest
from ..views.terminal.progress import progress
from .options import (
    check_answer_name,
    json_option,
    network_options,
    number_option,
    output_option,
    report_option,
)

_answer_option = partial(output_option, metavar="ANSWER", check=check_answer_name)


@click.command(short_help="Find the least horizon by which an amount can arrive.")
@click.argument("path", metavar="NETWORK")
@number_option("--amount", required=True, help="How much must reach the sink.")
@_answer_option("-o", "--output", help="Save the answer at that horizon, with its proof.")
@_answer_option("--before", help="Save the answer at the horizon before, with its proof.")
@report_option
@json_option
@network_options
def quickest(
    path: str,
    amount: Fraction,
    output: str | None,
    before: str | None,
    report: str | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Find the least horizon at which the maximum flow is at least X, and check the proofs.

    NETWORK needs no horizon, and one that it states is no limit. Time runs from 0 to the horizon,
    so our horizon T is T + 1 in textbooks that use continuous time.

    \b
    Examples:
      exactflow quickest stadium --amount 2000
      exactflow quickest city_net.tntp --source 1 --sink 20 --capacity-period 60 --amount 5000
    """
    if output == "-":
        output, as_json = None, True
    with progress(label(path)) as step:
        timed = quickest_in_file(path, reading, amount, step)
    show_quickest(timed, as_json=as_json, output=output, before=before, report=report)
