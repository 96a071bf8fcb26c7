"""Exact numbers, bounds, networks, answers and errors. This room imports no other."""

from .affine import Affine
from .answer import ANSWER_FORMAT, Answer, Lines, Piece, Proof, Status, claims, has_optimum
from .arrays import packed
from .bounds import Bound
from .coercion import infinite_sign, to_affine, to_bound, to_count, to_interval, to_number, to_upper
from .errors import (
    ExactflowError,
    InputError,
    NotApplicableError,
    ProofError,
    ReplayError,
    WorkLimitError,
    printable,
    quoted,
    sentence,
    suggestion,
    within,
)
from .expression import parse_bound
from .network import Arc, Network, Objective, arc_text, counted, summary, upper_bound
from .nonlinear.algebraic import exact
from .nonlinear.curve import Curve
from .nonlinear.polynomials import polynomial_text
from .numbers import (
    End,
    Interval,
    Rational,
    decimal_text,
    from_digits,
    interval_text,
    ratio_text,
    text,
)

__all__ = [
    "ANSWER_FORMAT",
    "Affine",
    "Answer",
    "Arc",
    "Bound",
    "Curve",
    "End",
    "ExactflowError",
    "InputError",
    "Interval",
    "Lines",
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
    "decimal_text",
    "exact",
    "from_digits",
    "has_optimum",
    "infinite_sign",
    "interval_text",
    "packed",
    "parse_bound",
    "polynomial_text",
    "printable",
    "quoted",
    "ratio_text",
    "sentence",
    "suggestion",
    "summary",
    "text",
    "to_affine",
    "to_bound",
    "to_count",
    "to_interval",
    "to_number",
    "to_upper",
    "upper_bound",
    "within",
]
