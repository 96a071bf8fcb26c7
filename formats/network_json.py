"""exactflow's own network file."""

import re
from itertools import chain
from typing import Any

from ..model import (
    Bound,
    InputError,
    Network,
    accounted,
    assume,
    columns_of,
    leave_unused,
    printable,
    quoted,
    text,
    within,
)
from .arcs import ARC_TERMS, ENDS, add_arcs, written_arcs
from .documents import check_format, check_keys
from .json_records import Records, with_records
from .json_text import parse_json
from .nodes import NODE_TERMS, unwritten_nodes, written_nodes
from .open_end import OpenEnd
from .overrides import Overrides
from .suspicions import doubt_nodes

NETWORK_FORMATS = {1: "exactflow-network/1", 2: "exactflow-network/2"}
SETTINGS = ("name", "description", "objective", "source", "sink", "lambda", "horizon")

_CONTENT = ("format", "nodes", "arcs")
_ARC_KEYS = (*ENDS, *ARC_TERMS)
# Other tools' words, which are too far from ours for spelling to find.
_SYNONYMS = {
    "capacity": "upper", "cap": "upper", "max": "upper", "min": "lower", "demand": "lower",
    "tail": "from", "source": "from", "head": "to", "time": "transit", "edges": "arcs",
    "links": "arcs", "λ": "lambda", "range": "lambda", "target": "to", "weight": "cost",
}  # fmt: skip


def read_json(content: str, overrides: Overrides) -> Network:
    defaults = {key: term.default for key, term in ARC_TERMS.items()}
    by_columns = None if overrides.open_end else with_records(content, "arcs", ENDS, defaults)
    return network_from(by_columns or parse_json(content), overrides)


@accounted
def network_from(document: Any, overrides: Overrides) -> Network:
    if not isinstance(document, dict):
        raise InputError(
            f'the file holds {quoted(document)}. A network is an object with "objective", '
            '"source", "sink" and "arcs".'
        )
    format = document.get("format", NETWORK_FORMATS[1])
    if isinstance(format, str) and format.startswith("exactflow-answer/"):
        raise InputError("this is an answer, where a network is expected. Give the network first.")
    check_format(format, NETWORK_FORMATS.values())
    document = dict(document)
    _carry_over(document.pop("reading", {}))
    check_keys(document, ("format", *SETTINGS, "nodes", "arcs"), synonyms=_SYNONYMS)
    listed = document["nodes"].values() if isinstance(document.get("nodes"), dict) else ()
    supplied = any(isinstance(data, dict) and data.keys() - {"capacity"} for data in listed)
    stated = overrides.with_objective(settings_from(document), None, supplied=supplied)
    network = overrides.empty_network(stated)
    if not isinstance(document.get("arcs"), list | Records):
        raise InputError(
            '"arcs" is missing or not a list. Write "arcs": [{"from": "s", "to": "t", "upper": 1}].'
        )
    if overrides.open_end and overrides.horizon is not None:
        document |= _lists_fitted(document, overrides.horizon, overrides.open_end)
    _add(network, document["arcs"])
    _set_nodes(network, document.get("nodes", {}))
    overrides.finish(network, stated, literal="format" in document)
    doubt_nodes(network, document.get("nodes", ()))
    return network


def _lists_fitted(document: dict[str, Any], horizon: int, open_end: OpenEnd) -> dict[str, Any]:
    arcs, nodes = document["arcs"], document.get("nodes")
    of_nodes = nodes.values() if type(nodes) is dict else ()
    parts = open_end.lists_fitted(arcs, of_nodes, document.get("horizon"), horizon)
    if type(nodes) is not dict:
        return {"arcs": parts}
    return {"arcs": parts[: len(arcs)], "nodes": dict(zip(nodes, parts[len(arcs) :], strict=True))}


def _carry_over(reading: Any) -> None:
    """`convert --json` prints how its input was read, and that holds for this network too."""
    reporters = {"assumed": assume, "unused": leave_unused}
    for state, sentences in reading.items() if isinstance(reading, dict) else [(None, None)]:
        if state not in reporters or not isinstance(sentences, list):
            raise InputError('"reading" is not as exactflow wrote it. Remove it.')
        for sentence in sentences:
            reporters[state](printable(sentence))


