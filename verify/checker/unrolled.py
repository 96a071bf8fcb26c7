"""The user's network with time unrolled, and the ways in which a proof refers to its parts.

Flow is conserved at each inner node at each time, so each such pair is a place. It is conserved at
neither terminal, so each terminal is one place for all times. A static network has the one time 0.
"""

from collections.abc import Callable, Collection
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

from ...model import Affine, Network, ProofError, Rational, arc_text, printable, quoted
from .reading import entries, listed, members, number

SOURCE, SINK = 0, 1
T = TypeVar("T")

# A departure: tail place, head place, lower, its slope, upper (None for infinity), its slope.
Link: TypeAlias = tuple[int, int, Rational, Rational, Rational | None, Rational]


class Unrolled:
    def __init__(self, network: Network) -> None:
        self.network = network
        self._dynamic, self._times = network.horizon is not None, 1 + (network.horizon or 0)
        self._size = size = len(network._names)
        self.place_count = size * self._times
        self.links: list[Link] = []
        self._departures: list[tuple[int, int]] = []
        for arc, (tail, head, by_time) in enumerate(network._table):
            for time, (transit, lower, lower_slope, upper, upper_slope) in enumerate(by_time):
                if time + transit < self._times:
                    start = tail if tail <= SINK else tail + size * time
                    end = head if head <= SINK else head + size * (time + transit)
                    self._departures.append((arc, time))
                    self.links.append((start, end, lower, lower_slope, upper, upper_slope))

    @cached_property
    def _link_of(self) -> dict[tuple[int, int], int]:
        return {departure: link for link, departure in enumerate(self._departures)}

    def forced_net_outflow(self, inside: Collection[int], sign: int, place: str) -> Affine:
        """Return the least net flow out of a set of places (sign 1), or into it (sign -1)."""
        constant: Rational = 0
        slope: Rational = 0
        for link, (tail, head, lower, lower_slope, upper, upper_slope) in enumerate(self.links):
            crossing = sign * ((tail in inside) - (head in inside))
            if crossing > 0:
                constant, slope = constant + lower, slope + lower_slope
            elif crossing < 0:
                if upper is None:
                    raise ProofError(f"{place} limits nothing: {self.words(link)} is infinite.")
                constant, slope = constant - upper, slope - upper_slope
        return Affine(constant, slope)

    def read_places(self, value: Any, place: str) -> set[int]:
        """Read a list of nodes: names, but [name, time] for inner nodes of a dynamic network."""
        places = set()
        for entry in listed(value, place):
            timed = isinstance(entry, list) and len(entry) == 2
            name, time = entry if timed else (entry, 0)
            node = self.network._numbers.get(name) if isinstance(name, str) else None
            if node is None:
                raise ProofError(f"{place} has {quoted(name)}, which is not a node's name as text.")
            if timed != (self._dynamic and node > SINK):
                raise ProofError(f"{place} must give {quoted(name)} {'no' if timed else 'a'} time.")
            if type(time) is not int or not 0 <= time < self._times:
                raise ProofError(f"{place} has {quoted(time)} for a time up to the horizon.")
            places.add(node + self._size * time)
        return places

    def read_link(self, value: Any, place: str) -> int:
        members(value, place, ("arc", "time") if self._dynamic else ("arc",))
        arc, time = value["arc"], value.get("time", 0)
        if type(arc) is not int or type(time) is not int or (arc, time) not in self._link_of:
            when = f" that leaves at time {quoted(time)} and arrives" if self._dynamic else ""
            raise ProofError(f"{place}: the network has no arc {quoted(arc)}{when}.")
        return self._link_of[arc, time]

    def read_flow(
        self, value: Any, place: str, meaning: Callable[[Any, str], T]
    ) -> tuple[list[str], dict[str, T]]:
        """Return the amount on each link as it is written, and what each such word means."""
        words = listed(value, place, self.network.arc_count)
        if self._dynamic:
            words = []
            for arc, (row, row_place) in enumerate(entries(value, place)):
                for time, word in enumerate(listed(row, row_place, self._times)):
                    if (arc, time) in self._link_of:
                        words.append(word)
                    elif number(word, row_place):
                        raise ProofError(
                            f"{row_place}[{time}] would arrive too late, and is not 0."
                        )
        distinct = dict.fromkeys(words) if set(map(type, words)) == {str} else words
        return words, {word: meaning(word, place) for word in distinct}

    def words(self, link: int) -> str:
        arc, time = self._departures[link]
        tail, head = (self.network._names[end % self._size] for end in self.links[link][:2])
        return arc_text(arc, tail, head, time if self._dynamic else None)

    def place_words(self, place: int) -> str:
        time, node = divmod(place, self._size)
        when = f" at time {time}" if self._dynamic and node > SINK else ""
        return f"node {printable(self.network._names[node])}{when}"
