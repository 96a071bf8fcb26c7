"""Reading text however it was saved, and writing it so that nothing is lost."""

import codecs
import gzip
import io
import os
import re
import secrets
import shutil
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from ..model import InputError, limits, quoted, within

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_KINDS = {
    b"PK\x03\x04": "a zip archive or a workbook. Unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook. Save the sheet as CSV",
    b"\xfd7zXZ": "packed with xz. Unpack it, or use gzip",
    b"BZh91AY": "packed with bzip2. Unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "packed with zstd. Unpack it, or use gzip",
}
# How Python keeps a byte that it could not decode.
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            limits.BYTES.check(os.fstat(file.fileno()).st_size)
            return read_stream(file)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}. Give a readable file.") from None


def read_stream(stream: IO[bytes]) -> bytes:
    """Return all that a stream holds, unpacked if it is gzip."""
    content = _limited(stream)
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        return _limited(gzip.GzipFile(fileobj=io.BytesIO(content)))
    except (OSError, EOFError, zlib.error):
        raise InputError(
            "it is packed with gzip, and damaged or cut short. Copy it again."
        ) from None


def _limited(stream: IO[bytes] | gzip.GzipFile) -> bytes:
    content = io.BytesIO()
    while part := stream.read(1 << 22):
        content.write(part)
        limits.BYTES.check(content.tell())
    return content.getvalue()


def decode(content: bytes, encoding: str | None = None, *, strict: bool = True) -> str:
    """Return the text with \\n for line ends. A code page is never guessed.

    Unless `strict`, stray bytes stay in the text, so that one in a comment or an unused column
    does no harm. The reader must then call `check_text` on what it uses.
    """
    for mark, kind in _OTHER_KINDS.items():
        if content.startswith(mark):
            raise InputError(f"it is {kind}.")
    encoding = _marked(content) or encoding or "utf-8"
    try:
        decoded = content.decode(encoding, "surrogateescape")
    except LookupError:
        raise InputError(
            f"--encoding: there is no encoding {quoted(encoding)}. Name one such as cp1252."
        ) from None
    except UnicodeError:
        raise InputError(
            f"it is not {encoding.upper()} text, or is cut short. Save it again as UTF-8."
        ) from None
    if "\0" in decoded:
        raise InputError("it holds zero bytes, so it is not text. Save it as UTF-8 text.")
    decoded = decoded.lstrip("\ufeff").removesuffix("\x1a")
    if "\r" in decoded:
        decoded = decoded.replace("\r\n", "\n").replace("\r", "\n")
    if strict:
        check_lines(decoded)
    return decoded


def _marked(content: bytes) -> str | None:
    """Return the encoding that the file itself gives away."""
    if content.startswith(codecs.BOM_UTF8):
        return "utf-8"
    zeros = content[:1] == b"\0", content[1:2] == b"\0"  # Of a first character in ASCII.
    unmarked = {(False, True): "utf-16-le", (True, False): "utf-16-be"}.get(zeros)
    return next((name for mark, name in _MARKS if content.startswith(mark)), unmarked)


def check_text(words: str) -> str:
    if not words.isascii() and (stray := _STRAY_BYTE.search(words)):
        raise InputError(
            f"the byte 0x{ord(stray[0]) & 0xFF:02x} is not UTF-8 text. Save the file as UTF-8, or "
            "name its code page, as in --encoding cp1252."
        )
    return words


def check_lines(content: str) -> str:
    if not content.isascii() and (stray := _STRAY_BYTE.search(content)):
        line = 1 + content.count("\n", 0, stray.start())
        with within(f"line {line}"):
            check_text(stray[0])
    return content


def lines_of(content: str) -> Iterator[str]:
    """Yield each line with its end, and never hold a second copy of the text."""
    start = 0
    while start < len(content):
        stop = content.find("\n", start + (1 << 16)) + 1 or len(content)
        yield from io.StringIO(content[start:stop], newline="\n")
        start = stop


def write_text(path: str | os.PathLike[str], content: str) -> None:
    write_bytes(path, content.encode(errors="backslashreplace"))


def write_bytes(path: str | os.PathLike[str], content: bytes) -> None:
    """Write a file whole or not at all, packed if its name ends in .gz."""
    if os.fspath(path).lower().endswith(".gz"):
        content = gzip.compress(content, 6, mtime=0)
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device must be written to, not replaced.
            Path(path).write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise InputError(
            f"{os.fspath(path)}: cannot write it: {error.strerror}. Choose another path."
        ) from None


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


def make_folder(path: Path) -> Path:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: cannot make the folder: {error.strerror}. Choose another."
        ) from None
    return path