def _add(network: Network, arcs: list[Any] | Records) -> None:
    if isinstance(arcs, Records):
        add_arcs(network, arcs.columns, arcs.pairs)
        return
    keys = set(chain.from_iterable(arcs)) if set(map(type, arcs)) <= {dict} else {None}
    plain = keys <= set(_ARC_KEYS)
    tails, heads = ([arc.get(key) for arc in arcs if plain] for key in ENDS)
    if not plain or not set(map(type, chain(tails, heads))) <= {str}:
        tails, heads = [], []
        for position, arc in enumerate(arcs):
            try:
                tail, head = _ends(arc)
            except InputError as error:
                raise error.within(f"arc {position}") from None
            tails.append(tail)
            heads.append(head)
    used = [(key, term) for key, term in ARC_TERMS.items() if key in keys]
    terms = {key: [arc.get(key, term.default) for arc in arcs] for key, term in used}
    add_arcs(network, {"from": tails, "to": heads, **terms})


def _set_nodes(network: Network, nodes: Any) -> None:
    example = '{"mill": {"supply": 3}}'
    if not isinstance(nodes, dict):
        raise InputError(f'"nodes" is {quoted(nodes)}. Write it by name, as in {example}.')
    for name, data in nodes.items():
        with within(f"node {printable(name)}"):
            if not isinstance(data, dict):
                raise InputError(f"it is {quoted(data)}. Write it as in {example}.")
            if "demand" in data:
                raise InputError('unknown key "demand". Write a demand as a negative "supply".')
            check_keys(data, NODE_TERMS, synonyms={"upper": "capacity", "b": "supply"})
            if null := [key for key, value in data.items() if value is None]:
                raise InputError(f'"{null[0]}" is null. Give it a value, or leave the key out.')
        network.set_node(name, **data)


def settings_from(document: dict[str, Any]) -> dict[str, Any]:
    """Return the arguments of `Network` that the document states."""
    stated = {key: value for key, value in document.items() if key not in _CONTENT}
    for key, value in stated.items():
        if key in ("source", "sink"):
            stated[key] = _node(document, key)
        elif value is None:
            raise InputError(f'"{key}" is null. Give it a value, or leave the key out.')
        elif key in ("name", "description") and not isinstance(value, str):
            raise InputError(f'"{key}" is {quoted(value)}. Write text in double quotes.')
    if "lambda" in stated:
        stated["lambda_range"] = stated.pop("lambda")
    return stated


def _ends(arc: object) -> tuple[str, str]:
    if not isinstance(arc, dict):
        raise InputError(f'it is {quoted(arc)}. Write it as {{"from": "s", "to": "t"}}.')
    check_keys(arc, _ARC_KEYS, synonyms=_SYNONYMS)
    return _node(arc, "from"), _node(arc, "to")


def _node(members: dict[str, Any], key: str) -> str:
    if key not in members:
        raise InputError(f'"{key}" is missing. Give each arc "from" and "to".')
    name = members[key]
    if type(name) is int:
        return text(name)
    if not isinstance(name, str):
        raise InputError(f'"{key}" is {quoted(name)}. Name a node by text or an integer.')
    return name


def network_heading(network: Network) -> dict[str, Any]:
    """Return what the network's file holds besides its format and its arcs."""
    texts = {"name": network.name, "description": network.description}
    heading: dict[str, Any] = {key: words for key, words in texts.items() if words}
    heading["objective"] = network.objective
    if network.objective != "min-cost":
        heading |= {"source": str(network.source), "sink": str(network.sink)}
    if columns_of(network).has_range:
        heading["lambda"] = [text(end) for end in network.lambda_range]
    if network.horizon is not None:
        heading["horizon"] = network.horizon
    return heading


def whole_document(network: Network) -> dict[str, Any]:
    """Return the network's file with the nodes that it leaves out, since a cut may name them."""
    document = network_document(network)
    if bare := unwritten_nodes(network):
        document["nodes"] = document.get("nodes", {}) | {name: {} for name in bare}
    return document


def network_document(network: Network) -> dict[str, Any]:
    """Return the content of the network's file."""
    written = written_arcs(network, _bound_text)
    arcs = [{"from": str(tail), "to": str(head), **terms} for tail, head, terms in written]
    nodes = {str(name): terms for name, terms in written_nodes(network, _bound_text)}
    heading = {"format": NETWORK_FORMATS[columns_of(network).version], **network_heading(network)}
    return heading | ({"nodes": nodes} if nodes else {}) | {"arcs": arcs}


def _bound_text(bound: Bound | None) -> str:
    """Write 2*lambda for 2λ, which other programs' parsers are more likely to read."""
    return re.sub(r"(?<=[0-9])λ", "*λ", str(bound or "inf")).replace("λ", "lambda")
