"""The network at one λ: each departure's bounds and flow, each node's balance, and the dual."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from functools import cache, cached_property
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias

from ..model import (
    Affine,
    Bound,
    Network,
    Rational,
    columns_of,
    printable,
    text,
    upper_bound,
)
from ..model.columns import Terms
from .blocks import Table, read_back, short_decimal

# A node's name as text, and a time.
Place: TypeAlias = tuple[str, int]

_CROSSINGS = {1: "leaves", 0: "", -1: "enters"}


class Link(NamedTuple):
    """A departure along an arc that arrives by the horizon."""

    position: int
    time: int
    tail: str
    head: str
    terms: Terms

    @property
    def ends(self) -> tuple[Place, Place]:
        return (self.tail, self.time), (self.head, self.time + self.terms[0])

    @property
    def lower(self) -> Affine:
        return Affine(*self.terms[1:3])

    @property
    def upper(self) -> Bound | None:
        return upper_bound(*self.terms[3:5])

    @property
    def cost(self) -> Affine:
        return Affine(*self.terms[5:] or (0,))


def links_of(network: Network, flow: list[Any] | None = None) -> list[Link]:
    """Given a flow as an answer file writes it, leave out the links that carry nothing."""
    table = columns_of(network)
    names = table.names
    links = [
        Link(position, time, str(names[tail]), str(names[head]), terms)
        for position, (tail, head, by_time) in enumerate(table)
        if flow is None or flow[position] != "0"
        for time, terms in enumerate(by_time)
        if time + terms[0] < table.times and (flow is None or _at(flow[position], time) != "0")
    ]
    return sorted(links, key=lambda link: link.time) if table.dynamic else links


def _at(amounts: str | list[str], time: int) -> str:
    return amounts if isinstance(amounts, str) else amounts[time]


def limited_nodes(network: Network) -> set[str]:
    """Return the nodes that have a capacity at some time."""
    table = columns_of(network)
    return {
        str(table.names[node])
        for node, by_time in table.node_data.items()
        if any(now.capacity for now in by_time)
    }


def leanings(network: Network) -> dict[int, int]:
    """By a node's number: 1 if it mostly sends, and -1 if it mostly takes, at a middling λ."""
    if has_cut(network):
        return {0: 1, 1: -1}
    low, high = network.lambda_range
    finite = [end for end in (low, high) if isinstance(end, Fraction)] or [Fraction(1)]
    at = sum(finite) / Fraction(len(finite)) + isinstance(high, float) - isinstance(low, float)
    signs = {}
    for node, by_time in columns_of(network).node_data.items():
        sends = sum(most is None or most.at(at) > 0 for _, most, _ in by_time)
        takes = sum(least is None or least.at(at) < 0 for least, _, _ in by_time)
        signs[node] = (sends > takes) - (sends < takes)
    return signs


def link_titles(network: Network) -> list[str]:
    times = ["departs", "arrives"] * (network.horizon is not None)
    cost, cut = ["cost"] * columns_of(network).has_costs, ["cut"] * has_cut(network)
    return ["arc", "from", "to", *times, "lower", "flow", "upper", *cost, *cut]


def has_cut(network: Network) -> bool:
    return network.objective != "min-cost"


class _Entrance(NamedTuple):
    """Where the arcs into a node with a capacity end. A cut may part it from the node."""

    node: str


def _key(written: Any) -> Hashable:
    if isinstance(written, list):
        return _key(written[0]), written[1]
    return _Entrance(written["into"]) if isinstance(written, dict) else written


