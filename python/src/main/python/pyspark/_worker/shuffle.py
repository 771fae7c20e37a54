"""The writers of a shuffle. Each deals records to reducers."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import cycle, islice, repeat
from operator import mod
from random import Random
from typing import Any

from pyspark._worker import batches, hashing
from pyspark._worker.aggregation import Combiner, combine_into
from pyspark._worker.batches import Columns
from pyspark._worker.spilling import Gauge, note_reordering
from pyspark._worker.task import Stream

_MOST_HELD = 65536


@dataclass(eq=False)
class Ranges:
    """A partition function for sorting. Each bound is the last key of a range."""

    bounds: list[Any]
    key: Callable[[Any], Any] | None
    ascending: bool

    def __call__(self, key: Any) -> int:
        return self.of_all([key])[0]

    def of_all(self, keys: list[Any]) -> list[int]:
        function = self.key
        places = map(bisect_left, repeat(self.bounds), keys if function is None else [function(key) for key in keys])
        return list(places if self.ascending else map(len(self.bounds).__sub__, places))


class Partitioner:
    def __init__(self, numPartitions: int, partitionFunc: Callable[[Any], int]) -> None:
        self.numPartitions = numPartitions
        self.partitionFunc = partitionFunc

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Partitioner)
            and self.numPartitions == other.numPartitions
            and self.partitionFunc == other.partitionFunc
        )

    def __call__(self, k: Any) -> int:
        return self.partitionFunc(k) % self.numPartitions

    def of_all(self, keys: list[Any]) -> list[int]:
        if isinstance(self.partitionFunc, Ranges):
            return self.partitionFunc.of_all(keys)
        return list(map(mod, hashing.hashes(self.partitionFunc, keys), repeat(self.numPartitions)))


def _deal(partitioner: Partitioner, take: Callable[[int], Columns]) -> Iterator[tuple[int, bytes]]:
    """Takes so many pairs at a time that each reducer's batch is large, and their sum is not."""
    reducers, count = range(partitioner.numPartitions), 1
    goal = min(len(reducers), 32) * batches.BATCH_BYTES
    while (pairs := take(count))[0]:
        places = partitioner.of_all(pairs[0])
        keys: list[list[Any]] = [[] for _ in reducers]
        values: list[list[Any]] = [[] for _ in reducers]
        hashing.append_each(keys, places, pairs[0])
        hashing.append_each(values, places, pairs[1])
        size = 0
        for reducer in reducers:
            if keys[reducer]:
                data = batches.dumps((keys[reducer], values[reducer]))
                size += len(data)
                yield reducer, data
        count = max(1, min(16 * count, len(places) * goal // size, _MOST_HELD))


def write_pairs(partitioner: Partitioner, _: Stream, pairs: Iterator[Any]) -> Iterator[tuple[int, bytes]]:
    return _deal(partitioner, lambda count: batches.columns_of(islice(pairs, count)))


def write_combined(
    combiner: Combiner, partitioner: Partitioner, stream: Stream, pairs: Iterator[Any]
) -> Iterator[tuple[int, bytes]]:
    gauge = Gauge(stream)
    table: dict[Any, Any] = {}
    for count, some in gauge.slices(pairs):
        combine_into(table, some, combiner.create, combiner.add)
        if gauge.is_full_after(count):
            note_reordering(stream)
            yield from _deal_table(partitioner, table)
            gauge.emptied()
    yield from _deal_table(partitioner, table)


def _deal_table(partitioner: Partitioner, table: dict[Any, Any]) -> Iterator[tuple[int, bytes]]:
    keys, values = iter(table), iter(table.values())
    yield from _deal(partitioner, lambda count: (list(islice(keys, count)), list(islice(values, count))))
    table.clear()


def write_evenly(reducers: int, stream: Stream, records: Iterable[Any]) -> Iterator[tuple[int, bytes]]:
    """Each partition starts with another reducer, so that small ones do not all fill the first."""
    turns = islice(cycle(range(reducers)), Random(stream.partition).randrange(reducers), None)
    records, count = iter(records), 1
    while some := list(islice(records, count)):
        size = 0
        for start in range(min(reducers, len(some))):
            data = batches.dumps(some[start::reducers])
            size += len(data)
            yield next(turns), data
        count = batches.next_count(len(some), size, min(reducers, 32) * batches.BATCH_BYTES)
