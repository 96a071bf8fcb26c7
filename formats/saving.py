"""The one place where files are written: whole or not at all, and never over an input."""

import errno
import gzip
import hashlib
import os
import secrets
import shutil
import stat
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TypeAlias

from ..model import InputError, PlacedError, printable

Location: TypeAlias = str | os.PathLike[str]

_STANDARD_OUTPUT = 1
# Endings that promise a format. A file under any other name may hold anything.
_PROMISING = (
    "json csv tsv max min pmax dimacs pbfs pseudoflow tntp dot gv lp mps lgf gml graphml gexf mtx "
    "xml html htm xlsx xlsm xls ods docx pdf png jpg svg tex md yaml yml toml zip parquet pkl "
    "pickle npy npz mat bz2 xz zst"
)


class _Guard:
    """Files are known by device and inode, so that no link or other spelling gets past."""

    def __init__(self) -> None:
        self.inputs: set[tuple[int, int]] = set()
        self.piped: dict[int, bytes] = {}  # From a size to a digest.
        self.outputs: list[Location] = []

    def check(self, *outputs: Location) -> None:
        for output in filter(os.path.isfile, outputs):
            if _identity(output) in self.inputs or self._is_piped(output):
                raise PlacedError(
                    f"{_label(output)}: the result would replace the input. Give another path."
                )

    def _is_piped(self, output: Location) -> bool:
        opener: Any = gzip.open if os.fspath(output).lower().endswith(".gz") else open
        with suppress(OSError, EOFError, zlib.error):
            for size, digest in self.piped.items():
                with opener(output, "rb") as file:
                    if hashlib.sha256(file.read(size + 1)).digest() == digest:
                        return True
        return False


_GUARD: ContextVar[_Guard | None] = ContextVar("guard", default=None)


@contextmanager
def guarding() -> Iterator[None]:
    """No file that the block reads may be written in it. Each command runs in one such block."""
    token = _GUARD.set(_Guard())
    try:
        yield
    finally:
        _GUARD.reset(token)


def protect(file: Location | int) -> None:
    """Count a path or an open file's descriptor among the inputs."""
    if (guard := _GUARD.get()) and (identity := _identity(file)):
        guard.inputs.add(identity)
        if identity == _identity(_STANDARD_OUTPUT):
            raise InputError("standard output is added to this file. Send it elsewhere.")
        guard.check(*guard.outputs)


def protect_piped(content: bytes) -> None:
    """A pipe does not tell which file fed it, so a file with the same content counts."""
    if (guard := _GUARD.get()) and content and guard.outputs:
        guard.piped[len(content)] = hashlib.sha256(content).digest()
        guard.check(*guard.outputs)


def reserve(output: Location) -> None:
    """Announce an output, so that what would lose an input or a result stops before the work."""
    guard, real = _GUARD.get() or _Guard(), os.path.realpath(output)
    if os.path.isdir(real):
        cause = "it is a folder"
    elif not os.path.isdir(os.path.dirname(real)) and not os.path.exists(output):
        cause = "its folder does not exist"
    elif real in map(os.path.realpath, guard.outputs):
        cause = "two results would be written to it"
    else:
        guard.outputs.append(output)
        guard.check(output)
        return
    raise InputError(f"{_label(output)}: {cause}. Give another path.")


def ending_of(path: Location) -> str:
    return Path(os.fspath(path).lower().removesuffix(".gz")).suffix


def check_ending(path: Location, *endings: str, remedy: str = "") -> None:
    """Refuse a name that promises another format than the file will have."""
    if ending_of(path) not in endings and ending_of(path)[1:] in _PROMISING.split():
        raise InputError(
            f"{_label(path)}: the file would hold {endings[0][1:].upper()}, and not what its "
            f"ending promises. End it with {endings[0]}{remedy}."
        )


def write_text(path: Location, content: str) -> None:
    write_bytes(path, content.encode(errors="backslashreplace"))


def write_bytes(path: Location, content: bytes) -> None:
    """Write a file whole or not at all, packed if its name ends in .gz."""
    if guard := _GUARD.get():
        guard.check(path)
    if os.fspath(path).lower().endswith(".gz"):
        content = gzip.compress(content, 6, mtime=0)
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device must be written to, not replaced.
            Path(path).write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise cannot_write(_label(path), error) from None


def cannot_write(label: str, error: OSError) -> InputError:
    full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    remedy = "Make room, or choose another path." if full else "Choose another path."
    return InputError(f"{label}: cannot write it: {error.strerror}. {remedy}")


def make_folder(path: Path) -> Path:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{_label(path)}: cannot make the folder: {error.strerror}. Choose another."
        ) from None
    return path


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".exactflow-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _identity(file: Location | int) -> tuple[int, int] | None:
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def _label(path: Location) -> str:
    return printable(os.fspath(path))
