"""True claims in an author's own terms, each beside a false one. The comments have the sums."""

import pytest

from exactflow.verify.claims import judge, read_paper

FILES = {
    # The arcs from s and r are full, at 1 and 2. The arcs that join terminals come after these.
    "two.csv": "from,to,upper\ns,a,1\nr,a,2\na,t,5\na,u,5\n",
    # 1 → 2 → 4 is cut at its first arc. No arc touches 3.
    "idle.max": "p max 4 2\nn 1 s\nn 4 t\na 1 2 1\na 2 4 2\n",
    "idle.csv": "node,capacity\na,\nz,\n",
}
MAX = 'objective = "max"\nsource = "s"\nsink = "t"\n'
MIN, CHEAPEST = MAX.replace("max", "min"), MAX.replace("max", "min-cost-max")


def path(*uppers):
    ends = ["s", *"abc"[: len(uppers) - 1], "t"]
    arcs = map('{{from = "{}", to = "{}", upper = "{}"}}'.format, ends, ends[1:], uppers)
    return f"arcs = [{', '.join(arcs)}]\n"


NETWORKS = {
    "two": 'file = "two.csv"\nsource = ["s", "r"]\nsink = ["t", "u"]\n',
    "idle": 'file = "idle.max"\n',
    # Its levels are √3 and (√5 - 1)/2.
    "roots": 'file = "spm-polynomial"\n',
    "line": MAX + "lambda = [0, 1]\n" + path("0.74λ"),
    # 2λ up to 1, and then 3 - λ.
    "roof": MAX + "lambda = [0, 3]\n" + path("2λ", "3 - λ"),
    # 0 up to 2, and then (λ - 1)(λ - 2).
    "late": MAX + "lambda = [0, 3]\n" + path("(λ - 1) * max(0, λ - 2)", 9),
    # λ up to 1, and then 2 - λ² up to √2.
    "short": MAX + "lambda = [0, 3]\n" + path("λ", "2 - λ^2"),
    # 0.72λ up to 1/2, and then 0.02 + 0.68λ.
    "bent": MAX + 'lambda = [0, 2]\nnodes = {a = {capacity = "0.02 + 0.68λ"}}\n' + path("0.72λ", 9),
    # The arc from s is never full, so a is on the source side for every λ.
    "wide": MAX + "lambda = [0, 1]\n" + path(5, 1),
    "open": MAX + path("inf"),
    # One unit at most, and the loop pays without end. z may be on either side.
    "loop": CHEAPEST + "nodes = {z = {}}\n"
    'arcs = [{from = "s", to = "t", upper = 1}, {from = "t", to = "t", cost = -1}]\n',
    "point": MIN + "lambda = [1, 1]\nhorizon = 0\n" + path("1 + λ", 3),
    # Nothing need flow. Each of the two times of a, and of the idle z, may be on either side.
    "timed": MIN + 'horizon = 1\nnodes = "idle.csv"\n' + path(1, 1),
}
RUNS = {"roots": "spm", "wide": "spm", "point": "time-expanded"}
LEVELS = 'select = {stage = "exact"}; steps = [{levels = %s}]'
SIDE = 'select = {step = "optimum"}; steps = [{source_side = %s}]'
ARCS = 'select = {stage = "expanded"}; steps = [{arcs = [{from = "a@0"}, {from = "%s"}]}]'
PATHS = (
    "flow = [1, 2, 3, 0, 1, 0, 2, 0, 0, 3, 0, 0]; "
    'paths = [{nodes = ["r", "a", "t"], amount = 2}, {nodes = %s, amount = 1}]'
)


@pytest.fixture
def verdict(tmp_path):
    def of(name, test, keys, evidence=""):
        run = f'[run.r]\nalgorithm = "{RUNS.get(name, "decreasing-path")}"\n' * (test == "trace")
        claim = f'[[claim]]; where = "1"; says = "So."; test = "{test}"; {keys}'.replace("; ", "\n")
        paper = f'paper = "Mine"\n[network.n]\n{NETWORKS[name]}{run}{claim}'
        for file, content in (FILES | {"mine.toml": paper}).items():
            (tmp_path / file).write_text(content, "utf-8")
        judged = next(judge(read_paper(tmp_path / "mine.toml")))
        assert evidence in judged.evidence
        return judged.verdict

    return of


