"""From a graph's file and the user's options to a network."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import product
from typing import Any

from ...model import InputError, Network, assume, columns_of, first_few, members, quoted
from ..arcs import ARC_TERMS
from ..node_table import NODE_ROLES
from ..overrides import TERMINALS, Overrides
from ..supplies import Supply
from ..suspicions import GREATEST, is_a_capacity
from ..tables import Column, Roles, Spelling, cell_text, folded, is_missing
from . import gml, graphml, lgf, matrix_market, node_link
from .graph import Edge, Graph, attributes_of, no_attribute
from .names import name_nodes
from .weighing import SETTINGS, Keys, fill

_FORMATS = {
    "lgf": (lgf.fits, lgf.parse),
    "graphml": (graphml.fits, graphml.parse),
    "gml": (gml.fits, gml.parse),
    "node-link": (node_link.fits, node_link.parse),
    "mtx": (matrix_market.fits, matrix_market.parse),
}
_TITLES = {name: term.titles for name, term in ARC_TERMS.items()}
_EDGE_ROLES = Roles(_TITLES | {"cost": f"{_TITLES['cost']} weight", "reverse": ""}, ())
_NODE_ROLES = Roles({k: v for k, v in NODE_ROLES.titles.items() if k != "node_time"}, ())


def graph_format(content: str) -> str | None:
    return next((name for name, (fits, _) in _FORMATS.items() if fits(content)), None)


def graph_in(content: str, format: str, spelling: Spelling) -> Graph:
    """Return a file's graph, for a question in which edges have no direction."""
    graph = _parsed(content, format, Overrides(undirected=True))
    name_nodes(graph, spelling.columns.get("node"))
    return graph


def _parsed(content: str, format: str, overrides: Overrides) -> Graph:
    graph = _FORMATS[format][1](content, overrides)
    graph.check_ends()
    for data in (*graph.nodes.values(), *(edge.data for edge in graph.edges), graph.attributes):
        for key in [key for key, value in data.items() if _is_a_gap(key, value)]:
            del data[key]
    # `to_networkx` keeps the order of the arcs in this way.
    positions = [cell_text(edge.data.get("position")) for edge in graph.edges]
    if {*positions} == {*map(str, range(len(positions)))}:
        graph.edges.sort(key=lambda edge: int(edge.data.pop("position")))
    return graph


def _is_a_gap(key: str, value: Any) -> bool:
    if isinstance(value, str):
        return not value or ((is_missing(value) or value == "NAN") and key not in ("label", "name"))
    return value is None or value == {} or (isinstance(value, Decimal) and value.is_nan())


def _read(format: str, content: str, overrides: Overrides) -> Network:
    graph = _parsed(content, format, overrides)
    stated = _stated(graph, overrides)
    overrides = _with_directions(graph, overrides)
    of_nodes = attributes_of([*graph.nodes.values()])
    keys = _keys(graph, of_nodes, overrides)
    is_asked = overrides.objective or "objective" in stated
    stated = overrides.with_objective(stated, "max", supplied=bool({*keys.nodes} - {"capacity"}))
    network = overrides.empty_network(stated)
    if network.objective == "max" and not is_asked and "lower" in keys.used:
        assume("The objective is taken as max, though there are lower bounds. See --objective.")
    if overrides.named:  # A node that the file lists may be a terminal, even if no edge touches it.
        overrides.terminals(stated).check_among(map(str, graph.nodes), *overrides.named)
    _settle_keys(network, keys, overrides.spelling.columns)
    _check_transits(keys.used.get("transit"), keys)
    _fit_lists(graph, keys, stated.get("horizon"), overrides)
    fill(network, graph, keys)
    _doubt_edges(network, graph.edges, keys)
    priced = "cost" in keys.used or "cost" in overrides.spelling.columns
    overrides.finish(network, stated | overrides.named, literal=True, priced=priced)
    if network.objective == "min-cost" and not overrides.nodes:
        spares = [spare for key, spare in of_nodes.items() if key not in keys.nodes.values()]
        _doubt_supplies(network, spares, overrides.node_columns, "lower" in keys.used)
    return network


GRAPH_READERS: dict[str, Callable[[str, Overrides], Network]] = {
    name: partial(_read, name) for name in _FORMATS
}


