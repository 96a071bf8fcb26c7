"""When two failures count as the same one. All of it is evidence, and none is proof."""

import re
from collections import Counter
from collections.abc import Iterator, Set
from fractions import Fraction

from .findings import Finding
from .networks.magnitudes import total_size
from .networks.scope import Case
from .networks.specimen import Arc, Specimen, arc
from .networks.traits import TRAITS, without_traits
from .plan import Failure

_NUMBER = r"[-−+]?(?:0x[0-9a-f]+|\binf\b|\d+(?:[./]\d+)?(?:e[-+]?\d+)?)"
_NUMBERS = re.compile(rf"{_NUMBER}(?:[,@\s]+{_NUMBER})*")
_DETAILS = re.compile(r"\{.*?\}|[\[(].*?[\])]| at (?:λ =|time) #|s\b")
_IN_ITS_OWN_WORDS = ("crash", "unreadable")
_AT_A_TERMINAL = {"arcs-into-source", "arcs-out-of-sink", "direct-arc", "unreachable-sink"}
_WRONG_RESULTS = {"wrong-value", "wrong-status"}
_FEW_ARCS = 20


def sort_of(failure: Failure) -> tuple[str, int, str]:
    """Return its kind, whether it is too high or too low, and its words less their particulars."""
    fault = failure.fault
    words = _NUMBERS.sub("#", fault.message)
    if fault.kind == "crash":  # A program's exit code says less than its last line.
        last = "" if "It raises" in words else failure.output.strip().rpartition("\n")[2]
        words = words[:60] + _NUMBERS.sub("#", last)[:30]
    elif fault.kind == "unreadable":
        words = words[:80]
    else:
        end = "[.:] " if fault.kind == "wrong-potentials" else r"\. "
        words = re.split(end, _DETAILS.sub("", words))[0].rstrip(".")
    return fault.kind, fault.sign, words


def differ_in_names(first: Failure, second: Failure) -> bool:
    """Is the second, on the same network with its nodes renamed, the same failure?"""
    parts = 3 if first.fault.kind in _IN_ITS_OWN_WORDS else 2
    return sort_of(first)[:parts] == sort_of(second)[:parts]


def explains(known: Finding, other: Finding) -> bool:
    """A failure of a known sort, on a network with all that the known one needs, is not news.

    One mishandled trait gives wrong numbers both too high and too low, so there the kind will do.
    """
    # A wrong value, amount or cost on the same side of the right one is one fault's many faces.
    parts = 2 if other.kind == "wrong-value" else 3
    if known.needs and other.kind not in _IN_ITS_OWN_WORDS:
        parts = 1
    alike = sort_of(known.failure)[:parts] == sort_of(other.failure)[:parts]
    return alike and other.case.traits >= known.needs.keys()


def accounts_for(known: Finding, met: Finding) -> bool:
    """Shrinking stays close to one fault, and so meets that fault's other faces too."""
    if known.case.specimen == met.case.specimen:
        return True
    if not known.needs:
        return not met.thanks_to and explains(known, met)
    if {known.kind, met.kind} == _WRONG_RESULTS:
        return met.case.traits >= known.needs.keys()
    return explains(known, met)


def plainer(case: Case, gained: Set[str], allowed: Set[str]) -> Iterator[Specimen]:
    """Yield much the same network without the traits that it gained, as far as that can be done."""
    specimen, bounded = case.specimen, case.answer.bounded
    if gained & {"infeasible", "unbounded"}:
        if bounded is None or bounded[0] == bounded[1]:
            return
        low, high = (end if isinstance(end, float) else Fraction(end) for end in bounded)
        specimen = specimen._replace(span=(low, high))
    forms = [specimen]
    if "unreachable-sink" in gained:
        middle = specimen.nodes[-1] + 1
        path = arc(specimen.source, middle, 1), arc(middle, specimen.sink, 1)
        forms = [specimen.with_arcs(specimen.arcs + path)]
    if gained & _AT_A_TERMINAL:  # It may be an old arc, which has only come to lie there.
        inside = embedded(forms[0])
        forms.append(inside.with_arcs(inside.arcs[:-2]))  # The path beside would add to the value.
    if "parallel-arcs" in gained and len(specimen.arcs) <= _FEW_ARCS:
        forms.append(_halved(specimen))
    if "loops" in gained:
        forms.append(_unlooped(forms[-1]))
    for form in forms:
        yield from as_large(without_traits(form, TRAITS.keys() - allowed), specimen)


def embedded(specimen: Specimen) -> Specimen:
    """Put a network between new terminals, beside a plain path.

    Shrinking tends to move a fault onto the terminals. This shows whether it has to be there.
    """
    if not specimen.terminals:
        return specimen
    source, middle, sink = (specimen.nodes[-1] + step for step in (1, 2, 3))
    wide = 1 + int(total_size(specimen))
    around = [(source, specimen.source, wide), (specimen.sink, sink, wide)]
    beside = [(source, middle, 1), (middle, sink, 1)]
    arcs = (*specimen.arcs, *(arc(*link) for link in around + beside))
    return specimen._replace(source=source, sink=sink, arcs=arcs).in_usual_order()


def _unlooped(specimen: Specimen) -> Specimen:
    """Lead each loop to a new node, in case it is its numbers that matter."""
    numbered = enumerate(specimen.arcs, specimen.nodes[-1] + 1)
    return specimen.with_arcs(
        a._replace(head=new) if a.tail == a.head else a for new, a in numbered
    )


def _halved(specimen: Specimen) -> Specimen:
    """Put a node into every arc, so that paths keep their order by length."""
    arcs = []
    for middle, (tail, head, terms) in enumerate(specimen.arcs, specimen.nodes[-1] + 1):
        onward = arc(middle, head, None, lower=min(0, *(now.lower.constant for now in terms)))
        arcs += [Arc(tail, middle, terms), onward]
    return specimen.with_arcs(arcs)


def as_large(specimen: Specimen, like: Specimen) -> Iterator[Specimen]:
    """Make up for dropped arcs with dead ends, or a fault of size would seem to need those arcs."""
    is_short = len(specimen.arcs) < len(like.arcs) and bool(specimen.nodes)
    if not is_short or len(like.arcs) <= _FEW_ARCS:
        yield specimen.compacted()
    if is_short:
        yield _padded(specimen, len(like.arcs))


def _padded(specimen: Specimen, count: int) -> Specimen:
    tails = Counter(each.tail for each in specimen.arcs if each.tail != specimen.sink)
    hub = max(tails, key=tails.__getitem__, default=specimen.source or specimen.nodes[0])
    heads = range(specimen.nodes[-1] + 1, specimen.nodes[-1] + 1 + count - len(specimen.arcs))
    padded = specimen.with_arcs([*specimen.arcs, *(arc(hub, head, 1) for head in heads)])
    usual = not TRAITS["any-numbering"].present(specimen)
    return padded.in_usual_order() if usual else padded.compacted()
