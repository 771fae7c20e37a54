"""Saves a pickle file and a sequence file in the first folder, and prints those of the second."""

import sys

from pyspark import SparkConf, SparkContext

conf = SparkConf().set("spark.ui.enabled", "false").set("spark.driver.memory", "512m")
with SparkContext("local[2]", "exchange", conf=conf) as sc:
    pairs = sc.parallelize([(f"k\u00e9y {n}", n) for n in range(50)], 3)
    pairs.groupByKey().saveAsPickleFile(sys.argv[1] + "/pickles")
    pairs.saveAsSequenceFile(sys.argv[1] + "/pairs")
    print(ascii(sorted(sc.pickleFile(sys.argv[2] + "/pickles").mapValues(list).collect())))
    print(ascii(sorted(sc.sequenceFile(sys.argv[2] + "/pairs").collect())))
