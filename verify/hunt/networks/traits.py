"""What a network may have that a solver may not handle, and how to take each thing away.

Taking a trait away serves twice: to leave out what a solver does not claim to support, and to test
whether a failure needs that trait.
"""

import math
from collections import Counter
from collections.abc import Callable, Collection
from fractions import Fraction
from operator import itemgetter
from typing import NamedTuple

from ....model import Affine, Answer, Node
from ....model.node_data import is_ever_negative
from .magnitudes import largest_sum, total_size
from .specimen import ZERO, Arc, Specimen, Terms, finite_ends, largest


class Trait(NamedTuple):
    """`remove` is `None` for what cannot be taken away. Such a network is drawn again."""

    words: str
    present: Callable[[Specimen], bool]
    remove: Callable[[Specimen], Specimen] | None


def _arcs(words: str, pick: Callable[[Specimen], set[int]], *, split: bool = False) -> Trait:
    """A trait of some arcs, which are dropped, or split in two by a new node."""

    def remove(specimen: Specimen) -> Specimen:
        picked, fresh, arcs = pick(specimen), max(specimen.nodes, default=0), []
        for position, arc in enumerate(specimen.arcs):
            if position not in picked:
                arcs.append(arc)
            elif split and specimen.horizon is None:
                fresh += 1
                arcs += [arc._replace(head=fresh), arc._replace(tail=fresh).changed(cost=ZERO)]
        return specimen.with_arcs(arcs)

    return Trait(words, lambda specimen: bool(pick(specimen)), remove)


def _where(test: Callable[[Specimen, Arc], object]) -> Callable[[Specimen], set[int]]:
    return lambda specimen: {i for i, arc in enumerate(specimen.arcs) if test(specimen, arc)}


def _repeats(way: int) -> Callable[[Specimen], set[int]]:
    """Pick the arcs that have an earlier one with the same ends (1), or the opposite ends (-1)."""

    def pick(specimen: Specimen) -> set[int]:
        seen, picked = set(), set()
        for position, (tail, head, _) in enumerate(specimen.arcs):
            if (tail, head) in seen if way > 0 else (head, tail) in seen and tail != head:
                picked.add(position)
            else:
                seen.add((tail, head))
        return picked

    return pick


def _bounds(words: str, mend: Callable[[Specimen, Terms], Terms]) -> Trait:
    """A trait of the terms that `mend` changes."""
    return Trait(
        words,
        lambda s: any(mend(s, terms) != terms for terms in s.distinct_terms),
        lambda s: s.with_terms(lambda terms: mend(s, terms)),
    )


def _without_negatives(specimen: Specimen, terms: Terms) -> Terms:
    lower, upper, transit, cost = terms
    if not lower.slope and lower.constant >= 0 and not (upper and upper.constant < 0):
        return terms
    if upper and max(map(upper.at, finite_ends(specimen.span))) < 0:
        upper = ZERO
    return Terms(ZERO if is_ever_negative(*lower, specimen.span) else lower, upper, transit, cost)


def _without_negative_costs(specimen: Specimen, terms: Terms) -> Terms:
    if not is_ever_negative(*terms.cost, specimen.span):
        return terms
    constant, slope = terms.cost
    worst = (specimen.span or (0, 0))[slope < 0]
    if slope and not isinstance(worst, float):  # Lifted, so that it still depends on λ.
        return terms._replace(cost=Affine(math.ceil(-slope * worst), slope))
    return terms._replace(cost=Affine(max(constant, -constant)))


def _nodes(words: str, mend: Callable[[Node], Node]) -> Trait:
    """A trait of the nodes that `mend` changes."""
    return Trait(
        words, lambda s: any(mend(now) != now for now in s.all_nodes), lambda s: s.with_nodes(mend)
    )


def _fixed_supply(node: Node) -> Node:
    """Take the end of the range that is further from 0, which is what the node can do."""
    supply = max(filter(None, node[:2]), key=lambda end: [*map(abs, end)], default=ZERO)
    return Node(supply, supply, node.capacity)


