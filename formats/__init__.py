"""Readers and writers. A format is recognised from the content, never from the file's name."""

import os
import re
from collections.abc import Callable

from ..model import Answer, InputError, Network, quoted
from .answer_json import parse_answer
from .dimacs import DIMACS, PBFS, PSEUDOFLOW, write_dimacs
from .files import decode, make_folder, read_bytes, write_text
from .json_text import format_json, parse_json
from .network_json import network_document, network_from, read_json
from .overrides import Overrides
from .replies import Reply, read_reply, reply_from

__all__ = [
    "READERS", "Overrides", "Reply", "decode", "format_json", "make_folder", "network_document",
    "network_from", "parse_answer", "parse_json", "parse_network", "read_bytes", "read_reply",
    "reply_from", "write", "write_dimacs", "write_text",
]  # fmt: skip

READERS: dict[str, Callable[[str, Overrides], Network]] = {
    "json": read_json,
    "dimacs": DIMACS.read,
    "pseudoflow": PSEUDOFLOW.read,
    "pbfs": PBFS.read,
}

_PROBLEM_LINE = re.compile(r"^[^\S\n]*p[^\S\n]+(\S+)", re.MULTILINE)


def parse_network(content: str, format: str | None, overrides: Overrides) -> Network:
    """Return the network in a file's text, recognising the format if none is given."""
    if format is not None and format not in READERS:
        raise InputError(f"there is no format {quoted(format)}. Use one of {', '.join(READERS)}.")
    return READERS[format or _recognise(content)](content, overrides)


def write(content: Network | Answer, path: str | os.PathLike[str]) -> None:
    """Save a network or an answer as JSON. The file is written whole or not at all."""
    document = network_document(content) if isinstance(content, Network) else content.to_dict()
    write_text(path, format_json(document) + "\n")


def _recognise(content: str) -> str:
    start = content.lstrip()[:1]
    if not start:
        raise InputError("it is empty. Give a file that holds a network.")
    if start in "{[":
        return "json"
    problem = _PROBLEM_LINE.search(content)
    if problem is None:
        raise InputError(
            'the format is not recognised: JSON starts with "{", and DIMACS, pseudoflow and PBFS '
            'files have a line that starts with "p". Use one of these, or name it with --format.'
        )
    return "pbfs" if problem[1] == "pmax" else "pseudoflow" if problem[1].isdigit() else "dimacs"
