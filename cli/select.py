"""`exactflow select`."""

from fractions import Fraction
from typing import Any

import click

from ..model import Rational
from ..problems.selection.portfolios import select as find
from ..problems.selection.portfolios import to_cost, to_share
from ..views.terminal.portfolios import Questions
from .jobs import result_options, run_job
from .options import parsed_option, plot_option


@click.command(short_help="Find the best portfolio of products at every cost.")
@click.argument("path", metavar="FILE")
@parsed_option(
    "--cost", parse=to_cost, metavar="C", help="Show the best portfolio if each product costs C."
)
@parsed_option(
    "--cover",
    parse=to_share,
    metavar="SHARE",
    help="Show what covers this much revenue, as in 80%.",
)
@click.option(
    "--costs", metavar="FILE", help="Each product's own cost, which --cost then multiplies."
)
@click.option("--baskets", is_flag=True, help="Each line is one order's products, with no header.")
@plot_option
@result_options
def select(path: str, cost: Rational | None, cover: Fraction | None, **given: Any) -> None:
    """Find the products to offer, if an order is won only when all of its products are offered.

    FILE has the columns order, product, and revenue or quantity and price; or one basket a line.

    \b
    Examples:
      exactflow select bakery --cost 10
      exactflow select orders.csv --cover 80% --column product=SKU
    """
    own = given["costs"] is not None
    asked = Questions(1 if own and cost is None else cost, cover, own)
    run_job(find, asked.blocks, path, given, asked.answers)
