"""What another solver says about a network: a number, DIMACS solution lines, JSON or an object."""

import math
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeVar

from ..model import (
    Answer,
    End,
    InputError,
    Objective,
    first_few,
    infinite_sign,
    quoted,
    suggestion,
    text,
    to_number,
    within,
)
from .json_text import parse_json

T = TypeVar("T")

_STATUSES = ("optimal", "unbounded", "infeasible")
_KEYS = (
    "status", "feasible", "bounded", "value", "amount", "flow", "cut", "potentials", "breakpoints",
    "pieces", "at", "proof",
)  # fmt: skip
_PIECE_KEYS = ("from", "to", "intercept", "slope", "coefficients")
_POINT_KEYS = ("status", "value", "amount", "flow", "cut", "potentials")
# The keys that mean nothing under an objective, and so go unjudged like any other.
_ONLY_WITH_COSTS = ("bounded", "amount", "potentials", "coefficients")
_FOREIGN = {"min-cost": ("amount", "cut"), "min-cost-max": ()}
_OUR_WORDS = {"cost": "value", "prices": "potentials", "potential": "potentials"}
_REMEDY = 'Print one number, a line "s VALUE", or a JSON answer.'


@dataclass
class Reply:
    """Each part is `None` if the solver did not give it.

    `flow` is by arc, and `flow_lines` by the ends of arcs. `points` are replies for one λ each.
    `potentials` have a node's name, a time or `None`, and a price. A piece has coefficients.
    `proved` is the whole document, if it has a proof for the checker. `infinity` is the sign of
    an infinite value. `unjudged` names all that the solver said beyond its `claims`.
    """

    status: str | None = None
    feasible: list[End] | None = None
    bounded: list[End] | None = None
    value: Fraction | None = None
    amount: Fraction | None = None
    flow: list[Any] | None = None
    flow_lines: list[tuple[str, str, Fraction]] | None = None
    cut: list[Any] | None = None
    potentials: list[tuple[str, Any, Fraction]] | None = None
    breakpoints: list[Fraction] | None = None
    pieces: list[tuple[End, End, tuple[Fraction, ...]]] | None = None
    points: list[tuple[Fraction, "Reply"]] = field(default_factory=list)
    proved: Mapping[str, Any] | None = None
    infinity: int = 0
    unjudged: list[str] = field(default_factory=list)

    @property
    def parts(self) -> list[str]:
        """The names of what it gives."""
        flow = self.flow_lines if self.flow is None else self.flow
        given = vars(self) | {"flow": flow, "at": self.points or None}
        return [key for key in _KEYS if given.get(key) is not None]

    @property
    def claims(self) -> list[str]:
        """Where there is no optimum, a value or a flow has nothing to be held against."""
        if self.status in (None, "optimal"):
            return self.parts
        return [part for part in self.parts if part in ("status", "feasible", "bounded")]


def read_reply(output: str, objective: Objective = "max", names: Container[str] = ()) -> Reply:
    """Read a program's output. Lines that start with c are comments."""
    if output.lstrip().startswith("{"):
        return reply_from(parse_json(output), objective)
    numbered = enumerate(map(str.split, output.split("\n")), 1)
    said = {number: words for number, words in numbered if words and words[0] != "c"}
    lines = list(said.values())
    if any(words[0] == "p" for words in lines) and not any(words[0] == "s" for words in lines):
        raise InputError(f"it is a network, and no answer. {_REMEDY}")
    values, flows, others = [], [], []
    for number, words in said.items():
        if words[0] == "s" and len(words) == 2:
            values.append(words[1])
        elif words[0] in ("f", "a") and _is_flow_line(words, names):
            flows.append(words[1:])
        else:
            others.append(number)
    if not values and not flows:
        if len(lines) != 1 or len(lines[0]) != 1:
            raise InputError(f"{'it is no answer' if lines else 'there is no output'}. {_REMEDY}")
        return reply_from(lines[0][0].strip('"'), objective)
    if len(values) > 1:
        raise InputError('there is more than one line "s VALUE". Print one.')
    reply = reply_from(values[0], objective) if values else Reply()
    reply.flow_lines = [(tail, head, _number(amount)) for tail, head, amount in flows] or None
    if others:
        first = f"line {others[0]} ({quoted(' '.join(said[others[0]]))})"
        reply.unjudged = [first + f" and {len(others) - 1:,} more" * (len(others) > 1)]
    if reply.flow_lines and "flow" not in reply.claims:
        reply.unjudged.append(f"its flow, beside the status {reply.status}")
    return reply


