"""Quickmatch's implementation of PySpark's RDD API."""

from pyspark.accumulators import Accumulator, AccumulatorParam
from pyspark.broadcast import Broadcast
from pyspark.conf import SparkConf
from pyspark.context import SparkContext
from pyspark.files import SparkFiles
from pyspark.rdd import RDD
from pyspark.serializers import CPickleSerializer, MarshalSerializer
from pyspark.status import SparkExecutorInfo, SparkJobInfo, SparkStageInfo, StatusTracker
from pyspark.storagelevel import StorageLevel
from pyspark.taskcontext import TaskContext
from pyspark.util import InheritableThread, inheritable_thread_target

__version__ = "4.3.0"

__all__ = [
    "RDD",
    "Accumulator",
    "AccumulatorParam",
    "Broadcast",
    "CPickleSerializer",
    "InheritableThread",
    "MarshalSerializer",
    "SparkConf",
    "SparkContext",
    "SparkExecutorInfo",
    "SparkFiles",
    "SparkJobInfo",
    "SparkStageInfo",
    "StatusTracker",
    "StorageLevel",
    "TaskContext",
    "__version__",
    "inheritable_thread_target",
]