@pytest.mark.parametrize(
    ("name", "test", "keys", "right", "wrong"),
    [
        ("roof", "curve", 'pieces = ["2λ", "min(3 - λ, %s)"]', "5/2", "3/2"),
        ("roof", "curve", 'pieces = ["max(2λ, %s)", "3 - λ"]', "4λ - 3", "4λ - 1"),
        # At λ = 1 the constant must reach 0.74.
        ("line", "curve", 'pieces = ["min(0.7λ, %s)"]; rounded = true', "0.7", "0.6"),
        # Both have the right parts, and one changes at the wrong λ.
        ("late", "curve", 'pieces = ["%s"]', "(λ - 1) * max(0, λ - 2)", "(λ - 2) * max(0, λ - 1)"),
        ("short", "curve", 'pieces = ["λ", "2 - λ^2 + max(0, λ - %s)"]', "1.42", "1.41"),
        ("bent", "cut", 'source_side = ["s"]; at = [0, %s]; capacity = "0.0 + 0.7λ"; '
            "rounded = true", '"1/2"', "2"),
        ("idle", "cut", "source_side = %s", "[1, 3]", "[1, 2, 3]"),
        ("timed", "cut", 'source_side = ["s", "z@1"]; capacity = %s', "0", "1"),
        ("idle", "cuts", "source_sides = %s", "[[1], [1, 3]]", "[[1], [1, 2, 3]]"),
        ("idle", "cuts", "count = %s", "2", "4"),
        ("idle", "cuts", "count = 1; unique = %s", "true", "false"),
        ("timed", "cuts", "count = %s", "16", "8"),
        ("loop", "cuts", "always = [0]; count = %s", "2", "0"),
        ("open", "cuts", "source_sides = []; count = %s", "0", "1"),
        ("two", "flow", PATHS, '["s", "a", "t"]', '["a", "t"]'),
        ("two", "flow", PATHS, '["{s, r}", "s", "a", "t"]', '["s", "a", "u"]'),
        ("roots", "trace", LEVELS, '["sqrt(3)", "(sqrt(5) - 1)/2"]',
            '["sqrt(3)", "(sqrt(5) + 1)/2"]'),
        ("wide", "trace", LEVELS, '["-∞"]', '["∞"]'),
        ("wide", "trace", LEVELS, "[-inf]", '["sqrt(2)"]'),
        ("point", "trace", ARCS, "s@0", "a@0"),
        ("point", "expansion", 'stage = "expanded"; '
            'includes = [{from = "s@0", to = "a@0", upper = %s}]', "2", "1"),
    ],
)  # fmt: skip
def test_the_true_claim_is_confirmed_and_the_false_refuted(verdict, name, test, keys, right, wrong):
    assert verdict(name, test, keys % right) == "confirmed"
    assert verdict(name, test, keys % wrong) == "refuted"


@pytest.mark.parametrize(
    ("name", "test", "keys"),
    [
        ("two", "trace", SIDE % '["s", "r"]'),
        ("idle", "trace", SIDE % "[1, 3]"),
        ("timed", "expansion", 'stage = "expanded"; node_count = 8'),
    ],
)
def test_a_run_on_other_nodes_than_the_papers_refutes_nothing(verdict, name, test, keys):
    assert verdict(name, test, keys) == "not-checkable"


@pytest.mark.parametrize(
    ("name", "test", "keys", "words"),
    [
        ("timed", "cut", 'source_side = ["s@2"]', "past the horizon"),
        ("timed", "cut", 'source_side = ["s", "t@0"]', "one place at all times"),
        ("point", "trace", "steps = [{flow = [0, 0]}]", "Write a table"),
    ],
)
def test_what_has_no_meaning_here_gets_no_verdict(verdict, name, test, keys, words):
    assert verdict(name, test, keys, evidence=words) == "not-checkable"
