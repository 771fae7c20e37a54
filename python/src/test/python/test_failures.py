import ctypes
import os
import pickle
import signal
import socket
import sys
import threading
import time
from pathlib import Path

import pytest
from conftest import submit
from py4j.protocol import Py4JJavaError

from pyspark import TaskContext
from pyspark.errors import PythonException
from pyspark.sql import SparkSession


def failure_of(rdd):
    with pytest.raises(Py4JJavaError) as caught:
        rdd.collect()
    return str(caught.value)


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def test_an_exception_comes_with_its_line_and_without_a_java_stack(sc):
    text = failure_of(sc.range(2).map(lambda n: 1 / n).cache().map(str))

    assert "1 / n" in text and text.endswith("ZeroDivisionError: division by zero")
    assert "collect at test_failures.py:" in text
    assert "\tat " not in text and "_worker" not in text


def test_a_functions_failure_is_also_a_python_exception(sc):
    with pytest.raises(PythonException, match="ZeroDivisionError"):
        sc.range(1).map(lambda n: 1 / n).count()


def test_a_missing_module_gets_its_remedy(sc):
    assert "lacks absent. Install it on every node" in failure_of(sc.range(1).map(lambda _: __import__("absent")))


def test_a_bad_capture_is_found(sc):
    class Client:
        def __init__(self):
            self.lock = threading.Lock()

    client = Client()
    with pytest.raises(pickle.PicklingError, match=r"test_failures.py:\d+, variable client.lock"):
        sc.range(1).map(lambda _: client).collect()


@pytest.mark.parametrize(
    ("end", "cause"),
    [
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "was killed, most likely for want of memory"),
        (lambda: ctypes.string_at(0), "crashed with signal 11"),
        (lambda: os._exit(3), "exited with code 3"),
    ],
)
def test_the_end_of_a_worker_is_explained(sc, end, cause):
    assert cause in failure_of(sc.range(1).map(lambda _: end()))


def test_a_killed_worker_costs_one_attempt_and_accumulators_count_once(sc):
    seen = sc.accumulator(0)

    def die_once(n):
        seen.add(1)
        if n == 7 and TaskContext.get().attemptNumber() == 0:
            os.kill(os.getpid(), signal.SIGKILL)
        return n

    assert sc.range(10).map(die_once).sum() == 45
    assert seen.value == 10


def test_a_key_whose_hash_differs_between_processes_is_refused(sc):
    class Unstable(int):
        def __hash__(self):
            return int(self) + TaskContext.get().stageId()

    assert "another hash in each process" in failure_of(sc.range(9).keyBy(Unstable).groupByKey(2))


def test_ctrl_c_cancels_the_job_and_ends_its_worker(sc, tmp_path):
    mark = tmp_path / "pid"

    def interrupt():
        wait_until(lambda: mark.exists() and mark.read_text())
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        sc.range(1, numSlices=1).foreach(lambda _: mark.write_text(str(os.getpid())) and time.sleep(600))
    signal.signal(signal.SIGINT, previous)

    wait_until(lambda: not is_running(mark.read_text()))
    assert sc.range(3).count() == 3


def test_the_socket_for_batches_wants_the_secret(sc):
    with socket.create_connection(("127.0.0.1", sc._link._port)) as stranger:
        stranger.sendall(b"0" * 64)
        assert stranger.recv(1) == b""


def test_ten_thousand_steps_run(sc):
    rdd = sc.range(3)
    for _ in range(10_000):
        rdd = rdd.map(abs)

    assert rdd.sum() == 3


def test_a_session_reads_text_and_refuses_sql_by_name(sc, tmp_path):
    (tmp_path / "text").write_text("a\nb\n")
    session = SparkSession.builder.config("colour", True).getOrCreate()

    assert session.sparkContext is sc and session.conf.get("colour") == "true"
    assert [(row.value, row[0]) for row in session.read.text(str(tmp_path)).rdd.collect()] == [("a", "a"), ("b", "b")]
    with pytest.raises(AttributeError, match=r"does not support SparkSession\.sql"):
        session.sql("select 1")


def test_another_python_on_the_workers_is_named(tmp_path):
    other = tmp_path / "python"
    other.write_text("#!/bin/sh\necho quickmatch 3.6\n")
    other.chmod(0o755)
    (tmp_path / "job.py").write_text("import pyspark\npyspark.SparkContext().range(1).count()")

    result = submit(
        "-c",
        f"spark.pyspark.python={other}",
        "-c",
        f"spark.pyspark.driver.python={sys.executable}",
        tmp_path / "job.py",
    )

    assert result.returncode == 1
    assert "is Python 3.6, but the driver runs 3." in result.stderr


def test_no_worker_outlives_a_killed_executor(tmp_path):
    (tmp_path / "job.py").write_text("""
import os, pyspark, time
def kill_the_jvm(_, jvm=os.getppid()):
    print(os.getpid(), os.getppid(), file=open("pids", "w"), flush=True)
    os.kill(jvm, 9)
    time.sleep(600)
pyspark.SparkContext().range(1).foreach(kill_the_jvm)
""")

    submit("job.py", cwd=tmp_path)

    wait_until(lambda: not any(map(is_running, (tmp_path / "pids").read_text().split())))
