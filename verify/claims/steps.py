"""Claims about what an algorithm builds and does: its expanded networks, and its trace."""

from collections.abc import Callable
from math import inf
from typing import Any

from ...model import (
    InputError,
    ReplayError,
    columns_of,
    counted,
    infinite_sign,
    printable,
    quoted,
    to_affine,
    to_count,
)
from ...solvers import check_time, tracing
from .claim import Claim, Finding, NoMeaningError, Table, a_table
from .networks import idle_nodes, joining_node
from .printed_numbers import is_irrational, lies_in

_STAGES = ("expanded", "super-expanded", "reduced")
OF_AN_EXPANSION = ("nodes", "arcs", "includes", "node_count", "most_arcs")
_NAMES = ("step", "procedure", "stage", "from", "to", "node")
_SEVERAL = ("path", "source_side", "labels", "levels", "flow", "nodes", "arcs")
_WORDS = {
    "step": tracing.STEP_KINDS,
    "procedure": ("TADV", "TRET", "TDEC", "end"),
    "stage": (*_STAGES, "start", "balanced", "exact"),
}


def on_our_nodes(test: Callable[[Claim], Finding], claim: Claim) -> Finding:
    """Sizes, labels, paths and sides all change with the nodes, so other nodes refute nothing."""
    network, found = claim.network, test(claim)
    if found.holds is False:
        for node in joining_node(network, 0) + joining_node(network, 1):
            return Finding(None, f"{found.evidence} But the node {printable(node)} is our own.")
        for node in idle_nodes(network):
            return Finding(None, f"{found.evidence} But we lack the idle node {printable(node)}.")
    return found


def expansion(claim: Claim) -> Finding:
    stage = claim.one_of("stage", _STAGES)
    steps = tracing.trace(claim.network, "time-expanded").steps
    built = next(step for step in steps if step.get("stage") == stage)
    every_node = steps[1]["nodes"]
    nodes, arcs = built["nodes"], built["arcs"]
    size = f"The {stage} network has {counted(len(nodes), 'node')} and {counted(len(arcs), 'arc')}."
    if claim.keys.keys().isdisjoint(OF_AN_EXPANSION):
        raise InputError('it claims nothing. Add "nodes", "arcs", "includes" or a count.')
    if differing := set(claim.each("nodes", str, nodes)) ^ set(nodes):
        return Finding(
            False, f"{size} The nodes differ in {', '.join(map(printable, sorted(differing)))}."
        )
    for key in ("arcs", "includes"):
        taken: dict[int, dict[str, Any]] = {}
        # The most exact first, since they have the least choice.
        for claimed in sorted(claim.each(key, _arc, []), key=len, reverse=True):
            for end in set(_ends(claimed).values()) - set(every_node):
                raise InputError(
                    f"there is no node {quoted(end)}. Write it as in {printable(every_node[-1])}."
                )
            parallel = {
                k: arc for k, arc in enumerate(arcs) if _matches(_ends(claimed), arc, claim)
            }
            if not _take_one(claimed, parallel, taken, claim):
                left = (_words(arc) for k, arc in parallel.items() if k not in taken)
                found = next(left, f"no arc with {_words(_ends(claimed))}")
                return Finding(False, f"The {stage} network has {found}.")
        if key == "arcs" and key in claim.keys and len(taken) < len(arcs):
            extra = next(arc for k, arc in enumerate(arcs) if k not in taken)
            return Finding(False, f"The {stage} network also has {_words(extra)}.")
    holds = claim.get("node_count", to_count, len(nodes)) == len(nodes)
    return Finding(holds and len(arcs) <= claim.get("most_arcs", to_count, len(arcs)), size)


def trace(claim: Claim) -> Finding:
    assert claim.run is not None
    claimed, wanted = claim.each("steps", a_table), claim.get("select", a_table, {})
    if not all(claimed) or (not claimed and "position" in claim.keys):
        raise InputError('"steps" claims nothing. Give each step a key, as in {capacity = "3"}.')
    for step in (wanted, *claimed):
        _check_shape(step, alternatives=step is wanted)
    recorded = claim.run.steps
    if isinstance(recorded, ReplayError):
        return Finding(False, f"The run cannot be replayed: {recorded}")
    if recorded[-1:] == [{"step": "truncated"}]:
        return Finding(None, "The trace is too long to record.")
    selected = [step for step in recorded if _selected(wanted, step, claim)]
    first = claim.get("position", to_count, 1) - 1
    if first < 0:
        raise InputError('"position" counts from 1. Give 1 or more.')
    for number, (said, found) in enumerate(zip(claimed, selected[first:], strict=False), first + 1):
        if not _matches(said, found, claim):
            shown = {key: found[key] for key in said if key in found} or found
            return Finding(False, f"Step {number} of those selected has {_words(shown)}.")
    end = first + len(claimed)
    if end > len(selected) or (end < len(selected) and "position" not in claim.keys):
        return Finding(False, f"The run has {counted(len(selected), 'such step')}.")
    return Finding(
        True, f"The run of {claim.run.algorithm} matches in {counted(len(claimed), 'step')}."
    )


