"""Sorting a partition within the worker's memory, and sampling keys for the ranges."""

import heapq
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, islice
from operator import itemgetter
from typing import Any

from pyspark._worker import batches
from pyspark._worker.spilling import Gauge, Run
from pyspark._worker.task import Stream

_WIDEST_MERGE = 48


def read_sorted(key: Callable[[Any], Any] | None, ascending: bool, stream: Stream) -> Iterable[Any]:
    """Records with equal keys keep their order."""
    order = itemgetter(0) if key is None else lambda pair: key(pair[0])
    gauge = Gauge(stream)
    runs: list[Iterable[Any]] = []
    held: list[Any] = []
    for batch in stream.input(0):
        before = len(held)
        held += batches.records([batch])
        if gauge.is_full_after(len(held) - before):
            held.sort(key=order, reverse=not ascending)
            runs.append(Run(stream, held))
            held.clear()
            gauge.emptied()
    held.sort(key=order, reverse=not ascending)
    while len(runs) > _WIDEST_MERGE:
        groups = (runs[start : start + _WIDEST_MERGE] for start in range(0, len(runs), _WIDEST_MERGE))
        runs = [Run(stream, heapq.merge(*group, key=order, reverse=not ascending)) for group in groups]
    return heapq.merge(*runs, held, key=order, reverse=not ascending) if runs else held


def sample_keys(wanted: int, key: Callable[[Any], Any] | None, pairs: Iterator[Any]) -> Iterator[tuple[Any, int]]:
    """Up to twice the wanted keys, evenly spaced, each with the number of records that it stands for."""
    keys, stride = [pair[0] for pair in islice(pairs, 2 * wanted)], 1
    while len(keys) == 2 * wanted:
        keys, stride = keys[1::2], 2 * stride
        keys += [pair[0] for pair in islice(pairs, stride - 1, wanted * stride, stride)]
    return ((each if key is None else key(each), stride) for each in keys)


def bounds_of(sample: list[tuple[Any, int]], partitions: int) -> list[Any]:
    sample.sort(key=itemgetter(0))
    totals = list(accumulate(weight for _, weight in sample))
    places = (-(-totals[-1] * part // partitions) for part in range(1, partitions))
    return [sample[bisect_left(totals, place)][0] for place in places]
