"""Names are taken as written. Where two look like one, or one looks damaged, the user is told."""

import re
import unicodedata
from collections.abc import Iterable

from ...model import InputError, counted, quoted

_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?E\+[0-9]{2}")
_WHOLE = re.compile(r"0*([0-9]+?)(?:\.0+)?")


def name_doubts(names: Iterable[str]) -> list[str]:
    distinct = list(dict.fromkeys(names))
    first: dict[str, str] = {}
    alike = [
        (known, name) for name in distinct if (known := first.setdefault(_look(name), name)) != name
    ]
    notes = []
    if alike:
        more = f", as do {counted(len(alike) - 1, 'other pair')}" * (len(alike) > 1)
        notes.append(
            f"{quoted(alike[0][0])} and {quoted(alike[0][1])} count as two names{more}. If they "
            "are one, spell them alike."
        )
    if rounded := next(filter(_ROUNDED.fullmatch, distinct), None):
        notes.append(
            f"{quoted(rounded)} looks like a long number that a spreadsheet rounded, so different "
            "names may have become one. Export that column as text."
        )
    marked = [name for name in distinct if name.startswith("#")]
    if 0 < 2 * len(marked) < len(distinct):
        notes.append(f"{quoted(marked[0])} is read as a name. To leave its row out, remove it.")
    return notes


def _look(name: str) -> str:
    if len(name) < 100 and (whole := _WHOLE.fullmatch(name)):
        return whole[1]
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def refuse_printed_lists(content: str) -> None:
    """With no header to tell, the brackets of `(1, 2)` would become parts of two names."""
    lines = [line.strip() for line in content[:100_000].split("\n")[:100] if line.strip()]
    listed = [line for line in lines if re.fullmatch(r'"?[\[({][^\])}]*[\])}]"?,?', line)]
    if 2 * len(listed) > len(lines):
        raise InputError(
            f"{quoted(listed[0])} is a list as a program prints it. Write the names with no "
            "brackets or single quotes."
        )
