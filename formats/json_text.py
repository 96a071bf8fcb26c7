"""JSON read without losing a digit or a key, and written for people to read."""

import json
import re
from decimal import Decimal
from itertools import accumulate
from typing import Any

from ..model import InputError, from_digits, limits, quoted

# Each bracket becomes the signed byte 1 or -1.
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_NO_MARK = bytes(set(range(256)) - set(b'[]{}"'))


def parse_json(content: str) -> Any:
    """Return the document, with `Decimal` for each number that is not an integer."""
    _check_depth(content)
    try:
        return json.loads(
            content,
            parse_float=from_digits,
            parse_int=lambda digits: int(digits if len(digits) < 600 else from_digits(digits)),
            parse_constant=Decimal,
            object_pairs_hook=_without_repeats,
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: this is not valid JSON ({error.msg}). "
            "Look for a missing or extra comma, bracket or double quote."
        ) from None


def _check_depth(content: str) -> None:
    unescaped = content.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = unescaped.translate(_STEPS, _NO_MARK).replace(b'""', b"")
    steps = memoryview(re.sub(b'"[^"]*"?', b"", marks)).cast("b")
    if any(map(limits.MAX_JSON_DEPTH.__lt__, accumulate(steps))):
        raise InputError(
            f"the JSON is nested more than {limits.MAX_JSON_DEPTH} deep. Check its brackets."
        )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) == len(pairs):
        return members
    members = {}
    for key, value in pairs:
        if key in members:
            raise InputError(
                f"the key {quoted(key)} stands twice in one object, with "
                f"{quoted(members[key])} and {quoted(value)}. Keep one."
            )
        members[key] = value
    return members


def format_json(value: Any, indent: str = "") -> str:
    """Return JSON with one line for each record, where `json.dumps` gives one for each number."""
    members = value.values() if isinstance(value, dict) else value
    if isinstance(value, dict):
        spread = not indent or any(map(_holds_objects, members))
    else:
        spread = _holds_objects(value)
    if not spread or not value:
        return json.dumps(value)
    inner = indent + "  "
    lines = [format_json(member, inner) for member in members]
    if isinstance(value, dict):
        lines = [f"{json.dumps(key)}: {line}" for key, line in zip(value, lines, strict=True)]
    opening, closing = "{}" if isinstance(value, dict) else "[]"
    return f"{opening}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{closing}"


def _holds_objects(value: Any) -> bool:
    if isinstance(value, list):
        return bool(value) and isinstance(value[0], dict)
    return isinstance(value, dict)
