"""Jobs in their users' own terms. Each builds a network, solves it, and checks the proof."""

from .density.subgraphs import densest
from .scheduling.fleet import schedule
from .selection.portfolios import select

__all__ = ["densest", "schedule", "select"]
