"""Reading text in whatever encoding it was saved, and writing it so that nothing is lost."""

import codecs
import os
import secrets
import shutil
from pathlib import Path

from ..model import InputError

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}. Give a readable file.") from None


def decode(content: bytes) -> str:
    """Return UTF-8, UTF-16 or UTF-32 as text with \\n for line ends. Code pages are not guessed."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None:
        # With no mark, the zero byte of the first ASCII character gives UTF-16 away.
        zeros = content[:1] == b"\0", content[1:2] == b"\0"
        encoding = {(False, True): "utf-16-le", (True, False): "utf-16-be"}.get(zeros, "utf-8")
    try:
        decoded = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line}: the byte 0x{content[error.start]:02x} is not {encoding.upper()} text. "
            "Save the file as UTF-8, and unpack it first if it is compressed."
        ) from None
    return decoded.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def write_text(path: str | os.PathLike[str], content: str) -> None:
    """Write a file whole or not at all."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device must be written to, not replaced.
            Path(path).write_text(content, encoding="utf-8")
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise InputError(
            f"{os.fspath(path)}: cannot write it: {error.strerror}. Choose another path."
        ) from None


def _replace(target: Path, content: str) -> None:
    draft = target.with_name(f".exactflow-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("x", encoding="utf-8", newline="\n") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def make_folder(path: Path) -> Path:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: cannot make the folder: {error.strerror}. Choose another."
        ) from None
    return path
