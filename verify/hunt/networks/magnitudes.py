"""How large a network's numbers are: keeping them within a limit, and reaching each length."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain
from random import Random

from ....model import Affine, Rational, simplest
from .specimen import ZERO, Specimen, Terms, arc, finite_ends, largest

# What numbers reach when nothing limits them.
PAST_64_BITS = 2**66 - 1


def peak(specimen: Specimen, *, of_demands: bool = False) -> Rational:
    """Return the largest size of a bound, cost or supply, or of its terms, at any finite end of λ.

    Demands are the lower bounds and supplies, which cannot be clipped with the flow kept.
    """
    terms, ends = specimen.distinct_terms, finite_ends(specimen.span)
    lines = {end for now in specimen.all_nodes for end in now[:2]} | {t.lower for t in terms}
    if not of_demands:
        lines.update(*specimen.all_nodes, *((t.upper, t.cost) for t in terms))
    at_ends = (line.at(end) for line in lines if line and line.slope for end in ends)
    return largest(chain(*filter(None, lines), at_ends))


def total_size(specimen: Specimen) -> Rational:
    """Return the sum of the sizes of all bounds and supplies, over all times."""
    counted = specimen.distinct_terms.items()
    of_arcs = sum(count * (_weight(t.lower) + _weight(t.upper)) for t, count in counted)
    of_nodes = sum(_weight(bound) for now in specimen.all_nodes for bound in now)
    return (of_arcs + of_nodes) * (1 + (specimen.horizon or 0))


def largest_sum(specimen: Specimen) -> Rational:
    """With costs, what a solver adds up is products."""
    counted = specimen.distinct_terms.items() if specimen.has_costs else ()
    costs = sum(count * _weight(t.cost) for t, count in counted)
    return max(total_size(specimen), 1) * max(costs, 1)


def _weight(line: Affine | None) -> Rational:
    return sum(max(x, -x) for x in line or ())


def scaled_down(specimen: Specimen, most: int | None) -> Specimen:
    """Bring the numbers to about `most` in proportion. None becomes 0, or a finer fraction."""
    if most is None or (top := peak(specimen)) <= most:
        return specimen

    def scaled(x: Rational) -> Rational:
        steps = -(-abs(x.numerator) * most // top)
        return simplest(Fraction(steps if x > 0 else -steps, x.denominator))

    return clipped(specimen.with_lines(lambda line: Affine(*map(scaled, line))), most)


def clipped(specimen: Specimen, most: int | None) -> Specimen:
    """Change only the bounds, costs and supplies that pass `most`."""
    if most is None or peak(specimen) <= most:
        return specimen
    ends = [end for end in finite_ends(specimen.span) if end]

    def within(line: Affine) -> Affine:
        constant, slope = max(-most, min(line.constant, most)), line.slope
        if not slope:
            return Affine(constant)
        way = 1 if slope > 0 else -1
        # A line that is lowered is flattened as much, so that it keeps its sign.
        steep = way * slope * (Fraction(constant, line.constant) if constant else 1)
        room = ((most - constant * way * (1 if end > 0 else -1)) / abs(end) for end in ends)
        steps = math.floor(min(steep, most, *room) * slope.denominator)
        return Affine(constant, simplest(Fraction(way * steps, slope.denominator)))

    return specimen.with_lines(within)


def lengthened(
    base: Specimen, generator: Random, most: int, turn: int, turns: int
) -> Iterator[Specimen]:
    """Yield networks with this turn's lengths, each with smaller sums than the one before.

    So many `turns` go down from `most` itself through every number of bits. With costs they
    alternate between amounts and costs.
    """
    turn, in_costs = divmod(turn, 1 + base.has_costs)
    band = math.ceil(most.bit_length() / (turns // (1 + base.has_costs)))
    tops = range(most.bit_length(), 0, -band)
    top = tops[turn % len(tops)]
    # They are odd, so that rounding shows.
    numbers = [
        min(most, generator.randrange(2 ** (bits - 1), 2**bits) | 1)
        for bits in range(top, max(0, top - band), -1)
    ]
    if turn % len(tops) == 0:
        numbers[0] = most
    routes = [(1, x) if in_costs else (x, 1) for x in numbers]
    longer = _multiplied(base, generator, numbers[0], costs=bool(in_costs))
    if base.has_costs and generator.random() < 0.3:
        both = _multiplied(longer, generator, numbers[0], costs=not in_costs)
        yield _with_routes(both, [(x, x) for x in numbers])
    bare = base._replace(arcs=(), node_data=())
    yield from (_with_routes(specimen, routes) for specimen in (longer, base, bare))
    yield _with_routes(bare, [routes[turn // len(tops) % len(routes)]])


def _multiplied(base: Specimen, generator: Random, most: int, *, costs: bool) -> Specimen:
    """Multiply the costs, or else the amounts. Capacities only gain, so a flow stays feasible."""
    factor = max(1, most // (2 * largest(base.costs if costs else base.amounts) + 1))

    def roughened(terms: Terms) -> Terms:
        line, more = terms.cost if costs else terms.upper, generator.randrange(factor)
        line = line and Affine(line.constant + more, line.slope)
        return terms._replace(cost=line or ZERO) if costs else terms._replace(upper=line)

    amounts = [x * (1 if costs else factor) for x in base.amounts]
    prices = [x * (factor if costs else 1) for x in base.costs]
    return base.with_numbers(amounts + prices).with_terms(roughened)


def _with_routes(specimen: Specimen, routes: list[tuple[int, int]]) -> Specimen:
    """Add a way of its own for each amount and cost, which an optimal flow must fill."""
    arcs, supplies, node = list(specimen.arcs), [], max(specimen.nodes, default=0)
    for amount, cost in routes:
        if specimen.terminals:
            node += 1
            lower = amount * (specimen.objective == "min")
            arcs += [arc(specimen.source, node, amount, cost * specimen.has_costs, lower)]
            arcs += [arc(node, specimen.sink, amount)]
        else:
            node += 2
            arcs += [arc(node - 1, node, amount, cost)]
            supplies += [(node - 1, Affine(amount)), (node, Affine(-amount))]
    wider = specimen.with_arcs(arcs)
    return wider.with_supplies(supplies) if supplies else wider
