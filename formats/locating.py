"""From a path, or the name of something bundled, to its content."""

import hashlib
import os
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Literal, TypeAlias

from ..cases import bundled, bundled_claims, bundled_networks, bundled_tables
from ..model import (
    InputError,
    Network,
    Objective,
    accounted,
    printable,
    quoted,
    suggestion,
    within,
)
from .archives import is_workbook
from .files import read_bytes, read_input
from .network_csv import ROLES
from .node_table import NODE_ROLES, NodeTable, lists_nodes, side_file
from .overrides import Overrides
from .registry import parse_network
from .saving import Location
from .tables import Spelling, opened

Witness: TypeAlias = Callable[[Location, bytes], None]


def read(
    path: Location,
    *,
    format: str | None = None,
    source: object = None,
    sink: object = None,
    objective: Objective | None = None,
    lambda_range: tuple[object, object] | None = None,
    horizon: int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    columns: Mapping[str, str] | None = None,
    step: object = None,
    capacity_period: object = None,
    rounding: Literal["up", "nearest", "down"] | None = None,
    sheet: str | None = None,
    nodes: Location | None = None,
    undirected: bool = False,
) -> Network:
    """Return the network in a file, or the bundled case of that name if there is no such file.

    The format is recognised from the content. The other arguments supply or override what the
    file says, and `source` and `sink` may be lists. `nodes` is a table of supplies and capacities,
    or a sheet's name. `undirected` adds the opposite of each arc. Raises `InputError`, which names
    the file, the place and the cause. What was assumed or left unused is in the network's
    `reading`.
    """
    columns = columns or {}
    return network_at(**locals())


@accounted
def network_at(
    path: Location,
    *,
    format: str | None = None,
    nodes: Location | None = None,
    witness: Witness = lambda path, content: None,
    **given: Any,
) -> Network:
    """`given` has the fields of `Overrides` and `Spelling`, as a command's options do.

    `witness` sees the bytes that are read, since a pipe gives them only once.
    """
    spelling = Spelling(**{key: given.pop(key) for key in given.keys() & vars(Spelling())})
    given |= Overrides(**given).named
    overrides = Overrides(**given, spelling=spelling)
    if not isinstance(nodes, str | os.PathLike | None):
        raise InputError(f"nodes= is of the type {type(nodes).__name__}. Give a path.")
    with within(label(path)):
        content, overrides = _opened(path, nodes, overrides, witness)
        return overrides.read_by(partial(parse_network, content, format))


def _opened(
    path: Location, nodes: Location | None, overrides: Overrides, witness: Witness
) -> tuple[str, Overrides]:
    """Return the network's text, and the overrides with its spelling and the table of nodes."""
    if path == nodes == "-":
        raise InputError("the nodes cannot come from there too. Give --nodes a file.")
    witness(path, raw := bytes_at(path, bundled_networks()))
    chosen = overrides.spelling.columns
    of_nodes = {role: title for role, title in chosen.items() if role in NODE_ROLES.titles}
    of_arcs = {role: title for role, title in chosen.items() if role not in of_nodes}
    spelling, side = (replace(overrides.spelling, columns=c) for c in (of_arcs, of_nodes))
    sheet: str | Callable[[str], bool] | None = None
    if is_workbook(raw):
        fits = partial(lists_nodes, spelling=replace(side, delimiter=","))
        if nodes is None:  # Supplies would be an error beside a terminal.
            is_open = not (overrides.source or overrides.sink)
            sheet = fits if is_open and overrides.objective in (None, "min-cost") else None
        elif nodes != "-" and not os.path.exists(nodes):
            sheet = os.fspath(nodes)
        elif os.path.exists(path) and nodes != "-" and os.path.samefile(path, nodes):
            sheet = fits
    content, spelling = opened(raw, ROLES, spelling, companion=sheet)
    table = None
    if spelling.workbook and spelling.workbook.companion:
        title, listed, side = spelling.workbook.companion
        place = f"{label(path)}, sheet {quoted(title)}"
        table = NodeTable(listed, replace(side, columns=of_nodes), place)
    elif nodes is not None:
        if sheet:
            raise InputError("no second sheet lists nodes. Give --nodes the name of one.")
        table = node_table_at(nodes, side, witness)
    elif of_nodes:
        overrides = replace(overrides, node_columns=of_nodes)
    return content, replace(overrides, spelling=spelling, nodes=table)


def node_table_at(path: Location, spelling: Spelling, witness: Witness) -> NodeTable:
    with side_file(label(path)):
        witness(path, raw := bytes_at(path, {}))
        return NodeTable(*opened(raw, NODE_ROLES, spelling, side=True), label(path))


def note_digest(digests: dict[str, str], path: Location, content: bytes) -> None:
    """Record a file's SHA-256 under its name, or under its path if another has that name."""
    short, digest = os.path.basename(label(path)), hashlib.sha256(content).hexdigest()
    digests[short if digests.get(short, digest) == digest else label(path)] = digest


def label(path: Location) -> str:
    return "standard input" if path == "-" else printable(os.fspath(path))


def bytes_at(path: Location, cases: Mapping[str, Path]) -> bytes:
    name = os.fspath(path)
    if path == "-":
        return read_input(sys.stdin.buffer)
    if name in cases and not (os.path.exists(name) and not os.path.isdir(name)):
        return read_bytes(cases[name])
    if cases and not os.path.exists(name):
        if name in bundled() | bundled_tables() | bundled_claims():
            raise InputError("this bundled case is for another command. See `exactflow cases`.")
        remedy = suggestion(name, cases) or " Check the path, or see `exactflow cases`."
        raise InputError(f"there is no such file or bundled case.{remedy}")
    return read_bytes(name)