class Snapshot:
    """An entry of an answer file's "at", by link and by place. A terminal is there at all times."""

    def __init__(self, network: Network, point: dict[str, Any]) -> None:
        self.network, self.point, self._at = network, point, Fraction(read_back(point["lambda"]))
        self._has_costs, self._limited = columns_of(network).has_costs, limited_nodes(network)
        self._dynamic = network.horizon is not None
        self._side = set(map(_key, point.get("cut", ())))
        self._number: Callable[[str], Rational] = cache(read_back)
        self._prices: dict[Hashable, Rational] = defaultdict(int)
        for group in point.get("prices", ()):
            for place in group["nodes"]:
                self._prices[_key(place)] += self._number(group["rise"])

    @cached_property
    def links_in_use(self) -> list[Link]:
        return links_of(self.network, self.point["flow"])

    @cached_property
    def _traffic(self) -> tuple[dict[Place, Rational], dict[Place, Rational]]:
        """What each place sends, and what it gets."""
        sent, got = defaultdict[Place, Rational](int), defaultdict[Place, Rational](int)
        for link in self.links_in_use:
            (tail, head), amount = link.ends, self.flow(link)
            sent[tail] += amount
            got[head] += amount
        return sent, got

    def flow(self, link: Link) -> Rational:
        return self._number(_at(self.point["flow"][link.position], link.time))

    def inside(self, place: tuple[Hashable, int]) -> bool:
        """Is it on the source's side of the cut?"""
        return place[0] in self._side or place in self._side

    def _way_in(self, place: Place) -> tuple[Hashable, int]:
        return (_Entrance(place[0]), place[1]) if place[0] in self._limited else place

    def crossing(self, place: Place) -> str:
        """Say how the flow through a node crosses the cut."""
        return _CROSSINGS[self.inside(self._way_in(place)) - self.inside(place)]

    def _price(self, place: tuple[Hashable, int]) -> str:
        return self._text(self._prices.get(place, self._prices.get(place[0], 0)))

    def _text(self, number: Rational) -> str:
        return short_decimal(number) if self._has_costs else text(number)

    def _bound(self, bound: Bound | None, absent: str = "inf") -> str:
        return absent if bound is None else self._text(bound.at(self._at))

    def link_state(self, link: Link) -> dict[str, str]:
        """Return the link's cells by their titles."""
        (tail, head), dynamic = link.ends, self._dynamic
        return {
            "arc": str(link.position),
            "from": printable(link.tail),
            "to": printable(link.head),
            **({"departs": str(tail[1]), "arrives": str(head[1])} if dynamic else {}),
            "lower": self._bound(link.lower),
            "flow": self._text(self.flow(link)),
            "upper": self._bound(link.upper),
            "cost": self._bound(link.cost),
            "cut": _CROSSINGS[self.inside(tail) - self.inside(self._way_in(head))],
        }

    def node_state(self, place: Place) -> dict[str, str]:
        """Return the place's cells by their titles."""
        node, (sent, got) = self.network.node(*place), self._traffic
        least, most = self._bound(node.supply_lower, "-inf"), self._bound(node.supply_upper)
        limited = place[0] in self._limited
        return {
            "node": printable(place[0]),
            "time": str(place[1]),
            "supply": least if least == most else f"[{least}, {most}]",
            "net outflow": self._text(sent[place] - got[place]),
            "capacity": self._bound(node.capacity) if limited else "",
            "inflow": self._text(got[place]),
            "price": self._price(place),
            "entry price": self._price(self._way_in(place)) if limited else "",
            "cut": self.crossing(place),
        }

    def link_table(self, links: list[Link]) -> Table:
        return Table.by_title(link_titles(self.network), links, self.link_state)

    def node_table(self) -> Table:
        """Senders come first and takers last. With no costs, only a capacity is worth a row."""
        network, costs, limits = self.network, self._has_costs, bool(self._limited)
        shown = {
            "node": True,
            "time": self._dynamic,
            "supply": not has_cut(network),
            "net outflow": costs,
            "capacity": limits,
            "inflow": limits,
            "price": costs,
            "entry price": costs and limits,
            "cut": limits and has_cut(network),
        }
        table, lean = columns_of(network), leanings(network)
        names = [name for name in table.numbers if costs or name in self._limited]
        names.sort(key=lambda name: -lean.get(table.numbers[name], 0))
        places = [(name, time) for name in names for time in range(table.times)]
        return Table.by_title([title for title in shown if shown[title]], places, self.node_state)

    def source_side(self) -> list[str]:
        """Return the cut's nodes in words."""
        own = (
            v for v in self.point["cut"] if not isinstance(v[0] if isinstance(v, list) else v, dict)
        )
        return side_words(self.network, own)

    def cut_capacities(self) -> list[str]:
        """Return the nodes, in words, whose capacity is a term of the cut's value."""
        counts = "enters" if self.network.objective == "min" else "leaves"
        places = [place for place in self.node_table().rows if self.crossing(place) == counts]
        return place_words(self.network, places if self._dynamic else [v for v, _ in places])


def place_words(network: Network, nodes: Iterable[Any]) -> list[str]:
    return [
        f"{printable(node[0])} at time {node[1]}"
        if network.horizon is not None and not isinstance(node, str)
        else printable(node)
        for node in nodes
    ]


def side_words(network: Network, nodes: Iterable[Any]) -> list[str]:
    """As `place_words`, but each node stands once, with its times."""
    if network.horizon is None:
        return place_words(network, nodes)
    by_node: dict[str, list[int]] = {}
    for node in nodes:
        name, time = (node, []) if isinstance(node, str) else (node[0], [node[1]])
        by_node.setdefault(printable(name), []).extend(time)
    return [
        f"{name} at time{'s' * (len(times) > 1)} {' and '.join(spans(times))}" if times else name
        for name, times in by_node.items()
    ]


def spans(times: Iterable[int]) -> list[str]:
    """Return 0–2 and 5 for 0, 1, 2 and 5."""
    runs = groupby(enumerate(sorted(times)), lambda pair: pair[1] - pair[0])
    members = ([time for _, time in run] for _, run in runs)
    return [f"{first}–{rest[-1]}" if rest else str(first) for first, *rest in members]
