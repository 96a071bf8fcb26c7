"""CSV in which no text can become a spreadsheet's formula."""

import csv
import io
import re
from collections.abc import Iterable

# Apostrophes count too, so that the guard can always be told from the text.
_FORMULA = re.compile(r"'*\s*[-=+@]|'*[\t\r\n]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")


def csv_text(rows: Iterable[Iterable[object]], delimiter: str = ",") -> str:
    content = io.StringIO()
    plain = csv.writer(content, delimiter=delimiter, lineterminator="\n")
    # A spreadsheet may split at any of these, and so lay a formula bare.
    quoting = csv.writer(content, delimiter=delimiter, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in rows:
        cells = [_guarded(str(cell)) for cell in row]
        (quoting if re.search("[,;\t\r]", "".join(cells)) else plain).writerow(cells)
    return content.getvalue()


def _guarded(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) and not _NEGATIVE_NUMBER.fullmatch(cell) else cell


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
