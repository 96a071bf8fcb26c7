"""Exact numbers, bounds, networks, answers and errors. This room imports no other."""

from .affine import Affine
from .answer import ANSWER_FORMAT, Answer, Piece, Proof, Status, claims
from .coercion import to_affine, to_count, to_interval, to_number, to_upper
from .errors import (
    ExactflowError,
    InputError,
    NotApplicableError,
    ProofError,
    ReplayError,
    WorkLimitError,
    printable,
    quoted,
    suggestion,
)
from .network import Arc, Network, Objective, arc_text, counted, summary
from .numbers import End, Interval, Rational, from_digits, interval_text, ratio_text, text

__all__ = [
    "ANSWER_FORMAT",
    "Affine",
    "Answer",
    "Arc",
    "End",
    "ExactflowError",
    "InputError",
    "Interval",
    "Network",
    "NotApplicableError",
    "Objective",
    "Piece",
    "Proof",
    "ProofError",
    "Rational",
    "ReplayError",
    "Status",
    "WorkLimitError",
    "arc_text",
    "claims",
    "counted",
    "from_digits",
    "interval_text",
    "printable",
    "quoted",
    "ratio_text",
    "suggestion",
    "summary",
    "text",
    "to_affine",
    "to_count",
    "to_interval",
    "to_number",
    "to_upper",
]  # fmt: skip
