"""`exactflow generate`."""

import re
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import click

from ..formats import network_document
from ..model import OBJECTIVES, InputError, counted, printable, quoted, to_number
from ..verdicts.generating import scope_from, write_suite
from ..verify.hunt.networks.drawing import draw
from ..verify.hunt.networks.families import FAMILIES
from ..verify.hunt.networks.inputs import INPUTS
from ..verify.hunt.networks.scope import DEFAULT_MAX_NODES
from ..verify.hunt.networks.traits import OUTCOMES, TRAITS
from ..views.blocks import Table
from ..views.terminal.output import note, print_data, print_json, show
from ..views.terminal.progress import progress
from .options import count_option, json_option, options, parsed_option


def _capacity(given: str) -> int:
    power = re.fullmatch(r"(\d{1,3})(?:\^|\*\*)(\d{1,4})([-+]\d{1,30})?", given.replace(" ", ""))
    with suppress(InputError):
        number = int(power[1]) ** int(power[2]) + int(power[3] or 0) if power else to_number(given)
        if number.denominator == 1:
            return int(number)
    raise InputError(
        f"cannot read {quoted(given)} as a whole number. Write one such as 1000000, 1e9 or 2^31-1."
    )


def _names(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> list[str]:
    return [name.strip() for names in given for name in names.split(",") if name.strip()]


_names_option = partial(click.option, multiple=True, callback=_names)

# For `hunt` too. They say what networks to make.
scope_options = options(
    click.option("--objective", type=click.Choice(OBJECTIVES), default="max", show_default=True),
    click.option("--parametric", is_flag=True, help="Let bounds, or costs, depend on λ."),
    _names_option(
        "--without",
        metavar="TRAITS",
        help="Leave out these, as in loops,parallel-arcs. See `exactflow generate --list`.",
    ),
    click.option("--decimals", is_flag=True, help="Write decimal capacities in DIMACS too."),
    _names_option("--family", "families", metavar="NAMES", help="Use only these."),
    click.option("--max-nodes", metavar="N", default=DEFAULT_MAX_NODES, show_default=True),
    parsed_option(
        "--max-capacity",
        metavar="N",
        parse=_capacity,
        help="Keep every bound, cost and supply within N, as in 1e9 or 2^31-1.",
    ),
    click.option("--seed", metavar="N", default=0, show_default=True),
)


@click.command(short_help="Write seeded networks from the hunt's families.")
@click.argument("names", metavar="[FAMILY]...", nargs=-1, callback=_names)
@count_option("--count", default=1)
@click.option("--out", metavar="DIR", help="Write files here, each with its proved answer.")
@click.option("--format", type=click.Choice(list(INPUTS)), default="json", show_default=True)
@click.option("--list", "listing", is_flag=True, help="List the families and the traits.")
@scope_options
@json_option
def generate(
    names: list[str],
    count: int,
    out: str | None,
    format: str,
    listing: bool,
    seed: int,
    as_json: bool,
    **limits: Any,
) -> None:
    """Write the networks that `hunt` tries with the same options and seed.

    \b
    Examples:
      exactflow generate undo --format dimacs
      exactflow generate --count 100 --parametric --out suite
    """
    if listing:
        _list(as_json)
        return
    scope = scope_from(format, **{**limits, "families": (*names, *limits["families"])})
    if out is None:
        if count > 1:
            raise InputError("several networks need a folder. Give --out DIR.")
        network = draw(scope, seed, 0).network
        if as_json:
            print_json(network_document(network))
        else:
            print_data(scope.written(network))
        return
    with progress(printable(out)) as step:
        files = write_suite(scope, seed, count, Path(out), step)
    if as_json:
        print_json({"files": [str(file) for file in files]})
    note(f"Wrote {counted(count, 'network')} to {printable(out)}, each with its answer.")


def _list(as_json: bool) -> None:
    families = {name: family.breaks for name, family in FAMILIES.items()}
    traits = {name: trait[0] for name, trait in (TRAITS | OUTCOMES).items()}
    if as_json:
        print_json({"families": families, "traits": traits})
        return
    show(Table(("family", "what it breaks"), [*families.items()]), "")
    show(Table(("trait", "what --without leaves out"), [*traits.items()]))
