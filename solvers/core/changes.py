"""The short way to write a proof's flows: each as what differs from the one before."""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

from ...model import ratio_text
from .budget import check_time
from .entries import ON_LOWER, ON_UPPER, Entries, differing
from .residual import UNLIMITED
from .static import Flow, StaticNetwork, weights

LOWER, UPPER = "lower", "upper"


def flow_changes(network: StaticNetwork, scale: int, flows: Iterable[Flow]) -> Iterator[list[Any]]:
    before: list[Any] = [ON_LOWER] * len(network.tails)
    for flow in flows:
        check_time()
        if isinstance(flow.amounts, Entries):
            entries = flow.amounts.by_arc
        else:
            entries = _entries_after(before, network, flow)
        changed = differing(before, entries)
        yield with_gaps(changed, [_words(entries[arc], scale) for arc in changed], len(entries))
        before = entries


def with_gaps(changed: Iterable[int], words: Iterable[Any], arcs: int) -> list[Any]:
    """Return the words for the arcs that change, and between them the counts of those that stay."""
    changes, done = [], 0
    for arc, word in zip(changed, words, strict=True):
        if arc > done:
            changes.append(arc - done)
        changes.append(word)
        done = arc + 1
    return [*changes, arcs - done] if done < arcs else changes


def _words(entry: Any, scale: int) -> str:
    """An entry is written as a bound's name or as an amount."""
    if type(entry) is tuple:
        return ratio_text(entry[0], (entry[1] or 1) * scale)
    return LOWER if entry is ON_LOWER else UPPER if entry is ON_UPPER else ratio_text(entry, scale)


def _entries_after(before: list[Any], network: StaticNetwork, flow: Flow) -> list[Any]:
    """Return the flow's entries, with each one before kept if it still gives the amount."""
    unit, (w, x) = flow.denominator, weights(flow.at)
    # The bounds are in units of 1/w, so that is the unit in which amounts are compared.
    lower, upper = network.listed_bounds(w, x)
    w = w or 1
    entries = before[:]
    for arc, entry, amount, least, most in zip(count(), before, flow.amounts, lower, upper):
        if entry is ON_LOWER:
            if amount * w == least * unit:
                continue
        elif entry is ON_UPPER:
            if amount * w == most * unit:
                continue
        elif type(entry) is tuple and amount * (entry[1] or 1) == entry[0] * unit:
            continue
        if amount * w == least * unit:
            entries[arc] = ON_LOWER
        elif most is not UNLIMITED and amount * w == most * unit:
            entries[arc] = ON_UPPER
        else:
            entries[arc] = amount, unit
    return entries
