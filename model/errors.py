"""The errors that users meet, and the wording that their messages share."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from fractions import Fraction


class ExactflowError(Exception):
    """The base of every error that exactflow raises on purpose."""


class InputError(ExactflowError, ValueError):
    """The input cannot be used. The message gives the place, the cause and the remedy."""

    def within(self, place: str) -> "InputError":
        """Return this error with `place` in front, for callers that know where it arose."""
        return type(self)(f"{place}: {self}")


class PlacedError(InputError):
    """Its message is whole: it starts with a file other than the one that is being read."""

    def within(self, place: str) -> InputError:
        return self


class NotApplicableError(InputError):
    """The network is outside the class that the algorithm accepts. `cause` says why."""

    def __init__(self, message: str, cause: str | None = None) -> None:
        super().__init__(message)
        self.cause = message if cause is None else cause


class WorkLimitError(ExactflowError):
    """A method whose time grows with the capacities was stopped before it had an answer."""


class ReplayError(ExactflowError):
    """A starting flow or a path that the user gave is not legal where it stands."""


class ProofError(ExactflowError):
    """An answer's proof does not establish what the answer claims."""


def printable(name: object) -> str:
    """Return a user's text with nothing in it that a terminal would act on."""
    words = str(name)
    return words if words.isprintable() and words else json.dumps(words)


def quoted(value: object) -> str:
    """Return a short quotation of something a user wrote, whatever its type."""
    if isinstance(value, list | tuple):
        return "a list" if isinstance(value, list) else "a tuple"
    if isinstance(value, dict):
        return "an object"
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, int | Fraction) and max(map(abs, value.as_integer_ratio())) >> 128:
        return "a very long number"
    words = str(value)
    words = words if len(words) <= 60 else words[:57] + "..."
    if isinstance(value, str):
        return json.dumps(words, ensure_ascii=not words.isprintable())
    return printable(words)


def arc_text(arc: int, tail: object, head: object, time: int | None = None) -> str:
    """Return the words by which every message names an arc."""
    when = "" if time is None else f", time {time}"
    return f"arc {arc} ({printable(tail)} → {printable(head)}{when})"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def first_few(names: Sequence[object], most: int = 5) -> str:
    """Return a list in words, with a count in place of all past `most`."""
    more = len(names) - most
    return ", ".join(map(printable, names[:most])) + f" and {more:,} more" * (more > 0)


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return ' Did you mean "x"?' for the nearest known word, or nothing if none is near."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(word.casefold(), by_folded, n=1)
    return f" Did you mean {quoted(by_folded[nearest[0]])}?" if nearest else ""


def sentence(error: Exception) -> str:
    """Return an error's message with a capital, to stand alone."""
    return str(error)[:1].upper() + str(error)[1:]


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put the place in front of any `InputError` that the block raises."""
    try:
        yield
    except InputError as error:
        raise error.within(place) from None


def missing_package(name: str, requirement: str = "") -> InputError:
    wanted = requirement or name.lower()
    return InputError(f"this needs {name}. Install it with: pip install {wanted}")
