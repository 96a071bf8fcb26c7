"""All optimal cuts, from the strong components of one optimal flow's residual network.

A source side is optimal exactly when no residual arc leaves it (Picard and Queyranne, 1980). Say
that a node needs those that its residual arcs lead to. The first block is all that the source
needs, and the last is all that needs the sink. The other blocks are the strong components of the
rest, in an order in which none needs a later one.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, count
from typing import NamedTuple

from ..core.budget import check_time
from ..core.optimum import OptimalFlow
from ..core.static import SINK, SOURCE

_BITS = 4096  # How many blocks one pass asks about, which bounds its memory.


class Crossings(NamedTuple):
    """The links that cross some optimal cut in one direction, and those that cross every one.

    `arcs` cross every one too, but perhaps each cut at another time.
    """

    sometimes: list[int]
    always: list[int]
    arcs: set[int]


class OptimalCuts:
    def __init__(self, optimum: OptimalFlow, *, minimum: bool) -> None:
        self._tails, self._heads = optimum.tails, optimum.heads
        needs = _residual_arcs(optimum, minimum)
        self.block = block = [-1] * optimum.node_count
        self.blocks = [_claim(SOURCE, needs, block, 0)]
        needed_by: list[list[int]] = [[] for _ in block]
        for node, number in enumerate(block):
            if number < 0:
                for other in needs[node]:
                    needed_by[other].append(node)
        barred = _claim(SINK, needed_by, block, 0)
        self.blocks += _components(needs, needed_by, block)
        self.last = len(self.blocks)
        self.blocks.append(barred)
        for node in barred:
            block[node] = self.last
        # Between the blocks that are free to change sides.
        self._needs: list[set[int]] = [set() for _ in self.blocks]
        for number, part in enumerate(self.blocks[1:-1], 1):
            self._needs[number] = {block[v] for u in part for v in needs[u]} - {0, number}

    def sides(self, chosen: Sequence[int]) -> Iterator[list[int]]:
        """Yield each set of the chosen free blocks that some optimal cut has, the least first.

        Either choice for a block that is still open leads to a cut, so the delay is O(n + m).
        """
        needed_by: list[list[int]] = [[] for _ in self.blocks]
        for number, needed in enumerate(self._needs):
            for other in needed:
                needed_by[other].append(number)
        settled, wanted = [-1] * len(self.blocks), set(chosen)
        trail: list[int] = []
        inside: list[int] = []
        choices: list[tuple[int, int, int]] = []
        start = 0
        while True:
            check_time()
            for position in range(start, len(chosen)):
                if settled[chosen[position]] < 0:
                    choices.append((position, len(trail), len(inside)))
                    trail += _claim(chosen[position], needed_by, settled, 0)
            yield inside[:]
            if not choices:
                return
            start, kept, kept_inside = choices.pop()
            for number in trail[kept:]:
                settled[number] = -1
            joined = _claim(chosen[start], self._needs, settled, 0)
            trail[kept:], inside[kept_inside:] = joined, filter(wanted.__contains__, joined)

    @cached_property
    def _between(self) -> dict[tuple[int, int], list[int]]:
        """The links from one block to another."""
        block, between = self.block, defaultdict(list)
        for link, tail, head in zip(count(), self._tails, self._heads):
            if block[tail] != block[head]:
                between[block[tail], block[head]].append(link)
        return between

    def crossings(self, arc_of: Sequence[int], *, leaving: bool) -> Crossings:
        """A link leaves some cut unless its tail needs its head.

        The order settles that, but for a link with equal bounds, which makes no residual arc.
        """
        last, needs = self.last, self._needs
        between = self._between if leaving else {(b, a): k for (a, b), k in self._between.items()}
        open_ = {(a, b) for a, b in between if b and a != last and b not in needs[a]}
        open_ -= self._needing({(a, b) for a, b in open_ if a > b})
        always = between.get((0, last), [])
        arcs = {arc_of[link] for link in always}
        others = open_ - {(0, last)}
        opening = {arc_of[link] for a, b in others if not a for link in between[a, b]} - arcs
        closing = {arc_of[link] for a, b in others if b == last for link in between[a, b]} & opening
        by_arc = defaultdict[int, dict[int, list[int]]](lambda: defaultdict(list))
        for a, b in others if closing else ():
            for arc in closing.intersection(map(arc_of.__getitem__, between[a, b])):
                by_arc[arc][a].append(b)
        arcs.update(arc for arc, links in by_arc.items() if self._joins_terminals(links))
        return Crossings(sorted(chain.from_iterable(map(between.__getitem__, open_))), always, arcs)

    def _needing(self, pairs: set[tuple[int, int]]) -> set[tuple[int, int]]:
        """Return the pairs of free blocks whose first needs the second, through any others."""
        targets, found = sorted({b for _, b in pairs}), set()
        for first in range(0, len(targets), _BITS):
            check_time()
            bit = {b: 1 << k for k, b in enumerate(targets[first : first + _BITS])}
            reach = [0] * self.last
            for number in range(targets[first], self.last):
                bits = bit.get(number, 0)
                for other in self._needs[number]:
                    bits |= reach[other]
                reach[number] = bits
            found |= {(a, b) for a, b in pairs if reach[a] & bit.get(b, 0)}
        return found

    def _joins_terminals(self, links: dict[int, list[int]]) -> bool:
        """If these links were residual arcs, would the source need the sink?"""
        check_time()
        queue, seen = [0], {0}
        for number in queue:
            new = self._needs[number].union(links.get(number, ())) - seen
            seen |= new
            queue += new
        return self.last in seen


def _residual_arcs(optimum: OptimalFlow, minimum: bool) -> list[list[int]]:
    needs: list[list[int]] = [[] for _ in range(optimum.node_count)]
    ends = (optimum.heads, optimum.tails) if minimum else (optimum.tails, optimum.heads)
    rows = zip(*ends, optimum.lower, optimum.upper, optimum.amounts, strict=True)
    for start, end, lower, upper, amount in rows:
        if amount != upper:
            needs[start].append(end)
        if amount != lower:
            needs[end].append(start)
    return needs


def _claim(start: int, arcs: Sequence[Iterable[int]], owner: list[int], number: int) -> list[int]:
    """Give the number to all that `start` reaches and that has none yet. Return those."""
    found, owner[start] = [start], number
    for node in found:
        for other in arcs[node]:
            if owner[other] < 0:
                owner[other] = number
                found.append(other)
    return found


def _components(
    needs: list[list[int]], needed_by: list[list[int]], block: list[int]
) -> Iterator[list[int]]:
    """Kosaraju's method, on the nodes with no block. It numbers the components from 1."""
    seen, finished = [number >= 0 for number in block], []
    for root in range(len(block)):
        if seen[root]:
            continue
        seen[root], stack = True, [(root, iter(needed_by[root]))]
        while stack:
            for other in stack[-1][1]:
                if not seen[other]:
                    seen[other] = True
                    stack.append((other, iter(needed_by[other])))
                    break
            else:
                finished.append(stack.pop()[0])
    number = 0
    for node in reversed(finished):
        if block[node] < 0:
            number += 1
            yield _claim(node, needs, block, number)
