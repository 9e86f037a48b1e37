import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import grpc
import pandas as pd
import pytest
from conftest import QUICK, need

import limen
from limen import _engine
from limen.v1 import command_pb2, command_pb2_grpc


def eventually(holds):
    for _ in range(300):
        if holds():
            return
        time.sleep(0.1)
    pytest.fail("it never held")


def status(pid):
    """The fields after the process's name, or none if it has gone."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []


def test_the_engine_stays_warm_and_is_replaced_if_it_dies(trial):
    limen.analyze(trial, **QUICK)
    first = _engine._engine.process
    limen.analyze(trial, **QUICK)
    assert _engine._engine.process is first
    first.kill()
    first.wait()
    assert len(limen.analyze(trial, **QUICK).results) == 4


@pytest.mark.parametrize("metadata", [(), (("authorization", "Bearer guess"),)])
def test_nobody_else_gets_in(metadata):
    stub = command_pb2_grpc.CommandServiceStub(_engine.local().channel)
    with pytest.raises(grpc.RpcError) as caught:
        list(stub.Run(command_pb2.RunRequest(arguments=["analyze", "--help"]), metadata=metadata))
    assert caught.value.code() == grpc.StatusCode.UNAUTHENTICATED


def test_it_listens_on_loopback_alone():
    need(Path("/proc/net/tcp").exists(), "Linux")
    port = f":{int(_engine.local().address.split(':')[1]):04X}"
    lines = [line.split() for table in Path("/proc/net").glob("tcp*") for line in table.read_text().splitlines()]
    listening = [line[1] for line in lines if line[1].endswith(port) and line[3] == "0A"]
    assert listening and all(place.endswith("0100007F" + port) for place in listening)


def test_the_engine_ends_when_its_caller_is_killed():
    need(status("self"), "Linux")
    script = "from limen import _engine as e; e.local(); print(e._engine.process.pid, flush=True); input()"
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as caller:
        pid = int(caller.stdout.readline())
        caller.kill()
    eventually(lambda: status(pid)[:1] in ([], ["Z"]))


def test_an_interrupt_stops_the_work_and_leaves_no_file(trial, tmp_path, monkeypatch):
    need(status("self"), "Linux")
    limen.analyze(trial, **QUICK)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    pid = _engine._engine.process.pid
    threading.Timer(2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        slow = dict(learner="xgboost", folds=20, repeats=50, xgboost_rounds=2000, xgboost_learning_rate=0.001)
        limen.analyze(pd.concat([trial] * 50), **{**QUICK, **slow}, covariates="age")

    def idle():
        before = int(status(pid)[11])
        time.sleep(0.5)
        return int(status(pid)[11]) - before < 5

    eventually(idle)
    assert not list(tmp_path.iterdir())
    assert len(limen.analyze(trial, **QUICK).results) == 4 and _engine._engine.process.pid == pid


def test_without_java_it_says_so(trial, tmp_path, monkeypatch):
    limen.stop()
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(limen.LimenError, match="Java 17"):
        limen.analyze(trial, **QUICK)
