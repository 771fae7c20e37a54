"""Puts cloudpickle and Py4J beside the package in Maven's output folder, so that nodes need only an interpreter."""

import shutil
import subprocess
import sys
from pathlib import Path

# Each library, and where it goes.
LIBRARIES = {"cloudpickle==3.1.2": "pyspark/cloudpickle", "py4j==0.10.9.9": "py4j"}


def main(target: Path) -> None:
    for requirement, place in LIBRARIES.items():
        name = requirement.partition("==")[0]
        download = target / "libraries" / requirement
        if not download.exists():
            options = ["--quiet", "--no-deps", "--no-compile", "--disable-pip-version-check", "--target", str(download)]
            subprocess.run([sys.executable, "-m", "pip", "install", *options, requirement], check=True)
        copy = target / "classes/python" / place
        shutil.copytree(download / name, copy, ignore=shutil.ignore_patterns("tests"), dirs_exist_ok=True)
        for licence in download.glob("*.dist-info/**/LICENSE*"):
            shutil.copy2(licence, copy)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
