"""Programs, Python functions and adapters, through the command."""

import json
import os
import shlex
import signal
import subprocess
import sys
import time
from importlib import metadata
from pathlib import Path
from xml.etree import ElementTree

import psutil
import pytest

from support import FIVE

WRAPS = "print(value % 2**31)"


def is_gone(pid):
    for _ in range(100):
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.05)
    return False


@pytest.mark.parametrize("argument", ["{}", ""])
def test_a_right_program_is_judged_by_what_it_prints_and_not_its_exit_code(
    findings, program, argument
):
    command = program("print('c done'); print('s', value); sys.exit(1)", argument)
    assert findings("--command", command, "--examples", 40, code=0) == []
    assert not Path("exactflow-findings").exists()


@pytest.mark.parametrize(
    ("on_a_loop", "kind"),
    [
        ("value += 1", "wrong-value"),
        ("print('f', source, source, -1)", "invalid-flow"),
        ("os.abort()", "crash"),
        ("1 / 0", "crash"),
        ("print('Error: a loop'); sys.exit(0)", "unreadable"),
        ("sys.stdout.buffer.write(b'\\xff' * 10**7)", "unreadable"),
        ("\n    while True: print('x' * 9999)", "timeout"),
    ],
)
def test_each_way_of_failing_is_a_kind_of_its_own(findings, program, on_a_loop, kind):
    command = program(f"if has_loop: {on_a_loop}\nprint('s', value)")
    (finding,) = findings("--command", command, "--timeout", 1, "--family", "loops")
    assert (finding["kind"], len(finding["network"]["arcs"])) == (kind, 1)
    assert "loops" in finding["needs"]
    assert len(finding["output"]) <= 4000


def test_what_a_solver_does_not_claim_can_be_left_out(findings, program):
    command = program("print(value % 2**31 + has_loop)")
    assert (
        findings(
            "--command", command, "--without", "loops,sums-past-2^31", "--examples", 40, code=0
        )
        == []
    )


def test_a_finding_has_all_that_it_takes_to_replay_it(run, findings, program):
    (finding,) = findings("--command", program(WRAPS), "--junit", "report.xml")
    folder = Path(finding["folder"])
    assert list(folder.parent.iterdir()) == [folder]
    assert (folder / "input.max").read_text() == "p max 2 1\nn 1 s\nn 2 t\na 1 2 2147483648\n"
    assert json.loads((folder / "finding.json").read_text()) == finding
    run("check", folder / "network.json", folder / "answer.json")
    assert (
        "It needs a capacity above 2³¹ − 1."
        in run(*shlex.split(finding["replay"])[1:], code=1).stdout
    )
    assert "wrong-value" in ElementTree.parse("report.xml").find(".//failure").get("message")

    # The saved finding runs first, long before its family comes round.
    assert (
        findings("--command", program(WRAPS), "--examples", 1)[0]["network"] == finding["network"]
    )
    mended = run("hunt", "--command", program("print(value)"), "--examples", 1)
    assert "right on 1 saved finding" in mended.stderr
    run(*shlex.split(finding["replay"])[1:])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--command", "no-such-program {}"], "cannot run no-such-program"),
        (["--command", "echo 7 | cat"], "without a shell"),
        (["--command", "echo '7"], "Close the quotation"),
        (["--command", "echo $(touch made) 7"], "how it is wired"),
        (["--command", "cat {}"], "a 1 2 3"),
        (["--command", "echo 7", "--input", "dimacs", "--parametric"], "DIMACS holds only"),
        (["--command", "echo 7", "--without", "loop"], 'Did you mean "loops"?'),
        (["--command", "echo 7", "--family", "monotone"], "needs --parametric"),
        (["--python", "math:nothing"], "cannot load it"),
        (["--python", "builtins:repr"], "how it is wired"),
        (["--adapter", "scipi"], 'Did you mean "scipy"?'),
        ([], "needs one solver"),
    ],
)
def test_a_hunt_that_is_set_up_wrongly_exits_2_with_no_findings(run, options, words):
    result = run("hunt", *options, "--json", code=2)
    assert words in result.stderr
    assert (result.stdout, os.listdir()) == ("", [])


