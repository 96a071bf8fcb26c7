"""From a table of edges to a graph with no loops and no repeats, a column at a time."""

from collections.abc import Sequence
from itertools import compress, count
from operator import eq, not_
from typing import NamedTuple

from ...formats.bulk import Pairs
from ...formats.tables import Numbers, Table, doubt_names
from ...model import InputError, Rational, assume, counted
from ..proving import SINK

FIRST_NODE = SINK + 1


class SimpleGraph(NamedTuple):
    """Edge i joins first[i] and second[i]. Nodes count from `FIRST_NODE`, as in a network."""

    names: list[str]
    first: list[int]
    second: list[int]
    weights: list[Rational]


def simple_graph(table: Table, repeats: str | None) -> tuple[SimpleGraph, list[str]]:
    """Return the graph, and what was done to get there."""
    way = repeats or ("sum" if "weight" in table else "once")
    given: list[Rational] = [1] * len(table)
    if "weight" in table:
        given = Numbers(table, "weight").amounts("weight")
    graph = _numbered(ends := table.pairs_of_names("from", "to", literal=True), given)
    doubt_names(graph.names)
    weightless = list(compress(count(), map(not_, given)))
    loops = [row for row in compress(count(), map(eq, graph.first, graph.second)) if given[row]]
    rows: Sequence[int] = range(len(table))
    if idle := {*loops, *weightless}:
        rows = [row for row in rows if row not in idle]
        kept = ([column[row] for row in rows] for column in map(list, (ends.first, ends.second)))
        graph = _numbered(Pairs.of(*kept), [given[row] for row in rows])
    if not rows:
        raise InputError("no edge joins two nodes with a weight above 0. Give at least one.")
    graph = _without_repeats(graph, way, table, rows)

    repeated = len(rows) - len(graph.weights)
    done = "are added up (see --repeats)" if way == "sum" else "count once (see --repeats)"
    table.leave_out(loops, "loop", matters=True)
    table.leave_out(weightless, "edge", " of weight 0")
    notes = ["There are no loops."] * (not loops)
    words = f"Repeated edges, in either direction, {done}: {counted(repeated, 'repeat')}."
    if repeated and repeats is None:
        assume(words)
    else:
        notes.append(words if repeated else "No edge is repeated.")
    return graph, notes


def _numbered(ends: Pairs, weights: list[Rational]) -> SimpleGraph:
    node = list(range(FIRST_NODE, FIRST_NODE + len(ends.values)))
    first, second = ([node[code] for code in column.codes] for column in (ends.first, ends.second))
    return SimpleGraph(list(ends.values), first, second, weights)


def _without_repeats(
    graph: SimpleGraph, way: str, table: Table, rows: Sequence[int]
) -> SimpleGraph:
    base, ends = FIRST_NODE + len(graph.names), zip(graph.first, graph.second, strict=True)
    pairs = [u * base + v if u < v else v * base + u for u, v in ends]
    if len(set(pairs)) == len(pairs):
        return graph
    merged: dict[int, Rational] = {}
    for row, pair, weight in zip(rows, pairs, graph.weights, strict=True):
        if way == "sum":
            merged[pair] = merged.get(pair, 0) + weight
        elif merged.setdefault(pair, weight) != weight:
            raise InputError(
                f"{table.place(row)}: this edge has another weight above. Keep one of the two, "
                "or give --repeats sum."
            )
    first, second = [pair // base for pair in merged], [pair % base for pair in merged]
    return SimpleGraph(graph.names, first, second, list(merged.values()))
