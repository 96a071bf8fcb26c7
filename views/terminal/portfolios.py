"""The chain of best portfolios, and those that the user asked for."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ...model import Rational, counted, decimal_text, text
from ...problems.nesting import document_of
from ...problems.selection.portfolios import Portfolio, Portfolios, Step, least_cost
from ..blocks import Block, Table, amount_text
from ..wording import names_text


class Questions(NamedTuple):
    """`at` is a cost, `share` a share of the revenue, and `own` whether products have own costs."""

    at: Rational | None
    share: Fraction | None
    own: bool

    def answers(self, chain: Portfolios) -> dict[str, Any]:
        at, share, own = self
        keys: dict[str, Any] = {}
        if at is not None:
            keys |= {"profit": text(chain.profit(at)), "best": document_of(chain.best(at))}
        if share is not None:
            least = text(_least(chain, share, own))
            keys["cover"] = document_of(chain.cover(share)) | {"least_cost": least}
        return keys

    def blocks(self, chain: Portfolios, full: bool) -> Iterator[Block]:
        at, share, own = self
        yield from _chain_blocks(chain, own, full)
        if at is not None:
            price = f"{amount_text(at)} times their own costs" if own else f"{amount_text(at)} each"
            yield ""
            yield f"If products cost {price}, the best profit is {amount_text(chain.profit(at))}."
            yield from _portfolio_blocks(chain, chain.best(at), full)
        if share is not None:
            yield from _cover_blocks(chain, share, own, full)


def _least(chain: Portfolios, share: Fraction, own: bool) -> Fraction:
    return least_cost(chain, share) if own else Fraction(math.ceil(least_cost(chain, share)))


def _percent(chain: Portfolios, revenue: Fraction) -> str:
    """Rounded down, so that it never promises more than is covered."""
    tenths = 1000 * revenue // chain.steps[-1].revenue
    return f"{tenths // 10}.{tenths % 10}%"


def _chain_blocks(chain: Portfolios, own: bool, full: bool) -> Iterator[Block]:
    whole = chain.steps[-1]
    yield (
        f"{counted(whole.orders, 'order')} of {counted(whole.size, 'product')}, worth "
        f"{amount_text(whole.revenue)}. The best portfolio grows in "
        f"{counted(len(chain.steps), 'step')} as the cost falls:"
    )

    def cells(step: Step) -> list[str]:
        threshold = "any" if isinstance(step.threshold, float) else amount_text(step.threshold)
        covered = amount_text(step.revenue), _percent(chain, step.revenue)
        added = names_text(step.added, full, 5)
        return [threshold, f"{step.size:,}", f"{step.orders:,}", *covered, added]

    below = "cost factor below" if own else "cost below"
    header = (below, "products", "orders", "revenue", "share", "added")
    yield Table(header, chain.steps, cells)


def _portfolio_blocks(chain: Portfolios, chosen: Portfolio, full: bool) -> Iterator[Block]:
    if not chosen.products:
        yield "  It is best to offer nothing."
        return
    yield (
        f"  {counted(len(chosen.products), 'product')} for {counted(chosen.orders, 'order')}, "
        f"worth {amount_text(chosen.revenue)} ({_percent(chain, chosen.revenue)}): "
        f"{names_text(chosen.products, full)}"
    )


def _cover_blocks(chain: Portfolios, share: Fraction, own: bool, full: bool) -> Iterator[Block]:
    chosen, least = chain.cover(share), _least(chain, share, own)
    yield ""
    yield f"The first of these that covers {decimal_text(100 * share)}% of the revenue has:"
    yield from _portfolio_blocks(chain, chosen, full)
    if least == chosen.cost:
        yield "  No cheaper portfolio covers as much."
    else:
        bound = (
            f"cost less than {amount_text(least)}" if own else f"have fewer than {least} products"
        )
        yield f"  One between two steps may be cheaper, but cannot {bound}."
