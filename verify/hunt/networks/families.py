"""The families of networks, each named for what it breaks."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from . import cost_shapes, large, shapes
from .specimen import Specimen
from .traits import LARGE

# Large networks grow with the limit on nodes up to here, and below the least they are left out.
LARGE_NODES = range(200, 5001)


class Family(NamedTuple):
    """A family is left out with its `trait`, or with the trait that has the family's name.

    `make` takes a generator, and for a large family the most nodes too.
    """

    breaks: str
    make: Callable[..., Specimen]
    trait: str = ""
    parametric: bool = False
    costs: bool = False


_parametric = partial(Family, parametric=True)
_costs = partial(Family, costs=True)
_lambda_costs = partial(_costs, trait="lambda-in-costs", parametric=True)
FAMILIES = {
    "undo": Family("never taking flow back", shapes.undo),
    "path-lengths": Family("stopping after a few phases or paths", shapes.path_lengths),
    "parallel-arcs": Family("one entry for each pair of nodes", shapes.parallel_arcs),
    "opposite-arcs": Family("reverse edges that overwrite arcs", shapes.opposite_arcs),
    "ties": Family("assuming one optimum", shapes.ties),
    "loops": Family("an arc that is its own reverse", shapes.loops),
    "zero-capacity": Family("reading 0 as missing or unlimited", shapes.zero_capacity),
    "back-to-the-source": Family(
        "gross flow for net flow", shapes.back_to_the_source, "arcs-into-source"
    ),
    "unreachable-sink": Family("assuming a path, or an arc", shapes.unreachable_sink),
    "sums-2^31": Family("32-bit integers", partial(shapes.sums_near, 31), "sums-past-2^31"),
    "sums-2^53": Family("doubles", partial(shapes.sums_near, 53), "sums-past-2^53"),
    "sums-2^63": Family("64-bit integers", partial(shapes.sums_near, 63), "sums-past-2^63"),
    "decimals": Family("comparing floats exactly, or by a fixed epsilon", shapes.decimals),
    "rounding": Family("testing a float for saturation", shapes.rounding, "decimals"),
    "fractions": Family("decimals for rationals", shapes.fractions),
    "infinite-capacity": Family("a large number for infinity", shapes.infinite_capacity),
    "edge-of-feasibility": Family("a loose test for feasibility", shapes.uniform, "lower-bounds"),
    "negative-value": Family("a value that is never below 0", shapes.uniform, "lower-bounds"),
    "transportation": _costs("a limit on pivots", cost_shapes.transportation),
    "assignment": _costs("never taking a cheap choice back", cost_shapes.assignment),
    "equal-costs": _costs("pivots that move nothing", cost_shapes.equal_costs),
    "close-costs": _costs("comparing costs by an epsilon", cost_shapes.close_costs),
    "long-way-round": _costs("a big M that is too small", cost_shapes.long_way_round),
    "falling-costs": _costs("too few rounds for prices", cost_shapes.falling, "negative-costs"),
    "negative-cycles": _costs("looking only for paths", cost_shapes.cycles, "negative-costs"),
    "circulations": _costs("no supply, so no cost", cost_shapes.circulations, "lower-bounds"),
    "trunk": _costs("the largest number for infinity", cost_shapes.trunk, "infinite-capacity"),
    "many-breakpoints": _lambda_costs("a limit on pieces", cost_shapes.many_breakpoints),
    "close-overtaking": _lambda_costs("merging by a tolerance", cost_shapes.close_overtaking),
    "smooth-joints": _lambda_costs("finding breakpoints by slope", cost_shapes.smooth_joints),
    "turning-cycles": _lambda_costs("a least cost at every λ", cost_shapes.turning_cycles),
    "over-time": Family("slips in the expansion", shapes.over_time, "horizon"),
    "deep-chain": Family("recursion, and fixed sizes", shapes.deep_chain),
    "every-length": Family("single precision, and any other width", shapes.uniform),
    "uniform": Family("whatever the others miss", shapes.uniform),
    "even-breakpoints": _parametric("lines that cross on a breakpoint", shapes.even_breakpoints),
    "close-breakpoints": _parametric("merging by a tolerance", shapes.close_breakpoints),
    "coincident-breakpoints": _parametric(
        "one breakpoint for each node", shapes.coincident_breakpoints
    ),
    "monotone": _parametric("errors in a chain of cuts", shapes.monotone),
    "hubs": Family("fixed room for a node's arcs, or for a queue", large.hubs, LARGE),
    "matching": Family("counting a node's arcs in 8 bits", large.matching, LARGE),
    "many-phases": Family("a limit on phases, and the gap heuristic", large.many_phases, LARGE),
    "levels": Family("global relabelling", large.levels, LARGE),
    "frames": Family("returning excess from far away", large.frames, LARGE),
    "grid": Family("search trees that are kept and mended", large.grid, LARGE),
    "dense-acyclic": Family("numbering arcs in 16 bits", large.dense_acyclic, LARGE),
}
