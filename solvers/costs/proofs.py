"""Stretches of optimal flows and prices as an `Answer`. docs/proofs.md specifies the proof."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import compress, count
from operator import ne
from typing import Any

from ...model import Affine, Answer, End, InputError, Rational, text
from ...model.nonlinear.polynomials import Polynomial
from ..core.budget import check_time
from ..core.changes import LOWER, UPPER, with_gaps
from ..core.expansion import Expansion
from ..core.obstacles import Obstacle
from ..core.optimum import OptimalFlow, without_idle_cycles
from ..core.pieces import pieces_from
from ..core.proofs import ObstacleProof, written_flows
from ..core.solution import Solution
from ..core.static import SOURCE, Flow, connected, weights
from .circulation import Circulation, Line, Stretch, grouped


class CostProof(ObstacleProof):
    """The problem's range is the interval that the stretches cover, if there are any.

    `feasible` is what the phases without costs found. Under min-cost-max it has one segment.
    """

    has_costs = True

    def __init__(
        self,
        expansion: Expansion,
        problem: Circulation,
        feasible: Solution,
        stretches: Sequence[Stretch],
        cycles: Sequence[Obstacle] = (),
    ) -> None:
        super().__init__(expansion, feasible.obstacles)
        self._problem, self._feasible, self._stretches = problem, feasible, stretches
        self._cycles = cycles
        low, high = problem.lambda_range
        self._only = Fraction(low) if low == high else None
        self._maximum = feasible.segments[0] if feasible.segments and stretches else None
        if self._maximum:
            self.amount = self._maximum.line.at(Fraction(low)) / problem.scale
        # The last prices, since a flow and its dual are mostly asked for together.
        self._priced: tuple[Fraction, list[Rational]] | None = None

    def answer(self) -> Answer:
        pieces = pieces_from(self._costs(), self._problem.scale * self._problem.cost_scale)
        return Answer("optimal" if pieces else "unbounded", self._feasible.feasible, pieces, self)

    def _costs(self) -> Iterator[tuple[End, End, Polynomial]]:
        """Yield each stretch's ends and its cost, which follows from the flows that change."""
        problem, total = self._problem, list[Rational]([0, 0, 0])
        lower, lower_slope, flows = problem.lower, problem.lower_slope, dict[int, Line]()

        def add(arc: int, constant: Rational, slope: Rational) -> None:
            cost, cost_slope = problem.cost[arc], problem.cost_slope[arc]
            total[0] += cost * constant
            total[1] += cost * slope + cost_slope * constant
            total[2] += cost_slope * slope

        for arc in {*compress(count(), lower), *compress(count(), lower_slope)}:
            add(arc, lower[arc], lower_slope[arc])
        start = problem.lambda_range[0]
        for end, changes, _ in self._stretches:
            for arc, (constant, slope) in changes.items():
                before = flows.get(arc) or (lower[arc], lower_slope[arc])
                add(arc, constant - before[0], slope - before[1])
            flows |= changes
            yield start, end, tuple(total)
            start = end

    def reasons(self) -> tuple[str, ...]:
        return *super().reasons(), *(cycle.reason(self.expansion) for cycle in self._cycles)

    def _found_flow(self, lam: Fraction) -> Flow:
        problem = self._problem
        lines: list[Line] = list(zip(problem.lower, problem.lower_slope, strict=True))
        for stretch in self._up_to(lam):
            for arc, line in stretch.flows.items():
                lines[arc] = line
        exact = {line: Affine(*line).at(lam) for line in set(lines)}
        unit = math.lcm(*(amount.denominator for amount in exact.values()))
        whole = {line: x.numerator * (unit // x.denominator) for line, x in exact.items()}
        return Flow(lam, [whole[line] for line in lines[: len(self.expansion.arcs)]], unit)

    def optimum(self, lam: Fraction) -> OptimalFlow:
        problem, price = self._problem, self._scaled_prices(lam)
        rows = zip(problem.costs(*weights(lam)), problem.tails, problem.heads, strict=True)
        reduced: list[Any] = [cost + price[tail] - price[head] for cost, tail, head in rows]
        del reduced[len(self.expansion.arcs) :]
        return without_idle_cycles(self.expansion, self._found_flow(lam), reduced)

    def cost_unit(self, lam: Fraction) -> int:
        """Return what the reduced costs of the optimum at λ are multiplied by."""
        return lam.denominator * self._problem.cost_scale

    def potentials(self, lam: Fraction) -> dict[Hashable, Fraction]:
        return self.expansion.by_node(self._prices(lam), Fraction(0))

    def _prices(self, lam: Fraction) -> list[Fraction]:
        unit = self.cost_unit(lam)
        return [Fraction(price, unit) for price in self._scaled_prices(lam)]

    def _scaled_prices(self, lam: Fraction) -> list[Rational]:
        """Prices matter only as differences, along arcs whose flow can change.

        Where such arcs lead to the world outside, its price is 0. Elsewhere the least is.
        """
        if self._priced and self._priced[0] == lam:
            return self._priced[1]
        problem, (w, x) = self._problem, weights(lam)
        price: list[Rational] = [0] * problem.node_count
        for stretch in self._up_to(lam):
            for (constant, slope), nodes in stretch.rises:
                rise = constant * w + slope * x
                for node in nodes:
                    price[node] += rise
        lower, upper = problem.bounds(w, x)
        free = list(map(ne, lower, upper))
        ends = zip(compress(problem.tails, free), compress(problem.heads, free), strict=True)
        zero: dict[int, Rational] = {}
        for part in connected(range(problem.node_count), ends):
            own = [price[node] for node in self.expansion.own_nodes(part)]
            outside = part[0] == SOURCE and self.expansion.objective == "min-cost"
            zero |= dict.fromkeys(part, price[part[0]] if outside or not own else min(own))
        self._priced = lam, [p - zero[v] for v, p in enumerate(price)]
        return self._priced[1]

    def _up_to(self, lam: Fraction) -> Iterator[Stretch]:
        for stretch in self._stretches:
            yield stretch
            if lam <= stretch.end:
                return

    def _source_side(self, lam: Fraction) -> Iterable[int]:
        if self._maximum is None:
            raise InputError("the objective min-cost has no cut. Its dual is potentials(λ).")
        return self._maximum.cut

    def written_dual(self, lam: Fraction) -> dict[str, Any]:
        groups = grouped((node, (price, 0)) for node, price in enumerate(self._prices(lam)))
        prices = [self._rise(line, nodes, 1) for line, nodes in sorted(groups)]
        return {"prices": prices} | (super().written_dual(lam) if self._maximum else {})

    def to_dict(self) -> dict[str, Any]:
        expansion = self.expansion
        document = self._document("prices" if self._stretches else "cycles")
        document["cycles"] = [cycle.written(expansion) for cycle in self._cycles]
        document["flows"] = written_flows(expansion, self._feasible.flows if self._cycles else ())
        if self._maximum:
            document["cut"] = expansion.proof_nodes(self._maximum.cut)
        if self._stretches:
            document["stretches"] = [*map(self._written, self._stretches)]
        return document

    def _written(self, stretch: Stretch) -> dict[str, Any]:
        check_time()
        problem, links = self._problem, len(self.expansion.arcs)
        changed = sorted(stretch.flows.keys() - {links})
        words = (self._flow_words(arc, stretch.flows[arc]) for arc in changed)
        return {
            "to": text(stretch.end),
            "changes": with_gaps(changed, words, links),
            "prices": [self._rise(*rise, problem.cost_scale) for rise in stretch.rises],
        }

    def _flow_words(self, arc: int, line: Line) -> str | list[str]:
        (lower, upper), scale = self._problem.arc_bounds(arc), self._problem.scale
        return LOWER if line == lower else UPPER if line == upper else self._words(line, scale)

    def _rise(self, line: Line, nodes: Iterable[int], scale: int) -> dict[str, Any]:
        return {"rise": self._words(line, scale), "nodes": self.expansion.proof_nodes(nodes)}

    def _words(self, line: Line, scale: int) -> str | list[str]:
        if self._only is not None and line[1]:
            line = Affine(*line).at(self._only), 0
        constant, slope = (text(x if scale == 1 else Fraction(x, scale)) for x in line)
        return constant if slope == "0" else [constant, slope]
