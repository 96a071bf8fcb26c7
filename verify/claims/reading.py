"""The claims file."""

import tomllib
from pathlib import Path
from typing import Any, NamedTuple, get_args

from ...cases import bundled
from ...cases.locating import read
from ...formats import Overrides, decode, network_from, read_bytes
from ...model import InputError, from_digits, printable, quoted, within
from ...solvers import FIVE
from .claim import Claim, Run, Subject, Table, Verdict, a_list, a_table, typed

CLAIMS_FORMAT = "exactflow-claims/1"

_COMMON = ("where", "says", "test", "expect")
_TEST_KEYS = {
    "value": ("network", "algorithm", "at", "value"),
    "curve": ("network", "algorithm", "pieces"),
    "breakpoints": ("network", "algorithm", "breakpoints"),
    "status": ("network", "algorithm", "status", "feasible"),
    "flow": ("network", "at", "flow", "paths", "is", "value"),
    "cut": ("network", "at", "source_side", "capacity"),
    "expansion": ("network", "stage", "nodes", "arcs", "includes", "node_count", "most_arcs"),
    "trace": ("run", "select", "position", "steps"),
    "property": ("property", "family", "algorithm", "networks", "seed"),
    "procedure": ("network", "procedure", "start", "step_limit"),
    "none": ("reason",),
}


class Paper(NamedTuple):
    title: str
    claims: list[Claim]
    file: Path


def read_paper(path: Path) -> Paper:
    with within(printable(path)):
        try:
            document = Table(tomllib.loads(decode(read_bytes(path)), parse_float=from_digits))
        except InputError:
            raise
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"this is not valid TOML: {error}. Put text, and fractions such as 1/3, in quotes."
            ) from None
        if (stated := document.text("format", CLAIMS_FORMAT)) != CLAIMS_FORMAT:
            raise InputError(
                f'"format" is {quoted(stated)}, and this version reads "{CLAIMS_FORMAT}". '
                "Correct it, or upgrade exactflow."
            )
        document.allow(("format", "paper", "network", "run", "claim"))
        subjects, runs = {}, {}
        for name, keys in document.get("network", a_table, {}).items():
            with within(f"[network.{printable(name)}]"):
                subjects[name] = _subject(name, Table(a_table(keys)), path.parent)
        for name, keys in document.get("run", a_table, {}).items():
            with within(f"[run.{printable(name)}]"):
                runs[name] = _run(Table(a_table(keys)), subjects)
        tables = document.each("claim", a_table, [])
        if not tables:
            raise InputError("it makes no claim. Add a [[claim]] table.")
        title = document.text("paper")
    claims = []
    for number, keys in enumerate(tables, 1):
        place = f"{printable(path)}: claim {number}"
        place += f" ({printable(keys['where'])})" if isinstance(keys.get("where"), str) else ""
        with within(place):
            claims.append(_claim(place, Table(keys), subjects, runs))
    return Paper(title, claims, path)


def _subject(name: str, table: Table, folder: Path) -> Subject:
    reconstruction = table.get("reconstruction", typed(bool, "true or false"), False)
    keys = {key: value for key, value in table.keys.items() if key != "reconstruction"}
    if "file" not in keys:
        return Subject(name, network_from(keys, Overrides()), reconstruction, None)
    table.allow(("file", "reconstruction", "source", "sink", "objective", "lambda", "horizon"))
    file = table.text("file")
    overrides: dict[str, Any] = {
        "lambda_range" if key == "lambda" else key: value
        for key, value in keys.items()
        if key != "file"
    }
    beside = folder / file
    network = read(beside if beside.exists() else bundled().get(file, beside), **overrides)
    return Subject(name, network, reconstruction, file)


def _run(table: Table, subjects: dict[str, Subject]) -> Run:
    table.allow(("network", "algorithm", "start", "paths"))
    start = table.get("start", a_list) if "start" in table.keys else None
    paths = table.each("paths", a_list, [])
    return Run(_named(table, "network", subjects), table.one_of("algorithm", FIVE), start, paths)


def _claim(place: str, table: Table, subjects: dict[str, Subject], runs: dict[str, Run]) -> Claim:
    test = table.one_of("test", _TEST_KEYS)
    table.allow((*_COMMON, *_TEST_KEYS[test]))
    run = _named(table, "run", runs) if "run" in _TEST_KEYS[test] else None
    subject = run and run.subject
    if "network" in _TEST_KEYS[test]:
        subject = _named(table, "network", subjects)
    usual = "not-checkable" if test == "none" else "confirmed"
    expect = table.one_of("expect", get_args(Verdict), usual)
    return Claim(
        table.keys, place, table.text("where"), table.text("says"), test, expect, subject, run
    )


def _named(table: Table, key: str, defined: dict[str, Any]) -> Any:
    """Where the file defines only one network or run, a claim need not name it."""
    return defined[table.one_of(key, defined, next(iter(defined)) if len(defined) == 1 else None)]
