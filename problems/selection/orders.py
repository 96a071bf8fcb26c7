"""Order lines, and the products' own costs."""

import re
from collections.abc import Callable, Hashable, Mapping
from functools import cache
from typing import Any, NamedTuple

from ...formats.tables import (
    Numbers,
    Roles,
    Spelling,
    Table,
    doubt_names,
    drop_totals,
    folded,
    is_missing,
)
from ...formats.tables.layout import bracketed
from ...formats.tables.table import emptiness
from ...model import (
    InputError,
    Rational,
    assume,
    counted,
    decimal_text,
    first_few,
    leave_unused,
    quoted,
    suggestion,
)
from ..sources import side_table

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
_CURRENCY = re.compile("[$£€¥₹]|USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|INR|BRL|SEK|NOK|DKK|PLN|RON|CZK")
_VAGUE = ("amount", "total", "value", "totalprice")
_COSTS = Roles({"product": _PRODUCT, "cost": "cost costs fixedcost kosten"}, ("product", "cost"))


class Orders(NamedTuple):
    """Each order has its products, by number, and a revenue above 0."""

    products: list[str]
    contents: dict[str, dict[int, None]]
    revenues: dict[str, Rational]
    notes: list[str]
    original: Callable[[str], Hashable] = str
    unit: str = ""


def from_lines(table: Table) -> Orders:
    drop_totals(table, ROLES.needed, ("revenue", "quantity", "price"))
    products = table.values("product", _unless_missing)
    worth, said = _worth(table, products)
    names = table.values("order", _unless_missing)
    orders = Orders([], {}, {}, [table.summary(), said], table.original)
    numbers: dict[str, int] = {}
    returns, free, unnamed = list[int](), list[int](), list[int]()
    priced = "revenue" in table or "price" in table
    for row, (order, product, revenue) in enumerate(zip(names, products, worth, strict=True)):
        if revenue is None or not product:
            unnamed.append(row)
        elif not order:
            cause = emptiness(table["order"].cells[row])
            raise InputError(f"{table.place(row, 'order')}: {cause}. Name the order on each line.")
        elif revenue.numerator <= 0:
            (returns if revenue else free).append(row)
        else:
            orders.contents.setdefault(order, {})[numbers.setdefault(product, len(numbers))] = None
            orders.revenues[order] = orders.revenues.get(order, 0) + revenue if priced else 1
    returned = f", worth {decimal_text(sum(worth[row] or 0 for row in returns))} in all"
    table.leave_out(returns, "row", f" of returns{returned * priced}", matters=True)
    table.leave_out(free, "row", " with zero price or quantity", matters=True)
    gaps = sorted({table["product"].cells[row] for row in unnamed} - {""})
    detail = f" with no product{f', or {first_few(gaps)} for one' * bool(gaps)}"
    table.leave_out(unnamed, "row", detail, matters=True)
    doubt_names(numbers)
    for name in numbers:
        if len(parts := re.split(r"\s*[;|,]\s*", name)) > 1 and any(p in numbers for p in parts):
            assume(f"{quoted(name)} is taken as one product.", topic="lists of products")
    doubt_names(orders.contents)
    for spare in table.spares:
        if spare.holds_days and len(set(zip(names, spare.cells, strict=True))) > len(set(names)):
            assume(f"Lines with one order's name are one order, though they differ in {spare}.")
    return orders._replace(products=list(numbers), unit=_unit(table, "revenue", "price"))


def _unit(table: Table, *roles: str) -> str:
    units = (bracketed(table[role].title) for role in roles if role in table)
    return next(units, "") or Numbers(table, *roles).currency


def _unless_missing(cell: str) -> str:
    return "" if is_missing(cell) else cell


