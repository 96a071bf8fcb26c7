"""From a file to the least horizon for an amount."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from ..formats import OpenEnd, label, network_at, note_digest
from ..model import InputError, open_account, within
from ..questions.quickest import Quickest, least_horizon


class Timed(NamedTuple):
    """`digests` has the SHA-256 of each file that was read, by its name."""

    label: str
    digests: dict[str, str]
    found: Quickest


def quickest_in_file(
    path: str, reading: Mapping[str, Any], amount: Fraction, step: Callable[[str], None]
) -> Timed:
    if reading["horizon"] is not None:
        raise InputError("quickest finds the horizon. Leave out --horizon.")
    digests, open_end = dict[str, str](), OpenEnd()
    step("reading")
    network = network_at(path, **reading, witness=partial(note_digest, digests), open_end=open_end)
    with within(label(path)):
        found = least_horizon(network, amount, open_end, step)
    open_account().check_strict()
    return Timed(label(path), digests, found)
