"""Zhang, Ward and Feng's SPM and its post-processing, in exact arithmetic."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import pairwise, product
from typing import Any

from ....model import Affine, End, InputError, ProofError, counted, interval_text, text
from ...crosscheck.measures import flow_value
from ...crosscheck.reference import describe, proved
from ..claim import Claim, Finding
from ..limits import in_time
from ..networks import Pair, SimpleNetwork, network_of, shortest_paths_from
from ..points import with_midpoints
from .running import Steps, StuckError

# The pushes need not end, so what holds of each is tested on the first few rounds.
_ROUNDS = 5


class _Derived:
    """The derived network, from the zero flow. Pairs (u, v) are taken in turn, in arc order."""

    def __init__(self, claim: Claim) -> None:
        self.network = network = SimpleNetwork(claim, "max")
        self.mended = proved(claim.network, "spm")
        self.fed = [j for i, j in network.upper if i == network.source]
        self.feeding = [i for i, j in network.upper if j == network.sink]
        terminal = [(network.source, u) for u in self.fed]
        terminal += [(v, network.sink) for v in self.feeding]
        self.capacity = {
            node: Affine(network.upper[arc], network.upper_slope[arc])
            for node, arc in zip(self.fed + self.feeding, terminal, strict=True)
        }
        if (
            self.mended.feasible != (network.low, network.high)
            or self.mended.levels is None
            or len(self.capacity.keys() - network.nodes[:2]) < len(terminal)
            or any(isinstance(c.constant, float) for c in self.capacity.values())
            or any(self.capacity[u].slope < 0 for u in self.fed)
            or any(self.capacity[v].slope > 0 for v in self.feeding)
        ):
            raise InputError(
                "the procedure needs the paper's shape: no node has two terminal arcs, and those "
                "are finite, never negative, rising from the source and falling into the sink. "
                "Give it that."
            )
        self.exact_levels = {str(node): at for node, at in self.mended.levels.items()}
        self.flow = dict.fromkeys(self.capacity, Fraction(0))
        inner = [pair for pair in network.pairs if not set(pair) & set(network.nodes[:2])]
        self.residue: dict[Pair, Any] = {pair: network.upper.get(pair, 0) for pair in inner}

    def level(self, node: str) -> Fraction:
        """(2.1)."""
        constant, slope = self.capacity[node]
        if not slope:
            raise StuckError(
                f"the capacity {constant} at {node} has no inverse, so (2.1) gives no level"
            )
        return (self.flow[node] - constant) / slope

    def run(self, steps: Steps) -> None:
        while sum(self._operation(u, v) for u, v in product(self.fed, self.feeding)):
            steps.take("rounds")

    def pushes(self) -> Iterator[tuple[str, str, dict[str, Fraction]]]:
        """Yield the ends of each push of the first rounds, and the levels before it."""
        for _, u, v in product(range(_ROUNDS), self.fed, self.feeding):
            before = self.levels()
            if self._operation(u, v):
                yield u, v, before

    def levels(self) -> dict[str, Fraction]:
        return {node: self.level(node) for node in in_time(self.capacity)}

    def _operation(self, u: str, v: str) -> bool:
        """Push along a simple residue path, whose middle nodes have no terminal arc."""
        low, high = (u, v) if self.level(u) < self.level(v) else (v, u)
        usable = [
            (i, j)
            for (i, j), room in self.residue.items()
            if room > 0 and (i == low or i not in self.capacity)
        ]
        path = shortest_paths_from(low, usable).get(high)
        if not path or self.level(u) == self.level(v):
            return False
        rise, fall = self.capacity[u].slope, -self.capacity[v].slope
        equalising = (self.level(high) - self.level(low)) * rise * fall / (rise + fall)  # (2.2).
        amount = min(equalising, *(self.residue[arc] for arc in path))
        for i, j in path:
            self.residue[i, j] -= amount
            self.residue[j, i] += amount
        for node in (u, v):
            self.flow[node] += amount if low == u else -amount
        return True

    def best_cut(self, source_side: set[str], at: Fraction) -> Any:
        """Return the least capacity of a cut that splits U and V as given, wherever W goes."""
        network = self.network
        place = {x: network.source if x in source_side else network.sink for x in self.capacity}
        arcs = (
            ((place.get(i, i), place.get(j, j)), 0, upper + network.upper_slope[i, j] * at)
            for (i, j), upper in network.upper.items()
        )
        answer = proved(network_of(network.source, network.sink, "max", arcs))
        return answer.value() if answer.pieces else math.inf

    def exact_flow(self) -> dict[Pair, Fraction]:
        """Return the flow in the derived network to which the pushes converge."""
        network = self.network
        amounts = zip(network.upper, self.mended.to_dict()["proof"]["flow"], strict=True)
        inner = {pair: Fraction(x) for pair, x in amounts if pair in self.residue}
        flow = {(network.source, u): network.outflow(inner, u) for u in self.fed}
        return flow | {(v, network.sink): -network.outflow(inner, v) for v in self.feeding} | inner


def _listed(levels: Mapping[str, End]) -> str:
    return ", ".join(f"{node} at {text(at)}" for node, at in levels.items())


def _invertible(claim: Claim) -> _Derived:
    """The paper's capacities have inverses, and its zero flow puts the levels at the ends."""
    derived = _Derived(claim)
    ends = dict.fromkeys(derived.fed, derived.network.low)
    ends |= dict.fromkeys(derived.feeding, derived.network.high)
    if any(not line.slope or line.at(ends[node]) for node, line in derived.capacity.items()):
        raise InputError(
            "the procedure needs source arcs that rise from 0, and sink arcs that fall to 0. "
            "Give it those."
        )
    return derived


