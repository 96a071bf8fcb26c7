"""An explanation in a terminal."""

from ...questions.explaining import Explanation
from ..bottlenecks import explanation_blocks, verdict_line
from .answers import show_network
from .output import print_json, say, show

_FEW = 10


def show_explanation(label: str, found: Explanation, *, as_json: bool, full: bool) -> None:
    if as_json:
        print_json(found.to_dict())
        return
    show_network(label, found.network)
    show(verdict_line(found), *found.reasons)
    for block in explanation_blocks(found, full=full):
        if isinstance(block, str) or full or len(block.rows) <= _FEW:
            show(block)
        else:
            show(block._replace(rows=block.rows[:_FEW]))
            say(f"  {len(block.rows) - _FEW:,} more. Give --full for all.")
    say()
    if not found.complete:
        say("Give --most N to list more cuts.")
    say("All of this is confirmed in exact arithmetic.")
