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
from exactflow.verify.claims.as_printed import spm
from exactflow.verify.claims.claim import Subject
from exactflow.verify.claims.random_networks import FAMILIES
from support import ROOT, build, example, parts, replaced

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
REFUTED = [claim for claim in CLAIMS if claim.expect == "refuted"]


def judged(claim, **changes):
    return next(judge(Paper("", [replace(claim, **changes)])))


def named(claim):
    return re.sub(r".*/", "", claim.place)


def running(procedure, network, **keys):
    claim = next(claim for claim in CLAIMS if claim.test == "procedure")
    subject = network and Subject("", network, False, None)
    return judged(claim, about=subject, keys={"procedure": procedure, **keys})


def published(claim):
    """Yield the claim's keys with each published value altered in turn."""
    for path, value in parts(claim.keys):
        if path and path[0] in PUBLISHED and not isinstance(value, list | dict):
            yield path, replaced(claim.keys, path, altered(value))


def altered(value):
    return value + 1 if isinstance(value, int) else "7" if value == "inf" else f"{value} + 1/1000"


@pytest.mark.parametrize("claim", CLAIMS, ids=named)
def test_each_bundled_claim_has_the_verdict_that_it_records(claim):
    found = judged(claim)
    assert (found.verdict, found.unexpected) == (claim.keys["expect"], None)


@pytest.mark.parametrize("claim", REFUTED, ids=named)
def test_a_bundled_refutation_has_a_kind_a_caveat_a_record_and_a_row_in_the_errata(claim):
    assert claim.caveat
    assert claim.keys.keys() & {"correction", "evidence"}
    heading = {"result": "False as stated", "procedure": "Step that fails", "misprint": "Misprint"}
    blocks = (ROOT / "docs" / "errata.md").read_text("utf-8").split("\n\n")
    tables = "\n".join(block for block in blocks if block.startswith(f"| {heading[claim.kind]} |"))
    assert f"| {claim.where}{' †' * ('extraction' in claim.caveat)} |" in tables


def test_the_errata_have_no_row_that_is_not_run():
    page = (ROOT / "docs" / "errata.md").read_text("utf-8")
    assert page.count("\n| ") - page.count("\n|---") == len(REFUTED)


@pytest.mark.parametrize("claim", REFUTED, ids=named)
def test_altering_a_refuted_value_or_its_record_is_caught(claim):
    changes = [keys for _, keys in published(claim)]
    for path, value in parts(claim.keys):
        if path[:1] == ("correction",) and len(path) == 3:
            other = [*value, "1/7"] if isinstance(value, list) else altered(value)
            changes.append(replaced(claim.keys, path, other))
    if claim.keys.get("breakpoints") == []:
        changes.append(claim.keys | {"breakpoints": ["1/7"]})
    if "evidence" in claim.keys:
        changes.append(claim.keys | {"evidence": claim.keys["evidence"][:-2]})
    assert changes
    for keys in changes:
        found = judged(claim, keys=keys)
        assert found.verdict == "refuted"
        assert found.unexpected, keys


def test_a_procedure_that_fails_in_another_way_is_caught():
    claim = next(claim for claim in REFUTED if claim.keys.get("procedure") == "mfpsn-sign-of-beta")
    found = judged(claim, keys=claim.keys | {"procedure": "rcdadp-line-20"})
    assert found.verdict == "refuted"
    assert "records other evidence: As printed: 6 + λ" in found.unexpected


@pytest.mark.parametrize(
    "claim", [c for c in CLAIMS if c.expect == "confirmed" and c.keys.keys() & PUBLISHED], ids=named
)
def test_altering_any_one_published_value_refutes_the_claim(claim):
    for path, keys in published(claim):
        # A name that no longer means anything is bad input.
        with suppress(exactflow.InputError) if path[-1] in NAMES else nullcontext():
            assert judged(claim, keys=keys).verdict == "refuted", path


