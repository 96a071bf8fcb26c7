"""Where a small network's nodes, arcs and labels go. A point is a complex number."""

from collections import Counter, deque
from contextlib import suppress
from functools import partial
from graphlib import CycleError, TopologicalSorter
from statistics import fmean
from typing import NamedTuple

from ..model import Network, columns_of
from .points import Link, Place, leanings

RADIUS, LINE = 17, 16
_COLUMN, _ROW, _MARGIN = 180, 110, 70 + 70j
_MOST_NODES, _MOST_PLACES, _MOST_LINKS = 30, 90, 70


class Route(NamedTuple):
    """A quadratic Bézier curve."""

    start: complex
    control: complex
    end: complex

    def at(self, share: float) -> complex:
        rest = 1 - share
        return rest**2 * self.start + 2 * rest * share * self.control + share**2 * self.end


def is_small(network: Network) -> bool:
    nodes, times = len(network.nodes), columns_of(network).times
    few = 0 < nodes <= _MOST_NODES and nodes * times <= _MOST_PLACES
    return few and columns_of(network).departures <= _MOST_LINKS * (1 + (times > 1))


def positions(network: Network) -> dict[Place, complex]:
    """Run from the source or the supplies: left to right, or top to bottom if time runs across."""
    table = columns_of(network)
    layers, names = _layers(network), list(map(str, table.names))
    across, down = _spacing(network, layers)
    if network.horizon is not None:
        order = enumerate(names[node] for layer in layers for node in layer)
        times = range(network.horizon + 1)
        return {(v, t): _MARGIN + t * across + row * down * 1j for row, v in order for t in times}
    tallest = max(map(len, layers))
    if tallest == 1 and table.version > 1:  # In one line, arcs and captions would cover each other.
        rows = enumerate(node for (node,) in layers)
        return {(names[v], 0): _MARGIN + k * across + k % 2 * down * 1j for k, v in rows}
    return {
        (names[node], 0): _MARGIN
        + column * across
        + (row + (tallest - len(layer)) / 2) * down * 1.2j
        for column, layer in enumerate(layers)
        for row, node in enumerate(layer)
    }


def _spacing(network: Network, layers: list[list[int]]) -> tuple[int, int]:
    """Leave room for the nodes' captions, and for the costs where many arcs cross."""
    table = columns_of(network)
    if table.version == 1:
        return _COLUMN, _ROW
    if table.dynamic:
        return _COLUMN + 40, _ROW + 30
    column = {node: k for k, layer in enumerate(layers) for node in layer}
    ends = zip(table.tails, table.heads, strict=True)
    crowd = Counter(min(column[u], column[v]) for u, v in ends if column[u] != column[v])
    most = 720 // max(len(layers) - 1, 1)
    return max(_COLUMN, min(32 * max(crowd.values(), default=0), most)), _ROW + 10


def _layers(network: Network) -> list[list[int]]:
    table = columns_of(network)
    arcs = [(u, v) for u, v in zip(table.tails, table.heads, strict=True) if u != v]
    nodes = list(table.numbers.values())
    first, last = _outer_layers(network, nodes, arcs)
    between = [v for v in nodes if v not in first + last]
    around = {v: [a + b - v for a, b in arcs if v in (a, b)] for v in nodes}
    depth, waiting = dict.fromkeys(first, 0), deque(first)
    while waiting:
        node = waiting.popleft()
        new = [v for v in dict.fromkeys(around[node]) if v not in depth and v not in last]
        depth |= dict.fromkeys(new, depth[node] + 1)
        waiting += new
    before = {v: [a for a, b in arcs if b == v and a in between] for v in between}
    with suppress(CycleError):  # With no cycle, every arc can point to the right.
        for node in list(TopologicalSorter(before).static_order()):
            depth[node] = 1 + max((depth[v] for v in before[node]), default=0)
    inner = [[v for v in between if depth.get(v, 1) == level] for level in range(len(nodes))]
    layers, height = [*filter(None, [first, *inner, last])], dict[int, float]()
    for layer in layers:
        layer.sort(key=lambda v: fmean([height[u] for u in around[v] if u in height] or [0]))
        height |= {v: row - len(layer) / 2 for row, v in enumerate(layer)}
    return layers