def _is_unbalanced(specimen: Specimen) -> bool:
    """A range of supply is a trait of its own."""
    times = 1 + (specimen.horizon or 0)
    supplies = [
        now.supply_lower if now.supply_lower == now.supply_upper else None
        for _, by_time in specimen.node_data
        for now in by_time * (times // len(by_time))
    ]
    return all(supplies) and any(map(sum, zip(*filter(None, supplies), strict=True)))


def _constant_amounts(specimen: Specimen) -> Specimen:
    amounts = (0 if position % 2 else x for position, x in enumerate(specimen.amounts))
    return specimen.with_numbers([*amounts, *specimen.costs])


def _denominators(words: str, offending: Callable[[int], bool]) -> Trait:
    def remove(specimen: Specimen) -> Specimen:
        numbers = specimen.numbers
        common = math.lcm(*(x.denominator for x in numbers))
        return specimen.with_numbers(x * common for x in numbers)

    def present(specimen: Specimen) -> bool:
        return any(map(offending, {x.denominator for x in specimen.each_once.numbers} - {1}))

    return Trait(words, present, remove)


def _is_decimal(denominator: int) -> bool:
    return pow(10, denominator.bit_length(), denominator) == 0


def _beyond(bits: int) -> Trait:
    def remove(specimen: Specimen) -> Specimen:
        costs = [max(-99, min(x, 99)) for x in specimen.costs]
        cheaper = specimen.with_numbers([*specimen.amounts, *costs])
        if (share := Fraction(2**bits - 1) / largest_sum(cheaper)) >= 1:
            return cheaper
        return cheaper.with_numbers([*(int(x * share) for x in cheaper.amounts), *cheaper.costs])

    return Trait(
        f"bounds that sum to more than {LIMITS[bits]}", lambda s: largest_sum(s) >= 2**bits, remove
    )


def _finite(specimen: Specimen) -> Specimen:
    ample = Affine(1 + int(total_size(specimen)))
    return specimen.with_terms(lambda terms: terms._replace(upper=terms.upper or ample))


def _static(specimen: Specimen) -> Specimen:
    at_first = specimen.at_times(slice(1))
    return at_first.with_terms(lambda terms: terms._replace(transit=0))._replace(horizon=None)


def _directions(specimen: Specimen) -> set[int]:
    """Return 1 for an arc that makes the source side grow, -1 for the reverse and 0 for neither."""
    if specimen.has_costs or specimen.span is None:  # Being monotone is a matter of cuts.
        return set()
    return {
        (1 if terms.upper.slope > 0 else -1) * specimen.side(arc)
        for arc in specimen.arcs
        for terms in arc.terms
        if terms.upper and terms.upper.slope
    } | {0 for terms in specimen.distinct_terms if terms.lower.slope}


def _growing(specimen: Specimen) -> Specimen:
    """Keep only the slopes that a monotone network with a growing source side may have."""

    def kept(terms: Terms, side: int) -> Terms:
        lower, upper, transit, cost = terms
        if upper and upper.slope * side <= 0:
            upper = Affine(upper.constant)
        return Terms(Affine(lower.constant), upper, transit, cost)

    return specimen.with_arcs(
        arc._replace(terms=tuple(kept(terms, specimen.side(arc)) for terms in arc.terms))
        for arc in specimen.arcs
    )


def _finite_span(specimen: Specimen) -> Specimen:
    low, high = specimen.span or (0, 0)
    if isinstance(low, float):
        low = Fraction(-100) if isinstance(high, float) else min(Fraction(0), high - 100)
    return specimen._replace(span=(low, low + 200 if isinstance(high, float) else high))


def _is_large(specimen: Specimen) -> bool:
    degrees = (Counter(map(itemgetter(end), specimen.arcs)).values() for end in (0, 1))
    return len(specimen.arcs) > 1200 or any(max(each, default=0) > 100 for each in degrees)


LARGE = "large-networks"
LIMITS = {31: "2³¹ − 1", 53: "2⁵³ − 1", 63: "2⁶³ − 1"}

# In the order in which they are taken away, since taking one away can bring a later one.
TRAITS: dict[str, Trait] = {
    "horizon": Trait("a time horizon", lambda s: s.horizon is not None, _static),
    "changes-with-time": Trait(
        "bounds or transit times that change with time",
        lambda s: any(len(arc.terms) > 1 for arc in s.arcs) or len(s.all_nodes) > len(s.node_data),
        lambda s: s.at_times(slice(1)),
    ),
    "infinite-range": Trait(
        "an infinite range of λ",
        lambda s: any(isinstance(end, float) for end in s.span or ()),
        _finite_span,
    ),
    "node-capacity": _nodes("a node with a capacity", lambda node: node._replace(capacity=None)),
    "supply-ranges": _nodes("a range of supply", _fixed_supply),
    "lambda-in-costs": _bounds(
        "a cost that depends on λ",
        lambda _, terms: terms._replace(cost=Affine(terms.cost.constant)),
    ),
    "lambda-beside-costs": Trait(
        "costs, and a bound or a supply that depends on λ",
        lambda s: s.has_costs and any(s.each_once.amounts[1::2]),
        _constant_amounts,
    ),
    "negative-costs": _bounds("a negative cost", _without_negative_costs),
    "lower-bounds": _bounds(
        "a lower bound", lambda _, terms: terms._replace(lower=ZERO) if any(terms.lower) else terms
    ),
    "non-monotone": Trait(
        "bounds that are not monotone in λ",
        lambda s: _directions(s) not in (set(), {1}, {-1}),
        _growing,
    ),
    "mirrored": Trait(
        "source arcs that fall or sink arcs that rise", lambda s: -1 in _directions(s), _growing
    ),
    "negative-bounds": _bounds("a negative bound", _without_negatives),
    "infinite-capacity": Trait(
        "an infinite capacity", lambda s: not all(t.upper for t in s.distinct_terms), _finite
    ),
    "loops": _arcs("a loop", _where(lambda _, arc: arc.tail == arc.head)),
    "arcs-into-source": _arcs(
        "an arc into the source", _where(lambda s, arc: arc.head == s.source)
    ),
    "arcs-out-of-sink": _arcs("an arc out of the sink", _where(lambda s, arc: arc.tail == s.sink)),
    "direct-arc": _arcs(
        "an arc from the source to the sink",
        _where(lambda s, arc: arc[:2] == (s.source, s.sink)),
        split=True,
    ),
    "parallel-arcs": _arcs("parallel arcs", _repeats(1), split=True),
    "opposite-arcs": _arcs("opposite arcs", _repeats(-1), split=True),
    "fractions": _denominators("a fraction that is no decimal", lambda d: not _is_decimal(d)),
    "decimals": _denominators("a decimal fraction", _is_decimal),
    "sums-past-2^63": _beyond(63),
    "sums-past-2^53": _beyond(53),
    "sums-past-2^31": _beyond(31),
    "zero-capacity": _bounds(
        "an arc of capacity 0",
        lambda _, terms: terms._replace(upper=Affine(1)) if terms.upper == ZERO else terms,
    ),
    "any-numbering": Trait(
        "a source that is not the first node, or a sink that is not the last",
        lambda s: bool(s.terminals) and s.nodes[:1] + s.nodes[-1:] != s.terminals,
        Specimen.in_usual_order,
    ),
    "unreachable-sink": Trait(
        "a sink that the source cannot reach",
        lambda s: s.sink not in s.search_tree(s.source, 0),
        None,
    ),
    "no-arcs": Trait("a network with no arcs", lambda s: not s.arcs, None),
    "unbalanced-supplies": Trait("supplies that do not add up to 0", _is_unbalanced, None),
    LARGE: Trait("more than 1,200 arcs, or more than 100 out of or into a node", _is_large, None),
}

# What only the answer shows.
OUTCOMES: dict[str, tuple[str, Callable[[Specimen, Answer], bool]]] = {
    "infeasible": (
        "a network with no feasible flow, or none at some λ",
        lambda specimen, answer: answer.feasible != (specimen.span or (0, 0)),
    ),
    "unbounded": ("an unbounded value", lambda _, answer: answer.bounded != answer.feasible),
}
NAMES = (*TRAITS, *OUTCOMES)


def without_traits(specimen: Specimen, names: Collection[str]) -> Specimen:
    """Take away each of these that it has, where that can be done."""
    for name, trait in TRAITS.items():
        if name in names and trait.remove and trait.present(specimen):
            specimen = trait.remove(specimen)
    return specimen


def in_words(needed: Collection[str], specimen: Specimen) -> dict[str, str]:
    """Name the traits that a failure needs. Of the limits on sums, the highest says it all."""
    found = {name: trait[0] for name, trait in (OUTCOMES | TRAITS).items() if name in needed}
    for bits, limit in reversed(LIMITS.items()):
        if (name := f"sums-past-2^{bits}") in found:
            if specimen.has_costs:
                found[name] = f"costs and amounts whose products may sum to more than {limit}"
            elif largest(specimen.numbers) >= 2**bits:
                found[name] = f"a capacity above {limit}"
            return {key: words for key, words in found.items() if key == name or "sums-" not in key}
    return found
