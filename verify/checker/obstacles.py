"""No flow exists outside the feasible interval.

Each obstacle gives an affine function of λ that is at most 0 wherever a flow exists: an arc's lower
bound less its upper bound, or the net flow that is forced out of (or into) a set of inner nodes.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ...model import Affine, Interval, ProofError, interval_text
from .reading import entries, members
from .unrolled import SINK, SOURCE, Unrolled


def check_obstacles(unrolled: Unrolled, feasible: Interval | None, obstacles: Any) -> None:
    low, high = unrolled.network.lambda_range
    nowhere = False
    for obstacle, place in entries(obstacles, "proof.obstacles"):
        constant, slope = _excess(unrolled, obstacle, place)
        if slope > 0:
            high = min(high, -Fraction(constant) / slope)
        elif slope < 0:
            low = max(low, -Fraction(constant) / slope)
        elif constant > 0:
            nowhere = True
    left = None if nowhere or low > high else (low, high)
    if left != feasible:
        claimed, proved = (interval_text(span) if span else "nothing" for span in (feasible, left))
        raise ProofError(f"the answer calls {claimed} feasible, but its obstacles leave {proved}.")


def _excess(unrolled: Unrolled, obstacle: Any, place: str) -> Affine:
    for key, sign in (("senders", 1), ("takers", -1)):
        if isinstance(obstacle, Mapping) and key in obstacle:
            inside = unrolled.read_places(members(obstacle, place, [key])[key], place)
            if SOURCE in inside or SINK in inside:
                raise ProofError(f"{place} holds a terminal, where flow need not be conserved.")
            return unrolled.forced_net_outflow(inside, sign, place)
    link = unrolled.read_link(obstacle, place)
    _, _, lower, lower_slope, upper, upper_slope = unrolled.links[link]
    if upper is None:
        raise ProofError(f"{place} limits nothing: {unrolled.words(link)} is infinite.")
    return Affine(lower - upper, lower_slope - upper_slope)
