"""Networks small enough for brute force.

Uniformly random bounds are nearly always infeasible or give one line. So most networks here join
inner nodes to both terminals, by bounds that cross inside the range, and add random arcs to that.
"""

from fractions import Fraction

from hypothesis import strategies as st

from . import build

INNER = ["a", "b", "c", "d"]
RANGES = [(0, 1)] * 4 + [("-1/2", "3/2"), (0, "inf"), ("-inf", 1), ("-inf", "inf"), ("1/3", "1/3")]

objectives = st.sampled_from(["min", "max"])
ranges = st.sampled_from(RANGES)


def line(at_zero, at_one):
    return f"{at_zero} + ({at_one - at_zero})*λ"


def lines(least, most):
    return st.builds(line, st.integers(least, most), st.integers(least, most))


def crossing_lines():
    """Two bounds of which each is the greater at one end of [0, 1]."""
    small, gap = st.integers(0, 5), st.integers(1, 7)
    return st.builds(
        lambda a, b, c, d: (line(a + c, b), line(a, b + d)), small, small, gap, gap
    ).flatmap(st.permutations)


@st.composite
def spokes(draw, node, objective):
    """Arcs s → node → t, whose binding bounds cross, and whose other bounds may cut λ short."""
    binding = draw(crossing_lines())
    if objective == "min":
        other = st.just("inf") | st.just(20) | lines(3, 14)
        pairs = [(bound, draw(other)) for bound in binding]
    else:
        other = st.just(0) | st.just(-3) | lines(-3, 3)
        pairs = [(draw(other), bound) for bound in binding]
    return [("s", node, *pairs[0]), (node, "t", *pairs[1])]


def any_arcs(nodes, lower, upper, *more):
    return st.tuples(st.sampled_from(nodes), st.sampled_from(nodes), lower, upper, *more)


@st.composite
def general_networks(draw):
    objective = draw(objectives)
    inner = INNER[: draw(st.sampled_from([3, 4, 2]))]
    arcs = [arc for node in inner for arc in draw(spokes(node, objective))]
    extra = any_arcs([*inner, "s", "t"], st.just(0) | lines(-2, 1), lines(1, 3) | st.just("inf"))
    arcs += draw(st.lists(extra, max_size=5))
    return build(*draw(st.permutations(arcs)), objective=objective, lambda_range=draw(ranges))


@st.composite
def monotone_networks(draw):
    sign = draw(st.sampled_from([1, -1]))
    inner = [*INNER, "e", "f"][: draw(st.sampled_from([4, 6, 3, 5]))]
    arcs = []
    for position, node in enumerate(inner):
        ends = draw(st.sampled_from(["both", "both", "both", "source", "sink", "neither"]))
        rise, fall = draw(st.sampled_from([5, 9, 14, 0])), draw(st.sampled_from([0, 1, 2]))
        if ends in ("both", "source"):
            arcs.append(("s", node, 0, f"{draw(st.integers(0, 3))} + {sign * rise}λ"))
        if ends in ("both", "sink"):
            arcs.append(
                (node, "t", 0, f"{2 * position + draw(st.integers(2, 7))} - {sign * fall}λ")
            )
    capacities = st.integers(0, 4) | st.sampled_from(["inf", "1/2"])
    arcs += draw(st.lists(any_arcs(inner, st.just(0), capacities), min_size=2, max_size=9))
    arcs += draw(st.lists(any_arcs([*inner, "s", "t"], st.just(0), capacities), max_size=3))
    span = draw(
        st.sampled_from([(-2, 2), sorted([0, sign]), ("-inf", "inf"), (-9, 9), (sign, sign)])
    )
    return build(*arcs, lambda_range=span)


@st.composite
def dynamic_networks(draw):
    objective, horizon = draw(objectives), draw(st.sampled_from([2, 3, 1, 0]))

    def by_time(values):
        return values | st.lists(values, min_size=horizon + 1, max_size=horizon + 1)

    transit = by_time(st.sampled_from([1, 0, 0, 1, 2]))
    lower = by_time(st.one_of(st.just(0), lines(0, 3), lines(-2, 1)))
    upper = by_time(st.one_of(lines(3, 9), lines(1, 6), st.just("inf")))
    arcs = []
    for node in "ab":
        into, out = zip(*(draw(spokes(node, objective)) for _ in range(horizon + 1)), strict=True)
        for tail, head, by_departure in (("s", node, into), (node, "t", out)):
            bounds = ([arc[column] for arc in by_departure] for column in (2, 3))
            arcs.append((tail, head, *bounds, 0 if tail == node else draw(st.just(0) | transit)))
    arcs += draw(st.lists(any_arcs(list("abst"), st.just(0) | lower, upper, transit), max_size=4))
    return build(*arcs, objective=objective, lambda_range=draw(ranges), horizon=horizon)


@st.composite
def degenerate_networks(draw):
    """Ties, zeros, loops, stranded nodes, and any arc at all between any two nodes."""
    lower = st.sampled_from([0, 0, 0, 0, -1, 1, "λ", "-λ", "λ - 1"])
    upper = st.sampled_from([1, "inf", 1, 0, 2, "λ", "1 - λ", "1 + λ", -1])
    arcs = draw(st.lists(any_arcs(["s", "t", *INNER[:3]], lower, upper), max_size=9))
    return build(*arcs, objective=draw(objectives), lambda_range=draw(ranges))


@st.composite
def huge_networks(draw):
    """Another network, scaled past what a double holds and then moved by amounts that it loses."""
    small = draw(general_networks() | monotone_networks())
    scale = draw(st.sampled_from([10**20, 2**53, 2**63, 10**45 + 7, Fraction(10**30, 3**40)]))
    nudges = st.sampled_from([0, 1, 2, Fraction(1, 10**12)])

    def grown(bound, sign):
        return f"{bound.constant * scale + sign * draw(nudges)} + ({bound.slope * scale})*λ"

    arcs = [
        (tail, head, grown(lower, -1) if any(lower) else 0, grown(upper, 1) if upper else "inf")
        for tail, head, lower, upper, _ in small.arcs()
    ]
    return build(*arcs, objective=small.objective, lambda_range=small.lambda_range)


FAMILIES = {
    "general": general_networks(),
    "monotone": monotone_networks(),
    "dynamic": dynamic_networks(),
    "degenerate": degenerate_networks(),
    "huge": huge_networks(),
}
