import copy
import re
import tomllib
from contextlib import nullcontext, suppress
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import exactflow
from exactflow.cases import PAPERS, bundled_claims
from exactflow.formats import Overrides, network_document, network_from
from exactflow.solvers import ALGORITHMS
from exactflow.verify.claims import Paper, as_printed, judge, read_paper, theorems
from exactflow.verify.claims.claim import Subject
from exactflow.verify.claims.random_networks import FAMILIES
from support import ROOT, example, parts, replaced

CLAIMS = [claim for name in PAPERS for claim in read_paper(bundled_claims()[name]).claims]
PUBLISHED = (
    "value",
    "pieces",
    "breakpoints",
    "feasible",
    "flow",
    "paths",
    "nodes",
    "arcs",
    "node_count",
    "steps",
)
NAMES = ("step", "from", "to")


def judged(claim, **changes):
    return next(judge(Paper("", [replace(claim, **changes)], file=None)))


def named(claim):
    return re.sub(r".*/", "", claim.place)


def using(procedure):
    return next(claim for claim in CLAIMS if claim.keys.get("procedure") == procedure)


@pytest.mark.parametrize("claim", CLAIMS, ids=named)
def test_each_bundled_claim_has_the_verdict_that_it_records(claim):
    assert judged(claim).verdict == claim.keys["expect"]


@pytest.mark.parametrize(
    "claim", [c for c in CLAIMS if c.expect == "confirmed" and c.keys.keys() & PUBLISHED], ids=named
)
def test_altering_any_one_published_value_refutes_the_claim(claim):
    for path, value in parts(claim.keys):
        if path and path[0] in PUBLISHED and not isinstance(value, list | dict):
            other = "7" if value == "inf" else f"{value} + 1/1000"
            keys = replaced(claim.keys, path, value + 1 if isinstance(value, int) else other)
            # A name that no longer means anything is bad input.
            with suppress(exactflow.InputError) if path[-1] in NAMES else nullcontext():
                assert judged(claim, keys=keys).verdict == "refuted", path


@pytest.mark.parametrize(
    "claim",
    [c for c in CLAIMS if c.expect == "refuted" and c.subject.name.startswith("smallest-")],
    ids=named,
)
def test_no_arc_can_be_taken_from_a_smallest_counterexample(claim):
    document = network_document(claim.subject.network)
    for position in range(len(document["arcs"])):
        smaller = copy.deepcopy(document)
        del smaller["arcs"][position]
        subject = Subject("", network_from(smaller, Overrides()), False, None)
        with suppress(exactflow.InputError):  # It is then outside the procedure's class.
            finding = judged(claim, about=subject)
            assert finding.verdict != "refuted", finding.evidence


@pytest.mark.parametrize(
    ("procedure", "name", "evidence"),
    [
        ("one-flow-for-all-lambda", "no-common-feasible-flow", "no starting flow"),
        ("reduction", "stranded-lower-bound", "Mended: infeasible"),
        ("nonnegative-value", "negative-minimum", "the least flow is 0"),
        ("spm-cuts", "spm-shared-bottleneck", "at λ = 1/2 its best cut is 5/2"),
    ],
)
def test_the_examples_made_for_a_fault_show_it(procedure, name, evidence):
    finding = judged(using(procedure), about=Subject("", example(name), False, None))
    assert finding.verdict == "refuted"
    assert evidence in finding.evidence


@pytest.mark.parametrize(
    ("procedure", "family"), [("parametric-min-flow", "parametric"), ("tdp-line-12", "static")]
)
def test_with_no_fault_left_in_a_transcription_is_right(procedure, family):
    """So it is the one fault, and no slip of ours, that each of the others shows."""
    generator, claim = Random(0), using(procedure)
    keys = {"procedure": procedure, "step_limit": 5000}
    for _ in range(60):
        subject = Subject("", FAMILIES[family](generator), False, None)
        assert judged(claim, about=subject, keys=keys).verdict == "confirmed"


