"""The page about a hunt: each finding's network, with the fault marked."""

from collections.abc import Iterator

from ..model import counted, has_optimum, open_account, printable, summary
from ..verdicts.hunting import Hunted
from ..verify.hunt.findings import Finding
from .blocks import flow_name
from .curve import Chart
from .flows import bounds_picture, flow_picture
from .hunts import conclusion, remarks, survey_table
from .layout import is_small
from .markup import tag
from .page import banner, how_read, note, origin, page, section, shown
from .report import reasons
from .sketch import sketch
from .wording import confirmation, headline


def hunt_page(hunted: Hunted, command: str) -> str:
    (_, solver, *_), ok = hunted.search.plan.options, hunted.ok
    evidence = ["That is evidence, and no proof that the solver is right."] * ok
    return page(
        "A hunt for wrong answers",
        tag("p", "The solver: ", tag("code", solver)),
        banner(conclusion(hunted), *evidence, good=ok),
        how_read(open_account().reading()),
        section("What was tried", _tried(hunted)),
        (section(f"Finding {n}: {f.kind}", _finding(f)) for n, f in enumerate(hunted.findings, 1)),
        origin(command, {}),
    )


def _tried(hunted: Hunted) -> Iterator[object]:
    if hunted.survey is not None:
        yield shown(survey_table(hunted.survey))
    yield shown(*hunted.search.covered.sentences() or ["No new network was tried."])
    if hunted.repeat:
        yield note("To repeat that hunt, as in CI:")
        yield tag("pre", hunted.repeat)


def _finding(finding: Finding) -> Iterator[object]:
    case, fault, output = finding.failure
    network, answer, (low, high) = case.network, case.answer, case.network.lambda_range
    yield tag("p", tag("strong", fault.message))
    yield tag(
        "p", f"The right answer. {headline(network, answer).rstrip('.')}. {confirmation(network)}"
    )
    yield reasons(answer)
    yield note(
        f"The network: {summary(network)}. ", " ".join([*remarks(finding), *finding.cautions()])
    )
    if low < high:
        wrong = [] if fault.at is None else [fault.at]
        yield Chart(sketch(network.lambda_range, answer), flow_name(network)).svg(faults=wrong)
        yield [note("The red line is where the solver is wrong.")] * len(wrong)
    if not is_small(network):
        yield note(f"With {counted(network.arc_count, 'arc')}, it is too large to draw.")
    elif fault.at is not None and has_optimum(answer, fault.at) and low == high:
        yield flow_picture(network, answer, [fault.at], faults=fault.marks)
    else:
        yield bounds_picture(network, fault.marks)
    if fault.kind == "wrong-value" and low == high and is_small(network):
        yield tag(
            "p",
            "The flow reaches the right value, and the orange cut allows no better one.",
            class_="reason",
        )
    if fault.marks:
        what = "the arcs that leave the solver's cut" if fault.kind == "wrong-cut" else "the fault"
        yield tag("p", f"Red marks {what}: {', '.join(fault.marks)}.", class_="reason")
    said = "\n".join(line and printable(line) for line in output.rstrip().split("\n"))
    for title, content in (
        ("What the solver was given", finding.plan.scope.written(network)),
        ("What it said", said),
    ):
        if content:
            yield tag("details", tag("summary", title), tag("pre", content))
    if finding.folder is not None:
        yield note(f"It comes from {finding.origin}. To try it again:")
        yield tag("pre", finding.replay_command)
