"""Edmonds and Karp's algorithm, in O(nm²): a new breadth-first search for each shortest path."""

from ..core.residual import Residual


def decrease(residual: Residual, source: int, sink: int) -> None:
    while sink in (reached_by := residual.reach(source)):
        residual.saturate(residual.path_to(sink, reached_by))
