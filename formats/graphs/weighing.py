"""A graph's attributes become a network's terms. Those with no role are weighed as columns are."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from ...model import (
    Affine,
    InputError,
    Network,
    assume,
    columns_of,
    first_few,
    leave_unused,
    printable,
    quoted,
    to_affine,
    within,
)
from ...model.bounds import negated
from ...model.network import UNUSED_COSTS
from ..arcs import ARC_TERMS, ArcColumns, add_arcs
from ..suspicions import Evidence, Suspicion, doubt_nodes, likely_costs, names_a_cost
from ..tables import Column, report_unused
from .graph import Edge, Graph, attributes_of

SETTINGS = ("source", "sink", "objective", "lambda_range", "horizon", "name", "description")


class Keys(NamedTuple):
    """The attribute of each term. An edge's may be absent, unless the user said it has none.

    `columns` are the edges' attributes. `idle_capacity` is that of nodes which counts only with
    costs. In a `file`, as in a table, a mere likeness is refused, and the remedy is an option.
    """

    columns: Mapping[Any, Column]
    edges: dict[str, Any]
    nodes: dict[str, Any]
    idle_capacity: str | None = None
    file: bool = False

    @property
    def used(self) -> dict[str, Column]:
        """The column of each term that some edge has."""
        return {term: self.columns[key] for term, key in self.edges.items() if key in self.columns}

    @property
    def spares(self) -> dict[Column, Any]:
        """The other columns, each with its attribute."""
        return {spare: key for key, spare in self.columns.items() if key not in self.edges.values()}

    def take_as(self, term: str, spare: Column, meaning: str) -> None:
        self.edges[term] = self.spares[spare]
        assume(f"The edge attribute {spare} is taken as the {meaning}. See {self.option(term)}.")

    def option(self, term: str, value: object = "") -> str:
        """Return how the user names an attribute, or with `None` says that there is none."""
        if self.file:
            return f"--column {term}={'' if value is None else value or 'ATTRIBUTE'}"
        return f"{term}={value}"


def fill(network: Network, graph: Graph, keys: Keys) -> None:
    """Add the arcs and the nodes' terms."""
    if not columns_of(network).has_costs:
        # A graph often has weights and demands that are for another question.
        for term in keys.nodes.keys() - {"capacity"}:
            del keys.nodes[term]
        if keys.edges.pop("cost", "weight") != "weight":
            leave_unused(UNUSED_COSTS)
    else:
        _find_costs(keys)
        if keys.idle_capacity:
            keys.nodes.setdefault("capacity", keys.idle_capacity)
    _weigh_spares(network, graph.edges, keys)
    report_others(graph, keys.nodes.values())
    _add_edges(network, graph.edges, keys)
    _set_nodes(network, graph, keys.nodes)
    columns_of(network).nodes.declare(graph.rows or graph.nodes)


def report_others(graph: Graph, of_nodes: Iterable[str] = ()) -> None:
    report_unused(attributes_of([*graph.nodes.values()], [*of_nodes]).values(), "node attribute")
    report_unused(attributes_of([graph.attributes], ["name"]).values(), "graph attribute")


def _find_costs(keys: Keys) -> None:
    """With no weights, NetworkX would take every cost as 0."""
    if "cost" not in keys.edges or "cost" in keys.used:
        return
    if "cost" in keys.spares.values():
        keys.edges["cost"] = "cost"
    elif len(fitting := likely_costs(keys.spares)) > 1:
        raise InputError(
            f'no edge has a "weight", but {first_few(fitting)} may be the cost. Name one with '
            f"{keys.option('cost')}, or give {keys.option('cost', None)}."
        )
    elif fitting:
        keys.take_as("cost", fitting[0], "cost")


