"""A small network as SVG, as it is given, or with a flow and its dual."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from ..model import Network, arc_text, columns_of, printable
from .blocks import cut_short
from .captions import arc_terms, given_lines, has_supply, state_lines
from .layout import LINE, RADIUS, Route, caption_spots, label_spots, positions, routes
from .markup import Markup, svg, tag
from .points import Link, Place, Snapshot, links_of

_LETTER, _LONG_NAME = 7.0, 4  # A long name goes beside its node.

# By an arc's position or a node's name as text, and a time: "always" or "sometimes".
Marks: TypeAlias = dict[tuple[int | str, int], str]


class Look(NamedTuple):
    """All of a drawing that changes with λ: the links' and nodes' classes, and their texts."""

    links: list[str]
    labels: list[tuple[str, str]]
    nodes: list[str]
    captions: dict[Place, list[str]]
    solved: bool
    bands: list[str]


class Drawing:
    def __init__(self, network: Network) -> None:
        self._network, self.links, self.places = network, links_of(network), positions(network)
        self._routes = routes(self.links, self.places)
        self._used = {place for link in self.links for place in link.ends}

    def look(
        self,
        snapshot: Snapshot | None = None,
        faults: Collection[str] = (),
        bottleneck: Marks | None = None,
    ) -> Look:
        """`faults` are arcs and nodes in words."""
        keys: list[tuple[int | str, int]] = [(link.position, link.time) for link in self.links]
        keys += self.places
        bands = [] if bottleneck is None else [f"band {bottleneck.get(key, '')}" for key in keys]
        look = Look([], [], [], {}, bool(snapshot), bands)
        has_costs = columns_of(self._network).has_costs
        for link in self.links:
            state = snapshot.link_state(link) if snapshot else _given(link)
            idle, wrong = state["flow"] == "0", self._words(link) in faults
            look.links.append(f"link {state['cut']}{' idle' * idle}{' fault' * wrong}")
            look.labels.append(
                (state["flow"] * (not (idle and has_costs)), arc_terms(state, has_costs))
            )
        for place in self.places:
            node = self._network.node(*place)
            lines, kind = given_lines(node), ""
            used = place in self._used or has_supply(node)
            if snapshot:
                lines = state_lines(node, snapshot.node_state(place), priced=has_costs and used)
                kind = " inside" * snapshot.inside(place) + f" {snapshot.crossing(place)}".rstrip()
            wrong = self._node_words(place) in faults
            look.nodes.append(f"node{kind}{' unused' * (not used)}{' fault' * wrong}")
            if lines:
                name = printable(place[0])
                look.captions[place] = [cut_short(name, 16)] * (len(name) >= _LONG_NAME) + lines
        return look

    def svg(self, look: Look | None = None, later: Sequence[Look] = ()) -> Markup:
        """Leave room for the `later` looks too, which a slider will show."""
        look = look or self.look()
        sizes = {
            place: complex(
                _LETTER
                * max(len(line) for each in (look, *later) for line in each.captions[place]),
                LINE * len(lines),
            )
            for place, lines in look.captions.items()
        }
        middles = caption_spots(self._routes, self.places, sizes)
        fixed = [(point, 2.0 * RADIUS) for point in self.places.values()]
        fixed += [(middles[place], size.real) for place, size in sizes.items()]
        widths = [
            _LETTER * max(len(flow), len(terms.replace("∞", "inf")) + 1)
            for flow, terms in look.labels
        ]
        # A cost alone is so narrow that it would fit beside a crossing, and belong to either arc.
        least = 56.0 * columns_of(self._network).has_costs
        spots = label_spots(self._routes, fixed, [max(width, least) for width in widths])
        reaches = [(point, 60 + 44j) for point in self.places.values()]
        reaches += [(spot, w / 2 + 8 + 24j) for spot, w in zip(spots, widths, strict=True)]
        reaches += [(route.at(0.5), 8 + 8j) for route in self._routes]
        reaches += [(middles[place], 0.6 * size + 8j) for place, size in sizes.items()]
        corners = [point + sign * reach for point, reach in reaches for sign in (-1, 1)]
        left, top = min(p.real for p in corners), min(p.imag for p in corners) - 16
        width, height = max(p.real for p in corners) - left, max(p.imag for p in corners) - top
        picture = tag(
            "g",
            self._times(top + 18),
            self._bands(iter(look.bands)),
            map(self._arc, self.links, self._routes, look.links),
            (
                _label(spot, *texts, solved=look.solved)
                for spot, texts in zip(spots, look.labels, strict=True)
            ),
            self._nodes(look),
            (_caption(p, middles[p], texts) for p, texts in look.captions.items()),
            transform=f"translate({-left:.0f} {-top:.0f})",
        )
        size = f"min-width:{width * 0.5:.0f}px"
        return svg(width, height, "The network", picture, class_="exactflow network", style=size)

    def _bands(self, bands: Iterator[str]) -> Iterator[Markup]:
        """One lies under each link and each node, and shows where that is a bottleneck."""
        for route, band in zip(self._routes, bands, strict=False):
            yield tag("path", d="M{} Q{} {}".format(*map(_pair, route)), class_=band)
        for at, band in zip(self.places.values(), bands, strict=False):
            yield tag("circle", cx=at.real, cy=at.imag, r=RADIUS + 2, class_=band)

    def _words(self, link: Link) -> str:
        time = None if self._network.horizon is None else link.time
        return arc_text(link.position, link.tail, link.head, time)

    def _role(self, place: Place) -> str:
        return {0: "source", 1: "sink"}.get(columns_of(self._network).numbers[place[0]], "")

    def _node_words(self, place: Place) -> str:
        timed = self._network.horizon is not None and not self._role(place)
        return f"node {printable(place[0])}" + f" at time {place[1]}" * timed

    def _times(self, y: float) -> Iterator[Markup]:
        if self._network.horizon is not None:
            for time, x in {time: at.real for (_, time), at in self.places.items()}.items():
                yield _text(f"time {time}", complex(x, y), "middle soft")

    def _arc(self, link: Link, route: Route, kind: str) -> Markup:
        back = (route.control - route.end) / abs(route.control - route.end)
        head = (route.end + back * corner for corner in (0, 11 + 4.5j, 11 - 4.5j))
        shaft = route._replace(end=route.end + 8 * back)
        cost = f", cost {link.cost}" * columns_of(self._network).has_costs
        return tag(
            "g",
            tag("title", f"{self._words(link)}: from {link.lower} to {link.upper or 'inf'}{cost}"),
            tag("path", d="M{} Q{} {}".format(*map(_pair, shaft))),
            tag("polygon", points=" ".join(map(_pair, head))),
            class_=kind,
        )

    def _nodes(self, look: Look) -> Iterator[Markup]:
        for (place, at), kind in zip(self.places.items(), look.nodes, strict=True):
            name, role = printable(place[0]), self._role(place)
            long = len(name) >= _LONG_NAME
            spot = at + (RADIUS + 17 if long else 5) * 1j
            label = _text(cut_short(name, 16), spot, "middle" + " halo" * long)
            yield tag(
                "g",
                tag("title", f"{self._node_words(place)}{role and ', the '}{role}"),
                tag("circle", cx=at.real, cy=at.imag, r=RADIUS),
                role and tag("circle", cx=at.real, cy=at.imag, r=RADIUS - 3.5),
                "" if long and place in look.captions else label,
                class_=kind,
            )


def _given(link: Link) -> dict[str, str]:
    bounds = {"lower": str(link.lower), "upper": str(link.upper or "inf")}
    return bounds | {"cost": str(link.cost), "flow": "", "cut": ""}


def _label(spot: complex, flow: str, terms: str, *, solved: bool) -> Markup:
    above = _text(flow, spot - 2j, "flow middle halo")
    below = _text(terms, spot + (12j if solved else 4j), "bounds middle halo")
    return tag("g", above, below, class_="label")


def _caption(place: Place, middle: complex, lines: list[str]) -> Markup:
    top, named = middle.imag - LINE * len(lines) / 2 + 12, len(printable(place[0])) >= _LONG_NAME
    kinds = ["name"] * named + [
        "price" if line.startswith("price") else "bounds" for line in lines[named:]
    ]
    texts = (
        _text(line, complex(middle.real, top + LINE * row), f"{kind} middle halo")
        for row, (line, kind) in enumerate(zip(lines, kinds, strict=True))
    )
    return tag("g", texts, class_="caption")


def _text(words: str, at: complex, kinds: str) -> Markup:
    return tag("text", words, x=at.real, y=at.imag, class_=kinds)


def _pair(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
