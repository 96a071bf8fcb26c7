"""The class of monotone networks, and Zhang, Ward and Feng's derived network.

The derived network has the inner arcs only. Each node w keeps e(w, λ), its capacity from the source
less its capacity to the sink, which never falls as λ grows. The node's level is the λ at which
e(w, λ) equals its net outflow on the inner arcs.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NoReturn

from ...model import Affine, Curve, Interval, NotApplicableError
from ..core.expansion import Expansion
from ..core.static import SINK, SOURCE, StaticNetwork


def monotone_direction(expansion: Expansion, slopes: Sequence[int] = ()) -> int:
    """Return 1 if the source side grows with λ and -1 if it shrinks, or say why it does neither.

    `slopes` gives the way in which each capacity goes, if some are not affine.
    """
    network = expansion.static
    slopes = slopes or network.upper_slope
    if network.objective != "max":
        raise NotApplicableError("the objective is min, and a monotone network's is max.")

    def refuse(arc: int, cause: str) -> NoReturn:
        raise NotApplicableError(
            f"{expansion.arc_words(arc)} {cause}, so the network is not monotone."
        )

    direction, witness = 0, 0
    for arc, slope in enumerate(slopes):
        if network.lower[arc] or network.lower_slope[arc]:
            lower = expansion.unscaled(Affine(network.lower[arc], network.lower_slope[arc]))
            refuse(arc, f"has the lower bound {lower}")
        if not slope:
            continue
        side = (network.tails[arc] == SOURCE) - (network.heads[arc] == SINK)
        if not side and network.tails[arc] == SOURCE:
            refuse(arc, "varies with λ and joins the source to the sink")
        if not side:
            refuse(arc, "varies with λ but neither leaves the source nor enters the sink")
        wanted = side if slope > 0 else -side
        if direction == -wanted:
            own, other = ("rises" if slopes[a] > 0 else "falls" for a in (arc, witness))
            refuse(arc, f"{own} with λ while {expansion.arc_words(witness)} {other}")
        if not direction:
            direction, witness = wanted, arc
    return direction or 1


@dataclass
class Derived:
    """Stated in μ = direction·λ, so that e(w, μ) = constant[w] + slope[w]·μ with slope[w] ≥ 0.

    A node that infinite arcs tie to a terminal is on that terminal's side of every finite cut, and
    counts as the terminal. `ties` lists those arcs in the order found, and `side` maps each tied
    node to its terminal. The inner arc i is the static network's arcs[i].
    """

    direction: int
    interval: Interval
    ties: list[int]
    side: dict[int, int]
    constant: list[int]
    slope: list[int]
    arcs: list[int]
    tails: list[int]
    heads: list[int]
    capacity: list[int]
    # With nonlinear capacities, e(w, μ) = constant[w] + curves[w], and every slope is 0.
    curves: dict[int, Curve] = field(default_factory=dict)

    @property
    def nodes(self) -> list[int]:
        return [node for node in range(len(self.constant)) if node not in self.side]


def derive(network: StaticNetwork, direction: int, feasible: Interval) -> Derived:
    """Return the derived network of a monotone network whose value is bounded."""
    side, ties = tied_nodes(network)
    constant, slope = [0] * network.node_count, [0] * network.node_count
    inner = []
    for arc, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True)):
        if tail not in side and head not in side:
            if tail != head and network.upper[arc]:
                inner.append(arc)
        elif side.get(tail) == SOURCE and head not in side:
            constant[head] += network.upper[arc]
            slope[head] += network.upper_slope[arc] * direction
        elif side.get(head) == SINK and tail not in side:
            constant[tail] -= network.upper[arc]
            slope[tail] -= network.upper_slope[arc] * direction
    low, high = feasible
    interval = (low, high) if direction > 0 else (-high, -low)
    columns = (network.tails, network.heads, network.upper)
    tails, heads, capacity = ([column[arc] for arc in inner] for column in columns)
    return Derived(direction, interval, ties, side, constant, slope, inner, tails, heads, capacity)


def tied_nodes(network: StaticNetwork) -> tuple[dict[int, int], list[int]]:
    """Return the terminal of each node that infinite arcs tie to one, and those arcs."""
    side, ties = {}, []
    for terminal in (SOURCE, SINK):
        for node, arc in network.unlimited_reach(terminal, backward=terminal == SINK).items():
            side[node] = terminal
            if node != terminal:
                ties.append(arc)
    return side, ties
