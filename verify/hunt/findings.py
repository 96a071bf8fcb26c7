"""A finding, and its folder."""

import hashlib
import shlex
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...formats import (
    Overrides,
    decode,
    format_json,
    guarding,
    make_folder,
    network_document,
    network_from,
    parse_json,
    protect,
    read_bytes,
    write,
    write_text,
)
from ...formats.conversion import cautions
from ...formats.documents import check_format
from ...model import claims, held_account, printable, within
from .networks.inputs import ENDINGS
from .networks.scope import Case
from .networks.specimen import Specimen
from .plan import Failure, Plan

FINDING_FORMAT = "exactflow-finding/1"
RECORD = "finding.json"
_FILES = (RECORD, "network.json", "answer.json", *(f"input.{end}" for end in ENDINGS))


@dataclass
class Finding:
    """`origin` says where the network came from. `minimal` is whether shrinking ran to its end.

    For one that was met in shrinking another, `thanks_to` has its new traits, if only they differ.
    """

    plan: Plan
    failure: Failure
    origin: str = ""
    thanks_to: frozenset[str] = frozenset()
    needs: dict[str, str] = field(default_factory=dict)
    minimal: bool = False
    recurs: bool = True
    folder: Path | None = None

    @property
    def case(self) -> Case:
        return self.failure.case

    @property
    def kind(self) -> str:
        return self.failure.fault.kind

    @property
    def replay_command(self) -> str:
        return shlex.join(["exactflow", "hunt", *self.plan.options, "--replay", str(self.folder)])

    def cautions(self) -> list[str]:
        """Say what its input has that a program for that format need not take."""
        return cautions(self.case.network, self.plan.scope.format)

    def to_dict(self) -> dict[str, Any]:
        case, fault, output = self.failure
        return {
            "format": FINDING_FORMAT,
            "kind": fault.kind,
            "message": fault.message,
            "needs": list(self.needs),
            "cautions": self.cautions(),
            "origin": self.origin,
            "minimal": self.minimal,
            "recurs": self.recurs,
            "folder": self.folder and str(self.folder),
            "replay": self.folder and self.replay_command,
            "output": output,
            "expected": claims(case.answer),
            "network": network_document(case.network),
        }


def save(finding: Finding, root: Path) -> None:
    """Write a finding's folder. The one that it had before, if any, goes only once that is done."""
    case, scope = finding.case, finding.plan.scope
    document = format_json(network_document(case.network))
    name = f"{finding.kind}-{hashlib.sha256(document.encode()).hexdigest()[:10]}"
    earlier, finding.folder = finding.folder, make_folder(root / name)
    with guarding():  # A guard of its own, since a finding that was read is ours to renew.
        write(case.network, finding.folder / "network.json")
        write(case.answer, finding.folder / "answer.json")
        write_text(finding.folder / f"input.{scope.ending}", scope.written(case.network))
        write_text(finding.folder / RECORD, format_json(finding.to_dict()) + "\n")
    if earlier is not None and earlier != finding.folder:
        # Only our own files: the user may have put notes beside them.
        with suppress(OSError):
            for file in _FILES:
                (earlier / file).unlink(missing_ok=True)
            earlier.rmdir()


def saved_in(root: Path) -> list[Path]:
    return sorted(record.parent for record in root.glob(f"*/{RECORD}"))


def load(folder: Path) -> tuple[Specimen, bool]:
    """Return a saved finding's network, and whether it is minimal. Its command is never run."""
    for file in _FILES:
        protect(folder / file)
    with within(printable(folder / RECORD)):
        record = parse_json(decode(read_bytes(folder / RECORD)))
        stated = record.get("format") if isinstance(record, dict) else None
        check_format(stated, [FINDING_FORMAT], "Move the folder away")
        with held_account():  # The hunt made it, with whatever oddities it has.
            network = network_from(record.get("network"), Overrides())
        return Specimen.of(network), record.get("minimal") is True
