"""`benchmarks/run python [WORKLOAD...]`: times workloads.py on PySpark and on Quickmatch. It needs Linux."""

import contextlib
import itertools
import json
import os
import random
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(os.environ["QUICKMATCH_HOME"])
INPUTS = ROOT / "benchmarks/target/inputs/python"
AVERAGED = ["grep", "wordcount", "reduce", "join", "sort", "group", "gradient"]
RUNS = 3
OPTIONS = ["--master", "local[2]", "--driver-memory", "4g"]
SPARK_OPTIONS = [
    "--driver-java-options",
    "-XX:+UseParallelGC -XX:NewRatio=4 -XX:+UseTransparentHugePages -XX:InitialRAMPercentage=25",
    *["--conf", "spark.ui.enabled=false", "--conf", "spark.ui.showConsoleProgress=false"],
]


class Measurement(NamedTuple):
    seconds: list[float]
    answers: list[object]
    peak_mib: int


def make_text(lines: int) -> None:
    """Lines of 13 words, from 200,000 with Zipf's frequencies."""
    path = INPUTS / f"{lines}.txt"
    if path.exists():
        return
    chance = random.Random(1)
    words = ["".join(chance.choices("abcdefghijklmnopqrstuvwxyz", k=chance.randint(3, 10))) for _ in range(200_000)]
    weights = list(itertools.accumulate(1 / rank for rank in range(1, len(words) + 1)))
    pool = chance.choices(words, cum_weights=weights, k=3_000_000)
    with path.with_suffix(".part").open("w") as text:
        for line in range(lines):
            start = chance.randrange(len(pool) - 12)
            text.write(f"{'INFO' if line % 50 else 'ERROR'} {' '.join(pool[start : start + 12])}\n")
    path.with_suffix(".part").rename(path)


def resident_kib(pid: int) -> int:
    """Of a process and its descendants. A page that forks share counts for each."""
    with contextlib.suppress(OSError, IndexError):
        own = int(re.findall(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[0])
        children = " ".join(file.read_text() for file in Path(f"/proc/{pid}/task").glob("*/children"))
        return own + sum(resident_kib(int(child)) for child in children.split())
    return 0


def measure(command: list[str], variables: dict[str, str], workload: str) -> Measurement:
    arguments = [
        str(Path(__file__).with_name("workloads.py")),
        workload,
        str(INPUTS),
        str(1 if workload == "start" else RUNS),
    ]
    with tempfile.TemporaryFile("w+") as log:
        began, peak = time.perf_counter(), 0
        process = subprocess.Popen([*command, *arguments], env=os.environ | variables, stdout=log, stderr=log)
        while process.poll() is None:
            peak = max(peak, resident_kib(process.pid))
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(0.3)
        whole = time.perf_counter() - began
        log.seek(0)
        output = log.read()
    if process.returncode:
        sys.exit(f"{workload} failed:\n{output}")
    runs = [json.loads(run) for run in re.findall(r"^RUN (.*)", output, re.MULTILINE)]
    return Measurement(
        [whole] if workload == "start" else [run[0] for run in runs], [run[1] for run in runs], peak // 1024
    )


def main(workloads: list[str]) -> None:
    if unknown := set(workloads) - {*AVERAGED, "jobs", "start"}:
        sys.exit(f"There is no workload {unknown.pop()}. They are {', '.join(AVERAGED)}, jobs and start.")
    INPUTS.mkdir(parents=True, exist_ok=True)
    make_text(1_000_000)
    make_text(5_000_000)
    python = subprocess.check_output(
        [ROOT / "python/tool", "spark", "-c", "import sys; print(sys.executable)"], text=True
    ).strip()
    for_spark = {
        "PYSPARK_SUBMIT_ARGS": shlex.join([*OPTIONS, *SPARK_OPTIONS, "pyspark-shell"]),
        "PYSPARK_PYTHON": python,
        "SPARK_LOCAL_IP": "127.0.0.1",
    }
    print("| Workload | PySpark | Quickmatch | Ratio | PySpark, MiB | Quickmatch, MiB |\n|---|--:|--:|--:|--:|--:|")
    ratios = {}
    for workload in workloads:
        spark = measure([python], for_spark, workload)
        ours = measure(
            [str(ROOT / "bin/spark-submit"), *OPTIONS, "--properties-file", "/dev/null"],
            {"PYSPARK_PYTHON": python},
            workload,
        )
        if spark.answers != ours.answers:
            sys.exit(f"{workload} gives {spark.answers} on PySpark, and {ours.answers} on Quickmatch.")
        times = [f"{statistics.median(each.seconds):.3g} ({each.seconds[0]:.3g})" for each in (spark, ours)]
        ratios[workload] = statistics.median(spark.seconds) / statistics.median(ours.seconds)
        print(
            f"| {workload} | {' | '.join(times)} | {ratios[workload]:.3g} | {spark.peak_mib} | {ours.peak_mib} |",
            flush=True,
        )
    if averaged := [ratio for workload, ratio in ratios.items() if workload in AVERAGED]:
        print(f"| Geometric mean, without jobs and start | | | {statistics.geometric_mean(averaged):.3g} | | |")


if __name__ == "__main__":
    main(sys.argv[1:] or [*AVERAGED, "jobs", "start"])
