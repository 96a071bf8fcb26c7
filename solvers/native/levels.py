"""The splitting of monotone/blocks.py, with all the blocks of a round split at once.

A block is a connected component of the edges that are still open. It is split where its surpluses
sum to zero, or at the end of the interval if that point lies beyond it.
"""

from typing import NamedTuple

import numpy as np

from ...model import Interval
from ..core.static import weights
from .batches import Batches
from .components import components
from .guess import full_edges
from .integers import LIMIT, Array, holding, largest, ranked, sums, weighted
from .kernel import Edges

# No level yet; and the two for a node that keeps its side. Others count the finite levels found.
_OPEN, _ALWAYS, _NEVER = -1, 0, 1
_MOST_REPAIRS = 8


class Open(NamedTuple):
    """The nodes with no level yet, whose surplus is constant + slope·μ, and the edges among them.

    `nodes` and `numbers` are their places in the whole problem. A negative capacity is infinite.
    """

    nodes: Array
    constant: Array
    slope: Array
    numbers: Array
    edges: Edges

    def part(self, nodes: Array, edges: Array) -> "Open":
        """Return the nodes and edges at these positions."""
        place = np.empty(len(self.nodes), np.intp)
        place[nodes] = np.arange(len(nodes))
        tails, heads, forward, backward = (column[edges] for column in self.edges)
        return Open(
            self.nodes[nodes],
            self.constant[nodes],
            self.slope[nodes],
            self.numbers[edges],
            Edges(place[tails], place[heads], forward, backward),
        )


