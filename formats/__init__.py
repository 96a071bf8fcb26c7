"""Readers and writers, one a format. For a network, `read` is the way in and `write` out."""

from .answer_json import parse_answer, point_document
from .conversion import WRITERS
from .files import decode, read_bytes
from .json_text import format_json, parse_json
from .locating import Witness, bytes_at, label, network_at, node_table_at, note_digest, read
from .network_json import network_document, network_from
from .open_end import OpenEnd
from .overrides import Overrides
from .registry import READERS, format_of, parse_network, write
from .replies import Reply, read_reply, reply_from
from .saving import (
    Location,
    check_ending,
    ending_of,
    guarding,
    make_folder,
    protect,
    reserve,
    write_bytes,
    write_text,
)
from .tables import Spelling

__all__ = [
    "READERS", "WRITERS", "Location", "OpenEnd", "Overrides", "Reply", "Spelling", "Witness",
    "bytes_at",
    "check_ending", "decode", "ending_of", "format_json", "format_of", "guarding", "label",
    "make_folder", "network_at", "network_document", "network_from", "node_table_at", "note_digest",
    "parse_answer", "parse_json",
    "parse_network", "point_document", "protect", "read", "read_bytes", "read_reply", "reply_from",
    "reserve", "write", "write_bytes", "write_text",
]  # fmt: skip
