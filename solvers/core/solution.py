"""What an algorithm finds on a static network, and the two phases that lead to it."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ...model import Affine, Interval
from .feasibility import Obstacle, PhaseOne, feasible_region, unlimited_path
from .static import Flow, StaticNetwork


class Segment(NamedTuple):
    """Optimal flows at two values of λ, and a cut whose capacity `line` is optimal between them."""

    start: Flow
    end: Flow
    line: Affine
    cut: Collection[int]


@dataclass
class Solution:
    """An optimum has `segments`. An unbounded problem has `path`, and `flows` that span it."""

    feasible: Interval | None
    obstacles: Sequence[Obstacle]
    flows: Sequence[Flow] = ()
    segments: Sequence[Segment] = ()
    path: Sequence[int] = ()


# From feasible flows that span the interval to the optimal segments, from left to right.
PhaseTwo: TypeAlias = Callable[[list[Flow]], Iterable[Segment]]


def solve_in_phases(network: StaticNetwork, phase_one: PhaseOne, phase_two: PhaseTwo) -> Solution:
    region, flows = feasible_region(network, phase_one)
    if region.interval is None:
        return Solution(None, region.obstacles)
    if path := unlimited_path(network):
        return Solution(region.interval, region.obstacles, flows, path=path)
    segments = _joined(phase_two(flows))
    optimal = [segments[0].start] + [s.end for s in segments if s.end.at != s.start.at]
    return Solution(region.interval, region.obstacles, optimal, segments)


def _joined(segments: Iterable[Segment]) -> list[Segment]:
    """Join neighbours on one line. The whole real line stays in two, to keep one finite flow."""
    joined: list[Segment] = []
    for segment in segments:
        if (
            joined
            and joined[-1].line == segment.line
            and (joined[-1].start.at, segment.end.at) != (-math.inf, math.inf)
        ):
            joined[-1] = joined[-1]._replace(end=segment.end)
        else:
            joined.append(segment)
    return joined
