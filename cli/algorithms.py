"""`exactflow algorithms`."""

import click

from ..solvers import ALGORITHMS
from ..views.blocks import Table
from ..views.terminal.output import print_json, show
from .options import json_option


@click.command()
@json_option
def algorithms(as_json: bool) -> None:
    """List the algorithms, and what each accepts."""
    if as_json:
        entries = [
            {"name": name, "method": a.method, "authors": a.authors, "accepts": a.accepts}
            for name, a in ALGORITHMS.items()
        ]
        print_json({"algorithms": entries})
    else:
        rows = [
            (name, a.accepts, f"{a.method} ({a.authors})" if a.authors else a.method)
            for name, a in ALGORITHMS.items()
        ]
        show(Table(("name", "accepts", "method"), rows))