class Splitting:
    """Each node gets a `rank`: 0 if it is always on the source side, k if its level is the kth
    least, p[k - 1] / q[k - 1], and len(p) + 1 if it never is.

    Edge i gets the net flow numerator[i] / denominator[i].
    """

    def __init__(self, whole: Open, interval: Interval) -> None:
        self._ends = [weights(end) for end in interval]
        self._level = np.full(len(whole.nodes), _OPEN)
        self.numerator = np.zeros(len(whole.numbers), whole.constant.dtype)
        self.denominator = np.ones(len(whole.numbers), whole.constant.dtype)
        self._found: list[tuple[Array, Array]] = []
        self._count = 2
        guess = full_edges(whole.edges, whole.constant, whole.slope)
        if not guess.any() or not self._settle_around(whole, guess):
            self._settle(whole)

    def _settle_around(self, whole: Open, guess: Array) -> bool:
        """Take the guessed edges as full. Where one then leads downward, settle its blocks anew."""
        tails, heads = whole.edges[:2]
        again = np.ones(len(whole.nodes), bool)
        for _ in range(_MOST_REPAIRS):
            work, fixed = whole._replace(constant=whole.constant.copy()), np.flatnonzero(guess)
            self._fill(work, fixed, guess[fixed] > 0)
            self._settle(
                work.part(np.flatnonzero(again), np.flatnonzero(again[tails] & (guess == 0)))
            )
            wrong = fixed[guess[fixed] * (self.rank[heads[fixed]] - self.rank[tails[fixed]]) < 0]
            if not len(wrong):
                return True
            guess[wrong] = 0
            block, count = components(len(again), tails[guess == 0], heads[guess == 0])
            again = (np.bincount(block[tails[wrong]], minlength=count) > 0)[block]
        return False

    def _settle(self, work: Open) -> None:
        self.denominator[work.numbers] = 1
        self._followers: list[tuple[Array, Array]] = []
        while len(work.nodes):
            work = self._round(self._without_leaves(work))
        for leaves, stems in reversed(self._followers):
            self._level[leaves] = self._level[stems]
        used = np.flatnonzero(np.bincount(self._level, minlength=2)[2:])
        p, q = (np.concatenate(parts)[used] for parts in zip(*self._found, strict=True))
        distinct, ranks = ranked(p, q)
        self.p, self.q = p[distinct], q[distinct]
        rank = np.zeros(self._count, np.intp)
        rank[_NEVER], rank[used + 2] = len(distinct) + 1, ranks + 1
        self.rank = rank[self._level]

    def _without_leaves(self, work: Open) -> Open:
        """Merge into its one neighbour each node whose surplus is constant and fits its edge."""
        count, (tails, heads, forward, backward) = len(work.nodes), work.edges
        if work.slope.all():
            return work
        degree = np.bincount(tails, minlength=count) + np.bincount(heads, minlength=count)
        leaf = (degree == 1) & (work.slope == 0)
        at_tail, at_head = leaf[tails], leaf[heads]
        edges = np.flatnonzero(at_tail != at_head)
        inward = at_tail[edges]
        leaves = np.where(inward, tails[edges], heads[edges])
        flow = np.where(inward, 1, -1) * work.constant[leaves]
        room = np.where(flow > 0, forward[edges], backward[edges])
        carried = np.flatnonzero((room < 0) | (abs(flow) <= room))
        if not len(carried):
            return work
        edges, leaves = edges[carried], leaves[carried]
        stems = tails[edges] + heads[edges] - leaves
        self.numerator[work.numbers[edges]] = flow[carried]
        np.add.at(work.constant, stems, work.constant[leaves])
        self._followers.append((work.nodes[leaves], work.nodes[stems]))
        return work.part(_all_but(leaves, count), _all_but(edges, len(tails)))

    def _round(self, work: Open) -> Open:
        tails, heads = work.edges[:2]
        block, count = components(len(work.nodes), tails, heads)
        total, slope = sums(block, work.constant, count), sums(block, work.slope, count)
        (low_w, low_x), (high_w, high_x) = self._ends
        steady = slope == 0
        early = ~steady & (weighted(total, low_w, slope, low_x) > 0)
        late = ~steady & (weighted(total, high_w, slope, high_x) <= 0)
        common = np.gcd(total, slope) + steady
        p, q = np.where(steady, 0, -total // common), slope // common + steady
        for beyond, (w, x) in zip((early, late), self._ends, strict=True):
            if beyond.any():
                p, q = (holding(max(w, abs(x), largest(p), largest(q)), part) for part in (p, q))
                p[beyond], q[beyond] = x, w

        batches = Batches(work.edges, work.constant, work.slope, block, p, q)
        stuck = batches.stuck

        # What becomes of each block's stuck nodes, and of its others.
        balanced = ~(steady | early | late)
        balanced[block[stuck]] = False
        outcome = np.full((count, 2), _OPEN)
        outcome[steady | late, 0], outcome[steady | early, 1] = _NEVER, _ALWAYS
        outcome[balanced, 0] = self._number(p[balanced], q[balanced])
        level = outcome.ravel()[2 * block + stuck]
        self._level[work.nodes] = level

        settled, tail_stuck = (level != _OPEN)[tails], stuck[tails]
        across = tail_stuck != stuck[heads]
        done, amounts = batches.flows(settled & ~across)
        self._record(work.numbers[done], amounts, q[block[tails[done]]])
        fixed = np.flatnonzero(across)
        self._fill(work, fixed, tail_stuck[fixed])
        return work.part(np.flatnonzero(level == _OPEN), np.flatnonzero(~(settled | across)))

    def _fill(self, work: Open, edges: Array, onward: Array) -> None:
        """Fill each of these edges, forward or backward, and take that into the surpluses."""
        tails, heads, forward, backward = (column[edges] for column in work.edges)
        self.numerator[work.numbers[edges]] = full = np.where(onward, forward, -backward)
        np.subtract.at(work.constant, tails, full)
        np.add.at(work.constant, heads, full)

    def _number(self, p: Array, q: Array) -> Array:
        self._found.append((p, q))
        self._count += len(p)
        return np.arange(self._count - len(p), self._count)

    def _record(self, numbers: Array, numerators: Array, denominators: Array) -> None:
        if self.numerator.dtype != object and max(map(largest, (numerators, denominators))) > LIMIT:
            self.numerator = self.numerator.astype(object)
            self.denominator = self.denominator.astype(object)
        self.numerator[numbers], self.denominator[numbers] = numerators, denominators


def _all_but(positions: Array, count: int) -> Array:
    kept = np.ones(count, bool)
    kept[positions] = False
    return np.flatnonzero(kept)
