"""Batches, sweeps and the nearest operator."""

import os
import random
import signal
import subprocess
import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext
from multiprocessing import get_context

import dask
import numpy as np
import psutil
import pytest
from distributed import Client, LocalCluster
from reference import floats, standard_form

import syllabary as sy
from syllabary.cli.executors import executor_for

FORMS = [
    *(
        (name, None)
        for name in ("ma", "ma-h", "txyz", "bs-two-sided", "qutrit-channel", "qudit-5", "qudit-29")
    ),
    ("C(TH|THS)*(T|ε)", 2),
    ("(HT)*<P>H?", 3),
    ("<T>C H?", 7),
    ("(HT)*", 2),
]
QUIET_AND_LOCAL = {
    "host": "127.0.0.1",
    "dashboard_address": None,
    "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    "silence_logs": 50,
}


def random_unitary(d, seed):
    generator = np.random.default_rng(seed)
    return np.linalg.qr(generator.normal(size=(d, d)) + 1j * generator.normal(size=(d, d)))[0]


@pytest.mark.parametrize(("name", "d"), FORMS)
def test_batches_equal_the_matrices_of_the_ranked_words(name, d):
    form, generator = sy.form(name, d), random.Random(1)
    length = 2000 if form.count(3) > 10**4 else 40
    last = form.count(1 if d == 7 else 30)
    for start in {0, max(0, form.count(0) - 17), generator.randrange(max(1, last - length))}:
        batches = list(form.batches(start, start + length, batch_size=700))
        assert [batch.start for batch in batches] == list(range(start, start + length, 700))
        matrices = np.concatenate([batch.matrices for batch in batches])
        for offset in {0, 16, 17, length - 1, *generator.sample(range(length), 25)}:
            assert np.allclose(
                matrices[offset], floats(form.unrank(start + offset), form.dimension)
            )


def test_a_batch_spans_many_tables():
    form, start = sy.form("ma"), 10**9
    (batch,) = form.batches(start, start + 200_000, batch_size=200_000)
    assert all(
        np.allclose(batch.matrices[i], floats(form.unrank(start + i)))
        for i in range(0, 200_000, 997)
    )


def test_batches_are_lazy_and_bounded():
    batch = next(sy.form("qudit-13").batches(0, 10**30))
    assert 1e6 < batch.matrices.nbytes < 5e6
    with pytest.raises(sy.InputError, match="only 192 words"):
        sy.form("C").batches(0, 193)


def total_trace(batch):
    return batch.start, float(abs(np.trace(batch.matrices, axis1=1, axis2=2)).sum())


def test_a_sweep_gives_the_same_on_threads():
    form = sy.form("qutrit")
    with ThreadPoolExecutor(2) as pool:
        assert list(form.sweep(total_trace, 5, 30_000, batch_size=99, executor=pool)) == list(
            form.sweep(total_trace, 5, 30_000, batch_size=99)
        )


@pytest.mark.parametrize(("d", "n"), [(2, 0), (2, 6), (3, 2), (5, 1)])
def test_nearest_against_brute_force(d, n):
    form = sy.form(standard_form(d))
    cliffords = np.array([floats(word, d) for word in form.words(0) if "W" not in word.gates])
    stems = [floats(word, d) for word in sy.form("<T>(<H'><T'>)*", d).words(n)]
    table = np.concatenate([stem @ cliffords for stem in stems])
    for seed in range(4):
        target = random_unitary(d, seed)
        distances = np.sqrt(1 - abs(np.trace(target.conj().T @ table, axis1=1, axis2=2)) / d)
        found = form.nearest(target, n)
        assert (found.searched, found.distance) == (len(table), pytest.approx(distances.min()))
        assert np.sqrt(1 - abs(np.vdot(target, floats(found.word, d))) / d) == pytest.approx(
            found.distance
        )
        assert form.accepts(found.word) and found.word.t_count <= n


@pytest.mark.parametrize(("d", "n"), [(2, 15), (7, 1), (11, 0)])
def test_an_operator_is_its_own_nearest(d, n):
    form, steps = sy.form(standard_form(d)), []
    word = form.sample(n, seed=1)
    found = form.nearest(1j * floats(word, d), n, progress=lambda *step: steps.append(step))
    assert found.word.equals(word, up_to_phase=True) and found.distance < 1e-12
    assert (steps[0], steps[-1]) == ((0, found.searched), (found.searched, found.searched))


def test_nearest_on_processes(shell, tmp_path):
    target = random_unitary(3, 1)
    np.save(tmp_path / "u.npy", target)
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        expected = sy.form("qutrit").nearest(target, 6, executor=pool)
    assert expected == sy.form("qutrit").nearest(target, 6)
    outcome = shell("syllabary nearest qutrit u.npy 6 --jobs 2 --json")
    assert outcome.json["word"] == str(expected.word) and outcome.err.startswith(
        "searching 16,124,184 operators"
    )


