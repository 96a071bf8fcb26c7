"""The answer file. Reading it goes only so far as to know it. The checker judges the rest."""

from collections.abc import Container
from fractions import Fraction
from typing import Any

from ..model import (
    ANSWER_FORMATS,
    Answer,
    InputError,
    Objective,
    leave_unused,
    proof_of,
    text,
)
from .documents import check_format
from .json_text import parse_json
from .replies import Reply, read_reply, reply_from


def parse_answer(
    content: str, objective: Objective = "max", names: Container[str] = ()
) -> dict[str, Any] | Reply:
    """Return an answer file's content, or what another program's output says."""
    if not content.lstrip().startswith(("{", "[")):
        return read_reply(content, objective, names)
    document = parse_json(content)
    if not isinstance(document, dict) or "arcs" in document:
        raise InputError("this is not an answer. Give a file that `exactflow solve -o` wrote.")
    if "format" not in document and "proof" not in document:
        return reply_from(document, objective)
    check_format(document.get("format", ANSWER_FORMATS[1]), ANSWER_FORMATS.values())
    if document.pop("trace", None) is not None:
        leave_unused("The trace is a record, and is not checked.", matters=False)
    if document.pop("flows", None) is not None:
        leave_unused(
            'The table "flows" is no part of the proof, and is not checked.', matters=False
        )
    return document


def point_document(answer: Answer, at: Fraction) -> dict[str, Any]:
    """Return the flow and its dual at one λ as the answer file holds them, for the checker."""
    flow = [[*map(text, x)] if isinstance(x, list) else text(x) for x in answer.flow(at)]
    dual = proof_of(answer).written_dual(at)
    return {"lambda": text(at), "value": text(answer.value(at)), "flow": flow, **dual}
