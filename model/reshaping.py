"""A network with the same nodes and arcs, and another horizon, range or bounds."""

from collections.abc import Callable, Sequence
from copy import copy
from fractions import Fraction
from typing import Any, TypeVar

from .columns import Columns, Terms
from .network import Network, columns_of
from .nodes import Node, Nodes
from .nonlinear.curve import Curve
from .numbers import Interval, simplest

T = TypeVar("T")


def reshaped(
    network: Network,
    horizon: int | None,
    arc_terms: Callable[[Sequence[Terms]], Sequence[Terms]],
    node_terms: Callable[[Sequence[Node]], Sequence[Node]],
) -> Network:
    """Each function turns terms by time into new ones. One entry stands for every time."""
    own = columns_of(network)
    twin = Network(
        network.source,
        network.sink,
        objective=network.objective,
        lambda_range=network.lambda_range if own.has_range else None,
        horizon=horizon,
        name=network.name,
        description=network.description,
    )
    twin.reading |= {state: [*sentences] for state, sentences in network.reading.items()}
    table = columns_of(twin)
    table.check_room_for(len(own))
    _copy_nodes(own, table)
    table.nonlinear, table.symbol = own.nonlinear, own.symbol
    steady = zip(*own.at_time_zero(), strict=True)
    by_arc = [arc_terms(own.timetables.get(arc) or [terms]) for arc, terms in enumerate(steady)]
    if by_arc:
        table.extend(own.tails[:], own.heads[:], *zip(*(row[0] for row in by_arc), strict=True))
    table.timetables = {arc: row for arc, row in enumerate(by_arc) if len(set(row)) > 1}
    for node, by_time in own.node_data.items():
        if set(new := node_terms(by_time)) != {Node()}:
            table.node_data[node] = fitted(new, table.times)
    return twin


def with_horizon(network: Network, horizon: int) -> Network:
    """After the network's own horizon, its last values hold."""

    def fit(by_time: Sequence[T]) -> Sequence[T]:
        return by_time if len(by_time) == 1 else fitted(by_time, horizon + 1)

    return reshaped(network, horizon, fit, fit)


def at_lambda(network: Network, lam: Fraction) -> Network:
    """Return the network with its range narrowed to one λ. It is to be read, and not changed."""

    def fixed(terms: Any) -> Any:
        return tuple(simplest(x.at(lam)) if isinstance(x, Curve) else x for x in terms)

    twin = network
    if columns_of(network).nonlinear:
        twin = reshaped(network, network.horizon, lambda by_time: [*map(fixed, by_time)], list)
        columns_of(twin).nonlinear = False
    return narrowed(twin, (lam, lam))


def narrowed(network: Network, span: Interval) -> Network:
    """Return an affine network on a part of its range. It is to be read, and not changed."""
    twin = copy(network)
    vars(twin)["lambda_range"] = span
    return twin


def fitted(by_time: Sequence[T], times: int) -> list[T]:
    """Cut a list by time short, or repeat its last value."""
    return [*by_time[:times], *[by_time[-1]] * (times - len(by_time))]


def _copy_nodes(own: Columns, table: Columns) -> None:
    table.nodes = Nodes(own.names[:2] * (own.nodes.first == 0))
    table.nodes.add_new(own.names[2:])
    table.nodes.declare(own.nodes.declared_numbers)
    table.nodes.declare(own.nodes.declared_names)
