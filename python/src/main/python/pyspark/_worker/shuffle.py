"""The writers of a shuffle. Each deals records to reducers."""

import sys
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import cycle, islice, repeat
from operator import mod
from random import Random
from typing import Any

from pyspark._worker import batches, hashing
from pyspark._worker.aggregation import Combiner
from pyspark._worker.loops import Loop
from pyspark._worker.spilling import Gauge, note_reordering
from pyspark._worker.task import Stream

_BYTES_PER_REDUCER = 32 * 1024
_TRIAL_RECORDS = 32768
_WORTHWHILE_RECORDS_PER_KEY = 1.05
_PAUSE_FACTOR = 8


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


class _Dealer:
    """Asks for so many pairs at a time that each reducer's batch is large, and all fit the processor's cache."""

    def __init__(self, partitioner: Partitioner) -> None:
        self.keys: list[Any] = []
        self.values: list[Any] = []
        self._partitioner = partitioner
        self._count = 1

    def deal(self, take: Callable[[int], int], most: int = sys.maxsize) -> Iterator[tuple[int, bytes]]:
        """`take` appends up to so many pairs to the keys and values, and says how many."""
        reducers = range(self._partitioner.numPartitions)
        while most > 0 and (count := take(min(self._count, most))):
            keys: list[list[Any]] = [[] for _ in reducers]
            values: list[list[Any]] = [[] for _ in reducers]
            for place, key, value in zip(self._partitioner.of_all(self.keys), self.keys, self.values, strict=True):
                keys[place].append(key)
                values[place].append(value)
            self.keys.clear()
            self.values.clear()
            size = 0
            for reducer in reducers:
                if keys[reducer]:
                    data = batches.dumps((keys[reducer], values[reducer]))
                    size += len(data)
                    yield reducer, data
            most -= count
            self._count = batches.next_count(count, size, _goal(len(reducers)))

    def deal_table(self, table: dict[Any, Any]) -> Iterator[tuple[int, bytes]]:
        keys, values = iter(table), iter(table.values())

        def take(count: int) -> int:
            self.keys += islice(keys, count)
            self.values += islice(values, count)
            return len(self.keys)

        yield from self.deal(take)
        table.clear()


def _goal(reducers: int) -> int:
    return max(batches.BATCH_BYTES // 2, min(reducers, 256) * _BYTES_PER_REDUCER)


def write_pairs(partitioner: Partitioner, _: Stream, pairs: Loop) -> Iterator[tuple[int, bytes]]:
    dealer = _Dealer(partitioner)
    body = ("keys.append(x[0])", "values.append(x[1])")
    return dealer.deal(pairs.in_turns(body, keys=dealer.keys, values=dealer.values))


def write_combined(
    combiner: Combiner, partitioner: Partitioner, stream: Stream, pairs: Loop
) -> Iterator[tuple[int, bytes]]:
    """Where values are their own combined values and keys do not repeat, the table pauses, as the engine's does."""
    dealer, gauge = _Dealer(partitioner), Gauge(stream)
    table: dict[Any, Any] = {}
    paused: list[bool] = []
    body = (
        "key, value = x",
        "if paused: keys.append(key); values.append(value)",
        "elif key in table: table[key] = add(table[key], value)",
        "else: table[key] = " + ("value" if combiner.create is None else "create(value)"),
    )
    take = pairs.in_turns(
        body, paused=paused, keys=dealer.keys, values=dealer.values, table=table, **combiner._asdict()
    )
    seen = in_table = 0
    # Trials come at fixed counts, so that every attempt merges alike.
    while count := take(min(gauge.next_count(), _TRIAL_RECORDS - in_table % _TRIAL_RECORDS)):
        seen, in_table = seen + count, in_table + count
        is_full = gauge.is_full_after(count)
        is_on_trial = combiner.create is None and in_table % _TRIAL_RECORDS == 0 and in_table >= seen // _PAUSE_FACTOR
        is_useless = is_on_trial and in_table < _WORTHWHILE_RECORDS_PER_KEY * len(table)
        if is_full:
            note_reordering(stream)
        if is_full or is_useless:
            yield from dealer.deal_table(table)
            gauge.emptied(is_full)
            in_table = 0
        if is_useless:
            paused.append(True)
            yield from dealer.deal(take, _PAUSE_FACTOR * seen)
            paused.clear()
            seen += _PAUSE_FACTOR * seen
    yield from dealer.deal_table(table)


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
        count = batches.next_count(len(some), size, _goal(reducers))
