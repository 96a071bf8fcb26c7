"""Local processes, and a real Dask cluster on loopback."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

from exactflow.verify.crosscheck import parallel

# It is wrong only on one rare kind of network, so that several batches pass first.
RARELY_WRONG = """
import os, signal, exactflow
def solve(network):
    if os.environ.get("DOOMED") and not os.path.exists(__file__ + ".killed"):
        open(__file__ + ".killed", "w").close()
        os.kill(os.getppid(), signal.SIGKILL)  # The Dask worker that the test started.
    value = exactflow.solve(network).value()
    return value + (value == 28)
"""
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def hunt(run):
    Path("rare.py").write_text(RARELY_WRONG)

    def report(out, *options):
        target = f"{Path('rare.py').resolve()}:solve"
        arguments = ["--python", target, "--input", "dimacs", "--examples", 2000, "--out", out]
        found = json.loads(run("hunt", *arguments, *options, "--json", code=1).stdout)
        return found["tried"], [(f["origin"], f["network"]) for f in found["findings"]]

    return report


@pytest.fixture
def cluster(tmp_path):
    """Yield a scheduler's address and its two workers, the second of which is doomed."""
    pytest.importorskip("distributed")
    dask, file = [sys.executable, "-m", "dask"], tmp_path / "scheduler.json"
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": tmp_path}
    started = [
        subprocess.Popen(
            [*dask, "scheduler", *LOOPBACK, "--port", "0", "--scheduler-file", file], **quiet
        )
    ]
    try:
        worker = [
            *dask,
            "worker",
            *LOOPBACK,
            "--scheduler-file",
            file,
            "--nthreads",
            "1",
            "--no-nanny",
        ]
        started += [
            subprocess.Popen(worker, env={**os.environ, "DOOMED": doomed}, **quiet)
            for doomed in ("", "1")
        ]
        from distributed import Client

        with Client(scheduler_file=file, timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
        yield json.loads(file.read_text())["address"], started[1:]
    finally:
        for process in started:
            process.kill()
            process.wait()


def test_local_processes_find_what_one_process_finds(hunt):
    alone = hunt("alone")
    assert alone[0] > 200
    assert hunt("again") == alone == hunt("together", "--jobs", 2)


def test_a_cluster_finds_the_same_though_a_worker_is_killed(run, hunt, cluster):
    address, workers = cluster
    assert hunt("cluster", "--scheduler", address) == hunt("alone")
    time.sleep(0.1)
    assert [worker.poll() for worker in workers] == [None, -9]
    assert json.loads(run("crosscheck", "--cases", "--scheduler", address, "--json").stdout)["ok"]
    shared = run("crosscheck", "grigoras-figure-5-1", "-a", "dinic", "--scheduler", address)
    assert "Proved for every λ: dinic." in shared.stdout


def test_a_scheduler_that_does_not_answer_is_bad_input(run, cluster, monkeypatch):
    for worker in cluster[1]:
        worker.kill()
        worker.wait()
    time.sleep(1)
    monkeypatch.setattr(parallel, "_SECONDS_TO_CONNECT", 1)
    assert "dask worker" in run("crosscheck", "--cases", "--scheduler", cluster[0], code=2).stderr


def test_a_batch_of_crosschecks_writes_junit(run):
    Path("a\x01<b>").write_text("p max 2 1\nn 1 s\nn 2 t\na 1 2 7\n")
    run("crosscheck", "a\x01<b>", "grigoras-figure-5-1", "--jobs", 2, "--junit", "report.xml")
    suite = ElementTree.parse("report.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "skipped")] == ["14", "0", "1"]
    assert suite.find("testcase").get("classname") == "a\ufffd<b>"


def test_a_program_that_has_run_here_runs_on_other_processes_too(run, program):
    command = program("print(value)")
    report = run("hunt", "--command", command, "--examples", 5, "--jobs", 2, "--json").stdout
    assert json.loads(report)["covered"]["value"] == 5
