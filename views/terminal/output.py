"""Tables and lines for a terminal. Users' text is never read as markup, nor a number cut short."""

import os
import shlex
import shutil
import sys
import textwrap
from typing import Any, TextIO

import click

from ...formats import format_json
from ...formats.saving import cannot_write
from ...model import counted, open_account, printable
from ..blocks import Block, Table
from ..wording import AS_READ, MOST_ROWS

ARGUMENTS, _DATA_PRINTED = "exactflow.arguments", "exactflow.data"

_COLOURS = {
    "agrees": "green",
    "disagrees": "red",
    "inconclusive": "yellow",
    "confirmed": "green",
    "handled": "green",
    "fails": "red",
    "refuted": "yellow",
    "!": "red",
}


def say(words: str = "", **style: Any) -> None:
    """Print a paragraph. It is wrapped only for a terminal, so that a pipe gets whole lines."""
    lines = "\n".join(_wrapped(words, 0))
    write(click.style(lines, **style) if style else lines)


def write(content: str | bytes, *, end_line: bool = True) -> None:
    """If the reader has gone, as `head` does, go on, so that the exit code is still the verdict."""
    try:
        click.echo(content, nl=end_line)
    except OSError as error:
        drop(sys.stdout)
        if not isinstance(error, BrokenPipeError):
            raise cannot_write("standard output", error) from None


def note(words: str) -> None:
    try:
        click.echo(words, err=True)
    except OSError:
        drop(sys.stderr)


def drop(stream: TextIO) -> None:
    """Send the rest to nowhere, or Python would fail on it again as it ends."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def show_reading() -> None:
    """Follow the verdict with what it rests on. Standard output may be kept for data."""
    tell = note if click.get_current_context().meta.get(_DATA_PRINTED) else say
    if entries := open_account().reading().entries:
        tell(AS_READ)
        for state, sentence in entries:
            lines = _wrapped(sentence, 11)
            (note if tell is note else write)(f"  {state:9}" + ("\n" + " " * 11).join(lines))


def note_saved(**files: str | None) -> None:
    for what, file in files.items():
        if file is not None:
            note(f"Saved the {what} to {printable(file)}.")


def command_line() -> str:
    return shlex.join(["exactflow", *click.get_current_context().meta[ARGUMENTS]])


def print_json(document: dict[str, Any]) -> None:
    reading = open_account().reading()
    print_data(format_json(document | ({"reading": reading} if reading else {})) + "\n")


def print_data(content: str | bytes) -> None:
    click.get_current_context().meta[_DATA_PRINTED] = True
    write(content, end_line=False)


def show(*blocks: Block, full: bool = True) -> None:
    """Unless `full`, a long table is cut short."""
    for block in blocks:
        if isinstance(block, str):
            say(block)
        else:
            _table(block, None if full else MOST_ROWS)


def _table(table: Table, most: int | None) -> None:
    """Print aligned columns. Only the last may wrap."""
    from rich.cells import cell_len

    header, shown = table.header, table.worded(most)
    widths = [max(map(cell_len, column)) for column in zip(header, *shown, strict=True)][:-1]
    indent = 2 + sum(widths) + 2 * len(widths)
    for position, row in enumerate([header, *shown]):
        padded = [
            click.style(
                cell, fg=_COLOURS[cell] if title == "verdict" and cell in _COLOURS else None
            )
            + " " * (width - cell_len(cell))
            for title, cell, width in zip(header, row, widths, strict=False)
        ]
        last = ("\n" + " " * indent).join(_wrapped(row[-1], indent))
        line = "  ".join(["", *padded, last]).rstrip()
        write(line if position else click.style(click.unstyle(line), bold=True))
    if most is not None and len(table.rows) > most:
        say(f"  {counted(len(table.rows) - most, 'row')} left out. Give --full for all.")


def _wrapped(words: str, indent: int) -> list[str]:
    if not sys.stdout.isatty():
        return [words]
    room = max(30, min(shutil.get_terminal_size().columns, 120) - indent)
    return textwrap.wrap(words, room, break_long_words=False, break_on_hyphens=False)