def _weigh_spares(network: Network, edges: list[Edge], keys: Keys) -> None:
    """An edge that has a term under another name must not get the default."""
    spares, ends = [*keys.spares], [edge[:2] for edge in edges]
    bounds = {term: column for term, column in keys.used.items() if term != "cost"}
    rivals = [spare for spare in spares if "cost" in keys.edges and names_a_cost(spare)]
    vacant = [term for term in keys.edges if term not in bounds and term != "cost"]
    found = list(Evidence(network, ends, bounds, vacant).suspicions(spares))
    for term, known in bounds.items():
        # Some edges have the term, and the others perhaps a stand-in.
        instead = [s for s in spares if not any(map(all, zip(s.cells, known.cells, strict=True)))]
        instead = [spare for spare in instead if spare.may_matter]
        found += Evidence(network, ends, bounds, [term]).suspicions(instead)
    if keys.file:
        found.sort(key=lambda each: (not each.strong, not each.spare.may_matter))
    for suspicion in found:
        if suspicion.strong or keys.file:
            raise _unsure(suspicion, keys)
    report_unused(spares, "edge attribute", suspects=rivals + [each.spare for each in found])


def _unsure(suspicion: Suspicion, keys: Keys) -> InputError:
    term, spare, _ = suspicion
    if term == "reverse":
        return InputError(
            f"the edge attribute {spare} suggests that an edge holds for the way back too. Give "
            "each way its own edge, --undirected for all, or --column reverse= if each is one way."
        )
    named = keys.option(term, "" if keys.file else spare)
    return InputError(
        f"some edges have {spare} but no {quoted(keys.edges[term])}. Rename it, or give {named} "
        f"or {keys.option(term, None)}{' if there is none' * keys.file}."
    )


def _add_edges(network: Network, edges: list[Edge], keys: Keys) -> None:
    arcs, lower = [], keys.edges.get("lower")
    for edge in edges:
        arcs.append(edge)
        if edge.back is not None:
            if lower not in edge.back and not _is_zero(edge.data.get(lower, 0)):
                error = InputError(
                    f"the edge {quoted(edge.tail)} – {quoted(edge.head)} has a lower bound but no "
                    "direction. Use a directed graph."
                )
                raise error.within(edge.place) if keys.file else error
            # A loop is its own way back. Callers in Python count on two arcs for every edge.
            if edge.back or not keys.file or edge.tail != edge.head:
                data = {**edge.data, **edge.back}
                arcs.append(Edge(edge.head, edge.tail, data, None, edge.place))
    terms: ArcColumns = {
        term: [arc.data.get(key, ARC_TERMS[term].default) for arc in arcs]
        for term, key in keys.edges.items()
        if term in ARC_TERMS
    }
    if not keys.file:  # Its nodes may be any objects.
        for at, arc in enumerate(arcs):
            network.add_arc(*arc[:2], **{term: values[at] for term, values in terms.items()})
        return
    try:
        add_arcs(network, {"from": [a.tail for a in arcs], "to": [a.head for a in arcs], **terms})
    except InputError as error:
        raise error.within(arcs[network.arc_count].place) from None


def _is_zero(amount: Any) -> bool:
    try:
        return not any(to_affine(amount))
    except InputError:
        return False


def _set_nodes(network: Network, graph: Graph, keys: dict[str, str]) -> None:
    for name, data in graph.nodes.items() if keys else ():
        terms = {term: data[key] for term, key in keys.items() if key in data}
        with within(f"node {printable(name)}"):
            if empty := [keys[term] for term, value in terms.items() if value is None]:
                raise InputError(f"{quoted(empty[0])} is None. Give it a value, or remove it.")
            if terms.keys() >= {"supply", "demand"}:  # Exports fill each gap with 0.
                terms.pop(next((t for t in ("demand", "supply") if _is_zero(terms[t])), ""), None)
            if "demand" in terms:
                with within(quoted(keys["demand"])):
                    supply = opposite(terms.pop("demand"))
                if terms.keys() - {"capacity"}:
                    raise InputError("it has both a demand and a supply. Give one.")
                terms["supply"] = supply
        if terms:
            network.set_node(name, **terms)
    doubt_nodes(network, graph.nodes if keys else ())


def opposite(amount: Any) -> Any:
    """A demand is a negative supply, and a supply a negative demand."""
    is_many = isinstance(amount, list | tuple) or getattr(amount, "ndim", 0) > 0
    if is_many and not isinstance(amount, Affine):
        return [*map(opposite, amount)]
    if hasattr(amount, "free_symbols"):  # The network keeps sympy's symbol for its answer.
        return -amount
    return negated(to_affine(amount))
