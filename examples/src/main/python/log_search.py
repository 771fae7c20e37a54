"""Keeps the errors of a log in memory, and searches them for one word after another. Takes [INPUT [WORD...]]."""

import sys

from pyspark import RDD, SparkContext


def sample_line(request: int) -> str:
    if request % 500 == 0:
        return f"ERROR request {request}: the disk is full"
    if request % 100 == 0:
        return f"ERROR request {request}: timeout after 30 s"
    return f"INFO request {request}: read from disk"


def search(errors: RDD[str], word: str) -> None:
    found = errors.filter(lambda line: word in line)
    print(f'{found.count()} with "{word}"')
    for line in found.take(2):
        print(f"  {line}")


if __name__ == "__main__":
    with SparkContext(appName="LogSearch") as sc:
        has_input = len(sys.argv) > 1
        lines = sc.textFile(sys.argv[1]) if has_input else sc.range(1, 10001).map(sample_line)
        errors = lines.filter(lambda line: "ERROR" in line).cache()

        # Only this first action reads the log. It fills the cache as it counts.
        print(f"{errors.count()} errors")
        for word in sys.argv[2:] if has_input else ["disk", "timeout"]:
            search(errors, word)
