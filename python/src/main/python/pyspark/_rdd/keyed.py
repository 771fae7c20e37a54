"""The transformations that bring equal keys together, or put keys in order."""

import copy
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar, cast

from pyspark._rdd.actions import Actions
from pyspark._worker import aggregation, shuffle, sorting
from pyspark._worker.aggregation import Combiner, Merge
from pyspark._worker.hashing import portable_hash
from pyspark._worker.shuffle import Partitioner, Ranges
from pyspark.resultiterable import ResultIterable

if TYPE_CHECKING:
    from pyspark.rdd import RDD

T = TypeVar("T", covariant=True)
U = TypeVar("U")

Hash = Callable[[Any], int]
Pairs = tuple[Any, Any]

_KEYS_PER_RANGE = 64
_MOST_SAMPLED_KEYS = 100_000


def _identity(key: U) -> U:
    return key


class Keyed(Actions[T]):
    def _partitioner(
        self, partitions: int | None, function: Hash = portable_hash, *others: "Keyed[Any]"
    ) -> Partitioner:
        """By default, as many partitions as the union of the RDDs has."""
        if partitions is None:
            shared = self.partitioner is not None and all(other.partitioner == self.partitioner for other in others)
            if self.ctx._conf.contains("spark.default.parallelism"):
                partitions = self.ctx.defaultParallelism
            else:
                partitions = sum(rdd.getNumPartitions() for rdd in ([self] if shared else [self, *others]))
        elif partitions < 1:
            raise ValueError("The number of partitions must be positive.")
        return Partitioner(partitions, function)

    def _shuffled(self, partitioner: Partitioner, writer: Callable[..., Any]) -> "RDD[Any]":
        if partitioner.numPartitions == 0:
            return self._new(self.ctx.emptyRDD()._jrdd, partitioner)
        return self._new(self._compute(partial(writer, partitioner), partitioner.numPartitions), partitioner)

    def _placed(self, partitioner: Partitioner) -> "RDD[Any]":
        return (
            cast("RDD[Any]", self)
            if self.partitioner == partitioner
            else self._shuffled(partitioner, shuffle.write_pairs)
        )

    def _hashed_into(self, partitioner: Partitioner) -> int:
        """For the check of placement. A program may rightly claim any placement, so only our own shuffles count."""
        is_ours = partitioner.partitionFunc is portable_hash and self.partitioner != partitioner
        return partitioner.numPartitions if is_ours else 0

    def _by_key(self, reader: Callable[..., Any], partitioner: Partitioner, *others: "Keyed[Any]") -> "RDD[Any]":
        checks = [rdd._hashed_into(partitioner) for rdd in (self, *others)]
        placed = [other._placed(partitioner) for other in others]
        return self._placed(partitioner)._read(partial(reader, checks), *placed, partitioner=partitioner)

    def _combined(self, combiner: Combiner, partitioner: Partitioner) -> "RDD[Any]":
        if self.partitioner == partitioner:
            return self._read(partial(aggregation.read_combined, combiner, 0), partitioner=partitioner)
        shuffled = self._shuffled(partitioner, partial(shuffle.write_combined, combiner))
        merger = Combiner(None, combiner.merge, combiner.merge)
        return shuffled._read(
            partial(aggregation.read_combined, merger, self._hashed_into(partitioner)), partitioner=partitioner
        )

    def partitionBy(self, numPartitions: int | None, partitionFunc: Hash = portable_hash) -> "RDD[T]":
        return self._placed(self._partitioner(numPartitions, partitionFunc))

    def reduceByKey(
        self, func: Merge, numPartitions: int | None = None, partitionFunc: Hash = portable_hash
    ) -> "RDD[T]":
        return self._combined(Combiner(None, func, func), self._partitioner(numPartitions, partitionFunc))

    def combineByKey(
        self,
        createCombiner: Callable[[Any], U],
        mergeValue: Callable[[U, Any], U],
        mergeCombiners: Callable[[U, U], U],
        numPartitions: int | None = None,
        partitionFunc: Hash = portable_hash,
    ) -> "RDD[tuple[Any, U]]":
        return self._combined(
            Combiner(createCombiner, mergeValue, mergeCombiners), self._partitioner(numPartitions, partitionFunc)
        )

    def aggregateByKey(
        self,
        zeroValue: U,
        seqFunc: Callable[[U, Any], U],
        combFunc: Callable[[U, U], U],
        numPartitions: int | None = None,
        partitionFunc: Hash = portable_hash,
    ) -> "RDD[tuple[Any, U]]":
        if _is_constant(zeroValue):
            return self.combineByKey(partial(seqFunc, zeroValue), seqFunc, combFunc, numPartitions, partitionFunc)
        return self.combineByKey(
            lambda value: seqFunc(copy.deepcopy(zeroValue), value), seqFunc, combFunc, numPartitions, partitionFunc
        )

    def foldByKey(
        self,
        zeroValue: U,
        func: Callable[[U, U], U],
        numPartitions: int | None = None,
        partitionFunc: Hash = portable_hash,
    ) -> "RDD[tuple[Any, U]]":
        return self.aggregateByKey(zeroValue, func, func, numPartitions, partitionFunc)

    def distinct(self, numPartitions: int | None = None) -> "RDD[T]":
        return self.map(_as_key).reduceByKey(lambda kept, _: kept, numPartitions).keys()

    def groupByKey(
        self, numPartitions: int | None = None, partitionFunc: Hash = portable_hash
    ) -> "RDD[tuple[Any, ResultIterable[Any]]]":
        return self._by_key(aggregation.read_grouped, self._partitioner(numPartitions, partitionFunc))

    def groupBy(
        self, f: Callable[[T], U], numPartitions: int | None = None, partitionFunc: Hash = portable_hash
    ) -> "RDD[tuple[U, ResultIterable[T]]]":
        return self.keyBy(f).groupByKey(numPartitions, partitionFunc)

    def cogroup(self, other: "RDD[Any]", numPartitions: int | None = None) -> "RDD[Pairs]":
        return self._by_key(aggregation.read_cogrouped, self._partitioner(numPartitions, portable_hash, other), other)

    def groupWith(self, other: "RDD[Any]", *others: "RDD[Any]") -> "RDD[Pairs]":
        return self._by_key(
            aggregation.read_cogrouped, self._partitioner(None, portable_hash, other, *others), other, *others
        )

    def _join(self, other: "RDD[Any]", partitions: int | None, keeps_left: bool, keeps_right: bool) -> "RDD[Pairs]":
        reader = partial(aggregation.read_joined, keeps_left, keeps_right)
        return self._by_key(reader, self._partitioner(partitions, portable_hash, other), other)

    def join(self, other: "RDD[Any]", numPartitions: int | None = None) -> "RDD[Pairs]":
        return self._join(other, numPartitions, False, False)

    def leftOuterJoin(self, other: "RDD[Any]", numPartitions: int | None = None) -> "RDD[Pairs]":
        return self._join(other, numPartitions, True, False)

    def rightOuterJoin(self, other: "RDD[Any]", numPartitions: int | None = None) -> "RDD[Pairs]":
        return self._join(other, numPartitions, False, True)

    def fullOuterJoin(self, other: "RDD[Any]", numPartitions: int | None = None) -> "RDD[Pairs]":
        return self._join(other, numPartitions, True, True)

    def subtractByKey(self, other: "RDD[Any]", numPartitions: int | None = None) -> "RDD[T]":
        return self.cogroup(other, numPartitions).flatMapValues(lambda sides: () if sides[1] else sides[0])  # type: ignore[return-value]

    def subtract(self, other: "RDD[Any]", numPartitions: int | None = None) -> "RDD[T]":
        return self.map(_as_key).subtractByKey(other.map(_as_key), numPartitions).keys()

    def intersection(self, other: "RDD[Any]") -> "RDD[T]":
        return self.map(_as_key).cogroup(other.map(_as_key)).filter(lambda group: all(group[1])).keys()

    def repartitionAndSortWithinPartitions(
        self,
        numPartitions: int | None = None,
        partitionFunc: Hash = portable_hash,
        ascending: bool = True,
        keyfunc: Callable[[Any], Any] = _identity,
    ) -> "RDD[T]":
        return self.partitionBy(numPartitions, partitionFunc)._sorted(keyfunc, ascending)

    def _sorted(self, key: Callable[[Any], Any], ascending: bool) -> "RDD[T]":
        return self._read(
            partial(sorting.read_sorted, None if key is _identity else key, ascending), partitioner=self.partitioner
        )

    def sortByKey(
        self, ascending: bool | None = True, numPartitions: int | None = None, keyfunc: Callable[[Any], Any] = _identity
    ) -> "RDD[T]":
        """Runs a job at once, to sample the keys."""
        partitions, rising = self._partitioner(numPartitions).numPartitions, bool(ascending)
        if partitions == 1:
            return (self.coalesce(1) if self.getNumPartitions() > 1 else self)._sorted(keyfunc, rising)
        key = None if keyfunc is _identity else keyfunc
        wanted = max(
            _KEYS_PER_RANGE, min(_KEYS_PER_RANGE * partitions, _MOST_SAMPLED_KEYS) // max(1, self.getNumPartitions())
        )
        sample = self._then("partition", lambda _, pairs: sorting.sample_keys(wanted, key, pairs)).collect()
        if not sample:
            return cast("RDD[T]", self)
        return self.partitionBy(partitions, Ranges(sorting.bounds_of(sample, partitions), key, rising))._sorted(
            keyfunc, rising
        )

    def sortBy(self, keyfunc: Callable[[T], Any], ascending: bool = True, numPartitions: int | None = None) -> "RDD[T]":
        return self.keyBy(keyfunc).sortByKey(ascending, numPartitions).values()


def _as_key(record: U) -> tuple[U, None]:
    return record, None


def _is_constant(value: object) -> bool:
    return all(map(_is_constant, value)) if type(value) is tuple else type(value) in (int, float, bool, str, type(None))
