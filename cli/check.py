"""`exactflow check`."""

import sys
from typing import Any

import click

from ..formats import parse_answer
from ..model import InputError, ProofError, counted, summary
from ..verify import checker
from .exits import FAILED
from .inputs import errors_within, json_option, label, load_network, network_options, read_text
from .output import note, print_json, say
from .progress import progress


@click.command(short_help="Check a saved answer against your own network file.")
@click.argument("path", metavar="NETWORK")
@click.argument("answer_path", metavar="ANSWER")
@json_option
@network_options
def check(path: str, answer_path: str, as_json: bool, **reading: Any) -> None:
    """Confirm that ANSWER's proof establishes all that it claims about NETWORK, for every λ.

    No solver runs. Give the same --lambda and other overrides as when the answer was made.

    \b
    Example:
      exactflow solve roads.json -o answer.json
      exactflow check roads.json answer.json
    """
    if path == answer_path == "-":
        raise InputError("standard input holds only one file. Give a path for the other.")
    with progress(label(path)) as step:
        step("reading")
        network = load_network(path, **reading)
        with errors_within(answer_path):
            document = parse_answer(read_text(answer_path))
        if "trace" in document:
            del document["trace"]
            note(f"{label(answer_path)}: note: the trace is a record, and is not checked.")
        step("checking the proof")
        try:
            checker.check(network, document)
            objection = None
        except ProofError as error:
            objection = str(error)

    if as_json:
        print_json({"ok": objection is None, "reason": objection})
    elif objection is None:
        say(f"Verified: {label(answer_path)} is proved for {label(path)}.", fg="green")
        say(f"Question: {summary(network)}")
        say(f"Answer: {_claim(document)}")
    else:
        say(f"Proof rejected: {objection}", fg="red")
    sys.exit(0 if objection is None else FAILED)


def _claim(document: dict[str, Any]) -> str:
    if "feasible" not in document:
        return "infeasible"
    low, high = document["feasible"]
    where = f"at λ = {low}" if low == high else f"for λ from {low} to {high}"
    if "pieces" not in document:
        return f"unbounded {where}"
    if "value" in document:
        return f"{document['value']} {where}"
    return f"optimal {where}, with {counted(len(document['breakpoints']), 'breakpoint')}"
