"""What the tests share."""

import copy
import json
import os
from pathlib import Path

import pytest

import exactflow
from exactflow.model import claims

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "tests" / "examples"

FIVE = ["decreasing-path", "dynamic-tree", "partitioning", "time-expanded", "spm"]
OTHERS = [
    "generic", "labeling", "bit-scaling", "capacity-scaling", "edmonds-karp", "dinic", "layered",
    "preflow-pull", "reverse-max-flow",
]  # fmt: skip
GENERAL = ["auto", *FIVE[:-1], *OTHERS]


def build(*arcs, objective="max", **settings):
    """A network from s to t, with each arc as (tail, head, lower, upper[, transit])."""
    network = exactflow.Network("s", "t", objective=objective, **settings)
    for tail, head, lower, upper, *transit in arcs:
        network.add_arc(tail, head, lower=lower, upper=upper, transit=transit[0] if transit else 0)
    return network


def proved(network, algorithm="auto"):
    answer = exactflow.solve(network, algorithm)
    exactflow.check(network, answer)
    return answer


def curve(answer):
    return {key: value for key, value in claims(answer).items() if key not in ("format", "value")}


def example(name):
    path = EXAMPLES / f"{name}.json"
    return exactflow.read(path if path.exists() else name)


def expected_curves():
    """Each example's answer, found by trying every cut."""
    rows = map(json.loads, (EXAMPLES / "expected.jsonl").read_text().splitlines())
    return {row.pop("network").removesuffix(".json"): row for row in rows}


def public_file(name):
    """Other people's files are not ours to ship. docs/development.md says where they come from."""
    folder = os.environ.get("EXACTFLOW_DATA")
    if not folder or not (path := Path(folder, name)).exists():
        pytest.skip(f"the public file {name} is not here; set EXACTFLOW_DATA to its folder")
    return path


def parts(value, path=()):
    """Yield every part of a document, with the keys that lead to it."""
    yield path, value
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from parts(value[key], (*path, key))


def replaced(value, path, new):
    if not path:
        return new
    value = copy.copy(value)
    value[path[0]] = replaced(value[path[0]], path[1:], new) if path[1:] else new
    return value
