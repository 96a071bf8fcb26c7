"""Answers for the hunt's networks, true and forged, on which two checkers must agree."""

import os
from contextlib import suppress
from fractions import Fraction
from random import Random
from unittest.mock import patch

import pytest

import exactflow
from exactflow.formats import point_document
from exactflow.solvers.core import proofs
from exactflow.verify.hunt.networks.drawing import draw
from exactflow.verify.hunt.networks.scope import Scope

from . import ROOT, parts, replaced

FORMAL = ROOT / "formal" / "exactflow-formal"
needs_formal = pytest.mark.skipif(not FORMAL.exists(), reason="`make formal` has not been run")
if os.environ.get("EXACTFLOW_FORMAL"):
    assert FORMAL.exists(), "EXACTFLOW_FORMAL is set, so run `make formal` first."

SCOPES = [
    Scope(objective, parametric, max_nodes=14)
    for objective in ("max", "min", "min-cost", "min-cost-max")
    for parametric in (False, True, True)
    if objective != "min-cost-max" or not parametric
]
WORDS = (
    "optimal", "unbounded", "infeasible", "cuts", "levels", "growing", "shrinking", "lower",
    "upper", "inf", "-inf", "0", "1", "2/4", "-0", "1.0", None, True, 0, 1, [], {},
)  # fmt: skip


def nearby(value):
    """Well-formed values that differ a little."""
    if isinstance(value, list):
        yield from (value[:i] + value[i + 1 :] for i in range(len(value)))
        yield from (value + value[-1:], value[::-1])
    elif isinstance(value, dict):
        yield from ({k: v for k, v in value.items() if k != key} for key in value)
        yield {**value, "verified": True}
    elif isinstance(value, int):
        yield from (value - 1, value + 1)
    else:
        with suppress(ValueError, TypeError):
            yield from (str(Fraction(value) + d) for d in (1, -1, Fraction(1, 10**30)))
        yield from WORDS[:7]


def true_answer(number, generator):
    """Each kind of proof occurs, in full and in short form, with and without a chosen point."""
    scope = SCOPES[number % len(SCOPES)]
    network = draw(scope, 0, number // len(SCOPES)).network
    others = ["partitioning", "spm"] if "cost" not in scope.objective else ["network-simplex"]
    try:
        answer = exactflow.solve(network, generator.choice(["auto", *others]))
    except exactflow.NotApplicableError:
        answer = exactflow.solve(network)
    with patch.object(proofs, "SHORTEN_FROM", generator.choice([0, 5000])):
        document = answer.to_dict()
    ends = [end for end in answer.bounded or () if isinstance(end, Fraction)]
    if ends and generator.random() < 0.3:
        document["at"] = [point_document(answer, sum(ends) / len(ends))]
    return network, document


def forged(document, generator):
    """Change one part or two. Some of the results are still proofs."""
    for _ in range(generator.choice([1, 1, 2])):
        by_place = {}  # So that a long list does not take most of the changes.
        for path, value in list(parts(document))[1:]:
            place = tuple(key for key in path if isinstance(key, str)), len(path)
            by_place.setdefault(place, []).append((path, value))
        alike = generator.choice(list(by_place.values()))
        path, value = generator.choice(alike)
        choices = generator.choice([[*nearby(value)]] * 3 + [[new for _, new in alike], WORDS])
        document = replaced(document, path, generator.choice(choices or WORDS))
    return document


def answers(numbers, forgeries):
    """Yield a network, an answer and whether it is a solver's own."""
    for number in numbers:
        generator = Random(number)
        network, document = true_answer(number, generator)
        yield network, document, True
        yield from ((network, forged(document, generator), False) for _ in range(forgeries))


def is_accepted(network, document):
    with suppress(exactflow.ProofError):
        exactflow.check(network, document)
        return True
    return False