def test_a_program_that_times_out_is_ended_with_its_descendants(findings, program):
    ending = """
if has_loop:
    for leaves_the_group in (False, True):
        if not os.fork():
            if leaves_the_group:
                os.setsid()
            print(os.getpid(), file=open("children", "a"), flush=True)
            break
    __import__("time").sleep(99)
print(value)
"""
    assert (
        findings("--command", program(ending), "--timeout", 0.5, "--family", "loops")[0]["kind"]
        == "timeout"
    )
    children = [int(pid) for pid in Path("children").read_text().split()]
    assert len(children) >= 2
    assert all(map(is_gone, children))


@pytest.mark.parametrize(
    ("on_a_loop", "kind"),
    [
        ("raise KeyError(7)", "crash"),
        ("exit()", "crash"),
        ("os._exit(0)", "crash"),
        ("ctypes.string_at(0)", "crash"),
        ("time.sleep(99)", "timeout"),
        ("return None", "unreadable"),
        ("return {**answer.to_dict(), 'proof': {'kind': 'cuts'}}", "rejected-proof"),
    ],
)
def test_a_function_that_dies_is_a_finding_and_not_the_end(findings, on_a_loop, kind):
    Path("mine.py").write_text(f"""
import ctypes, os, sys, time, exactflow
def solve(network):
    print("thinking", sys.stdin.read())
    answer = exactflow.solve(network)
    if any(arc.tail == arc.head for arc in network.arcs()):
        {on_a_loop}
    return answer
""")
    (finding,) = findings("--python", "mine:solve", "--timeout", 1, "--family", "loops")
    assert (finding["kind"], len(finding["network"]["arcs"])) == (kind, 1)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interrupt_while_shrinking_loses_nothing(findings, program, stop):
    ending = """
if os.path.exists("exactflow-findings") and not os.path.exists("go-on"):
    print(os.getpid(), file=open("waiting", "w"), flush=True)
    __import__("time").sleep(99)
"""
    command = ["hunt", "--command", program(ending + WRAPS), "--timeout", "99"]
    with subprocess.Popen(
        [sys.executable, "-m", "exactflow", *command, "--json"],
        stdout=subprocess.PIPE,
        # The test itself may be running with these ignored, as under nohup.
        preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL),
    ) as hunt:
        while hunt.poll() is None and not (
            Path("waiting").exists() and Path("waiting").read_text()
        ):
            time.sleep(0.05)
        hunt.send_signal(stop)
        report = json.loads(hunt.communicate()[0])
    assert (hunt.returncode, report["interrupted"], report["findings"][0]["minimal"]) == (
        1,
        True,
        False,
    )
    assert is_gone(int(Path("waiting").read_text()))
    Path("go-on").touch()
    notes = Path(report["findings"][0]["folder"], "notes.txt")
    notes.touch()
    (finding,) = findings(*command[1:], "--examples", 1)
    assert (finding["minimal"], list(notes.parent.iterdir())) == (True, [notes])


def test_exactflow_itself_as_a_program_that_reads_json(findings):
    command = shlex.join([sys.executable, "-m", "exactflow", "solve", "-", "--json"])
    assert (
        findings(
            "--command", command, "--objective", "min", "--parametric", "--examples", 3, code=0
        )
        == []
    )


@pytest.mark.parametrize("algorithm", ["auto", *FIVE, "dinic"])
def test_our_own_algorithms_stand_up(findings, algorithm):
    assert (
        findings(
            "--adapter", algorithm, "--parametric", "--examples", 60, "--max-nodes", 200, code=0
        )
        == []
    )


