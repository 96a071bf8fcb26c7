"""Claims about one optimal cut, and about the set of all at one λ."""

from collections.abc import Hashable
from functools import partial
from typing import Any

from ...model import (
    InputError,
    Network,
    ProofError,
    arc_text,
    columns_of,
    first_few,
    has_optimum,
    hubs,
    printable,
    quoted,
    sentence,
    text,
    to_affine,
    to_count,
    to_number,
)
from ...questions.explaining import MOST_CUTS, Explanation, explain
from ..crosscheck.measures import cut_capacity
from ..crosscheck.reference import at_text, proved
from .claim import Claim, Finding, a_flag, list_of
from .limits import in_time
from .networks import as_maximum
from .points import deciding_points, for_text, states

_ARC_KEYS = ("always", "sometimes", "bottleneck")
OF_ALL_CUTS = ("count", "unique", "source_sides", *_ARC_KEYS)


def cut(claim: Claim) -> Finding:
    network = _with_cuts(claim)
    # The cut of a cheapest maximum flow is that of the maximum flow.
    answer = proved(as_maximum(network)) if network.objective == "min-cost-max" else claim.answer
    side = claim.get("source_side", partial(_side, network))
    claimed, capacities = claim.get("capacity", to_affine, 0), {}
    for at in in_time(points := deciding_points(claim)):
        try:
            capacities[at] = found = cut_capacity(network, side, at).at(at)
        except ProofError as error:
            return Finding(False, sentence(error))
        best = answer.value(at) if has_optimum(answer, at) else None
        said = f"Its capacity{at_text(network, at)} is {text(found)}"
        if not states(claim, "capacity", capacities):
            return Finding(False, f"{said}, not {text(claimed.at(at))}.")
        if found != best:
            optimum = "there is no optimum" if best is None else f"the optimum is {text(best)}"
            return Finding(False, f"{said}, and {optimum}.")
    best_of = "greatest amount" if columns_of(network).has_costs else "optimal value"
    return Finding(True, f"Its capacity is the {best_of}{for_text(claim, points)}.")


def all_cuts(claim: Claim) -> Finding:
    network, given = _with_cuts(claim), claim.keys
    if given.keys().isdisjoint(OF_ALL_CUTS):
        raise InputError(f"it states nothing. Give one or more of {', '.join(OF_ALL_CUTS)}.")
    low, high = network.lambda_range
    if isinstance(given.get("at"), list) or (low < high and "at" not in given):
        raise InputError('the optimal cuts are tested at one λ. Give one value as "at".')
    count, unique = claim.get("count", to_count, 0), claim.get("unique", a_flag, False)
    sides = claim.each("source_sides", partial(_side, network), [])
    arcs = {key: set(claim.each(key, partial(_position, network), [])) for key in _ARC_KEYS}
    if "bottleneck" in given and not arcs["bottleneck"]:
        raise InputError('"bottleneck" is empty. Name an arc, or write always = [] for none.')
    found = explain(network, at=given.get("at"), most=max(count, len(sides), MOST_CUTS))
    where = at_text(network, found.at)
    if found.value is None:
        return Finding(False, f"There is no optimal cut{where}: the problem is {found.status}.")
    listed = [found.least_side() + more for more in found.additions() if "source_sides" in given]
    holds = {
        "count": found.complete and found.cut_count == count,
        "unique": (found.cut_count == 1) == unique,
        "source_sides": found.complete and _frozen(sides) == _frozen(listed),
        "always": arcs["always"] == set(found.always),
        "sometimes": arcs["sometimes"] == set(found.sometimes),
        "bottleneck": arcs["bottleneck"] <= set(found.always),
    }
    verdict = all(holds[key] for key in OF_ALL_CUTS if key in given)
    return Finding(verdict, _evidence(claim, found, where, listed))


def _with_cuts(claim: Claim) -> Network:
    if claim.network.objective == "min-cost":
        raise InputError('the objective min-cost has no cut. Use the test "prices".')
    return claim.network


def _evidence(claim: Claim, found: Explanation, where: str, sides: list[list[Any]]) -> str:
    network, count = claim.network, found.cut_count
    many = f"There are {'more than ' * (not found.complete)}{count:,} optimal cuts{where}."
    sentences = [f"There is one optimal cut{where}." if count == 1 else many]
    if sides:
        written = [f"{{{first_few([*map(_short, side)], 12)}}}" for side in sides]
        sentences.append(f"Source sides: {first_few(written)}.")
    if claim.keys.keys() & {"always", "bottleneck"}:
        sentences.append(f"In every one: {_arcs_text(network, found.always)}.")
    if "sometimes" in claim.keys:
        sentences.append(f"In at least one: {_arcs_text(network, found.sometimes)}.")
    return " ".join(sentences)


def _short(place: Any) -> str:
    return "@".join(map(str, place)) if isinstance(place, list) else str(place)


def _arcs_text(network: Network, arcs: list[int]) -> str:
    table = columns_of(network)
    words = [arc_text(a, table.names[table.tails[a]], table.names[table.heads[a]]) for a in arcs]
    return first_few(words, 12) or "no arc"


def _frozen(sides: list[list[Any]]) -> set[frozenset[Hashable]]:
    return {frozenset(tuple(v) if isinstance(v, list) else v for v in side) for side in sides}


def _side(network: Network, given: Any) -> list[Any]:
    """A paper with several sources knows nothing of the node that we join them to."""
    implied = [str(network.source)] if 0 in hubs(network) else []
    return list_of(partial(_place, network))(given) + implied


def _place(network: Network, node: Any) -> Any:
    """Turn a node as a trace writes it into a node as a proof writes it."""
    name, _, time = str(node).rpartition("@")
    timed = network.horizon is not None and time.isascii() and time.isdigit() and bool(name)
    name = name if timed else str(node)
    if name not in columns_of(network).numbers:
        raise InputError(f"there is no node {quoted(name)}. Name a node of the network.")
    if network.horizon is None or columns_of(network).numbers[name] < 2:
        return name
    if not timed:
        raise InputError(f"{quoted(name)} has no time. Write it as {printable(name)}@0.")
    return [name, to_number(time)]


def _position(network: Network, given: Any) -> int:
    """An arc is its position, or its two ends."""
    if not isinstance(given, list):
        if (position := to_count(given)) >= network.arc_count:
            raise InputError(f"there is no arc {position}. Count the arcs from 0.")
        return position
    ends = [*map(str, given)]
    found = [k for k, arc in enumerate(network.arcs()) if [str(arc.tail), str(arc.head)] == ends]
    if len(found) != 1:
        raise InputError(
            f"{quoted(given)} is {'several arcs' if found else 'no arc'}. Give an arc as "
            '["from", "to"], or by its position from 0.'
        )
    return found[0]