def equalising(claim: Claim) -> Finding:
    """(2.2) asks for one level x at which c(x) - f is the same at both ends."""
    derived = _invertible(claim)
    for u, v, before in derived.pushes():
        rising, falling = derived.capacity[u], derived.capacity[v]
        gap = falling.constant - falling.at(before[v]) - rising.constant + rising.at(before[u])
        level = gap / (rising.slope - falling.slope)
        if not derived.network.low <= level <= derived.network.high:
            return Finding(False, f"At {u} and {v}, (2.2) needs the level {text(level)}.")
    return Finding(True, f"In {_ROUNDS} rounds, (2.2) always has a solution in the range.")


def movements(claim: Claim) -> Finding:
    """What Section 2.5 needs for its lemmas: (2.8), (2.9), and levels that never spread."""
    derived = _invertible(claim)
    slopes = [abs(Fraction(line.slope)) for line in derived.capacity.values()]
    for u, v, before in derived.pushes():
        after = derived.levels()
        less, more = sorted(abs(after[node] - before[node]) for node in (u, v))
        if more * min(slopes) > less * max(slopes):
            return Finding(False, f"A push moves {u} and {v} by {text(less)} and {text(more)}.")
        if min(after.values()) < min(before.values()) or max(after.values()) > max(before.values()):
            return Finding(False, f"A push between {u} and {v} widens the range of the levels.")
    return Finding(True, f"In {_ROUNDS} rounds, the movements keep those bounds.")


def truncation(claim: Claim) -> Finding:
    """Section 2.3: put the capacities back, and rebalance within each side of the cut."""
    derived = _invertible(claim)
    network, exact, level = derived.network, derived.exact_flow(), derived.exact_levels
    inside = (Fraction(at) for at in level.values() if network.low < at < network.high)
    for at in with_midpoints({network.low, network.high, *inside}):
        flow = dict(exact)
        for node, capacity in in_time(derived.capacity.items()):
            side = {other for other in level if (level[other] < at) == (level[node] < at)}
            _truncate(derived, flow, node, capacity.at(at), side | set(network.nodes[:2]))
        amounts = [flow.get(pair, 0) for pair in network.upper]
        try:
            value = flow_value(claim.network, at, amounts)
        except ProofError as error:
            return Finding(False, f"The truncated flow is not feasible: {error}")
        if value != derived.mended.value(at):
            return Finding(False, f"At λ = {text(at)} the truncated flow is only {text(value)}.")
    return Finding(True, "At each level, and between any two, the truncated flow is maximum.")


def _truncate(
    derived: _Derived, flow: dict[Pair, Fraction], node: str, capacity: Fraction, side: set[str]
) -> None:
    """Take what a node's terminal arc has too much off paths that stay on its side."""
    source, sink = derived.network.source, derived.network.sink
    fed = node in derived.fed
    arc, first, last = ((source, node), node, sink) if fed else ((node, sink), source, node)
    while (excess := flow[arc] - capacity) > 0:
        carrying = [pair for pair, amount in flow.items() if amount > 0 and set(pair) <= side]
        if not (path := shortest_paths_from(first, carrying).get(last)):
            return  # The excess stays, and the checker names it.
        amount = min(excess, *(flow[pair] for pair in path))
        for pair in (arc, *path):
            flow[pair] -= amount


