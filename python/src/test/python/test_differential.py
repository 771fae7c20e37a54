"""Compares with PySpark's answers. They are on record; with SPARK_LIVE, or once the cases change, PySpark runs."""

import hashlib
import inspect
import json
import os
import re
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT, submit

import pyspark

CASES = Path(__file__).parent / "programs/cases.py"
RECORD = Path(__file__).parent / "spark-answers.json"
IS_LIVE = "SPARK_LIVE" in os.environ
SEEDS = [os.environ.get("FIRST_SEED", "0"), os.environ.get("SEEDS", "40")]
CLASSES = ["SparkContext", "SparkConf", "RDD", "StorageLevel", "SparkFiles", "TaskContext", "StatusTracker"]
REFUSED = {"barrier", "withResources", "toDF", "show_profiles", "dump_profiles"}

SIGNATURES = f"""
import inspect, json, pyspark
def described(member):
    simple = (int, float, str, type(None))
    each = inspect.signature(member).parameters.values() if callable(member) else []
    return [[p.name, repr(p.default) if isinstance(p.default, simple) else p.default is not p.empty] for p in each]
signatures = {{
    f"{{kind}}.{{name}}": described(member)
    for kind in {CLASSES}
    for name, member in inspect.getmembers(getattr(pyspark, kind))
    if not name.startswith("_") and name != "from_json"
}}
"""


def on_spark(*arguments):
    result = subprocess.run([ROOT / "python/tool", "spark", *arguments], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout


def outcomes(output):
    return dict(json.loads(line[5:]) for line in output.splitlines() if line.startswith("CASE "))


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    digest = hashlib.sha256(f"{CASES.read_text()}{SIGNATURES}{SEEDS}".encode()).hexdigest()
    record = json.loads(RECORD.read_text()) if RECORD.exists() else {}
    if IS_LIVE or record.get("digest") != digest:
        record = {
            "digest": digest,
            "cases": outcomes(on_spark(CASES, tmp_path_factory.mktemp("spark"), *SEEDS)),
            "signatures": json.loads(on_spark("-c", SIGNATURES + "print(json.dumps(signatures))")),
        }
        if not IS_LIVE:
            RECORD.write_text(re.sub(r"\n {3,}|\n {2}(?=[]}])", "", json.dumps(record, indent=1)) + "\n")
    return record


def test_cases_and_random_programs_agree(spark, tmp_path):
    result = submit(CASES, tmp_path, *SEEDS)

    assert result.returncode == 0, result.stderr
    ours = outcomes(result.stdout)
    differing = [name for name, answer in spark["cases"].items() if ours.get(name) != answer]
    # PySpark fails to broadcast an instance of the script's own class.
    [own_class] = [name for name in ours if "sc.broadcast(Point(1, 2))" in name]
    assert differing == [own_class], [(name, spark["cases"][name], ours.get(name)) for name in differing]
    assert ours[own_class] == ["list", ["tuple", "None", ["Point", "1", "2"], ["Point", "1", "2"], "None"]]
    assert not [name for name, answer in ours.items() if name.startswith("seed") and "raises" in answer]


def test_names_keywords_and_defaults_are_the_same(spark):
    scope = {}
    exec(SIGNATURES, scope)

    assert scope["signatures"] == spark["signatures"]


def test_every_method_has_a_case():
    names = {name for kind in (pyspark.RDD, pyspark.SparkContext) for name, _ in inspect.getmembers(kind)}
    wanted = {name for name in names if name[0].islower()} - REFUSED - {"stop"}

    assert wanted - set(re.findall(r"\w+", CASES.read_text())) == set()


@pytest.mark.skipif(not IS_LIVE, reason="It needs PySpark itself.")
def test_each_reads_the_files_of_the_other(tmp_path):
    program = CASES.with_name("exchange.py")
    own = submit(program, tmp_path / "ours", tmp_path / "ours").stdout

    assert on_spark(program, tmp_path / "spark", tmp_path / "ours") == own
    assert submit(program, tmp_path / "again", tmp_path / "spark").stdout == own
    assert "('k\\xe9y 7', [7])" in own
