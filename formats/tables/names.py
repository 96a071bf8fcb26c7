"""Names are taken as written. Where two look like one, or one looks damaged, the user is told."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from ...model import InputError, assume, is_date, quoted

# What databases, spreadsheets and data frames print for an empty cell.
MISSING = {
    "NULL", "null", "Null", "(null)", "[NULL]", "<null>", "\\N", "NaN", "nan", "NaT", "<NA>",
    "None", "N/A", "n/a", "#N/A", "#NV", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "(blank)",
    "undefined",
}  # fmt: skip
# These are real names too: NA is Namibia.
_PERHAPS_MISSING = {
    "NA", "na", "n.a.", "N.A.", "n.v.", "k.A.", "n/d", "N/D", "none", "NONE", "nil", "NIL", "-",
    "--", "–", "—", "?", ".", "unknown", "Unknown", "UNKNOWN", "missing", "TBD", "tbd",
}  # fmt: skip
_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?E\+[0-9]{2}")
_LOOKALIKES = str.maketrans(
    "АВЕКМНОРСТХаеорсухіΑΒΕΖΗΙΚΜΝΟΡΤΥΧο‐‑–−’", "ABEKMHOPCTXaeopcyxiABEZHIKMNOPTYXo----'",
    "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff",
)  # fmt: skip
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def is_missing(cell: str) -> bool:
    return cell in MISSING


def indistinct(first: str, second: str) -> bool:
    """Do two names differ only in spaces, or in what the eye cannot see?"""
    return "".join(_seen(first).split()) == "".join(_seen(second).split())


def shown_apart(first: str, second: str) -> str:
    """Return two names in quotes, with escapes if they would look the same without."""
    show = (lambda name: f'"{ascii(name[:60])[1:-1]}"') if _seen(first) == _seen(second) else quoted
    return f"{show(first)} and {show(second)}"


def alike_pairs(names: Sequence[str]) -> list[tuple[str, str]]:
    """Return the distinct names that may be spellings of one, in pairs."""
    joined = _seen(written := "\0".join(names)).casefold()
    pairs: dict[tuple[str, str], None] = {}
    for spelling in dict.fromkeys([joined, _replaced(joined, _SPELT_OUT)]):
        if (trimmed := _without_trimmings(spelling)) == written:
            continue
        looks = trimmed.split("\0")
        if len(looks) == len(names) > len(set(looks)):
            first: dict[str, str] = {}
            for name, look in zip(names, looks, strict=True):
                if look and first.setdefault(look, name) != name:
                    pairs[first[look], name] = None
    return list(pairs)


def doubt_pairs(pairs: Iterable[tuple[str, str]]) -> None:
    for pair in pairs:
        words = f"{shown_apart(*pair)} count as two names. If they are one, spell them alike."
        assume(words, topic="names that look alike")


def doubt_each(names: Sequence[str]) -> None:
    joined = "".join(names)
    if "E+" in joined and (rounded := next(filter(_ROUNDED.fullmatch, names), None)):
        assume(
            f"{quoted(rounded)} is taken as written, but looks like a long number that a "
            "spreadsheet rounded, so different names may have become one. Export it as text."
        )
    for name in sorted((MISSING | _PERHAPS_MISSING).intersection(names)):
        assume(f"{quoted(name)} is taken as a name, and not as an empty cell.")
    dates = [name for name in names if "-" in name and is_date(name)] if "-" in joined else []
    if 0 < 2 * len(dates) < len(names):
        assume(
            f"{quoted(dates[0])} is taken as a name, but may be one that was turned into a date."
        )


def doubt_names(names: Iterable[str]) -> None:
    distinct = list(dict.fromkeys(names))
    doubt_pairs(alike_pairs(distinct))
    doubt_each(distinct)


def _seen(words: str) -> str:
    if words.isascii():
        return words
    return _replaced(unicodedata.normalize("NFKC", words), _LOOKALIKES)


def _replaced(words: str, table: Mapping[int, int | str | None]) -> str:
    """On long text that is not ASCII, `str.translate` takes ten times as long."""
    for old in map(chr, table):
        words = words.replace(old, old.translate(table))
    return words


def _without_trimmings(joined: str) -> str:
    """Drop accents, separators and idle zeros. Digits stay apart, so 1_12 is not 11_2."""
    if not joined.isascii():
        joined = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", joined))
    joined = re.sub(r"\.0+(?=\0|\Z)", "", joined)
    joined = re.sub(r"0(?<![0-9.]0)0*(?=[0-9])", "", joined)
    return re.sub(r"[\s_.\-](?:(?![0-9])|(?<=[^\W\d].)|(?<=[\s\0]\s)|(?<=\A\s))", "", joined)


def refuse_printed_lists(content: str) -> None:
    """With no header to tell, the brackets of `(1, 2)` would become parts of two names."""
    lines = [line.strip() for line in content[:100_000].split("\n")[:100] if line.strip()]
    listed = [line for line in lines if re.fullmatch(r'"?[\[({][^\])}]*[\])}]"?,?', line)]
    if 2 * len(listed) > len(lines):
        raise InputError(
            f"{quoted(listed[0])} is a list as a program prints it. Write the names with no "
            "brackets or single quotes."
        )
