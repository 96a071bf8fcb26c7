"""From the user's network to a static one, and from its flows and nodes back to the user's terms.

The plain expansion has a node for each inner node at each time and an arc for each departure that
arrives by the horizon. Flow is not conserved at the source or the sink at any time, so the copies
of each are one node. A static network is the case of horizon 0. Supplies and the capacities of
nodes become arcs first.
"""

import math
from array import array
from bisect import bisect_left
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, TypeVar

from ...model import (
    Affine,
    Columns,
    Curve,
    Interval,
    Network,
    arc_text,
    columns_of,
    common_denominator,
    printable,
)
from .budget import check_time
from .node_arcs import Entrance, NodeArc, with_node_arcs
from .residual import UNLIMITED
from .shares import scaled
from .static import SINK, SOURCE, StaticNetwork

T = TypeVar("T")


class Expansion:
    """A snapshot: arcs added to the network later do not show here."""

    def __init__(self, network: Network, finer: int = 1) -> None:
        """Scale to integers, and make 1/finer a whole number too."""
        own = columns_of(network)
        table, self.names, self.node_arcs = with_node_arcs(own)
        self._nodes, self.version = own.nodes, own.version
        self.horizon, self.objective = network.horizon, network.objective
        # Of the flow's size. With costs that is a maximum, or is of no account.
        self.sense: Literal["min", "max"] = "min" if self.objective == "min" else "max"
        self._dynamic, self._times, self.nonlinear = own.dynamic, own.times, own.nonlinear
        self.own_arcs = network.arc_count
        # The static network has 0 for these upper bounds, which only the nonlinear solver reads.
        self.curves: dict[int, Curve] = {}
        self._expand(table, network.lambda_range, finer)

    def _expand(self, table: Columns, lambda_range: Interval, finer: int) -> None:
        # A place is node·times + time.
        self._places, columns = (
            _unrolled(table) if self._dynamic else (range(len(self.names)), _as_it_is(table))
        )
        self.arcs, self.departures, self.arrivals, tails, heads = columns[:5]
        bounds, self.costs = columns[5:9], columns[9:]
        if self.nonlinear:
            self.curves = {arc: c for arc, c in enumerate(bounds[2]) if isinstance(c, Curve)}
            bounds[2] = [0 if arc in self.curves else x for arc, x in enumerate(bounds[2])]
        # Every flow and bound of the static network is the user's times this.
        self.scale = common_scale(bounds, len(tails), finer)
        if self.scale > 1:
            bounds = [scaled(column, self.scale, len(tails)) for column in bounds]
        if not isinstance(bounds[2], array):
            bounds[2] = [UNLIMITED if bound is None else bound for bound in bounds[2]]
        self.static = StaticNetwork(
            self.sense, lambda_range, len(self._places), tails, heads, *bounds, scale=self.scale
        )

    def bounds_at(self, at: Fraction, finer: int) -> tuple[list[int], list[int], int]:
        """Return the bounds at λ, curved ones too, in a unit that makes 1/finer whole as well."""
        curved = {arc: curve.at(at) * self.scale for arc, curve in self.curves.items()}
        unit = math.lcm(at.denominator, finer, *(bound.denominator for bound in curved.values()))
        lower, upper = self.static.listed_bounds(unit, int(at * unit))
        for arc, bound in curved.items():
            upper[arc] = int(bound * unit)
        return lower, upper, unit

    def unscaled(self, line: Affine) -> Affine:
        if self.scale == 1:
            return line
        return Affine(Fraction(line.constant, self.scale), Fraction(line.slope, self.scale))

    def by_arc(self, values: Iterable[T], zero: T) -> list[Any]:
        """Arrange one value for each static arc as `[arc]`, or `[arc][time]` if dynamic.

        The nodes' arcs come last.
        """
        if not self._dynamic:
            return list(values)
        table = [[zero] * self._times for _ in range(self.own_arcs + len(self.node_arcs))]
        for arc, time, value in zip(self.arcs, self.departures, values, strict=True):
            table[arc][time] = value
        return table

    def by_node(self, values: Sequence[T], untouched: T) -> dict[Hashable, T]:
        """Arrange one value for each static node under the user's nodes."""
        at_place, times = dict(zip(self._places, values, strict=True)), range(self._times)
        return {
            (name, time) if self._dynamic else name: at_place.get(
                node * self._times + time * (node > SINK), untouched
            )
            for node, name in enumerate(self.names)
            if node >= self._nodes.first and not isinstance(name, Entrance)
            for time in times
        }

    def user_node(self, node: int) -> Hashable:
        """Return a node as Python users see it: its name, or (name, time)."""
        name, time = self._place(node)
        return (name, time) if self._dynamic else name

    def user_nodes(self, nodes: Iterable[int]) -> list[Hashable]:
        """Return those that the user knows, as `user_node` does."""
        name = self.user_node if self._dynamic else self.names.__getitem__
        return list(map(name, self.own_nodes(nodes)))

    def own_nodes(self, nodes: Iterable[int]) -> Iterable[int]:
        """Leave out those that the user does not know: entrances, and the world outside."""
        if self.version == 1:
            return nodes
        named = (v for v in nodes if v >= self._nodes.first)
        return (v for v in named if not isinstance(self._place(v)[0], Entrance))

    def user_cut(self, source_side: Iterable[int]) -> frozenset[Hashable]:
        nodes = frozenset(self.user_nodes(source_side))
        if not self._dynamic:
            return nodes
        return nodes | {(self.names[SOURCE], time) for time in range(self._times)}

    def proof_nodes(self, nodes: Iterable[int]) -> list[Any]:
        """Return nodes as a proof lists them: by name, or [name, time] for inner dynamic ones."""
        if not self._dynamic:
            return list(map(self._texts.__getitem__, sorted(nodes)))
        places = (divmod(place, self._times) for place in sorted(self._places[v] for v in nodes))
        return [self._texts[v] if v <= SINK else [self._texts[v], time] for v, time in places]

    def untouched(self) -> list[Any]:
        """Return the nodes at the times when no arc touches them, as a proof lists them."""
        touched, times = set(self._places), self._times
        return [
            [self._texts[node], time]
            for node in range(SINK + 1, len(self.names) * self._dynamic)
            if not isinstance(self.names[node], Entrance)
            for time in range(times)
            if node * times + time not in touched
        ]

    def proof_arc(self, arc: int) -> dict[str, int]:
        when = {"time": self.departures[arc]} if self._dynamic else {}
        return {"arc": self.arcs[arc], **when}

    def short_name(self, node: int) -> str:
        """Return a node as a trace writes it: its name, or name@time."""
        name, time = self._timed(node)
        return str(name) if time is None else f"{name}@{time}"

    def node_words(self, node: int) -> str:
        name, time = self._timed(node)
        return printable(name) + ("" if time is None else f" at time {time}")

    def node_arc(self, arc: int) -> NodeArc | None:
        position = self.arcs[arc] - self.own_arcs
        return self.node_arcs[position] if position >= 0 else None

    @cached_property
    def passages(self) -> list[tuple[int, int]]:
        """Each entrance, with its node."""
        first = bisect_left(self.arcs, self.own_arcs)
        parts = ((arc, self.node_arc(arc)) for arc in range(first, len(self.arcs)))
        arcs = (arc for arc, part in parts if part and part.kind == "inflow")
        return [(int(self.static.tails[arc]), int(self.static.heads[arc])) for arc in arcs]

    def full_nodes(self, nodes: Iterable[int], *, out: bool) -> list[int]:
        """Return the nodes whose capacity limits what enters a set (`out`), or what leaves it."""
        inside = set(nodes) if self.passages else set()
        return [
            node
            for entrance, node in self.passages
            if (entrance in inside) != out == (node in inside)
        ]

    def arc_words(self, arc: int) -> str:
        time = self.departures[arc] if self._dynamic else None
        if (part := self.node_arc(arc)) is not None:
            when = "" if time is None else f" at time {time}"
            return f"the {part.kind} of node {printable(self.names[part.node])}{when}"
        tail, head = (self._place(ends[arc])[0] for ends in (self.static.tails, self.static.heads))
        return arc_text(
            self.arcs[arc], tail, head.node if isinstance(head, Entrance) else head, time
        )

    @cached_property
    def _texts(self) -> list[Any]:
        if self.version == 1:
            return list(self._nodes.by_text)
        texts = ({"into": str(v.node)} if isinstance(v, Entrance) else str(v) for v in self.names)
        return [None if v < self._nodes.first else words for v, words in enumerate(texts)]

    def _place(self, node: int) -> tuple[Hashable, int]:
        number, time = divmod(self._places[node], self._times)
        return self.names[number], time

    def _timed(self, node: int) -> tuple[Hashable, int | None]:
        name, time = self._place(node)
        return name, time if self._dynamic and node > SINK else None


