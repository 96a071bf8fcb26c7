from exactflow.solvers import time_expanded
from exactflow.solvers.core.expansion import Expansion
from support import build, example, proved


def reduced(network):
    expansion = Expansion(network)
    whole = time_expanded.super_expand(time_expanded.expand(expansion), expansion.static)
    return time_expanded.Reduced(whole, expansion.static)


def test_grigoras_example_reduces_to_the_eleven_arcs_of_figure_5_4():
    assert len(reduced(example("grigoras-figure-5-1")).arcs) == 11


def test_the_reduction_drops_a_dead_end():
    network = build(("s", "t", 0, 1, 0), ("s", "a", 0, 1, 0), horizon=0)
    assert 1 not in reduced(network).arcs


def test_the_reduction_keeps_a_dead_end_with_a_lower_bound():
    network = build(("s", "t", 0, 1, 0), ("s", "a", "λ", 1, 0), horizon=0, lambda_range=(-1, 1))
    assert proved(network, "time-expanded").feasible == (-1, 0)


def test_a_copy_of_the_source_may_take_in_more_than_it_sends():
    network = build(("t", "a", 0, 4, 1), ("a", "s", 0, 3, 1), objective="min", horizon=2)
    assert proved(network, "time-expanded").value() == -3


def test_a_cycle_with_no_transit_time_can_carry_a_lower_bound():
    network = build(("a", "b", 2, 3, 0), ("b", "a", 0, 2, 0), objective="min", horizon=1)
    assert proved(network, "time-expanded").flow() == [[2, 2], [2, 2]]
