"""The second checker, which is proved sound in Lean and runs as a program of its own."""

import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ...formats import format_json
from ...formats.network_json import whole_document
from ...model import InputError, Network, printable

PROGRAM = "exactflow-formal"


class FormalVerdict(NamedTuple):
    verdict: Literal["accepted", "rejected", "not-covered", "failed"]
    reason: str | None


def formal_program() -> str:
    if (found := shutil.which(PROGRAM)) is None:
        raise InputError(
            f"--formal: {PROGRAM} is not on PATH. Build it with `make formal` in exactflow's "
            "folder, and add the folder formal to PATH."
        )
    return found


def check_formally(program: str, network: Network, document: Mapping[str, Any]) -> FormalVerdict:
    return check_texts(program, network_text(network), format_json(document))


def network_text(network: Network) -> str:
    return format_json(whole_document(network))


def check_texts(program: str, network: str, answer: str) -> FormalVerdict:
    with tempfile.TemporaryDirectory(prefix="exactflow-") as folder:
        for name, content in (("network.json", network), ("answer.json", answer)):
            Path(folder, name).write_bytes(content.encode(errors="backslashreplace"))
        command = [str(Path(program).absolute()), "network.json", "answer.json"]
        try:
            ran = subprocess.run(command, cwd=folder, capture_output=True, stdin=subprocess.DEVNULL)
        except OSError as error:
            return FormalVerdict("failed", f"it cannot be run: {error.strerror}.")
    said = printable((ran.stdout + ran.stderr).decode(errors="replace").strip()[:500])
    match ran.returncode:
        case 0:
            return FormalVerdict("accepted", None)
        case 1:
            return FormalVerdict("rejected", said)
        case 2:
            return FormalVerdict("not-covered", said)
    return FormalVerdict("failed", f"it ended with the code {ran.returncode}. {said}".strip())
