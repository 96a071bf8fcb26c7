"""`exactflow generate`."""

from pathlib import Path
from typing import Any

import click

from ..formats import make_folder, network_document, write, write_text
from ..model import InputError, counted, printable
from ..verify.hunt.networks.families import FAMILIES
from ..verify.hunt.networks.traits import OUTCOMES, TRAITS
from ..verify.hunt.solvers.subjects import input_text
from . import output
from .inputs import json_option
from .output import note, print_json, say, table
from .progress import progress
from .scopes import scope_from, scope_options


@click.command(short_help="Write seeded networks from the hunt's families.")
@click.argument("names", metavar="[FAMILY]...", nargs=-1)
@click.option("--count", metavar="N", type=click.IntRange(min=1), default=1, show_default=True)
@click.option("--out", metavar="DIR", help="Write files here, each with its proved answer.")
@click.option("--format", type=click.Choice(["json", "dimacs"]), default="json", show_default=True)
@click.option("--list", "listing", is_flag=True, help="List the families and the traits.")
@scope_options
@json_option
def generate(
    names: tuple[str, ...],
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
        network = scope.draw(seed, 0).network
        if as_json:
            print_json(network_document(network))
        else:
            output.write(input_text(network, format), end_line=False)
        return
    files = []
    with progress(printable(out)) as step:
        for number in range(count):
            step(f"network {number + 1:,} of {count:,}")
            case = scope.draw(seed, number)
            stem = f"{number + 1:0{len(str(count))}}-{scope.family_of(number).replace('^', '-')}"
            files.append(
                make_folder(Path(out)) / f"{stem}.{'max' if format == 'dimacs' else 'json'}"
            )
            write_text(files[-1], input_text(case.network, format))
            write(case.answer, Path(out, f"{stem}.answer.json"))
    if as_json:
        print_json({"files": [str(file) for file in files]})
    note(f"Wrote {counted(count, 'network')} to {printable(out)}, each with its answer.")


def _list(as_json: bool) -> None:
    families = {name: family.breaks for name, family in FAMILIES.items()}
    traits = {name: trait[0] for name, trait in (TRAITS | OUTCOMES).items()}
    if as_json:
        print_json({"families": families, "traits": traits})
        return
    table(("family", "what it breaks"), families.items())
    say()
    table(("trait", "what --without leaves out"), traits.items())
