"""The actions that bring a summary to the driver. Partitions' results are merged in partition order."""

import builtins
import copy
import functools
import heapq
import math
import operator
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, pairwise
from typing import Any, TypeVar

from pyspark._rdd.records import Records, length_of
from pyspark._worker import batches, program
from pyspark._worker.aggregation import combine_into
from pyspark._worker.hashing import portable_hash
from pyspark.statcounter import StatCounter

T = TypeVar("T", covariant=True)
U = TypeVar("U")

_TAKE_GROWTH = 4
_LEAST_RELATIVE_ERROR = 0.000017


class BoundedFloat(float):
    """An estimate with its bounds. Here it is always exact."""

    confidence = 1.0

    @property
    def low(self) -> float:
        return float(self)

    high = low


class Actions(Records[T]):
    def foreach(self, f: Callable[[T], object]) -> None:
        self.map(f).count()

    def foreachPartition(self, f: Callable[[Iterable[T]], object]) -> None:
        def run(records: Iterable[T]) -> Iterable[Any]:
            result = f(records)
            # The function may be a generator, which must be run to its end.
            return result if isinstance(result, Iterable) else ()

        self.mapPartitions(run).count()

    def count(self) -> int:
        return builtins.sum(self.mapPartitions(length_of).collect())

    def take(self, num: int) -> list[T]:
        found: list[T] = []
        scanned, partitions = 0, self.getNumPartitions()
        while len(found) < num and scanned < partitions:
            more = range(scanned, builtins.min(partitions, builtins.max(1, scanned * (_TAKE_GROWTH + 1))))
            found += self._then("partition", functools.partial(_head, num - len(found)))._collect(more)
            scanned = more.stop
        return found[:num]

    def first(self) -> T:
        for record in self.take(1):
            return record
        raise ValueError("RDD is empty")

    def isEmpty(self) -> bool:
        return not self.take(1)

    def reduce(self, f: Callable[[Any, Any], Any]) -> T:
        return _reduced(f, self.mapPartitions(functools.partial(_reduce_if_any, f)).collect())  # type: ignore[no-any-return]

    def fold(self, zeroValue: U, op: Callable[[U, Any], U]) -> U:
        return self.aggregate(zeroValue, op, op)

    def aggregate(self, zeroValue: U, seqOp: Callable[[U, T], U], combOp: Callable[[U, U], U]) -> U:
        partials = self.mapPartitions(lambda records: [functools.reduce(seqOp, records, zeroValue)])
        return functools.reduce(combOp, partials.collect(), zeroValue)

    def treeReduce(self, f: Callable[[Any, Any], Any], depth: int = 2) -> T:
        return _reduced(f, self.mapPartitions(functools.partial(_reduce_if_any, f))._merge_in_tree(f, depth))  # type: ignore[no-any-return]

    def treeAggregate(self, zeroValue: U, seqOp: Callable[[U, T], U], combOp: Callable[[U, U], U], depth: int = 2) -> U:
        partials = self.mapPartitions(lambda records: [functools.reduce(seqOp, records, copy.deepcopy(zeroValue))])
        merged = partials._merge_in_tree(combOp, depth)
        return functools.reduce(combOp, merged) if merged else zeroValue

    def _merge_in_tree(self, merge: Callable[[Any, Any], Any], depth: int) -> list[Any]:
        """Neighbours are merged, so the order of the partitions is kept."""
        if depth < 1:
            raise ValueError(f"The depth must be at least 1, but is {depth}.")
        level: Any = self
        partitions = self.getNumPartitions()
        fan = builtins.max(2, math.ceil(partitions ** (1 / depth)))
        while partitions > 2 * fan:
            partitions = -(-partitions // fan)
            keyed = level.mapPartitionsWithIndex(lambda index, partials: ((index // fan, each) for each in partials))
            level = keyed.reduceByKey(merge, partitions, int).values()
        return list(level.collect())

    def max(self, key: Callable[[T], Any] | None = None) -> T:
        return self.reduce(functools.partial(builtins.max, key=key))

    def min(self, key: Callable[[T], Any] | None = None) -> T:
        return self.reduce(functools.partial(builtins.min, key=key))

    def sum(self) -> Any:
        return functools.reduce(
            operator.add, self._then("partition", lambda _, records: [builtins.sum(records)]).collect(), 0
        )

    def top(self, num: int, key: Callable[[T], Any] | None = None) -> list[T]:
        return self._extremes(heapq.nlargest, num, key)

    def takeOrdered(self, num: int, key: Callable[[T], Any] | None = None) -> list[T]:
        if num < 0:
            raise ValueError("The number of records to take must not be negative.")
        return self._extremes(heapq.nsmallest, num, key)

    def _extremes(self, pick: Callable[..., list[T]], num: int, key: Callable[[T], Any] | None) -> list[T]:
        return pick(num, self.mapPartitions(lambda records: pick(num, records, key)).collect(), key)

    def countByValue(self) -> dict[T, int]:
        totals: defaultdict[T, int] = defaultdict(int)
        for value, count in self.mapPartitions(lambda records: Counter(records).items()).collect():
            totals[value] += count
        return totals

    def countByKey(self) -> dict[Any, int]:
        return self.keys().countByValue()

    def collectAsMap(self) -> dict[Any, Any]:
        pairs: list[Any] = self.collect()
        return dict(pairs)

    def reduceByKeyLocally(self, func: Callable[[Any, Any], Any]) -> dict[Any, Any]:
        def reduced(pairs: Iterable[Any]) -> dict[Any, Any]:
            table: dict[Any, Any] = {}
            combine_into(table, pairs, None, func)
            return table

        return reduced(self.mapPartitions(lambda pairs: reduced(pairs).items()).collect())

    def lookup(self, key: Any) -> list[Any]:
        partitioner = self.partitioner

        def values(index: int, pairs: Iterable[Any]) -> Iterable[Any]:
            # Asked in a worker, since a string may have another hash on the driver.
            is_elsewhere = partitioner is not None and partitioner(key) != index
            return () if is_elsewhere else (pair[1] for pair in pairs if pair[0] == key)

        return self.mapPartitionsWithIndex(values).collect()

    def stats(self) -> StatCounter:
        partials = self._then("partition", lambda _, numbers: [StatCounter(numbers)])
        return functools.reduce(StatCounter.mergeStats, partials.collect(), StatCounter())

    def mean(self) -> float:
        return self.stats().mean()

    def variance(self) -> float:
        return self.stats().variance()

    def stdev(self) -> float:
        return self.stats().stdev()

    def sampleVariance(self) -> float:
        return self.stats().sampleVariance()

    def sampleStdev(self) -> float:
        return self.stats().sampleStdev()

    def histogram(self, buckets: int | Sequence[Any]) -> tuple[Sequence[Any], list[int]]:
        """Each bucket holds its lower bound, and the last also its upper one. None and NaN are left out."""
        values: Any = self.filter(_is_present)
        if isinstance(buckets, int):
            if buckets < 1:
                raise ValueError("There must be at least one bucket.")
            extremes = values.map(lambda value: (value, value))
            low, high = extremes.reduce(lambda a, b: (builtins.min(a[0], b[0]), builtins.max(a[1], b[1])))
            bounds = _even_bounds(low, high, buckets)
        elif isinstance(buckets, list | tuple):
            bounds = buckets
            if len(bounds) < 2 or not all(
                low is not None and high is not None and low < high for low, high in pairwise(bounds)
            ):
                raise ValueError("The buckets need two or more bounds that rise strictly.")
        else:
            raise TypeError("The buckets must be a number, or a list or tuple of bounds.")
        last = len(bounds) - 1
        within = values.filter(lambda value: bounds[0] <= value <= bounds[last])
        counts = within.map(lambda value: bisect_right(bounds, value, hi=last) - 1).countByValue()
        return bounds, [counts[bucket] for bucket in range(last)]

    def countApprox(self, timeout: int, confidence: float = 0.95) -> int:
        return self.count()

    def sumApprox(self, timeout: int, confidence: float = 0.95) -> BoundedFloat:
        return BoundedFloat(self.sum())

    def meanApprox(self, timeout: int, confidence: float = 0.95) -> BoundedFloat:
        return BoundedFloat(self.mean())

    def countApproxDistinct(self, relativeSD: float = 0.05) -> int:
        if relativeSD < _LEAST_RELATIVE_ERROR:
            raise ValueError(f"relativeSD must be at least {_LEAST_RELATIVE_ERROR:f}.")
        hashes = self._then("map", portable_hash)._compute(functools.partial(program.write, batches.encode))
        return int(self._run(self.ctx._bridge.countDistinct, hashes, float(relativeSD))[0])


def _is_present(value: object) -> bool:
    return value is not None and value == value


def _head(count: int, _: int, records: Iterator[U]) -> Iterator[U]:
    return islice(records, count)


def _reduce_if_any(f: Callable[[U, U], U], records: Iterable[U]) -> Iterator[U]:
    records = iter(records)
    for first in records:
        yield functools.reduce(f, records, first)


def _reduced(f: Callable[[Any, Any], Any], partials: list[Any]) -> Any:
    if not partials:
        raise ValueError("Can not reduce() empty RDD")
    return functools.reduce(f, partials)


def _even_bounds(low: Any, high: Any, buckets: int) -> Sequence[Any]:
    """Whole numbers, if the range divides evenly."""
    if low == high or buckets == 1:
        return [low, high]
    width = (high - low) / buckets
    if math.isinf(width):
        raise ValueError("Even buckets need finite values.")
    width = int(width) if int(width) * buckets == high - low else width
    return [*(low + width * bucket for bucket in range(buckets)), high]
