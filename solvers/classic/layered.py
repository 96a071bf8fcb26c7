"""Ahuja and Orlin's layered networks algorithm, in O(n²m).

Exact distance labels stand for Dinic's layered network, which is never built. A node with no
admissible edge is marked as blocked, where the shortest path algorithm would relabel it. When the
source is blocked, all labels are made exact again.
"""

from ..core.residual import Residual


def decrease(residual: Residual, source: int, sink: int) -> None:
    while (label := residual.distances_to(sink))[source] < residual.node_count:
        _phase(residual, label, source, sink)


def _phase(residual: Residual, label: list[int], source: int, sink: int) -> None:
    out, head, capacity = residual.out, residual.head, residual.capacity
    blocked, scanned = [False] * residual.node_count, [0] * residual.node_count
    path: list[int] = []
    while not blocked[source]:
        node = head[path[-1]] if path else source
        if node == sink:
            residual.saturate(path)
            path.clear()
            continue
        for position in range(scanned[node], len(out[node])):
            edge = out[node][position]
            if label[head[edge]] == label[node] - 1 and capacity[edge] and not blocked[head[edge]]:
                scanned[node] = position
                path.append(edge)
                break
        else:
            blocked[node] = True
            del path[-1:]
