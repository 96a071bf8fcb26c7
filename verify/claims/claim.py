"""One claim, what it is about, and what a test of it finds."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

from ...formats import OpenEnd
from ...formats.documents import check_keys
from ...model import (
    Answer,
    InputError,
    Network,
    NotApplicableError,
    ReplayError,
    quoted,
    suggestion,
    to_affine,
    to_count,
    within,
)
from ...solvers import ALGORITHMS
from ...solvers.tracing import trace
from ..checker import check
from ..crosscheck.reference import proved
from .limits import in_time
from .printed_numbers import Printed, real_span

Verdict: TypeAlias = Literal["confirmed", "refuted", "not-checkable"]
Kind: TypeAlias = Literal["result", "procedure", "misprint"]
T = TypeVar("T")


class NoMeaningError(InputError):
    """The claim speaks of what our model lacks. It gets no verdict, and its file still opens."""


class Finding(NamedTuple):
    """Whether the claim holds, or `None` if that cannot be told, and the evidence in words."""

    holds: bool | None
    evidence: str


@dataclass
class Subject:
    """A network under its name in the claims file. `case` is the file or case that it came from.

    `open_ended` is the network as it is read where the horizon is the question.
    """

    name: str
    network: Network
    reconstruction: bool
    case: str | None
    open_ended: tuple[Network, OpenEnd] | None = None

    @cached_property
    def answer(self) -> Answer:
        return proved(self.network)


@dataclass
class Run:
    """One traced run, which several claims may speak of."""

    subject: Subject
    algorithm: str
    start: Any
    paths: Any

    @cached_property
    def steps(self) -> list[dict[str, Any]] | ReplayError:
        network = self.subject.network
        try:
            found = trace(network, self.algorithm, start=self.start, paths=self.paths)
        except ReplayError as error:
            return error
        except NotApplicableError as error:
            raise InputError(
                f"{self.algorithm} does not apply: {error.cause} Use another."
            ) from None
        check(network, found.answer)
        return found.steps


@dataclass
class Table:
    """A TOML table, whose getters complain in the user's terms."""

    keys: dict[str, Any]

    def allow(self, known: Collection[str]) -> None:
        check_keys(self.keys, known, called="The keys here")

    def get(self, key: str, convert: Callable[[Any], T], default: Any = None) -> T:
        if key not in self.keys and default is None:
            raise InputError(f'"{key}" is missing. Add it.')
        with within(f'"{key}"'):
            return convert(self.keys.get(key, default))

    def text(self, key: str, default: str | None = None) -> str:
        return self.get(key, typed(str, "text in quotes"), default)

    def each(self, key: str, convert: Callable[[Any], T], default: Any = None) -> list[T]:
        return self.get(key, list_of(convert), default)

    def one_of(self, key: str, options: Collection[str], default: str | None = None) -> str:
        word = self.text(key, default)
        if word not in options:
            choices = f"Use one of {', '.join(options)}." if options else "Define it first."
            hint = "" if key == "status" else suggestion(word, options)  # Not "infeasible".
            raise InputError(f"there is no {key} {quoted(word)}.{hint} {choices}")
        return word


def typed(kind: type[T], words: str) -> Callable[[Any], T]:
    def convert(given: Any) -> T:
        if not isinstance(given, kind):
            raise InputError(f"it is {quoted(given)}. Write {words}.")
        return given

    return convert


def list_of(convert: Callable[[Any], T]) -> Callable[[Any], list[T]]:
    return lambda given: [*map(convert, in_time(a_list(given)))]


a_list: Callable[[Any], list[Any]] = typed(list, "a list in square brackets")
a_table: Callable[[Any], dict[str, Any]] = typed(dict, "a table")
a_flag: Callable[[Any], bool] = typed(bool, "true or false")


@dataclass
class Claim(Table):
    place: str
    where: str
    says: str
    test: str
    expect: str
    about: Subject | None
    run: Run | None
    kind: Kind | None = None
    caveat: str | None = None
    rounded: bool = False

    @property
    def draws(self) -> int:
        """How many random networks its test takes."""
        if self.test != "property" and "family" not in self.keys:
            return 0
        if not (count := self.get("networks", to_count, 100)):
            raise InputError('"networks" is 0, which tests nothing. Give 1 or more.')
        return count

    @property
    def answer(self) -> Answer:
        """The network's proved answer, by the algorithm that the claim names, if any."""
        name = self.one_of("algorithm", ALGORITHMS, "auto")
        return self.subject.answer if name == "auto" else proved(self.subject.network, name)

    @property
    def network(self) -> Network:
        return self.subject.network

    @property
    def subject(self) -> Subject:
        assert self.about is not None, "reading.py requires a network for this test"
        return self.about

    def printed(self, given: Any) -> Printed:
        return Printed(given, self.rounded)

    def printed_line(self, given: Any) -> Printed:
        to_affine(given)
        return self.printed(given)

    def span(self, given: Any) -> tuple[Any, Any]:
        return real_span(given, self.rounded)
