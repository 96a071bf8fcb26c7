"""Running a procedure that may get stuck or never stop, beside its mended form."""

from collections.abc import Callable

from ....model import to_count
from ....solvers import check_time
from ..claim import Claim, Finding
from ..limits import STEPS


class StuckError(Exception):
    """The procedure cannot go on, or has not stopped. The message says which."""


class Steps:
    def __init__(self, claim: Claim) -> None:
        network = claim.network
        # Well above what the mended procedures need, so that they are never cut short.
        usual = max(200, 10 * len(network.nodes) * network.arc_count)
        self.limit, self._taken = claim.get("step_limit", to_count, usual), 0

    def take(self, what: str) -> None:
        check_time()
        self._taken += 1
        if self._taken > self.limit:
            raise StuckError(f"not done at the step limit, {self.limit:,} {what}")
        STEPS.check(self._taken)


def side_by_side(printed: Callable[[], str], mended: str, label: str = "As printed") -> Finding:
    """Run a procedure as printed. It holds if it says what the mended one says."""
    try:
        found = printed()
    except StuckError as stuck:
        found = str(stuck)
    if found == mended:
        return Finding(True, f"{label}: {found}, which is the proved answer.")
    return Finding(False, f"{label}: {found}. Mended: {mended}.")
