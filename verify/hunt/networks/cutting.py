"""Taking arcs and nodes out of a network, and cutting a large one down in few tries.

A try costs as much as the network is large, so there is no time to ask about each arc.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from random import Random
from typing import NamedTuple, Protocol

from .specimen import Specimen

LARGE = 150
_MISSES = 3

Change = Callable[[Specimen, Sequence[int]], Specimen | None]


class Hints(NamedTuple):
    """From the proved answer: the arcs that carry no flow, and the source's side of the cut."""

    idle: Sequence[int] = ()
    side: frozenset[int] = frozenset()


class Attempts(Protocol):
    best: Specimen

    def attempt(self, candidate: Specimen | None) -> bool: ...

    def hints(self) -> Hints: ...


def without(specimen: Specimen, positions: Iterable[int]) -> Specimen:
    gone = set(positions)
    return specimen.with_arcs([arc for i, arc in enumerate(specimen.arcs) if i not in gone])


def contracted(specimen: Specimen, positions: Sequence[int]) -> Specimen | None:
    return merged(without(specimen, positions), [specimen.arcs[i][:2] for i in positions])


def merged(specimen: Specimen, pairs: Iterable[tuple[int, int]]) -> Specimen | None:
    """Make each pair of nodes one, unless that joins the terminals."""
    leader: dict[int, int] = {}

    def find(node: int) -> int:
        while node in leader:
            leader[node] = leader.get(leader[node], leader[node])
            node = leader[node]
        return node

    for pair in pairs:
        kept, gone = sorted(map(find, pair))
        if kept != gone:
            leader[gone] = kept
    if specimen.terminals and find(specimen.source) == find(specimen.sink):
        return None
    return specimen.renamed({node: find(node) for node in list(leader)})


def cut_down(shrinker: Attempts) -> None:
    """Go round the cheap ways for as long as the network is large and they gain a tenth."""
    generator = Random(0)
    while (before := len(shrinker.best.arcs)) > LARGE:
        for way in (_by_the_answer, _by_searches, _by_halves, _by_bisection, _by_samples):
            if len(shrinker.best.arcs) > LARGE:
                way(shrinker, generator)
        if 10 * len(shrinker.best.arcs) > 9 * before:
            return


def _by_the_answer(shrinker: Attempts, generator: Random) -> None:
    """Neither dropping what is idle nor closing up a side of the cut changes the right value."""
    best = shrinker.best
    shrinker.attempt(without(best, shrinker.hints().idle))
    for end in (0, 1):
        best, side = shrinker.best, shrinker.hints().side
        if side:
            shrinker.attempt(_into(end, best, [v for v in best.inner if (v not in side) == end]))


def _by_searches(shrinker: Attempts, generator: Random) -> None:
    """Keep one path, or one node's arcs and the ways to and from it, or all that is on a path."""
    best = shrinker.best
    if not best.terminals:
        return
    ahead, behind = best.search_tree(best.source, 0), best.search_tree(best.sink, 1)

    def paths_through(nodes: Iterable[int]) -> set[int]:
        found: set[int] = set()
        for tree, end in ((ahead, 0), (behind, 1)):
            waiting = set(nodes)
            while waiting:
                positions = {tree.get(node, -1) for node in waiting} - {-1}
                waiting = {best.arcs[i][:2][end] for i in positions if i not in found}
                found |= positions
        return found

    degree = _degrees(best)
    hub = max(degree, key=degree.__getitem__)
    star = {i for i, arc in enumerate(best.arcs) if hub in arc[:2]}
    around = [end for i in star for end in best.arcs[i][:2]]
    live = {i for i, arc in enumerate(best.arcs) if arc.tail in ahead and arc.head in behind}
    for kept in (
        paths_through([best.sink]),
        star | paths_through([hub]),
        star | paths_through(around),
        paths_through([*ahead][-1:]),
        live,
    ):
        if shrinker.attempt(best.with_arcs(best.arcs[i] for i in sorted(kept))):
            return


