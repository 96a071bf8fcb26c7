"""What a refuted claim records, so that it cannot stay refuted for another reason."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...model import InputError, printable, to_bound, within
from .claim import Claim, Table, a_table
from .limits import in_time
from .registry import TESTS, WHERE_TO_LOOK, tested


def corrections(claim: Claim) -> list[tuple[Any, Any]]:
    """Return each wrong value with the true one."""

    def pair(given: Any) -> tuple[Any, Any]:
        table = Table(a_table(given))
        table.allow(("for", "read"))
        return table.get("for", lambda value: value), table.get("read", lambda value: value)

    return claim.each("correction", pair, [])


def departure(claim: Claim, evidence: str) -> str | None:
    """Say how a refutation differs from the one that is recorded, or return nothing."""
    recorded = claim.text("evidence", evidence)
    if recorded.split() != evidence.split():
        return f"The file records other evidence: {printable(' '.join(recorded.split()))}"
    if not (pairs := corrections(claim)):
        return None
    unused = set(range(len(pairs)))

    def corrected(part: Any) -> Any:
        for position, (wrong, true) in enumerate(in_time(pairs)):
            if _equal(part, wrong):
                unused.discard(position)
                return true
        if isinstance(part, dict):
            return {key: corrected(value) for key, value in part.items()}
        return [*map(corrected, part)] if isinstance(part, list) else part

    stated = (claim.keys.keys() & TESTS[claim.test].keys) - WHERE_TO_LOOK
    keys = claim.keys | {key: corrected(claim.keys[key]) for key in stated}
    if unused:
        return f"The file corrects {_words(pairs[min(unused)][0])}, which the claim does not state."
    with within('"correction"'):
        holds, evidence = tested(replace(claim, keys=keys))
    return None if holds else f"With the file's correction it still does not hold. {evidence}"


def _equal(first: Any, second: Any) -> bool:
    """Numbers and formulas are equal by value."""
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(_equal(first[k], second[k]) for k in first)
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(_equal, in_time(first), second))
    with suppress(InputError):
        return to_bound(first) == to_bound(second)
    return type(first) is type(second) and bool(first == second)


def _words(part: Any) -> str:
    if isinstance(part, dict):
        return f"{{{', '.join(f'{printable(k)} = {_words(v)}' for k, v in part.items())}}}"
    return f"[{', '.join(map(_words, part))}]" if isinstance(part, list) else printable(part)
