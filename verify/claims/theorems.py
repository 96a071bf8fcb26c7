"""Theorems as seeded property checks. One that holds on every network drawn is not proved by that.

A property returns what is wrong on a network, or nothing.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations

from ...model import Affine, Answer, Network, ProofError, interval_text, text
from ...questions.flow_lines import as_rows
from ...solvers import ALGORITHMS, solve
from ...solvers.tracing import trace
from ..crosscheck.measures import cut_capacity, flow_value
from ..crosscheck.reference import proved
from .as_printed.expansions import decreasing_path
from .claim import Claim, Finding
from .networks import as_maximum
from .points import with_midpoints
from .random_networks import on_each_drawn


def run(claim: Claim) -> Finding:
    find_fault, families, usual = _PROPERTIES[claim.one_of("property", _PROPERTIES)]
    family = claim.one_of("family", families, families[0])
    algorithm = claim.one_of("algorithm", [usual] if usual == "spm" else ALGORITHMS, usual)

    def test(network: Network) -> Finding:
        return Finding(not (fault := find_fault(network, algorithm)), fault)

    return on_each_drawn(claim, family, test)


def _correct(network: Network, algorithm: str) -> str:
    try:
        proved(network, algorithm)
    except ProofError as error:
        return f"The checker rejects the answer: {error}"
    return ""


def _flow_equals_cut(network: Network, algorithm: str) -> str:
    answer, cuts = solve(network, algorithm), list(_cuts(network))
    for at in _points(answer):
        value = flow_value(network, at, answer.flow(at))
        best = max(capacity.at(at) for capacity, _ in cuts)
        if value != best:
            return f"At λ = {text(at)} the flow is {text(value)} and the best cut {text(best)}."
    return ""


def _one_cut_for_each_piece(network: Network, algorithm: str) -> str:
    """Grigoraş's (3.5). A cut's capacity is affine, so the ends of a piece decide for all of it."""
    answer, cuts = solve(network, algorithm), list(_cuts(network))
    for piece in answer.pieces:
        best = {at: max(c.at(at) for c, _ in cuts) for at in (Fraction(end) for end in piece[:2])}
        if not any(all(c.at(at) == best[at] == answer.value(at) for at in best) for c, _ in cuts):
            return f"No one cut is maximum, and equal to the flow, on {interval_text(piece[:2])}."
    return ""


def _no_decreasing_path(network: Network, algorithm: str) -> str:
    """Both ways: the least flow has no such path, and the greatest has one if it is greater."""
    least = solve(network, algorithm)
    greatest = solve(as_maximum(network))
    for at in _points(least):
        for answer in (least, greatest):
            is_greater = answer.value(at) > least.value(at)
            if bool(decreasing_path(network, as_rows(network, answer.flow(at)), at)) != is_greater:
                return f"At λ = {text(at)} it fails for a flow of value {text(answer.value(at))}."
    return ""


def _flow_from_residual(network: Network, algorithm: str) -> str:
    """f(i, j) = l(i, j) + max(r(i, j) - u(j, i) + l(j, i), 0), where opposite arcs share one r."""
    answer, arcs = solve(network, algorithm), {arc[:2]: arc for arc in network.arcs()}
    for at in _points(answer):
        flow = dict(zip(arcs, answer.flow(at), strict=True))
        lower = {pair: arc.lower.at(at) for pair, arc in arcs.items()}
        upper = {pair: arc.upper.at(at) for pair, arc in arcs.items() if arc.upper}
        recovered = []
        for pair in arcs:
            back = pair[::-1]
            residual = upper.get(back, 0) - flow.get(back, 0) + flow[pair] - lower[pair]
            above_lower = max(residual - upper.get(back, 0) + lower.get(back, 0), 0)
            recovered.append(lower[pair] + above_lower)
        try:
            if flow_value(network, at, recovered) != answer.value(at):
                return f"At λ = {text(at)} the formula's flow is not minimum."
        except ProofError as error:
            return f"The formula's flow is not feasible: {error}"
    return ""


def _nested_cuts(network: Network, algorithm: str) -> str:
    """The least minimum cuts, found by trying every cut, are nested and are the algorithm's."""
    answer, cuts = solve(network, algorithm), list(_cuts(network))
    before: set[str] = set()
    for at in _points(answer):
        _, side = min(cuts, key=lambda cut: (cut[0].at(at), len(cut[1])))
        if not before <= side or side != answer.cut(at):
            return f"At λ = {text(at)} the least minimum cut is {sorted(side)}."
        before = side
    return ""


def _property_a(network: Network, algorithm: str) -> str:
    answer = solve(network, algorithm)
    level, flow = answer.levels or {}, map(Fraction, answer.to_dict()["proof"]["flow"])
    for (tail, head, _, upper, _), amount in zip(network.arcs(), flow, strict=True):
        if tail in level and head in level and level[tail] != level[head]:
            room = upper is None or amount < upper.at(0)
            if room if level[tail] < level[head] else amount > 0:
                return f"Between {tail} and {head} a residual arc leads upward."
    return ""


def _order_is_kept(network: Network, algorithm: str) -> str:
    for step in trace(network, algorithm).steps:
        if step["step"] == "push":
            low, high = map(Fraction, step["levels"].values())
            if low > high:
                return f"A push along {step['path']} reverses the levels of its ends."
    return ""


def _points(answer: Answer) -> list[Fraction]:
    return with_midpoints({Fraction(end) for piece in answer.pieces for end in piece[:2]})


def _cuts(network: Network) -> Iterator[tuple[Affine, set[str]]]:
    """Yield the capacity and the source side of every finite cut."""
    source, _, *inner = map(str, network.nodes)
    for size in range(len(inner) + 1):
        for chosen in combinations(inner, size):
            with suppress(ProofError):
                yield cut_capacity(network, [source, *chosen]), {source, *chosen}


_MINIMUM, _MONOTONE = ("parametric", "static", "parametric-upper"), ("bipartite", "monotone")
# Each property, the families that it suits with the usual one first, and its usual algorithm.
_PROPERTIES: dict[str, tuple[Callable[[Network, str], str], tuple[str, ...], str]] = {
    "algorithm-is-correct": (_correct, (*_MINIMUM, "dynamic", *_MONOTONE), "auto"),
    "minimum-flow-equals-maximum-cut": (_flow_equals_cut, _MINIMUM, "decreasing-path"),
    "one-cut-for-each-piece": (_one_cut_for_each_piece, _MINIMUM, "partitioning"),
    "no-decreasing-path-at-the-optimum": (_no_decreasing_path, _MINIMUM, "partitioning"),
    "flow-from-residual-capacities": (_flow_from_residual, _MINIMUM, "partitioning"),
    "cuts-are-nested": (_nested_cuts, _MONOTONE, "spm"),
    "property-a": (_property_a, _MONOTONE, "spm"),
    "a-push-keeps-the-order": (_order_is_kept, _MONOTONE, "spm"),
}
