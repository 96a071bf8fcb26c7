"""Networks with costs, each made to break one thing. The source is 1 and the sink 2.

Under min-cost, the supplies that a maximum flow has take the place of the terminals.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import count, pairwise, product
from random import Random

from ....model import Affine, Rational
from .shapes import S, T, ties, uniform
from .specimen import Arc, Specimen, arc


def _network(arcs: Iterable[Arc], high: Rational | None = None) -> Specimen:
    span = None if high is None else (Fraction(0), Fraction(high))
    return Specimen(S, T, tuple(arcs), "min-cost-max", span)


def _bipartite(
    supplies: list[int], demands: list[int], room: int | None, costs: Iterable[Rational]
) -> Specimen:
    left, right = dict(enumerate(supplies, 3)), dict(enumerate(demands, 3 + len(supplies)))
    arcs = [arc(S, u, x) for u, x in left.items()] + [arc(v, T, x) for v, x in right.items()]
    pairs = zip(product(left, right), costs, strict=False)
    return _network(arcs + [arc(u, v, room, cost) for (u, v), cost in pairs])


def transportation(generator: Random) -> Specimen:
    """Every supplier reaches every customer. One in five is large, and takes many pivots."""
    side = generator.randint(12, 20) if generator.random() < 0.2 else generator.randint(2, 5)
    supplies = [generator.randint(1, 9 * side) for _ in range(side)]
    room = generator.choice([None, sum(supplies), 9])
    costs = (generator.randint(1, 99) for _ in count())
    return _bipartite(supplies, generator.sample(supplies, side), room, costs)


def assignment(generator: Random) -> Specimen:
    """With the costs i·j, each new pair undoes all the earlier ones. Most pivots move nothing."""
    side, sign = generator.randint(2, 7), generator.choice([1, 1, -1])
    products = [i * j for i, j in product(range(side), repeat=2)]
    costs = generator.choice([products, [generator.randint(0, 20) for _ in products]])
    return _bipartite([1] * side, [1] * side, 1, (sign * cost for cost in costs))


def equal_costs(generator: Random) -> Specimen:
    """Many optimal flows and prices, and cycles that cost nothing or have no room."""
    base, costs = ties(generator), generator.choice([[0], [1], [0, 1], [0, 0, -1, 1]])
    arcs = []
    for tail, head, (terms,) in base.arcs:
        arcs.append(arc(tail, head, terms.upper, cost := generator.choice(costs)))
        if generator.random() < 0.2:
            arcs.append(arc(head, tail, generator.choice([0, 1, None]), -cost))
    return _network(arcs)


def close_costs(generator: Random) -> Specimen:
    """Choices that differ in the last place, after a long common part or beside a barred arc."""
    side, vast = generator.randint(2, 4), generator.choice([2**24, 10**10, 2**53, 10**30])
    costs: list[Rational] = [generator.randint(0, 3) for _ in range(side * side)]
    costs = generator.choice(
        [[vast + x for x in costs], [1 + Fraction(x, 10**9) for x in costs], [vast, *costs]]
    )
    base = _bipartite([2] * side, [2] * side, 2, costs)
    tail, head, (terms,) = base.arcs[-1]
    refund = terms.cost.constant + generator.choice([1, 1, 1, 0, -1])
    return _network([*base.arcs, arc(tail, head, 1, terms.cost), arc(head, tail, 1, -refund)])


def long_way_round(generator: Random) -> Specimen:
    """A long path beside a short one. It is needed however dear it is, or is only just cheaper."""
    length, step = generator.randint(2, 40), generator.choice([1, 1, 7, 10**5, 10**8])
    room, more = generator.randint(1, 5), generator.choice([0, 1])
    arcs = [arc(*pair, room, step) for pair in pairwise([3, *range(4, 3 + length), T])]
    short = arc(3, T, room, step if more else step * length + generator.choice([-1, 1]))
    return _network([arc(S, 3, room + more), short, *arcs])


def falling(generator: Random) -> Specimen:
    """No cycle, and gains along a deep path that shortcuts nearly match, so prices settle late."""
    spine = [S, *range(3, generator.randint(20, 60)), T]
    gains = [generator.randint(1, 9) for _ in spine[1:]]
    arcs = [arc(*pair, 2, -gain) for pair, gain in zip(pairwise(spine), gains, strict=True)]
    for _ in range(generator.randint(1, 6)):
        first, last = sorted(generator.sample(range(1, len(spine)), 2))
        gain = generator.choice([0, sum(gains[first:last]) // 2, sum(gains[first:last]) - 1])
        arcs.append(arc(spine[first], spine[last], 1, -gain))
    return _network(arcs)


def _priced(base: Specimen, generator: Random) -> list[Arc]:
    return [arc(*a[:2], a.terms[0].upper, generator.randint(0, 9)) for a in base.arcs]


def _cycle(nodes: list[int], total: int, generator: Random) -> list[tuple[int, int, int]]:
    """Return the ends and the cost of each arc."""
    costs = [generator.randint(-9, 9) for _ in nodes[1:]]
    return list(zip(nodes, nodes[1:] + nodes[:1], [*costs, total - sum(costs)], strict=True))


def cycles(generator: Random) -> Specimen:
    """Cycles that barely pay or barely do not, on the routes and apart from them, some endless."""
    base = uniform(generator)
    arcs, apart = _priced(base, generator), [base.nodes[-1] + step for step in range(1, 6)]
    stuck = generator.random() < 0.25
    for _ in range(generator.randint(1, 3)):
        among = generator.choice([base.nodes, apart])
        nodes = generator.sample(among, generator.randint(1, min(len(among), 5)))
        room = None if stuck else generator.choice([1, 5, 30, 30, None])
        cycle = _cycle(nodes, generator.choice([-1, -1, -9, 0]), generator)
        arcs += [arc(tail, head, room, cost) for tail, head, cost in cycle]
    if stuck:  # Nothing can meet this bound, however much a cycle pays.
        arcs.append(arc(S, apart[-1] + 1, 1, lower=1))
    return _network(arcs)


def circulations(generator: Random) -> Specimen:
    """No route from the source to the sink, so no supplies. Lower bounds drive flow round."""
    arcs, nodes = [], range(3, generator.randint(6, 10))
    for _ in range(generator.randint(2, 4)):
        forced = generator.randint(1, 5)
        ring = generator.sample(nodes, generator.randint(2, len(nodes)))
        for tail, head, cost in _cycle(ring, generator.randint(-3, 20), generator):
            lower = generator.choice([0, forced])
            arcs.append(arc(tail, head, forced + generator.randint(0, 4), cost, lower))
    return _network(arcs)


def trunk(generator: Random) -> Specimen:
    """Many small supplies share arcs without a limit, which carry more than any number given."""
    side = generator.randint(2, 8)
    arcs = [arc(3, 4, None, 1), arc(3, 4, 1, 2)]
    for near, far in zip(range(5, 5 + side), count(5 + side)):
        amount, cost = generator.randint(1, 3), generator.randint(0, 3)
        arcs += [arc(S, near, amount), arc(near, 3, None, cost)]
        arcs += [arc(4, far, None, cost), arc(far, T, amount)]
    return _network(arcs)


def many_breakpoints(generator: Random) -> Specimen:
    """Routes that take turns to be cheapest, or fill one after another, or both."""
    routes, (turns, filling) = generator.randint(3, 24), generator.choice([(1, 0), (0, 1), (1, 1)])
    arcs = [arc(S, 3, Affine(1, filling))]
    for k in range(routes):  # As λ runs, these are tangents of a parabola.
        arcs.append(arc(3, T, 1, Affine(k * k + 2 * routes**2, -2 * k * turns)))
    return _network(arcs, routes - 1)


def close_overtaking(generator: Random) -> Specimen:
    """Each route is overtaken just after the one before, or at the very same λ."""
    far, arcs = 10 ** generator.choice([3, 7, 9, 12]), []
    for node in range(3, generator.randint(5, 7)):
        fixed = far + generator.randint(0, 3)
        arcs += [arc(S, node, 1), arc(node, T, 1, fixed), arc(node, T, 1, Affine(0, far))]
    return _network(arcs, 2)


def smooth_joints(generator: Random) -> Specimen:
    """At one λ an arc fills and a route is overtaken, and the two kinks may cancel."""
    at = generator.randint(1, 5)
    filling = [arc(S, 3, Affine(0, 1)), arc(3, T, at), arc(3, T, 2 * at, Affine(0, 1))]
    room = generator.choice([at, at, at + 1])
    overtaken = [arc(S, 4, room), arc(4, T, room, at), arc(4, T, room, Affine(0, 1))]
    return _network(filling + overtaken, 2 * at)


def turning_cycles(generator: Random) -> Specimen:
    """An endless cycle that pays for some λ only, where there is then a flow and no least cost."""
    base, high = uniform(generator), generator.randint(2, 9)
    first, second = generator.sample([*base.nodes[2:], base.nodes[-1] + 1], 2)
    at, way = generator.randint(0, high), generator.choice([1, -1])
    cycle = [arc(first, second, None, Affine(-way * at, way)), arc(second, first, None)]
    return _network(_priced(base, generator) + cycle, high)