def _is_flow_line(words: list[str], names: Container[str]) -> bool:
    """A line of prose may start with "a". One that was meant as a flow must not go unjudged."""
    if len(words) != 4 and words[1:] and words[1].isdigit():
        raise InputError(f'cannot read {quoted(" ".join(words))}. Write "f FROM TO FLOW".')
    is_named = words[-1][-1].isdigit() and any(word in names for word in words[1:3])
    return len(words) == 4 and (words[0] == "f" or words[1].isdigit() or is_named)


def reply_from(result: Any, objective: Objective = "max", names: Container[str] = ()) -> Reply:
    """Read what a Python function returned, or parsed JSON.

    Only the network's `names` tell a node whose name is a pair from a node and its time.
    """
    if isinstance(result, Answer):
        result = result.to_dict()
    if not isinstance(result, Mapping):
        word = result.lower() if isinstance(result, str) else None
        result = {"status": word} if word in _STATUSES else {"value": result}
    reply, keys, has_costs = Reply(), _meant(_KEYS, objective), objective in _FOREIGN
    _check_words(result, objective)
    for key in result:
        # Extra keys are the solver's business, but a mistyped one would go unjudged.
        if key not in (*_KEYS, "format", "lambda", "cut_changes") and suggestion(str(key), keys):
            raise InputError(f"unknown key {quoted(key)}.{suggestion(str(key), keys)}")
    given = {key: result[key] for key in keys if result.get(key) is not None}

    def part(key: str, convert: Callable[[Any], T]) -> T | None:
        with within(f'"{key}"'):
            return convert(given[key]) if key in given else None

    if (status := given.get("status")) is not None:
        if not isinstance(status, str) or status not in _STATUSES:
            raise InputError(f'"status" is {quoted(status)}. Give one of {", ".join(_STATUSES)}.')
        reply.status = status
    if "value" in given and infinite_sign(given["value"]):
        if reply.status == "optimal":
            raise InputError('"value" is infinite, but "status" is optimal. Give "unbounded".')
        if has_costs and reply.status is None and infinite_sign(given["value"]) > 0:
            raise InputError('a cost of inf may mean "infeasible" or "unbounded". Give that word.')
        reply.status, reply.infinity = reply.status or "unbounded", infinite_sign(given["value"])
    else:
        reply.value = part("value", _number)
    reply.feasible = part("feasible", lambda ends: [*map(_end, _many(ends))])
    reply.bounded = part("bounded", lambda ends: [*map(_end, _many(ends))])
    if reply.status != "unbounded" or not infinite_sign(given.get("amount", 0)):
        reply.amount = part("amount", _number)
    reply.potentials = part("potentials", lambda prices: _by_node(prices, names))
    reply.breakpoints = part("breakpoints", lambda points: [*map(_number, _many(points))])
    given |= {key: part(key, _many) for key in ("pieces", "at") if key in given}  # Read twice.
    reply.pieces = part("pieces", lambda pieces: [_piece(piece, has_costs) for piece in pieces])
    reply.cut = part("cut", lambda nodes: [_node(node, names) for node in _many(nodes)])
    reply.points = part("at", lambda at: [_point(point, objective, names) for point in at]) or []
    if isinstance(given.get("flow"), Mapping):
        reply.flow_lines = part("flow", _by_ends)
    else:
        reply.flow = part("flow", lambda amounts: [*map(_amounts, _many(amounts))])
    if isinstance(given.get("proof"), Mapping) and given["proof"]:
        reply.proved = {key: value for key, value in result.items() if key != "trace"}
        return reply  # The checker passes over nothing.
    idle = [key for key in keys if key in given and key not in (*reply.claims, "proof")]
    if reply.infinity and reply.status == "unbounded":
        idle.remove("value")
    known = [key for key in keys if key != "proof" or isinstance(given.get(key, {}), Mapping)]
    reply.unjudged = [
        *_other_keys([result], (*known, "format", "reading")),
        *_other_keys(given.get("pieces", []), _meant(_PIECE_KEYS, objective), ' under "pieces"'),
        *_other_keys(given.get("at", []), ("lambda", *_point_keys(objective)), ' under "at"'),
        *(f"{words}, at λ = {text(at)}" for at, point in reply.points for words in point.unjudged),
    ]
    if idle and reply.status not in (None, "optimal"):
        reply.unjudged.append(f"its {', '.join(idle)}, beside the status {reply.status}")
    return reply


def _meant(keys: tuple[str, ...], objective: Objective) -> tuple[str, ...]:
    return tuple(key for key in keys if key not in _FOREIGN.get(objective, _ONLY_WITH_COSTS))


def _point_keys(objective: Objective) -> tuple[str, ...]:
    """Only with costs can the status differ between values of λ at which there is a flow."""
    return _meant(_POINT_KEYS[objective not in _FOREIGN :], objective)


