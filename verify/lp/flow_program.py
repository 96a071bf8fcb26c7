"""A network's question at one λ after another. Only the bounds and the costs change."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...model import Network, Status, text
from .clock import Clock
from .definition import SOURCE_ROW, Definition
from .highs import Model
from .program import NO_ROW, Matrix, Program
from .refinement import minimise
from .scaling import Scaled


class Outcome(NamedTuple):
    """What holds at one λ. `amount` is the size of a cheapest maximum flow."""

    status: Status
    value: Fraction | None = None
    amount: Fraction | None = None

    def __str__(self) -> str:
        size = "" if self.amount is None else f" for a flow of {text(self.amount)}"
        return self.status if self.value is None else text(self.value) + size


class _Stage:
    """One matrix, with a model for its optimum and one for its rays. Each keeps its basis."""

    def __init__(self, matrix: Matrix, unlimited: list[int], clock: Clock) -> None:
        plus, minus = ([rows[j] for j in unlimited] for rows in (matrix.plus, matrix.minus))
        self._model = Model(matrix, clock)
        self._rays = Model(Matrix(plus, minus, matrix.row_count), clock)
        self._unlimited, self._ray_costs, self._found_ray = unlimited, [0] * len(unlimited), False

    def least(
        self, lower: Sequence[int], upper: Sequence[int | None], costs: Sequence[int]
    ) -> tuple[Status, int]:
        """Return the status, and the least cost if there is one."""
        has_ray = self._has_ray([costs[j] for j in self._unlimited])
        # With a ray, any feasible point settles it.
        program = Program(self._model.matrix, lower, upper, [0] * len(costs) if has_ray else costs)
        point = minimise(program, self._model)
        if point is None:
            return "infeasible", 0
        return "unbounded" if has_ray else "optimal", program.cost(point)

    def _has_ray(self, costs: list[int]) -> bool:
        """Can the variables with no upper bound lower the cost and keep every equation?"""
        if costs != self._ray_costs:
            rays = Program(self._rays.matrix, [0] * len(costs), [1] * len(costs), costs)
            best = minimise(rays, self._rays)
            self._ray_costs, self._found_ray = costs, best is not None and rays.cost(best) < 0
        return self._found_ray


class FlowProgram:
    """The size of the flow comes first. Then, with that held, comes the cost.

    `deadline` is a time on `perf_counter`. Soon after it, any work raises `OutOfTimeError`.
    """

    def __init__(
        self, network: Network, deadline: float = math.inf, *, objective: str = ""
    ) -> None:
        clock, objective = Clock(deadline), objective or network.objective
        definition = Definition(network, clock)
        unknowns, rows = definition.unknowns, SOURCE_ROW + len(definition.rows)
        plus, minus = [x.plus for x in unknowns], [x.minus for x in unknowns]
        unlimited = [j for j, x in enumerate(unknowns) if x.upper is None]
        self._bounds = Scaled([x.lower for x in unknowns] + [x.upper for x in unknowns], clock)
        self._unlimited, self._sense = unlimited, 1 if objective == "min" else -1
        self._sized = self._priced = None
        if objective != "min-cost":  # The source's row becomes the objective.
            self._sizes = [
                self._sense * ((x.plus == SOURCE_ROW) - (x.minus == SOURCE_ROW)) for x in unknowns
            ]
            start, end = ([NO_ROW if i == SOURCE_ROW else i for i in at] for at in (plus, minus))
            self._sized = _Stage(Matrix(start, end, rows), unlimited, clock)
        if "cost" in objective:  # One more variable holds the size.
            self._costs = Scaled([x.cost for x in unknowns], clock)
            matrix = Matrix([*plus, NO_ROW], [*minus, SOURCE_ROW], rows)
            self._priced = _Stage(matrix, unlimited, clock)

    def solve(self, lam: Fraction) -> Outcome:
        """Return the outcome at λ, each kind confirmed exactly, or raise `UnconfirmedError`."""
        bounds, scale = self._bounds.at(lam)
        lower, upper = bounds[: len(bounds) // 2], list[int | None](bounds[len(bounds) // 2 :])
        for j in self._unlimited:
            upper[j] = None
        size, amount = 0, None
        if self._sized:
            status, least = self._sized.least(lower, upper, self._sizes)
            if status != "optimal":
                return Outcome(status)
            size = self._sense * least
            amount = Fraction(size, scale)
        if not self._priced:
            return Outcome("optimal", amount)
        costs, unit = self._costs.at(lam)
        status, least = self._priced.least([*lower, size], [*upper, size], [*costs, 0])
        if status != "optimal":
            return Outcome(status)
        return Outcome(status, Fraction(least, scale * unit), amount)