def _by_halves(shrinker: Attempts, generator: Random) -> None:
    """A fault that is about one arc is in one half or the other."""
    while (middle := len((best := shrinker.best).arcs) // 2) > LARGE // 2:
        if not any(
            map(shrinker.attempt, map(best.with_arcs, (best.arcs[:middle], best.arcs[middle:])))
        ):
            return


def _by_bisection(shrinker: Attempts, generator: Random) -> None:
    """Line up what may go, the likeliest first, and bisect for how much of it can."""

    def by_degree(specimen: Specimen) -> list[int]:
        degree, idle = _degrees(specimen), set(shrinker.hints().idle)
        ranks = [
            (i not in idle, max(degree[arc.tail], degree[arc.head]))
            for i, arc in enumerate(specimen.arcs)
        ]
        return sorted(range(len(ranks)), key=ranks.__getitem__)

    ways: list[tuple[Change, Callable[[Specimen], list[int]]]] = [
        (without, by_degree),
        *((partial(_into, end), partial(_by_distance, end)) for end in (0, 1)),
    ]
    for change, line_up in ways:
        if len((start := shrinker.best).arcs) <= LARGE:
            return
        order = line_up(start)
        can, cannot = len(order) // 2, len(order) + 1
        if not shrinker.attempt(change(start, order[:can])):
            can, cannot = 1, can
            if not shrinker.attempt(change(start, order[:can])):
                continue
        while cannot - can > 1 and len(shrinker.best.arcs) > LARGE:
            middle = (can + cannot) // 2
            if shrinker.attempt(change(start, order[:middle])):
                can = middle
            else:
                cannot = middle


def _by_samples(shrinker: Attempts, generator: Random) -> None:
    """Take out runs of nodes and of arcs at random places, and halve a run that keeps missing."""
    ways: list[tuple[Change, Callable[[Specimen], Sequence[int]]]] = [
        (_without_nodes, lambda specimen: specimen.inner),
        (without, lambda specimen: range(len(specimen.arcs))),
        (contracted, lambda specimen: range(len(specimen.arcs))),
    ]
    parts = 2
    while parts <= 32:
        for change, line_up in ways:
            misses = 0
            while misses < _MISSES and len((best := shrinker.best).arcs) > LARGE:
                order = line_up(best)
                length = len(order) // parts
                start = length * generator.randrange(parts)
                taken = shrinker.attempt(change(best, order[start : start + length]))
                misses = 0 if taken else misses + 1
        parts *= 2


def _degrees(specimen: Specimen) -> Counter[int]:
    return Counter([arc.tail for arc in specimen.arcs] + [arc.head for arc in specimen.arcs])


def _by_distance(end: int, specimen: Specimen) -> list[int]:
    """Return the inner nodes by their distance from the source (0), or to the sink (1)."""
    terminals = specimen.terminals
    found = specimen.search_tree(terminals[end], end) if terminals else {}
    return [node for node in found if node not in terminals]


def _without_nodes(
    specimen: Specimen, nodes: Iterable[int], ends: Iterable[int] = (0, 1)
) -> Specimen:
    """Drop their data, and the arcs that have one of them as the tail (0) or the head (1)."""
    gone, data = set(nodes), specimen.node_data
    for end in ends:
        specimen = specimen.with_arcs([arc for arc in specimen.arcs if arc[end] not in gone])
    return specimen.with_node_data(entry for entry in data if entry[0] not in gone)


def _into(end: int, specimen: Specimen, nodes: Sequence[int]) -> Specimen:
    """Make nodes part of the source (0) or sink (1), less the arcs that would run the wrong way."""
    terminal = (specimen.source, specimen.sink)[end]
    name = dict.fromkeys([*nodes, terminal], terminal)
    return _without_nodes(specimen, name, [1 - end]).renamed(name)
