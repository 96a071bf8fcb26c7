"""Networks in the papers' terms, with each arc known by its ends, and the paths in them."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain
from typing import Any, TypeAlias

from ...formats import Overrides, network_from
from ...formats.network_json import whole_document
from ...model import Affine, InputError, Network, Objective, columns_of, hubs, to_number
from ..crosscheck.reference import proved
from .claim import Claim
from .limits import in_time

Pair: TypeAlias = tuple[str, str]


class SimpleNetwork:
    """A static network with no parallel arcs, whose arcs are known by their ends.

    A missing arc has the bounds 0 and 0. An infinite bound is `math.inf`, so amounts are typed Any.
    """

    def __init__(self, claim: Claim, objective: Objective) -> None:
        network = claim.network
        arcs = {(str(arc.tail), str(arc.head)): arc for arc in network.arcs()}
        if (
            network.objective != objective
            or network.horizon is not None
            or columns_of(network).nonlinear
            or len(arcs) < network.arc_count
            or any(isinstance(end, float) for end in network.lambda_range)
        ):
            raise InputError(
                f"the procedure needs a static, affine {objective} flow problem with no parallel "
                "arcs and a finite range. Give it one."
            )
        self.source, self.sink = str(network.source), str(network.sink)
        self.nodes = [str(node) for node in network.nodes]
        self.low, self.high = (Fraction(end) for end in network.lambda_range)
        self.lower = {pair: arc.lower for pair, arc in arcs.items()}
        self.upper: dict[Pair, Any] = {
            pair: math.inf if arc.upper is None else arc.upper.at(0) for pair, arc in arcs.items()
        }
        self.upper_slope = {pair: getattr(arc.upper, "slope", 0) for pair, arc in arcs.items()}
        self.pairs = list(dict.fromkeys([*arcs, *(pair[::-1] for pair in arcs)]))
        if objective == "min" and any(self.upper_slope.values()):
            raise InputError("the procedure needs constant upper bounds. Give it those.")

    def greatest_lower(self, pair: Pair) -> Fraction:
        return max(self.lower[pair].at(self.low), self.lower[pair].at(self.high))

    def with_greatest_lower_bounds(self, objective: Objective) -> Network:
        """The nonparametric network of the first phase."""
        arcs = ((pair, self.greatest_lower(pair), upper) for pair, upper in self.upper.items())
        return network_of(self.source, self.sink, objective, arcs)

    def starting_flow(self, claim: Claim) -> dict[Pair, Fraction]:
        """Return the claim's, or else the greatest flow that is feasible for every λ."""
        if "start" in claim.keys:
            amounts = [Fraction(amount) for amount in claim.each("start", to_number)]
        else:
            greatest = proved(self.with_greatest_lower_bounds("max"))
            if greatest.feasible is None:
                raise InputError(
                    "no one flow is feasible for every λ. Give a network that has one."
                )
            amounts = greatest.flow() if greatest.pieces else []
        flow = dict(zip(self.lower, amounts, strict=False))
        if (
            len(amounts) != len(self.lower)
            or any(not self.greatest_lower(p) <= flow[p] <= self.upper[p] for p in flow)
            or any(self.outflow(flow, node) for node in self.nodes[2:])
        ):
            raise InputError('it needs a flow that is feasible for every λ. Give one as "start".')
        return flow

    def outflow(self, flow: dict[Pair, Fraction], node: str) -> Fraction:
        signed = (x * ((i == node) - (j == node)) for (i, j), x in in_time(flow.items()))
        return sum(signed, Fraction(0))

    def residual(self, flow: dict[Pair, Fraction]) -> dict[Pair, Any]:
        """r(i, j) = u(j, i) - f(j, i) + f(i, j) - l(i, j), at λ = 0."""
        return {
            (i, j): self.upper.get((j, i), 0)
            - flow.get((j, i), 0)
            + flow.get((i, j), 0)
            - self.lower.get((i, j), Affine(0)).constant
            for i, j in self.pairs
        }


def network_of(
    source: str, sink: str, objective: Objective, arcs: Iterable[tuple[Pair, Any, Any]], **more: Any
) -> Network:
    network = Network(source, sink, objective=objective, **more)
    for pair, lower, upper in in_time(arcs):
        network.add_arc(*pair, lower=lower, upper=upper)
    return network


def joining_node(network: Network, terminal: int) -> list[str]:
    """Return the source, 0, or the sink, 1, if it is ours. A paper has only the several."""
    return [str(columns_of(network).names[terminal])] * (terminal in hubs(network))


def idle_nodes(network: Network) -> Iterator[str]:
    """Yield those that its file lists and no arc touches. A paper has them, and we do not."""
    nodes = columns_of(network).nodes
    return filter(nodes.is_idle, map(str, chain(nodes.declared_names, nodes.declared_numbers)))


def as_maximum(network: Network) -> Network:
    return network_from(whole_document(network), Overrides(objective="max"))


def shortest_paths_from(start: str, arcs: list[Pair]) -> dict[str, list[Pair]]:
    """Return a shortest path to each node that can be reached."""
    heads: dict[str, list[str]] = {}
    for tail, head in arcs:
        heads.setdefault(tail, []).append(head)
    paths: dict[str, list[Pair]] = {start: []}
    queue = [start]
    for node in in_time(queue):
        for head in heads.get(node, ()):
            if head not in paths:
                paths[head] = [*paths[node], (node, head)]
                queue.append(head)
    return paths
