"""The terms of a node, on their way out of a network."""

from collections.abc import Callable, Hashable, Iterator
from typing import Any

from ..model import Affine, Bound, Network, Node, columns_of

# The keywords of `Network.set_node`, which are the keys in JSON and the roles in a table too.
NODE_TERMS = ("supply", "supply_lower", "supply_upper", "capacity")


def written_nodes(
    network: Network, show: Callable[[Bound | None], Any]
) -> Iterator[tuple[Hashable, dict[str, Any]]]:
    """Yield each node that has terms, with those. One that changes with time is a list."""
    table = columns_of(network)
    for number, by_time in sorted(table.node_data.items()):
        lows, highs, capacities = zip(*by_time, strict=True)
        terms: dict[str, list[Any]] = {}
        if lows != highs or None in lows:
            terms["supply_lower"] = ["-inf" if low is None else show(low) for low in lows]
            terms["supply_upper"] = [*map(show, highs)]
        elif set(lows) != {Affine(0)}:
            terms["supply"] = [*map(show, lows)]
        if any(capacities):
            terms["capacity"] = [*map(show, capacities)]
        yield table.names[number], {k: v if len(set(v)) > 1 else v[0] for k, v in terms.items()}


def unwritten_nodes(network: Network) -> list[str]:
    """Return those with no arc and no terms, which a saved network leaves out."""
    table = columns_of(network)
    written = {0, 1, *table.tails, *table.heads, *table.node_data}
    return [str(name) for number, name in enumerate(table.names) if number not in written]


def store_supply(network: Network, number: int, amount: int) -> None:
    """Twenty times faster than `set_node`, for a node with no data yet, under min-cost."""
    table, line = columns_of(network), Affine(amount)
    table.node_data[number] = [Node(line, line)] * table.times