def _outer_layers(
    network: Network, nodes: list[int], arcs: list[tuple[int, int]]
) -> tuple[list[int], list[int]]:
    """Return where flow starts and where it ends. A circulation starts at its first node."""
    if network.objective != "min-cost":
        return [0], [1]
    lean = leanings(network)
    tails, heads = {u for u, _ in arcs}, {v for _, v in arcs}
    senders, takers = ([v for v in nodes if lean.get(v) == sign] for sign in (1, -1))
    last = [v for v in takers if v not in tails] or takers[-2:]
    others = [v for v in nodes if v not in last]
    return [v for v in senders if v not in heads] or senders[:2] or others[:1], last


def routes(links: list[Link], at: dict[Place, complex]) -> list[Route]:
    found: list[Route] = []
    for link in links:
        start, end = (at[place] for place in link.ends)
        earlier = zip(found, links, strict=False)
        twins = [route for route, other in earlier if {*other.ends} == {*link.ends}]
        others = [point for point in at.values() if point not in (start, end)]
        found.append(_loop(start, len(twins)) if start == end else _bent(start, end, twins, others))
    return found


def _loop(at: complex, earlier: int) -> Route:
    turn = -1j * 1j**earlier * (1 + earlier // 4)
    start, end = (at + side * turn / abs(turn) for side in (13 - 11j, 13 + 11j))
    return Route(start, at + 85 * turn, end)


def _bent(start: complex, end: complex, twins: list[Route], others: list[complex]) -> Route:
    """Bend an arc as little as keeps it off other nodes, and off the arcs beside it."""
    across = (end - start) / abs(end - start) * 1j
    room = 48 if abs(across.real) > 0.9 else 28  # Labels of upright arcs lie side by side.

    def clashes(control: complex) -> int:
        route = Route(start, control, end)
        hit = {p for p in others for k in range(1, 24) if abs(route.at(k / 24) - p) < RADIUS + 9}
        return len(hit) + 9 * sum(abs(route.at(0.5) - twin.at(0.5)) < room for twin in twins)

    bends = ((start + end) / 2 + across * k for k in (0, 60, -60, 110, -110, 160, -160))
    control = min(bends, key=clashes)
    near, far = (
        p + (control - p) / abs(control - p) * gap
        for p, gap in ((start, RADIUS), (end, RADIUS + 2))
    )
    return Route(near, control, far)


def caption_spots(
    found: list[Route], at: dict[Place, complex], sizes: dict[Place, complex]
) -> dict[Place, complex]:
    """Put the middle of each caption on the side of its node where it covers the least."""
    ink = [route.at(k / 40) for route in found for k in range(41)]
    boxes = [(point, RADIUS * (2 + 2j)) for point in at.values()]

    def covered(size: complex, spot: complex) -> int:
        hits = sum(_within(spot - p, (size + s) / 2 - (4 + 4j)) for p, s in boxes)
        return 20 * hits + sum(_within(spot - p, size / 2) for p in ink)

    spots: dict[Place, complex] = {}
    for place, size in sizes.items():
        sides = []
        for x, y in ((0, 1), (0, -1), (-1, 0), (1, 0), (-1, 1), (1, -1), (-1, -1), (1, 1)):
            gap = RADIUS + (-3 if x and y else 4)
            sides.append(at[place] + complex(x * (gap + size.real / 2), y * (gap + size.imag / 2)))
        spots[place] = min(sides, key=partial(covered, size))
        boxes.append((spots[place], size))
    return spots


def label_spots(
    found: list[Route], fixed: list[tuple[complex, float]], widths: list[float]
) -> list[complex]:
    """Slide each label along its arc, to where it covers the least of what is there."""
    taken = list(fixed)
    ink = [[route.at(k / 16) for k in range(17)] for route in found]

    def covered(arc: int, spot: complex) -> int:
        lines = (point for other, points in enumerate(ink) if other != arc for point in points)
        boxes = sum(_within(spot - p, (widths[arc] + w) / 2 + 32j) for p, w in taken)
        return 9 * boxes + sum(_within(spot - p, widths[arc] / 2 + 4 + 19j) for p in lines)

    for arc, route in enumerate(found):
        spots = map(route.at, (0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78))
        taken.append((min(spots, key=partial(covered, arc)), widths[arc]))
    return [point for point, _ in taken[len(fixed) :]]


def _within(offset: complex, reach: complex) -> bool:
    return abs(offset.real) < reach.real and abs(offset.imag) < reach.imag
