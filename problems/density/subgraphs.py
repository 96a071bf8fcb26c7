"""The densest subgraph by Goldberg's network, in which a node's level is a density."""

from array import array
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from itertools import compress, filterfalse
from typing import Any, Literal, NamedTuple, cast

from ...formats.graphs import Graph, attributes_of, graph_format, graph_in, neutral, report_others
from ...formats.tables import Spelling, Table, drop_totals, is_missing, report_unused, table_of
from ...model import (
    InputError,
    Network,
    Rational,
    Reading,
    accounting,
    assume,
    columns_of,
    counted,
    first_few,
    quoted,
    text,
)
from ...model.collector import collector_paused
from ..nesting import Chain, layers, priced_network
from ..proving import SINK, SOURCE, checked_answer
from ..sources import complaints_of, is_file, text_at
from .edge_lists import ROLES, read_edges
from .simple_graphs import FIRST_NODE, SimpleGraph, simple_graph


class Step(NamedTuple):
    """Each node of `added` brings `threshold` of weight on average. The rest are totals by then."""

    threshold: Fraction
    added: tuple[Hashable, ...]
    size: int
    weight: Fraction
    density: Fraction


class Subgraphs(Chain[Step]):
    """The nested chain of dense subgraphs, from the densest to the whole graph."""

    _item = "node"

    @property
    def density(self) -> Fraction:
        """The greatest ratio of the edges' weight to the number of nodes."""
        return self.steps[0].density

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """The largest set of nodes that has that density. It holds every other such set."""
        return self.steps[0].added

    def to_dict(self) -> dict[str, Any]:
        return {"density": text(self.density), "nodes": [*map(str, self.nodes)]} | super().to_dict()

    def __repr__(self) -> str:
        return f"<Subgraphs: density {text(self.density)} on {counted(len(self.nodes), 'node')}>"


def densest(
    edges: Any,
    *,
    repeats: Literal["once", "sum"] | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> Subgraphs:
    """Return the densest subgraph and the nested chain below it, with the proof checked.

    `edges` is a file, a NetworkX graph, a DataFrame, dicts, or tuples (from, to[, weight]). Edges
    have no direction. By default repeats are summed if there are weights, and else count once.

    >>> densest([(1, 2), (2, 3), (1, 3), (3, 4), (4, 1), (4, 5)])
    <Subgraphs: density 5/4 on 4 nodes>
    """
    if repeats not in (None, "once", "sum"):
        raise InputError(f"--repeats is {quoted(repeats)}. Write once or sum.")
    spelling = Spelling(encoding, delimiter, decimal, None, columns or {}, sheet)
    with complaints_of(edges, "edges"), collector_paused():
        with accounting() as reading:
            table, notes = _read(edges, spelling)
            graph, said = simple_graph(table, repeats)
        originals = table.originals
        del table  # The network takes its room.
        return _solved(graph, originals, (*notes, *said), reading)


def _read(given: Any, spelling: Spelling) -> tuple[Table, list[str]]:
    if hasattr(given, "is_multigraph"):
        return _of_graph(neutral(given), spelling), []
    if is_file(given):
        content, spelling = text_at(given, ROLES, spelling)
        # A matrix's entries are an edge list, with the same doubts about repeats and weights.
        if (format := graph_format(content)) and format != "mtx":
            return _of_graph(graph_in(content, format, spelling), spelling), []
        table, notes = read_edges(content, spelling)
    else:
        table, notes = table_of(given, ROLES, spelling), []
        table.refuse_spares_for("weight", table.spare_amounts, "every edge counts 1")
    drop_totals(table, ROLES.needed, ["weight"], nodes=())
    ends = table.pairs(*ROLES.needed)
    if gaps := set(filter(is_missing, ends.values)):
        rows = {row for row, pair in enumerate(ends) if not gaps.isdisjoint(pair)}
        detail = f" with {first_few(sorted(gaps))}, which stands for an empty cell"
        table.remove(rows, detail, matters=True)
    return table, notes


def _of_graph(graph: Graph, spelling: Spelling) -> Table:
    key = spelling.columns.get("weight", "weight")
    spares = attributes_of([edge.data for edge in graph.edges])
    weights = spares.pop(key, None)
    if key and weights is None and "weight" in spelling.columns:
        raise InputError(f"no edge has the attribute {quoted(key)}. Name another.")
    if weights and "" in weights.cells:
        assume(f"An edge with no {weights} counts 1.")
    amounts = [spare for spare in spares.values() if spare.holds_amounts and weights is None]
    report_unused(spares.values(), "edge attribute", amounts if key else ())
    report_others(graph)
    if any(key in (edge.back or ()) for edge in graph.edges):
        assume(f"An edge's {weights} is the one for the way there, and not for the way back.")
    rows = [(*e[:2], e.data.get(key, 1)) if weights else e[:2] for e in graph.edges]
    return table_of(rows, ROLES, Spelling())


def _solved(
    graph: SimpleGraph, originals: Mapping[str, Hashable], notes: tuple[str, ...], reading: Reading
) -> Subgraphs:
    answer = checked_answer(network := _network_of(graph))

    def last_to_join(depth: list[int]) -> list[int]:
        depth, ends = [0] * FIRST_NODE + depth, zip(graph.first, graph.second, strict=True)
        return [depth[u] if depth[u] > depth[v] else depth[v] for u, v in ends]

    nodes, steps = columns_of(network).names[FIRST_NODE:], []
    for layer in layers(answer, nodes, [1] * len(nodes), last_to_join, graph.weights, 2):
        names = _in_natural_order(list(map(graph.names.__getitem__, layer.items)))
        added = tuple(map(originals.get, names, names))
        size, weight = layer.size, Fraction(layer.gain)
        steps.append(Step(cast(Fraction, layer.level), added, size, weight, weight / size))
    return Subgraphs(network, answer, notes, reading, tuple(steps))


def _network_of(graph: SimpleGraph) -> Network:
    """Goldberg's network has an arc each way for an edge. One gives every cut the same capacity.

    An edge outside the sink's side costs twice its weight: at its own arc if only its head is
    inside, and else at the arc from its head to the sink.
    """
    network = priced_network("Densest subgraph. The last breakpoint is the greatest density.")
    table, count = columns_of(network), len(graph.names)
    table.nodes.add_new([f"node {name}" for name in graph.names])
    nodes = list(range(FIRST_NODE, FIRST_NODE + count))
    doubled = [2 * weight for weight in graph.weights]
    entering: list[Rational] = [0] * (FIRST_NODE + count)
    for head, weight in zip(graph.second, doubled, strict=True):
        entering[head] += weight

    def add(tails: Sequence[int], heads: Sequence[int], upper: Sequence[Any], slope: int) -> None:
        table.extend(tails, heads, *(_same(0, tails) for _ in range(3)), upper, _same(slope, tails))

    add(graph.first, graph.second, doubled, 0)
    add(_same(SOURCE, nodes), nodes, _same(0, nodes), 2)
    heads = list(compress(nodes, entering[FIRST_NODE:]))
    add(heads, _same(SINK, heads), list(filter(None, entering)), 0)
    return network


def _same(number: int, like: Sequence[int]) -> Sequence[int]:
    return array("q", [number]) * len(like)


def _in_natural_order(names: list[str]) -> list[str]:
    """Numbers come first, by their size."""
    names.sort()
    return [*sorted(filter(str.isdigit, names), key=len), *filterfalse(str.isdigit, names)]
