"""Whether someone else's prices are an optimal dual of a problem with costs.

They are, exactly if no step that one optimal flow has room for has a negative reduced cost. Each
price is known only to lie in a span, and that of a node's entrance not at all. So these are
difference constraints, whose greatest solution is found by lowering prices from the top.
"""

from collections import defaultdict, deque
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ...model import Answer, Network, ProofError, Rational, columns_of, first_few, hubs, quoted
from ..checker import unroll
from ..checker.core.unrolled import SINK, SOURCE
from .measures import bounds_at, by_link, costs_at, flow_cost, flow_value

# The least and the greatest price of each place.
Spans: TypeAlias = dict[int, tuple[Rational, Rational]]

OUR_SIGN, OTHER_SIGN = "cost + tail - head", "cost - tail + head"
SHIFTED = (
    "They fit once a constant is added to all. A node whose supply is strictly inside its range "
    "has the price 0."
)


class Misfit(NamedTuple):
    """`marks` are the links at fault, in words."""

    cause: str
    marks: tuple[str, ...]


class Duals:
    """The optimal prices at one λ, as a proved answer's flow there determines them."""

    def __init__(self, network: Network, answer: Answer, at: Fraction) -> None:
        self._network, self._unrolled = network, unroll(network)
        flow = answer.flow(at)
        size, cost = flow_value(network, at, flow), flow_cost(network, at, flow)
        assert cost == answer.value(at), "the flow is a cheapest"
        assert answer.amount in (None, size), "the flow is a greatest"
        # From each place, the other end, the link, and 1 for more flow on it or -1 for less.
        self._steps: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
        amounts, bounds = by_link(self._unrolled, at, flow), bounds_at(self._unrolled, at)
        for link, (tail, head, *_) in enumerate(self._unrolled.links):
            if amounts[link] != bounds[link][1]:
                self._steps[tail].append((head, link, 1))
            if amounts[link] != bounds[link][0]:
                self._steps[head].append((tail, link, -1))

    def by_place(self, prices: Iterable[tuple[str, Any, Any]]) -> list[tuple[int, Any]]:
        """Take (name, time or None, price). Raise `ProofError` if an arc's end has none."""
        table, unrolled, placed = columns_of(self._network), self._unrolled, []
        for name, time, price in prices:
            if table.nodes.is_idle(name):
                continue
            if name not in table.numbers:
                raise ProofError(f"there is a price for {quoted(name)}, which is no node.")
            is_terminal = table.dynamic and table.numbers[name] <= SINK
            node = name if time is None or is_terminal else [name, time]
            placed.append((unrolled.read_places([node], "a price").pop(), price))
        used = {end for column in unrolled.links.columns[:2] for end in column}
        # This leaves out entrances, the world outside, and a node with only a supply or a capacity.
        touched = {*table.tails, *table.heads}.difference(hubs(self._network))
        for place in sorted(used.difference(dict(placed))):
            if place % (unrolled.place_count // table.times) in touched:
                raise ProofError(f"there is no price for {unrolled.place_words(place)}.")
        return placed

    def misfit(
        self, spans: list[tuple[int, Any]], at: Fraction, *, sign: int = 1, shifted: bool = False
    ) -> Misfit | None:
        """Take the costs at λ. The world outside has the price 0, unless `shifted` frees it."""
        known: Spans = {}
        if self._network.objective == "min-cost" and not shifted:
            known[SOURCE] = 0, 0
        for place, span in spans:
            low, high = sorted(sign * end for end in span)
            earlier = known.get(place, (low, high))
            known[place] = max(low, earlier[0]), min(high, earlier[1])
            if known[place][0] > known[place][1]:
                words = self._unrolled.place_words(place)
                return Misfit(f"{words} has two prices, and a terminal has one for all times", ())
        costs, price = costs_at(self._unrolled, at), {v: span[1] for v, span in known.items()}
        lowered_by: dict[int, tuple[int, int, int]] = {}
        queue, waiting = deque(price), set(price)
        while queue:  # This ends, since an optimal flow leaves no negative cycle.
            waiting.remove(place := queue.popleft())
            for other, link, way in self._steps[place]:
                most = price[place] + way * costs[link]
                if other not in price or most < price[other]:
                    price[other], lowered_by[other] = most, (place, link, way)
                    if other in known and most < known[other][0]:
                        return self._explained(other, lowered_by)
                    if other not in waiting:
                        waiting.add(other)
                        queue.append(other)
        return None

    def _explained(self, place: int, lowered_by: dict[int, tuple[int, int, int]]) -> Misfit:
        route = []
        while place in lowered_by:
            place, link, way = lowered_by[place]
            route.append(("more" if way > 0 else "less", self._unrolled.words(link)))
        steps = first_few([f"{way} on {link}" for way, link in reversed(route)], 4)
        cause = f"an optimal flow has room for {steps}, and at these prices that would pay"
        return Misfit(cause, tuple(link for _, link in route))
