"""Exact numbers, bounds, networks, answers and errors. This room imports no other."""

from . import limits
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
    first_few,
    missing_package,
    printable,
    quoted,
    sentence,
    suggestion,
    within,
)
from .expression import parse_bound
from .limits import common_denominator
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
from .terminals import Terminals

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
    "Terminals",
    "WorkLimitError",
    "arc_text",
    "claims",
    "common_denominator",
    "counted",
    "decimal_text",
    "exact",
    "first_few",
    "from_digits",
    "has_optimum",
    "infinite_sign",
    "interval_text",
    "limits",
    "missing_package",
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