def _worth(table: Table, products: list[str]) -> tuple[list[Rational | None], str]:
    """Return each row's revenue, or its quantity if orders are counted. A return's is negative."""
    _check_roles(table)
    numbers = Numbers(table, "revenue", "quantity", "price", money=True)

    def column(role: str) -> list[Any]:
        cells = table.values(role, lambda cell: numbers.number(cell) if cell else None)
        for row, (cell, product) in enumerate(zip(cells, products, strict=True)):
            if cell is None and product:
                raise InputError(
                    f"{table.place(row, role)}: the cell is empty. Give a number, 0 if it is free."
                )
        return cells

    counts: list[Any] = column("quantity") if "quantity" in table else [1] * len(table)
    if "revenue" in table:
        role, said = "revenue", "An order is worth its lines' revenue."
    elif "price" in table:
        each = "quantity × price" if "quantity" in table else "its price"
        role, said = "price", f"A line is worth {each}."
    else:
        return counts, "Each order is worth 1."

    @cache
    def worth(count: Rational | None, amount: Rational | None) -> Rational | None:
        if count is None or amount is None:
            return None
        whole = amount if role == "revenue" else count * amount
        return min(whole, -whole) if min(count, amount) < 0 else whole

    return list(map(worth, counts, column(role))), said


def _check_roles(table: Table) -> None:
    """A title that we do not know, or that has two meanings, must not change what is added up."""
    short = (s for s in table.spares if len(s.distinct) > 1 and max(map(len, s.distinct)) < 4)
    signs = [spare for spare in short if any(map(_CURRENCY.fullmatch, spare.distinct))]
    table.refuse_spares_for("currency", signs, "the amounts are in one currency")
    if len(currencies := {cell.upper() for cell in set(table.cells("currency"))} - {""}) > 1:
        raise InputError(
            f"the column {quoted(table['currency'].title)} has {first_few(sorted(currencies))}. "
            "Use one currency, or give --column currency= if the amounts are in one already."
        )
    if "revenue" in table:
        if "revenue" not in table.chosen:
            _weigh_revenue(table)
    elif "price" in table:
        table.refuse_spares_for("quantity", table.spare_amounts, "each line is one unit")
    elif "quantity" in table and "price" not in table.chosen and "revenue" not in table.chosen:
        raise InputError(
            "there is a quantity but no price. Give --column price=TITLE or --column "
            "revenue=TITLE, or --column price= if each order is worth 1."
        )
    elif "price" not in table.chosen:
        table.refuse_spares_for("revenue", table.spare_amounts, "each order is worth 1")


def _weigh_revenue(table: Table) -> None:
    title = table["revenue"].title
    if folded(title) in (*_VAGUE, "sales") and "price" in table and "quantity" not in table:
        raise InputError(
            f"the column {quoted(title)} may be a revenue or a quantity. Give --column "
            "revenue=TITLE or --column quantity=TITLE."
        )
    amounts = set(zip(table["order"].coded, table["revenue"].coded, strict=True))
    if len(amounts) == len(table["order"].values) < len(table):
        if folded(title) in _VAGUE:
            raise InputError(
                f"the column {quoted(title)} is the same on all lines of an order, so it may be "
                "the whole order's. Give --column revenue=TITLE if it is each line's, or --column "
                "revenue= to leave it out."
            )
        assume(f"{quoted(title)} is taken as each line's, though it is alike in each order.")


def own_costs(given: Any, orders: Orders, spelling: Spelling) -> list[Rational]:
    products = orders.products
    rows = list(given.items()) if isinstance(given, Mapping) else given
    table = side_table(rows, _COSTS, spelling)
    drop_totals(table, ("product", ""), ["cost"])
    if orders.unit and (unit := _unit(table, "cost")) and unit != orders.unit:
        assume(f"Costs in {quoted(unit)} and revenue in {quoted(orders.unit)} count as one unit.")
    costs: dict[str, Rational] = {}
    names, numbers = table.names("product"), Numbers(table, "cost", money=True).amounts("cost")
    for row, (product, cost) in enumerate(zip(names, numbers, strict=True)):
        if costs.setdefault(product, cost) != cost:
            raise InputError(f"{table.place(row)}: {quoted(product)} has two costs. Keep one.")
    if missing := [product for product in products if product not in costs]:
        raise InputError(
            f"there is no cost for {counted(len(missing), 'product')}: "
            f"{first_few(list(map(quoted, missing)))}."
            f"{suggestion(missing[0], costs.keys() - products)} List every product that is ordered."
        )
    if idle := [*map(quoted, sorted(costs.keys() - products))]:
        leave_unused(f"No order has {first_few(idle)}, so their costs are not used.", matters=False)
    return [costs[product] for product in products]
