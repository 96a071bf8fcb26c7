"""The networks of a claims file: written out in it, or read from the files that it names."""

import os
from functools import partial
from pathlib import Path
from typing import Any

from ...cases import bundled_networks
from ...formats import (
    Location,
    OpenEnd,
    Overrides,
    Spelling,
    Witness,
    network_at,
    network_from,
    node_table_at,
)
from ...model import Network
from .claim import Subject, Table, a_flag, a_table

_QUESTION = ("source", "sink", "objective", "lambda", "horizon")
_OF_A_FILE = ("file", "nodes", "undirected", "sheet", "columns")


def named_files(table: Table, folder: Path) -> list[Path]:
    paths = (folder / name for name in map(table.keys.get, ("file", "nodes")) if type(name) is str)
    return [path for path in paths if os.path.isfile(path)]


def read_subject(
    name: str, table: Table, folder: Path, asked: set[bool], witness: Witness
) -> Subject:
    """`asked` tells of each claim whether the horizon is its question.

    `witness` sees each file that is read, but for a bundled case.
    """
    reconstruction = table.get("reconstruction", a_flag, False)
    read = partial(_from_a_file if "file" in table.keys else _written_out, table, folder, witness)
    open_ended = (read(open_end := OpenEnd()), open_end) if True in asked else None
    network = open_ended[0] if open_ended and asked == {True} else read(None)
    return Subject(name, network, reconstruction, table.text("file", "") or None, open_ended)


def _written_out(table: Table, folder: Path, witness: Witness, open_end: OpenEnd | None) -> Network:
    keys = {k: v for k, v in table.keys.items() if k not in ("reconstruction", "undirected")}
    nodes = None
    if isinstance(keys.get("nodes"), str):
        nodes = node_table_at(folder / keys.pop("nodes"), Spelling(), witness)
    undirected = table.get("undirected", a_flag, False)
    overrides = Overrides(nodes=nodes, undirected=undirected, open_end=open_end)
    return overrides.read_by(partial(network_from, keys))


def _from_a_file(table: Table, folder: Path, witness: Witness, open_end: OpenEnd | None) -> Network:
    table.allow(("reconstruction", *_OF_A_FILE, *_QUESTION))
    given: dict[str, Any] = {key: table.keys.get(key) for key in _QUESTION}
    given["lambda_range"] = given.pop("lambda")
    given["sheet"] = table.text("sheet", "") or None
    titles = Table(table.get("columns", a_table, {}))
    given["columns"] = {role: titles.text(role) for role in titles.keys}
    given["undirected"] = table.get("undirected", a_flag, False)
    if "nodes" in table.keys:
        # What is no file may be a sheet's name. One in the working folder is never meant.
        nodes = Path(table.text("nodes"))
        is_path = os.path.exists(folder / nodes) or os.path.exists(nodes)
        given["nodes"] = folder / nodes if is_path else nodes
    if open_end:
        given |= {"open_end": open_end, "horizon": None}
    beside = folder / table.text("file")
    case = None if os.path.exists(beside) else bundled_networks().get(table.text("file"))

    def see(path: Location, content: bytes) -> None:
        if path != case:
            witness(path, content)

    return network_at(case or beside, witness=see, **given)
