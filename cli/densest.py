"""`exactflow densest`."""

from typing import Any

import click

from ..problems.density.subgraphs import densest as find
from ..views.terminal.subgraphs import subgraph_blocks
from .jobs import result_options, run_job


@click.command(short_help="Find a graph's densest subgraph, and the nested chain below it.")
@click.argument("path", metavar="FILE")
@click.option(
    "--repeats",
    type=click.Choice(["once", "sum"]),
    help="How a repeated edge counts. Default: sum if there are weights, else once.",
)
@result_options
def densest(path: str, **given: Any) -> None:
    """Find the set of nodes with the most edges, or weight, for each node.

    FILE has one edge a line: two names, and perhaps a weight. Edges have no direction.

    \b
    Examples:
      exactflow densest towns
      exactflow densest edges.csv --column weight=calls -o layers.csv
    """
    run_job(find, subgraph_blocks, path, given)
