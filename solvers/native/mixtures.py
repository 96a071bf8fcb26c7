"""The cuts between two cuts, which foretell most breakpoints and so spare the tries that fail.

The nodes on which two cuts differ fall into parts that no arc joins. Moving one part changes the
capacity by a line in λ, whether or not the others move.
"""

from fractions import Fraction
from typing import Any

import numpy as np

from .columns import Marked, NativeNetwork
from .components import components
from .integers import sums


class Mixtures:
    """`turns` are the values of λ at which moving some part begins or ceases to pay."""

    def __init__(self, network: NativeNetwork, left: Any, right: Any) -> None:
        before, after = left.marks, right.marks
        differs = before != after
        nodes = np.flatnonzero(differs)
        arcs = np.flatnonzero(differs[network.tails] | differs[network.heads])
        tails, heads = network.tails[arcs], network.heads[arcs]
        place = np.cumsum(differs) - 1
        near = place[np.where(differs[tails], tails, heads)]
        far = place[np.where(differs[heads], heads, tails)]
        part, count = components(len(nodes), near, far)

        # For either objective, less is better in upper bounds one way less lower bounds the other.
        if network.objective == "min":
            tails, heads = heads, tails
        along, against = (
            (after[a] > after[b]).astype(np.int8) - (before[a] > before[b])
            for a, b in ((tails, heads), (heads, tails))
        )
        constants, slopes = (
            sums(part[near], upper[arcs] * along - lower[arcs] * against, count).tolist()
            for upper, lower in (
                (network.upper, network.lower),
                (network.upper_slope, network.lower_slope),
            )
        )
        self._left, self._nodes, self._part = left, nodes, part
        self._lines = list(zip(constants, slopes, strict=True))
        self.turns = [Fraction(-constant, slope) for constant, slope in self._lines if slope]

    def best(self, at: Fraction) -> Marked:
        """Return the left cut with those parts moved that pay at this λ."""
        pays = np.array([c * at.denominator + s * at.numerator < 0 for c, s in self._lines], bool)
        marks = self._left.marks
        marks[self._nodes] ^= pays[self._part]
        return Marked(marks)
