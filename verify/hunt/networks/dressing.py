"""What turns a maximum flow network of any shape into one with lower bounds, or with λ."""

from collections import defaultdict
from fractions import Fraction
from random import Random

from ....model import Affine, Rational
from ....solvers import solve
from .specimen import UNIT_RANGE, ZERO, Specimen, Terms, finite_ends


def with_slopes(specimen: Specimen, generator: Random) -> Specimen:
    """Let capacities vary on [0, 1]: those of the terminal arcs alone, or any."""
    anywhere, arcs = generator.random() < 0.5 and len(specimen.arcs) < 40, []
    for arc in specimen.arcs:
        way = generator.choice([-1, 0, 1]) if anywhere else specimen.side(arc)
        terms = []
        for lower, upper, transit, _ in arc.terms:
            if upper and way:
                swing = upper.constant * generator.choice([1, 2, 3])
                upper = Affine(0 if way > 0 else swing, way * swing)
            terms.append(Terms(lower, upper, transit))
        arcs.append(arc.with_terms(terms))
    return specimen.with_arcs(arcs)._replace(span=UNIT_RANGE)


def as_minimum(specimen: Specimen, generator: Random) -> Specimen:
    """Return a minimum flow problem that is as hard, in the same way.

    Lay a flow F that exceeds every capacity c, and ask at least F - c of each arc. Taking flow off
    F is then sending flow through the capacities.
    """
    if specimen.horizon is not None:
        return with_lower_bounds(specimen, generator)._replace(objective="min")
    ends = finite_ends(specimen.span)
    wanted = [max(map(t.upper.at, ends)) if t.upper else 1 for t in specimen.all_terms]
    choices: list[list[int | None]] = [[0], [None], [0, 1, 5, None]]
    spare = generator.choice(choices)
    arcs = []
    for arc, amount in zip(specimen.arcs, _covering_flow(specimen, wanted), strict=True):
        capacity, more = arc.terms[0].upper, generator.choice(spare)
        lower = Affine(amount - capacity.constant, -capacity.slope) if amount and capacity else ZERO
        upper = (None if more is None else Affine(amount + more)) if amount else capacity
        arcs.append(arc.changed(lower=lower, upper=upper))
    return specimen.with_arcs(arcs)._replace(objective="min")


def with_lower_bounds(specimen: Specimen, generator: Random, *, tight: bool = False) -> Specimen:
    """Add lower bounds under a maximum flow. Tight ones meet it, and one may just pass it."""
    answer = solve(specimen.network())
    if not answer.pieces:
        return specimen
    flow = answer.flow(generator.choice(finite_ends(answer.feasible)))
    nudged = generator.randrange(2 * len(flow)) if tight and flow else -1
    arcs = []
    for position, (arc, amounts) in enumerate(zip(specimen.arcs, flow, strict=True)):
        terms = []
        for time, amount in enumerate(amounts if specimen.horizon is not None else [amounts]):
            current = arc.at(time)
            lower = amount if tight else generator.choice([0, 0, amount, amount // 2, -2])
            if specimen.horizon is not None and time + current.transit > specimen.horizon:
                lower = generator.choice([0, 3])  # It arrives too late, so it must be ignored.
            elif position == nudged:
                lower += Fraction(1, generator.choice([1, 1, 10**9]))
            slope = generator.choice([0, 0, 1, -1]) if specimen.span and lower > 0 else 0
            terms.append(current._replace(lower=Affine(lower, slope)))
        arcs.append(arc.with_terms(terms))
    dressed = specimen.with_arcs(arcs)
    return dressed.with_numbers(dressed.numbers)


def _covering_flow(specimen: Specimen, wanted: list[Rational]) -> list[Rational]:
    """Return a flow with at least the wanted amount on each arc that lies on a source-sink path."""
    trees = [specimen.search_tree(specimen.source, 0), specimen.search_tree(specimen.sink, 1)]
    flow: list[Rational] = [
        amount if arc.tail in trees[0] and arc.head in trees[1] else 0
        for arc, amount in zip(specimen.arcs, wanted, strict=True)
    ]
    own = list(flow)
    for end, tree in enumerate(trees):
        load: dict[int, Rational] = defaultdict(int)
        for arc, amount in zip(specimen.arcs, own, strict=True):
            load[(arc.tail, arc.head)[end]] += amount
        for node, position in reversed(list(tree.items())[1:]):
            flow[position] += load[node]
            load[(specimen.arcs[position].tail, specimen.arcs[position].head)[end]] += load[node]
    return flow
