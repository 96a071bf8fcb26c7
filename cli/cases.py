"""`exactflow cases`."""

import click

from ..cases import bundled, bundled_claims, bundled_tables
from ..formats import read
from ..model import InputError, quoted, suggestion
from ..verify.claims import read_paper
from ..views.blocks import Table
from ..views.terminal.output import print_json, show, write
from .options import json_option


@click.command(short_help="List the bundled networks, claims files and tables, or print one.")
@click.argument("name", required=False)
@json_option
def cases(name: str | None, as_json: bool) -> None:
    """List the bundled networks, claims files and tables, whose names stand for paths.

    With NAME, print that file, to copy and change.
    """
    networks, claims, tables = bundled(), bundled_claims(), bundled_tables()
    if name is not None:
        files = networks if as_json else networks | claims | tables
        if name not in files:
            remedy = suggestion(name, files) or " See `exactflow cases`."
            raise InputError(
                f"there is no bundled {'network' if as_json else 'case'} {quoted(name)}.{remedy}"
            )
        write(files[name].read_bytes(), end_line=False)
        return
    rows = [(name, "network", read(file).description) for name, file in networks.items()]
    rows += [(name, "claims", read_paper(file).title) for name, file in claims.items()]
    for name, file in tables.items():
        rows.append((name, "table", file.read_text("utf-8").partition("\n")[0].removeprefix("# ")))
    header = ("name", "kind", "description")
    if as_json:
        print_json({"cases": [dict(zip(header, row, strict=True)) for row in rows]})
    else:
        show(Table(header, rows))
