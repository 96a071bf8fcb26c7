"""Order lines, and the products' own costs."""

import re
from collections.abc import Callable, Hashable, Mapping
from functools import cache
from operator import mul
from typing import Any, NamedTuple

from ...formats.tables import Numbers, Roles, Spelling, Table, folded, name_doubts
from ...model import InputError, Rational, counted, decimal_text, first_few, quoted, suggestion
from ..sources import for_side_table, left_out, table_from

_PRODUCT = (
    "product productid productcode stockcode sku lineitemsku itemid itemcode itemno item article "
    "articleid artikelnummer artikel asin productname itemname lineitemname description"
)
ROLES = Roles(
    {
        "order": "order orderid orderno ordernumber invoiceno invoice invoiceid invoicenumber "
        "transaction transactionid basket basketid receipt receiptid billno bestellung auftrag",
        "product": _PRODUCT,
        "revenue": "revenue sales linetotal lineamount netsales salesamount totalprice "
        "extendedprice umsatz total amount value",
        "quantity": "quantity qty units quantityordered orderquantity orderqty lineitemquantity "
        "menge",
        "price": "price unitprice priceeach itemprice lineitemprice priceperunit preis",
        "currency": "currency currencycode",
    },
    ("order", "product"),
)
_TOTAL = re.compile(r"(?i)(grand |sub-?)?totals?:?|sum:?|summe:?|gesamt(summe)?:?")
_VAGUE = ("amount", "total", "value", "totalprice")
_COSTS = Roles({"product": _PRODUCT, "cost": "cost costs fixedcost kosten"}, ("product", "cost"))


class Orders(NamedTuple):
    """Each order has its products, by number, and a revenue above 0."""

    products: list[str]
    contents: dict[str, dict[int, None]]
    revenues: dict[str, Rational]
    notes: list[str]
    original: Callable[[str], Hashable] = str


def from_lines(table: Table) -> Orders:
    sums = _total_rows(table)
    worth, said = _worth(table, sums)
    products = table.values("product", str)
    orders = Orders([], {}, {}, [table.summary(), said], table.original)
    numbers: dict[str, int] = {}
    returns, free, unnamed, totals = list[int](), list[int](), list[int](), list[int]()
    for row, (order, product) in enumerate(zip(table.values("order", str), products, strict=True)):
        revenue = 1 if worth is None else worth[row]
        if row in sums:
            totals.append(row)
        elif revenue is None or not product:
            unnamed.append(row)
        elif not order:
            raise InputError(
                f"{table.place(row, 'order')}: the cell is empty. Name the order on each line."
            )
        elif revenue.numerator <= 0:
            (returns if revenue else free).append(row)
        else:
            orders.contents.setdefault(order, {})[numbers.setdefault(product, len(numbers))] = None
            orders.revenues[order] = 1 if worth is None else orders.revenues.get(order, 0) + revenue
    returned = sum(worth[row] or 0 for row in returns) if worth else 0
    orders.notes.extend([
        *left_out(table, returns, "row", f" of returns, worth {decimal_text(returned)} in all"),
        *left_out(table, free, "row", " with zero price or quantity"),
        *left_out(table, unnamed, "row", " with no product"),
        *left_out(table, totals, "row", " of totals"),
        *name_doubts(numbers),
        *name_doubts(orders.contents),
    ])  # fmt: skip
    return orders._replace(products=list(numbers))


def _total_rows(table: Table) -> set[int]:
    """A product may be called Total, but then it has an order."""
    pairs = zip(table.columns["order"], table.columns["product"], strict=True)
    labels = [order or product for order, product in pairs]
    totals = set(filter(_TOTAL.fullmatch, set(labels)))
    return {row for row, label in enumerate(labels) if label in totals}


