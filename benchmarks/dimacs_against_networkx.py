"""Time `auto`, with the check of its proof, against NetworkX's `maximum_flow` in the same run.

    python benchmarks/dimacs_against_networkx.py FILE...

Both sides start from a graph in memory, so reading the file is not timed.
"""

import platform
import statistics
import sys
import time
from pathlib import Path

import networkx

import exactflow

SECONDS_A_FILE = 5


def as_digraph(network):
    graph = networkx.DiGraph()
    for tail, head, _, upper, _ in network.arcs():
        parallel = graph.get_edge_data(tail, head, {"capacity": 0})["capacity"]
        graph.add_edge(tail, head, capacity=parallel + upper.constant)
    return graph


def solve_and_check(network):
    answer = exactflow.solve(network)
    exactflow.check(network, answer)
    return answer.value()


def compare(path):
    """Return the value and the median seconds of each side, which take turns."""
    network = exactflow.read(path)
    graph = as_digraph(network)
    sides = [
        lambda: solve_and_check(network),
        lambda: networkx.maximum_flow(graph, network.source, network.sink)[0],
    ]
    seconds, values = ([], []), set()
    while sum(map(sum, seconds)) < SECONDS_A_FILE:
        for side, taken in zip(sides, seconds, strict=True):
            started = time.perf_counter()
            values.add(side())
            taken.append(time.perf_counter() - started)
    if len(values) > 1:
        sys.exit(f"{path}: the values differ: {values}")
    return network.arc_count, values.pop(), len(seconds[0]), *map(statistics.median, seconds)


def main(paths):
    print(f"Python {platform.python_version()}, NetworkX {networkx.__version__}\n")
    print("| File | Arcs | Value | Runs | exactflow, s | NetworkX, s | Ratio |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for path in map(Path, paths):
        arcs, value, runs, ours, theirs = compare(path)
        cells = path.name, f"{arcs:,}", value, runs, f"{ours:.3g}", f"{theirs:.3g}"
        print("|", *(f"{cell} |" for cell in (*cells, f"{ours / theirs:.2g}")), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or sys.exit(__doc__))
