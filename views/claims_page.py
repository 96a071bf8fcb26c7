"""The page about what papers claim."""

from collections import Counter
from collections.abc import Iterator, Mapping

from ..model import counted, summary
from ..verify.claims import Judged, Paper
from .flows import bounds_picture
from .layout import is_small
from .markup import Markup, tag
from .page import banner, note, origin, page, section, verdict

RECONSTRUCTIONS = (
    "A reconstruction is a network made to fit the text. Agreement on it shows that the text is "
    "consistent, not that we have the paper's figure."
)


def tally(claims: list[Judged]) -> str:
    verdicts = Counter(judged.verdict for judged in claims).most_common()
    return f"{counted(len(claims), 'claim')}: {', '.join(f'{n} {word}' for word, n in verdicts)}."


def claims_page(
    results: list[tuple[Paper, list[Judged]]], command: str, hashes: Mapping[str, str]
) -> str:
    every = [judged for _, claims in results for judged in claims]
    changed = sum(not judged.as_expected for judged in every)
    outcome = "Every verdict is the one that its file expects."
    if changed:
        outcome = f"Not as expected: {counted(changed, 'verdict')}."
    contents = [
        tag("li", tag("a", paper.title, href=f"#paper-{number}"), note(tally(claims)))
        for number, (paper, claims) in enumerate(results, 1)
    ]
    return page(
        "What the papers claim",
        tag(
            "p",
            "Each verdict is computed in exact arithmetic. A claim is refuted only as it is "
            "stated here, which may be a misprint's fault and not the method's.",
        ),
        banner(tally(every), outcome, good=not changed),
        [tag("ul", contents)] * (len(results) > 1),
        (
            section(
                paper.title,
                [note(RECONSTRUCTIONS)] * any(j.on_a_reconstruction for j in claims),
                map(_claim, claims),
                id=f"paper-{number}",
            )
            for number, (paper, claims) in enumerate(results, 1)
        ),
        origin(command, hashes),
    )


def _claim(judged: Judged) -> Markup:
    heading = tag(
        "div", tag("p", tag("strong", judged.claim.where)), tag("p", verdict(judged.verdict))
    )
    return tag("div", heading, tag("div", _evidence(judged)), class_="claim")


def _evidence(judged: Judged) -> Iterator[Markup]:
    claim = judged.claim
    yield tag("p", claim.says)
    yield note("On a reconstruction: " * judged.on_a_reconstruction, judged.evidence)
    if not judged.as_expected:
        yield tag("p", f"The file expects {claim.expect}.", class_="reason")
    if judged.verdict == "refuted" and claim.about and is_small(claim.about.network):
        title = tag("summary", f"The network: {summary(claim.about.network)}")
        yield tag("details", title, bounds_picture(claim.about.network))