def stops(claim: Claim) -> Finding:
    derived = _Derived(claim)
    if not all(capacity.slope for capacity in derived.capacity.values()):
        return Finding(None, "A constant capacity has no level, so the procedure cannot start.")
    limit = f"The limit: {_listed(derived.exact_levels)}."
    try:
        derived.run(Steps(claim))
    except StuckError as stuck:
        bits = max(amount.denominator.bit_length() for amount in derived.flow.values())
        found = f"{stuck}, with denominators of {bits} bits"
        return Finding(False, f"In exact arithmetic: {found}. {limit}")
    return Finding(True, f"In exact arithmetic it stops. {limit}")


def inverse(claim: Claim) -> Finding:
    derived = _Derived(claim)
    try:
        for node in derived.capacity:
            if not derived.network.low <= derived.level(node) <= derived.network.high:
                raise StuckError(
                    f"the capacity {derived.capacity[node]} at {node} is 0 nowhere in the range, "
                    "so (2.1) gives the zero flow no level"
                )
    except StuckError as stuck:
        return Finding(False, f"As printed: {stuck}. Mended: {describe(derived.mended)}.")
    return Finding(True, "Every node has a level in the range.")


def cuts(claim: Claim) -> Finding:
    """(2.5) places U and V. The nodes of W are then placed as well as they can be."""
    derived = _Derived(claim)
    network = derived.network
    try:
        derived.run(Steps(claim))
        level = derived.levels()
    except StuckError as stuck:
        return Finding(None, f"As printed: {stuck}, so there is no cut to judge.")
    marks = {network.low, network.high, *derived.mended.breakpoints, *level.values()}
    for first, last in pairwise(sorted(m for m in marks if network.low <= m <= network.high)):
        at = (first + last) / 2
        best = derived.best_cut({node for node in level if level[node] < at}, at)
        if best != derived.mended.value(at):
            return Finding(
                False,
                f"As printed: it stops with {_listed(level)}, and at λ = {text(at)} its best cut "
                f"is {text(best)}. Mended: {_listed(derived.exact_levels)}, "
                f"and the flow {text(derived.mended.value(at))}.",
            )
    return Finding(True, "As printed: it stops, and its cuts are minimum.")


def step_function(claim: Claim) -> Finding:
    answer = claim.answer
    steps = not any(any(piece.coefficients[1:]) for piece in answer.pieces)
    return Finding(steps, f"The proved maximum flow is {describe(answer)}.")


def post_processing(fault: str, claim: Claim) -> Finding:
    """Steps 1 to 3, on the exact levels. Where one number is wanted, capacities are read at λ_i."""
    derived = _Derived(claim)
    network, level = derived.network, derived.exact_levels
    side, flow_max = {network.source}, Affine(0)
    scans: Counter[Pair] = Counter()

    def change(pairs: list[Pair], sign: int) -> Affine:
        scans.update(pairs)
        constant = sign * sum(network.upper[pair] for pair in pairs)
        slope = sign * sum(network.upper_slope[pair] for pair in pairs)
        return Affine(flow_max.constant + constant, flow_max.slope + slope)

    if fault != "start at 0":
        flow_max = change([(network.source, u) for u in derived.fed], 1)
    for start, end in pairwise(
        sorted(at for at in set(level.values()) if isinstance(at, Fraction))
    ):
        joining = {node for node in in_time(level) if level[node] <= start} - side
        flow_max = change([(i, j) for i, j in network.upper if i in side and j in joining], -1)
        side |= joining
        flow_max = change([(i, j) for i, j in network.upper if i in joining and j not in side], 1)
        output = Affine(flow_max.at(start)) if fault == "constants" else flow_max
        if any(output.at(at) != derived.mended.value(at) for at in (start, end)):
            found = f"{output} on {interval_text((start, end))}"
            return Finding(False, f"As printed: {found}. Mended: {describe(derived.mended)}.")
    most = max(scans.values(), default=0)
    return Finding(
        most <= 2,
        f"Between any two levels it gives the flow, {describe(derived.mended)}. "
        f"No arc enters the sum more than {counted(most, 'time')}.",
    )
