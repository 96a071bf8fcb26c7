import time
from itertools import pairwise
from pathlib import Path

import pytest

from exactflow.verify.claims import limits, reading
from exactflow.verify.claims.as_printed import running

HEAD = 'paper = "Mine"\n'
CLAIM = '[[claim]]\nwhere = "1"\nsays = "So."\n'
DRAWING = CLAIM + 'test = "property"\nproperty = "algorithm-is-correct"\nnetworks = %d\n'
PROCEDURE = CLAIM + 'test = "procedure"\nprocedure = "%s"\nstep_limit = 1000000000000\n'
ONE_ARC = """[network.%s]
objective = "min"
source = "s"
sink = "t"
lambda = [0, 1]
arcs = [{from = "s", to = "t", lower = "lambda", upper = 1}]
"""


def reproduce(run, content, *flags, code):
    Path("mine.toml").write_text(HEAD + content, "utf-8")
    return run("reproduce", "mine.toml", *flags, code=code)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (DRAWING % 10**12, '"networks"'),
        (DRAWING % 1000 * 3, 'claim 3 (1): the sum of "networks"'),
        (
            CLAIM + 'test = "procedure"\nprocedure = "tdp"\nfamily = "static"\nnetworks = 2001',
            '"networks"',
        ),
        (ONE_ARC % "a" + PROCEDURE % "rcdadp-line-20", '"step_limit"'),
        ("".join(ONE_ARC % name + "horizon = 600000\n" for name in "ab"), "[network.b]: arcs ×"),
    ],
    ids=["networks", "claims", "family", "steps", "horizon"],
)
def test_a_short_file_that_asks_for_long_work_is_refused(run, monkeypatch, content, words):
    monkeypatch.setattr(limits, "SECONDS", limits.SECONDS._replace(usual=600))
    message = reproduce(run, content, code=2).stderr
    assert words in message
    assert "--raise-limits" in message


def test_work_that_no_count_foretells_runs_out_of_time(run, monkeypatch):
    monkeypatch.setattr(limits, "SECONDS", limits.SECONDS._replace(usual=1))
    content = '[network.a]\nfile = "spm-never-settles"\n' + PROCEDURE % "spm-stops"
    assert "seconds for the file is over the limit of 1." in reproduce(run, content, code=2).stderr


def test_the_claims_of_a_file_share_its_time_and_long_input_earns_more(monkeypatch):
    ticks = iter(range(0, 100, 3))  # Each piece of work takes three seconds.
    monkeypatch.setattr(limits.time, "process_time", lambda: next(ticks))
    clock = limits.Clock(input_size=200_000)
    work = clock.running()(int)
    assert [work() for _ in range(3)] == [0, 0, 0]
    with pytest.raises(ValueError, match="over the limit of 5"):
        work()


def test_a_step_limit_that_is_not_reached_may_be_any_size(run):
    reproduce(run, ONE_ARC % "a" + PROCEDURE % "parametric-min-flow", code=0)


def test_the_limits_can_be_raised(run, monkeypatch):
    monkeypatch.setattr(reading, "NETWORKS", limits.NETWORKS._replace(usual=2))
    reproduce(run, DRAWING % 4, code=2)
    assert "Held on 4" in reproduce(run, DRAWING % 4, "--raise-limits", 2, code=0).stdout


def test_the_nodes_between_u_and_v_are_not_placed_by_trying_every_way(run):
    arcs = [("s", "u", "lambda"), ("u", 0, 2), *((i, i + 1, 2) for i in range(60)), (60, "v", 2)]
    rows = (
        f'{{from = "{a}", to = "{b}", upper = "{c}"}}' for a, b, c in [*arcs, ("v", "t", "9-λ")]
    )
    network = '[network.a]\nobjective = "max"\nsource = "s"\nsink = "t"\nlambda = [0, 9]\n'
    reproduce(run, f"{network}arcs = [{', '.join(rows)}]\n{PROCEDURE % 'spm-cuts'}", code=0)


def network(arcs, objective="max", more=""):
    rows = ", ".join(
        f'{{from = "{tail}", to = "{head}", lower = "{lower}", upper = "{upper}"}}'
        for tail, head, lower, upper in arcs
    )
    ends = 'source = "s"\nsink = "t"'
    return f'[network.a]\nobjective = "{objective}"\n{ends}\n{more}\narcs = [{rows}]\n'


def chain(length):
    return [(tail, head, 0, 9) for tail, head in pairwise(["s", *range(length), "t"])]


def two_sides(size):
    arcs = [("s", f"u{i}", 0, f"{i + 1}λ") for i in range(size)]
    arcs += [(f"v{i}", "t", 0, "1 - λ") for i in range(size)]
    return network(arcs + [(f"u{i}", f"v{i}", 0, 9) for i in range(size)], more="lambda = [0, 1]")


DECIMALS = " + ".join(f"{i}.5e-9000*λ^{i % 3}" for i in range(10))
CORRECTIONS = ", ".join(f'{{for = "1/{i}", read = 1}}' for i in range(2, 2000))
COPIES = ", ".join(f'{{from = "s@{t}", to = "0@{t}"}}' for t in range(1500))
LONG_WORK = {
    "expansion": network(chain(1), more="horizon = 499999") + PROCEDURE % "expansion-is-acyclic",
    "starting flow": network(chain(2000), "min") + PROCEDURE % "tdp",
    "steps": network(chain(100), "min") + PROCEDURE % "tdp-without-line-12",
    "pushes": two_sides(250) + PROCEDURE % "spm-movements",
    "decimals": ONE_ARC % "a" + CLAIM + f'test = "curve"\nrounded = true\npieces = ["{DECIMALS}"]',
    "arcs": network(chain(1), more="horizon = 5000")
    + CLAIM
    + f'test = "expansion"\nstage = "expanded"\nincludes = [{COPIES}]',
    "corrections": ONE_ARC % "a"
    + CLAIM
    + f'test = "breakpoints"\nexpect = "refuted"\nbreakpoints = {["2/3"] * 2000}\n'
    + f"correction = [{CORRECTIONS}]",
}


@pytest.mark.parametrize("kind", LONG_WORK)
def test_each_kind_of_long_work_stops_soon_after_its_time(run, monkeypatch, kind):
    monkeypatch.setattr(limits, "SECONDS", limits.SECONDS._replace(usual=1))
    # Or a fast machine would meet this limit first.
    monkeypatch.setattr(running, "STEPS", limits.STEPS._replace(usual=10**9))
    started = time.process_time()
    assert "seconds for the file is over" in reproduce(run, LONG_WORK[kind], code=2).stderr
    assert time.process_time() - started < 5
