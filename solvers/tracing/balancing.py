"""The trace of `spm`: pushes and levels."""

from collections.abc import Iterable

from ...model import Answer, ReplayError, text
from ...model.nonlinear.algebraic import public
from ..monotone.blocks import Levels
from ..monotone.chain import solve_monotone
from ..monotone.derived import Derived
from ..nonlinear.chain import solve_curved
from ..nonlinear.levels import CurvedBalancing, CurvedLevels
from ..spm import Balancing, balance, finish
from .recorder import Recorder


def solve(recorder: Recorder) -> Answer:
    curved = recorder.expansion.nonlinear

    def find_levels(derived: Derived) -> Levels:
        balancing = (_CurvedBalancing if curved else _Balancing)(recorder, derived)
        balancing.replay()
        balance(balancing)
        recorder.add("levels", stage="balanced", levels=balancing.levels(derived.nodes))
        levels = finish(balancing, CurvedLevels if curved else Levels)
        in_lambda = {v: at if derived.direction > 0 else -at for v, at in levels.level.items()}
        exact = {recorder.names[v]: text(public(in_lambda[v])) for v in derived.nodes}
        recorder.add("levels", stage="exact", levels=exact)
        return levels

    return (solve_curved if curved else solve_monotone)(recorder.expansion, find_levels)


class _Balancing(Balancing):
    def __init__(self, recorder: Recorder, derived: Derived) -> None:
        super().__init__(derived)
        self._recorder, self._round = recorder, 0
        # The derived network has no bounds on terminal arcs, so only the inner arcs count.
        for position, arc in enumerate(derived.arcs if recorder.start else ()):
            assert recorder.start is not None
            amount, slope = recorder.start[arc]
            if slope or not 0 <= amount <= derived.capacity[position]:
                raise ReplayError(
                    f"the starting flow on {recorder.expansion.arc_words(arc)} "
                    "must be a constant within its bounds."
                )
            super()._send([2 * position], int(amount) * self.grid)
        recorder.add("levels", stage="start", levels=self.levels(derived.nodes))

    def levels(self, nodes: Iterable[int]) -> dict[str, str]:
        names, direction = self._recorder.names, self.derived.direction
        return {names[v]: text(direction * self.level(v)) for v in nodes if self._varies[v]}

    def replay(self) -> None:
        """Push along each path that the user gave, from its first inner node to its last."""
        recorder = self._recorder
        while recorder.wanted:
            recorder.check_names(recorder.wanted[0])
            nodes = [name for name in recorder.wanted[0] if name not in recorder.names[:2]]
            if len(nodes) < 2:
                raise recorder.illegal("it must have two inner nodes")
            low = recorder.names.index(nodes[0])
            path = recorder.edges(self._residual, low, nodes)
            wanted = self._equalising_amount(low, self._residual.head[path[-1]])
            if wanted <= 0:
                raise recorder.illegal("it does not lead from a lower level to a higher one")
            self._send(path, wanted)
            recorder.wanted.popleft()

    def round(self) -> bool:
        self._round += 1
        return super().round()

    def _send(self, path: list[int], wanted: int) -> int:
        amount, recorder, head = super()._send(path, wanted), self._recorder, self._residual.head
        if amount:
            recorder.add(
                "push",
                round=self._round,
                path=recorder.nodes_on(self._residual, path),
                amount=recorder.amount(amount, self.grid),
                levels=self.levels([head[path[0] ^ 1], head[path[-1]]]),
            )
        return amount


class _CurvedBalancing(_Balancing, CurvedBalancing):
    """Until the finish, a level is shown as the grid point at or below it."""