@pytest.mark.parametrize(
    "claim",
    [c for c in REFUTED if c.about and c.about.name.startswith("smallest-")],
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


ONE_ARC = build(("s", "t", 0, 1), objective="min")


def path(first, last, high):
    arcs = ("s", "u", 0, first), ("u", "v", 0, "inf"), ("v", "t", 0, last)
    return build(*arcs, lambda_range=(0, high))


@pytest.mark.parametrize(
    ("procedure", "network", "evidence"),
    [
        ("one-flow-for-all-lambda", example("no-common-feasible-flow"), "no starting flow"),
        ("reduction", example("stranded-lower-bound"), "Mended: infeasible"),
        ("nonnegative-value", example("negative-minimum"), "the least flow is 0"),
        ("feasibility-by-restriction", build(("s", "t", 1, 1), objective="min"), "0 on s → t"),
        ("tdp-tret", ONE_ARC, "Without DELETE's condition: TRET(s) calls DELETE(t)"),
        ("tdp-without-line-12", ONE_ARC, "Without line 12: not done"),
        ("super-arcs", build(("s", "a", [1, 0, 0], 1, 1), ("a", "s", 0, 1, 1), objective="min",
            horizon=2), "infeasible. Mended: 0"),
        ("expansion-is-acyclic", build(("s", "t", 0, 1), ("t", "s", 0, 1), horizon=0), "cycle"),
        ("spm-inverse", path("λ", 1, 2), "has no inverse"),
        ("spm-inverse", path("1 + λ", "2 - λ", 2), "is 0 nowhere"),
        ("spm-stops", example("spm-never-settles"), "The limit: u1 at 1/2"),
        ("spm-post-processing-constants", build(("s", "u", 0, "λ"), ("s", "w", 0, "λ"),
            ("u", "v", 0, "inf"), ("v", "t", 0, "2 - λ"), lambda_range=(0, 2)), "0 on [0, 1]"),
    ],
)  # fmt: skip
def test_the_examples_made_for_a_fault_or_a_limit_of_scope_show_it(procedure, network, evidence):
    finding = running(procedure, network)
    assert finding.verdict == "refuted"
    assert evidence in finding.evidence


@pytest.mark.parametrize(
    ("procedure", "family", "keys"),
    [
        ("parametric-min-flow", "parametric", {}),
        ("parametric-min-flow", "parametric", {"search": "sddp"}),
        ("tdp", "static", {}),
        ("tdp-line-12", "static", {}),
        ("feasibility-test", "maybe-infeasible", {}),
        ("dynamic-residual", "dynamic", {}),
        ("spm-truncation", "bipartite", {}),
        ("spm-post-processing", "bipartite", {}),
    ],
)
def test_with_no_fault_left_in_a_transcription_is_right(procedure, family, keys):
    """So it is the one fault, and no slip of ours, that each of the others shows."""
    assert (
        running(procedure, None, family=family, networks=60, seed=7, **keys).verdict == "confirmed"
    )


@pytest.mark.parametrize(
    ("procedure", "family"),
    [
        ("feasibility-with-full-capacities", "maybe-infeasible"),
        ("feasibility-without-return-arc", "maybe-infeasible"),
        ("rcdadp-line-05", "parametric"),
        ("dynamic-residual-at-one-time", "dynamic"),
        ("spm-post-processing-start", "bipartite"),
    ],
)
def test_the_networks_drawn_are_hard_enough_to_show_a_fault(procedure, family):
    finding = running(procedure, None, family=family, networks=300)
    assert finding.verdict == "refuted"
    assert '"format": "exactflow-network/1"' in finding.evidence


def test_the_checks_of_spms_steps_can_fail(monkeypatch):
    network = path("λ", "1 - λ", 1)
    with monkeypatch.context() as patch:
        patch.setattr(spm, "_truncate", lambda *_: None)
        assert "above its upper bound" in running("spm-truncation", network).evidence

    def overshoot(derived, u, v):
        derived.flow[u] += 3
        return True

    monkeypatch.setattr(spm._Derived, "_operation", overshoot)
    assert running("spm-movements", network).verdict == "refuted"
    assert running("spm-equalising", network).verdict == "refuted"


def test_lemma_2_is_confirmed_where_its_sign_does_not_matter():
    assert running("spm-lemma-2", None, sequences=[[0, 1], [1, 1]]).verdict == "confirmed"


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
    assert running(procedure, build(*arcs, objective="min")).verdict == "confirmed"


def test_every_procedure_and_property_is_documented_and_no_algorithm():
    page = (ROOT / "docs" / "claims.md").read_text(encoding="utf-8")
    assert all(f"`{name}`" in page for name in (*as_printed.PROCEDURES, *theorems._PROPERTIES))
    assert not as_printed.PROCEDURES.keys() & ALGORITHMS.keys()


def test_no_paper_is_refuted_by_a_variant_that_it_does_not_have():
    page = (ROOT / "docs" / "claims.md").read_text(encoding="utf-8")
    variants = re.findall(r"`([\w-]+)`", page.split("Shows what happens")[1].split("##")[0])
    assert "tdp-tret" in variants
    assert not [claim for claim in REFUTED if claim.keys.get("procedure") in variants]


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

    @property
    def pieces(self):
        first, last = self._answer.pieces[0], self._answer.pieces[-1]
        return [first._replace(**{first._fields[1]: last[1]})]

    def cut(self, at):
        return {"s"}

    @property
    def levels(self):
        return {node: -level for node, level in self._answer.levels.items()}


@pytest.mark.parametrize(
    "name",
    [
        "minimum-flow-equals-maximum-cut",
        "one-cut-for-each-piece",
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
    def off_by_one(network):
        answer = ALGORITHMS["auto"].run(network)
        return replace(
            answer, _pieces=tuple(p._replace(intercept=Fraction(-9)) for p in answer.pieces)
        )

    monkeypatch.setitem(
        ALGORITHMS, "dynamic-tree", ALGORITHMS["dynamic-tree"]._replace(run=off_by_one)
    )
    claim = next(claim for claim in CLAIMS if claim.keys.get("algorithm") == "dynamic-tree")
    assert judged(claim).verdict == "refuted"


@pytest.mark.parametrize("family", sorted(FAMILIES.keys() - {"static", "maybe-infeasible"}))
def test_the_networks_for_the_theorems_often_have_breakpoints(family):
    generator = Random(0)
    answers = [exactflow.solve(FAMILIES[family](generator)) for _ in range(50)]
    assert all(answer.status == "optimal" for answer in answers)
    assert sum(bool(answer.breakpoints) for answer in answers) >= 20


PARALLEL = """horizon = 0
arcs = [{from = "s", to = "t", lower = 1, upper = 5}, {from = "s", to = "t", lower = 1, upper = 7}]
"""
ARC = '{from = "s@0", to = "t@0", %s}'
EXPANSION = f'test = "expansion"\nstage = "expanded"\narcs = [{ARC}, {ARC}]'
RISING = 'lambda = [0, 2]\narcs = [{from = "s", to = "t", upper = "λ"}]\n'
PATHS = 'test = "flow"\nflow = ["λ"]\npaths = [{nodes = ["s", "t"], amount = 1}]\nat = %s'


@pytest.mark.parametrize(
    ("network", "keys", "verdict"),
    [
        (PARALLEL, EXPANSION % ("lower = 1", "upper = 5"), "confirmed"),
        (PARALLEL, EXPANSION % ("upper = 5", "upper = 5"), "refuted"),
        (RISING, PATHS % 1, "confirmed"),
        (RISING, PATHS % [1, 2], "refuted"),
    ],
)
def test_a_claim_holds_however_it_is_written(tmp_path, network, keys, verdict):
    head = 'paper = "p"\n[network.n]\nobjective = "max"\nsource = "s"\nsink = "t"\n'
    file = tmp_path / "p.toml"
    file.write_text(f'{head}{network}[[claim]]\nwhere = "1"\nsays = "So."\n{keys}', "utf-8")
    assert next(judge(read_paper(file))).verdict == verdict
