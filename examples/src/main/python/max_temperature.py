"""Finds each year's highest temperature in lines such as `harbour,2021-07-19,24.5`. Takes [INPUT]."""

import re
import sys

from pyspark import SparkContext

READING = re.compile(r"[^,]*,(\d{4})-\d\d-\d\d,(-?\d+(?:\.\d+)?)")
SAMPLE = ["harbour,2020-07-18,25.0", "harbour,2021-01-17,?", "harbour,2021-07-19,25.5", "hill,2021-07-19,21.5"]

if __name__ == "__main__":
    with SparkContext(appName="MaxTemperature") as sc:
        lines = sc.textFile(sys.argv[1]) if len(sys.argv) > 1 else sc.parallelize(SAMPLE)
        skipped = sc.accumulator(0)

        def readings(line: str) -> list[tuple[int, float]]:
            if match := READING.fullmatch(line):
                return [(int(match[1]), float(match[2]))]
            skipped.add(1)
            return []

        # Each task finds its own maxima first, so only one number for each year leaves it.
        for year, highest in lines.flatMap(readings).reduceByKey(max).sortByKey().collect():
            print(year, highest)
        # An accumulator has its value only after an action.
        print(f"Lines skipped: {skipped.value}")
