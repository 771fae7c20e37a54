"""Refuses to import pyspark where Apache Spark's is installed too, since the two then overwrite each other's files.

Python runs this at each start, through quickmatch.pth. It cannot be part of the package, which may be Spark's by then.
"""

import os
import sys


class _Guard:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> None:
        if name == "pyspark" and any(entry.startswith("pyspark-") for entry in os.listdir(os.path.dirname(__file__))):
            raise ImportError(
                "Both quickmatch and Apache Spark's pyspark are installed here, and each provides the package pyspark. "
                "Run `pip uninstall pyspark quickmatch`, and then install one of them."
            )


sys.meta_path.insert(0, _Guard)
