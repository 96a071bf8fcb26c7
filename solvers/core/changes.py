"""The short way to write a proof's flows: each as what differs from the one before."""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

from ...model import ratio_text
from .residual import UNLIMITED
from .static import Flow, StaticNetwork, weights

LOWER, UPPER = "lower", "upper"


def flow_changes(network: StaticNetwork, scale: int, flows: Iterable[Flow]) -> Iterator[list[Any]]:
    """Yield for each flow the entries that change, and between them the counts of those that stay.

    An entry is a bound's name, or here an amount with its denominator.
    """
    entries: list[Any] = [LOWER] * len(network.tails)
    for flow in flows:
        unit, (w, x) = flow.denominator, weights(flow.at)
        # The bounds are in units of 1/w, so that is the unit in which amounts are compared.
        lower, upper = network.listed_bounds(w, x)
        w = w or 1
        changes: list[Any] = []
        done = 0
        for arc, entry, amount, least, most in zip(count(), entries, flow.amounts, lower, upper):
            if entry is LOWER:
                if amount * w == least * unit:
                    continue
            elif (
                amount * w == most * unit
                if entry is UPPER
                else amount * entry[1] == entry[0] * unit
            ):
                continue
            if amount * w == least * unit:
                entries[arc] = word = LOWER
            elif most is not UNLIMITED and amount * w == most * unit:
                entries[arc] = word = UPPER
            else:
                entries[arc], word = (amount, unit), ratio_text(amount, unit * scale)
            changes += [arc - done, word] if arc > done else [word]
            done = arc + 1
        yield [*changes, len(entries) - done] if done < len(entries) else changes