def test_a_dask_cluster_that_loses_a_worker(shell, tmp_path):
    form, marker = sy.form("ma"), tmp_path / "lost"
    stop = form.count(9)

    def trace(batch):
        return batch.start, float(abs(batch.matrices[:, 0, 0]).sum())

    def trace_or_die(batch):
        if batch.start == 100_000 and not marker.exists():
            marker.touch()
            os._exit(1)
        return trace(batch)

    with (
        # Or a fetch from the lost worker is retried for half a minute.
        dask.config.set({"distributed.comm.timeouts.connect": "5s"}),
        LocalCluster(n_workers=2, threads_per_worker=1, **QUIET_AND_LOCAL) as cluster,
        Client(cluster) as client,
    ):
        swept = list(
            form.sweep(trace_or_die, 0, stop, batch_size=10_000, executor=client.get_executor())
        )
        assert marker.exists() and swept == list(form.sweep(trace, 0, stop, batch_size=10_000))
        client.wait_for_workers(2)
        np.save(tmp_path / "u.npy", target := random_unitary(2, 1))
        outcome = shell(
            f"syllabary nearest ma u.npy 17 --scheduler {cluster.scheduler_address} --json"
        )
        assert outcome.json["word"] == str(form.nearest(target, 17).word)


def test_sweeps_on_dask_share_no_task():
    form = sy.form("ma")
    with (
        LocalCluster(n_workers=1, processes=False, protocol="tcp://", **QUIET_AND_LOCAL) as cluster,
        Client(cluster) as client,
    ):
        executor, keys = client.get_executor(), []
        submit = client.submit
        client.submit = lambda *call: keys.append((future := submit(*call)).key) or future
        stopped, going = (
            form.sweep(len, 0, 2000, batch_size=100, executor=executor) for _ in range(2)
        )
        next(stopped), next(going), stopped.close()
        assert len(list(going)) == 19 and len(set(keys)) == 40


def test_a_cluster_with_no_worker(run, monkeypatch):
    monkeypatch.setattr("syllabary.forms.sweeps.sweep._PATIENCE_SECONDS", 0.05)
    monkeypatch.setattr("syllabary.cli.cluster._POLL_SECONDS", 0.05)
    monkeypatch.setattr("syllabary.forms.approximation.meet_in_the_middle._STEPS_PER_TASK", 1)
    with LocalCluster(n_workers=0, **QUIET_AND_LOCAL) as cluster, Client(cluster) as client:
        where = ["--scheduler", cluster.scheduler_address, "--wait", "0.2"]
        status, _, err = run("nearest", "qutrit", "-", 1, *where, stdin=str(np.eye(3)))
        assert status == 2 and "waiting up to 0.2" in err and "dask worker" in err
        with (
            warnings.catch_warnings(action="error", category=sy.SyllabaryWarning),
            pytest.raises(sy.SyllabaryWarning, match="check that it has workers"),
        ):
            sy.form("qutrit").nearest(np.eye(3), 1, executor=client.get_executor())


@pytest.mark.parametrize("lacking", ["scheduler", "worker"])
def test_a_cluster_that_lacks_syllabary(run, tmp_path, lacking):
    hide = "import sys; sys.modules['syllabary'] = None"
    script = f"""
import sys, distributed
with distributed.LocalCluster(n_workers={int(lacking == "worker")}, **{QUIET_AND_LOCAL}) as cluster:
    with distributed.Client(cluster) as client:
        client.{"run" if lacking == "worker" else "run_on_scheduler"}(exec, {hide!r}, {{}})
    print(cluster.scheduler_address, flush=True)
    sys.stdin.read()
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, **pipes) as cluster:
        address = cluster.stdout.readline().strip()
        status, _, err = run("nearest", "ma", "-", 3, "--scheduler", address, stdin="1 0; 0 1")
    assert status == 2 and f"error: the {lacking}" in err and "lacks syllabary" in err


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_workers_end_with_the_command(tmp_path, ending):
    np.save(tmp_path / "u.npy", random_unitary(3, 1))
    command = [sys.executable, "-m", "syllabary", "nearest", "qutrit", "u.npy", "14", "-j", "2"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE) as search:
        # Two workers, and the process that tracks their semaphores.
        while len(psutil.Process(search.pid).children()) < 3 and search.poll() is None:
            time.sleep(0.05)
        time.sleep(0.2)
        search.send_signal(ending)
        # Every child holds the pipe, so it closes only when all have ended.
        search.communicate(timeout=60)
    assert search.returncode in (-ending, 128 + ending)


def test_windows_allows_61_workers(monkeypatch):
    monkeypatch.setattr("sys.platform", "win32")
    monkeypatch.setattr("syllabary.cli.executors._pool", nullcontext)
    with executor_for(64, None, 0) as jobs:
        assert jobs == 61
