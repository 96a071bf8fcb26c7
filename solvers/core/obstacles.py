"""Why no flow exists, as a proof writes it and in words.

An obstacle is an arc or a set of nodes that is forced to pass more flow than it is allowed to.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...model import Affine, text
from .expansion import Expansion
from .static import SOURCE, StaticNetwork, difference, weighed, weights

MOST_NAMES = 8  # Of nodes, in one reason.


@dataclass(frozen=True)
class Obstacle:
    """Either one arc, or inner nodes that must send (`out`) or take more than they can."""

    arc: int | None = None
    nodes: Iterable[int] = ()
    out: bool = True

    def forced_and_allowed(self, network: StaticNetwork) -> tuple[Affine, Affine]:
        if self.arc is None:
            return network.forced_and_allowed(self.nodes, out=self.out)
        return network.arc_bounds(self.arc)

    def written(self, expansion: Expansion) -> Any:
        if self.arc is not None:
            return expansion.proof_arc(self.arc)
        return {"senders" if self.out else "takers": expansion.proof_nodes(self.nodes)}

    def reason(self, expansion: Expansion) -> str:
        forced, allowed = map(expansion.unscaled, self.forced_and_allowed(expansion.static))
        excess = difference(forced, allowed)
        when = f"No flow exists{where_positive(excess)}"
        if self.arc is not None:
            arc = expansion.arc_words(self.arc)
            return f"{when}: {arc} must carry at least {forced} but can carry at most {allowed}."
        who = nodes_text(expansion, self.nodes)
        if full := expansion.full_nodes(self.nodes, out=self.out):
            when += (
                f", given the capacity of {nodes_text(expansion, full).removesuffix(' together')}"
            )
        if expansion.objective == "min-cost":
            return f"{when}: {who} {self._imbalance(expansion, forced, allowed)}."
        must, can = ("send out", "take in") if self.out else ("take in", "send out")
        return f"{when}: {who} must {must} at least {forced} but can {can} at most {allowed}."

    def _imbalance(self, expansion: Expansion, forced: Affine, allowed: Affine) -> str:
        """A demand is a negative bound on an arc from outside. It is told on the other side."""
        network, inside = expansion.static, set(self.nodes)
        ends = enumerate(zip(network.tails, network.heads, strict=True))
        arcs = (arc for arc, (tail, head) in ends if tail == SOURCE and head in inside)
        # Each is weighed where the obstacle starts to hold.
        excess, (low, high) = difference(forced, allowed), network.lambda_range
        at = -Fraction(excess.constant) / excess.slope if excess.slope else Fraction(0)
        w, x = weights(min(max(at, low), high))
        for bound in (network.arc_bounds(arc)[self.out] for arc in arcs):
            if (weighed(bound, w, x), bound.slope * (excess.slope or 1)) < (0, 0):
                demand = expansion.unscaled(bound)
                forced, allowed = difference(forced, demand), difference(allowed, demand)
        if self.out:
            return f"must get {forced} but can get at most {allowed}, which is {excess} too little"
        return (
            f"must get rid of {forced} but can get rid of at most {allowed}, "
            f"which leaves {excess} over"
        )


def where_positive(excess: Affine) -> str:
    constant, slope = excess
    return (
        f" for λ {'>' if slope > 0 else '<'} {text(-Fraction(constant) / slope)}" if slope else ""
    )


def nodes_text(expansion: Expansion, nodes: Iterable[int]) -> str:
    """An entrance is named only where its node is not."""
    inside = set(nodes)
    shown = sorted(inside - {entrance for entrance, node in expansion.passages if node in inside})
    names = [expansion.node_words(node) for node in shown[:MOST_NAMES]]
    if len(shown) > MOST_NAMES:
        names.append(f"and {len(shown) - MOST_NAMES:,} more")
    return f"node {names[0]}" if len(names) == 1 else f"the nodes {', '.join(names)} together"


def route_text(expansion: Expansion, arcs: Sequence[int]) -> str:
    network = expansion.static
    nodes = [network.tails[arcs[0]], *(network.heads[arc] for arc in arcs)]
    names = [expansion.node_words(node) for node in expansion.own_nodes(nodes)]
    if len(names) > MOST_NAMES:
        names[MOST_NAMES - 1 : -1] = ["…"]
    return " → ".join(names)
