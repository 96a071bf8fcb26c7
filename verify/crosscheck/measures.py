"""The checker's exact measure of a flow or a cut that comes with no proof.

Each raises `ProofError`, which says why, if it is given no feasible flow or no finite cut.
"""

from collections import defaultdict
from fractions import Fraction
from typing import Any

from ...model import Affine, Network, Rational, columns_of, simplest, text
from ..checker import unroll
from ..checker.core.cuts import cut_limit
from ..checker.core.flows import feasible_value
from ..checker.core.reading import number
from ..checker.core.unrolled import Unrolled
from ..checker.nonlinear import fixed_at


def flow_value(network: Network, at: Fraction, flow: list[Any], name: str = "the flow") -> Fraction:
    """Return the flow's size, which is the source's net outflow."""
    unrolled = unrolled_at(network, at)
    return feasible_value(unrolled, at, unrolled.completed(written(flow), at, name), name)


def flow_cost(network: Network, at: Fraction, flow: list[Any]) -> Fraction:
    """`flow_value` tells whether the flow is feasible."""
    unrolled = unroll(network)
    return Fraction(sum(paid(unrolled, at, by_link(unrolled, at, flow))))


def cut_capacity(network: Network, source_side: list[Any], at: Fraction = Fraction(0)) -> Affine:
    """Return the capacity as a function of λ.

    With nonlinear bounds or node capacities it holds only at `at`.
    """
    unrolled = unrolled_at(network, at)
    return cut_limit(unrolled, completed_cut(network, unrolled, at, source_side), "the cut")


def completed_cut(network: Network, unrolled: Unrolled, at: Fraction, side: list[Any]) -> list[Any]:
    """Put each entrance on the side that makes the cut tightest, unless the cut names one itself.

    No link joins two entrances, so each is placed on its own.
    """
    entrances = entrances_of(network, unrolled)
    if not entrances or not (inside := unrolled.read_places(side, "the cut")).isdisjoint(entrances):
        return side
    # What each entrance gains by joining: fewer infinite links in the cut, then more forced flow.
    fewer, more = defaultdict[int, int](int), defaultdict[int, Rational](int)
    for (tail, head, *_), (lower, upper) in zip(
        unrolled.links, bounds_at(unrolled, at), strict=True
    ):
        for entrance in entrances.keys() & (tail, head):
            for joins, weight in ((True, 1), (False, -1)):
                out, into = (joins if end == entrance else end in inside for end in (tail, head))
                if (way := unrolled.sign * (out - into)) > 0:
                    more[entrance] += weight * lower
                elif way and upper is None:
                    fewer[entrance] -= weight
                elif way:
                    more[entrance] -= weight * upper
    return side + [name for v, name in entrances.items() if (fewer[v], more[v]) > (0, 0)]


def entrances_of(network: Network, unrolled: Unrolled) -> dict[int, Any]:
    """Return the place where a node with a capacity is entered, with its name in a proof."""
    table, names = columns_of(network), list[Any]()
    for node, by_time in table.node_data.items():
        if any(now.capacity for now in by_time):
            name = {"into": str(table.names[node])}
            names += ([name, time] if table.dynamic else name for time in range(table.times))
    return {unrolled.read_places([name], "").pop(): name for name in names}


def bounds_at(unrolled: Unrolled, at: Fraction) -> list[tuple[Any, Any]]:
    """Return each link's bounds. An infinite one is None."""
    return [
        (
            lower + rise * at if rise else lower,
            upper + slope * at if slope and upper is not None else upper,
        )
        for _, _, lower, rise, upper, slope in unrolled.links
    ]


def costs_at(unrolled: Unrolled, at: Fraction) -> list[Rational]:
    if not unrolled.costs:
        return [0] * len(unrolled.links)
    return [c + slope * at if slope else c for c, slope in zip(*unrolled.costs, strict=True)]


def reduced_costs(
    unrolled: Unrolled, costs: list[Any], prices: Any, unit: Rational = 1
) -> list[Rational]:
    """`prices` are as an answer file writes them at one λ, and `costs` are times `unit`."""
    price: list[Rational] = [0] * unrolled.place_count
    for group in prices:
        rise = simplest(number(group["rise"], "a price") * unit)
        for place in unrolled.read_places(group["nodes"], "a price"):
            price[place] += rise
    rows = zip(costs, *unrolled.links.columns[:2], strict=True)
    return [cost + price[tail] - price[head] for cost, tail, head in rows]


def by_link(
    unrolled: Unrolled, at: Fraction, flow: list[Any], name: str = "the flow"
) -> list[Rational]:
    """Return the amount on each link, with those that stand for supplies and node capacities."""
    words, amounts = unrolled.read_flow(unrolled.completed(written(flow), at, name), name, number)
    return [amounts[word] for word in words]


def paid(unrolled: Unrolled, at: Fraction, amounts: list[Rational]) -> list[Rational]:
    return [cost * x for cost, x in zip(costs_at(unrolled, at), amounts, strict=True)]


def written(flow: list[Any]) -> list[Any]:
    """Return amounts by arc, or by arc and time, as a proof writes them."""
    return [written(entry) if isinstance(entry, list) else text(entry) for entry in flow]


def unrolled_at(network: Network, at: Fraction) -> Unrolled:
    return fixed_at(unroll(network), at) if columns_of(network).nonlinear else unroll(network)
