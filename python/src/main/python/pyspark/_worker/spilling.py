"""When a worker's memory is full, and what it then puts on disk."""

import mmap
import pickle
import resource
import sys
from collections.abc import Iterable, Iterator
from itertools import chain, repeat
from operator import mod
from typing import Any

from pyspark._worker import batches
from pyspark._worker.batches import Columns
from pyspark._worker.channel import Kind
from pyspark._worker.hashing import append_each
from pyspark._worker.task import Stream

# Beyond this many splits, the keys' hashes are equal, and another would not help.
DEEPEST_SPLIT = 5
_BUCKETS = 31
_SPILLED_BATCH_BYTES = 64 * 1024


def _resident_bytes() -> int:
    try:
        with open("/proc/self/statm", "rb", buffering=0) as figures:
            return int(figures.read(128).split()[1]) * mmap.PAGESIZE
    except OSError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


class Gauge:
    """Tells one table when to spill, by the process's resident memory. Each table may have an eighth of the limit."""

    def __init__(self, stream: Stream) -> None:
        self._limit = stream.memory_bytes
        self._records = self._last = self._growth = 0
        self._capacity: float = float("inf")
        self._resident = _resident_bytes()
        self._ceiling = self._next_ceiling()

    def _next_ceiling(self) -> int:
        # The rest is for the batches in passing, and for a table's copy while it grows.
        return max(self._limit * 5 // 8, self._resident + self._limit // 8)

    def is_full_after(self, records: int) -> bool:
        before, self._resident = self._resident, _resident_bytes()
        self._records += records
        self._last, self._growth = records, self._resident - before
        return self._resident > self._ceiling or self._records >= self._capacity

    def emptied(self, was_full: bool = True) -> None:
        """Freed memory may stay resident. The table then gets as many records as before, and no higher ceiling."""
        before, self._resident = self._resident, _resident_bytes()
        if was_full:
            reused = before - self._resident < self._limit // 16
            self._capacity = self._records if reused else float("inf")
            self._ceiling = self._next_ceiling()
        self._records = 0

    def next_count(self) -> int:
        """How many records to add before `is_full_after` is asked again."""
        # Freed memory is taken again without any growth, so the count is also small beside those before it.
        return min(self._records // 8 + 1, batches.next_count(self._last, self._growth, self._limit // 64))


class Run:
    """Records on disk, in order. They can be read any number of times."""

    def __init__(self, stream: Stream, records: Iterable[Any] = ()) -> None:
        self.length = 0
        self._stream = stream
        self._stored: list[int] = []
        self.extend(records)

    def extend(self, records: Iterable[Any]) -> None:
        for data in batches.encode(records, self._dump, _SPILLED_BATCH_BYTES):
            self._stored.append(self._stream.request(Kind.STORE, data=data).number)

    def _dump(self, batch: list[Any]) -> bytes:
        self.length += len(batch)
        return batches.dumps(batch)

    def lists(self) -> Iterator[list[Any]]:
        return (pickle.loads(self._stream.request(Kind.LOAD, number).data) for number in self._stored)

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(self.lists())


class Buckets:
    """Tables on disk, split by key so that each part can be finished alone."""

    def __init__(self, stream: Stream, depth: int) -> None:
        self._depth = depth
        self._runs = [Run(stream) for _ in range(_BUCKETS)]

    def spill(self, table: dict[Any, Any]) -> None:
        """Empties the table."""
        places = list(map(mod, map(hash, zip(repeat(self._depth), table)), repeat(_BUCKETS)))
        parts: list[list[Any]] = [[] for _ in self._runs]
        append_each(parts, places, table)
        # By position, since a key such as NaN is not equal to itself.
        values: list[list[Any]] = [[] for _ in self._runs]
        append_each(values, places, table.values())
        table.clear()
        for run in self._runs:
            run.extend(zip(parts.pop(0), values.pop(0), strict=True))

    def parts(self) -> Iterator[Iterator[Columns]]:
        return (map(batches.columns_of, run.lists()) for run in self._runs)


def note_reordering(stream: Stream) -> None:
    stream.request(Kind.REORDERED)
