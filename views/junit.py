"""JUnit XML, which CI services show as tests."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple
from xml.etree import ElementTree

from ..formats import write_text

_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_COUNTS = {"failure": "failures", "error": "errors", "skipped": "skipped"}


class Outcome(NamedTuple):
    """`result` is "failure", "error", "skipped", or empty for a pass."""

    group: str
    name: str
    result: str = ""
    message: str = ""


def write_junit(path: str, suite: str, outcomes: Sequence[Outcome]) -> None:
    results = Counter(outcome.result for outcome in outcomes)
    counts = {attribute: str(results[result]) for result, attribute in _COUNTS.items()}
    root = ElementTree.Element("testsuites")
    tests = ElementTree.SubElement(root, "testsuite", counts, name=suite, tests=str(len(outcomes)))
    for outcome in outcomes:
        group, name, result, message = (_NOT_XML.sub("\ufffd", part) for part in outcome)
        case = ElementTree.SubElement(tests, "testcase", classname=group, name=name)
        if result:
            ElementTree.SubElement(case, result, message=message.split("\n")[0]).text = message
        elif message:
            ElementTree.SubElement(case, "system-out").text = message
    ElementTree.indent(root)
    write_text(path, ElementTree.tostring(root, encoding="unicode", xml_declaration=False) + "\n")
