"""The formats by name. One is recognised from the content, never from the file's name."""

import os
import re
from collections.abc import Callable

from ..model import Answer, InputError, Network, accounted, printable, quoted
from ..model.collector import collector_paused
from .conversion import WRITERS
from .dimacs import PBFS, PROBLEM_LINE, PSEUDOFLOW, read_dimacs
from .graphs import GRAPH_READERS, graph_format
from .json_text import format_json
from .network_csv import ROLES, read_csv
from .network_json import read_json
from .overrides import Overrides
from .saving import Location, check_ending, ending_of, write_text
from .tables import commonest_delimiter
from .tables.layout import SPACES, likeliest_header
from .tables.margins import find_margins
from .tntp import read_tntp

READERS: dict[str, Callable[[str, Overrides], Network]] = {
    "json": read_json,
    "csv": read_csv,
    "tsv": read_csv,
    "dimacs": read_dimacs,
    "pseudoflow": PSEUDOFLOW.read,
    "pbfs": PBFS.read,
    "tntp": read_tntp,
    **GRAPH_READERS,
}

_ENDINGS = {f".{name}": name for name in WRITERS} | {
    ".max": "dimacs",
    ".min": "dimacs",
    ".pmax": "pbfs",
}
_METADATA = re.compile(r"(?im)^[^\S\n]*+<(NUMBER OF|END OF METADATA)")


@collector_paused()
@accounted
def parse_network(content: str, format: str | None, overrides: Overrides) -> Network:
    """Return the network in a text. With no format, that is recognised."""
    format = _known(
        format or (overrides.spelling.workbook and "csv") or _recognise(content, overrides)
    )
    if format != "tntp" and overrides.are_for_roads:
        raise InputError(
            f"--step, --rounding and --capacity-period are for TNTP, not {format}. Leave them out."
        )
    if overrides.node_columns and format not in GRAPH_READERS:
        raise InputError(
            f"--column {min(overrides.node_columns)}= is for a table of nodes. Give --nodes FILE."
        )
    return READERS[format](content, overrides)


def write(content: Network | Answer, path: Location, *, format: str | None = None) -> None:
    """Save a network in `format`, else as the ending says, else as JSON. An answer is JSON."""
    if isinstance(content, Network):
        if not (format := format or format_of(path, content)):
            check_ending(path, ".json", remedy=f", or with one of {' '.join(list(_ENDINGS)[1:])}")
        if _known(format := format or "json") not in WRITERS:
            raise InputError(f"{format} is read, but not written. Use one of {', '.join(WRITERS)}.")
        write_text(path, WRITERS[format](content))
    elif format in (None, "json"):
        if format is None:
            check_ending(path, ".json")
        write_text(path, format_json(content.to_dict()) + "\n")
    else:
        raise InputError(f"an answer cannot be saved as {quoted(format)}. Use json.")


def format_of(path: Location, network: Network | None = None) -> str | None:
    """Return the format that the ending names. DIMACS has one ending for each of its problems."""
    if network and ending_of(path) == (".max" if network.objective == "min-cost" else ".min"):
        raise InputError(
            f"{printable(os.fspath(path))}: the objective is {network.objective}, and in "
            "DIMACS .min is for min-cost and .max for max. Give another ending."
        )
    return _ENDINGS.get(ending_of(path))


def _known(format: str) -> str:
    if format not in READERS:
        raise InputError(f"there is no format {quoted(format)}. Use one of {', '.join(READERS)}.")
    return format


def _recognise(content: str, overrides: Overrides) -> str:
    spelling = overrides.spelling
    start = re.search(r"\S", content)
    if start is None:
        raise InputError("it is empty. Give a file that holds a network.")
    if graph := graph_format(content):
        return graph
    if start[0] == "{":
        return "json"
    header = likeliest_header(content[:1_000_000], ROLES, spelling)
    metadata = _METADATA.search(content, 0, 10_000)
    if header and header.has(ROLES.needed):
        # A comment of another format may list its columns too.
        comment = header.titles[0].lower().split()[:1] in (["c"], ["~"])
        if not metadata and not (
            (comment or header.delimiter == SPACES) and PROBLEM_LINE.search(content)
        ):
            return "csv"
    if metadata:
        return "tntp"
    if find_margins(content, spelling, labelled=True):  # A row may well be called P.
        return "csv"
    if problem := PROBLEM_LINE.search(content):
        kind = problem[1].lower()
        return "pbfs" if kind == "pmax" else "pseudoflow" if kind.isdigit() else "dimacs"
    if start[0] == "[" or re.match(r"\s*+(//|/\*|```).*+\s*+\{", content):
        return "json"
    if (
        (header and header.positions)
        or spelling.columns
        or (overrides.source and overrides.sink)
        or commonest_delimiter(content, spelling)
        or find_margins(content, spelling, labelled=False)
    ):
        return "csv"
    raise InputError(
        'the format is not recognised: JSON starts with "{", a table has a header with "from" and '
        '"to" (see --column), TNTP has <NUMBER OF LINKS>, and DIMACS, pseudoflow and PBFS have a '
        'line that starts with "p". LGF, GraphML, GML and Matrix Market are read too. Use one of '
        "these, or name it with --format."
    )
