"""A network in another form: one of our formats, or its linear program."""

from typing import NamedTuple

from .. import formats
from ..formats import WRITERS, Location, ending_of, write_text
from ..formats.conversion import cautions, lost_nodes
from ..model import Answer, Network, text

PROGRAMS = ("lp", "mps")


class Converted(NamedTuple):
    """`facts` are for `--json`."""

    content: str
    notes: list[str]
    facts: dict[str, str]


def converted(network: Network, format: str) -> Converted:
    if format not in PROGRAMS:
        content = WRITERS[format](network)
        return Converted(content, cautions(network, format) + lost_nodes(network, format), {})
    from ..verify.lp.export import export

    content, factor, notes = export(network, format)
    return Converted(content, notes, {"factor": text(factor)})


def program_of(path: Location) -> str | None:
    """Return the kind of linear program that the ending names."""
    return ending_of(path)[1:] if ending_of(path)[1:] in PROGRAMS else None


def write(content: Network | Answer, path: Location, *, format: str | None = None) -> None:
    """Save a network or an answer, whole or not at all.

    A network's format is `format`, else the one that the path's ending names, else JSON. As
    "lp" or "mps" it is the linear program, whose comments say how it is scaled. Raises
    `InputError` if something would be lost, or if the ending promises a format that is not written.
    An answer is always JSON.
    """
    program = format or program_of(path)
    if isinstance(content, Network) and program in PROGRAMS:
        write_text(path, converted(content, program).content)
    else:
        formats.write(content, path, format=format)
