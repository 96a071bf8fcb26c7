"""Reading text however it was saved."""

import codecs
import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import IO

from ..model import InputError, assume, hint_on_refusal, limits, quoted
from .saving import Location, protect, protect_piped

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_KINDS = {
    b"PK\x03\x04": "a zip archive, or a workbook that is not .xlsx. Unpack it, or save it as .xlsx",
    b"\xd0\xcf\x11\xe0": "an old or a locked Excel workbook. Save it as .xlsx with no password",
    b"\xfd7zXZ": "packed with xz. Unpack it, or use gzip",
    b"BZh91AY": "packed with bzip2. Unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "packed with zstd. Unpack it, or use gzip",
}
# How Python keeps a byte that it could not decode.
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def read_bytes(path: Location) -> bytes:
    if "\0" in os.fspath(path):
        raise InputError("cannot read it: its name holds a zero byte. Correct the name.")
    try:
        with open(path, "rb") as file:
            limits.BYTES.check(os.fstat(file.fileno()).st_size)
            return read_input(file)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}. Give a readable file.") from None


def read_input(file: IO[bytes]) -> bytes:
    """Read a user's file or pipe, which from then on is safe from being written over."""
    with suppress(OSError):  # A stream in memory has no descriptor.
        protect(file.fileno())
    content = read_stream(file)
    if not file.seekable():
        protect_piped(content)
    return content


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


def decode(content: bytes, encoding: str | None = None) -> str:
    """Return the text with \\n for line ends."""
    for mark, kind in _OTHER_KINDS.items():
        if content.startswith(mark):
            raise InputError(f"it is {kind}.")
    encoding = _marked(content) or encoding or _declared(content) or "utf-8"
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
    if not decoded.isascii() and (stray := _STRAY_BYTE.search(decoded)):
        return _as_western(decoded, stray.start(), encoding)
    return decoded


def _as_western(decoded: str, first: int, encoding: str) -> str:
    """Read the stray bytes alone, so that a file joined from both kinds keeps its names whole.

    A wrong guess spells names wrongly, but keeps different names apart.
    """
    decoded = decoded.translate(_WESTERN)
    line = 1 + decoded.count("\n", 0, first)
    before = re.split(r'[\s,;"|]', decoded[max(0, first - 20) : first])[-1]
    word = before + re.split(r'[ \t\n,;"|]', decoded[first : first + 20])[0]
    sentence = (
        f"Bytes that are not {encoding.upper()} are taken as Windows-1252, as in {quoted(word)} on "
        f"line {line}. Name another code page with --encoding."
    )
    assume(sentence, matters=False)
    hint_on_refusal(sentence)
    return decoded


def _marked(content: bytes) -> str | None:
    """Return the encoding that the file itself gives away."""
    zeros = content[:1] == b"\0", content[1:2] == b"\0"  # Of a first character in ASCII.
    unmarked = {(False, True): "utf-16-le", (True, False): "utf-16-be"}.get(zeros)
    return next((name for mark, name in _MARKS if content.startswith(mark)), unmarked)


def _declared(content: bytes) -> str | None:
    """Return the code page that XML names, unless the file has since been saved as UTF-8."""
    if named := re.match(rb"""\s*<\?xml[^>]{,99}encoding=["']([-\w]{1,40})""", content):
        with suppress(UnicodeError):
            content.decode()
            return None
        with suppress(LookupError, UnicodeError):
            return named[1].decode() if b"<?xml".decode(named[1].decode()) == "<?xml" else None
    return None


def blocks_of(content: str, size: int) -> Iterator[str]:
    """Yield whole lines, as many at a time as make up that many characters."""
    start = 0
    while start < len(content):
        stop = content.find("\n", start + size) + 1 or len(content)
        yield content[start:stop]
        start = stop


def lines_of(content: str) -> Iterator[str]:
    """Yield each line with its end, and never hold a second copy of the text."""
    for block in blocks_of(content, 1 << 16):
        yield from io.StringIO(block, newline="\n")
