"""Estimates pi from the share of random points that fall in a circle. Takes the number of partitions."""

import random
import sys

from pyspark import SparkContext

POINTS_PER_PARTITION = 500_000


def hits(seed: int) -> int:
    draw = random.Random(seed).random
    return sum(draw() ** 2 + draw() ** 2 < 1 for _ in range(POINTS_PER_PARTITION))


if __name__ == "__main__":
    partitions = int(sys.argv[1]) if len(sys.argv) > 1 else 2
    with SparkContext(appName="Pi") as sc:
        inside = sc.range(partitions, numSlices=partitions).map(hits).sum()
    print(f"Pi is roughly {4 * inside / (partitions * POINTS_PER_PARTITION):.2f}")
