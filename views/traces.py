"""A trace as people read it, in the shape of the papers' tables."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from ..model import counted, printable
from .blocks import Block, Table

_OPERATIONS = {
    "advance": "advance {from} → {to}",
    "relabel": "relabel {node} to {label}",
    "link": "LINK({from}, {to}, {value})",
    "root": "ROOT({node}) = {result}",
    "ances": "ANCES({node}) = {result}",
    "value": "VALUE({node}) = {result}",
    "change": "CHANGE({node}, {amount})",
    "delete": "DELETE({node})",
    "decrease": "path {path} of capacity {amount}: the value is now {value}",
}
_SENTENCES = {
    "no-flow": "At λ = {lambda} there is no feasible flow.",
    "start": "At λ = {lambda}, start from a flow of value {value}: {flow}",
    "optimum": "At λ = {lambda} the optimum is {value}. The cut {source_side} holds {capacity}.",
    "truncated": "The trace is cut short here. The run went on to its end.",
}
_LEVELS = {"start": "Levels at the start", "balanced": "After balancing", "exact": "Exact levels"}


def trace_blocks(steps: list[dict[str, Any]]) -> Iterator[Block]:
    for kind, group in groupby(steps, key=_kind):
        if kind == "operation":
            yield from _operations(list(group))
        elif kind == "path":
            yield from _paths(list(group))
        elif kind == "push":
            rows = (
                [_words(s)[key] for key in ("round", "path", "amount", "levels")] for s in group
            )
            yield Table(("round", "path", "amount", "new levels"), list(rows))
        else:
            for step in group:
                yield from _one(step)


def _kind(step: dict[str, Any]) -> str:
    kind: str = step["step"]
    return "operation" if kind in _OPERATIONS else "path" if kind == "subinterval" else kind


def _one(step: dict[str, Any]) -> Iterator[Block]:
    if step["step"] == "network":
        sizes = f"{counted(len(step['nodes']), 'node')} and {counted(len(step['arcs']), 'arc')}"
        yield f"The {step['stage']} network has {sizes}{':' if step['stage'] == 'reduced' else '.'}"
        if step["stage"] == "reduced":
            rows = ([*map(printable, arc.values())] for arc in step["arcs"])
            yield Table(("from", "to", "lower", "upper"), list(rows))
    elif step["step"] in _SENTENCES:
        yield _SENTENCES[step["step"]].format_map(_words(step))
    elif step["step"] == "labels":
        nodes, labels = (
            _bracketed(part, "()") for part in (step["labels"], step["labels"].values())
        )
        yield f"The exact distance labels of the nodes {nodes} are {labels}."
    else:
        yield f"{_LEVELS[step['stage']]}: {_pairs(step['levels'])}"


def _operations(steps: list[dict[str, Any]]) -> Iterator[Block]:
    """One row for each call of a procedure, or for each step where there are no procedures."""
    rows: list[list[str]] = []
    ended = True
    for step in steps:
        words = _OPERATIONS[step["step"]].format_map(_words(step))
        if "labels" in step:
            words += f", labels {_bracketed(step['labels'].values(), '()')}"
        if ended:
            rows.append([step.get("procedure", ""), words])
        else:
            rows[-1][1] += f"; {words}"
        last = "decrease" if step.get("procedure") == "TDEC" else "root"
        ended = "procedure" not in step or step["step"] == last
    if "procedure" in steps[0]:
        yield Table(("procedure", "operations"), list(rows))
    else:
        yield Table(("step", "operation"), [[str(i), row[1]] for i, row in enumerate(rows, 1)])


def _paths(steps: list[dict[str, Any]]) -> Iterator[Block]:
    rows = []
    for k, group in groupby(steps, key=lambda step: step["k"]):
        *paths, last = group
        value = last.get("value", "")
        if not paths or last["step"] == "path":
            paths.append(last)
        for position, step in enumerate(paths):
            words = _words(step)
            path = words.get("path", "none") + ("" if step.get("shortest", True) else " †")
            first, final = position == 0, position == len(paths) - 1
            opening = [str(k), step["lambda_k"]] if first else ["", ""]
            rows.append(
                [*opening, path, step.get("capacity", ""), step["lambda_next"], value * final]
            )
    yield Table(("k", "λ_k", "path", "residual capacity", "λ_k+1", "value"), list(rows))
    if not all(step.get("shortest", True) for step in steps):
        yield "  † Replayed as given, though a shorter path was left."


def _words(step: dict[str, Any]) -> dict[str, str]:
    words = {
        key: printable(value) for key, value in step.items() if not isinstance(value, list | dict)
    }
    for key in ("path", "source_side"):
        if key in step:
            words[key] = _bracketed(step[key], "()" if key == "path" else "{}")
    if "levels" in step:
        words["levels"] = _pairs(step["levels"])
    if "flow" in step:
        arcs = (f"{printable(a['from'])}→{printable(a['to'])}: {a['flow']}" for a in step["flow"])
        words["flow"] = ", ".join(arcs)
    return words


def _bracketed(names: Iterable[str], brackets: str) -> str:
    return brackets[0] + ", ".join(map(printable, names)) + brackets[1]


def _pairs(by_node: Any) -> str:
    return ", ".join(f"{printable(node)}: {number}" for node, number in by_node.items())
