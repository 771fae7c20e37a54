"""Forks a worker for each connection that proves the secret, and reports how each one ends."""

import contextlib
import hmac
import os
import select
import signal
import socket
import sys
import time

from pyspark._worker import task

_HANDSHAKE_SECONDS = 10
_MOST_HANDSHAKES = 256


def main() -> None:
    # The executor reads this process's standard output, so what functions print goes to its log.
    lifeline, reports = os.dup(0), os.dup(1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    # Ctrl-C at the driver's terminal must not reach the workers, and one signal can end them all.
    os.setpgid(0, 0)
    signal.signal(signal.SIGTTOU, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    leader = os.getpid()
    try:
        _serve(os.read(lifeline, 1024).strip(), lifeline, reports)
    except OSError as failure:
        print(f"The Python workers' daemon ends: {failure}", file=sys.stderr)
    finally:
        if os.getpid() == leader:
            os.killpg(leader, signal.SIGKILL)


def _serve(secret: bytes, lifeline: int, reports: int) -> None:
    server = socket.create_server(("127.0.0.1", 0))
    woken, waker = socket.socketpair()
    waker.setblocking(False)
    signal.set_wakeup_fd(waker.fileno())
    signal.signal(signal.SIGCHLD, lambda *_: None)
    os.write(reports, b"quickmatch %d\n" % server.getsockname()[1])
    pending: dict[socket.socket, tuple[float, bytearray]] = {}
    while True:
        ready = select.select([lifeline, server, woken, *pending], [], [], 1 if pending else None)[0]
        if lifeline in ready:
            return
        if woken in ready:
            woken.recv(1024)
            _report_endings(reports)
        for client, (deadline, heard) in list(pending.items()):
            piece = _receive(client, len(secret) - len(heard)) if client in ready else None
            heard += piece or b""
            if piece == b"" or len(heard) == len(secret) or time.monotonic() > deadline:
                del pending[client]
                if hmac.compare_digest(heard, secret) and os.fork() == 0:
                    signal.set_wakeup_fd(-1)
                    for inherited in (server, woken, waker, *pending):
                        inherited.close()
                    os.close(lifeline)
                    os.close(reports)
                    _work(client)
                client.close()
        if server in ready:
            if len(pending) == _MOST_HANDSHAKES:
                oldest = next(iter(pending))
                del pending[oldest]
                oldest.close()
            pending[server.accept()[0]] = (time.monotonic() + _HANDSHAKE_SECONDS, bytearray())


def _receive(client: socket.socket, most: int) -> bytes:
    try:
        return client.recv(most)
    except OSError:
        return b""


def _report_endings(reports: int) -> None:
    with contextlib.suppress(ChildProcessError):
        while (ended := os.waitpid(-1, os.WNOHANG))[0]:
            os.write(reports, b"quickmatch %d %d\n" % (ended[0], os.waitstatus_to_exitcode(ended[1])))


def _work(client: socket.socket) -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    try:
        task.serve(client)
    finally:
        os._exit(1)
