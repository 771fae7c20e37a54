"""The workers have 64 MiB, and each test has five times that in one partition."""

import resource
from operator import add

import pytest

RECORDS = 80_000
WIDTH = 4000

# A process's peak would otherwise depend on which earlier tasks it happened to run.
SETTINGS = [("spark.python.worker.reuse", "false")]


@pytest.fixture
def wide(sc):
    yield sc.range(RECORDS, numSlices=1).map(lambda n: (n * 7919 % RECORDS, f"{n:08}" * (WIDTH // 8)))


def summary(rdd, measure):
    """The sum of the measure, after checking the worker's peak."""

    def summarise(records):
        return [(sum(map(measure, records)), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)]

    [(total, peak_mib)] = rdd.mapPartitions(summarise).collect()
    assert peak_mib < 96
    return total


def test_aggregation(wide):
    halves = wide.map(lambda pair: (pair[0] // 2, pair[1])).reduceByKey(add)

    assert summary(halves, lambda pair: len(pair[1]) == 2 * WIDTH) == RECORDS // 2


def test_grouping_with_one_key_that_has_most_values(wide):
    groups = wide.map(lambda pair: (pair[0] * (pair[0] % 4 == 0), pair[1])).groupByKey()

    assert summary(groups, lambda group: sum(int(value[:8]) for value in group[1])) == sum(range(RECORDS))


def test_joining(sc, wide):
    joined = sc.range(RECORDS + 5, numSlices=1).keyBy(int).leftOuterJoin(wide, 1)

    assert (
        summary(joined, lambda row: row[1][1] is None or int(row[1][1][:8]) * 7919 % RECORDS == row[0]) == RECORDS + 5
    )


def test_sorting(wide):
    ranked = wide.sortByKey(False).zipWithIndex()

    assert summary(ranked, lambda row: row[0][0] == RECORDS - 1 - row[1]) == RECORDS


def test_combining_pauses_while_keys_do_not_repeat_and_resumes_when_they_do(sc):
    distinct, repeated = 200_000, 400_000
    pairs = sc.range(distinct + repeated, numSlices=1).map(lambda n: (n if n < distinct else n % 3, [n]))

    merged = pairs.reduceByKey(lambda a, b: [a[0], b[-1]], 2).collectAsMap()

    last = {n % 3: n for n in range(distinct + repeated - 3, distinct + repeated)}
    assert merged == {n: [n, last[n]] if n < 3 else [n] for n in range(distinct)}
