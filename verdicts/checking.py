"""A saved answer, or another solver's reply, against the user's own network."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from ..formats import OpenEnd, Reply, bytes_at, decode, label, network_at, parse_answer
from ..model import (
    InputError,
    Network,
    ProofError,
    accounting,
    assume,
    claims,
    columns_of,
    leave_unused,
    within,
)
from ..verify.checker import check
from ..verify.crosscheck.faults import Fault
from ..verify.crosscheck.formal import FormalVerdict, check_formally, formal_program
from ..verify.crosscheck.reference import proved
from ..verify.crosscheck.replies import has_wrong_sign, judge


class Checked(NamedTuple):
    """`answer` is the one that is proved. `parts` names what was judged of a mere reply."""

    network: Network
    fault: Fault | None
    answer: dict[str, Any]
    parts: list[str] | None = None
    formal: FormalVerdict | None = None

    @property
    def ok(self) -> bool:
        return not self.fault and (self.formal is None or self.formal.verdict == "accepted")

    def to_dict(self) -> dict[str, Any]:
        fault = self.fault
        outcome = {"ok": self.ok, "kind": fault and fault.kind, "reason": fault and fault.message}
        return outcome | ({"formal": self.formal._asdict()} if self.formal else {})


def check_file(
    path: str,
    reading: Mapping[str, Any],
    answer_path: str,
    tolerance: Fraction,
    step: Callable[[str], None],
    *,
    formal: bool = False,
) -> Checked:
    program = formal and formal_program()
    if path == answer_path == "-":
        raise InputError("standard input holds only one file. Give a path for the other.")
    step("reading")
    # A proof from `quickest` may be for another horizon than the file's lists.
    open_end = None if reading.get("horizon") is None else OpenEnd(grows=False)
    network = network_at(path, **reading, open_end=open_end)
    if open_end:
        open_end.report(network.horizon)
    with within(label(answer_path)):
        with accounting(label(answer_path)):
            content = decode(bytes_at(answer_path, {}), reading["encoding"])
            given = parse_answer(content, network.objective, columns_of(network).numbers)
            if isinstance(given, Reply):
                _account_for(given, network)
        step("checking")
        if isinstance(given, Reply):
            if formal:
                raise InputError("it has no proof for a second checker. Leave out --formal.")
            return _judged(network, given, tolerance)
        if tolerance:
            raise InputError("a proof is checked exactly. Leave out --tolerance.")
        try:
            check(network, given)
        except ProofError as error:
            checked = Checked(network, Fault("rejected-proof", str(error)), given)
        else:
            checked = Checked(network, None, given)
        if not program:
            return checked
        step("checking in Lean")
        return checked._replace(formal=check_formally(program, network, given))


def _judged(network: Network, reply: Reply, tolerance: Fraction) -> Checked:
    if columns_of(network).nonlinear:
        raise InputError("it has no proof, and the network is not affine. Give --lambda X.")
    answer = proved(network)
    fault = judge(network, answer, reply, tolerance)
    if fault is not None and fault.kind == "unreadable":
        raise InputError(fault.message)
    return Checked(network, fault, claims(answer), reply.claims)


def _account_for(reply: Reply, network: Network) -> None:
    """This is not the reader's work, since a hunt reads thousands of replies and reports none."""
    for words in reply.unjudged:
        leave_unused(f"Not judged: {words}.")
    if has_wrong_sign(network, reply):
        reply.infinity = 0  # Now it is plainly "unbounded", which the judge can read.
        assume(
            f'The infinite value is taken as "unbounded", though its sign is wrong for a '
            f"{network.objective} flow."
        )
