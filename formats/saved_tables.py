"""The arc table that exactflow writes, and how its settings and nodes are read back."""

import re
from dataclasses import replace
from typing import Any

from ..model import InputError, Network, columns_of, quoted, suggestion, within
from .arcs import ARC_TERMS, ENDS, terms_of
from .network_json import SETTINGS, network_document, settings_from
from .node_table import NodeTable
from .nodes import NODE_TERMS
from .overrides import Overrides
from .tables import Table, csv_text

REMARK = "# exactflow "
NODES_BELOW = re.compile(rf'\n"?{REMARK}nodes"?[,;\t| ]*(?=\n|\Z)')
_COSTS_ASKED = re.compile(rf"(?i:{REMARK}objective)\W+(min-cost(?:-max)?)")


def write_csv(network: Network, delimiter: str) -> str:
    document, table = network_document(network), columns_of(network)
    rows: list[list[Any]] = [
        [REMARK + key, *(value if key == "lambda" else [value])]
        for key, value in document.items()
        if key in SETTINGS
    ]
    timed = bool(table.timetables)
    terms = [name for name in terms_of(network) if table.dynamic or name != "transit"]
    rows.append([*ENDS, *terms, *["time", "arc"] * timed])
    for position, arc in enumerate(document["arcs"]):
        values = [arc.get(name, ARC_TERMS[name].default) for name in terms]
        for time, now in _by_time(values, table.times):
            rows.append([arc["from"], arc["to"], *now, *[time, position] * timed])
    if nodes := document.get("nodes"):
        timed = any(list in map(type, node.values()) for node in nodes.values())
        rows += [[f"{REMARK}nodes"], ["node", *NODE_TERMS, *["time"] * timed]]
        for name, node in nodes.items():
            for time, now in _by_time([node.get(key, "") for key in NODE_TERMS], table.times):
                rows.append([name, *now, *[time] * timed])
    return csv_text(rows, delimiter)


def _by_time(values: list[Any], times: int) -> list[tuple[int | str, list[Any]]]:
    """Return the values at each time, or with an empty time if none of them changes."""
    if list not in map(type, values):
        return [("", values)]
    return [(t, [v[t] if isinstance(v, list) else v for v in values]) for t in range(times)]


def stated_in(table: Table) -> dict[str, Any]:
    stated: dict[str, Any] = {}
    for line, (label, *values) in table.body.comments:
        key, values = label.lower().removeprefix(REMARK), [*filter(None, values)]
        if not label.lower().startswith(REMARK) or not (values or key.split()[0] in SETTINGS):
            continue
        with within(f"{table.body.unit} {line}"):
            if key not in SETTINGS or len(values) != 1 + (key == "lambda"):
                raise InputError(
                    f"cannot read this setting.{suggestion(key, set(SETTINGS) - {key})} Write it "
                    f'as in "{REMARK}source,s" or "{REMARK}lambda,0,1". The keys are '
                    f"{', '.join(SETTINGS)}."
                )
            value = values if key == "lambda" else values[0]
            if stated.setdefault(key, value) != value:
                raise InputError(f"{quoted(key)} has another value above. Keep one.")
    return settings_from(stated)


def stated_costs(content: str) -> dict[str, Any]:
    """Return the objective if it has costs, which must be known before the header is chosen."""
    remarked = _COSTS_ASKED.search(content) if "min-cost" in content else None
    return {"objective": remarked[1]} if remarked else {}


def without_nodes(content: str, overrides: Overrides) -> tuple[str, Overrides]:
    """Part the arcs from a table of nodes below them, whose lines keep their numbers."""
    if not (mark := NODES_BELOW.search(content)):
        return content, overrides
    if overrides.nodes:
        raise InputError(f'it lists nodes below "{REMARK}nodes". Remove those, or the others.')
    below = "\n" * content.count("\n", 0, mark.end()) + content[mark.end() :]
    nodes = NodeTable(below, replace(overrides.spelling, columns={}))
    return content[: mark.start() + 1], replace(overrides, nodes=nodes)


def is_ours(table: Table, stated: dict[str, Any]) -> bool:
    if stated.get("objective") == "min-cost":
        return all(table[role].title == role for role in (*ENDS, "lower", "upper", "cost"))
    return stated.keys() >= {"source", "sink", "objective"}
