"""A column, and what its title and its cells show about it.

A reader weighs this against its question, above all for a spare column, which plays no role.
Titles never decide here that a column is used: they only add to a suspicion, or calm one.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise, takewhile
from operator import eq

from ...model import InputError, assume, first_few, is_date, leave_unused, quoted
from ..bulk import Coded, coded
from .names import MISSING

_SAMPLE = 1000  # Distinct cells.
# A number, perhaps with a currency or a unit, or a bound. No time of day.
_AMOUNT = re.compile(
    r"(?:[A-Z]{3} |[Kk]r\.? ?|R\$|[^\w\s#]{0,3}) ?[0-9¼-¾][^:]*"
    r"|(?i:.*(?:λ|\blambda\b|\\frac).*|inf|∞)"
)
_NUMBER = re.compile(r"[-+]?[0-9]{1,30}(?:[.,][0-9]{1,30}|/[1-9][0-9]{0,30})?")
_CLOCK = re.compile(
    r"(?i)[0-9]{1,2}[:h][0-5][0-9](?::[0-9.]+)?\s*(?:[ap]\.?m\.?|uhr)?|[0-9]+ ?[ap]m"
)
# From Monday to Sunday in each language.
_WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday "
    "montag dienstag mittwoch donnerstag freitag samstag sonntag "
    "lundi mardi mercredi jeudi vendredi samedi dimanche "
    "lunes martes miercoles jueves viernes sabado domingo "
    "lunedi martedi mercoledi giovedi venerdi sabato domenica "
    "segunda terca quarta quinta sexta sabado domingo "
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag "
    "mandag tisdag onsdag torsdag fredag lordag sondag "
    "poniedziałek wtorek sroda czwartek piatek sobota niedziela "
    "luni marti miercuri joi vineri sambata duminica "
    "月曜日 火曜日 水曜日 木曜日 金曜日 土曜日 日曜日"
)
YES, NO = (
    {"1", "1.0", "true", "t", "yes", "y", "x", "ja", "oui", "si", "sí", "wahr", "vrai"},
    {"", "0", "0.0", "false", "f", "no", "n", "nein", "non", "falsch", "faux"},
)
_LABELS = "id fid gid osmid uid key code zip postcode phone year index type class name ref"
# What exports hold beside an arc, and is no amount of flow.
_MEASURES = (
    "cost costs price toll fare length len dist distance km miles mi meters metres lanes speed "
    "maxspeed kph mph width height diameter dia depth slope grade elevation roughness voltage kv "
    "resistance reactance pressure age lat lon lng latitude longitude x y pos time minutes "
    "duration headway dauer fahrzeit "
    "kosten preis lange laenge strecke entfernung spuren durchmesser baujahr cout prix longueur "
    "voies diametre costo coste precio longitud distancia carriles diametro lunghezza custo"
)
_STRUCK_OUT = re.compile(
    r"(?i)cancell?ed|deleted|void(?:ed)?|closed|inactive|disabled|out of service|refund(?:ed)?"
    r"|return(?:ed)?|storn(?:o|iert)|abgesagt|gesperrt|annul[eé]e?|cancelad[oa]|annullat[oa]"
)
_UNITS = "unit units uom einheit unite unidad timezone tz zeitzone"


def words_in(title: str) -> list[str]:
    """Return a title's words, with no case, accents or unit: "minCap_2 (t)" has min, cap and 2."""
    parted = re.sub(
        r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|(?<=[^\W\d])(?=[0-9])|(?<=.)[(\[].*",
        " ",
        title[:200],
    )
    bare = unicodedata.normalize("NFKD", parted.casefold())
    return re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", bare))


def akin(first: str, second: str) -> bool:
    """Do two titles share a stem, as min_cap and max_cap, or Untergrenze and Obergrenze?"""
    one, other = words_in(first), words_in(second)
    if any(len(word) > 2 and word in other for word in one):
        return True
    a, b = "".join(one), "".join(other)
    start, end = (sum(takewhile(bool, map(eq, a[::way], b[::way]))) for way in (1, -1))
    shorter = min(len(a), len(b))
    return max(start, end) >= min(5, max(3, shorter - 1)) or (shorter > 2 and (a in b or b in a))


class Column:
    """`position` counts from 0. `title` is empty where the column has none."""

    def __init__(self, title: str, cells: list[str] | Coded, position: int = 0) -> None:
        self.title, self._given, self.position = title, cells, position

    def holding(self, cells: list[str] | Coded) -> "Column":
        return Column(self.title, cells, self.position)

    @cached_property
    def cells(self) -> list[str]:
        return self._given if isinstance(self._given, list) else list(self._given)

    @cached_property
    def coded(self) -> Coded:
        return coded(self._given)

    @property
    def values(self) -> Sequence[str]:
        """All distinct cells, in the order in which they come."""
        return self.coded.values

    def __str__(self) -> str:
        return quoted(self.title) if self.title else f"{self.position + 1} (untitled)"

    def has_word(self, words: str) -> bool:
        return not set(words.split()).isdisjoint(words_in(self.title))

    @cached_property
    def distinct(self) -> list[str]:
        """A sample: the first of the cells that hold something."""
        found: dict[str, None] = {}
        for start in range(0, len(self._given), _SAMPLE):
            found |= dict.fromkeys(self._given[start : start + _SAMPLE])
            if len(found) > 2 * _SAMPLE:
                break
        return [cell for cell in found if cell not in ("", "-") and cell not in MISSING][:_SAMPLE]

    @cached_property
    def numbers(self) -> dict[str, Fraction]:
        """The value of each sampled cell that is a plain number."""
        plain = filter(_NUMBER.fullmatch, self.distinct)
        return {cell: Fraction(cell.replace(",", ".")) for cell in plain}

    @cached_property
    def holds_amounts(self) -> bool:
        found = (_AMOUNT.fullmatch(c[:200]) and not is_date(c) for c in self.distinct)
        return 2 * sum(map(bool, found)) >= len(self.distinct) > 0

    @property
    def holds_words(self) -> bool:
        return bool(self.distinct) and not (
            self.holds_amounts or self.holds_days or self.holds_clocks or self.holds_moments
        )

    @property
    def holds_clocks(self) -> bool:
        return bool(self.distinct) and all(map(_CLOCK.fullmatch, self.distinct))

    @property
    def holds_moments(self) -> bool:
        """Dates with times."""
        timed = (":" in cell and is_date(cell.rstrip("Z")) for cell in self.distinct)
        return bool(self.distinct) and all(timed) and not self.holds_days

    @cached_property
    def holds_days(self) -> bool:
        """Mostly dates with no time but midnight, months, or days of the week."""
        return 2 * sum(map(_is_a_day, self.distinct)) >= len(self.distinct) > 0

    @cached_property
    def is_a_label(self) -> bool:
        """Its numbers name the rows, or count them."""
        named = set(words_in(self.title)[-1:]) & set(_LABELS.split())
        return bool(named) or self.title.startswith("Unnamed:") or self.counts_rows

    @property
    def counts_rows(self) -> bool:
        counts = [self.numbers.get(cell) for cell in self.cells[:_SAMPLE]]
        rising = all(a is not None and b == a + 1 for a, b in pairwise(counts))
        return rising and self.position == 0 and counts[:1] in ([0], [1])

    @property
    def is_a_measure(self) -> bool:
        return self.has_word(_MEASURES)

    @property
    def may_matter(self) -> bool:
        return self.holds_amounts and not self.is_a_label and not self.is_a_measure


def is_set(cell: str) -> bool:
    if cell.lower() not in YES | NO:
        raise InputError(f"cannot read {quoted(cell)}. Write yes or no.")
    return cell.lower() in YES


def weekday_in(cell: str) -> int | None:
    """Return the day of the week, from 0 for Monday, if the cell names just one."""
    word = "".join(word for word in words_in(cell) if word != "feira")
    names = _WEEKDAYS.split() if len(word.encode()) > 1 else []
    days = {at % 7 for at, name in enumerate(names) if name.startswith(word)}
    return days.pop() if len(days) == 1 else None


def _is_a_day(cell: str) -> bool:
    if len(cell) > 50:
        return False
    if weekday_in(cell) is not None or (is_date(f"1 {cell}") and len(cell) == 3):
        return True
    if len(words := words_in(cell)) > 1 and None not in map(weekday_in, words):
        return True
    bare = re.sub(
        r"[ T]0?0:00[0:.]*Z?$", "", re.sub(r"^[^\W\d]+\.?,? (?=[0-9]+\W+\w+\W+[0-9])", "", cell)
    )
    short = re.fullmatch(r"(?:19|20)[0-9]{2}[01][0-9][0-3][0-9]|[0-3]?[0-9]\.[01]?[0-9]\.", bare)
    return ":" not in bare and bool(short or is_date(bare))


def report_unused(
    spares: Iterable[Column], noun: str = "column", suspects: Sequence[Column] = ()
) -> None:
    """Name what no role took, and what in it speaks against counting all rows alike."""
    spares = list(spares)
    if spares:
        listed = first_few([*map(str, spares)], 50)
        subject = f"The {noun} {listed} is" if len(spares) == 1 else f"The {noun}s {listed} are"
        leave_unused(
            f"{subject} not used.",
            matters=bool(suspects) or any(spare.may_matter for spare in spares),
        )
    for spare in spares:
        if len(spare.distinct) >= 20 or len(set(spare.cells)) < 2:
            continue
        if struck := next(filter(_STRUCK_OUT.fullmatch, spare.distinct), None):
            assume(f"What is marked {quoted(struck)} in the {noun} {spare} counts like the rest.")
        elif (YES | NO).issuperset(map(str.lower, spare.distinct)) and not (
            spare.is_a_label or spare.is_a_measure
        ):
            assume(f"Every row counts, whatever the {noun} {spare} says.")
        elif spare.has_word(_UNITS) and spare.holds_words and len(spare.distinct) > 1:
            units = first_few([*map(quoted, spare.distinct)])
            assume(f"All amounts are in one unit, though the {noun} {spare} has {units}.")
