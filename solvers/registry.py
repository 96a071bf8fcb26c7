"""The algorithms by name."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ..model import Answer, InputError, Network, NotApplicableError, quoted, suggestion
from . import auto, decreasing_path, dynamic_tree, partitioning, spm, time_expanded
from .core.expansion import Expansion
from .core.proofs import answer_from
from .core.residual import Method
from .core.search import solve_by_search

_EVERY = "every network"
_GEORGESCU = "Georgescu and Ciurea"


class Algorithm(NamedTuple):
    run: Callable[[Expansion], Answer]
    method: str
    authors: str
    accepts: str = _EVERY


def _searching(method: Method) -> Callable[[Expansion], Answer]:
    return lambda expansion: answer_from(expansion, solve_by_search(expansion.static, method))


ALGORITHMS = {
    "auto": Algorithm(auto.solve, "the fastest exact method here", ""),
    "decreasing-path": Algorithm(
        _searching(decreasing_path.decrease), "shortest decreasing paths", _GEORGESCU
    ),
    "dynamic-tree": Algorithm(
        _searching(dynamic_tree.decrease), "the same on link-cut trees", _GEORGESCU
    ),
    "partitioning": Algorithm(
        lambda expansion: answer_from(expansion, partitioning.solve(expansion.static)),
        "shrinking subintervals of λ",
        "Parpalea and Ciurea",
    ),
    "time-expanded": Algorithm(
        lambda expansion: answer_from(expansion, time_expanded.solve(expansion)),
        "partitioning, reduced expansion",
        "Grigoraş",
    ),
    "spm": Algorithm(spm.solve, "simultaneous balancing", "Zhang, Ward and Feng", "monotone"),
}


def check_name(algorithm: str) -> None:
    if algorithm not in ALGORITHMS:
        raise InputError(
            f"there is no algorithm {quoted(algorithm)}.{suggestion(str(algorithm), ALGORITHMS)} "
            f"The algorithms are {', '.join(ALGORITHMS)}."
        )


def solve(network: Network, algorithm: str = "auto") -> Answer:
    """Return the optimal value for every λ, with a proof that `check` has yet to confirm.

    Raises `NotApplicableError`, which names the arc, if the algorithm cannot take this network.

    >>> network = Network("s", "t", objective="max", lambda_range=(0, 1))
    >>> for tail, head, upper in [("s", "a", "3λ"), ("a", "t", 1)]:
    ...     _ = network.add_arc(tail, head, upper=upper)
    >>> solve(network).breakpoints
    [Fraction(1, 3)]
    """
    check_name(algorithm)
    try:
        answer = ALGORITHMS[algorithm].run(Expansion(network))
    except NotApplicableError as error:
        raise NotApplicableError(
            f"{algorithm} does not apply: {error} Use auto, which takes {_EVERY}.", error.cause
        ) from None
    return replace(answer, _symbol=network._symbol)
