"""`exactflow crosscheck`."""

import sys
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from ..model import InputError
from ..verdicts.crosschecking import Compared, crosscheck_files
from ..verify.crosscheck import comparison as judges
from ..verify.crosscheck.parallel import Workers
from ..views.terminal.comparisons import show_comparisons
from ..views.terminal.progress import progress
from .group import FAILED, NO_VERDICT
from .options import (
    batch_options,
    count_option,
    json_option,
    network_options,
    options,
    work_limit_option,
)

JUDGE_KEYS = ("samples", "seed", "time_limit", "work_limit")

judge_options = options(
    count_option(
        "--samples",
        least=0,
        default=judges.DEFAULT_SAMPLES,
        help="The most values of λ at which to solve the LP; 0 skips it.",
    ),
    click.option("--seed", metavar="N", default=0, show_default=True, help="For the LP's samples."),
    click.option(
        "--time-limit",
        metavar="S",
        type=click.FloatRange(min=0),
        default=judges.DEFAULT_TIME_LIMIT,
        show_default=True,
        help="Seconds for each algorithm but auto, and for the LP; 0 is no limit.",
    ),
    work_limit_option,
)


@click.command(short_help="Compare every algorithm, the checker and an LP.")
@click.argument("paths", metavar="NETWORK...", nargs=-1)
@click.option("--cases", is_flag=True, help="Take all the bundled cases too.")
@click.option(
    "-a",
    "--algorithm",
    "algorithms",
    metavar="NAME",
    multiple=True,
    help="Run only this algorithm. Repeatable.",
)
@click.option(
    "--all", "every", is_flag=True, help="Run every algorithm, not only auto and the five."
)
@judge_options
@batch_options
@json_option
@network_options
def crosscheck(
    paths: tuple[str, ...],
    cases: bool,
    algorithms: tuple[str, ...],
    every: bool,
    jobs: int,
    scheduler: str | None,
    junit: str | None,
    as_json: bool,
    **given: Any,
) -> None:
    """Solve each network with auto and the five algorithms, check each proof, and compare the curve
    with a linear program whose results are confirmed in exact arithmetic.

    NETWORK is a file, - for standard input, or a name from `exactflow cases`.

    \b
    Examples:
      exactflow crosscheck --cases
      exactflow crosscheck roads.json rail.max --samples 100
    """
    if not paths and not cases:
        raise InputError("there is nothing to cross-check. Name a network, or give --cases.")
    settings = {key: given.pop(key) for key in JUDGE_KEYS}
    settings["algorithms"] = ["all"] if every else algorithms or judges.DEFAULT_ALGORITHMS
    workers = Workers(jobs, scheduler)
    coming = crosscheck_files(paths, given, settings, progress, cases=cases, workers=workers)
    with_lp = bool(settings["samples"])
    exit_by(show_comparisons(coming, with_lp=with_lp, as_json=as_json, junit=junit))


def exit_by(every: Sequence[Compared]) -> NoReturn:
    if any(compared.disagrees for compared in every):
        sys.exit(FAILED)
    sys.exit(0 if all(compared.judged.ok for compared in every) else NO_VERDICT)
