"""The chain of nested cuts that the levels give: its curve, and the proof by levels."""

from abc import abstractmethod
from array import array
from bisect import bisect_left
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import accumulate
from operator import neg
from typing import Any, NamedTuple

from ...model import End, Interval, text
from ...model.answer import Level
from ...model.nonlinear.algebraic import public
from ..core.expansion import Expansion
from ..core.obstacles import Obstacle
from ..core.proofs import ObstacleProof
from ..core.static import SINK


class Chain(NamedTuple):
    """Node v changes side at λ = levels[rank[v]]. `direction` and `ties` are as in `Derived`.

    The levels run from the least cut to the greatest, and the first and the last are infinite.
    """

    direction: int
    ties: list[int]
    levels: list[Any]
    rank: Sequence[int]

    def curve(
        self, constant_steps: list[int], slope_steps: list[int], feasible: Interval
    ) -> tuple[list[End], list[int], list[int]]:
        """Return the pieces' ends, intercepts and slopes, from left to right.

        The steps are what each level but the last adds to the cut's capacity.
        """
        sign = self.direction
        first, last = feasible[::sign]
        ends = [first, *self.levels[1:-1], last]
        intercepts, slopes = list(accumulate(constant_steps)), list(accumulate(slope_steps))
        if len(ends) > 2 and ends[1] == first:
            del ends[0], intercepts[0], slopes[0]
        return ends[::sign], intercepts[::sign], slopes[::sign]


class ChainProof(ObstacleProof):
    """One level a node and one flow on the inner arcs, however many breakpoints there are."""

    def __init__(self, expansion: Expansion, obstacles: Sequence[Obstacle], chain: Chain) -> None:
        super().__init__(expansion, obstacles)
        self.chain = chain

    def levels(self) -> dict[Hashable, End]:
        return {node: level for level, nodes in self.by_level() for node in nodes()}

    def by_level(self) -> list[Level]:
        named, own = self.expansion.user_nodes, self.expansion.own_nodes
        # No inner node has the number 0.
        return [(level, partial(named, nodes)) for level, nodes in self._groups if any(own(nodes))]

    def grows(self) -> bool:
        return self.chain.direction > 0

    def _source_side(self, lam: Fraction) -> Iterable[int]:
        sign, _, levels, rank = self.chain
        passed = bisect_left(levels, sign * lam, key=None if sign > 0 else neg)
        return (v for v, place in enumerate(rank) if place < passed)

    def to_dict(self) -> dict[str, Any]:
        expansion = self.expansion
        return {
            **self._document("levels"),
            "direction": "growing" if self.grows() else "shrinking",
            "ties": [expansion.proof_arc(arc) for arc in self.chain.ties],
            "levels": [
                {"level": text(level), "nodes": expansion.proof_nodes(nodes)}
                for level, nodes in self._groups
            ],
            "flow": expansion.by_arc(self._flow_words(), "0"),
        }

    @cached_property
    def _groups(self) -> list[tuple[End, Sequence[int]]]:
        """Each level that an inner node has, with its nodes."""
        groups = [array("Q") for _ in self.chain.levels]
        for node, place in enumerate(self.chain.rank[SINK + 1 :], SINK + 1):
            groups[place].append(node)
        pairs = zip(self.chain.levels, groups, strict=True)
        return [(public(level), nodes) for level, nodes in pairs if nodes]

    @abstractmethod
    def _flow_words(self) -> list[str]: ...