def _check_words(given: Mapping[Any, Any], objective: Objective) -> None:
    """An answer file's own "prices" are a list, which is the checker's to read."""
    for word, ours in _OUR_WORDS.items() if objective in _FOREIGN else ():
        if word in given and not (word == "prices" and isinstance(given[word], list)):
            raise InputError(f'unknown key "{word}". Give that as "{ours}".')


def _other_keys(
    entries: list[Mapping[Any, Any]], known: tuple[str, ...], place: str = ""
) -> list[str]:
    keys = [*dict.fromkeys(quoted(key) for entry in entries for key in entry if key not in known)]
    return [f"the key{'s' * (len(keys) > 1)} {first_few(keys, 20)}{place}"] if keys else []


def _number(given: Any) -> Fraction:
    try:
        return Fraction(to_number(given))
    except InputError:
        raise InputError(
            f"{quoted(given)} is not a number. Give one such as 12.5 or 25/2."
        ) from None


def _end(given: Any) -> End:
    return infinite_sign(given) * math.inf if infinite_sign(given) else _number(given)


def _is_many(given: Any) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)


def _many(given: Any) -> list[Any]:
    if not _is_many(given):
        raise InputError(f"it is {quoted(given)}. Give a list.")
    return list(given)


def _amounts(given: Any) -> Any:
    return [*map(_number, given)] if _is_many(given) else _number(given)


def _node(given: Any, names: Container[str] = ()) -> Any:
    """Return a node's name as text, or its entrance, alone or with a time."""
    if isinstance(given, Mapping) and list(given) == ["into"]:
        return {"into": str(given["into"])}
    if not _is_many(given) or (isinstance(given, tuple | frozenset) and str(given) in names):
        return text(given) if type(given) is int else str(given)
    pair = _many(given)
    if len(pair) != 2:
        raise InputError("a node is a list. Give its name, or its name and a time.")
    return [_node(pair[0]) if isinstance(pair[0], Mapping) else str(pair[0]), to_number(pair[1])]


def _by_node(given: Any, names: Container[str]) -> list[tuple[str, Any, Fraction]]:
    """Read {node: price}, where either the node may have a time or the price be a list by time."""
    if not isinstance(given, Mapping):
        raise InputError(f"it is {quoted(given)}. Give them by name, as {{node: price}}.")
    prices: list[tuple[str, Any, Fraction]] = []
    for node, price in given.items():
        if _is_many(price):
            prices += [(str(node), time, _number(x)) for time, x in enumerate(price)]
        else:
            place = _node(node, names)
            name, time = place if isinstance(place, list) else (place, None)
            prices.append((name, time, _number(price)))
    return prices


def _by_ends(flow: Mapping[Any, Any]) -> list[tuple[str, str, Fraction]]:
    """Read {tail: {head: amount}}, as NetworkX gives it, or {(tail, head): amount}.

    For a multigraph NetworkX has {key: amount} in place of each amount.
    """
    lines = []
    for key, entry in flow.items():
        if isinstance(entry, Mapping):
            for head, amounts in entry.items():
                each = amounts.values() if isinstance(amounts, Mapping) else [amounts]
                lines += [(str(key), str(head), _number(amount)) for amount in each]
        elif isinstance(key, tuple) and len(key) == 2:
            lines.append((str(key[0]), str(key[1]), _number(entry)))
        else:
            raise InputError(
                f"cannot read {quoted(key)}. Give a list, or {{from: {{to: amount}}}}."
            )
    return lines


def _members(given: Any, keys: tuple[str, ...]) -> list[Any]:
    if not isinstance(given, Mapping) or any(key not in given for key in keys):
        raise InputError(f"an entry is incomplete. Give each {', '.join(keys)}.")
    return [given[key] for key in keys]


def _piece(given: Any, has_costs: bool) -> tuple[End, End, tuple[Fraction, ...]]:
    if not (has_costs and isinstance(given, Mapping) and "coefficients" in given):
        start, end, *terms = _members(given, _PIECE_KEYS[:4])
    else:
        start, end, listed = _members(given, ("from", "to", "coefficients"))
        if not 1 <= len(terms := _many(listed)) <= 3 or given.keys() & {"intercept", "slope"}:
            raise InputError(
                'give a piece either "intercept" and "slope", or the "coefficients" of 1, λ and λ².'
            )
    return _end(start), _end(end), tuple(map(_number, terms))


def _point(given: Any, objective: Objective, names: Container[str]) -> tuple[Fraction, Reply]:
    at, keys = _number(_members(given, ("lambda",))[0]), _point_keys(objective)
    _check_words(given, objective)
    if all(given.get(key) is None for key in keys):
        third = "a status" if "status" in keys else "a cut"
        raise InputError(f"an entry claims nothing. Give each a value, a flow or {third}.")
    if "status" not in keys and given.get("value") is not None:
        _number(given["value"])  # An infinity would be a status.
    return at, reply_from({key: given.get(key) for key in keys}, objective, names)
