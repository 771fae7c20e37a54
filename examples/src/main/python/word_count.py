"""Prints the ten commonest words of a text. Takes its path."""

import sys
from operator import add

from pyspark import SparkContext

if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Usage: word_count.py INPUT")
    with SparkContext(appName="WordCount") as sc:
        counts = sc.textFile(sys.argv[1]).flatMap(str.split).map(lambda word: (word, 1)).reduceByKey(add)
        for word, count in counts.takeOrdered(10, lambda pair: (-pair[1], pair[0])):
            print(f"{count:8} {word}")
