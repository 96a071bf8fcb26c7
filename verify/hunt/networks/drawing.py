"""The network that each seed and number gives: a family's shape, as a problem of a scope's kind."""

import math
from dataclasses import replace
from functools import lru_cache
from random import Random

from ....model import Affine
from ....solvers import solve
from . import magnitudes
from .dressing import as_minimum, with_lower_bounds, with_slopes
from .families import FAMILIES, LARGE_NODES
from .pricing import plainly_priced, posed, with_costs
from .scope import Case, Scope
from .specimen import Arc, Specimen, arc
from .traits import LARGE, LIMITS, TRAITS, without_traits

# The large networks' places. The first networks are all small, so that most findings come at once.
_FIRST_LARGE, _LARGE_EVERY = 100, 60
# These have the most ways to go wrong.
_SECOND_TURN = ("over-time", "edge-of-feasibility", "undo", "over-time", "every-length")
# Numbers of every length have occurred after this many small networks.
_EVERY_LENGTH_BY = 900
_FEW_SLOPES, _FEW_LOWER_BOUNDS = 2, 40


def draw(scope: Scope, seed: int, number: int) -> Case:
    """Return a hunt's network by its number. No network depends on an earlier one."""
    generator, (family, turn) = Random(f"{seed}/{number}"), _turn(scope, number)
    for attempt in range(200):
        # A family may have nothing small enough, or nothing that is feasible.
        name = family if attempt < 20 else "uniform"
        if FAMILIES[name].trait == LARGE:
            made = _large(scope, name, turn, generator)
        else:
            made = _dressed(scope, name, generator)
        if name == "every-length":  # Each seed starts at another length.
            made = _lengthened(scope, made, turn + seed, generator)
        if attempt < 10 and _demands_too_much(scope, made):
            continue
        if case := scope.case(scope.fitted(made)):
            return case
    return simplest_cases(scope)[-1]


def family_of(scope: Scope, number: int) -> str:
    return _turn(scope, number)[0]


def simplest_cases(scope: Scope) -> list[Case]:
    """Return networks of one arc and of two, which any solver gets right."""
    bound = Affine(3, 2 if scope.parametric else 0)
    first = arc(1, 2, 9, lower=bound) if scope.objective == "min" else arc(1, 2, bound)
    paths = [(first,), (first, arc(2, 3, 9))]
    if scope.objective == "min" or scope.parametric:
        # A solver that mishandles lower bounds or λ is still heard, and has a finding coming.
        paths.insert(1, (arc(1, 2, 9),))
    networks = [Specimen(1, 1 + len(path), path, scope.objective, scope.span) for path in paths]
    if "cost" in scope.objective:
        networks = [plainly_priced(one, 2) for one in networks]
    if scope.objective == "min-cost-max":  # One that sends only what pays is heard too.
        networks.insert(1, plainly_priced(networks[0], -2))
    return [case for case in map(scope.case, map(scope.fitted, networks)) if case]


@lru_cache(maxsize=16)
def _rounds(scope: Scope) -> tuple[list[str], list[str]]:
    """Return the families that take turns, and the large ones that come rarely, unless named."""
    names = scope.families + [name for name in _SECOND_TURN if name in scope.families]
    rare = [name for name in names if FAMILIES[name].trait == LARGE and not scope.only]
    return [name for name in names if name not in rare], rare


def _turn(scope: Scope, number: int) -> tuple[str, int]:
    """Return a network's family, and how many networks of that family come before it."""
    names, rare = _rounds(scope)
    if rare and number >= _FIRST_LARGE:
        earlier, since = divmod(number - _FIRST_LARGE, _LARGE_EVERY)
        names, number = (names, number - earlier - 1) if since else (rare, earlier)
    laps, place = divmod(number, len(names))
    name = names[place]
    return name, laps * names.count(name) + names[:place].count(name)


def _demands_too_much(scope: Scope, specimen: Specimen) -> bool:
    """Clipping such a network would most likely leave it infeasible."""
    if scope.max_capacity is None:
        return False
    plain = without_traits(specimen, scope.excluded)
    return magnitudes.peak(plain, of_demands=True) > scope.max_capacity


def _large(scope: Scope, name: str, turn: int, generator: Random) -> Specimen:
    """Unless it is named, a large family comes first at a quarter of its size."""
    nodes = min(scope.max_nodes, LARGE_NODES[-1])
    if not scope.only and turn % 2 == 0:
        nodes //= 4
    if scope.parametric and name == "dense-acyclic":  # A solver will solve it many times over.
        nodes = min(nodes, 600)
    base = magnitudes.scaled_down(FAMILIES[name].make(generator, nodes), scope.max_capacity)
    return _scrambled(_lightly_dressed(base, generator, scope), generator)


