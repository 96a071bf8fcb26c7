"""HTML and SVG in which all is text unless it is marked as markup."""

from collections.abc import Iterable
from html import escape


class Markup(str):
    """Text that is safe as it is."""


def joined(*children: object) -> Markup:
    parts = []
    for child in children:
        if isinstance(child, Iterable) and not isinstance(child, str):
            child = joined(*child)
        parts.append(child if isinstance(child, Markup) else escape(str(child), quote=False))
    return Markup("".join(parts))


def tag(name: str, /, *children: object, **attributes: object) -> Markup:
    """In an attribute's name, `_` is `-`, and one at the end is dropped. Empty ones go."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_attribute(value)}"'
        for key, value in attributes.items()
        if value not in ("", None)
    )
    closing = "" if name in ("meta", "input", "link") else f"</{name}>"
    return Markup(f"<{name}{written}>{joined(*children)}{closing}")


def _attribute(value: object) -> str:
    return f"{value:.1f}" if isinstance(value, float) else escape(str(value))


def svg(
    width: float, height: float, label: str, /, *children: object, **attributes: object
) -> Markup:
    return tag(
        "svg",
        *children,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        width=width,
        role="img",
        aria_label=label,
        **attributes,
    )
