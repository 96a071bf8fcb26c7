"""The options that several commands share."""

import os
import re
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any, TypeVar

import click

from ..formats import READERS, check_ending, reserve
from ..model import (
    OBJECTIVES,
    InputError,
    Interval,
    dashed_range,
    limits,
    open_account,
    printable,
    quoted,
    to_interval,
    to_number,
    within,
)
from ..solvers import DEFAULT_WORK_LIMIT

Command = TypeVar("Command", bound=Callable[..., None])

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON document and nothing else."
)

full_option = click.option("--full", is_flag=True, help="Print every row of a long table.")


def options(*added: Callable[[Any], Any]) -> Callable[[Command], Command]:
    """Return one decorator that adds several options, in this order."""
    return lambda command: reduce(lambda inner, add: add(inner), reversed(added), command)


def count_option(
    *names: str, default: int, least: int = 1, help: str | None = None
) -> Callable[[Command], Command]:
    kind = click.IntRange(min=least)
    return click.option(
        *names, metavar="N", type=kind, default=default, show_default=True, help=help
    )


def parsed_option(
    flag: str, *name: str, parse: Callable[[str], object], **settings: Any
) -> Callable[[Command], Command]:
    """An option whose text is read by `parse`. Its errors get the flag in front."""

    def read(context: click.Context, option: click.Parameter, given: Any) -> object:
        with within(flag):
            if option.multiple:
                return [*map(parse, given)]
            return None if given is None else parse(given)

    return click.option(flag, *name, callback=read, **settings)


def number_option(flag: str, *name: str, **settings: Any) -> Callable[[Command], Command]:
    return parsed_option(flag, *name, parse=_number, metavar="X", **settings)


def _number(written: str) -> Fraction:
    return Fraction(to_number(written))


def output_option(
    *names: str, check: Callable[[str], None] = lambda path: None, **settings: Any
) -> Callable[[Command], Command]:
    """An option that names a file to write. `check` may refuse the name."""

    def announce(context: click.Context, option: click.Parameter, path: str | None) -> str | None:
        if path is not None:
            if path != "-":
                reserve(path)
            check(path)
        return path

    return click.option(*names, callback=announce, **{"metavar": "FILE", **settings})


def check_answer_name(path: str) -> None:
    check_ending(path, ".json")


def check_page_name(path: str) -> None:
    check_ending(path, ".html", ".htm")


def _check_plot_name(path: str) -> None:
    from ..views.plots import check_plot_name  # Most runs draw nothing.

    check_plot_name(path)


plot_option = output_option(
    "--plot", check=_check_plot_name, help="Draw the result: .svg, .pdf or .png."
)

report_option = output_option("--report", check=check_page_name, help="Write an HTML page too.")


def _strict(context: click.Context, option: click.Parameter, strict: bool) -> None:
    open_account().strict = strict


strict_option = click.option(
    "--strict",
    is_flag=True,
    callback=_strict,
    expose_value=False,
    is_eager=True,
    help="Stop if anything in the input would be assumed or left unused.",
)

work_limit_option = count_option(
    "--work-limit",
    least=0,
    default=DEFAULT_WORK_LIMIT,
    help="Stop a method whose time grows with the capacities after N edges.",
)


def _tolerance(written: str) -> Fraction:
    if (tolerance := _number(written)) < 0:
        raise InputError("it is negative. Give a small number, such as 1e-9.")
    return tolerance


tolerance_option = parsed_option(
    "--tolerance",
    metavar="X",
    parse=_tolerance,
    help="Allow this relative error in numbers, as in 1e-9. By default they must be exact.",
)

# For the commands that work through many networks.
batch_options = options(
    click.option(
        "--jobs", metavar="N", type=click.IntRange(min=1), default=1, help="Use N processes."
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster."),
    output_option("--junit", help="Write JUnit XML too."),
)


def _range(given: str) -> Interval:
    ends = given.split(":")
    apart = re.fullmatch(r"\s*[\[(]?(.+?)\s*(?:\.\.+|…|;|,| to )\s*(.+?)[\])]?\s*", given)
    if len(ends) == 1 and (meant := dashed_range(given) or (apart and apart.groups())):
        raise InputError(
            f"cannot read {quoted(given)}. Write a range with a colon, as in "
            f"{printable(':'.join(meant))}, or one value, as in 0.5."
        )
    if len(ends) > 2:
        raise InputError("a range has two ends. Write X or LO:HI, as in 0:1 or 0:inf.")
    return to_interval((ends[0], ends[-1]))


def _columns(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> dict[str, str]:
    for pair in given:
        if "=" not in pair:
            raise InputError(
                f"--column: cannot read {quoted(pair)}. Write ROLE=TITLE, as in to=Ziel."
            )
    return {
        role.strip().lower(): title.strip() for role, _, title in (p.partition("=") for p in given)
    }


def _raise_limits(context: click.Context, option: click.Parameter, factor: int | None) -> None:
    if factor is not None:
        before = os.environ.get(limits.RAISE_LIMITS, "")
        context.find_root().call_on_close(lambda: os.environ.update({limits.RAISE_LIMITS: before}))
        os.environ[limits.RAISE_LIMITS] = str(factor)


raise_limits_option = click.option(
    "--raise-limits",
    metavar="N",
    type=click.IntRange(1, 10**12),
    callback=_raise_limits,
    expose_value=False,
    is_eager=True,
    help="Multiply the limits on an input's size by N.",
)


def _several(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> Any:
    return list(given) or None


# The fields of `Spelling` that every file may need.
file_options = options(
    click.option("--encoding", metavar="NAME", help="The code page of a file that is not Unicode."),
    click.option("--delimiter", metavar="C", help="What separates a table's cells: , ; tab space."),
    click.option(
        "--decimal", type=click.Choice(["point", "comma"]), help="A table's decimal mark."
    ),
    click.option(
        "--column",
        "columns",
        metavar="ROLE=TITLE",
        multiple=True,
        callback=_columns,
        help="Say which column of a table, or attribute of a graph, plays a role. Repeatable.",
    ),
    click.option(
        "--sheet", metavar="NAME", help="The sheet of a workbook, if several hold a table."
    ),
    strict_option,
    raise_limits_option,
)

# What `network_at` takes.
network_options = options(
    click.option(
        "--format", type=click.Choice(list(READERS)), help="By default, told from the content."
    ),
    *(
        click.option(
            f"--{role}",
            metavar="NODE",
            multiple=True,
            callback=_several,
            help=f"The {role}, in place of the file's. Repeat it for several.",
        )
        for role in ("source", "sink")
    ),
    click.option(
        "--objective",
        type=click.Choice(OBJECTIVES),
        help="The least or greatest flow, the least cost, or the cheapest greatest flow.",
    ),
    parsed_option(
        "--lambda",
        "lambda_range",
        metavar="X|LO:HI",
        parse=_range,
        help="One value of λ or a range, as in 1/3, 0:1 or 0:inf.",
    ),
    click.option(
        "--horizon", metavar="T", type=click.IntRange(min=0), help="Make time run from 0 to T."
    ),
    click.option("--nodes", metavar="FILE", help="A table of nodes with supplies or capacities."),
    click.option("--undirected", is_flag=True, help="Make two opposite arcs of each."),
    click.option("--step", metavar="X", help="TNTP: a time step, in the file's unit. Default: 1."),
    click.option(
        "--capacity-period", metavar="X", help="TNTP: the time that a capacity is for, as in 60."
    ),
    click.option(
        "--rounding",
        type=click.Choice(["up", "nearest", "down"]),
        help="TNTP: how travel times become steps. Default: up.",
    ),
    file_options,
)
