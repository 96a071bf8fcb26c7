"""Product selection, Zhang, Ward and Feng's application: an order counts only if it is whole."""

from bisect import bisect_left
from collections.abc import Hashable, Mapping
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from ...formats.tables import NoHeaderError, Spelling, Table, table_of
from ...model import End, InputError, Rational, Reading, accounting, counted, to_number
from ..nesting import Chain, layers, priced_network
from ..proving import SINK, SOURCE, Draft
from ..sources import complaints_of, is_file, side_input, text_at
from . import baskets as basket_reader
from .orders import ROLES, Orders, from_lines, own_costs


class Step(NamedTuple):
    """`added` join the portfolio at costs below `threshold`. The rest are its totals by then."""

    threshold: End
    added: tuple[Hashable, ...]
    size: int
    cost: Fraction
    orders: int
    revenue: Fraction


class Portfolio(NamedTuple):
    """`cost` is the sum of the products' own costs, or else their number."""

    products: tuple[Hashable, ...]
    cost: Fraction
    orders: int
    revenue: Fraction


class Portfolios(Chain[Step]):
    """The nested chain of best portfolios, from the smallest to the one with every product."""

    _item = "product"

    def best(self, cost: object) -> Portfolio:
        """Return a best portfolio if each product costs this, times its own cost if it has one."""
        at = to_cost(cost)
        return self._after(sum(step.threshold > at for step in self.steps))

    def profit(self, cost: object) -> Fraction:
        best = self.best(cost)
        return best.revenue - to_cost(cost) * best.cost

    def cover(self, share: object) -> Portfolio:
        """Return the chain's first portfolio with this share of the revenue, as 0.8 or "80%"."""
        return self._after(self._covering(share) + 1)

    def _covering(self, share: object) -> int:
        wanted = to_share(share) * self.steps[-1].revenue
        return bisect_left(self.steps, wanted, key=lambda step: step.revenue)

    def _after(self, count: int) -> Portfolio:
        if not count:
            return Portfolio((), Fraction(0), 0, Fraction(0))
        products = tuple(product for step in self.steps[:count] for product in step.added)
        return Portfolio(products, *self.steps[count - 1][3:])

    def __repr__(self) -> str:
        products = counted(self.steps[-1].size, "product")
        return f"<Portfolios: {products} in {counted(len(self.steps), 'step')}>"


def least_cost(chain: Portfolios, share: object) -> Fraction:
    """No portfolio, in the chain or not, has a greater profit at the covering step's threshold."""
    step = chain.steps[chain._covering(share)]
    spare = step.revenue - to_share(share) * chain.steps[-1].revenue
    return step.cost - spare / step.threshold if isinstance(step.threshold, Fraction) else step.cost


def to_cost(given: object) -> Rational:
    if (cost := to_number(given)) < 0:
        raise InputError("the cost is negative. Give 0 or more.")
    return cost


def to_share(given: object) -> Fraction:
    percent = isinstance(given, str) and given.strip().endswith("%")
    share = Fraction(
        to_number(str(given).strip()[:-1] if percent else given), 100 if percent else 1
    )
    if not 0 < share <= 1:
        raise InputError("a share is above 0 and at most 1. Write 0.8 or 80%.")
    return share


def select(
    orders: Any,
    *,
    costs: Any = None,
    baskets: bool = False,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> Portfolios:
    """Return the best portfolio of products for every cost, with the proof checked.

    `orders` is a file, a DataFrame, dicts, or tuples (order, product, revenue); with `baskets`,
    lists of products. `costs` is a file or a mapping with each product's own cost.

    >>> chain = select([(1, "tea", 5), (2, "tea", 1), (2, "milk", 2)])
    >>> chain.best(4).products, chain.profit(4)
    (('tea',), Fraction(1, 1))
    """
    spelling = Spelling(encoding, delimiter, decimal, None, columns or {}, sheet)
    with accounting() as reading:
        with complaints_of(orders, "orders"):
            with accounting() as lines:
                read = _read(orders, baskets, spelling)
            if not read.contents:
                cause = "no order has any revenue. Give one."
                raise InputError(" ".join([cause, *lines["unused"]]))
        own: list[Rational] = [1] * len(read.products)
        if costs is not None:
            with side_input(costs, "costs"):
                own = own_costs(costs, read, spelling)
    with complaints_of(orders, "orders"):
        return _solved(read, own, reading)


def _read(given: Any, baskets: bool, spelling: Spelling) -> Orders:
    if not is_file(given):
        if baskets:
            return basket_reader.from_lists(given)
        return from_lines(table_of(given, ROLES, spelling))
    (content, spelling), doubt = text_at(given, ROLES, spelling), None
    if not baskets:
        try:
            return from_lines(Table.read(content, ROLES, spelling))
        except NoHeaderError as error:
            if spelling.columns:
                raise
            doubt = error
    return basket_reader.from_text(content, spelling, doubt)


def _solved(orders: Orders, costs: list[Rational], reading: Reading) -> Portfolios:
    draft = Draft()
    nodes = [draft.node(f"product {name}") for name in orders.products]
    for node, cost in zip(nodes, costs, strict=True):
        draft.arc(SOURCE, node, (0, 0, 0, cost))
    for name, products in orders.contents.items():
        order = draft.node(f"order {name}")
        for product in products:
            draft.arc(nodes[product], order)
        draft.arc(order, SINK, (0, 0, orders.revenues[name], 0))
    about = "Product selection. The flow is all revenue less the best profit at the cost λ."
    answer = draft.proved(network := priced_network(about))

    def last_to_join(depth: list[int]) -> list[int]:
        return [max(map(depth.__getitem__, products)) for products in orders.contents.values()]

    names, steps = [draft.names[node] for node in nodes], []
    for layer in layers(answer, names, costs, last_to_join, orders.revenues.values()):
        added = tuple(orders.original(orders.products[item]) for item in layer.items)
        sums = Fraction(layer.cost), layer.groups, Fraction(layer.gain)
        steps.append(Step(layer.level, added, layer.size, *sums))
    return Portfolios(network, answer, tuple(orders.notes), reading, tuple(steps))
