"""Against a real scheduler and two workers, started here on loopback."""

import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import pytest

import courseswarm as cs
from courseswarm.cli.main import main
from courseswarm.cluster import connect, worker_count

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
STUDY = {"functions": [1, 7, 12], "methods": ["hpso-ga", "cso"], "dim": 10, "evaluations": 20_000}


@contextmanager
def dask(folder, *words):
    """In an empty folder, so that a worker has none of the user's files."""
    command = [sys.executable, "-m", "dask", *words, *LOOPBACK, "--scheduler-file", "address.json"]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def untimed(report):
    return [row | {"seconds": 0} for row in report.runs]


def test_a_cluster_from_its_start_to_its_end(tmp_path, monkeypatch):
    """One test, since starting the processes takes longer than everything else."""
    monkeypatch.setattr("courseswarm.studies.report._save", lambda figure, path: path.touch())
    home = tmp_path / "cluster"
    home.mkdir()
    with ExitStack() as running:
        scheduler = running.enter_context(dask(home, "scheduler", "--port", "0"))
        address = read_address(home / "address.json")
        client = running.enter_context(distributed.Client(address, set_as_default=False))
        with pytest.raises(cs.InputError, match="has no workers"), connect(address, timeout=2):
            pass

        worker = ["worker", "--nthreads", "1", "--no-nanny", "--local-directory", "."]
        workers = [running.enter_context(dask(home, *worker)) for _ in range(2)]
        client.wait_for_workers(2, timeout=120)
        executor = running.enter_context(connect(address))
        assert worker_count(executor) == 2

        check_errors_come_back(executor)
        check_the_best_of_two_swarms_is_kept(client)
        check_equal_points_are_each_evaluated(client)
        check_a_study_survives_a_lost_worker(tmp_path, client, workers[0])
        assert worker_count(executor) == 1
        check_the_command_runs_there(tmp_path, address, client)

        client.close()
        sleeping = executor.submit(time.sleep, 60)
        scheduler.kill()
        with pytest.raises(ConnectionError, match=f"The Dask cluster at {address} failed"):
            sleeping.result(timeout=60)


def read_address(file):
    for _ in range(1200):
        try:
            return json.loads(file.read_text())["address"]
        except (OSError, ValueError):
            time.sleep(0.1)
    pytest.fail("the scheduler did not start")


def check_errors_come_back(executor):
    with pytest.raises(cs.InputError, match="students is 0"):
        executor.submit(cs.generate, students=0).result()


def check_the_best_of_two_swarms_is_kept(client):
    cohort, options = cs.generate(students=40), {"method": "hpso-ga", "iterations": 5}
    alone = [cs.solve(cohort, seed=seed, **options).satisfaction.overall for seed in (1, 2)]
    assert cs.solve(cohort, seed=1, executor=client, **options).satisfaction.overall == max(alone)


def check_equal_points_are_each_evaluated(client):
    def noise(x):
        worker = distributed.get_worker()
        worker.calls = getattr(worker, "calls", 0) + 1
        return 0.0

    def calls():
        return sum(client.run(lambda dask_worker: getattr(dask_worker, "calls", 0)).values())

    executor = client.get_executor()
    for workers in (client, executor, executor.map):
        before = calls()
        found = cs.minimize(noise, [(0, 1)], integrality=[True], evaluations=8, workers=workers)
        assert calls() - before == found.nfev == 8


def check_a_study_survives_a_lost_worker(folder, client, worker):
    def kill(done, total):
        if done == 6:
            worker.kill()

    local = cs.studies.reproduce_cec2013(folder / "local", runs=4, **STUDY)
    remote = cs.studies.reproduce_cec2013(
        folder / "remote", runs=4, executor=client, progress=kill, **STUDY
    )
    assert worker.poll() is not None
    assert len(remote.runs) == 24
    assert untimed(remote) == untimed(local)


def check_the_command_runs_there(folder, address, client):
    def tasks_done():
        return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())

    before = tasks_done()
    words = ["reproduce", "cec2013", "--quick", "--functions=1", "--methods=cso", "--scheduler"]
    assert main([*words, address, "--out", str(folder / "command")]) == 0
    assert tasks_done() == before + 5


@pytest.mark.parametrize("listening", [False, True])
def test_a_port_without_a_scheduler_is_refused(listening):
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if listening:
            port.listen()
        address = f"tcp://127.0.0.1:{port.getsockname()[1]}"
        refused = pytest.raises(cs.InputError, match="No Dask scheduler answers")
        with refused, connect(address, timeout=0.3):
            pass


@pytest.mark.parametrize("address", ["", "nonsense://", "tcp://127.0.0.1:port"])
def test_what_is_no_address_is_refused(address):
    with pytest.raises(cs.InputError, match="tcp://HOST:PORT"), connect(address):
        pass
