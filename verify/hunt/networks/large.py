"""Large maximum flow networks.

Each shape has at most the `nodes` that it is given, of 4 or more, and no loop or parallel arc.
Its narrowest cut is a few hundred units at most, so that a solver that sends one path at a time
still ends soon.
"""

import math
from collections.abc import Iterable
from itertools import combinations, pairwise, starmap
from random import Random

from ....solvers import solve
from .shapes import S, T
from .specimen import Specimen, arc


def _network(links: Iterable[tuple[int, int, int]]) -> Specimen:
    return Specimen(S, T, tuple(starmap(arc, links)))


def _some(generator: Random, nodes: range, count: int) -> list[int]:
    return generator.sample(nodes, min(count, len(nodes)))


def _torus(first: int, side: int) -> list[tuple[int, int]]:
    """Join each node of a square to the next in its row and in its column, round the edges."""
    cells = [(row, column) for row in range(side) for column in range(side)]
    pairs = [(r * side + c, r * side + (c + 1) % side) for r, c in cells]
    pairs += [(r * side + c, (r + 1) % side * side + c) for r, c in cells]
    return [(first + u, first + v) for u, v in pairs if u < v or side > 2]


def hubs(generator: Random, nodes: int) -> Specimen:
    """One node feeds nearly all others, and one drains them too slowly. A few have a way out."""
    fan = range(5, nodes + 1)
    links = [(S, 3, 400), (3, 4, 1), (4, T, generator.randint(20, 60))]
    links += [link for v in fan for link in ((3, v, generator.randint(2, 3)), (v, 4, 1))]
    links += [(v, T, 2) for v in _some(generator, fan, min(100, len(fan) // 3))]
    return _network(links)


def matching(generator: Random, nodes: int) -> Specimen:
    """A perfect matching, hidden among other arcs, so that every arc of a terminal counts."""
    side = min((nodes - 2) // 2, generator.randint(260, 320))
    left, right = range(3, 3 + side), range(3 + side, 3 + 2 * side)
    links = [(S, u, 1) for u in left] + [(v, T, 1) for v in right]
    for u, partner in zip(left, right, strict=True):
        links += [(u, v, 1) for v in sorted({partner, *_some(generator, right, 2)})]
    return _network(links)


def dense_acyclic(generator: Random, nodes: int) -> Specimen:
    """An arc from each node to each later one. At full size there are more than 2¹⁵."""
    inner = range(3, 3 + max(2, min(nodes // 4, 260)))
    links = [(u, v, generator.randint(1, 3)) for u, v in combinations(inner, 2)]
    few = 1 + len(inner) // 16
    links += [(S, v, generator.randint(1, 9)) for v in inner[:few]]
    return _network(links + [(v, T, generator.randint(1, 5)) for v in inner[-few:]])


def frames(generator: Random, nodes: int) -> Specimen:
    """Roomy grids in a row, each joined to the next by narrow arcs in a random order."""
    side = min(math.isqrt((nodes - 2) // 2), generator.randint(4, 7))
    area = side * side
    starts = range(3, nodes - area + 2, area)
    pairs = [pair for first in starts for pair in _torus(first, side)]
    links = [(u, v, 3 * area) for u, v in pairs + [pair[::-1] for pair in pairs]]
    for first, second in pairwise(starts):
        heads = generator.sample(range(second, second + area), area)
        links += [(u, v, generator.randint(1, 3)) for u, v in enumerate(heads, first)]
    return _network([*links, (S, 3, 3 * area), (starts[-1] + area - 1, T, 3 * area)])


def levels(generator: Random, nodes: int) -> Specimen:
    """Each node sends to three of the next level. The source offers just what can get through.

    So no unit may be given up, though the last must find a long detour, whose nodes are alone at
    their distances from the sink.
    """
    width = min((nodes - 2) // 2, math.isqrt(nodes), generator.randint(12, 24))
    depth = max(1, (nodes - 2) // (width + 2))
    rows = [range(3 + k * width, 3 + (k + 1) * width) for k in range(depth)]
    links = [(S, v, 16) for v in rows[0]] + [(v, T, 12) for v in rows[-1]]
    for row, following in pairwise(rows):
        pairs = [(u, v) for u in row for v in _some(generator, following, 3)]
        links += [(u, v, generator.randint(1, 4)) for u, v in pairs]
    detour = [3, *range(rows[-1].stop, nodes + 1), T]
    links += [(u, v, 3) for u, v in pairwise(detour)]
    flow = solve(_network(links).network()).flow()
    offered = [(S, v, int(amount)) for v, amount in zip(rows[0], flow, strict=False) if amount]
    return _network(offered + links[width:])


def grid(generator: Random, nodes: int) -> Specimen:
    """Pixels joined to their neighbours, with some tied to the source and some to the sink."""
    side = max(1, math.isqrt(nodes - 2))
    pairs = [pair[:: generator.choice([1, -1])] for pair in _torus(3, side) if pair[0] != pair[1]]
    links = [(u, v, generator.randint(1, 4)) for u, v in pairs + [pair[::-1] for pair in pairs]]
    pixels = range(3, 3 + side * side)
    links += [(S, v, generator.randint(1, 12)) for v in _some(generator, pixels, min(side, 25))]
    links += [(v, T, generator.randint(1, 12)) for v in _some(generator, pixels, min(side, 25))]
    return _network(links)


def many_phases(generator: Random, nodes: int) -> Specimen:
    """A spine that leaks one unit at each node, so that no two paths have the same length.

    The leaks drain by one long path, and the spine's end is a short cut for one unit. So excess
    runs to that end, and must come all the way back.
    """
    length = min(max(1, nodes // 3), generator.randint(270, 330))
    spine, drain = range(3, 3 + length), range(3 + length, 3 + 2 * length)
    links = [(u, v, length + 1) for way in ([S, *spine], [*drain, T]) for u, v in pairwise(way)]
    return _network([*links, *((v, drain[0], 1) for v in spine), (spine[-1], T, 1)])
