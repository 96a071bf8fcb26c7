import math
import random
import re
from fractions import Fraction

import pytest
from hypothesis import given

import exactflow
from exactflow.solvers import spm
from exactflow.solvers.core.expansion import Expansion
from exactflow.solvers.monotone.derived import derive
from support import build, example, proved
from support.strategies import monotone_networks


def balancing_of(network, grid):
    expansion = Expansion(network)
    return expansion, spm.Balancing(derive(expansion.static, 1, network.lambda_range), grid)


def test_balancing_alone_closes_in_on_a_level_that_it_never_reaches():
    _, balancing = balancing_of(example("spm-never-settles"), grid=2**200)
    errors = []
    for _ in range(40):
        assert balancing.round()
        errors.append(
            max(abs(balancing.level(v) - Fraction(1, 2)) for v in balancing.derived.nodes)
        )
    assert errors == sorted(errors, reverse=True)
    assert 0 < errors[-1] < Fraction(1, 10**9) < errors[0]


@pytest.mark.parametrize("bipartite", [True, False])
@pytest.mark.parametrize("seed", range(15))
def test_balancing_alone_approaches_the_lambda_at_which_each_node_changes_side(seed, bipartite):
    generator = random.Random(seed)
    arcs = [("s", f"u{i}", 0, f"{generator.randint(1, 4)}λ") for i in range(4)]
    arcs += [(f"v{i}", "t", 0, f"{generator.randint(10, 20)} - λ") for i in range(4)]
    tails, heads = ("u", "v") if bipartite else ("uuwv", "vvwu")
    for _ in range(10 if bipartite else 18):
        tail, head = (
            f"{generator.choice(ends)}{generator.randrange(4)}" for ends in (tails, heads)
        )
        arcs.append((tail, head, 0, generator.randint(1, 9)))
    network = build(*arcs, lambda_range=(0, 10))
    expansion, balancing = balancing_of(network, grid=2**60)
    for _ in range(400):
        balancing.round()

    # The witness is another method: its cuts just either side of the level that balancing reached.
    cuts, close, inside = proved(network, "decreasing-path"), Fraction(1, 10**6), 0
    for node in balancing.derived.nodes:
        if balancing.derived.slope[node] and close < balancing.level(node) < 10 - close:
            inside += 1
            assert expansion.user_node(node) not in cuts.cut(balancing.level(node) - close)
            assert expansion.user_node(node) in cuts.cut(balancing.level(node) + close)
    assert inside >= 2


@pytest.mark.parametrize("rounds", [0, 1])
@given(monotone_networks())
def test_the_finish_is_exact_however_early_balancing_stops(rounds, network):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(spm, "MAX_ROUNDS", rounds)
        assert proved(network, "spm") == proved(network, "decreasing-path")


def test_each_node_gets_its_level_and_the_cuts_are_nested():
    # u1 and u2 fill the arc of capacity 2 at λ = 1; v's sink arc falls to 2 at λ = 8.
    answer = proved(example("spm-shared-bottleneck"), "spm")
    assert answer.levels == {"u1": 1, "u2": 1, "w": 1, "v": 8}
    assert [answer.cut(lam) for lam in ("1/2", 5, 9)] == [
        {"s"}, {"s", "u1", "u2", "w"}, {"s", "u1", "u2", "w", "v"},
    ]  # fmt: skip


def test_the_mirror_image_and_nodes_that_never_change_side():
    network = build(
        ("s", "a", 0, "4 - λ"), ("a", "t", 0, 1), ("s", "b", 0, "inf"), ("c", "t", 0, 1),
        lambda_range=(0, 4),
    )  # fmt: skip
    answer = proved(network, "spm")
    assert answer.levels == {"b": math.inf, "a": 3, "c": -math.inf}
    assert (answer.cut(2), answer.cut(4)) == ({"s", "a", "b"}, {"s", "b"})


@pytest.mark.parametrize(
    ("arc", "words"),
    [
        (("a", "t", 1, 5), "arc 1 (a → t) has the lower bound 1"),
        (("a", "b", 0, "λ"), "arc 1 (a → b) varies with λ"),
        (("s", "t", 0, "λ"), "arc 1 (s → t) varies with λ"),
        (("a", "t", 0, "λ"), "arc 1 (a → t) rises with λ while arc 0 (s → a) rises"),
        (("s", "b", 0, "1 - λ"), "arc 1 (s → b) falls with λ while arc 0 (s → a) rises"),
    ],
)
def test_a_network_outside_the_class_is_refused_by_its_arc(arc, words):
    with pytest.raises(exactflow.NotApplicableError, match=re.escape(words)):
        exactflow.solve(build(("s", "a", 0, "λ"), arc, lambda_range=(0, 1)), "spm")
