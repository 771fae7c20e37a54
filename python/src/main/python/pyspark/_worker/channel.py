"""A worker's connection to its executor. `Worker.java` is the other end."""

import os
import socket
import struct
from enum import IntEnum
from typing import NamedTuple

_HEADER = struct.Struct(">Biii")
_MOST_BYTES = 2**31 - 16


class Kind(IntEnum):
    TASK = 0
    """A task begins. The bytes describe it."""
    IDLE = 1
    """The task has ended."""
    NEXT = 2
    """Asks a stream for a batch. The first brings the stream's command, and the number is its partition."""
    CLOSE = 3
    """Ends a stream early."""
    REPLY = 4
    """Answers a request of the worker's."""
    BATCH = 5
    """Answers NEXT. The number is the reducer, if there is one."""
    END = 6
    """Answers NEXT or CLOSE, with the stream's accumulator updates."""
    ERROR = 7
    """Fails the task with this text."""
    PULL = 8
    """Requests the next batch of the input with this number. No bytes are its end."""
    BROADCAST = 9
    """Requests the command's broadcast with this number."""
    STORE = 10
    """Requests that the bytes be kept on disk. The reply's number stands for them."""
    LOAD = 11
    """Requests the stored bytes with this number."""
    REORDERED = 12
    """Says that another attempt may give the records in another order."""


class Message(NamedTuple):
    kind: int
    stream: int
    number: int
    data: bytes


class Channel:
    def __init__(self, connection: socket.socket) -> None:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._reader = connection.makefile("rb", 16384)
        self._writer = connection.makefile("wb", 16384)
        connection.sendall(struct.pack(">i", os.getpid()))

    def send(self, kind: Kind, number: int = 0, data: bytes = b"") -> None:
        if len(data) > _MOST_BYTES:
            raise ValueError("A record takes over 2 GB when pickled. Cut it into smaller ones.")
        self._writer.write(_HEADER.pack(kind, 0, number, len(data)))
        self._writer.write(data)
        self._writer.flush()

    def receive(self) -> Message:
        """Ends the process if the executor has closed the connection."""
        header = self._reader.read(_HEADER.size)
        if len(header) == _HEADER.size:
            kind, stream, number, length = _HEADER.unpack(header)
            data = self._reader.read(length)
            if len(data) == length:
                return Message(kind, stream, number, data)
        os._exit(0)
