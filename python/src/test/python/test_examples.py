import re
import zipfile

import pytest
from conftest import ROOT, submit


def test_the_guide_prints_what_it_says(tmp_path):
    guide = (ROOT / "docs/programming-guide.md").read_text()
    program, text = ("".join(re.findall(rf"(?ms)^```{kind}\n(.*?)^```$", guide)) for kind in ("python", "text"))
    (tmp_path / "guide.py").write_text(program)

    result = submit("guide.py", cwd=tmp_path)

    assert result.stdout == text, result.stderr


def test_word_count_on_executor_processes(tmp_path):
    (tmp_path / "text").write_text("to be or\nnot to be to")

    result = submit(
        "--master", "local-cluster[2,1,256]", ROOT / "examples/src/main/python/word_count.py", tmp_path / "text"
    )

    assert result.stdout.split()[:4] == ["3", "to", "2", "be"], result.stderr


def test_lists_that_are_set_in_code_add_to_those_of_the_launcher(tmp_path):
    for name in ("given", "coded"):
        (tmp_path / "modules").mkdir(exist_ok=True)
        (tmp_path / f"modules/{name}.py").write_text(f"NAME = '{name}'")
    zipfile.ZipFile(tmp_path / "own.jar", "w").close()
    (tmp_path / "job.py").write_text("""
from pyspark import SparkConf, SparkContext
conf = SparkConf().set("spark.jars", "own.jar").set("spark.files", "job.py")
sc = SparkContext(conf=conf.set("spark.submit.pyFiles", "modules/coded.py"))
print(sc.parallelize(["given", "coded"]).map(lambda name: __import__(name).NAME).collect())
""")

    result = submit("--master", "local-cluster[1,1,256]", "--py-files", "modules/given.py", "job.py", cwd=tmp_path)

    assert result.stdout == "['given', 'coded']\n", result.stderr


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("pi", r"Pi is roughly 3\.14\n"),
        ("log_search", r'100 errors\n20 with "disk"\n(  ERROR.*\n){2}80 with "timeout"\n(  ERROR.*\n){2}'),
        ("max_temperature", r"2020 25\.0\n2021 25\.5\nLines skipped: 1\n"),
        ("logistic_regression", r"Weights: (1\.9|2\.0)\d -(0\.9|1\.0)\d 0\.[45]\d\n"),
    ],
)
def test_an_example_runs_on_its_own_data(name, printed):
    result = submit("--master", "local[2]", ROOT / f"examples/src/main/python/{name}.py")

    assert re.fullmatch(printed, result.stdout), result.stdout + result.stderr
