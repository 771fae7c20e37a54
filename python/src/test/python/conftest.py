import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[4]
QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"

os.environ["QUICKMATCH_HOME"] = str(ROOT)


@pytest.fixture(scope="module")
def sc(request):
    from pyspark import SparkConf, SparkContext

    conf = SparkConf().set("spark.driver.memory", "512m").set("spark.driver.extraJavaOptions", QUICK_START)
    conf.setAll(getattr(request.module, "SETTINGS", []))
    with SparkContext("local[2,2]", "tests", conf=conf.set("spark.python.worker.memory", "64m")) as context:
        context.setLogLevel("ERROR")
        yield context


def submit(*arguments, **options):
    command = [ROOT / "bin/spark-submit", "--driver-memory", "512m", "--driver-java-options", QUICK_START, *arguments]
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=900, **options)
