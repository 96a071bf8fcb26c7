"""The page about one network."""

from collections.abc import Mapping
from fractions import Fraction

from ..model import Answer, Network, columns_of, has_optimum, summary, text
from ..questions.explaining import MOST_CUTS, Explanation, explain_answer
from ..questions.flow_table import cell_count, confirmed_table
from ..verdicts.solving import only_lambda
from ..verify.crosscheck.comparison import Crosscheck, lp_results
from .blocks import Table, flow_name, one_line, piece_table
from .bottleneck_page import bottleneck_section, marks_of
from .curve import Chart
from .flow_tables import flow_blocks
from .flows import bounds_picture, first_stop, flow_picture, plan_tables, stops_of
from .judges import who_judged
from .layout import is_small
from .markup import Markup, tag
from .page import asset, banner, how_read, note, origin, page, section, shown, verdict
from .sketch import sketch, window_of
from .wording import chain_table, confirmation, explanations, headline

_MOST_FLOW_CELLS = 5000


def report_page(
    title: str,
    network: Network,
    answer: Answer,
    judged: Crosscheck,
    command: str,
    hashes: Mapping[str, str],
) -> str:
    """`answer` has passed the checker."""
    (low, high), has_costs = network.lambda_range, columns_of(network).has_costs
    chart = Chart(sketch(network.lambda_range, answer), flow_name(network)) if low < high else None
    stops = stops_of(network, answer) if is_small(network) else []
    explained, first = _explained(network, answer, stops)
    if stops:
        marks = [*map(marks_of, explained)]
        picture = flow_picture(network, answer, stops, chart, bottlenecks=marks)
    elif is_small(network):
        picture = [*bounds_picture(network)]
    else:
        picture = [tag("p", f"It is too large to draw: {summary(network)}.")]
        if (only := only_lambda(network, answer)) is not None:
            picture += plan_tables(network, answer, only)
        else:
            dual = "prices" if has_costs else "cut"
            picture.append(note(f"exactflow solve --at X lists the flow and the {dual} at λ = X."))
    dynamic = network.horizon is not None
    return page(
        title,
        tag("p", one_line(network.description)),
        note(summary(network)),
        banner(
            headline(network, answer),
            f"{confirmation(network)} {_agreement(judged)}",
            good=judged.ok,
        ),
        how_read(network.reading),
        section("The cost" if has_costs else "The value", _curve(network, answer, chart, judged))
        if chart
        else reasons(answer),
        section("The network" + " over time" * dynamic, picture, id="flows"),
        bottleneck_section(explained, first) if explained else "",
        _flow_table(network, answer),
        _chain(network, answer),
        _crosscheck(judged),
        origin(command, hashes),
        script=asset("slider.js") if len(stops) > 1 else "",
    )


def _explained(
    network: Network, answer: Answer, stops: list[Fraction]
) -> tuple[list[Explanation], int]:
    """Return one for each stop, and which is shown first. With no picture, one λ is chosen."""
    if not stops and (every := stops_of(network, answer)):
        stops = [every[len(every) // 2]]
    explained = [explain_answer(network, answer, at, MOST_CUTS) for at in stops]
    return explained, first_stop(answer, stops)


def reasons(answer: Answer) -> list[Markup]:
    return [tag("p", reason, class_="reason") for reason in explanations(answer)]


def _agreement(judged: Crosscheck) -> str:
    named = {name: result.verdict for name, result in judged.results.items()}
    if doubts := [
        f"{name}: {word}" for name, word in named.items() if word in ("disagrees", "inconclusive")
    ]:
        return f"But the cross-check does not pass ({', '.join(doubts)})."
    return who_judged(judged)


def _curve(network: Network, answer: Answer, chart: Chart, judged: Crosscheck) -> list[object]:
    low, high = window = window_of(network.lambda_range, answer)
    ringed = [at for at in lp_results(judged) if low <= at <= high and has_optimum(answer, at)]
    key = ["Green rings are the LP's exactly confirmed samples. "] * bool(ringed)
    if window != network.lambda_range:
        key.append("The picture shows a part of the range. Beyond it no formula changes.")
    samples = ((at, answer.value(at)) for at in ringed)
    pieces = shown(piece_table(answer)) if answer.pieces else []
    return [chart.svg(samples), note(key), reasons(answer), pieces]


def _flow_table(network: Network, answer: Answer) -> str:
    if len(set(answer.bounded or ())) < 2 or columns_of(network).nonlinear:
        return ""
    lead, *tables = (
        flow_blocks(network, confirmed_table(network, answer))
        if cell_count(network, answer) <= _MOST_FLOW_CELLS
        else ["It is too long for this page. exactflow solve --flows has it."]
    )
    return section("The flow as a function of λ", note(lead), shown(*tables), id="flow-table")


def _chain(network: Network, answer: Answer) -> str:
    chain = chain_table(network, answer, 10)
    about = "The network is monotone, so its minimum cuts are nested. A node changes side once."
    return section("The chain of cuts", note(about), shown(chain)) if chain.rows else ""


def _crosscheck(judged: Crosscheck) -> Markup:
    rows = [(name, verdict(r.verdict), r.detail) for name, r in judged.results.items()]
    verdicts = shown(Table(("method", "verdict", "detail"), rows))
    if samples := [(text(at), str(found)) for at, found in sorted(lp_results(judged).items())]:
        listed = shown(Table(("λ", "the LP's exact result"), samples))
        verdicts.append(tag("details", tag("summary", "The LP's samples"), listed))
    return section("The cross-check", verdicts, id="verdicts")
