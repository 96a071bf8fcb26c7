"""The steps of one run, in the user's terms, and the paths that the user wants replayed."""

from collections import deque
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

from ...model import Affine, End, InputError, ReplayError, printable, quoted, text
from ..core.budget import check_time
from ..core.expansion import Expansion
from ..core.feasibility import PhaseOne, feasible_flow
from ..core.obstacles import Obstacle
from ..core.residual import Residual
from ..core.static import SOURCE, Flow, StaticNetwork, net_outflow
from ..decreasing_path import decrease
from .start import check_feasible, flow_at

MOST_STEPS = 100_000


class Recorder:
    """`network` and `names` are those of the network that the algorithm is working on."""

    def __init__(
        self, expansion: Expansion, start: list[Affine] | None, paths: Iterable[Sequence[object]]
    ) -> None:
        self.expansion, self.start = expansion, start
        self.network: StaticNetwork = expansion.static
        self.names = [expansion.short_name(node) for node in range(self.network.node_count)]
        self.steps: list[dict[str, Any]] = []
        self.wanted = deque([str(node) for node in path] for path in paths)
        self._given = len(self.wanted)

    def add(self, step: str, **details: Any) -> None:
        check_time()
        if len(self.steps) < MOST_STEPS:
            self.steps.append({"step": step, **details})
        elif len(self.steps) == MOST_STEPS:
            self.steps.append({"step": "truncated"})

    def amount(self, scaled: int, denominator: int) -> str:
        check_time()
        if isinstance(scaled, float):
            return "inf"
        return text(Fraction(scaled, denominator * self.expansion.scale))

    def value(self, flow: Flow) -> int:
        """Return the flow's value, in the flow's own units."""
        network = self.network
        return net_outflow(network.node_count, network.tails, network.heads, flow.amounts)[SOURCE]

    def nodes_on(self, residual: Residual, path: Sequence[int]) -> list[str]:
        return [self.names[residual.head[edge]] for edge in (path[0] ^ 1, *path)]

    def from_source(self, nodes: list[str]) -> list[str]:
        """Turn a path round where the solver works from the sink, as it does for a maximum."""
        return nodes if self.network.objective == "min" else nodes[::-1]

    def phase_one(self) -> PhaseOne:
        """Return the user's starting flow if there is one, and the usual first phase if not."""
        if self.start is None:
            return self._usual_start
        check_feasible(self.expansion, self.start)
        return partial(flow_at, self.start)

    def _usual_start(self, at: End) -> Flow | Obstacle:
        found = feasible_flow(self.network, decrease, at)
        if isinstance(found, Obstacle):
            self.add("no-flow", **{"lambda": text(at)})
        return found

    def started(self, start: Flow) -> None:
        rows = zip(self.network.tails, self.network.heads, start.amounts, strict=True)
        flow = [
            {"from": self.names[a], "to": self.names[b], "flow": self.amount(x, start.denominator)}
            for a, b, x in rows
        ]
        value = self.amount(self.value(start), start.denominator)
        self.add("start", **{"lambda": text(start.at)}, value=value, flow=flow)

    def wanted_path(self, residual: Residual) -> list[int]:
        """Return the edges of the next path to replay, between the terminals, or say why not."""
        nodes, ends = self.wanted[0], self.names[:2]
        self.check_names(nodes)
        if [*nodes[:1], *nodes[-1:]] != ends:
            raise self.illegal(f"it must run from {printable(ends[0])} to {printable(ends[1])}")
        return self.edges(residual, self.network.decreasing[0], self.from_source(nodes))

    def check_names(self, nodes: list[str]) -> None:
        for name in nodes:
            check_time()
            if name not in self.names:
                known = ", ".join(map(printable, self.names[:12])) + ", …" * (len(self.names) > 12)
                raise InputError(
                    f"{self._path_words()}: there is no node {quoted(name)}. Use one of {known}."
                )

    def edges(self, residual: Residual, node: int, nodes: list[str]) -> list[int]:
        """Return residual edges through the named nodes. Of parallel edges, take the widest."""
        if len(set(nodes)) < len(nodes):
            raise self.illegal("it passes a node twice")
        path = []
        for step in pairwise(nodes):
            onward = [e for e in residual.out[node] if self.names[residual.head[e]] == step[1]]
            edge = max(onward, key=residual.capacity.__getitem__, default=None)
            if edge is None or not residual.capacity[edge]:
                first, second = (printable(n) for n in self.wanted[0] if n in step)
                cause = "there is no arc" if edge is None else "no residual capacity is left"
                raise self.illegal(f"{cause} from {first} to {second}")
            path.append(edge)
            node = residual.head[edge]
        return path

    def illegal(self, cause: str) -> ReplayError:
        return ReplayError(f"{self._path_words()} is not legal: {cause}.")

    def check_all_replayed(self) -> None:
        if self.wanted:
            self.check_names(self.wanted[0])
            raise self.illegal("the algorithm has ended before it")

    def _path_words(self) -> str:
        number = self._given - len(self.wanted) + 1
        return f"path {number} ({', '.join(map(printable, self.wanted[0]))})"
