"""The claims file."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple, cast, get_args

from ...cases import bundled_claims
from ...formats import Location, decode, read_bytes
from ...formats.documents import check_format
from ...model import (
    InputError,
    accounting,
    columns_of,
    from_digits,
    held_account,
    printable,
    within,
)
from ...solvers import FIVE
from .claim import Claim, Kind, Run, Subject, Table, Verdict, a_flag, a_list, a_table
from .limits import NETWORKS, Clock
from .refutations import corrections
from .registry import TESTS
from .subjects import read_subjects

CLAIMS_FORMAT = "exactflow-claims/1"

_COMMON = ("where", "says", "test", "expect", "kind", "caveat", "rounded")
# In place of one network, a procedure may run on many, or on something else.
_PROCEDURE_KEYS = {
    "family": ("procedure", "search", "family", "networks", "seed"),
    "sequences": ("procedure", "sequences"),
}
_RECORD_KEYS = {"none": (), "property": ("evidence",), "procedure": ("evidence",)}


class Paper(NamedTuple):
    """`inputs` has what was read: the claims file, and the user's files that its networks name."""

    title: str
    claims: list[Claim]
    citation: str | None = None
    clock: Clock | None = None
    inputs: Mapping[Location, bytes] = {}


def read_paper(path: Path) -> Paper:
    # The bundled papers' work is fixed, and their odd networks are meant.
    is_bundled = path in bundled_claims().values()
    with (
        within(printable(path)),
        held_account() if is_bundled else accounting(printable(path.name)),
    ):
        clock = Clock(len(content := read_bytes(path)))
        with clock.running():
            document = _document(content)
        check_format(document.text("format", CLAIMS_FORMAT), [CLAIMS_FORMAT])
        document.allow(("format", "paper", "citation", "network", "run", "claim"))
        inputs: dict[Location, bytes] = {path: content}
        subjects, runs = read_subjects(document, path.parent, clock, inputs), {}
        for name, keys in document.get("run", a_table, {}).items():
            with within(f"[run.{printable(name)}]"):
                runs[name] = _run(Table(a_table(keys)), subjects)
        tables = document.each("claim", a_table, [])
        if not tables:
            raise InputError("it makes no claim. Add a [[claim]] table.")
        title = document.text("paper")
        citation = document.text("citation", "") or None
    claims, drawn = [], 0
    for number, keys in enumerate(tables, 1):
        place = f"{printable(path)}: claim {number}"
        place += f" ({printable(keys['where'])})" if isinstance(keys.get("where"), str) else ""
        with within(place):
            claims.append(_claim(place, Table(keys), subjects, runs))
            NETWORKS.check(drawn := drawn + claims[-1].draws)
    return Paper(title, claims, citation, None if is_bundled else clock, inputs)


def _document(content: bytes) -> Table:
    try:
        return Table(tomllib.loads(decode(content), parse_float=from_digits))
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"this is not valid TOML: {error}. Put text, and fractions such as 1/3, in quotes."
        ) from None


def _run(table: Table, subjects: dict[str, Subject]) -> Run:
    table.allow(("network", "algorithm", "start", "paths"))
    start = table.get("start", a_list) if "start" in table.keys else None
    paths = table.each("paths", a_list, [])
    _check_plain(subject := _named(table, "network", subjects), "a traced run")
    return Run(subject, table.one_of("algorithm", FIVE), start, paths)


def _claim(place: str, table: Table, subjects: dict[str, Subject], runs: dict[str, Run]) -> Claim:
    test = table.one_of("test", TESTS)
    known = TESTS[test].keys
    if test == "procedure":
        known = next((keys for key, keys in _PROCEDURE_KEYS.items() if key in table.keys), known)
    table.allow((*_COMMON, *known, *_RECORD_KEYS.get(test, ("correction", "evidence"))))
    run = _named(table, "run", runs) if "run" in known else None
    subject = _named(table, "network", subjects) if "network" in known else run and run.subject
    if subject and test in ("expansion", "procedure"):
        _check_plain(subject, f'the test "{test}"')
    usual = "not-checkable" if test == "none" else "confirmed"
    expect = table.one_of("expect", get_args(Verdict), usual)
    claim = Claim(
        table.keys, place, table.text("where"), table.text("says"), test, expect, subject, run
    )
    if "kind" in table.keys:
        claim.kind = cast(Kind, table.one_of("kind", get_args(Kind)))
    claim.caveat = table.text("caveat", "") or None
    claim.rounded = table.get("rounded", a_flag, False)
    # A slip in a record is an error even while the claim holds.
    corrections(claim)
    claim.text("evidence", "")
    return claim


def _check_plain(subject: Subject, what: str) -> None:
    """The papers' procedures read only arcs and their bounds, and would pass over all else."""
    table = columns_of(subject.network)
    if table.has_costs or table.node_data:
        has = "costs" if table.has_costs else "node capacities"
        raise InputError(
            f"{what} cannot take {has}, which the network {printable(subject.name)} has. "
            "Test its value, curve or flow, or give a network without them."
        )


def _named(table: Table, key: str, defined: dict[str, Any]) -> Any:
    """Where the file defines only one network or run, a claim need not name it."""
    return defined[table.one_of(key, defined, next(iter(defined)) if len(defined) == 1 else None)]