def _stated(graph: Graph, overrides: Overrides) -> dict[str, Any]:
    """Name the nodes, and take the settings out of the graph's attributes."""
    attributes = graph.attributes
    if "sink" not in attributes and "target" in attributes:
        attributes["sink"] = attributes.pop("target")
    own = {k: [*map(cell_text, members(attributes[k]))] for k in TERMINALS if k in attributes}
    wanted = [name for names in overrides.named.values() for name in names]
    ids = list(graph.nodes)
    name_nodes(graph, overrides.node_columns.get("node"), wanted)
    renamed = dict(zip(ids, graph.nodes, strict=True))
    stated: dict[str, Any] = {}
    for role, names in own.items():
        # "source" may as well say where the data came from.
        if names and all(name in graph.nodes or name in renamed for name in names):
            stated[role] = [name if name in graph.nodes else renamed[name] for name in names]
            del attributes[role]
            for name in names:
                if name in graph.nodes and renamed.get(name, name) != name:
                    assume(f"The file's {role} {quoted(name)} is taken as a name, not as an id.")
    for key in SETTINGS[2:]:
        if key in attributes and (
            key in ("lambda_range", "horizon") or type(attributes[key]) is str
        ):
            stated[key] = attributes.pop(key)
    return stated


def _with_directions(graph: Graph, overrides: Overrides) -> Overrides:
    """An edge that holds both ways already gets no further opposite."""
    two_way = {edge[:2]: edge for edge in graph.edges if edge.back is not None}
    for (tail, head), edge in two_way.items():
        if tail != head and (head, tail) in two_way:
            assume(
                f"{quoted(tail)} – {quoted(head)} is listed both ways ({edge.place}), and each "
                "edge counts in both directions.",
                topic="listed both ways",
            )
            break
    if not (two_way and overrides.undirected):
        return overrides
    graph.edges = [edge._replace(back=edge.back or {}) for edge in graph.edges]
    return replace(overrides, undirected=False)


def _keys(graph: Graph, of_nodes: Mapping[str, Column], overrides: Overrides) -> Keys:
    columns = attributes_of([edge.data for edge in graph.edges])
    chosen = overrides.spelling.columns
    if chosen.get("reverse"):
        raise InputError("--column reverse=TITLE is for tables. Give each way its own edge.")
    usual = {name: term.attribute for name, term in ARC_TERMS.items()}
    if not overrides.undirected and all(edge.back is None for edge in graph.edges):
        usual["reverse"] = ""
    found = _matched(_EDGE_ROLES, columns, chosen, "edge")
    edges = {k: v for k, v in usual.items() if k not in chosen and v not in found.values()} | found
    if "cost" not in chosen and "cost" not in edges:  # "weight" has another role.
        edges["cost"] = ""
    chosen = {**overrides.node_columns, "node": ""}
    if isinstance(graph.attributes.get("node_capacity"), str):
        chosen.setdefault("node_capacity", graph.attributes.pop("node_capacity"))
    nodes = _matched(_NODE_ROLES, of_nodes, chosen, "node")
    capacity = nodes.pop("node_capacity", None)
    nodes |= {"capacity": capacity} if capacity and "node_capacity" in chosen else {}
    return Keys(columns, edges, nodes, capacity, file=True)


def _matched(
    roles: Roles, present: Mapping[str, Column], chosen: Mapping[str, str], noun: str
) -> dict[str, str]:
    """Attributes match as a table's titles do."""
    titles = list(present)
    found = roles.positions(titles, chosen)
    for role, title in chosen.items():
        if title and role not in found:
            option = f"--column {role}=ATTRIBUTE, or give --column {role}= for none"
            raise no_attribute(noun, title, titles, option)
    for role, positions in found.items():
        if len(positions) > 1:
            raise InputError(
                f"the {noun} attributes {first_few([quoted(titles[at]) for at in positions])} all "
                f"fit {quoted(role)}. Rename all but one, or give --column {role}=ATTRIBUTE."
            )
    return {role: titles[positions[0]] for role, positions in found.items()}