@pytest.mark.parametrize(
    ("procedure", "arcs"),
    [
        ("feasibility-without-return-arc", [("a", "b", 1, 2), ("b", "a", 0, 2)]),
        ("feasibility-with-full-capacities", [("s", "a", 1, 2), ("a", "t", 2, 2)]),
        ("feasibility-by-restriction", [("s", "t", 0, 1)]),
        ("nonnegative-value", [("s", "t", 1, 2)]),
    ],
)
def test_a_faulty_procedure_is_confirmed_where_its_fault_does_not_matter(procedure, arcs):
    network = exactflow.Network("s", "t", objective="min")
    for tail, head, lower, upper in arcs:
        network.add_arc(tail, head, lower=lower, upper=upper)
    assert judged(using(procedure), about=Subject("", network, False, None)).verdict == "confirmed"


def test_every_procedure_and_property_is_used_documented_and_no_algorithm():
    page = (ROOT / "docs" / "claims.md").read_text(encoding="utf-8")
    for key, known in (("procedure", as_printed.PROCEDURES), ("property", theorems._PROPERTIES)):
        assert {claim.keys[key] for claim in CLAIMS if claim.test == key} == known.keys()
        assert all(f"`{name}`" in page for name in known)
    assert not as_printed.PROCEDURES.keys() & ALGORITHMS.keys()


def test_a_network_that_is_a_reconstruction_is_always_called_one():
    for name in PAPERS:
        for network in tomllib.loads(bundled_claims()[name].read_text("utf-8"))["network"].values():
            assert network.get("reconstruction", False) == (
                "reconstructed" in network.get("file", "")
            )


class Spoilt:
    """An answer with one part wrong, to show that each property check can fail."""

    def __init__(self, answer, network):
        self._answer, self._network = answer, network

    def __getattr__(self, name):
        return getattr(self._answer, name)

    def flow(self, at):
        document = {**network_document(self._network), "objective": "max"}
        return exactflow.solve(network_from(document, Overrides())).flow(at)

    def cut(self, at):
        return {"s"}

    @property
    def levels(self):
        return {node: -level for node, level in self._answer.levels.items()}


@pytest.mark.parametrize(
    "name",
    [
        "minimum-flow-equals-maximum-cut",
        "no-decreasing-path-at-the-optimum",
        "flow-from-residual-capacities",
        "cuts-are-nested",
        "property-a",
    ],
)
def test_a_property_check_can_fail_and_then_gives_its_counterexample(name, monkeypatch):
    monkeypatch.setattr(theorems, "solve", lambda n, *a: Spoilt(exactflow.solve(n, *a), n))
    finding = judged(next(claim for claim in CLAIMS if claim.keys.get("property") == name))
    assert finding.verdict == "refuted"
    assert '"format": "exactflow-network/1"' in finding.evidence


def test_a_wrong_algorithm_refutes_its_theorem_of_correctness(monkeypatch):
    def off_by_one(network, work):
        answer = ALGORITHMS["auto"].run(network, work)
        return replace(
            answer, _pieces=tuple(p._replace(intercept=Fraction(-9)) for p in answer.pieces)
        )

    monkeypatch.setitem(
        ALGORITHMS, "dynamic-tree", ALGORITHMS["dynamic-tree"]._replace(run=off_by_one)
    )
    claim = next(claim for claim in CLAIMS if claim.keys.get("property") == "algorithm-is-correct")
    assert judged(claim).verdict == "refuted"


@pytest.mark.parametrize("family", sorted(FAMILIES.keys() - {"static"}))
def test_the_networks_for_the_theorems_often_have_breakpoints(family):
    generator = Random(0)
    answers = [exactflow.solve(FAMILIES[family](generator)) for _ in range(50)]
    assert all(answer.status == "optimal" for answer in answers)
    assert sum(bool(answer.breakpoints) for answer in answers) >= 20
