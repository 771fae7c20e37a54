"""The driver's link to its JVM: Py4J for calls, and a socket for batches, whose other end is `Transfers.java`."""

import atexit
import os
import pickle
import re
import shlex
import socket
import struct
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO, cast

from pyspark import accumulators

_INT = struct.Struct(">i")
_ADDRESS_VARIABLE = "QUICKMATCH_GATEWAY"

# Settings that must be known before the JVM starts. Others stay off its command line, which any user can read.
_LAUNCH_KEYS = re.compile(
    r"spark\.(master|jars(\..*)?|files|archives|submit\..*|kerberos\..*|driver\.(memory|extra.*|userClassPathFirst))"
    r"|quickmatch\.(scala|packages)\..*"
)

_starting = threading.Lock()
_running: "Gateway | None" = None


class Gateway:
    def __init__(self, address: str) -> None:
        # Workers import this package too, and have no use for Py4J.
        from py4j.clientserver import ClientServer, JavaParameters, PythonParameters

        calls, transfers, secret = address.split()
        self._port = int(transfers)
        self._secret = secret.encode()
        # Each Python thread gets a JVM thread, and so its own job group and other local properties.
        self.py4j = ClientServer(
            JavaParameters(port=int(calls), auth_token=secret, auto_convert=True), PythonParameters(eager_load=False)
        )
        self.bridge = self.py4j.entry_point

    def upload(self, batches: Iterable[bytes]) -> int:
        with self._connect(0) as link:
            for batch in batches:
                link.write(_INT.pack(len(batch)))
                link.write(batch)
            link.write(_INT.pack(-1))
            link.flush()
            return _read_int(link)

    def results(self, ticket: int) -> list[bytes]:
        """Waits for an action. Ctrl-C cancels it."""
        try:
            with self._connect(ticket) as link:
                succeeded, results, updates = _read_int(link), _read_list(link), _read_list(link)
        except KeyboardInterrupt:
            self.bridge.cancel(ticket)
            raise
        for update in updates:
            accumulators.merge(pickle.loads(update))
        if not succeeded:
            with self.plain_errors():
                self.bridge.rethrow(ticket)
        return results

    @contextmanager
    def plain_errors(self) -> Iterator[None]:
        """Takes the JVM's stack out of what is raised."""
        from py4j.protocol import Py4JJavaError

        from pyspark import _failures

        try:
            yield
        except _failures.SparkException:
            raise
        except Py4JJavaError as failure:
            raise _failures.of(self.bridge.describe(failure.java_exception), failure.java_exception) from None

    @contextmanager
    def _connect(self, ticket: int) -> Iterator[BinaryIO]:
        with socket.create_connection(("127.0.0.1", self._port), timeout=None) as connection:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            connection.sendall(self._secret + _INT.pack(ticket))
            with connection.makefile("rwb", 65536) as link:
                yield cast(BinaryIO, link)


def listed(objects: Iterable[Any]) -> str:
    """The JVM's objects as one argument for the bridge. The caller must keep them until that call returns."""
    return " ".join(each._target_id for each in objects)


def _read(link: BinaryIO, length: int) -> bytes:
    data = link.read(length)
    if len(data) < length:
        raise ConnectionError("The driver's JVM has ended. Its messages may say why.")
    return data


def _read_int(link: BinaryIO) -> int:
    return int(_INT.unpack(_read(link, _INT.size))[0])


def _read_list(link: BinaryIO) -> list[bytes]:
    return [_read(link, length) for length in iter(lambda: _read_int(link), -1)]


def get(settings: dict[str, str] | None = None) -> Gateway:
    """The JVM that started this process, or else one that is started now and ends with it."""
    global _running
    with _starting:
        if _running is None:
            _running = Gateway(os.environ.get(_ADDRESS_VARIABLE) or _launch(settings or {}))
            # The processes that the program starts have no business with it.
            os.environ.pop(_ADDRESS_VARIABLE, None)
        return _running


def launch_settings() -> dict[str, str]:
    """None are known until there is a JVM."""
    if _running is None and _ADDRESS_VARIABLE not in os.environ:
        return {}
    words = get().bridge.launchSettings().split("\0")
    return dict(zip(words[::2], words[1::2], strict=False))


def _launch(settings: dict[str, str]) -> str:
    installed = os.path.join(os.path.dirname(__file__), "home")
    home = installed if os.path.isdir(installed) else os.environ.get("QUICKMATCH_HOME")
    if home is None:
        raise RuntimeError("This pyspark has no jars. Run the job with bin/spark-submit, or install the wheel.")
    options = [word for word in shlex.split(os.environ.get("PYSPARK_SUBMIT_ARGS", "")) if word != "pyspark-shell"]
    for key, value in settings.items():
        if _LAUNCH_KEYS.fullmatch(key):
            options += ["--master", value] if key == "spark.master" else ["--conf", f"{key}={value}"]
    with tempfile.NamedTemporaryFile("r") as answer:
        # In a session of its own, so that Ctrl-C reaches only Python.
        jvm = subprocess.Popen(
            ["bash", os.path.join(home, "bin", "spark-submit"), *options, "pyspark-shell"],
            stdin=subprocess.PIPE,
            env={**os.environ, "QUICKMATCH_GATEWAY_FILE": answer.name},
            start_new_session=True,
        )
        atexit.register(_end, jvm, os.getpid())
        address = ""
        while not address.endswith("\n"):
            if jvm.poll() is not None:
                raise RuntimeError(f"spark-submit exited with code {jvm.returncode}. Its message is above.")
            time.sleep(0.005)
            address += answer.read()
        return address


def _end(jvm: "subprocess.Popen[bytes]", owner: int) -> None:
    """Waits, so that the application has ended when Python has. A forked child may keep the JVM's input open."""
    if os.getpid() == owner:
        try:
            jvm.communicate(timeout=30)
        except subprocess.TimeoutExpired:
            jvm.terminate()
