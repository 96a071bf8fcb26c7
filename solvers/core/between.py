"""Phase two at a λ between two optima, with work in proportion to how they differ.

The method starts from their mixture. It first sees only the arcs on which the two flows differ,
and those at the nodes on which the two cuts differ. That is enough if the flow comes to the value
of a cut. If not, the method goes on in the whole network.
"""

from collections.abc import Iterable, Iterator, Sequence, Sized
from copy import copy
from fractions import Fraction
from itertools import compress, count
from typing import cast

from ...model import Affine
from .entries import Amounts, Entries, differing
from .mixture import mixture
from .residual import Method, Residual, interleave
from .solution import Optimum
from .static import Flow, StaticNetwork, slack, weighed, weights


class Side:
    """The source's side of a cut, at one byte a node."""

    def __init__(self, inside: bytearray) -> None:
        self.inside = inside

    @classmethod
    def of(cls, nodes: Iterable[int], node_count: int) -> "Side":
        inside = bytearray(node_count)
        for node in nodes:
            inside[node] = 1
        return cls(inside)

    def __iter__(self) -> Iterator[int]:
        return compress(count(), self.inside)


class Between:
    """The optima that it takes and gives have `Entries` for amounts and a `Side` for a cut."""

    def __init__(self, network: StaticNetwork, method: Method) -> None:
        self._network, self._method = network, method
        self._whole = self._residual(range(network.node_count), network.tails, network.heads)
        # What an edge that leaves the source's side adds to the slope of the cut's capacity.
        along, against = network.lower_slope, network.upper_slope
        if network.objective == "max":
            along, against = against, along
        self._slope = interleave(along, [-slope for slope in against])

    def optimum(self, crossing: Fraction, left: Optimum, right: Optimum) -> Optimum:
        """Solve where the two optima's lines cross."""
        network, (w, x) = self._network, weights(crossing)
        changes, value = mixture(network, w, x, left, right)
        entries = Entries(network, crossing, cast(Entries, left.flow.amounts).by_arc[:])
        entries.put(zip(*changes, strict=True))
        flow, on_both_lines = Flow(crossing, entries, w), weighed(left.line, w, x)
        before, after = (cast(Side, end.cut).inside for end in (left, right))
        gap, side = abs(value - on_both_lines), None
        if gap:
            gap, side = self._decrease_nearby(entries, gap, changes, before, after)
        if gap and side is None:
            gap, side = self._decrease_everywhere(entries, gap)
        if side is None:  # A breakpoint, which needs no cut of its own.
            return left._replace(flow=flow)
        slope = left.line.slope + self._slope_gained(before, side.inside)
        value = on_both_lines + (gap if network.objective == "min" else -gap)
        return Optimum(flow, Affine((value - slope * x) // w, slope), side)

    def _decrease_nearby(
        self, entries: Entries, gap: int, changes: Amounts, before: bytearray, after: bytearray
    ) -> tuple[int, Side | None]:
        """Also return a saturated cut, if one differs from both only where they differ.

        An arc that is left out crosses such a cut only if it crosses both, and so is saturated.
        """
        network, undecided = self._network, differing(before, after)
        near = {edge >> 1 for node in undecided for edge in self._whole.out[node]}
        more = entries.with_bounds([*near.difference(changes.arcs)])
        amounts = Amounts(*([*some, *rest] for some, rest in zip(changes, more, strict=True)))
        nodes, tails, heads = network.part(amounts.arcs)
        part = self._residual(nodes, tails, heads)
        if not (gap := self._decrease(part, entries, gap, amounts)):
            return 0, None
        inside = before[:]
        for node in undecided:
            inside[node] = 0
        out, head, capacity, flip = part.out, part.head, part.capacity, network.objective == "max"
        queue = [place for place, node in enumerate(nodes) if inside[node]]
        for place in queue:
            for edge in out[place]:
                if capacity[edge ^ flip] and not inside[node := nodes[head[edge]]]:
                    if before[node] == after[node]:
                        return gap, None
                    inside[node] = 1
                    queue.append(head[edge])
        return gap, Side(inside)

    def _decrease_everywhere(self, entries: Entries, gap: int) -> tuple[int, Side | None]:
        network, whole = self._network, copy(self._whole)
        gap = self._decrease(whole, entries, gap, entries.with_bounds(range(len(network.tails))))
        return gap, Side.of(network.source_side(whole), network.node_count) if gap else None

    def _residual(self, nodes: Sized, tails: Sequence[int], heads: Sequence[int]) -> Residual:
        """All paths start at one more node, by a last arc that will hold the gap."""
        start, _ = self._network.decreasing
        return Residual(len(nodes) + 1, [*tails, len(nodes)], [*heads, start], (), ())

    def _decrease(self, residual: Residual, entries: Entries, gap: int, start: Amounts) -> int:
        """Improve the entries on these arcs, and return what is left of the gap.

        The gap is how far the value is from the two lines, which no flow can pass.
        """
        arcs, amounts, lower, upper = start
        fall, rise = slack(amounts, lower, upper)
        residual.capacity = interleave([*fall, gap], [*rise, 0])
        self._method(residual, residual.node_count - 1, self._network.decreasing[1])
        *now, gap = residual.capacity[::2]
        residual.capacity[-2:] = 0, 0
        entries.put((arcs[i], lower[i] + now[i], lower[i], upper[i]) for i in differing(fall, now))
        return gap

    def _slope_gained(self, before: bytearray, after: bytearray) -> int:
        out, head, slope = self._whole.out, self._whole.head, self._slope
        inside, gained = before[:], 0
        for node in differing(before, after):
            added = sum(-slope[e ^ 1] if inside[head[e]] else slope[e] for e in out[node])
            gained += added if after[node] else -added
            inside[node] = after[node]
        return gained