def _worth(table: Table, sums: set[int]) -> tuple[list[Rational | None] | None, str]:
    """Return each row's revenue, negative for a return, or `None` if orders are only counted."""
    _check_roles(table)
    numbers = Numbers(table, "revenue", "quantity", "price")

    def column(role: str) -> list[Any]:
        # A row of totals has no product, and may have gaps.
        cells = table.values(role, lambda cell: numbers.number(cell) if cell else None)
        for row, (cell, product) in enumerate(zip(cells, table.columns["product"], strict=True)):
            if cell is None and product and row not in sums:
                raise InputError(
                    f"{table.place(row, role)}: the cell is empty. Give a number, 0 if it is free."
                )
        return cells

    counts = column("quantity") if "quantity" in table else [1] * len(table)
    if "revenue" in table:
        signed = _once(lambda count, revenue: -abs(revenue) if count < 0 else revenue)
        return list(map(signed, counts, column("revenue"))), "An order is worth its lines' revenue."
    if "price" not in table:
        return None, "Each order is worth 1."
    priced = _once(lambda *pair: -abs(mul(*pair)) if min(pair) < 0 else mul(*pair))
    each = "quantity × price" if "quantity" in table else "its price"
    return list(map(priced, counts, column("price"))), f"A line is worth {each}."


def _once(compute: Callable[[Any, Any], Rational]) -> Callable[[Any, Any], Rational | None]:
    return cache(lambda first, second: None if None in (first, second) else compute(first, second))


def _check_roles(table: Table) -> None:
    """A title that we do not know, or that has two meanings, must not change what is added up."""
    chosen = table.spelling.columns
    if len(currencies := {cell.upper() for cell in table.columns.get("currency", ())} - {""}) > 1:
        raise InputError(
            f"the column {quoted(table.titles['currency'])} has {first_few(sorted(currencies))}. "
            "Use one currency, or give --column currency= if the amounts are in one already."
        )
    if "revenue" in table:
        title = table.titles["revenue"]
        vague = "revenue" not in chosen and folded(title) in _VAGUE
        if vague and "price" in table and "quantity" not in table:
            raise InputError(
                f"the column {quoted(title)} may be a revenue or a quantity. Give --column "
                "revenue=TITLE or --column quantity=TITLE."
            )
        if vague and _repeats_in_each_order(table):
            raise InputError(
                f"the column {quoted(title)} is the same on all lines of an order, so it may be "
                "the whole order's. Give --column revenue=TITLE if it is each line's, or --column "
                "revenue= to leave it out."
            )
    elif "price" in table:
        table.refuse_unused_for("quantity", "each line is one unit", table.unused_amounts())
    elif "quantity" in table and "price" not in chosen and "revenue" not in chosen:
        raise InputError(
            "there is a quantity but no price. Give --column price=TITLE or --column "
            "revenue=TITLE, or --column price= if each order is worth 1."
        )
    elif "price" not in chosen:
        table.refuse_unused_for("revenue", "each order is worth 1", table.unused_amounts())


def _repeats_in_each_order(table: Table) -> bool:
    pairs = list(zip(table.columns["order"], table.columns["revenue"], strict=True))
    return len(set(pairs)) == len(set(table.columns["order"])) < len(pairs)


def own_costs(given: Any, products: list[str], spelling: Spelling) -> list[Rational]:
    rows = list(given.items()) if isinstance(given, Mapping) else given
    table = table_from(rows, _COSTS, for_side_table(spelling))
    costs: dict[str, Rational] = {}
    listed = zip(table.names("product"), Numbers(table, "cost").column("cost"), strict=True)
    for row, (product, cost) in enumerate(listed):
        if cost < 0:
            raise InputError(f"{table.place(row, 'cost')}: it is negative. Give 0 or more.")
        if costs.setdefault(product, cost) != cost:
            raise InputError(f"{table.place(row)}: {quoted(product)} has two costs. Keep one.")
    if missing := [product for product in products if product not in costs]:
        raise InputError(
            f"there is no cost for {counted(len(missing), 'product')}: "
            f"{first_few(list(map(quoted, missing)))}."
            f"{suggestion(missing[0], costs.keys() - products)} List every product that is ordered."
        )
    return [costs[product] for product in products]