def common_scale(columns: Iterable[Sequence[Any]], links: int, finer: int = 1) -> int:
    """Return the least number that makes 1/finer and all these whole. An array is so already."""
    distinct = set[Any]().union(*(c for c in columns if not isinstance(c, array))) - {None}
    return common_denominator([finer, *(x.denominator for x in distinct)], links)


def _as_it_is(table: Columns) -> list[Sequence[Any]]:
    """Lists are faster to go over, but the methods for costs make their own. No arc takes time."""
    held = (table.tails, table.heads, *table.at_time_zero())
    tails, heads, times, *terms = (c[:] if table.has_costs else list(c) for c in held)
    return [range(len(table)), times, times, tails, heads, *terms]


def _unrolled(table: Columns) -> tuple[Sequence[int], list[Sequence[Any]]]:
    """Return the places that an arc touches, and a column for each property of the departures."""
    times = table.times
    number = {SOURCE * times: SOURCE, SINK * times: SINK}
    rows = []
    for arc, (tail, head, by_time) in enumerate(table):
        for time, terms in enumerate(by_time):
            check_time()
            arrival = time + terms[0]
            if arrival < times:
                start = tail * times + (time if tail > SINK else 0)
                end = head * times + (arrival if head > SINK else 0)
                start = number.setdefault(start, len(number))
                end = number.setdefault(end, len(number))
                rows.append((arc, time, arrival, start, end, *terms[1:]))
    return list(number), list(zip(*rows, strict=True)) or [()] * (4 + len(table.terms))