@pytest.mark.parametrize("library", ["networkx", "ortools", "igraph"])
def test_a_library_is_not_accused_where_it_is_right(findings, library):
    pytest.importorskip(library)
    assert findings("--adapter", library, "--examples", 100, code=0) == []


@pytest.mark.parametrize(
    ("adapter", "library", "version", "kind", "needs"),
    [
        ("scipy", "scipy", "1.17", "wrong-value", "sums-past-2^31"),
        ("networkx-float", "networkx", "3.6", "wrong-cut", "decimals"),
        ("pseudoflow", "pseudoflow", "2022.12", "missed-breakpoint", None),
    ],
)
def test_the_known_faults_of_real_libraries_are_found(
    findings, adapter, library, version, kind, needs
):
    pytest.importorskip(library)
    if not metadata.version(library).startswith(version):
        pytest.skip(f"the fault is known in {library} {version}")
    finding, *_met_in_shrinking = findings("--adapter", adapter, "--examples", 5000)
    assert (finding["kind"], finding["minimal"]) == (kind, True)
    assert needs is None or needs in finding["needs"]


def test_generate_writes_the_hunts_networks_with_their_answers(run):
    files = json.loads(
        run("generate", "--count", 20, "--out", "a", "--format", "dimacs", "--json").stdout
    )["files"]
    run("generate", "--count", 20, "--out", "b", "--format", "dimacs")
    for file in map(Path, files):
        run("check", file, file.with_suffix(".answer.json"))
        assert file.read_text() == Path("b", file.name).read_text()
    assert run("generate", "--format", "dimacs").stdout == Path(files[0]).read_text()
    assert run("generate", "--seed", 1).stdout != run("generate").stdout
    assert '"lambda"' in run("generate", "close-breakpoints", "--parametric").stdout
    assert "parallel-arcs" in run("generate", "--list").stdout


@pytest.mark.parametrize(
    ("upper", "settings", "unclaimed"),
    [
        ("2.5", {}, "decimals"),
        ("1/3", {}, "fractions"),
        ("inf", {}, "infinite-capacity"),
        ("3", {"objective": "min"}, "the objective min"),
        ("1 + lambda", {"lambda": ["1", "1"]}, "a range of λ"),
    ],
)
def test_a_library_is_not_blamed_for_what_its_adapter_drops(run, upper, settings, unclaimed):
    arcs = [{"from": "s", "to": "a", "upper": upper}, {"from": "a", "to": "t", "upper": "5"}]
    network = {"objective": "max", "source": "s", "sink": "t", "arcs": arcs} | settings
    Path("mine.json").write_text(json.dumps(network))
    refusal = run("hunt", "--adapter", "networkx", "--replay", "mine.json", code=2).stderr
    assert f"mine.json: it has {unclaimed}, which the adapter networkx does not take" in refusal


def test_a_replayed_network_has_the_nodes_1_to_n_though_one_has_no_arc(run):
    pytest.importorskip("scipy")
    network = {"objective": "max", "source": "1", "sink": "3", "nodes": {"2": {}}}
    arcs = [{"from": "1", "to": "3", "upper": "2"}]
    Path("mine.json").write_text(json.dumps(network | {"arcs": arcs}))
    replayed = run("hunt", "--adapter", "scipy", "--replay", "mine.json")
    assert "Nothing wrong on 1 network" in replayed.stdout


@pytest.mark.parametrize("settings", [{"objective": "min"}, {"lambda": ["1", "1"]}])
def test_a_program_is_not_replayed_on_what_dimacs_cannot_hold(run, program, settings):
    arcs = [{"from": "s", "to": "t", "upper": "2"}]
    network = {"objective": "max", "source": "s", "sink": "t", "arcs": arcs} | settings
    Path("mine.json").write_text(json.dumps(network))
    refusal = run("hunt", "--command", program("print(value)"), "--replay", "mine.json", code=2)
    assert "mine.json: DIMACS cannot hold this network" in refusal.stderr
