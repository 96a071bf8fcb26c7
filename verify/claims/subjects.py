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
from ...model import Network, accounting, printable, within
from .claim import Subject, Table, a_flag, a_table
from .limits import COPIES, Clock

_QUESTION = ("source", "sink", "objective", "lambda", "horizon")
_OF_A_FILE = ("file", "nodes", "undirected", "sheet", "columns")


def read_subjects(
    document: Table, folder: Path, clock: Clock, inputs: dict[Location, bytes]
) -> dict[str, Subject]:
    """Each file that is read goes into `inputs` and earns time, but for a bundled case."""
    subjects, files, copies = {}, set[Path](), 0
    for name, keys in document.get("network", a_table, {}).items():
        with within(place := f"[network.{printable(name)}]"), accounting(place):
            table = Table(a_table(keys))
            for file in _named_files(table, folder) - files:
                files.add(file)
                clock.input_size += file.stat().st_size
            form = _from_a_file if "file" in keys else _written_out
            read = partial(form, table, folder, inputs.__setitem__)
            asked, reconstruction = (
                _asked(document, name),
                table.get("reconstruction", a_flag, False),
            )
            with clock.running():
                open_ended = (read(open_end := OpenEnd()), open_end) if True in asked else None
                network = open_ended[0] if open_ended and asked == {True} else read(None)
            subjects[name] = Subject(name, network, reconstruction, keys.get("file"), open_ended)
            COPIES.check(copies := copies + max(network.arc_count, 1) * (network.horizon or 0))
    return subjects


def _named_files(table: Table, folder: Path) -> set[Path]:
    paths = (folder / name for name in map(table.keys.get, ("file", "nodes")) if type(name) is str)
    return {path.resolve() for path in paths if os.path.isfile(path)}


def _asked(document: Table, name: str) -> set[bool]:
    """For each claim or run about this network: is the horizon its question?"""
    claims = [keys for keys in document.each("claim", a_table, []) if keys.get("test") != "none"]
    alone = name if len(document.keys["network"]) == 1 else None
    runs = [keys for keys in document.get("run", a_table, {}).values() if isinstance(keys, dict)]
    named = (keys for keys in claims + runs if keys.get("network", alone) == name)
    return {keys.get("test") == "quickest" for keys in named}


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
