"""Fleets against brute force over every way to deal the jobs out."""

import json
import math
import random
import re
from fractions import Fraction
from functools import cache
from itertools import pairwise, permutations

import networkx
import pytest

import exactflow
from exactflow.problems.scheduling import timelines
from exactflow.problems.scheduling.places import Globe
from support import proved


def instance(seed):
    """Return jobs, `schedule`'s keywords, and the rule for one job after another."""
    draw = random.Random(seed)
    places = "ABC"[: draw.randint(1, 3)]
    span, lengths = draw.choice([(2, [0, 0, 1]), (6, [0, 1, 2]), (12, [1, 2, 3, Fraction(1, 2)])])
    jobs = []
    for job in range(draw.randint(1, 7)):
        start = draw.randint(0, span)
        ends = draw.choices(places, k=2)
        jobs.append((job, start, start + draw.choice(lengths), *ends, draw.randint(0, 4)))
    table = {(a, b): draw.choice([0, 0, 1, 3, "never"]) for a in places for b in places}
    travel = draw.choice(["instant", "same-stop", table])
    pause = draw.choice([0, 0, 0, Fraction(1, 2)])
    pairs = [pair for pair in permutations(range(len(jobs)), 2) if draw.random() < 0.3]
    setups = {pair: draw.choice([1, 2, "never"]) for pair in pairs} if seed % 3 == 0 else {}

    def follows(first, then):
        ends = jobs[first][4], jobs[then][3]
        same = 0 if ends[0] == ends[1] else "never"
        way = 0 if travel == "instant" else same if travel == "same-stop" else table[ends]
        times = way, setups.get((first, then), 0)
        return "never" not in times and jobs[first][2] + pause + sum(times) <= jobs[then][1]

    used = {place for job in jobs for place in job[3:5]}
    if travel is table:
        travel = {pair: time for pair, time in table.items() if used.issuperset(pair)}
    return jobs, {"travel": travel, "turnaround": pause, "setups": setups or None}, follows


def fewest(count, follows):
    @cache
    def more(left, last):
        return min(
            (more(left - {job}, job) + (last is None or not follows(last, job)) for job in left),
            default=0,
        )

    return more(frozenset(range(count)), None)


@pytest.mark.parametrize("all_links", [0, 1000], ids=["links as needed", "all links"])
def test_the_fleet_is_the_least_and_its_reason_is_true(monkeypatch, all_links):
    monkeypatch.setattr(timelines, "ALL_LINKS_UP_TO", all_links)
    kinds = set()
    for seed in range(700):
        jobs, keywords, follows = instance(seed)
        fleet, every = exactflow.schedule(jobs, **keywords), range(len(jobs))
        assert fleet.machines == fewest(len(jobs), follows), seed
        assert sorted(job for chain in fleet.chains for job in chain) == list(every)
        assert all(follows(*pair) for chain in fleet.chains for pair in pairwise(chain))
        graph = networkx.DiGraph([pair for pair in permutations(every, 2) if follows(*pair)])
        graph.add_nodes_from(every)
        reason = fleet.reason
        kinds.add(reason.kind)
        if reason.kind == "conflict":
            assert len(reason.jobs) == fleet.machines
            assert not any(networkx.has_path(graph, *p) for p in permutations(reason.jobs, 2)), seed
        elif reason.kind == "cut":
            assert len(reason.jobs) - len(reason.before) == fleet.machines
            for then in reason.jobs:
                for first in set(graph.predecessors(then)) - set(reason.before):
                    assert jobs[first][1:3] == jobs[then][1:3], seed  # Alike, of zero length.
    assert kinds == {"conflict", "cut", "orders"}


def test_the_capacity_is_that_of_the_papers_network(monkeypatch):
    monkeypatch.setattr(timelines, "ALL_LINKS_UP_TO", 0)
    for seed in range(500):
        jobs, keywords, follows = instance(seed)
        if any(job[1] == job[2] for job in jobs):
            continue
        paper = exactflow.Network("s", "t", objective="min", lambda_range=(0, 1))
        for job, *_, load in jobs:
            paper.add_arc("s", f"{job}'", upper=load)
            paper.add_arc(f"{job}'", f"{job}''", lower=f"{load}λ", upper=load)
            paper.add_arc(f"{job}''", "t", upper=load)
            for then, *_ in jobs:
                if follows(job, then):
                    paper.add_arc(f"{job}''", f"{then}'", upper=load)
        capacity = exactflow.schedule(jobs, parametric=True, **keywords).capacity
        assert capacity == proved(paper, "dinic"), seed


