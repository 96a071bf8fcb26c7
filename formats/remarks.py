"""What a format has no field for, kept in comments such as `c exactflow lambda ["0", "1"]`.

A remark never changes an arc, so a program that skips comments reads the same network.
"""

import json
import re
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from typing import Any

from ..model import InputError, Network, columns_of, leave_unused, quoted, suggestion, text, within
from .json_text import parse_json
from .network_json import SETTINGS, settings_from

_QUESTION = SETTINGS[2:]  # The others only describe the network.
_WIDTH = 98  # hi_pr and its descendants take the rest of a longer line for a new one.


class Remarks:
    """`present` says that the file has remarks, and so was most likely written by exactflow."""

    def __init__(self, content: str, comment: str, keys: Collection[str], *, names: bool) -> None:
        found: dict[str, Any] = {}
        for line, key, value in _remarks_in(content, comment, keys):
            if found.get(key, value) != value:
                if key in _QUESTION:
                    raise InputError(f"line {line}: a comment above gives another {key}. Keep one.")
                words = f"Line {line} replaces an earlier comment's {key}, {quoted(found[key])}."
                leave_unused(words, matters=False, topic="repeated remarks")
            found[key] = value
        self.present = bool(found)
        named = {key: found.pop(key) for key in list(found) if key not in keys}
        self._names = {key.split()[1]: str(name) for key, name in named.items() if names}
        self.stated = settings_from(found)
        if len(set(self._names.values())) < len(self._names):
            raise InputError("the comments give two nodes one name. Correct or remove them.")

    def name(self, number: int | str) -> str:
        words = number if isinstance(number, str) else text(number)
        if self._names and words not in self._names:
            raise InputError(f"the comments name other nodes, but not {words}. Name all or none.")
        return self._names.get(words, words)

    def names(self, numbers: Iterable[int]) -> Iterator[str]:
        """Do as `name` does for many numbers of the usual length."""
        return map(self.name if self._names else str, numbers)

    def declared(self, numbers: range) -> Collection[Hashable]:
        """Return what the network calls all the file's nodes."""
        return self._names.values() or numbers


def _remarks_in(content: str, comment: str, keys: Collection[str]) -> list[tuple[int, str, Any]]:
    """Return the line, the key and the value of each remark. `more` goes on with a long text."""
    if "exactflow" not in content:
        return []
    remarks: list[tuple[int, str, list[Any]]] = []
    line, counted_to = 0, 0
    content = f"\n{content}"  # A search for a line end is many times faster than one for ^.
    pattern = rf"(?i)\n[ \t]*+{comment}[ \t]*+exactflow[ \t]++(node[ \t]++[0-9]++|\S++)(.*)"
    for match in re.finditer(pattern, content):
        line, counted_to = line + content.count("\n", counted_to, match.end()), match.end()
        key, written = " ".join(match[1].lower().split()), match[2].strip()
        above = remarks[-1] if remarks else (0, "", [None])
        goes_on = key == "more" and written[:1] == '"' and isinstance(above[2][0], str)
        if not (goes_on or key in keys or key.startswith("node ")):
            _pass_over(line, key, "this format has no such setting")
        elif not re.match(r'[\["0-9]', written):
            _pass_over(line, key, "its value is not JSON text, a list or a count")
        else:
            with within(f'line {line}: the comment "{comment} exactflow {key}"'):
                value = parse_json(written)
            if goes_on:
                above[2].append(value)
            else:
                remarks.append((line, key, [value]))
    return [(at, key, "".join(parts) if parts[1:] else parts[0]) for at, key, parts in remarks]


def _pass_over(line: int, key: str, cause: str) -> None:
    option = f" Give --{key}." * (key in _QUESTION)
    remedy = option if key in SETTINGS else suggestion(key[:60], SETTINGS)
    leave_unused(
        f"The comment {quoted(f'exactflow {key}')} on line {line} is not used: {cause}.{remedy}",
        matters=bool(remedy),
        topic=f"remarks{remedy}",
    )


def numbering(network: Network, first: int) -> dict[str, int]:
    """Number the nodes. They keep their names if those are such numbers already."""
    names = list(columns_of(network).numbers)
    if all(re.fullmatch("0|[1-9][0-9]{0,6}", name) and int(name) >= first for name in names):
        return {name: int(name) for name in names}
    if network.objective != "min-cost":
        names.append(names.pop(1))  # The sink comes last.
    return {name: number for number, name in enumerate(names, first)}


def renames(numbers: Mapping[str, int]) -> bool:
    return any(name != str(number) for name, number in numbers.items())


def remark_lines(
    comment: str, settings: Mapping[str, Any], numbers: Mapping[str, int]
) -> list[str]:
    remarks = dict(settings)
    if renames(numbers):
        remarks |= {f"node {number}": name for name, number in numbers.items()}
    lead = f"{comment} exactflow"
    return [line for key, value in remarks.items() for line in _wrapped(lead, key, value)]


def _wrapped(lead: str, key: str, value: Any) -> Iterator[str]:
    if isinstance(value, str) and len(f"{lead} {key} {json.dumps(value)}") > _WIDTH:
        start, width = 0, len(f'{lead} {key} ""')
        for position, letter in enumerate(value):
            size = len(json.dumps(letter)) - 2
            if width + size > _WIDTH:
                yield f"{lead} {key} {json.dumps(value[start:position])}"
                key, start, width = "more", position, len(f'{lead} more ""')
            width += size
        value = value[start:]
    yield f"{lead} {key} {json.dumps(value)}"
