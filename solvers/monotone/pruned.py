"""What `auto` runs without numpy: the splitting of blocks.py, with some short cuts.

Leaves are merged away first, and a block is split at an end of the interval only if it must be.
"""

import math
from collections import Counter
from fractions import Fraction

from .blocks import Block, Levels, components


class PrunedLevels(Levels):
    """For affine capacities, starting from no flow."""

    def settle(self, block: Block) -> None:
        low, high = self.derived.interval
        self._followers: list[tuple[int, int]] = []
        waiting = components(self.derived, self._without_leaves(block))
        while waiting:
            block = waiting.pop()
            steady = not any(self._slope[node] for node in block.nodes)
            level = Fraction(0) if steady else self._balance_point(block.nodes)
            early, late = steady or level < low, steady or level >= high
            if block.arcs or early or late:
                lower, upper = self._split(block, level if steady else min(max(level, low), high))
                if lower.nodes or late:
                    for part, kept, side in ((lower, early, -math.inf), (upper, late, math.inf)):
                        if kept:
                            self.level |= dict.fromkeys(part.nodes, side)
                        else:
                            waiting += components(self.derived, self._without_leaves(part))
                    continue
            self.level |= dict.fromkeys(block.nodes, level)
        for leaf, stem in reversed(self._followers):
            self.level[leaf] = self.level[stem]

    def _without_leaves(self, block: Block) -> Block:
        """Merge into its one neighbour each node whose surplus is constant and fits its arc."""
        tails, heads, surplus = self.derived.tails, self.derived.heads, self._surplus
        degree = Counter(map(tails.__getitem__, block.arcs))
        degree.update(map(heads.__getitem__, block.arcs))
        leaves = {node for node, arcs in degree.items() if arcs == 1 and not self._slope[node]}
        kept, merged = [], set()
        for arc in block.arcs:
            tail, head = tails[arc], heads[arc]
            if (tail in leaves) != (head in leaves):
                leaf, stem, sign = (tail, head, 1) if tail in leaves else (head, tail, -1)
                if 0 <= (flow := sign * surplus[leaf]) <= self.derived.capacity[arc]:
                    self.numerator[arc], self.denominator[arc] = flow, 1
                    surplus[stem] += surplus[leaf]
                    self._followers.append((leaf, stem))
                    merged.add(leaf)
                    continue
            kept.append(arc)
        return Block([node for node in block.nodes if node not in merged], kept)
