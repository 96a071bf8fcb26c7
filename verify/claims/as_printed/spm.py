"""Zhang, Ward and Feng's SPM and its post-processing, in exact arithmetic."""

from fractions import Fraction
from itertools import combinations, pairwise, product
from typing import Any

from ....model import Affine, InputError, interval_text, text
from ...reference import describe, proved
from ..claim import Claim, Finding
from .common import Pair, Simple, Steps, StuckError, shortest_paths_from


class _Derived:
    """The derived network, from the zero flow. Pairs (u, v) are taken in turn, in arc order."""

    def __init__(self, claim: Claim) -> None:
        self.network = network = Simple(claim, "max")
        self.mended = proved(claim.subject.network, "spm")
        self.fed = [j for i, j in network.upper if i == network.source]
        self.feeding = [i for i, j in network.upper if j == network.sink]
        terminal = [(network.source, u) for u in self.fed] + [
            (v, network.sink) for v in self.feeding
        ]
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

    def cut_capacity(self, side: set[str], at: Fraction) -> Any:
        network = self.network
        crossing = (pair for pair in network.upper if pair[0] in side and pair[1] not in side)
        return sum(network.upper[pair] + network.upper_slope[pair] * at for pair in crossing)

    def exact_levels(self) -> str:
        return ", ".join(f"{node} at {text(at)}" for node, at in (self.mended.levels or {}).items())


def stops(claim: Claim) -> Finding:
    derived = _Derived(claim)
    if not all(capacity.slope for capacity in derived.capacity.values()):
        return Finding(None, "A constant capacity has no level, so the procedure cannot start.")
    try:
        derived.run(Steps(claim))
    except StuckError as stuck:
        bits = max(amount.denominator.bit_length() for amount in derived.flow.values())
        found = f"{stuck}, with denominators of {bits} bits"
        return Finding(False, f"As printed: {found}. Mended: {derived.exact_levels()}.")
    return Finding(True, f"As printed: it stops. Mended: {derived.exact_levels()}.")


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
        level = {node: derived.level(node) for node in derived.capacity}
    except StuckError as stuck:
        return Finding(None, f"As printed: {stuck}, so there is no cut to judge.")
    middle = [node for node in network.nodes[2:] if node not in level]
    marks = {network.low, network.high, *derived.mended.breakpoints, *level.values()}
    for first, last in pairwise(sorted(m for m in marks if network.low <= m <= network.high)):
        at = (first + last) / 2
        placed = {network.source, *(node for node in level if level[node] < at)}
        choices = (c for size in range(len(middle) + 1) for c in combinations(middle, size))
        best = min(derived.cut_capacity(placed.union(choice), at) for choice in choices)
        if best != derived.mended.value(at):
            levels = ", ".join(f"{node} at {text(value)}" for node, value in level.items())
            printed = f"it stops with {levels}, and at λ = {text(at)} its best cut is {text(best)}"
            mended = f"{derived.exact_levels()}, and the flow {text(derived.mended.value(at))}"
            return Finding(False, f"As printed: {printed}. Mended: {mended}.")
    return Finding(True, "As printed: it stops, and its cuts are minimum.")


def step_function(claim: Claim) -> Finding:
    answer = claim.subject.answer
    steps = not any(any(piece.coefficients[1:]) for piece in answer.pieces)
    return Finding(steps, f"The proved maximum flow is {describe(answer)}.")


def post_processing(fault: str, claim: Claim) -> Finding:
    """Steps 1 to 3, on the exact levels. Where one number is wanted, capacities are read at λ_i."""
    derived = _Derived(claim)
    network = derived.network
    level = {str(node): at for node, at in (derived.mended.levels or {}).items()}
    side, flow_max = {network.source}, Affine(0)

    def change(pairs: list[Pair], sign: int) -> Affine:
        constant = sign * sum(network.upper[pair] for pair in pairs)
        slope = sign * sum(network.upper_slope[pair] for pair in pairs)
        return Affine(flow_max.constant + constant, flow_max.slope + slope)

    if fault != "start at 0":
        flow_max = change([(network.source, u) for u in derived.fed], 1)
    for start, end in pairwise(
        sorted(at for at in set(level.values()) if isinstance(at, Fraction))
    ):
        joining = {node for node in level if level[node] <= start} - side
        flow_max = change([(i, j) for i, j in network.upper if i in side and j in joining], -1)
        side |= joining
        flow_max = change([(i, j) for i, j in network.upper if i in joining and j not in side], 1)
        output = Affine(flow_max.at(start)) if fault == "constants" else flow_max
        if any(output.at(at) != derived.mended.value(at) for at in (start, end)):
            found = f"{output} on {interval_text((start, end))}"
            return Finding(False, f"As printed: {found}. Mended: {describe(derived.mended)}.")
    return Finding(True, f"Between any two levels it gives the flow, {describe(derived.mended)}.")
