"""Learns by gradient descent the weights with which its points were labelled. Takes [ITERATIONS]."""

import math
import random
import sys
from collections.abc import Iterator
from functools import partial
from operator import add, mul

from pyspark import SparkContext

Point = tuple[list[float], int]

TRUE_WEIGHTS = [2, -1, 0.5]
PARTITIONS = 4
POINTS_PER_PARTITION = 5000
STEP = 5


def chance(weights: list[float], features: list[float]) -> float:
    """How likely the label 1 is."""
    return 1 / (1 + math.exp(-sum(map(mul, weights, features))))


def sample_points(seed: int) -> Iterator[Point]:
    """Each partition has a seed, so that a lost one is made again just as it was."""
    draw = random.Random(seed)
    for _ in range(POINTS_PER_PARTITION):
        features = [draw.gauss(0, 1) for _ in TRUE_WEIGHTS]
        yield features, int(draw.random() < chance(TRUE_WEIGHTS, features))


def slope(weights: list[float], point: Point) -> list[float]:
    features, label = point
    error = chance(weights, features) - label
    return [error * feature for feature in features]


if __name__ == "__main__":
    with SparkContext(appName="LogisticRegression") as sc:
        points = sc.range(PARTITIONS, numSlices=PARTITIONS).flatMap(sample_points).cache()
        count = points.count()
        weights = [0.0] * len(TRUE_WEIGHTS)
        for _ in range(int(sys.argv[1]) if len(sys.argv) > 1 else 30):
            # The weights travel to the points. The points stay where they are.
            gradient = points.map(partial(slope, weights)).reduce(lambda a, b: list(map(add, a, b)))
            weights = [weight - STEP * part / count for weight, part in zip(weights, gradient, strict=True)]
    print("Weights:", *(f"{weight:.2f}" for weight in weights))
