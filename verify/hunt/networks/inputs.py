"""The formats in which a solver can be given networks, and what each cannot hold."""

import math
from fractions import Fraction
from typing import NamedTuple

from ....formats.dimacs import PBFS_INFINITY
from ....model import Interval, Objective

BEYOND_DIMACS = (
    "horizon",
    "lower-bounds",
    "negative-bounds",
    "infinite-capacity",
    "fractions",
    "decimals",
)
_PBFS = ("non-monotone", "mirrored", "infeasible", "sums-past-2^53")
_PSEUDOFLOW = (*_PBFS, "loops", "infinite-range")
_FROM_ZERO_UP = (Fraction(0), math.inf)


class Input(NamedTuple):
    """`without` is what it cannot hold, besides what DIMACS cannot.

    `span` is the range that its program solves, if it has no field for one.
    """

    title: str
    ending: str
    parametric: bool = False
    without: tuple[str, ...] = ()
    max_capacity: int | None = None
    span: Interval | None = None


INPUTS = {
    "dimacs": Input("DIMACS", "max"),
    "json": Input("JSON", "json"),
    "pbfs": Input("PBFS's format", "pmax", True, _PBFS, PBFS_INFINITY - 1, _FROM_ZERO_UP),
    "pseudoflow": Input("pseudoflow's format", "txt", True, _PSEUDOFLOW),
}
ENDINGS = ("min", *(given.ending for given in INPUTS.values()))


def beyond_dimacs(objective: Objective) -> set[str]:
    """A file with "p min" has lower bounds."""
    if objective != "min-cost":
        return {*BEYOND_DIMACS, "node-capacity"}
    return {*BEYOND_DIMACS, "node-capacity", "supply-ranges"} - {"lower-bounds"}
