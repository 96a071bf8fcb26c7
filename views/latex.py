"""LaTeX that pdflatex compiles with amsmath and longtable. Users' text never becomes a command."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from ..model import Answer, Piece, pieces_of, text
from .blocks import Block, Table, is_plain

MOST_CASES = 24  # More do not fit on a page.

_NUMBER = r"(?:[0-9]+|[0-9]*λ(?:\^[0-9])?)(?:/[0-9]+)?"
_POLYNOMIAL = re.compile(rf"-?{_NUMBER}(?: [-+] {_NUMBER})*")
_TITLES = {"k": "$k$", "λ_k": r"$\lambda_k$", "λ_k+1": r"$\lambda_{k+1}$"}
_CHARACTERS = (
    {mark: rf"\texttt{{\char{ord(mark)}}}" for mark in '\\$^_~"|`'}
    | {mark: f"\\{mark}" for mark in "&%#"}
    | {mark: f"{{{mark}}}" for mark in "[]*-"}  # After \\ they would be read as its options.
    | {"<": "$<$", ">": "$>$", "{": r"$\{$", "}": r"$\}$"}
    | {"ß": r"\ss{}", "æ": r"\ae{}", "Æ": r"\AE{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}"}
    | {"Ł": r"\L{}", "œ": r"\oe{}", "Œ": r"\OE{}"}
    | {"λ": r"$\lambda$", "→": r"$\to$", "†": r"$\dagger$", "≈": r"$\approx$", "…": r"\dots{}"}
    | {"≤": r"$\le$", "≥": r"$\ge$", "×": r"$\times$", "–": "--", "’": "'"}
)
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0326\u0327",
        "`'^~=u.\"rHvcc",
        strict=True,
    )
)


class Display(str):
    """A formula of ours, for a line of its own."""


def escaped(words: str) -> str:
    """A character that the standard fonts lack is written as its code point."""
    return "".join(map(_character, words))


def _character(mark: str) -> str:
    if mark in _CHARACTERS or " " <= mark <= "~":
        return _CHARACTERS.get(mark, mark)
    letter, *accents = list(unicodedata.normalize("NFD", mark))
    if letter.isascii() and letter.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{letter}}}"
    return f"(U+{ord(mark):04X})"


def formula(polynomial: str) -> str:
    """Typeset what `polynomial_text` wrote."""
    stacked = re.sub(
        r"([0-9]*)(λ(?:\^[0-9])?|)/([0-9]+)",
        lambda m: rf"\tfrac{{{m[1] or 1}}}{{{m[3]}}}{m[2]}",
        polynomial,
    )
    return stacked.replace("λ", r"\lambda")


def _end(point: Any) -> str:
    if is_plain(point):
        return formula(text(point))
    import sympy

    return str(sympy.latex(point))


def _condition(piece: Piece) -> str:
    if piece.start == piece.end:
        return rf"\lambda = {_end(piece.start)}"
    low = r"-\infty <" if piece.start == -math.inf else rf"{_end(piece.start)} \le"
    high = r"< \infty" if piece.end == math.inf else rf"\le {_end(piece.end)}"
    return rf"{low} \lambda {high}"


def value_function(answer: Answer) -> str:
    """Return an optimal answer's curve, for math mode. A long one is cut short with dots."""
    first, pieces = pieces_of(answer)[0], pieces_of(answer)
    if first.start == first.end == 0:
        return f"v = {formula(str(first))}"
    cases = [rf"  {formula(str(p))} & \text{{if }} {_condition(p)}" for p in pieces[:MOST_CASES]]
    cases += [r"  \vdots"] * (len(pieces) > MOST_CASES)
    return "v(\\lambda) = \\begin{cases}\n" + " \\\\\n".join(cases) + "\n\\end{cases}"


def _cell(words: str) -> str:
    return f"${formula(words)}$" if _POLYNOMIAL.fullmatch(words) else escaped(words)


def _table(table: Table) -> str:
    cells = table.worded()
    longest = [max(map(len, column)) for column in zip(table.header, *cells, strict=True)]
    wide = sum(length > 40 for length in longest)
    columns = "".join(rf"p{{{0.6 / wide:.2f}\linewidth}}" if n > 40 else "l" for n in longest)
    header = " & ".join(_TITLES.get(title) or escaped(title) for title in table.header)
    rows = (" & ".join(map(_cell, row)) + r" \\" for row in cells)
    body = "\n".join([rf"{{{columns}}}", rf"\hline {header} \\ \hline", *rows, r"\hline"])
    # A longtable breaks across pages, but its columns line up only on the second run.
    if len(cells) > 30 or wide:
        return f"\\begin{{longtable}}{body}\n\\end{{longtable}}"
    return f"\\begin{{center}}\n\\begin{{tabular}}{body}\n\\end{{tabular}}\n\\end{{center}}"


def _block(block: Block) -> str:
    if isinstance(block, Display):
        return f"\\[\n{block}\n\\]"
    return escaped(block) if isinstance(block, str) else _table(block)


def document(blocks: Iterable[Block]) -> str:
    """Return a whole document, whose body can be pasted into a paper."""
    preamble = "\\documentclass{article}\n\\usepackage{amsmath,longtable}\n"
    preamble += "\\renewcommand{\\arraystretch}{1.25}\n\\begin{document}"
    return "\n\n".join([preamble, *map(_block, blocks), "\\end{document}\n"])
