import re
import sys
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactflow
from exactflow.model import to_affine
from exactflow.solvers.tracing import recorder
from support import FIVE, build, curve, example
from support.brute import brute_force
from support.strategies import FAMILIES

GEORGESCU, FULL = example("georgescu-ciurea-reconstructed"), [5, 3, 2, 3, 3, 4, 2, 4]
PARPALEA, START = example("parpalea-ciurea-reconstructed"), [4, 8, 1, 5, 7]


def only(kind, run, *keys):
    steps = (step for step in run.steps if step["step"] == kind)
    return [tuple(step[key] for key in keys) if keys[1:] else step[keys[0]] for step in steps]


@pytest.mark.parametrize("family", ["general", "monotone", "dynamic", "degenerate"])
@settings(max_examples=settings().max_examples // 3)
@given(data=st.data())
def test_a_traced_run_is_right_and_can_replay_its_own_paths(family, data):
    network = data.draw(FAMILIES[family])
    expected = brute_force(network)
    pairs = {frozenset(arc[:2]) for arc in network.arcs()}
    for algorithm in FIVE if family == "monotone" else FIVE[:-1]:
        run = exactflow.trace(network, algorithm)
        exactflow.check(network, run.answer)
        assert curve(run.answer) == expected
        # A list of nodes cannot tell parallel edges apart.
        if len(pairs) == network.arc_count and network.horizon is None:
            paths = only("decrease", run, "path") + only("path", run, "path")
            again = exactflow.trace(network, algorithm, paths=paths)
            assert only("decrease", again, "path") + only("path", again, "path") == paths


@pytest.mark.parametrize("algorithm", ["partitioning", "time-expanded"])
@settings(max_examples=settings().max_examples // 2)
@given(network=FAMILIES["general"] | FAMILIES["dynamic"])
def test_the_capacities_in_the_table_add_up_to_the_change_in_value(algorithm, network):
    run = exactflow.trace(network, algorithm)
    if run.answer.status != "optimal":
        return
    sign = -1 if network.objective == "min" else 1
    for k, at, line in only("subinterval", run, "k", "lambda_k", "value"):
        assert to_affine(line).at(Fraction(at)) == run.answer.value(at)
        for start_at, value in only("start", run, "lambda", "value"):
            if start_at == at:
                rows = [row for row in only("path", run, "k", "capacity", "alpha") if row[0] == k]
                assert all(to_affine(line).at(Fraction(at)) == Fraction(a) for _, line, a in rows)
                moved = sum(Fraction(alpha) for _, _, alpha in rows)
                assert Fraction(value) + sign * moved == run.answer.value(at)


def test_parpalea_and_ciureas_list_b_from_their_starting_flow():
    run = exactflow.trace(PARPALEA, "partitioning", start=START)
    assert only("subinterval", run, "lambda_next") == ["1/3", "1/2", "2/3", "1"]


@pytest.mark.parametrize("algorithm", ["decreasing-path", "dynamic-tree"])
def test_replay_overrules_our_tie_breaking_and_ends_with_the_papers_labels(algorithm):
    assert only("decrease", exactflow.trace(GEORGESCU, algorithm, start=FULL), "amount")[0] == "1"
    run = exactflow.trace(GEORGESCU, algorithm, start=FULL, paths=[[1, 2, 5, 6]])
    assert only("decrease", run, "amount") == ["2", "1", "1"]
    assert list(only("relabel", run, "labels")[-1].values()) == [7, 6, 3, 1, 2, 0]


@pytest.mark.parametrize("algorithm", FIVE[:-1])
def test_a_starting_flow_may_have_fractions_and_depend_on_lambda(algorithm):
    network = example("no-common-feasible-flow")
    assert [str(arc.lower) for arc in network.arcs()] == ["0", "λ", "1 - λ", "0"]
    run = exactflow.trace(network, algorithm, start=[1, "λ", "1 - λ", "1 - λ"])
    exactflow.check(network, run.answer)
    run = exactflow.trace(build(("s", "t", 0, 1)), algorithm, start=["1/3"])
    assert (only("start", run, "value"), run.answer.flow()) == (["1/3"], [1])


def test_a_path_for_a_maximum_is_written_from_the_source():
    network = build(("s", "a", 0, 2), ("a", "t", 0, 1), ("s", "b", 0, 3), ("b", "t", 0, 3))
    run = exactflow.trace(network, "decreasing-path", paths=["sbt"])
    assert only("decrease", run, "path", "value") == [(list("sbt"), "3"), (list("sat"), "4")]


def test_spm_shows_pushes_and_levels():
    run = exactflow.trace(example("spm-shared-bottleneck"), paths=[["s", "u2", "w", "v", "t"]])
    assert only("push", run, "path", "amount", "levels") == [
        (["u2", "w", "v"], "2", {"u2": "2", "v": "8"}),
        (["u1", "w", "u2"], "1", {"u1": "1", "u2": "1"}),
    ]
    run = exactflow.trace(example("spm-shared-bottleneck"), start=[1, 1, 1, 1, 2, 2])
    assert (run.algorithm, only("push", run, "path")) == ("spm", [])


@pytest.mark.parametrize(
    ("algorithm", "paths", "cause"),
    [
        ("partitioning", [[1, 2, 6]], "path 1 (1, 2, 6) is not legal: there is no arc from 2 to 6"),
        ("partitioning", [[1, 2, 5, 6]] * 2, "path 2 (1, 2, 5, 6) is not legal: no residual"),
        ("dynamic-tree", [[1, 2, 5, 6]] * 2, "no residual capacity is left from 2 to 5"),
        ("partitioning", [[2, 5, 6]], "it must run from 1 to 6"),
        ("partitioning", [[]], "it must run from 1 to 6"),
        ("partitioning", [[1, 2, 1, 2, 5, 6]], "passes a node twice"),
        ("decreasing-path", [[1, 2, 5, 4, 6]], "a shorter path is left"),
        ("dynamic-tree", [[1, 2, 5, 6], [1, 2, 4, 6], [1, 3, 5, 4, 6], [1, 2, 4, 6]], "has ended"),
    ],
)
def test_an_illegal_path_is_refused_with_its_number_and_the_cause(algorithm, paths, cause):
    with pytest.raises(exactflow.ReplayError, match=re.escape(cause)):
        exactflow.trace(GEORGESCU, algorithm, start=FULL, paths=paths)


def test_a_path_that_the_forest_does_not_follow_is_refused():
    arcs = [(*pair, 0, 9) for pair in ("sa", "ab", "ac", "ct", "bd", "dt")]
    network = build(*arcs[:4], ("b", "t", 0, 9), ("s", "x", 0, 9), objective="min")
    network.add_arc("x", "a", upper=9)
    start = [1, 4, 1, 1, 4, 4, 4]
    with pytest.raises(exactflow.ReplayError, match="the forest already leads along s, x, a, b, t"):
        exactflow.trace(network, "dynamic-tree", start=start, paths=["sabt", "sxact"])


def test_spm_refuses_a_push_downward():
    with pytest.raises(exactflow.ReplayError, match="from a lower level to a higher"):
        exactflow.trace(example("spm-never-settles"), paths=[["u1", "v1"], ["v1", "u1"]])


@pytest.mark.parametrize(
    ("start", "error", "cause"),
    [
        ([4, 8, 1, 5, 8], exactflow.ReplayError, "not conserved at node 2"),
        ([2, 8, 1, 3, 7], exactflow.ReplayError, "on arc 0 (0 → 1) is below its lower bound"),
        (["4 + 2λ", 8, 1, 5, 7], exactflow.ReplayError, "at λ = 1, the starting flow 4 + 2λ"),
        ([4, 8], exactflow.InputError, "must list 5 amounts"),
        ([4, 8, 1, 5, "x"], exactflow.InputError, "arc 4: cannot read"),
    ],
)
def test_a_bad_starting_flow_is_refused(start, error, cause):
    with pytest.raises(error, match=re.escape(cause)):
        exactflow.trace(PARPALEA, "partitioning", start=start)


def test_a_long_trace_is_cut_short_and_the_run_is_not(monkeypatch):
    monkeypatch.setattr(recorder, "MOST_STEPS", 3)
    run = exactflow.trace(GEORGESCU, start=FULL)
    assert (len(run.steps), run.steps[-1], run.answer.value()) == (4, {"step": "truncated"}, 4)


@pytest.mark.parametrize("algorithm", FIVE)
def test_a_solve_without_a_trace_runs_no_tracing_code(algorithm):
    network, files = example("spm-never-settles"), set()
    sys.setprofile(lambda frame, event, argument: files.add(frame.f_code.co_filename))
    try:
        exactflow.solve(network, algorithm)
    finally:
        sys.setprofile(None)
    assert any("solvers" in name for name in files)
    assert not any("tracing" in name for name in files)


def test_labels_are_listed_by_node_number():
    network = exactflow.Network(1, 4, objective="min")
    for tail, head in ((1, 3), (3, 2), (2, 4)):
        network.add_arc(tail, head, upper=1)
    (labels,) = only("labels", exactflow.trace(network, start=[1, 1, 1]), "labels")
    assert list(labels.items()) == [("1", 3), ("2", 1), ("3", 2), ("4", 0)]
