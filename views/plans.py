"""A checked flow and its dual at one λ, in sentences and tables."""

from collections.abc import Iterator
from typing import Any

from ..model import Network, columns_of, counted
from .blocks import Block, read_back, with_short_decimal
from .points import Snapshot, has_cut, limited_nodes, links_of
from .wording import names_text


def point_blocks(
    network: Network, point: dict[str, Any], *, idle: bool, full: bool
) -> Iterator[Block]:
    """`idle` lists the arcs that carry nothing too, and `full` every node of the cut."""
    snapshot = Snapshot(network, point)
    yield ""
    yield from _every_arc(snapshot) if idle else _arcs_in_use(snapshot)
    nodes = snapshot.node_table()
    if columns_of(network).has_costs:
        yield from ("", "Prices by node:", nodes, price_rule(network))
    elif nodes.rows:
        yield from ("", "Nodes with a capacity:", nodes)
    if has_cut(network):
        yield f"Source side of the cut: {names_text(snapshot.source_side(), full)}"
        if through := snapshot.cut_capacities():
            yield f"The cut passes through the capacity of: {names_text(through, full)}"


def price_rule(network: Network) -> str:
    rule = "Along an arc whose flow is strictly between its bounds, the price rises by the cost."
    entry = " Arcs into a node with a capacity end at its entry price."
    return rule + entry * bool(limited_nodes(network))


def _every_arc(snapshot: Snapshot) -> list[Block]:
    network, point = snapshot.network, snapshot.point
    value = f"value is {point['value']}"
    if columns_of(network).has_costs:
        value = f"cost is {with_short_decimal(read_back(point['value']))}"
    return [f"At λ = {point['lambda']} the {value}:", snapshot.link_table(links_of(network))]


def _arcs_in_use(snapshot: Snapshot) -> list[Block]:
    if not (links := snapshot.links_in_use):
        return ["In the plan no arc carries flow."]
    used, every = len({link.position for link in links}), snapshot.network.arc_count
    return [f"The plan uses {used:,} of {counted(every, 'arc')}:", snapshot.link_table(links)]
