"""The options that every command with a network shares, and the reading that they steer."""

import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from fractions import Fraction
from typing import Any, TypeVar

import click

from ..cases.locating import read
from ..formats import READERS, Overrides, decode, parse_network, read_bytes
from ..model import InputError, Interval, Network, printable, to_interval, to_number, within
from ..solvers import DEFAULT_WORK_LIMIT
from .output import note

Command = TypeVar("Command", bound=Callable[..., None])

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON document and nothing else."
)

work_limit_option = click.option(
    "--work-limit",
    metavar="N",
    type=click.IntRange(min=0),
    default=DEFAULT_WORK_LIMIT,
    help="Stop a method whose time grows with the capacities after N edges.",
    show_default=True,
)


def _tolerance(
    context: click.Context, option: click.Parameter, given: str | None
) -> Fraction | None:
    if given is None:
        return None
    with errors_within("--tolerance"):
        if (tolerance := Fraction(to_number(given))) < 0:
            raise InputError("it is negative. Give a small number, such as 1e-9.")
    return tolerance


tolerance_option = click.option(
    "--tolerance",
    metavar="X",
    callback=_tolerance,
    help="Allow this relative error in numbers, as in 1e-9. By default they must be exact.",
)


def batch_options(command: Command) -> Command:
    """Add the options of the commands that work through many networks."""
    for option in (
        click.option("--junit", metavar="FILE", help="Write JUnit XML too."),
        click.option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster."),
        click.option(
            "--jobs", metavar="N", type=click.IntRange(min=1), default=1, help="Use N processes."
        ),
    ):
        command = option(command)
    return command


def _range(context: click.Context, option: click.Parameter, given: str | None) -> Interval | None:
    if given is None:
        return None
    ends = given.split(":")
    if len(ends) > 2:
        raise InputError("--lambda: a range has two ends. Write X or LO:HI, as in 0:1 or 0:inf.")
    try:
        return to_interval((ends[0], ends[-1]))
    except InputError as error:
        raise error.within("--lambda") from None


_NETWORK_OPTIONS = [
    click.option(
        "--format", type=click.Choice(list(READERS)), help="By default, told from the content."
    ),
    click.option("--source", metavar="NODE", help="The source, in place of the file's."),
    click.option("--sink", metavar="NODE", help="The sink, in place of the file's."),
    click.option("--objective", type=click.Choice(["min", "max"]), help="Least or greatest flow."),
    click.option(
        "--lambda",
        "lambda_range",
        metavar="X|LO:HI",
        callback=_range,
        help="One value of λ or a range, as in 1/3, 0:1 or 0:inf.",
    ),
    click.option(
        "--horizon", metavar="T", type=click.IntRange(min=0), help="Make time run from 0 to T."
    ),
]


def network_options(command: Command) -> Command:
    """Add the options that `load_network` takes."""
    for option in reversed(_NETWORK_OPTIONS):
        command = option(command)
    return command


def label(argument: str) -> str:
    return "standard input" if argument == "-" else printable(argument)


def errors_within(argument: str) -> AbstractContextManager[None]:
    """Put the file's name in front of any complaint about its content."""
    return within(label(argument))


def read_text(argument: str) -> str:
    return decode(sys.stdin.buffer.read() if argument == "-" else read_bytes(argument))


def load_network(argument: str, *, format: str | None, **overrides: Any) -> Network:
    if argument != "-":
        network = read(argument, format=format, **overrides)
    else:
        with errors_within(argument):
            network = parse_network(read_text(argument), format, Overrides(**overrides))
    table = network._table
    for number, role in enumerate(("source", "sink")):
        if number not in table.tails and number not in table.heads:
            name = printable(network.nodes[number])
            note(f"{label(argument)}: note: no arc touches the {role} {name}. Is it misspelt?")
    return network
