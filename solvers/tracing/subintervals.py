"""Traces of `partitioning` and `time-expanded`: the networks built, and the table of paths."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import count
from typing import Any

from ...model import Affine, Answer, End, text
from .. import time_expanded
from ..core.budget import check_time
from ..core.obstacles import Obstacle
from ..core.proofs import answer_from
from ..core.residual import UNLIMITED, Residual
from ..core.solution import Segment, Solution
from ..core.static import SINK, SOURCE, Flow, StaticNetwork, net_outflow
from ..linear.capacities import Capacities
from ..partitioning import Sweep, partition
from .recorder import Recorder


def solve_plain(recorder: Recorder) -> Answer:
    return answer_from(recorder.expansion, _partition(recorder, lambda given: given))


def solve_reduced(recorder: Recorder) -> Answer:
    expansion, plain = recorder.expansion, recorder.network
    expanded = time_expanded.expand(expansion)
    whole = time_expanded.super_expand(expanded, plain)
    reduced = time_expanded.Reduced(whole, plain)

    def at_times(name: object) -> list[str]:
        horizon = expansion.horizon
        return [str(name)] if horizon is None else [f"{name}@{t}" for t in range(horizon + 1)]

    source, sink, *inner = recorder.names
    names = [f"{source}*", f"{sink}*", *inner, *at_times(source), *at_times(sink)]
    # The solver leaves out places that no arc touches. The paper's networks have them.
    every = [place for node in expansion.names for place in at_times(node)]
    kept = [names[node] for node in reduced.nodes]
    for stage, nodes, arcs in (
        ("expanded", every, _arcs(recorder, expanded, names)),
        ("super-expanded", names[:2] + every, _arcs(recorder, whole, names)),
        ("reduced", kept, _arcs(recorder, reduced.network, kept)),
    ):
        recorder.add("network", stage=stage, nodes=nodes, arcs=arcs)

    for path in recorder.wanted:
        if path and path[0] != names[SOURCE] and path[-1] != names[SINK]:
            path[:] = [names[SOURCE], *path, names[SINK]]
    recorder.network, recorder.names = reduced.network, kept

    def on_reduced(given: Flow) -> Flow:
        amounts = _with_super_arcs(whole, list(given.amounts))
        return given._replace(amounts=[amounts[arc] for arc in reduced.arcs])

    return answer_from(expansion, reduced.lift(_partition(recorder, on_reduced)))


def _arcs(recorder: Recorder, network: StaticNetwork, names: list[str]) -> list[dict[str, str]]:
    def bound(constant: int, slope: int) -> str:
        check_time()
        if constant is UNLIMITED:
            return "inf"
        return str(recorder.expansion.unscaled(Affine(constant, slope)))

    return [
        {"from": names[tail], "to": names[head], "lower": bound(a, b), "upper": bound(c, d)}
        for tail, head, a, b, c, d in zip(*network.columns, strict=True)
    ]


def _with_super_arcs(whole: StaticNetwork, amounts: list[int]) -> list[int]:
    """Extend a flow by what each copy of a terminal needs from its super node, or gives to it."""
    outflow = net_outflow(whole.node_count, whole.tails, whole.heads, amounts)
    added = list(zip(whole.tails, whole.heads, strict=True))[len(amounts) :]
    return amounts + [
        max(0, outflow[head] if head > SINK else -outflow[tail]) for tail, head in added
    ]


def _partition(recorder: Recorder, adapted: Callable[[Flow], Flow]) -> Solution:
    """A flow that the user gave is `adapted` to the network that is worked on."""
    phase_one = recorder.phase_one()

    def recorded(at: End) -> Flow | Obstacle:
        found = phase_one(at)
        if isinstance(found, Flow):
            found = found if recorder.start is None else adapted(found)
            recorder.started(found)
        return found

    return partition(recorder.network, recorded, partial(_Sweep, recorder, count()))


class _Sweep(Sweep):
    """As in the papers, each subinterval starts afresh, and ends where a bottleneck changes."""

    def __init__(self, recorder: Recorder, numbers: Iterator[int], first: Flow, last: Flow) -> None:
        super().__init__(recorder.network, first, last)
        self._recorder, self._numbers = recorder, numbers
        self._end: End = Fraction(0)
        self._k = 0
        self._row: dict[str, Any] = {}

    def segments(self) -> Iterator[Segment]:
        while True:
            start, self._end, self._k = Fraction(self._end), self._length, next(self._numbers)
            capacities = self._afresh(start)
            cut = self._network.source_side(capacities.residual)
            first, last = (self._flow(capacities, t) for t in (start, self._end))
            line = self._network.capacity(cut)
            self._recorder.add(
                "subinterval",
                k=self._k,
                lambda_k=text(first.at),
                lambda_next=text(last.at),
                value=str(self._recorder.expansion.unscaled(line)),
            )
            yield Segment(first, last, line, cut)
            if self._end == self._length:
                return

    def _paths(self, residual: Residual) -> Iterator[list[int]]:
        recorder, (source, sink) = self._recorder, self._network.decreasing

        def noted(path: list[int], shortest: bool) -> list[int]:
            nodes = recorder.from_source(recorder.nodes_on(residual, path))
            self._row = {"path": nodes, "shortest": shortest}
            return path

        # A longer path is as sound here. It only gives up the bound on the time.
        while recorder.wanted and sink in residual.reach(source):
            path = recorder.wanted_path(residual)
            recorder.wanted.popleft()
            yield noted(path, len(path) == residual.distances_to(sink)[source])
        for path in super()._paths(residual):
            yield noted(path, True)

    def _decrease(self, capacities: Capacities, path: list[int]) -> None:
        unit, start = self._unit * self._recorder.expansion.scale, capacities.start
        capacity = Affine(*(Fraction(x, unit) for x in capacities.bottleneck(path)))
        super()._decrease(capacities, path)
        self._end = min(self._end, *map(capacities.root, path))
        slope = self._heading * capacity.slope
        self._recorder.add(
            "path",
            k=self._k,
            lambda_k=text(self._at(start)),
            **self._row,
            capacity=str(Affine(capacity.constant - slope * self._origin, slope)),
            alpha=text(capacity.at(start)),
            beta=text(slope),
            lambda_next=text(self._at(self._end)),
        )
