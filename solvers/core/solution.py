"""What an algorithm finds on a static network, and the two phases that lead to it."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ...model import Affine, Interval
from .budget import Expired, sweeping
from .feasibility import PhaseOne, feasible_region, unlimited_path
from .obstacles import Obstacle
from .static import Flow, StaticNetwork


class Optimum(NamedTuple):
    """An optimal flow at one λ, and a cut whose capacity `line` is its value there."""

    flow: Flow
    line: Affine
    cut: Iterable[int]


class Segment(NamedTuple):
    """Optimal flows at two values of λ, and a cut whose capacity `line` is optimal between them."""

    start: Flow
    end: Flow
    line: Affine
    cut: Iterable[int]


@dataclass
class Solution:
    """An optimum has `segments`. An unbounded problem has `path`, and `flows` that span it."""

    feasible: Interval | None
    obstacles: Sequence[Obstacle]
    flows: Sequence[Flow] = ()
    segments: Sequence[Segment] = ()
    path: Sequence[int] = ()


# From feasible flows that span the interval to the optimal segments, from left to right.
PhaseTwo: TypeAlias = Callable[[list[Flow]], Iterator[Segment]]


def solve_in_phases(network: StaticNetwork, phase_one: PhaseOne, phase_two: PhaseTwo) -> Solution:
    region, flows = feasible_region(network, phase_one)
    if region.interval is None:
        return Solution(None, region.obstacles)
    if path := unlimited_path(network):
        return Solution(region.interval, region.obstacles, flows, path=path)
    segments = sweeping(_joined(phase_two(flows)), lambda segment: segment.end.at, _optimum)
    return _optimum(segments, region.obstacles)


def _optimum(segments: list[Segment], obstacles: Sequence[Obstacle] = ()) -> Solution:
    """With no obstacles, it solves the network whose range is what the segments span."""
    flows = [segments[0].start] + [s.end for s in segments if s.end.at != s.start.at]
    return Solution((flows[0].at, flows[-1].at), obstacles, flows, segments)


def _joined(segments: Iterator[Segment]) -> Iterator[Segment]:
    """Join neighbours on one line. The whole real line stays in two, to keep one finite flow."""
    last = next(segments)
    try:
        for segment in segments:
            is_whole_line = (last.start.at, segment.end.at) == (-math.inf, math.inf)
            if last.line == segment.line and not is_whole_line:
                last = last._replace(end=segment.end)
            else:
                yield last
                last = segment
    except Expired:
        yield last
        raise
    yield last