def _lightly_dressed(base: Specimen, generator: Random, scope: Scope) -> Specimen:
    """Return a feasible problem on a large shape, with numbers that the scope allows.

    Few arcs get a lower bound, and fewer a slope, so that a slow solver still ends soon.
    """
    if not scope.allows("opposite-arcs"):
        first: dict[frozenset[int], Arc] = {}
        base = base.with_arcs(a for a in base.arcs if first.setdefault(frozenset(a[:2]), a) is a)
    arcs, most = list(base.arcs), scope.max_capacity
    problem = base._replace(objective=scope.objective, span=scope.span)

    def sloped(term: str, among: list[int]) -> Specimen:
        """With λ, let this term of a few arcs grow from 0 to what it is."""
        for k in generator.sample(among, min(len(among), _FEW_SLOPES * scope.parametric)):
            arcs[k] = arcs[k].changed(**{term: Affine(0, getattr(arcs[k].at(0), term).constant)})
        return problem.with_arcs(arcs)

    if scope.objective == "max":
        return sloped("upper", [k for k, each in enumerate(arcs) if each.tail == base.source])
    if problem.has_costs:
        top = min(most or 20, generator.choice([3, 9, 20]))
        costs = generator.choices(range(top + 1), k=len(arcs))
        arcs = [arc(*a[:2], a.at(0).upper, cost) for a, cost in zip(arcs, costs, strict=True)]
    if scope.objective == "min-cost-max":
        return problem.with_arcs(arcs)
    answer = solve(base.network())
    flow = answer.flow()
    used = [k for k, amount in enumerate(flow) if amount]
    if scope.objective == "min":
        bounded = generator.sample(used, min(len(used), _FEW_LOWER_BOUNDS))
        for k in bounded:
            arcs[k] = arcs[k].changed(lower=Affine(flow[k]))
        return sloped("lower", bounded)
    amount = int(min(answer.value(), most or math.inf))
    rise = min(amount, _FEW_SLOPES) * (scope.parametric and scope.allows("lambda-beside-costs"))
    ends = [(base.source, Affine(amount - rise, rise)), (base.sink, Affine(rise - amount, -rise))]
    return sloped("cost", used * scope.allows("lambda-in-costs")).with_supplies(ends)


def _lengthened(scope: Scope, base: Specimen, turn: int, generator: Random) -> Specimen:
    """Return the fullest network with this turn's lengths that needs no scaling down."""
    sums = [bits for bits in LIMITS if f"sums-past-2^{bits}" in scope.excluded]
    most = scope.max_capacity or magnitudes.PAST_64_BITS
    if sums:  # A route has two arcs.
        most = min(most, 2 ** (sums[0] - 1) - 1)
    small, _ = _rounds(scope)
    turns = small.count("every-length") * (_EVERY_LENGTH_BY // len(small))
    for made in magnitudes.lengthened(scope.fitted(base), generator, most, turn, turns):
        too_long = sums and TRAITS[f"sums-past-2^{sums[0]}"].present(made)
        if not too_long and len(made.nodes) <= scope.max_nodes:
            break
    return _scrambled(made, generator)


def _dressed(scope: Scope, name: str, generator: Random) -> Specimen:
    if "cost" in scope.objective:
        return _priced(scope, name, generator)
    specimen = FAMILIES[name].make(generator)
    if scope.parametric and specimen.span is None:
        specimen = with_slopes(specimen, generator)
    specimen = magnitudes.scaled_down(specimen, scope.max_capacity)
    if name == "edge-of-feasibility":
        specimen = with_lower_bounds(specimen, generator, tight=True)
    elif name == "negative-value":
        specimen = with_lower_bounds(specimen, generator)
        specimen = specimen._replace(source=specimen.sink, sink=specimen.source)
    elif scope.objective == "min":
        least = as_minimum(specimen, generator)
        too_much = _demands_too_much(scope, least)
        specimen = with_lower_bounds(specimen, generator) if too_much else least
    elif scope.allows("lower-bounds") and len(specimen.arcs) < 40 and generator.random() < 0.15:
        specimen = with_lower_bounds(specimen, generator)
    return _scrambled(specimen._replace(objective=scope.objective), generator)


def _priced(scope: Scope, name: str, generator: Random) -> Specimen:
    """Put costs on a maximum flow network that already fits, so that it stays feasible.

    A family for costs has its own.
    """
    places = [p for p in ("lambda-in-costs", "lambda-beside-costs") if scope.allows(p)]
    varying = generator.choice([places, places[:1], places[1:] or places]) * scope.parametric
    if FAMILIES[name].costs:
        base = scope.fitted(FAMILIES[name].make(generator))
        varying = [] if FAMILIES[name].parametric else varying
        return posed(base._replace(span=base.span or scope.span), generator, scope, varying)
    in_bounds = "lambda-beside-costs" in varying or FAMILIES[name].parametric
    plain = replace(scope, objective="max", parametric=in_bounds, only=())
    base = plain.fitted(_dressed(plain, name, generator))
    if len(base.nodes) > scope.max_nodes:
        return base
    base = base._replace(span=base.span or scope.span)
    return with_costs(base, generator, scope, parametric="lambda-in-costs" in varying)


def _scrambled(specimen: Specimen, generator: Random) -> Specimen:
    nodes, arcs = specimen.nodes, list(specimen.arcs)
    generator.shuffle(arcs)
    names = generator.sample(nodes, len(nodes))
    specimen = specimen.with_arcs(arcs).renamed(dict(zip(nodes, names, strict=True)))
    return specimen.in_usual_order() if generator.random() < 0.7 else specimen