def test_the_capacity_bends_where_a_small_job_is_full():
    # The last job needs 4λ, and only 1 of the first job's 4λ can reach it.
    jobs = [("a", 0, 1, "A", "B", 4), ("b", 1, 2, "B", "C", 1), ("c", 2, 3, "C", "D", 4)]
    capacity = exactflow.schedule(jobs, parametric=True).capacity
    assert [str(piece) for piece in capacity.pieces] == ["4λ", "-1 + 8λ"]


def test_where_no_set_of_jobs_conflicts_the_reason_is_the_cut():
    # Two ferries come to B, one goes on to C, and two leave from there.
    jobs = ["a 0 1 A B", "b 0 1 A B", "c 1 2 B C", "d 2 3 C D", "e 2 3 C D"]
    fleet = exactflow.schedule([tuple(job.split()) for job in jobs])
    assert (fleet.machines, fleet.reason.kind) == (3, "cut")
    assert "at least 3" in fleet.reason.text


def test_jobs_of_zero_length_in_a_circle_still_need_a_machine():
    there_and_back = [("out", 5, 5, "A", "B"), ("back", 5, 5, "B", "A"), ("far", 0, 1, "C", "C")]
    assert exactflow.schedule(there_and_back).machines == 2
    assert exactflow.schedule([(n, 5, 5) for n in range(300)]).chains == [list(range(300))]


def test_a_tangle_too_large_to_try_is_refused_and_not_guessed():
    jobs = [(n, 5, 5, *("AB", "BA")[n // 5]) for n in range(10)]
    with pytest.raises(exactflow.InputError, match=r"in a circle.*--turnaround"):
        exactflow.schedule(jobs)


@pytest.mark.parametrize(("start", "machines"), [("10:06:43", 2), ("10:06:44", 1)])
def test_a_speed_is_over_the_great_circle(start, machines):
    # A degree of the equator is 6371π/180 km, which takes 4003.02 s at 100 km/h.
    jobs = [("a", "8:00", "9:00", "P", "P"), ("b", start, "11:00", "Q", "Q")]
    places = {"P": (0, 179.5), "Q": (0, -179.5)}
    assert exactflow.schedule(jobs, travel=100, places=places).machines == machines


def test_no_float_decides_a_travel_time():
    points = {"P": (0, 0), "Q": (0, 90), "N": (90, 3), "M": (90, 77)}
    pi = Fraction("3.14159265358979323846264338327950288")  # A little below the true one.
    for ticks, divisor in ((1001, pi), (1000, pi + Fraction(1, 10**30))):
        assert Globe(points, 2000 / divisor / 6371).ticks("P", "Q") == ticks
    assert Globe(points, 1).ticks("N", "M") == 0
    assert Globe(points, 1).ticks("P", "N") == math.ceil(6371 * pi / 2)


def test_a_jobs_own_set_up_comes_before_its_start():
    jobs = [
        {"id": "a", "start": "8:00", "end": "9:00"},
        {"id": "b", "start": "9:10", "end": "9:30"},
    ]
    fleets = [exactflow.schedule([jobs[0], jobs[1] | {"setup": time}]) for time in (10, 11)]
    assert [fleet.machines for fleet in fleets] == [1, 2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--travel", "30"], "a speed needs coordinates"),
        (["--travel", "0"], "not above 0"),
        (["--travel", "same_stop"], 'Did you mean "same-stop"'),
        (["--turnaround", "-5"], "--turnaround: .* is negative"),
        (["--date", "2025-02-30"], "--date: cannot read"),
        (["--date", "2025-02-03"], "needs jobs with dates"),
        (["--route-type", "3"], "is for a GTFS feed"),
        (["-o", "x", "--answer", "x"], "two results"),
    ],
)
def test_a_bad_option_gets_one_message(run, arguments, message):
    assert re.search(message, run("schedule", "ferries", *arguments, code=2).stderr)


@pytest.mark.parametrize("job", ["schedule ferries", "select bakery", "densest towns"])
def test_a_job_writes_what_check_and_crosscheck_take(run, job):
    printed = run(*job.split(), "--network", "n.json", "--answer", "a.json", "--json").stdout
    assert json.loads(printed)["notes"]
    assert "Verified" in run("check", "n.json", "a.json").stdout
    assert json.loads(run("crosscheck", "n.json", "--json").stdout)["ok"]


def test_the_chains_are_saved_as_csv_in_which_names_stay_text(run, tmp_path):
    run("schedule", "-", "-o", "out.csv", stdin="id,start,end\n=1+1,23:00,25:00:30\nb,8:00,9:00\n")
    assert (tmp_path / "out.csv").read_text().splitlines() == [
        "machine,job,start,end", "1,b,08:00,09:00", "1,'=1+1,23:00,25:00:30",
    ]  # fmt: skip
