"""Claims about networks with costs, supplies or node capacities. The comments have the sums."""

import pytest

import exactflow
from exactflow.verify.claims import judge, read_paper

NETWORKS = """
paper = "Costs"

# λ up to 2, and then 7λ/2 - 5 up to 3.
[network.mill]
objective = "min-cost"
lambda = [0, 4]
nodes = {a = {supply = "lambda"}, b = {supply = "-lambda"}}
arcs = [{from = "a", to = "b", upper = 2, cost = 1}, {from = "a", to = "b", upper = 1, cost = 3.5}]

# λ² up to 2. From there to 3 the loop pays without end.
[network.square]
objective = "min-cost"
lambda = [0, 4]
nodes = {a = {supply = "lambda"}, b = {supply = "-lambda"}}
arcs = [
  {from = "a", to = "b", upper = 3, cost = "lambda"},
  {from = "b", to = "b", cost = "2 - lambda"},
]

# Three of five units, at 2/3.
[network.spare]
objective = "min-cost"
nodes = {a = {supply_lower = 0, supply_upper = 5}, b = {supply = -3}}
arcs = [{from = "a", to = "b", cost = "2/3"}]

# A unit costs 1 up to λ = 1/3, and 2 from there on.
[network.third]
objective = "min-cost"
lambda = [0, 1]
nodes = {a = {supply_lower = 0, supply_upper = 5}, b = {supply = "-3λ"}}
arcs = [{from = "a", to = "b", upper = 1, cost = 1}, {from = "a", to = "b", cost = 2}]

# 2/3 passes v at 2 a unit, and 1 goes direct at 7.
[network.greatest]
objective = "min-cost-max"
source = "s"
sink = "t"
nodes = {v = {capacity = "2/3"}}
arcs = [
  {from = "s", to = "v", upper = 5, cost = 1},
  {from = "v", to = "t", upper = 5, cost = 1},
  {from = "s", to = "t", upper = 1, cost = 7},
]

# The value is min(λ, 1 - λ).
[network.narrow]
objective = "max"
source = "s"
sink = "t"
lambda = [0, 1]
nodes = {v = {capacity = "lambda"}}
arcs = [{from = "s", to = "v", upper = "1 - lambda"}, {from = "v", to = "t", upper = 9}]

# The value is 0. The cut {s} has the capacity min(λ, 1 - λ), which is 0 only at the ends.
[network.blocked]
objective = "max"
source = "s"
sink = "t"
lambda = [0, 1]
nodes = {v = {capacity = "lambda"}}
arcs = [{from = "s", to = "v", upper = "1 - lambda"}, {from = "v", to = "t", upper = 0}]

# Made at time 0 and wanted at time 1.
[network.late]
objective = "min-cost"
horizon = 1
nodes = {a = {supply = [1, 0]}, b = {supply = [0, -1]}}
arcs = [{from = "a", to = "b", transit = 1, cost = 3}]
"""


def judged(tmp_path, network, test, keys, more=""):
    claim = f'[[claim]]\nwhere = "1"\nsays = "So."\nnetwork = "{network}"\ntest = "{test}"\n'
    path = tmp_path / "paper.toml"
    path.write_text(NETWORKS + more + claim + keys.replace("; ", "\n"), encoding="utf-8")
    (result,) = judge(read_paper(path))
    return result


