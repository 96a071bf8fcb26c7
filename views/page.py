"""The frame and the parts that all pages share. A page needs no other file and no network."""

import base64
import hashlib
import platform
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from .. import __version__
from ..model import Reading, counted
from .blocks import Block, Table
from .markup import Markup, tag
from .wording import AS_READ

_MOST_ROWS, _LONGEST_CELL = 400, 400


def asset(name: str) -> Markup:
    return Markup(Path(__file__).with_name(name).read_text("utf-8"))


def page(title: str, *body: object, script: str = "") -> str:
    # Even if a name got through as markup, the browser would run and fetch nothing.
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
    policy += f"script-src 'sha256-{digest}'"
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("link", rel="icon", href="data:,"),
        tag("title", f"{title} · exactflow"),
        tag("style", asset("page.css"), asset("pictures.css")),
    )
    content = tag("main", tag("h1", title), *body), script and tag("script", Markup(script))
    return f"<!doctype html>\n{tag('html', head, tag('body', content), lang='en')}\n"


def section(title: str, *body: object, id: str = "") -> Markup:
    return tag("section", tag("h2", title), *body, id=id)


def note(*words: object) -> Markup:
    return tag("p", *words, class_="note")


def banner(first: str, *rest: str, good: bool) -> Markup:
    lines = tag("p", tag("strong", first)), (tag("p", words) for words in rest)
    return tag("div", lines, class_="banner" + " bad" * (not good))


def how_read(reading: Reading) -> list[Markup]:
    """What was assumed or unused, to stand just below a banner."""
    items = (
        tag("li", tag("strong", f"{state.title()}: "), words) for state, words in reading.entries
    )
    return [tag("div", tag("p", AS_READ), tag("ul", items), id="reading")] * bool(reading)


def verdict(word: str) -> Markup:
    return tag("span", word, class_=f"verdict {word}")


def scrolling(content: Markup, *, long: bool = False) -> Markup:
    return tag("div", content, class_="scroll" + " long" * long)


def shown(*blocks: Block) -> list[object]:
    return [tag("p", b) if isinstance(b, str) else _table(b) for b in blocks if b]


def _table(table: Table) -> list[Markup]:
    head = tag("thead", tag("tr", (tag("th", title) for title in table.header)))
    body = tag("tbody", (tag("tr", map(_cell, row)) for row in table.worded(_MOST_ROWS)))
    whole, count = tag("table", head, body), len(table.rows)
    if count <= 14:
        return [scrolling(whole)]
    left_out = f" The {count - _MOST_ROWS:,} in the middle are left out." * (count > _MOST_ROWS)
    return [scrolling(whole, long=True), note(f"Scroll for {counted(count, 'row')}.{left_out}")]


def _cell(content: str) -> Markup:
    if len(content) > _LONGEST_CELL:
        content = f"{content[:_LONGEST_CELL]}… (cut short)"
    return tag("td", content, class_="short" * (len(content) < 24))


def origin(command: str, hashes: Mapping[str, str]) -> Markup:
    from importlib import metadata  # Slow to import, and every command loads this file.

    versions = [f"exactflow {__version__}", f"Python {platform.python_version()}"]
    for package in ("sympy", "PuLP", "highspy", "ortools"):
        with suppress(metadata.PackageNotFoundError):
            versions.append(f"{package} {metadata.version(package)}")
    facts = [("Command", tag("code", command))]
    facts += [("SHA-256", tag("code", f"{digest}  {name}")) for name, digest in hashes.items()]
    rows = [
        (tag("dt", key), tag("dd", value))
        for key, value in [*facts, ("Versions", ", ".join(versions))]
    ]
    return section("To reproduce this page", tag("dl", rows))