def _arc(given: Any) -> dict[str, Any]:
    table = Table(a_table(given))
    table.allow(("from", "to", "lower", "upper"))
    return table.keys | {key: table.get(key, str) for key in ("from", "to")}


def _ends(arc: dict[str, Any]) -> dict[str, Any]:
    return {"from": arc["from"], "to": arc["to"]}


def _take_one(claimed: Any, parallel: dict[int, Any], taken: dict[int, Any], claim: Claim) -> bool:
    """Match a claimed arc with one of its own. Earlier claims may have to move to other arcs."""
    queue: list[tuple[Any, dict[int, Any]]] = [(claimed, {})]
    seen = set()
    for wanting, moves in queue:
        for k, arc in parallel.items():
            if k not in seen and _matches(wanting, arc, claim):
                if k not in taken:
                    taken |= moves | {k: wanting}
                    return True
                seen.add(k)
                queue.append((taken[k], moves | {k: wanting}))
    return False


def _check_shape(step: dict[str, Any], *, alternatives: bool) -> None:
    """A slip of the pen must be an error, and never a verdict."""
    Table(step).allow(tracing.STEP_KEYS)
    for key, given in step.items():
        several = isinstance(given, list | dict)
        if key in _SEVERAL and not (several and given):
            raise InputError(f'"{key}" is {quoted(given)}. Write a list, with something in it.')
        if key not in _SEVERAL and several and not (alternatives and isinstance(given, list)):
            raise InputError(f'"{key}" is {quoted(given)}. Write one value.')
        if key in ("flow", "arcs") and not all(isinstance(arc, dict) for arc in given):
            raise NoMeaningError(f'"{key}" names no arcs. Write a table for each, with its ends.')
        for value in given if isinstance(given, list) else [given]:
            if key in _WORDS:
                Table({key: value}).one_of(key, _WORDS[key])
            if key == "shortest" and not isinstance(value, bool):
                raise InputError('"shortest" is true or false. Write it without quotes.')


def _selected(wanted: dict[str, Any], step: dict[str, Any], claim: Claim) -> bool:
    """Under a key that has one value, a list offers alternatives."""
    return all(
        any(_matches({key: value}, step, claim) for value in given)
        if isinstance(given, list) and key not in _SEVERAL
        else _matches({key: given}, step, claim)
        for key, given in wanted.items()
    )


def _matches(claimed: dict[str, Any], found: dict[str, Any], claim: Claim) -> bool:
    check_time()
    return all(key in found and _same_under(key, claimed[key], found, claim) for key in claimed)


def _same_under(key: str, said: Any, found: dict[str, Any], claim: Claim) -> bool:
    kind, value = found.get("step"), found[key]
    if kind and key in ("source_side", "nodes"):
        return set(map(str, said)) == set(value)
    if kind and key == "arcs":
        arcs, taken = dict(enumerate(value)), dict[int, Any]()
        return len(said) == len(arcs) and all(_take_one(arc, arcs, taken, claim) for arc in said)
    if kind and key == "path":  # Written as --path takes it, with or without the outermost nodes.
        nodes = [*map(str, said)]
        short = value[1:-1] if value[0].endswith("*") else value
        return nodes in (value, short) or (kind == "push" and nodes[1:-1] == value)
    return _same(said, value, key in _NAMES or (key == "result" and kind != "value"), claim)


def _same(said: Any, found: Any, is_name: bool, claim: Claim) -> bool:
    """Compare numbers and formulas by value. A list may stand for a table's values, in order."""
    if isinstance(said, dict):
        return isinstance(found, dict) and _matches(said, found, claim)
    if isinstance(said, list):
        entries = list(found.values()) if isinstance(found, dict) else found
        return (
            isinstance(entries, list)
            and len(said) == len(entries)
            and all(_same(a, b, is_name, claim) for a, b in zip(said, entries, strict=True))
        )
    if is_name or isinstance(found, bool | list | dict):
        return str(said) == str(found)
    if infinite_sign(said) or infinite_sign(found):
        return infinite_sign(said) == infinite_sign(found)
    if is_irrational(said) or is_irrational(found):
        return lies_in(found, claim.span(said))
    span = claim.network.lambda_range if columns_of(claim.network).has_range else (-inf, inf)
    return claim.printed(said).is_curve([to_affine(found)], span)


def _words(part: Any) -> str:
    if isinstance(part, dict):
        return ", ".join(f"{printable(key)} = {_nested(value)}" for key, value in part.items())
    return str(part).lower() if isinstance(part, bool) else printable(part)


def _nested(part: Any) -> str:
    if isinstance(part, list):
        return f"({', '.join(map(_nested, part))})"
    return f"({_words(part)})" if isinstance(part, dict) else _words(part)
