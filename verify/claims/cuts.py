"""Claims about one optimal cut, and about the set of all at one λ."""

from collections.abc import Hashable
from functools import partial
from itertools import islice
from typing import Any

from ...model import (
    InputError,
    Network,
    ProofError,
    arc_text,
    columns_of,
    first_few,
    has_optimum,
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
from .claim import Claim, Finding, NoMeaningError, a_flag, list_of
from .limits import in_time
from .networks import as_maximum, idle_nodes, joining_node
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
    sized = as_maximum(network) if network.objective == "min-cost-max" else network
    found = explain(sized, at=given.get("at"), most=max(count, len(sides), MOST_CUTS))
    where, stated = at_text(network, found.at), given.keys() & OF_ALL_CUTS
    if found.value is None:
        says_none = stated <= {"count", "source_sides"} and not count and not sides
        return Finding(says_none, f"There is no optimal cut{where}: the problem is {found.status}.")
    listed = [found.least_side() + more for more in found.additions() if "source_sides" in given]
    holds = {
        "source_sides": found.complete and _frozen(sides) == _frozen(listed),
        "always": arcs["always"] == set(found.always),
        "sometimes": arcs["sometimes"] == set(found.sometimes),
        "bottleneck": arcs["bottleneck"] <= set(found.always),
    }
    # A paper may count either side of each idle node. Past the count's bits, more change nothing.
    idle = len([*islice(idle_nodes(network), count.bit_length() + 1)])
    countings = (
        holds | {"count": found.complete and n == count, "unique": (n == 1) == unique}
        for n in (found.cut_count, found.cut_count << idle * columns_of(network).times)
    )
    verdict = any(all(map(counting.get, stated)) for counting in countings)
    more = " That leaves out the nodes that no arc touches, which may be on either side."
    return Finding(verdict, _evidence(claim, found, where, listed) + more * bool(idle))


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
    places = list_of(partial(_place, network))(given)
    return [place for place in places if place is not None] + joining_node(network, 0)


def _place(network: Network, node: Any) -> Any:
    """Turn a node as a trace writes it into a node as a proof writes it. An idle one is None."""
    name, _, time = str(node).rpartition("@")
    timed = network.horizon is not None and time.isascii() and time.isdigit() and bool(name)
    name = name if timed else str(node)
    if timed and to_number(time) > (network.horizon or 0):
        raise NoMeaningError(
            f"{quoted(node)} is past the horizon. Give a time up to {network.horizon}."
        )
    if columns_of(network).nodes.is_idle(name):
        return None
    if timed and network.objective == "min" and name == str(network.sink):
        # Where a paper joins the sink's times by one-way arcs, such a cut may be right.
        raise NoMeaningError(f"the sink is one place at all times. Leave out {printable(node)}.")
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
