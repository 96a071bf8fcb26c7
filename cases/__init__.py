"""The networks that come with exactflow: the papers' examples, and ours about the papers."""

from pathlib import Path

_FOLDER = Path(__file__).parent


def bundled() -> dict[str, Path]:
    """Return each case's file under its name."""
    return {path.stem: path for path in sorted(_FOLDER.glob("*.json"))}
