"""What turns a maximum flow network of any shape into one with costs, supplies and node capacities.

These are built round a flow at each end of the range, so that most networks are feasible.
"""

from collections import defaultdict
from collections.abc import Collection
from fractions import Fraction
from random import Random
from typing import TypeAlias

from ....model import Affine, Node, Rational, simplest
from ....solvers import solve
from .scope import Scope
from .specimen import ZERO, Arc, Specimen, Terms, finite_ends
from .traits import TRAITS

# By λ, of which there are one or two, the amounts by arc and time. Later arcs carry nothing.
Flows: TypeAlias = dict[Fraction, list[list[Rational]]]


def with_costs(base: Specimen, generator: Random, scope: Scope, *, parametric: bool) -> Specimen:
    flows = _flows(base)
    specimen = _with_choices(base, generator)._replace(objective=scope.objective)
    if scope.allows("node-capacity") and generator.random() < 0.3:
        specimen = _with_node_capacities(specimen, flows, generator)
    if scope.objective == "min-cost":
        specimen = _supplied(specimen, flows, generator, scope, inward=generator.random() < 0.5)
    least, most = generator.choice([(0, 1), (0, 9), (1, 99), (-3, 9), (-9, 9)])
    unit: Rational = 1
    if scope.allows("sums-past-2^31") and generator.random() < 0.15:
        unit = generator.choice([2**31 - 1, 10**9, 2**62 + 1])
    elif scope.allows("decimals") and generator.random() < 0.1:
        unit = Fraction(1, 10)

    def cost() -> Affine:
        at_0, at_1 = (generator.randint(least, most) * unit for _ in range(2))
        return Affine(at_0, (at_1 - at_0) * (parametric and generator.random() < 0.7))

    arcs = []
    for arc in specimen.arcs:
        varies = scope.allows("changes-with-time") and generator.random() < 0.3
        costs = [cost() for _ in range(1 + (base.horizon or 0) * varies)]
        times = range(max(len(costs), len(arc.terms)))
        arcs.append(arc.with_terms(arc.at(t)._replace(cost=costs[t % len(costs)]) for t in times))
    priced = specimen.with_arcs(generator.sample(arcs, len(arcs)))
    return priced.with_numbers(priced.numbers)


def posed(base: Specimen, generator: Random, scope: Scope, varying: Collection[str]) -> Specimen:
    """Turn a cheapest maximum flow, which has its own costs, into the problem that is hunted.

    `varying` has the traits that say where λ is to go.
    """
    arcs = []
    for arc in base.arcs:
        (terms,) = arc.terms
        if "lambda-in-costs" in varying and terms.cost != ZERO:  # It moves to another arc's cost.
            at_0, at_1 = (a.terms[0].cost.constant for a in (arc, generator.choice(base.arcs)))
            arc = arc.changed(cost=Affine(at_0, at_1 - at_0))
        if "lambda-beside-costs" in varying and terms.upper and arc.tail == base.source:
            arc = arc.changed(upper=Affine(0, terms.upper.constant))
        arcs.append(arc)
    specimen = base.with_arcs(arcs)._replace(objective=scope.objective)
    if scope.objective == "min-cost":
        flows = _flows(specimen._replace(objective="max"))
        are_free = all(arc.terms[0].cost == ZERO for arc in arcs if specimen.side(arc))
        specimen = _supplied(specimen, flows, generator, scope, inward=are_free)
    return specimen.with_numbers(specimen.numbers).shuffled(generator).in_usual_order()


def plainly_priced(path: Specimen, cost: int) -> Specimen:
    """Give each arc the cost and fill the first, so that the value is neither 0 nor the amount."""
    priced = path.with_terms(lambda terms: terms._replace(cost=Affine(cost)))
    if path.objective != "min-cost":
        return priced
    sent = path.arcs[0].terms[0].upper or ZERO
    received = Affine(-sent.constant, -sent.slope)
    return priced.with_supplies([(path.source, sent), (path.sink, received)])


def meeting(specimen: Specimen, flows: Flows) -> Specimen:
    """Drop the terminals, and give each node the net outflow that it has in these flows."""
    sent, received = _totals(specimen, flows, 0), _totals(specimen, flows, 1)

    def net(out: Affine, into: Affine) -> Affine:
        return Affine(out.constant - into.constant, out.slope - into.slope)

    return specimen.with_supplies((v, *map(net, sent[v], received[v])) for v in {*sent, *received})


