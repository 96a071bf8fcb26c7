import json
import shlex
import sys
from pathlib import Path

import pytest

# A right DIMACS solver with no imports, so that it starts quickly. `arcs` and `value` are its own.
READ = """
import os, sys
rows = [line.split() for line in (open(sys.argv[1]) if sys.argv[1:] else sys.stdin)]
source, sink = (row[1] for row in rows if row[0] == "n")
arcs = [(row[1], row[2], int(row[3])) for row in rows if row[0] == "a"]
has_loop = any(u == v for u, v, _ in arcs)
room = {source: {}}
for u, v, c in arcs:
    room.setdefault(u, {})[v] = room.get(u, {}).get(v, 0) + c
    room.setdefault(v, {}).setdefault(u, 0)
value = 0
while True:
    before, queue = {source: None}, [source]
    for u in queue:
        fresh = [v for v, c in room[u].items() if c and v not in before]
        before.update(dict.fromkeys(fresh, u))
        queue += fresh
    if sink not in before:
        break
    path, v = [], sink
    while v != source:
        path.append((before[v], v))
        v = before[v]
    amount = min(room[u][v] for u, v in path)
    value += amount
    for u, v in path:
        room[u][v] -= amount
        room[v][u] += amount
"""


@pytest.fixture
def program(run):
    """Write a solver that ends with these lines, and return its command."""

    def write(ending, argument="{}"):
        Path("my solver.py").write_text(READ + ending)
        words = [sys.executable, "-S", "-E", str(Path("my solver.py").resolve())]
        return f"{shlex.join(words)} {argument}"

    return write


@pytest.fixture
def findings(run):
    def hunt(*options, code=1):
        report = json.loads(run("hunt", *options, "--json", code=code).stdout)
        assert report["ok"] == (code == 0)
        return report["findings"]

    return hunt
