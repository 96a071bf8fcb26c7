"""Quick tests of the checker's every rule, for which mutation testing keeps the score.

True answers must pass, in every form that the solvers and the specification allow.
"""

import random
from fractions import Fraction

import pytest

import exactflow
from exactflow.cli.answers import point_document
from support import build, example, expected_curves, parts, replaced

WHOLE_LINE = ("-inf", "inf")
NETWORKS = {
    **{name: example(name) for name in expected_curves()},
    "both ends infinite": build(
        ("s", "a", "-9", "3 + λ"),
        ("a", "t", "-9 - λ", "5 - 2λ"),
        ("s", "t", "λ", "inf"),
        objective="min",
        lambda_range=WHOLE_LINE,
    ),
    "the whole line": build(
        ("s", "t", "2λ + 1", "2λ + 3"),
        ("s", "a", "λ/3", "inf"),
        ("a", "t", "-λ", "inf"),
        objective="min",
        lambda_range=WHOLE_LINE,
    ),
    "negative λ": build(("s", "a", 0, "-λ/2"), ("a", "t", "1/3", "2"), lambda_range=("-inf", 5)),
    "takers": build(
        ("s", "a", "λ", 9),
        ("a", "t", 0, 2),
        ("a", "b", 0, 1),
        ("b", "t", 0, 5),
        lambda_range=(0, 9),
    ),
    "two obstacles": build(("s", "t", "λ", 1), ("s", "t", 2, "λ"), lambda_range=(0, 3)),
    "unbounded below": build(
        ("t", "a", "λ", "inf"), ("a", "s", 0, "inf"), objective="min", lambda_range=(0, 1)
    ),
    "waiting": build(
        ("s", "a", 0, ["2λ", "λ", 0], 1),
        ("a", "a", 0, "inf", 1),
        ("a", "t", 0, [0, 1, 2], 0),
        lambda_range=(0, "inf"),
        horizon=2,
    ),
    "ties": build(
        ("s", "x", 0, "inf"),
        ("x", "a", 0, 1),
        ("s", "a", 0, "4 - λ"),
        ("a", "b", 0, 3),
        ("b", "y", 0, 2),
        ("y", "t", 0, "inf"),
        ("s", "c", 0, "9 - λ"),
        ("c", "a", 0, 1),
        ("x", "y", 0, 1),
        ("y", "c", 0, "inf"),
        ("a", "x", 0, 7),
        lambda_range=("-inf", 9),
    ),
    "one point, with slopes": build(
        ("s", "a", 0, "3λ"),
        ("a", "t", 0, "9 - λ"),
        ("s", "b", 0, "λ"),
        ("b", "t", 0, 1),
        lambda_range=(2, 2),
    ),
    "cancelling bends": build(
        ("s", "a", 0, "λ"),
        ("a", "t", 0, 0),
        ("s", "b", 0, "1 + λ"),
        ("b", "t", 0, "9 - λ"),
        lambda_range=(-1, 3),
    ),
    "very long numbers": build(("s", "t", 0, 10**5000)),
    "piecewise linear": build(
        ("s", "a", 0, "max(λ - 1, 2λ - 3)"),
        ("a", "b", 0, 4),
        ("b", "t", 0, "min(5, 9 - λ)"),
        ("s", "c", 0, "max(9, λ)"),
        ("c", "t", 0, 1),
        ("s", "d", 0, 1),
        ("d", "t", 0, "max(2, 3 - λ)"),
        lambda_range=WHOLE_LINE,
    ),
    "curved, shrinking": build(
        ("s", "a", 0, "2 - λ^3"),
        ("s", "x", 0, "inf"),
        ("x", "b", 0, 1),
        ("a", "b", 0, 3),
        ("b", "a", 0, "inf"),
        ("b", "t", 0, "4 + λ"),
        ("s", "c", 0, "9 - λ"),
        ("c", "b", 0, 1),
        lambda_range=WHOLE_LINE,
    ),
    "curved, one irrational point": build(
        ("s", "a", 0, "λ^2 - 2"),
        ("b", "t", 0, "2 - λ^2"),
        ("s", "c", 0, "λ"),
        ("c", "t", 0, 9),
        lambda_range=(0, 9),
    ),
    "curved, one rational point": build(
        ("s", "a", 0, "λ^2 - 1"),
        ("b", "t", 0, "1 - λ"),
        ("s", "c", 0, "λ"),
        ("c", "t", 0, 1),
        lambda_range=(0, 9),
    ),
    "curved, with a flat turn": build(
        ("s", "a", 0, "(λ - 1)^3 + 1"), ("a", "t", 0, 2), lambda_range=(0, "inf")
    ),
    "curved, infeasible": build(
        ("s", "a", 0, "λ^2 - 2"), ("a", "t", 0, "1 - λ"), lambda_range=(0, 2)
    ),
    "curved, always negative": build(("s", "a", 0, "λ^2 - 9"), lambda_range=(0, 2)),
    "curved, unbounded": build(("s", "a", 0, "λ^2 - 2"), ("s", "t", 0, "inf"), lambda_range=(0, 2)),
}


def documents(name):
    """Yield the answers by cuts and by levels, each with a flow and a cut at some points."""
    network = NETWORKS[name]
    for algorithm in ("dynamic-tree", "spm"):
        try:
            answer = exactflow.solve(network, algorithm)
        except exactflow.NotApplicableError:
            continue
        ends = {end for piece in answer.pieces for end in piece[:2] if isinstance(end, Fraction)}
        points = [point_document(network, answer, at) for at in sorted(ends)]
        yield answer.to_dict() | ({"at": points} if points else {})


@pytest.mark.parametrize("name", NETWORKS)
def test_a_true_answer_passes(name):
    answers = list(documents(name))
    assert answers
    for document in answers:
        exactflow.check(NETWORKS[name], document)


def others(value):
    if isinstance(value, list):
        return [None, value + value[-1:], value[1:], value[::-1]]
    if isinstance(value, dict):
        return [None, {**value, "more": "0"}, dict(list(value.items())[:-1])]
    return [None, True, -1, 99, "inf", "-inf", "2/4", "3/1", "1/7", "99", "nothing", [], ["s", 0]]


@pytest.mark.parametrize("name", [name for name in NETWORKS if NETWORKS[name].arc_count < 12])
def test_a_changed_claim_fails_and_nothing_crashes(name):
    for document in documents(name):
        changes = [(path, new) for path, old in parts(document) for new in others(old)]
        for path, new in random.Random(0).sample(
            changes, min(len(changes), 60 if "curved" in name else 150)
        ):
            corrupt = replaced(document, path, new)
            try:
                exactflow.check(NETWORKS[name], corrupt)
            except exactflow.ProofError:
                continue
            evidence = {"proof": None, "at": None}
            assert corrupt | evidence == document | evidence, (path, new)
