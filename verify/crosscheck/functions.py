"""Someone else's solver as a Python function, for the cross-check and the hunt."""

import pickle
import traceback
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import chain, count
from typing import Any, Literal, NamedTuple, TypeAlias

from ...formats import Reply, reply_from
from ...model import Answer, InputError, Network, columns_of, counted, printable, text
from ...solvers import ALGORITHMS
from .faults import Fault
from .replies import judge, judged_parts

Function: TypeAlias = Callable[[Network], Any]
Verdict: TypeAlias = Literal["agrees", "disagrees", "not-applicable", "skipped", "inconclusive"]

EXCERPT = 2000


class Heard(NamedTuple):
    """The solver's reply or why there is none, and the start of what it wrote.

    `killed` says how it died after a reply, which then may be cut short.
    """

    reply: Reply | Fault
    output: str = ""
    killed: str = ""


class InProcess:
    """A function in this process. Nothing stops it if it hangs."""

    def __init__(self, function: Function) -> None:
        self._function = function

    def ask(self, network: Network, seconds: float) -> Heard:
        try:
            # A copy, so that nothing it does to the network reaches the judge.
            result = self._function(pickle.loads(pickle.dumps(network)))
        except (Exception, SystemExit) as error:
            lines = "".join(traceback.format_exception(error)[1:][-12:])
            return Heard(
                Fault("crash", f"It raises {printable(repr(error)[:300])}."), lines[-EXCERPT:]
            )
        shown, nodes = _shown(result), columns_of(network).nodes
        names = nodes.by_text.keys() | nodes.declared_names
        try:
            return Heard(reply_from(result, network.objective, names), shown)
        except InputError as error:
            return Heard(Fault("unreadable", f"What it returns cannot be read: {error}"), shown)

    def close(self) -> None:
        """There is nothing to end."""


def named(functions: Iterable[Function]) -> dict[str, Function]:
    """Give each its own name, with a number if that is taken."""
    found: dict[str, Function] = {}
    for function in functions:
        name = getattr(getattr(function, "func", function), "__name__", type(function).__name__)
        names = chain([name], (f"{name} {number}" for number in count(2)))
        found[next(n for n in names if n not in (*found, *ALGORITHMS, "lp"))] = function
    return found


def opinion_of(
    function: Function, network: Network, answer: Answer | None, tolerance: Fraction
) -> tuple[Verdict, str]:
    """Return a cross-check's verdict on a function, with no more said than was judged."""
    if columns_of(network).nonlinear:
        return "not-applicable", "a function is judged only on an affine network."
    if answer is None:
        return "inconclusive", "there is no proved answer to compare with"
    reply = InProcess(function).ask(network, 0).reply
    if isinstance(reply, Fault):
        return "inconclusive", f"{reply.kind}: {reply.message}"
    if (fault := judge(network, answer, reply, tolerance)) is not None:
        verdict: Verdict = "inconclusive" if fault.kind == "unreadable" else "disagrees"
        return verdict, f"{fault.kind}: {fault.message}"
    if reply.proved is not None:
        return "agrees", "proved for every λ"
    parts = ", ".join(sorted(judged_parts(reply), reverse=True)) or "status"
    where = f", at {counted(len(reply.points), 'value')} of λ" * (reply.parts == ["at"])
    within = f", within {text(tolerance)}" * bool(tolerance)
    if reply.unjudged:
        return "agrees", f"right in {parts}{where}{within}. Not judged: {'; '.join(reply.unjudged)}"
    return "agrees", f"right in all that it gives: {parts}{where}{within}"


def _shown(result: Any) -> str:
    try:
        return repr(result)[:EXCERPT]
    except ValueError:  # An integer with too many digits to write.
        return ""
