"""A hunt and its findings in words, for the terminal, the page, JUnit and pytest."""

from ..model import Network, Node, columns_of, counted, printable, summary, text
from ..verdicts.hunting import Hunted
from ..verify.crosscheck.reference import describe
from ..verify.hunt.findings import Finding
from ..verify.hunt.survey import Survey
from .blocks import Table

_MOST_ARCS = 30
_FEW_ARCS = 3


def survey_table(survey: Survey) -> Table:
    """Failures come last, where the eye ends."""
    rows = []
    for name in survey.plan.scope.traits:
        if finding := survey.traits.get(name):
            shown = f"finding {survey.number_of(finding)}, {_in_brief(finding)}"
            rows.append((name, "fails", shown))
        else:
            rows.append((name, "handled" if name in survey.traits else "not tried", ""))
    rows.sort(key=lambda row: row[1] == "fails")
    return Table(("trait", "verdict", "smallest failing network"), rows)


def conclusion(hunted: Hunted) -> str:
    search = hunted.search
    tried, found = counted(search.tried, "network"), counted(len(hunted.findings), "finding")
    if hunted.interrupted:
        return f"Interrupted after {tried}, with {found}."
    if not hunted.findings:
        return f"Nothing wrong on {tried}."
    if hunted.survey is None:
        return f"{found}, after {tried}." if search.tried else f"{found}, saved by an earlier hunt."
    if not search.findings:
        return f"{found}. Within what the solver handles, nothing wrong on {tried}."
    return f"{found}. No option avoids {len(search.findings)} of them, so the hunt below fails too."


def explain(finding: Finding) -> list[str]:
    network, answer, fault = finding.case.network, finding.case.answer, finding.failure.fault
    lines = [f"{fault.kind}: {fault.message}", f"The network: {summary(network)}"]
    lines += [f"  {line}" for line in _listing(network)]
    amount = "" if answer.amount is None else f", for the amount {text(answer.amount)}"
    lines.append(f"The right answer, proved: {describe(answer)}{amount}")
    return lines + remarks(finding)


def _in_brief(finding: Finding) -> str:
    lines = _listing(finding.case.network)
    network = "; ".join(lines) if 0 < len(lines) <= _FEW_ARCS else summary(finding.case.network)
    return f"{finding.kind} on {network}"


def remarks(finding: Finding) -> list[str]:
    lines = [f"It needs {words}." for words in finding.needs.values()]
    if not finding.recurs:
        lines.append(
            "It did not fail on this network a second time, so the solver is not deterministic."
        )
    elif not finding.minimal:
        lines.append("Shrinking did not run to its end, so a smaller network may fail too.")
        lines += ["The next hunt goes on from this one."] * (finding.folder is not None)
    return lines


def _listing(network: Network) -> list[str]:
    table, arcs, nodes = columns_of(network), [], []
    for by_time in list(zip(*map(network.arcs, range(table.times)), strict=True))[:_MOST_ARCS]:
        terms = _terms(
            ("at least", "0", [str(arc.lower) for arc in by_time]),
            ("at most", "", [str(arc.upper or "inf") for arc in by_time]),
            ("transit", "0", [str(arc.transit) for arc in by_time]),
            ("cost", "0", [str(arc.cost) for arc in by_time]),
        )
        arcs.append(f"{printable(by_time[0].tail)} → {printable(by_time[0].head)}: {terms}")
    for node, data in list(table.node_data.items())[:_MOST_ARCS]:
        terms = _terms(
            ("supply", "0", [*map(_supply, data)]),
            ("capacity", "inf", [str(now.capacity or "inf") for now in data]),
        )
        nodes.append(f"node {printable(table.names[node])}: {terms}")
    for lines, count, noun in ((arcs, len(table), "arc"), (nodes, len(table.node_data), "node")):
        if hidden := count - len(lines):
            lines.append(f"and {counted(hidden, f'more {noun}')}")
    return arcs + nodes


def _supply(node: Node) -> str:
    least, most = str(node.supply_lower or "-inf"), str(node.supply_upper or "inf")
    return least if least == most else f"{least} to {most}"


def _terms(*terms: tuple[str, str, list[str]]) -> str:
    """Each has a name, the value that goes unsaid, and its values by time."""
    return ", ".join(
        f"{name} {values[0] if len(set(values)) == 1 else '[' + ', '.join(values) + ']'}"
        for name, usual, values in terms
        if set(values) != {usual}
    )
