"""Traces of `decreasing-path` and `dynamic-tree`: labels, tree operations and paths, at each λ."""

from collections.abc import Callable
from copy import copy
from functools import partial
from typing import Any, TypeAlias

from ...model import Answer, text
from ..core.link_cut import Forest
from ..core.proofs import answer_from
from ..core.residual import Residual
from ..core.search import MethodSearch
from ..core.solution import Optimum
from ..core.static import SINK, SOURCE, Flow
from ..decreasing_path import DistanceLabels, shortest_paths
from ..dynamic_tree import TreeSearch
from .recorder import Recorder

# Up to this many nodes a relabel step lists every label, as the paper does.
_MOST_LABELS = 30


# A method for one λ that tells the run what it does.
_Traced: TypeAlias = Callable[["_Run", Residual, int, int], None]


def solve(method: _Traced, recorder: Recorder) -> Answer:
    return answer_from(recorder.expansion, _Run(method, recorder).solve())


class _Run(MethodSearch):
    """The search, with what the steps need to know of the λ that it is at."""

    def __init__(self, method: _Traced, recorder: Recorder) -> None:
        super().__init__(recorder.network, partial(method, self))
        self.recorder, self._phase_one = recorder, recorder.phase_one()
        self.steering: dict[int, int] = {}  # By tail, the edges of the path being replayed.

    def _optimise(self, start: Flow) -> Optimum:
        recorder = self.recorder
        recorder.started(start)
        self._denominator, self._value = start.denominator, recorder.value(start)
        self.procedure: dict[str, str] = {}
        found = super()._optimise(start)
        recorder.add(
            "optimum",
            **{"lambda": text(start.at)},
            value=self.amount(recorder.value(found.flow)),
            source_side=[recorder.names[node] for node in sorted(found.cut)],
            capacity=str(recorder.expansion.unscaled(found.line)),
        )
        return found

    def add(self, step: str, **details: Any) -> None:
        self.recorder.add(step, **self.procedure, **details)

    def amount(self, scaled: int) -> str:
        return self.recorder.amount(scaled, self._denominator)

    def plan(self, residual: Residual) -> None:
        """Check the next path to replay, and make its edges the first choice at their tails."""
        recorder, (source, sink) = self.recorder, self.recorder.network.decreasing
        if recorder.wanted and sink in residual.reach(source):
            path = recorder.wanted_path(residual)
            if len(path) > residual.distances_to(sink)[source]:
                raise recorder.illegal("a shorter path is left, so the labels do not admit it")
            self.steering = {residual.head[edge ^ 1]: edge for edge in path}

    def decreased(self, residual: Residual, path: list[int], amount: int) -> None:
        recorder = self.recorder
        nodes = recorder.from_source(recorder.nodes_on(residual, path))
        if self.steering:
            if nodes != recorder.wanted[0]:
                raise recorder.illegal(f"the forest already leads along {', '.join(nodes)}")
            recorder.wanted.popleft()
        self.steering = {}
        self._value += -amount if recorder.network.objective == "min" else amount
        self.add("decrease", path=nodes, amount=self.amount(amount), value=self.amount(self._value))


def by_labels(run: _Run, residual: Residual, source: int, sink: int) -> None:
    labels = _Labels(run, residual, source, sink)
    run.plan(residual)
    for path in shortest_paths(residual, source, sink, labels):
        run.decreased(residual, path, residual.saturate(path))
        run.plan(residual)


def by_trees(run: _Run, residual: Residual, source: int, sink: int) -> None:
    _Trees(run, residual, source, sink).run()


class _Labels(DistanceLabels):
    def __init__(self, run: _Run, residual: Residual, source: int, sink: int) -> None:
        super().__init__(residual, source, sink)
        self._run, self._names = run, run.recorder.names
        self.records_advances = True
        run.add("labels", labels=self._by_name())

    def admissible_edge(self, node: int) -> int | None:
        edge, residual = self._run.steering.get(node), self._residual
        if edge is None or self.label[residual.head[edge]] != self.label[node] - 1:
            edge = super().admissible_edge(node)
        if edge is not None and self.records_advances:
            head = residual.head[edge]
            self._run.add("advance", **{"from": self._names[node], "to": self._names[head]})
        return edge

    def relabel(self, node: int) -> bool:
        """As in the paper, the labels are never made exact again."""
        super().relabel(node)
        every = {"labels": self._by_name()} if len(self.label) <= _MOST_LABELS else {}
        self._run.add("relabel", node=self._names[node], label=self.label[node], **every)
        return False

    def _close_gap(self) -> None:
        """Go on to the paper's own end, where the source's label reaches n."""

    def _by_name(self) -> dict[str, int]:
        """Papers list labels by node number. Other names go from the source to the sink."""
        in_order = [SOURCE, *range(SINK + 1, len(self.label)), SINK]
        if all(name.isdecimal() for name in self._names):
            in_order.sort(key=lambda node: (len(self._names[node]), self._names[node]))
        return {self._names[node]: self.label[node] for node in in_order}


class _Forest(Forest):
    def __init__(self, run: _Run, size: int) -> None:
        super().__init__(size)
        self._run, self._names = run, run.recorder.names
        self.last_change = 0

    def root(self, node: int) -> int:
        found = super().root(node)
        self._run.add("root", node=self._names[node], result=self._names[found])
        return found

    def value(self, node: int) -> int:
        found = super().value(node)
        self._run.add("value", node=self._names[node], result=self._run.amount(found))
        return found

    def least_ancestor(self, node: int) -> int:
        found = super().least_ancestor(node)
        self._run.add("ances", node=self._names[node], result=self._names[found])
        return found

    def change(self, node: int, amount: int) -> None:
        super().change(node, amount)
        self.last_change = amount
        self._run.add("change", node=self._names[node], amount=self._run.amount(amount))

    def link(self, root: int, parent: int, value: int) -> None:
        super().link(root, parent, value)
        ends = {"from": self._names[root], "to": self._names[parent]}
        self._run.add("link", **ends, value=self._run.amount(value))

    def delete(self, node: int) -> int:
        self._run.add("delete", node=self._names[node])
        return super().delete(node)

    def held_back(self, node: int) -> int:
        """Return what CHANGE has added to the node's arc, and the residual network lacks."""
        self._splay(node)
        return self._changed[node]


class _Trees(TreeSearch):
    _forest: _Forest

    def __init__(self, run: _Run, residual: Residual, source: int, sink: int) -> None:
        labels = _Labels(run, residual, source, sink)
        labels.records_advances = False  # LINK says it.
        super().__init__(residual, source, sink, labels, _Forest(run, residual.node_count))
        self._run = run
        self._plan()

    def _advance(self, node: int, edge: int) -> int:
        self._run.procedure = {"procedure": "TADV"}
        return super()._advance(node, edge)

    def _retreat(self, node: int) -> int:
        self._run.procedure = {"procedure": "TRET"}
        return super()._retreat(node)

    def _decrease(self) -> int:
        self._run.procedure = {"procedure": "TDEC"}
        path = [self._tree_edge[self._source]]
        while (node := self._residual.head[path[-1]]) != self._sink:
            path.append(self._tree_edge[node])
        current = super()._decrease()
        self._run.decreased(self._residual, path, -self._forest.last_change)
        self._plan()
        return current

    def _write_back(self) -> None:
        self._run.procedure = {"procedure": "end"}
        super()._write_back()

    def _plan(self) -> None:
        if self._run.recorder.wanted:
            current = copy(self._residual)
            current.capacity = list(current.capacity)
            for node, edge in self._tree_edge.items():
                current.push([edge], -self._forest.held_back(node))
            self._run.plan(current)