def _supplied(
    specimen: Specimen, flows: Flows, generator: Random, scope: Scope, *, inward: bool
) -> Specimen:
    """Give it the supplies of these flows, and now and then a range, or one that may not fit.

    With `inward` the terminals' neighbours take their place, and are many.
    """
    kept = [k for k, arc in enumerate(specimen.arcs) if not specimen.side(arc)]
    if inward and len(kept) >= 3:
        flows = {at: [flow[k] for k in kept if k < len(flow)] for at, flow in flows.items()}
        specimen = specimen.with_arcs(specimen.arcs[k] for k in kept)
    specimen = meeting(specimen, flows)
    if scope.allows("supply-ranges") and generator.random() < 0.3:
        specimen = specimen.with_nodes(lambda node: _widened(node, generator))
    if specimen.nodes and scope.allows("infeasible") and generator.random() < 0.1:
        # One unit moves to another node, or is only taken away.
        moves = [(generator.choice(specimen.nodes), Affine(x)) for x in (-1, 1)]
        specimen = specimen.with_supplies(moves[: generator.choice([1, 2, 2])])
    return specimen


def _flows(base: Specimen) -> Flows:
    """Return maximum flows at the finite ends of the range. With no optimum, nothing flows."""
    answer = solve(base.network())
    if answer.bounded is None:
        return {Fraction(0): []}
    ends = finite_ends(answer.bounded)
    return {at: [x if isinstance(x, list) else [x] for x in answer.flow(at)] for at in ends}


def _totals(specimen: Specimen, flows: Flows, end: int) -> dict[int, list[Affine]]:
    """Return what leaves (0) or enters (1) each node by time, as lines through the flows' λ."""
    times, low, high = 1 + (specimen.horizon or 0), min(flows), max(flows)
    totals: dict[int, list[Affine]] = defaultdict(lambda: [ZERO] * times)
    for arc, firsts, lasts in zip(specimen.arcs, flows[low], flows[high], strict=False):
        for time, (first, last) in enumerate(zip(firsts, lasts, strict=True)):
            if first or last:
                slope = (last - first) / (high - low) if low < high else 0
                by_time = totals[(arc.tail, arc.head)[end]]
                when = time + end * arc.at(time).transit
                constant = by_time[when].constant + first - slope * low
                by_time[when] = Affine(simplest(constant), simplest(by_time[when].slope + slope))
    return totals


def _with_choices(base: Specimen, generator: Random) -> Specimen:
    """Add arcs beside and against some, and loops. Without spare room, costs decide nothing."""
    added = []
    for tail, head, terms in generator.sample(base.arcs, min(len(base.arcs), 6)):
        other = generator.choice(base.arcs).head
        ends = generator.choice([(tail, head), (head, tail), (tail, other), (tail, tail)])
        room = None if generator.random() < 0.1 else terms[0].upper
        if generator.random() < 0.7:
            added.append(Arc(*ends, (Terms(ZERO, room, terms[0].transit),)))

    def wider(terms: Terms) -> Terms:
        factor = generator.choice([1, 1, 2])
        return terms._replace(upper=terms.upper and Affine(*(factor * x for x in terms.upper)))

    return base.with_arcs([*base.with_terms(wider).arcs, *added])


def _with_node_capacities(specimen: Specimen, flows: Flows, generator: Random) -> Specimen:
    """They leave room for the flows. No node beside a negative lower bound may have one."""
    is_backward = TRAITS["negative-bounds"].present
    barred = {v for a in specimen.arcs if is_backward(specimen.with_arcs([a])) for v in a[:2]}
    received, data = _totals(specimen, flows, 1), []
    for node in specimen.inner:
        if node not in barred and generator.random() < 0.5:
            spare = generator.choice([0, 0, 1, 3])
            capacities = (Affine(x.constant + spare, x.slope) for x in received[node])
            data.append((node, [Node(capacity=capacity) for capacity in capacities]))
    return specimen.with_node_data(data)


def _widened(node: Node, generator: Random) -> Node:
    def moved(end: Affine | None, way: int) -> Affine | None:
        by = generator.choice([0, 0, 0, 1, 5, None])
        return None if end is None or by is None else Affine(end.constant + way * by, end.slope)

    return Node(moved(node.supply_lower, -1), moved(node.supply_upper, 1), node.capacity)
