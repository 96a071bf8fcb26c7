"""NetworkX graphs in and out."""

from collections.abc import Mapping
from typing import Any

from ...model import (
    Affine,
    Bound,
    InputError,
    Network,
    accounted,
    columns_of,
    missing_package,
    quoted,
)
from ..arcs import ARC_TERMS, written_arcs
from ..nodes import NODE_TERMS, written_nodes
from ..overrides import TERMINALS, Overrides
from ..tables import Column
from .graph import Edge, Graph, attributes_of, no_attribute
from .weighing import SETTINGS, Keys, fill, opposite


@accounted
def from_graph(
    make: type[Network],
    theirs: Any,
    given: dict[str, Any],
    attributes: Mapping[str, str | None],
    demand: str | None,
    node_capacity: str | None,
) -> Network:
    if not hasattr(theirs, "is_multigraph"):
        raise InputError(f"{quoted(theirs)} is not a NetworkX graph. Give one.")
    graph = neutral(theirs)
    of_nodes = attributes_of([*graph.nodes.values()])
    known = [k for k in SETTINGS if given["objective"] != "min-cost" or k not in TERMINALS]
    settings = {key: graph.attributes.pop(key) for key in known if key in graph.attributes}
    settings |= {key: value for key, value in given.items() if value is not None}
    stated_capacity = graph.attributes.pop("node_capacity", None)
    node_keys = _node_keys(of_nodes, demand, node_capacity or stated_capacity)
    plain = Overrides()  # The caller's arguments are among the settings already.
    settings = plain.with_objective(settings, "max", supplied=bool({*node_keys} - {"capacity"}))
    if settings["objective"] != "min-cost":
        if not settings.keys() >= {*TERMINALS}:
            raise InputError(
                "the graph names no source or no sink. Give source= and sink=, or for the "
                'objective min-cost give nodes a "demand".'
            )
        plain.terminals(settings).check_among(map(str, graph.nodes), *TERMINALS)
    if ordered := all(type(edge.data.get("position")) is int for edge in graph.edges):
        graph.edges.sort(key=lambda edge: edge.data["position"])
    network = plain.empty_network(settings, make=make)
    columns = attributes_of([edge.data for edge in graph.edges], ["position"] * ordered)
    capacity = "capacity" if "capacity" in of_nodes and node_capacity != "" else None
    fill(network, graph, Keys(columns, _keys(columns, attributes), node_keys, capacity))
    return plain.finish(network, settings, literal=True)


def _node_keys(present: Mapping[Any, Column], demand: str | None, capacity: Any) -> dict[str, str]:
    """Return the attribute of each term that some node has. One that the user names must be."""
    for word, key in (("demand", demand != "demand" and demand), ("node_capacity", capacity)):
        if key and key not in present:
            raise no_attribute("node", key, present, f"{word}=")
    keys = {term: term for term in NODE_TERMS if term not in (demand, capacity)}
    keys |= {"demand": demand or "", "capacity": capacity}
    return {term: key for term, key in keys.items() if key and key in present}


def neutral(graph: Any) -> Graph:
    """To NetworkX, 1 and "1" are two nodes. Here they would become one."""
    by_text: dict[str, Any] = {}
    for node in graph:
        if (first := by_text.setdefault(str(node), node)) is not node:
            raise InputError(
                f"two different nodes are written {quoted(str(node))}, of the types "
                f"{type(first).__name__} and {type(node).__name__}. Rename one."
            )
    back: dict[Any, Any] | None = None if graph.is_directed() else {}
    edges = [Edge(tail, head, data, back) for tail, head, data in graph.edges(data=True)]
    return Graph(dict(graph.nodes(data=True)), edges, dict(graph.graph))


def _keys(present: Mapping[Any, Column], attributes: Mapping[str, str | None]) -> dict[str, str]:
    """Return each term's attribute. One that the user names must be there."""
    keys = {term: key for term, key in attributes.items() if key is not None}
    if keys.get("upper") == "capacity" and "capacity" not in present and "upper" in present:
        keys["upper"] = "upper"
    for term, key in keys.items():
        if key not in present and key != ARC_TERMS[term].attribute:
            option = f"{term}=, or give {term}=None if there is none"
            raise no_attribute("edge", key, present, option)
    return keys


def to_graph(network: Network) -> Any:
    try:
        import networkx
    except ImportError:
        raise missing_package("NetworkX") from None
    settings = {key: getattr(network, key) for key in SETTINGS}
    if not columns_of(network).has_range:
        settings["lambda_range"] = None
    graph = networkx.MultiDiGraph(**{k: v for k, v in settings.items() if v not in (None, "")})
    graph.add_nodes_from(network.nodes)
    for name, terms in written_nodes(network, _plain):
        if "supply" in terms:
            demand = opposite(terms.pop("supply"))
            terms["demand"] = [*map(_plain, demand)] if type(demand) is list else _plain(demand)
        if "capacity" in terms:
            graph.graph["node_capacity"] = "capacity"
        graph.nodes[name].update(terms)
    for position, (tail, head, terms) in enumerate(written_arcs(network, _plain)):
        data = {ARC_TERMS[term].attribute: value for term, value in terms.items()}
        graph.add_edge(tail, head, position=position, **data)
    return graph


def _plain(bound: Bound | None) -> Any:
    return bound.constant if isinstance(bound, Affine) and not bound.slope else str(bound or "inf")