def _settle_keys(network: Network, keys: Keys, chosen: Mapping[str, str]) -> None:
    """Decide what titles alone leave open, now that the question is known."""
    if not columns_of(network).has_costs and "cost" not in chosen:
        del keys.edges["cost"]
    spares = keys.spares
    if _lacks_capacities(network, keys):
        fitting = [spare for spare in spares if spare.may_matter]
        if len(fitting) == 1 and is_a_capacity(fitting[0]):
            keys.take_as("upper", fitting[0], "capacity")
    for (term, used), spare in product(keys.used.items(), spares):
        fits = folded(spare.title) in _EDGE_ROLES.titles[term].split()
        if fits and term not in chosen and spare is not used:
            words = f"The edge attribute {quoted(used.title)} is taken as {quoted(term)}"
            assume(f"{words}, and not {spare}. See {keys.option(term)}.")


def _lacks_capacities(network: Network, keys: Keys) -> bool:
    return network.objective in GREATEST and "upper" in keys.edges and "upper" not in keys.used


def _check_transits(times: Column | None, keys: Keys) -> None:
    """Road networks often carry travel times in seconds, which the question may not need."""
    for cell, number in times.numbers.items() if times else ():
        if number.denominator > 1:
            raise InputError(
                f"the edge attribute {times} has {quoted(cell)}, and a transit time is a whole "
                f"number of steps. Round them, or give {keys.option('transit', None)} to leave "
                "the times out."
            )


def _fit_lists(graph: Graph, keys: Keys, stated: object, overrides: Overrides) -> None:
    """Only attributes with a role count: another list may be a position or a colour."""
    if not overrides.open_end or overrides.horizon is None:
        return

    def terms(records: Iterable[dict[str, Any]], roles: dict[str, str]) -> list[dict[str, Any]]:
        return [{key: data[key] for key in roles.values() if key in data} for data in records]

    edges, nodes = [edge.data for edge in graph.edges], graph.nodes.values()
    parts = overrides.open_end.lists_fitted(
        terms(edges, keys.edges), terms(nodes, keys.nodes), stated, overrides.horizon
    )
    for data, part in zip((*edges, *nodes), parts, strict=True):
        data.update(part)


def _doubt_edges(network: Network, edges: list[Edge], keys: Keys) -> None:
    """Report what the attributes may mean to their writer, and do not mean here."""
    used = keys.used
    if edges and _lacks_capacities(network, keys):
        assume("No attribute gives capacities, so each is taken as infinite.")
    meanings = {"upper": "an infinite capacity", "transit": "no transit time", "cost": "no cost"}
    for term, meaning in meanings.items():
        if term in used and "" in used[term].cells:
            place = edges[used[term].cells.index("")].place
            assume(f"An edge with no {used[term]} is taken to have {meaning} (the first: {place}).")
    negative = re.compile(r"-[0.]*[1-9][0-9./eE+-]*").fullmatch
    if "upper" in used and "lower" not in used:
        for cell in [*filter(negative, used["upper"].cells)][:1]:
            assume(f"The capacity {cell} is taken as written, not as no arc or as no limit.")
    for edge, cell in zip(edges, used["cost"].cells, strict=True) if "cost" in used else ():
        if edge.back == {} and negative(cell):
            assume(f"The cost {cell} ({edge.place}) holds both ways, so going to and fro pays.")
            break


def _doubt_supplies(
    network: Network, spares: list[Column], chosen: Mapping[str, str], has_floors: bool
) -> None:
    """Where no node gives, or none takes, an attribute has most likely been misunderstood."""
    supplies = [Supply(*n[:2]) for nodes in columns_of(network).node_data.values() for n in nodes]
    gives, takes = any(s.may_give for s in supplies), any(s.may_take for s in supplies)
    role = "demand" if gives else "supply"
    if not (gives and takes) and role not in chosen:
        if amounts := [spare for spare in spares if spare.may_matter]:
            raise InputError(
                f"no node has a {role}, but the attribute {first_few(amounts)} may hold it. Give "
                f"--column {role}=ATTRIBUTE, or --column {role}= if there is none."
            )
        if gives or takes:
            assume(f"No node is taken to have a {role}. A demand is a negative supply.")
        elif not has_floors:
            assume("No node has a supply, so flow only goes round. See --nodes.")
