"""The flow as a function of λ, as papers print it: arcs down, and subintervals across."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from ..model import Network, columns_of, interval_text, printable, text
from ..questions.flow_table import Subinterval
from .blocks import Block, Table
from .points import Link, links_of

_ACROSS = 4


def flow_blocks(network: Network, parts: Sequence[Subinterval]) -> list[Block]:
    """Many subintervals are dealt out over several tables, to fit a page."""
    if not parts:
        return ["There is no optimal flow to put in a table."]
    links, dynamic = links_of(network), network.horizon is not None
    if dynamic:
        links = [link for link in links if any(any(_line(part, link)) for part in parts)]
    idle = " Departures that never carry any are left out." * dynamic
    has_range = columns_of(network).has_range
    lead = f"An optimal flow, confirmed{' on each subinterval of λ' * has_range}.{idle}"
    shown: list[Block] = [lead]
    for first in range(0, len(parts), _ACROSS):
        some = parts[first : first + _ACROSS]
        header = [
            *_titles(network),
            *(interval_text(part[:2]) if has_range else "flow" for part in some),
        ]
        shown.append(Table(header, links, partial(_cells, network, some)))
    return shown


def flow_rows(network: Network, parts: Sequence[Subinterval]) -> Table:
    """For a program to read: one row for each departure on each subinterval."""
    links = links_of(network)
    rows = [
        [*_names(network, link), *map(text, (part.start, part.end, *_line(part, link)))]
        for part in parts
        for link in links
    ]
    return Table([*_titles(network), "λ from", "λ to", "intercept", "slope"], rows)


def _titles(network: Network) -> list[str]:
    return ["arc", "from", "to", *["departs"] * (network.horizon is not None)]


def _names(network: Network, link: Link) -> list[str]:
    when = [str(link.time)] * (network.horizon is not None)
    return [str(link.position), printable(link.tail), printable(link.head), *when]


def _cells(network: Network, parts: Sequence[Subinterval], link: Link) -> list[str]:
    return [*_names(network, link), *(str(_line(part, link)) for part in parts)]


def _line(part: Subinterval, link: Link) -> Any:
    entry = part.flow[link.position]
    return entry[link.time] if isinstance(entry, list) else entry
