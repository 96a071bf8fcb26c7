"""A static solution as an `Answer` in the user's terms. docs/proofs.md specifies its proof."""

from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from operator import attrgetter
from typing import Any

from ...model import Answer, Proof, Status, ratio_text, text
from .budget import converted
from .changes import flow_changes
from .expansion import Expansion
from .obstacles import Obstacle, route_text
from .optimum import OptimalFlow, without_idle_cycles
from .pieces import affine_pieces
from .solution import Solution
from .static import Flow, proportions, weights

SHORTEN_FROM = 5000  # Amounts in all of a proof's flows.


def answer_by(expansion: Expansion, find: Callable[[], Solution]) -> Answer:
    """If time runs out, what was found so far can still be made an answer."""
    return converted(find, lambda solution: answer_from(expansion, solution))


def answer_from(expansion: Expansion, solution: Solution) -> Answer:
    status: Status = (
        "infeasible" if solution.feasible is None else "unbounded" if solution.path else "optimal"
    )
    lines = [(segment.start.at, segment.end.at, segment.line) for segment in solution.segments]
    proof = FlowProof(expansion, solution)
    return Answer(status, solution.feasible, affine_pieces(lines, expansion.scale), proof)


def written_flows(expansion: Expansion, flows: Sequence[Flow]) -> list[dict[str, Any]]:
    if _is_long(expansion, flows):
        changes = flow_changes(expansion.static, expansion.scale, flows)
        return [{"at": text(f.at), "changes": c} for f, c in zip(flows, changes, strict=True)]
    return [{"at": text(flow.at), "flow": _in_full(expansion, flow)} for flow in flows]


def _is_long(expansion: Expansion, flows: Sequence[Flow]) -> bool:
    """A small proof is written out, for people to read."""
    return len(expansion.arcs) * len(flows) >= SHORTEN_FROM


def _in_full(expansion: Expansion, flow: Flow) -> list[Any]:
    denominator = flow.denominator * expansion.scale
    words = {amount: ratio_text(amount, denominator) for amount in set(flow.amounts)}
    return expansion.by_arc(map(words.__getitem__, flow.amounts), "0")


class ObstacleProof(Proof):
    """The part that all proofs share: why the rest of the range is infeasible."""

    def __init__(self, expansion: Expansion, obstacles: Sequence[Obstacle]) -> None:
        self.expansion, self._obstacles = expansion, obstacles
        self.version = expansion.version

    def cut(self, lam: Fraction) -> frozenset[Hashable]:
        return self.expansion.user_cut(self._source_side(lam))

    def written_dual(self, lam: Fraction) -> dict[str, Any]:
        return {"cut": self.expansion.proof_nodes(self._source_side(lam))}

    @abstractmethod
    def _source_side(self, lam: Fraction) -> Iterable[int]: ...

    def reasons(self) -> tuple[str, ...]:
        return tuple(obstacle.reason(self.expansion) for obstacle in self._obstacles)

    @abstractmethod
    def _found_flow(self, lam: Fraction) -> Flow:
        """Return an optimal flow as the algorithm left it."""

    def optimum(self, lam: Fraction) -> OptimalFlow:
        return without_idle_cycles(self.expansion, self._found_flow(lam), ())

    def flow(self, lam: Fraction) -> list[Any]:
        optimum = self.optimum(lam)
        return self._by_arc(optimum.amounts, optimum.unit)

    def flow_as_found(self, lam: Fraction) -> list[Any]:
        """It may have idle cycles. With costs it is one line throughout each stretch."""
        found = self._found_flow(lam)
        return self._by_arc(found.amounts, found.denominator * self.expansion.scale)

    def _by_arc(self, amounts: Iterable[int], unit: int) -> list[Any]:
        exact = cache(lambda amount: Fraction(amount, unit))
        by_arc = self.expansion.by_arc(map(exact, amounts), Fraction(0))
        return by_arc[: self.expansion.own_arcs]

    def _document(self, kind: str) -> dict[str, Any]:
        return {"kind": kind, "obstacles": [o.written(self.expansion) for o in self._obstacles]}


class FlowProof(ObstacleProof):
    """Flows that span the feasible interval, with a cut for each piece or an unlimited path."""

    def __init__(self, expansion: Expansion, solution: Solution) -> None:
        super().__init__(expansion, solution.obstacles)
        self._solution = solution

    def to_dict(self) -> dict[str, Any]:
        expansion, solution = self.expansion, self._solution
        if solution.feasible is None:
            return self._document("infeasible")
        flows = written_flows(expansion, solution.flows)
        if solution.path:
            path = [expansion.proof_arc(arc) for arc in solution.path]
            # With nonlinear capacities there are none, since the zero flow serves.
            spanning = {"flows": flows} if flows else {}
            return {**self._document("unbounded"), **spanning, "path": path}
        cuts = {segment.line: segment.cut for segment in solution.segments}
        sides, before = [], set[int]()
        for cut in map(set, cuts.values()):
            moved = _is_long(expansion, solution.flows) and len(cut ^ before) < len(cut)
            nodes = expansion.proof_nodes(cut ^ before if moved else cut)
            sides.append({"moved" if moved else "source_side": nodes})
            before = cut
        return {**self._document("cuts"), "flows": flows, "cuts": sides}

    def reasons(self) -> tuple[str, ...]:
        if not (path := self._solution.path):
            return super().reasons()
        route = route_text(self.expansion, path)
        return f"No arc on the path {route} has an upper bound.", *super().reasons()

    def _found_flow(self, lam: Fraction) -> Flow:
        flows = self._solution.flows
        position = bisect_left(flows, lam, key=attrgetter("at"))
        left, right = flows[max(position - 1, 0)], flows[position]
        if right.at == lam:
            return right
        a, b, unit = proportions(left, right, *weights(lam))
        mixed = [a * x + b * y for x, y in zip(left.amounts, right.amounts, strict=True)]
        return Flow(lam, mixed, unit * lam.denominator)

    def _source_side(self, lam: Fraction) -> Iterable[int]:
        segments = self._solution.segments
        return segments[bisect_left(segments, lam, key=attrgetter("end.at"))].cut
