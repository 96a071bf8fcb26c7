"""What a file's nodes are called: by their ids, or by an attribute such as "label"."""

from collections.abc import Collection
from typing import Any

from ...model import InputError, assume, quoted
from ..tables import cell_text, folded
from .graph import Graph, no_attribute

_NAMING = ("label", "name")
_FOR_IDS = "give --column node= for the ids"


def name_nodes(graph: Graph, chosen: str | None, wanted: Collection[str] = ()) -> None:
    """Rename the nodes, if an attribute names them better. `wanted` are the terminals.

    `chosen` is the user's attribute, or empty for the ids.
    """
    keys = dict.fromkeys(key for data in graph.nodes.values() for key in data)
    if chosen in ("", "id") and chosen not in keys:
        return
    if chosen and chosen not in keys:
        raise no_attribute("node", chosen, keys, f"--column node=ATTRIBUTE, or {_FOR_IDS}")
    likely = [chosen] if chosen else [k for word in _NAMING for k in keys if folded(k) == word]
    ids_fit = all(name in graph.nodes for name in wanted)
    for key in likely:
        names = {node: cell_text(data.get(key)) for node, data in graph.nodes.items()}
        distinct = {*names.values()} - {""}
        if len(distinct) < len(names):
            if chosen:
                raise InputError(
                    f"{quoted(key)} does not give each node a name of its own. Mend that, or "
                    f"{_FOR_IDS}."
                )
            continue
        fits = distinct.issuperset(wanted)
        is_better = graph.numbered if fits == ids_fit else fits
        if chosen or is_better or all(node == name for node, name in names.items()):
            if not chosen and fits and ids_fit:
                _doubt(key, names, wanted)
            _rename(graph, key, names)
            return


def _doubt(key: str, names: dict[Any, str], wanted: Collection[str]) -> None:
    """Ids that only count the nodes from 0 are a writer's, which no user has in mind."""
    counts = all(node == str(at) for at, node in enumerate(names))
    for name in wanted:
        if names[name] != name and not counts:
            words = f"{quoted(name)} is taken as a node's {quoted(key)}, and not as another's id."
            assume(f"{words} See --column node=.", topic="ids and labels")


def _rename(graph: Graph, key: str, names: dict[Any, str]) -> None:
    for data in graph.nodes.values():
        del data[key]
    graph.nodes = {names[node]: data for node, data in graph.nodes.items()}
    graph.edges = [e._replace(tail=names[e.tail], head=names[e.head]) for e in graph.edges]