@pytest.mark.parametrize(
    ("network", "test", "keys", "holds"),
    [
        ("mill", "value", "at = 3; value = 5.5", True),
        ("mill", "value", "at = 3; value = 3", False),
        ("mill", "curve", 'pieces = ["lambda", "3.5*lambda - 5"]', True),
        ("mill", "breakpoints", "breakpoints = [2]", True),
        ("mill", "flow", 'at = [0, 2]; flow = ["lambda", 0]; is = "optimal"', True),
        ("mill", "flow", 'at = [0, 1]; flow = [0, "lambda"]; value = "3.5*lambda"', True),
        ("mill", "flow", 'at = [0, 1]; flow = [0, "lambda"]; is = "optimal"', False),
        ("mill", "flow", 'at = [0, 2]; flow = ["λ", 0]; value = "max(λ, 3.5λ - 5)"', True),
        ("mill", "flow", 'at = [0, 2]; flow = ["λ", 0]; value = "max(λ, 3.5λ - 4)"', False),
        ("mill", "flow", "at = 1; flow = [0, 0]", False),
        ("mill", "flow", "at = 1; flow = [0.0, 0.0]; rounded = true", False),
        ("mill", "flow", "at = 1; flow = [0.5, 0.5]; value = 2.25; rounded = true", True),
        ("mill", "flow", "at = 1; flow = [0.5, 0.5]; value = 1.0; rounded = true", False),
        ("mill", "prices", "at = [0, 2]; prices = {a = 5, b = 6}", True),
        ("mill", "prices", "at = 2; prices = {a = 0, b = 2}", True),
        ("mill", "prices", "at = [0, 3]; prices = {a = 0, b = 1}", False),
        ("mill", "prices", 'at = [1, 3]; prices = {a = 0, b = "1.25*lambda - 0.25"}', False),
        ("mill", "prices", "at = 4; prices = {a = 0, b = 9}", False),
        (
            "mill",
            "prices",
            'at = 1; prices = {a = 1, b = 0}; reduced_cost = "cost - tail + head"',
            True,
        ),
        (
            "mill",
            "prices",
            'at = 1; prices = {a = 1, b = 0}; reduced_cost = "cost + tail - head"',
            False,
        ),
        ("square", "curve", 'pieces = ["lambda^2"]', True),
        ("square", "curve", 'pieces = ["2*lambda"]', False),
        ("square", "value", "at = 3; value = 9", False),
        ("square", "status", 'status = "optimal"; feasible = [0, 3]; bounded = [0, 2]', True),
        ("square", "status", 'status = "optimal"; bounded = [0, 3]', False),
        ("square", "flow", 'at = [0, 3]; flow = ["lambda", 0]; value = "lambda^2"', True),
        ("square", "flow", 'at = [0, 2]; flow = ["lambda", 0]; value = "2*lambda"', False),
        ("square", "flow", 'at = [0, 3]; flow = ["lambda", 0]; is = "optimal"', False),
        ("square", "flow", 'at = [0, 2]; flow = ["lambda", "lambda"]; is = "optimal"', False),
        ("square", "prices", 'at = [0, 2]; prices = {a = 0, b = "lambda"}', True),
        ("spare", "prices", "prices = {a = 0, b = 0.67}; rounded = true", True),
        ("spare", "prices", "prices = {a = 0, b = 0.66}; rounded = true", False),
        ("spare", "prices", 'prices = {a = 1, b = "5/3"}', None),
        ("third", "prices", "at = 0.33; prices = {a = 0, b = 2}; rounded = true", True),
        ("third", "prices", "at = 0.33; prices = {a = 1, b = 3}; rounded = true", None),
        ("third", "prices", "at = 0.33; prices = {a = 0, b = 3}; rounded = true", False),
        ("greatest", "value", 'value = "25/3"', True),
        ("greatest", "amount", "amount = 1.67; rounded = true", True),
        ("greatest", "amount", "amount = 6", False),
        ("greatest", "cut", 'source_side = ["s"]; capacity = "5/3"', True),
        ("greatest", "cut", 'source_side = ["s", "v"]', False),
        ("greatest", "flow", 'flow = [0, 0, 0]; is = "optimal"', False),
        ("greatest", "flow", "flow = [0, 0, 0.5]; value = 3.5; rounded = true", True),
        ("greatest", "flow", 'flow = [0.67, 0.67, 1]; is = "optimal"; rounded = true', True),
        ("greatest", "flow", "flow = [0.8, 0.8, 1]; rounded = true", False),
        ("narrow", "cut", 'source_side = ["s"]', True),
        ("narrow", "flow", "at = 0.2; flow = [0.8, 0.8]; rounded = true", False),
        ("narrow", "flow", 'at = [0, 0.5]; flow = ["lambda", "lambda"]; is = "optimal"', True),
        ("blocked", "cut", 'source_side = ["s"]', False),
        ("late", "prices", "prices = {a = [0, 0], b = [0, 3]}", True),
        ("late", "prices", "prices = {a = [0, 0], b = [3, 0]}", False),
    ],
)
def test_a_claim_gets_its_verdict(tmp_path, network, test, keys, holds):
    verdict = {True: "confirmed", False: "refuted", None: "not-checkable"}[holds]
    assert judged(tmp_path, network, test, keys).verdict == verdict


@pytest.mark.parametrize(
    ("network", "test", "keys", "cause"),
    [
        ("mill", "procedure", 'procedure = "reduction"', "cannot take costs"),
        ("narrow", "procedure", 'procedure = "spm-cuts"', "cannot take node capacities"),
        ("narrow", "expansion", 'stage = "reduced"; node_count = 3', "cannot take node"),
        ("mill", "value", 'at = 1; value = 1; algorithm = "dinic"', "dinic"),
        ("mill", "cut", 'source_side = ["a"]', "has no cut"),
        ("mill", "amount", "amount = 1", "only the objective min-cost-max"),
        ("mill", "flow", "at = 0; flow = [0, 0]; paths = []", "needs a source and a sink"),
        ("mill", "prices", "at = 1; prices = {a = 1, b = 0}", "only the opposite sign"),
        ("mill", "prices", "at = 1; prices = {a = 1}", "no price for node b"),
        ("narrow", "prices", "prices = {v = 1}", "only a problem with costs"),
    ],
)
def test_a_test_that_cannot_apply_is_refused(tmp_path, network, test, keys, cause):
    with pytest.raises(exactflow.InputError, match=cause):
        judged(tmp_path, network, test, keys)


def test_no_run_is_traced_without_the_node_capacities(tmp_path):
    run = '[run.one]\nnetwork = "narrow"\nalgorithm = "spm"\n'
    with pytest.raises(exactflow.InputError, match="cannot take node capacities"):
        judged(tmp_path, "mill", "value", "at = 1; value = 1", run)


def test_a_network_with_costs_comes_from_a_file_and_a_price_is_corrected(tmp_path):
    network = exactflow.Network(objective="min-cost")
    network.add_arc("a", "b", cost=7)
    network.set_node("a", supply=2)
    network.set_node("b", supply=-2)
    exactflow.write(network, tmp_path / "one.json")
    keys = 'prices = {a = 0, b = 5}; expect = "refuted"; correction = [{for = 5, read = 7}]'
    result = judged(tmp_path, "one", "prices", keys, '[network.one]\nfile = "one.json"\n')
    assert (result.verdict, result.unexpected) == ("refuted", None)
