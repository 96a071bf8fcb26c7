"""The least horizon for an amount, in sentences and on a page."""

import os

from ..model import Answer, printable, summary, text
from ..questions.quickest import Quickest
from ..verdicts.quickest import Timed
from .blocks import Block, Table, amount_text, one_line, short_decimal
from .flows import bounds_picture, flow_picture, plan_tables, stops_of
from .layout import is_small
from .markup import tag
from .page import banner, how_read, note, origin, page, section, shown


def headline(found: Quickest) -> str:
    wanted = f"an amount of {short_decimal(found.amount)}"
    if found.horizon is None:
        return f"No horizon will do for {wanted}."
    return f"Least horizon for {wanted}: {found.horizon}"


def question(found: Quickest) -> str:
    """With no horizon found, the network's own is only where the reading stopped."""
    words = summary(found.network)
    return words if found.answer else words.replace(f", horizon {found.network.horizon}", "")


def evidence(found: Quickest) -> list[Block]:
    last = found.horizon or 0
    answers = ((last - 1, found.before, "no"), (last, found.answer, "yes"))
    rows = [[str(horizon), _value(answer), enough] for horizon, answer, enough in answers if answer]
    blocks: list[Block] = [found.reason or ""]
    if found.answer:
        blocks = [
            Table(("horizon", "maximum flow", "enough"), rows),
            *blocks,
            *found.answer.reasons,
        ]
    return [*filter(None, blocks)]


def _value(answer: Answer) -> str:
    return amount_text(answer.value()) if answer.pieces else answer.status


def convention(found: Quickest) -> str:
    if found.horizon is None or found.amount <= 0:
        return ""
    words = (
        f"Time runs from 0 to {found.horizon}. Textbooks in continuous time call this horizon "
        f"{text(found.horizon + 1)}"
    )
    if found.continuous in (None, found.horizon + 1):
        return f"{words}."
    return f"{words}, and there {amount_text(found.continuous or 0)} is just enough."


def confirmation(found: Quickest) -> str:
    if found.horizon is None:
        return "The checker confirms the proof, on a network that merges all later times."
    return f"The checker confirms {'both proofs' if found.before else 'the proof'}."


def quickest_page(timed: Timed, command: str) -> str:
    found, network = timed.found, timed.found.network
    picture: list[object] = []
    if found.answer and (stops := stops_of(network, found.answer)):
        picture = (
            flow_picture(network, found.answer, stops)
            if is_small(network)
            else plan_tables(network, found.answer, stops[0])
        )
    elif found.answer and is_small(network):
        picture = [*bounds_picture(network)]
    return page(
        printable(network.name or os.path.basename(timed.label)),
        tag("p", one_line(network.description)),
        note(question(found)),
        banner(headline(found), confirmation(found), good=True),
        how_read(found.reading),
        section("Why", shown(*evidence(found), convention(found)), id="horizons"),
        section(f"The network at horizon {found.horizon}", picture, id="flows") if picture else "",
        origin(command, timed.digests),
    )
