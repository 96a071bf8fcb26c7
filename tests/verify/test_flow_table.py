import json
import math
import random
from fractions import Fraction

import pytest

import exactflow
from exactflow.model import Affine
from exactflow.questions.flow_lines import fault_in
from exactflow.verify.crosscheck.measures import flow_cost, flow_value
from support import build, proved
from support.costs import KINDS, drawn


def samples(start, end):
    low = start if start > -math.inf else min(end, 0) - 10**6
    high = end if end < math.inf else max(low, 0) + 10**6
    return [Fraction(at) for at in (low, high, Fraction(2 * low + high, 3))]


def is_optimal(network, answer, flow, at):
    """As the checker measures it."""
    amounts = [[y.at(at) for y in x] if isinstance(x, list) else x.at(at) for x in flow]
    try:
        size = flow_value(network, at, amounts)
    except exactflow.ProofError:
        return False
    value = flow_cost(network, at, amounts) if "cost" in network.objective else size
    return value == answer.value(at) and answer.amount in (None, size)


@pytest.mark.parametrize("kind", KINDS)
def test_tables_are_optimal_and_changed_ones_are_judged_as_the_checker_does(kind):
    draw, tables = random.Random(kind), 0
    for seed in range(80 if kind == "nodes" else 25):
        answer = proved(network := drawn(kind, seed))
        table = exactflow.flow_table(network, answer)
        assert ((table[0].start, table[-1].end) if table else None) == answer.bounded
        assert [part.end for part in table[:-1]] == [part.start for part in table[1:]]
        tables += bool(table)
        for start, end, flow in table:
            assert all(is_optimal(network, answer, flow, at) for at in samples(start, end))
            row = flow if network.horizon is None else draw.choice(flow)
            line = row[position := draw.randrange(len(row))]
            row[position] = Affine(line[0] + draw.randint(-1, 1), line[1] + draw.randint(-1, 1))
            if fault := fault_in(network, answer, (start, end), flow):
                assert start <= fault.at <= end
                assert not is_optimal(network, answer, flow, fault.at)
            else:
                assert all(is_optimal(network, answer, flow, at) for at in samples(start, end))
    assert tables > 2


def test_a_proof_by_levels_gives_a_table_out_to_infinity():
    arcs = ("s", "a", 0, "λ"), ("s", "b", 0, "2λ"), ("a", "b", 0, 1), ("b", "t", 0, 6)
    network = build(*arcs, ("a", "t", 0, 1), lambda_range=(0, "inf"))
    assert (answer := proved(network)).levels
    table = exactflow.flow_table(network)
    assert table[-1].end == math.inf
    for start, end, flow in table:
        assert all(is_optimal(network, answer, flow, at) for at in samples(start, end))


def test_a_flow_that_bends_without_its_idle_cycles_still_gives_a_table():
    """The two arcs carry λ together, which needs 1 - λ ≤ λ ≤ 2(6 - λ)."""
    network = exactflow.Network(objective="min-cost", lambda_range=(0, "inf"))
    for lower in (1, "-λ"):
        network.add_arc("a", "b", lower=lower, upper="6 - λ")
    network.set_node("a", supply="λ")
    network.set_node("b", supply="-λ")
    table = exactflow.flow_table(network, answer := proved(network))
    assert (table[0].start, table[-1].end) == (Fraction(1, 2), 4)
    for start, end, flow in table:
        assert all(is_optimal(network, answer, flow, at) for at in samples(start, end))


def test_the_command_prints_and_saves_the_table(run, tmp_path):
    """Each of the two arcs in series must carry min(3λ, 1)."""
    network = build(("s", "a", 0, "3λ"), ("a", "t", 0, 1), lambda_range=(0, "inf"))
    exactflow.write(network, tmp_path / "n.json")
    printed = run("solve", "n.json", "--flows", "--json").stdout
    assert json.loads(printed)["flows"] == [
        {"from": "0", "to": "1/3", "flow": [["0", "3"]] * 2},
        {"from": "1/3", "to": "inf", "flow": [["1", "0"]] * 2},
    ]
    run("check", "n.json", "-", stdin=printed)
    saved = {"t.csv": "1,a,t,1/3,inf,1,0", "t.md": "| a | t | 3λ | 1 |", "t.tex": r"t & $3\lambda$"}
    for name, row in saved.items():
        run("solve", "n.json", "--flows", "--table", name)
        assert row in (tmp_path / name).read_text(encoding="utf-8")
    run("report", "n.json", "-o", "n.html")
    assert "<th>[0, 1/3]</th>" in (tmp_path / "n.html").read_text(encoding="utf-8")
    assert "needs affine" in run("solve", "spm-polynomial", "--flows", code=2).stderr


@pytest.mark.parametrize(
    ("objective", "flow", "verdict", "evidence"),
    [
        (
            "max",
            ["λ", 0, "λ"],
            "refuted",
            "λ = 3: arc 0 (s → a) carries 3, above its upper bound 2",
        ),
        ("max", [0, "λ", "λ"], "confirmed", "optimal for every λ in [0, "),
        ("max", [0, "λ", 0], "refuted", "node a has the net outflow -1, which must be 0"),
        ("max", [0, "λ/2", "λ/2"], "refuted", "has 2 on arc 2 (a → t), not 1."),
        ("min", [0, "λ/2", "λ/2"], "refuted", "its value is 1, and the optimum 0. Every optimal"),
    ],
)
def test_a_printed_table_is_judged(run, tmp_path, objective, flow, verdict, evidence):
    (tmp_path / "p.toml").write_text(
        f"""format = "exactflow-claims/1"
paper = "p"
[network.n]
objective = "{objective}"
source = "s"
sink = "t"
lambda = [0, "inf"]
arcs = [{{from = "s", to = "a", upper = 2}}, {{from = "s", to = "a"}},
        {{from = "a", to = "t", upper = "λ"}}]
[[claim]]
where = "Table 1"
says = "The flow."
test = "flow-table"
expect = "{verdict}"
subintervals = [{{at = [0, "inf"], flow = {json.dumps(flow)}}}]
""",
        encoding="utf-8",
    )
    assert evidence in run("reproduce", "p.toml").stdout
