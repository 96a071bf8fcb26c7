"""A monotone network's derived network, its curve from the levels, and its proof by levels."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ...model import Answer, Interval, Lines, NotApplicableError, packed, ratio_text
from ..core.feasibility import feasible_region, unlimited_path
from ..core.obstacles import Obstacle
from ..core.static import SINK, SOURCE, Flow
from ..monotone.derived import tied_nodes
from ..monotone.proofs import Chain, ChainProof
from .columns import Marked, NativeExpansion, NativeNetwork
from .integers import LIMIT, Array, holding, largest, sums
from .kernel import Edges
from .levels import NativeLevels, Open
from .search import CapacityTest, Point


def solve_monotone(expansion: NativeExpansion) -> Answer:
    """Return the answer with its proof by levels, or raise `NotApplicableError`."""
    network = expansion.static
    direction = _direction(network)
    region, _ = feasible_region(network, CapacityTest(network))
    if region.interval is None or region.low == region.high or unlimited_path(network):
        raise NotApplicableError("there is no curve to find.")
    proof = NativeLevelProof(expansion, region.obstacles, direction, region.interval)
    return Answer("optimal", region.interval, proof.curve, proof)


def _direction(network: NativeNetwork) -> int:
    varying = np.flatnonzero(network.upper_slope)
    side = (network.tails[varying] == SOURCE).astype(int) - (network.heads[varying] == SINK)
    wanted = np.where(network.upper_slope[varying] > 0, side, -side)
    bounded_below = network.lower.any() or network.lower_slope.any()
    if network.objective != "max" or bounded_below or not wanted[0] or np.ptp(wanted):
        raise NotApplicableError("the network is not monotone.")
    return int(wanted[0])


class NativeLevelProof(ChainProof):
    expansion: NativeExpansion

    def __init__(
        self,
        expansion: NativeExpansion,
        obstacles: Sequence[Obstacle],
        direction: int,
        feasible: Interval,
    ) -> None:
        network, (low, high) = expansion.static, feasible
        tied, ties = tied_nodes(network)
        side = np.full(network.node_count, -1, np.int8)
        side[list(tied)] = list(tied.values())
        work = self._derive(network, side, direction)
        found = NativeLevels(work, (low, high) if direction > 0 else (-high, -low))
        self._numerator, self._denominator = found.numerator, found.denominator
        # Terminals and tied nodes have no surplus here, which puts them on the sink side.
        found.rank[side == SOURCE] = 0
        finite = map(Fraction, (direction * found.p).tolist(), found.q.tolist())
        levels = [-direction * math.inf, *finite, direction * math.inf]
        super().__init__(expansion, obstacles, Chain(direction, ties, levels, packed(found.rank)))
        steps = _steps(network, work.slope, found, direction)
        self.curve = Lines(*self.chain.curve(*steps, feasible), expansion.scale)

    def _derive(self, network: NativeNetwork, side: Array, direction: int) -> Open:
        """Return the derived network, with each pair of opposite arcs as one edge."""
        count = network.node_count
        tail_side, head_side = side[network.tails], side[network.heads]
        free_tail, free_head = tail_side < 0, head_side < 0
        giving = np.flatnonzero((tail_side == SOURCE) & free_head)
        taking = np.flatnonzero((head_side == SINK) & free_tail)
        constant, slope = (
            sums(network.heads[giving], column[giving], count)
            - sums(network.tails[taking], column[taking], count)
            for column in (network.upper, network.upper_slope)
        )
        useful = (network.tails != network.heads) & ((network.upper != 0) | network.infinite)
        inner = np.flatnonzero(free_tail & free_head & useful)
        self._forward, self._backward = _paired(network, inner)
        capacity = np.append(np.where(network.infinite, -1, network.upper), 0)
        edges = Edges(
            network.tails[self._forward],
            network.heads[self._forward],
            capacity[self._forward],
            capacity[self._backward],
        )
        numbers = np.arange(len(self._forward))
        return Open(np.arange(count), constant, slope * direction, numbers, edges)

    def _found_flow(self, lam: Fraction) -> Flow:
        point = Point(self.expansion.static, lam)  # The zero flow, which is feasible.
        point.optimise()
        return point.flow

    def _flow_words(self) -> list[str]:
        """Write each distinct amount once."""
        carrying = np.flatnonzero(self._numerator)
        numerator, denominator = self._numerator[carrying], self._denominator[carrying]
        arcs = np.where(numerator > 0, self._forward[carrying], self._backward[carrying])
        base = largest(denominator) + 1
        keys = holding((largest(numerator) + 1) * base, abs(numerator)) * base + denominator
        distinct, which = np.unique(keys, return_inverse=True)
        scale = self.expansion.scale
        words = ["0", *(ratio_text(key // base, key % base * scale) for key in distinct.tolist())]
        chosen = np.zeros(len(self.expansion.arcs), np.intp)
        chosen[arcs] = which + 1
        return list(np.array(words, object)[chosen].tolist())


def _steps(
    network: NativeNetwork, slope: Array, found: NativeLevels, direction: int
) -> tuple[list[int], list[int]]:
    """At each level, the cut's slope in μ falls by its nodes' slopes, and its capacity is kept."""
    line = network.capacity(Marked(found.rank == 0))
    falls = sums(found.rank, slope, len(found.p) + 2)[1:-1].tolist()
    rows = zip(falls, found.p.tolist(), found.q.tolist(), strict=True)
    rises = [fall // q * p for fall, p, q in rows]
    return [int(line.constant), *rises], [int(line.slope), *(-direction * fall for fall in falls)]


def _paired(network: NativeNetwork, arcs: Array) -> tuple[Array, Array]:
    """Return the arcs that stand for edges, and the opposite arc of each, or -1."""
    tails, heads, count = network.tails[arcs], network.heads[arcs], network.node_count
    sends = np.zeros(count, bool)
    sends[tails] = True
    shift = len(arcs).bit_length()
    if not sends[heads].any() or 2 * count**2 << shift > LIMIT:
        return arcs, np.full(len(arcs), -1)
    # Sorting with the position in the low bits is several times faster than `argsort`.
    key = 2 * (np.minimum(tails, heads) * count + np.maximum(tails, heads)) + (tails > heads)
    key = np.sort(key << shift | np.arange(len(arcs)))
    arcs, key = arcs[key & ((1 << shift) - 1)], key >> shift
    second = np.append(False, key[1:] ^ key[:-1] == 1)
    first = np.flatnonzero(~second)
    return arcs[first], np.append(np.where(second, arcs, -1), -1)[first + 1]
