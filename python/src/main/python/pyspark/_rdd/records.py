"""Transformations that look at one record, or one partition, at a time."""

import math
import random
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate, count, pairwise, repeat
from operator import itemgetter
from typing import TYPE_CHECKING, Any, TypeVar

from pyspark._rdd.lineage import Lineage
from pyspark._worker import pipes

if TYPE_CHECKING:
    from pyspark.rdd import RDD

T = TypeVar("T", covariant=True)
U = TypeVar("U")


class Records(Lineage[T]):
    def map(self, f: Callable[[T], U], preservesPartitioning: bool = False) -> "RDD[U]":
        return self._then("map", f, preservesPartitioning)

    def flatMap(self, f: Callable[[T], Iterable[U]], preservesPartitioning: bool = False) -> "RDD[U]":
        return self._then("flatMap", f, preservesPartitioning)

    def filter(self, f: Callable[[T], object]) -> "RDD[T]":
        return self._then("filter", f, True)

    def keyBy(self, f: Callable[[T], U]) -> "RDD[tuple[U, T]]":
        return self._then("keyBy", f)

    def mapValues(self, f: Callable[[Any], U]) -> "RDD[tuple[Any, U]]":
        return self._then("mapValues", f, True)

    def flatMapValues(self, f: Callable[[Any], Iterable[U]]) -> "RDD[tuple[Any, U]]":
        return self._then("flatMapValues", f, True)

    def keys(self) -> "RDD[Any]":
        return self._then("map", itemgetter(0))

    def values(self) -> "RDD[Any]":
        return self._then("map", itemgetter(1))

    def glom(self) -> "RDD[list[T]]":
        return self.mapPartitions(lambda records: [list(records)])

    def pipe(self, command: str, env: dict[str, str] | None = None, checkCode: bool = False) -> "RDD[str]":
        return self._then("partition", lambda _, records: pipes.pipe(command, env or {}, checkCode, records))

    def zipWithIndex(self) -> "RDD[tuple[T, int]]":
        earlier = range(self.getNumPartitions() - 1)
        starts = [0, *accumulate(self.mapPartitions(length_of)._collect(earlier) if earlier else [])]
        return self.mapPartitionsWithIndex(lambda index, records: zip(records, count(starts[index])))

    def zipWithUniqueId(self) -> "RDD[tuple[T, int]]":
        partitions = self.getNumPartitions()
        return self.mapPartitionsWithIndex(lambda index, records: zip(records, count(index, partitions)))

    def sample(self, withReplacement: bool, fraction: float, seed: int | None = None) -> "RDD[T]":
        if not fraction >= 0:
            raise ValueError("The fraction must not be negative.")
        return self._then("partition", partial(_sample, withReplacement, lambda _: fraction, _seed(seed)), True)

    def sampleByKey(self, withReplacement: bool, fractions: dict[Any, float], seed: int | None = None) -> "RDD[T]":
        if not all(fraction >= 0 for fraction in fractions.values()):
            raise ValueError("No fraction may be negative.")
        return self._then(
            "partition", partial(_sample, withReplacement, lambda pair: fractions[pair[0]], _seed(seed)), True
        )

    def randomSplit(self, weights: Sequence[float], seed: int | None = None) -> "list[RDD[T]]":
        if min(weights) < 0 or not sum(weights) > 0:
            raise ValueError("The weights must not be negative, and their sum must be positive.")
        bounds = [0, *accumulate(weights)]
        chosen = _seed(seed)
        return [
            self._then("partition", partial(_split, low / bounds[-1], high / bounds[-1], chosen), True)
            for low, high in pairwise(bounds)
        ]

    def takeSample(self, withReplacement: bool, num: int, seed: int | None = None) -> list[T]:
        if num < 0:
            raise ValueError("The sample's size must not be negative.")
        sizes = self.mapPartitions(length_of).collect() if num else []
        total, chance = sum(sizes), random.Random(_seed(seed))
        if total == 0:
            return []
        places = (
            chance.choices(range(total), k=num) if withReplacement else chance.sample(range(total), min(num, total))
        )
        wanted, starts = set(places), [0, *accumulate(sizes)]
        found = self.mapPartitionsWithIndex(
            lambda index, records: (pair for pair in enumerate(records, starts[index]) if pair[0] in wanted)
        )
        records = dict(found.collect())
        return [records[place] for place in places if place in records]


def length_of(records: Iterable[Any]) -> list[int]:
    last = deque(enumerate(records, 1), maxlen=1)
    return [last[0][0] if last else 0]


def _seed(seed: int | None) -> int:
    return random.SystemRandom().getrandbits(63) if seed is None else seed


def _chance(seed: int, partition: int) -> Callable[[], float]:
    return random.Random(f"{seed} {partition}").random


def _sample(
    repeats: bool, fraction_of: Callable[[Any], float], seed: int, partition: int, records: Iterator[U]
) -> Iterator[U]:
    draw = _chance(seed, partition)
    for record in records:
        if repeats:
            yield from repeat(record, _poisson(fraction_of(record), draw))
        elif draw() < fraction_of(record):
            yield record


def _poisson(mean: float, draw: Callable[[], float]) -> int:
    """The arrivals within the mean, with exponential gaps."""
    arrivals = 0
    while (mean := mean + math.log(1 - draw())) > 0:
        arrivals += 1
    return arrivals


def _split(low: float, high: float, seed: int, partition: int, records: Iterator[U]) -> Iterator[U]:
    draw = _chance(seed, partition)
    return (record for record in records if low <= draw() < high)
