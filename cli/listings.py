"""`exactflow algorithms` and `exactflow cases`."""

import click

from ..cases import bundled
from ..cases.locating import read
from ..solvers import ALGORITHMS
from .inputs import json_option
from .output import print_json, table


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
        table(("name", "accepts", "method"), rows)


@click.command()
@json_option
def cases(as_json: bool) -> None:
    """List the bundled networks, whose names stand for files."""
    rows = [(name, read(file).description) for name, file in bundled().items()]
    if as_json:
        print_json({"cases": [{"name": name, "description": words} for name, words in rows]})
    else:
        table(("name", "description"), rows)
