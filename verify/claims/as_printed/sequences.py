"""Lemma 2 of Zhang, Ward and Feng's appendix, on sequences that stay at their last term."""

from typing import Any

from ....model import InputError, Rational, text, to_number
from ..claim import Claim, Finding, list_of
from .running import side_by_side


def limit_of_difference(claim: Claim) -> Finding:
    sequences = claim.each("sequences", _non_decreasing)
    if len(sequences) != 2 or len(sequences[0]) != len(sequences[1]):
        raise InputError('"sequences" is α and then β. Give two lists of the same length.')
    (*_, alpha), (*_, beta) = sequences
    return side_by_side(
        lambda: f"the limit {text(alpha - beta)}", f"the limit {text(beta - alpha)}"
    )


def _non_decreasing(given: Any) -> list[Rational]:
    terms = list_of(to_number)(given)
    if not terms or terms != sorted(terms):
        raise InputError("the lemma is for sequences that never fall. Give such, as in [0, 1, 1].")
    return terms
