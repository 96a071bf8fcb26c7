"""The tables of a GTFS feed, in a folder or a zip archive."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath

from ...formats import decode, read_bytes, read_stream
from ...formats.tables import Roles, Spelling, Table, folded
from ...model import InputError, limits, within

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)


class Feed:
    def __init__(self, files: Mapping[str, Callable[[], bytes]], encoding: str | None) -> None:
        self._files, self._spelling = files, Spelling(encoding)

    @classmethod
    def in_folder(cls, folder: Path, encoding: str | None) -> "Feed":
        try:
            paths = sorted(folder.iterdir())
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror}. Give a readable folder.") from None
        return cls({_key(path.name): partial(read_bytes, path) for path in paths}, encoding)

    @classmethod
    def in_archive(cls, content: bytes, encoding: str | None) -> "Feed":
        with _unpacking():
            archive = zipfile.ZipFile(io.BytesIO(content))
        paths = {PurePosixPath(m.filename.replace("\\", "/")): m for m in archive.infolist()}
        if PurePosixPath("[Content_Types].xml") in paths:
            raise InputError("it is a workbook. Save the sheet as CSV.")
        folders = {path.parent for path in paths if _key(path.name) == "trips"}
        if len(folders) > 1:
            raise InputError("it holds more than one feed. Unpack it, and give one folder.")
        members = {_key(path.name): m for path, m in paths.items() if path.parent in folders}
        # The shapes are often the largest file, and are never read.
        limits.BYTES.check(sum(m.file_size for key, m in members.items() if key != "shapes"))
        return cls({key: partial(_member, archive, m) for key, m in members.items()}, encoding)

    @contextmanager
    def table(self, name: str, needed: str, optional: str = "") -> Iterator[Table]:
        """Yield a file's table, and put its name in front of any complaint in the block."""
        if name not in self._files:
            raise InputError(f"there is no {name}.txt. Give a whole GTFS feed, or a table of jobs.")
        titles = {role: folded(role) for role in f"{needed} {optional}".split()}
        with within(f"{name}.txt"):
            content = decode(self._files[name](), self._spelling.encoding, strict=False)
            if not content or content.isspace():  # Feeds have empty files where they have no rows.
                content = ",".join(titles)
            roles = Roles(titles, tuple(needed.split()))
            table = Table.read(content, roles, self._spelling, ragged=True)
            del content
            yield table

    def __contains__(self, name: str) -> bool:
        return name in self._files


def _key(file: str) -> str:
    return file.lower().removesuffix(".gz").removesuffix(".txt").removesuffix(".csv")


def _member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    # zipfile cannot unpack the other methods a part at a time, so the limit would come too late.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("it is packed by an unusual method. Unpack the feed, and give the folder.")
    with _unpacking(), archive.open(member) as stream:
        return read_stream(stream)


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE:
        raise InputError(
            "the zip archive is damaged, cut short or locked. Copy it again, or unpack it."
        ) from None
