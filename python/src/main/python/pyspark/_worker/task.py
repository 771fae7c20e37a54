"""A worker's life: it runs one task at a time, and each of that task's commands as a stream of batches."""

import faulthandler
import gc
import importlib
import os
import pickle
import random
import socket
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from pyspark import accumulators, broadcast
from pyspark._worker import batches
from pyspark._worker.channel import Channel, Kind, Message
from pyspark.files import SparkFiles
from pyspark.taskcontext import TaskContext

FUNCTION_FAILED = "A Python function failed.\n"

_PACKAGE = os.path.dirname(os.path.dirname(__file__))
_FRAMES_FOR_NESTED_STREAMS = 5000


class Command(NamedTuple):
    """What the driver sends. The program is pickled apart, since it may need the modules."""

    modules: list[str]
    broadcasts: list[int]
    program: bytes


class Stream:
    """One command at work on one partition. Operators reach the executor through it, from any thread."""

    def __init__(self, worker: "_Worker", partition: int, command: Command) -> None:
        self.partition = partition
        self.memory_bytes = worker.memory_bytes
        self._worker = worker
        self._accumulators: accumulators.Copies = {}
        # Free only while the executor waits for this stream's answer, and no other request is under way.
        self._turn = threading.Lock()
        self._turn.acquire()
        self._output = self._run(command)

    def input(self, number: int) -> Iterator[bytes]:
        return iter(lambda: self.request(Kind.PULL, number).data, b"")

    def request(self, kind: Kind, number: int = 0, data: bytes = b"") -> Message:
        with self._turn:
            self._worker.channel.send(kind, number, data)
            return self._worker.serve_until_reply()

    def answer(self, kind: int) -> None:
        self._turn.release()
        try:
            output = next(self._output, None) if kind == Kind.NEXT else None
            updates = accumulators.updates_of(self._accumulators) if output is None else None
            data = batches.dumps(updates) if updates else b""
            self._turn.acquire()
        except BaseException as failure:
            self._turn.acquire()
            self._worker.channel.send(Kind.ERROR, data=_explain(failure).encode(errors="backslashreplace"))
            # The executor now kills this process. Until then, no stream that is waiting may go on.
            while True:
                self._worker.channel.receive()
        if output is None:
            self._worker.channel.send(Kind.END, data=data)
        else:
            self._worker.channel.send(Kind.BATCH, *output)

    def _run(self, command: Command) -> Iterator[tuple[int, bytes]]:
        for module in command.modules:
            path = SparkFiles.get(module)
            if path not in sys.path:
                sys.path.insert(1, path)
                importlib.invalidate_caches()
        for number, identity in enumerate(command.broadcasts):
            if not broadcast.is_held(identity):
                broadcast.hold(identity, self.request(Kind.BROADCAST, number).data)
        accumulators.copy_into(self._accumulators)
        program: Callable[[Stream], Iterator[tuple[int, bytes]]] = pickle.loads(command.program)
        yield from program(self)


class _Worker:
    def __init__(self, connection: socket.socket) -> None:
        self.channel = Channel(connection)
        self.memory_bytes = 0
        self._streams: dict[int, Stream] = {}

    def serve_until_reply(self) -> Message:
        while (message := self.channel.receive()).kind != Kind.REPLY:
            if message.kind == Kind.TASK:
                *context, root, self.memory_bytes = pickle.loads(message.data)
                TaskContext._current = TaskContext(*context)
                broadcast.enter_stage(TaskContext._current.stageId())
                SparkFiles._root = root
                if root not in sys.path:
                    sys.path.insert(1, root)
            elif message.kind == Kind.IDLE:
                self._streams.clear()
            else:
                if message.data:
                    self._streams[message.stream] = Stream(self, message.number, Command(*pickle.loads(message.data)))
                self._streams[message.stream].answer(message.kind)
        return message


def serve(connection: socket.socket) -> None:
    faulthandler.enable()
    random.seed()
    sys.setrecursionlimit(_FRAMES_FOR_NESTED_STREAMS)
    # Tables and batches are millions of objects without cycles, which the collector would walk again and again.
    gc.freeze()
    gc.set_threshold(100_000, 20, 100)
    _Worker(connection).serve_until_reply()


def _explain(failure: BaseException) -> str:
    """The traceback, without this package's frames unless there are no others."""
    report = traceback.TracebackException.from_exception(failure)
    link: Any = report
    while link is not None:
        theirs = [frame for frame in link.stack if not frame.filename.startswith((_PACKAGE, "<pyspark"))]
        link.stack[:] = theirs or link.stack[-1:]
        link = link.__cause__ or link.__context__
    text = "".join(report.format()).rstrip()
    if isinstance(failure, ModuleNotFoundError):
        text += (
            f"\nThe workers run {sys.executable}, which lacks {failure.name}. Install it on every node, "
            "or ship it with --py-files, sc.addPyFile or an environment in --archives."
        )
    return FUNCTION_FAILED + text
