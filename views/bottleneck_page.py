"""The bottleneck on a page: its section, and its marks in the picture."""

from collections.abc import Sequence

from ..questions.explaining import Explanation
from .bottlenecks import explanation_blocks, verdict_line
from .drawing import Marks
from .markup import Markup, tag
from .page import section, shown
from .points import has_cut

KEY = (
    "A strong yellow band marks a bound that counts in every optimal cut, and a pale one a bound "
    "that counts in only some."
)


def marks_of(found: Explanation) -> Marks:
    marks: Marks = {}
    for limit in found.limits:
        owner = str(limit.node) if limit.arc is None else limit.arc
        sure = limit.always_times if limit.times else [0] * limit.always
        for time in limit.times or [0]:
            marks[owner, time] = "always" if time in sure else "sometimes"
    return marks


def bottleneck_section(by_stop: Sequence[Explanation], first: int) -> Markup:
    """slider.js shows the part for the λ that is chosen."""
    parts = [
        tag("div", _part(found), class_="stop", hidden="hidden" * (k != first))
        for k, found in enumerate(by_stop)
    ]
    title = "The bottleneck" if has_cut(by_stop[0].network) else "The bounds with a price"
    return section(f"{title}, and the routes", parts, id="bottleneck")


def _part(found: Explanation) -> list[object]:
    verdict = tag("p", tag("strong", verdict_line(found)))
    return [verdict, shown(*explanation_blocks(found, full=False))]
