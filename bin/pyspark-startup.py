"""The start-up file of bin/pyspark. Python, IPython and Jupyter's kernel all run it."""

from pyspark import SparkConf, SparkContext, SparkFiles, StorageLevel  # noqa: F401
from pyspark.shell import sc, spark  # noqa: F401
