"""Runs one workload on whichever pyspark it finds, and prints the seconds and the answer of each run."""

import json
import math
import sys
import time
from collections.abc import Callable, Iterable
from operator import add
from typing import Any

from pyspark import RDD, SparkContext

Work = Callable[[], object]
PARTITIONS = 8


def mixed(n: int) -> int:
    return n * 2654435761 >> 7


def pairs(sc: SparkContext, count: int, keys: int) -> RDD[tuple[int, int]]:
    return sc.range(count, numSlices=PARTITIONS).map(lambda n: (n * 2654435761 % keys, n))


def grep(sc: SparkContext, folder: str) -> Work:
    return lambda: sc.textFile(f"{folder}/5000000.txt").filter(lambda line: "ERROR" in line).count()


def wordcount(sc: SparkContext, folder: str) -> Work:
    def work() -> object:
        words = sc.textFile(f"{folder}/1000000.txt").flatMap(lambda line: line.split())
        return words.map(lambda word: (word, 1)).reduceByKey(add).map(lambda pair: len(pair[0]) * pair[1]).sum()

    return work


def reduce(sc: SparkContext, folder: str) -> Work:
    return lambda: pairs(sc, 4_000_000, 1_000_003).reduceByKey(add).map(lambda pair: pair[0] ^ pair[1]).sum()


def join(sc: SparkContext, folder: str) -> Work:
    def work() -> object:
        joined = pairs(sc, 1_200_000, 600_011).join(pairs(sc, 600_000, 600_011), PARTITIONS)
        return joined.map(lambda row: row[1][0] ^ row[1][1]).sum()

    return work


def sort(sc: SparkContext, folder: str) -> Work:
    def is_sorted(records: Iterable[tuple[str, str]]) -> list[tuple[int, bool]]:
        keys = [record[0] for record in records]
        return [(len(keys), keys == sorted(keys))]

    def work() -> object:
        keyed = sc.textFile(f"{folder}/1000000.txt").map(lambda line: (line[-20:], line))
        parts = keyed.sortByKey(numPartitions=PARTITIONS).mapPartitions(is_sorted).collect()
        return sum(count for count, in_order in parts if in_order)

    return work


def group(sc: SparkContext, folder: str) -> Work:
    def work() -> object:
        keyed = sc.range(2_000_000, numSlices=PARTITIONS).map(lambda n: ((n % 499, f"k{n % 401}"), n))
        return keyed.groupByKey().map(lambda pair: pair[0][0] ^ sum(pair[1])).sum()

    return work


def gradient(sc: SparkContext, folder: str) -> Work:
    points = sc.range(200_000, numSlices=2).map(
        lambda n: (n % 2 * 2 - 1, [mixed(n + d) % 100 / 100 for d in range(10)])
    )
    points.cache().count()

    def slope(weights: list[float]) -> Callable[[Any], list[float]]:
        def of(point: tuple[int, list[float]]) -> list[float]:
            label, xs = point
            scale = (1 / (1 + math.exp(-label * sum(w * x for w, x in zip(weights, xs, strict=True)))) - 1) * label
            return [scale * x for x in xs]

        return of

    def work() -> object:
        weights = [0.1] * 10
        for _ in range(10):
            total = points.map(slope(weights)).reduce(lambda a, b: list(map(add, a, b)))
            weights = [w - g / 200_000 for w, g in zip(weights, total, strict=True)]
        return round(sum(weights), 8)

    return work


def jobs(sc: SparkContext, folder: str) -> Work:
    records = sc.parallelize([1, 2, 3, 4], 4)
    return lambda: sum(records.map(lambda n: n + 1).reduce(add) for _ in range(30))


def start(sc: SparkContext, folder: str) -> Work:
    return lambda: sc.parallelize([1, 2], 2).count()


if __name__ == "__main__":
    with SparkContext() as context:
        work = globals()[sys.argv[1]](context, sys.argv[2])
        for _ in range(int(sys.argv[3])):
            began = time.perf_counter()
            answer = work()
            print("RUN", json.dumps([time.perf_counter() - began, answer]))
