"""Where the cost has no least: a cycle of arcs with no upper bound costs less than nothing.

A cycle's cost is affine in λ, so it rules out a half-line as an obstacle does, and the same
Newton's method finds what is left.
"""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from ...model import Affine, End
from ..core.budget import check_time
from ..core.expansion import Expansion
from ..core.feasibility import Region, feasible_region
from ..core.obstacles import Obstacle, route_text, where_positive
from ..core.residual import UNLIMITED
from ..core.static import SOURCE, Flow, StaticNetwork, difference, weights
from .circulation import Circulation


@dataclass(frozen=True, kw_only=True)
class Cycle(Obstacle):
    arcs: list[int]
    cost: Affine

    def forced_and_allowed(self, network: StaticNetwork) -> tuple[Affine, Affine]:
        return Affine(0), self.cost

    def written(self, expansion: Expansion) -> list[dict[str, int]]:
        return [*map(expansion.proof_arc, self.arcs)]

    def reason(self, expansion: Expansion) -> str:
        when = where_positive(difference(Affine(0), self.cost))
        route = f"the cycle {route_text(expansion, self.arcs)}"
        tails = [expansion.static.tails[arc] for arc in self.arcs]
        if expansion.objective == "min-cost" and SOURCE in tails:
            first = tails.index(SOURCE)
            route = route_text(expansion, self.arcs[first:] + self.arcs[:first])
            route = f"the route {route}, between supplies with no bound,"
        cause = f"{route} has no upper bound, and costs {self.cost} a unit"
        return f"The cost falls without end{when}: {cause}."


def bounded_region(network: Circulation) -> Region:
    """Return the part of the range in which no such cycle exists."""
    if not any(bound is UNLIMITED for bound in network.upper):
        return Region(*network.lambda_range)
    return feasible_region(network, partial(_cycle_at, network))[0]


def _cycle_at(network: Circulation, at: End) -> Flow | Cycle:
    found = prices_or_cycle(network, network.costs(*weights(at)))
    return found if isinstance(found, Cycle) else Flow(at, (), 1)


def prices_or_cycle(network: Circulation, costs: Sequence[int]) -> list[int] | Cycle:
    """Return prices under which no unlimited arc has a negative reduced cost, if there are any."""
    unlimited = [arc for arc, bound in enumerate(network.upper) if bound is UNLIMITED]
    price = [0] * network.node_count
    if not (arcs := lower_prices(price, unlimited, network.tails, network.heads, costs)):
        return price
    cost = (sum(column[arc] for arc in arcs) for column in (network.cost, network.cost_slope))
    return Cycle(arcs=arcs, cost=Affine(*(Fraction(x, network.cost_scale) for x in cost)))


def lower_prices(
    price: list[int],
    arcs: Sequence[int],
    tails: Sequence[int],
    heads: Sequence[int],
    costs: Sequence[int],
) -> list[int]:
    """Lower prices until no arc has a negative reduced cost, or return a negative cycle.

    This is Bellman and Ford's method with Tarjan's disassembly of subtrees: when a price falls,
    the nodes that took theirs from it wait until the news reaches them.
    """
    violated = (tails[a] for a in arcs if price[tails[a]] + costs[a] < price[heads[a]])
    queue = deque(dict.fromkeys(violated))
    waiting, onward = set(queue), defaultdict(list)
    for arc in arcs if queue else ():
        onward[tails[arc]].append(arc)
    lowered_by: dict[int, int] = {}
    children: dict[int, set[int]] = defaultdict(set)
    while queue:
        check_time()
        if (node := queue.popleft()) not in waiting:
            continue
        waiting.remove(node)
        for arc in onward[node]:
            if price[node] + costs[arc] >= price[head := heads[arc]]:
                continue
            below = [head]
            for other in below:
                below += children.pop(other, ())
            if node in below:
                cycle = [arc]
                while tails[cycle[-1]] != head:
                    cycle.append(lowered_by[tails[cycle[-1]]])
                return cycle[::-1]
            if head in lowered_by:
                children[tails[lowered_by[head]]].discard(head)
            for other in below[1:]:
                waiting.discard(other)
                del lowered_by[other]
            price[head], lowered_by[head] = price[node] + costs[arc], arc
            children[node].add(head)
            if head not in waiting:
                waiting.add(head)
                queue.append(head)
    return []
