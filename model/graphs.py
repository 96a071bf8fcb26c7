"""NetworkX graphs in and out."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from .affine import Affine
from .bounds import Bound
from .errors import InputError, missing_package, quoted, suggestion
from .terminals import Terminals

if TYPE_CHECKING:
    from .network import Network

_DEFAULTS = {"lower": 0, "upper": "inf", "transit": 0}
_USUAL = {"lower": "lower", "upper": "capacity", "transit": "transit"}
_OTHER_NAMES = {
    "lower": {"lower_bound", "lowerbound", "lb", "min_flow", "min_capacity", "Lower"},
    "upper": {"upper", "upper_bound", "ub", "cap", "Capacity"},
    "transit": {"transit_time", "travel_time", "time", "duration", "Transit"},
}
_SETTINGS = ("source", "sink", "objective", "lambda_range", "horizon", "name", "description")


def from_graph(
    make: "type[Network]", graph: Any, given: dict[str, Any], attributes: Mapping[str, str | None]
) -> "Network":
    if not hasattr(graph, "is_multigraph"):
        raise InputError(f"{quoted(graph)} is not a NetworkX graph. Give one.")
    settings = {"objective": "max"} | {
        key: graph.graph[key] for key in graph.graph.keys() & _SETTINGS
    }
    settings |= {key: value for key, value in given.items() if value is not None}
    if not settings.keys() >= {"source", "sink"}:
        raise InputError("the graph names no source or no sink. Give source= and sink=.")
    terminals = Terminals(settings.pop("source"), settings.pop("sink"))
    terminals.check_among(map(str, graph), "source", "sink")
    edges = list(graph.edges(data=True))
    if all(type(data.get("position")) is int for _, _, data in edges):
        edges.sort(key=lambda edge: edge[2]["position"])
    keys = _keys({key for _, _, data in edges for key in data}, attributes)
    _refuse_strays(edges, keys, dynamic=settings.get("horizon") is not None)
    network = make(terminals.source, terminals.sink, **settings)  # type: ignore[arg-type]
    for tail, head, data in edges:
        terms = {term: data.get(key, _DEFAULTS[term]) for term, key in keys.items()}
        network.add_arc(tail, head, **terms)
        if not graph.is_directed():
            if terms.get("lower", 0) != 0:
                raise InputError(
                    f"the edge {quoted(tail)} – {quoted(head)} has a lower bound but no direction. "
                    "Use a directed graph."
                )
            network.add_arc(head, tail, **terms)
    terminals.join(network)
    return network


def _keys(present: set[Any], attributes: Mapping[str, str | None]) -> dict[str, str]:
    """Return each term's attribute. One that no edge has must not pass as an infinite bound."""
    keys = {term: key for term, key in attributes.items() if key is not None}
    if keys.get("upper") == "capacity" and "capacity" not in present and "upper" in present:
        keys["upper"] = "upper"
    others = present - {*keys.values(), "position"}
    for term, key in keys.items():
        if key not in present and (key != _USUAL[term] or (term == "upper" and others)):
            raise InputError(
                f"no edge has the attribute {quoted(key)}.{suggestion(key, map(str, present))} "
                f"Name the right one with {term}=, or give {term}=None if there is none."
            )
    return keys


def _refuse_strays(edges: list[Any], keys: dict[str, str], *, dynamic: bool) -> None:
    """An edge that has a term under another name must not get the default."""
    for term, key in keys.items():
        having = {name for _, _, data in edges if key in data for name in data}
        lacking = {name: (u, v) for u, v, data in edges if key not in data for name in data}
        for name, (tail, head) in lacking.items():
            mistyped = str(name)[:1].lower() == key[:1].lower() and suggestion(str(name), [key])
            alike = mistyped or name in _OTHER_NAMES[term]
            if alike and name not in {*having, *keys.values()} and (dynamic or term != "transit"):
                raise InputError(
                    f"the edge {quoted(tail)} → {quoted(head)} has {quoted(name)} but no "
                    f"{quoted(key)}. Rename it, or give {term}={quoted(name)} or {term}=None."
                )


def to_graph(network: "Network") -> Any:
    try:
        import networkx
    except ImportError:
        raise missing_package("NetworkX", "peers") from None
    settings = {key: getattr(network, key) for key in _SETTINGS}
    if not network._has_range:
        settings["lambda_range"] = None
    graph = networkx.MultiDiGraph(**{k: v for k, v in settings.items() if v not in (None, "")})
    graph.add_nodes_from(network.nodes)
    every_time = map(network.arcs, range(network._table.times if network._table.timetables else 1))
    for position, by_time in enumerate(zip(*every_time, strict=True)):
        data = {}
        for term, key in _USUAL.items():
            values = [_plain(getattr(arc, term)) for arc in by_time]
            if len(set(values)) > 1:
                data[key] = values
            elif values[0] != _DEFAULTS[term]:
                data[key] = values[0]
        graph.add_edge(by_time[0].tail, by_time[0].head, position=position, **data)
    return graph


def _plain(term: Bound | int | None) -> Any:
    if isinstance(term, Affine) and not term.slope:
        return term.constant
    return "inf" if term is None else term if isinstance(term, int) else str(term)
