from typing import Any

from py4j.protocol import Py4JJavaError

from pyspark._worker.task import FUNCTION_FAILED
from pyspark.errors import PythonException


class SparkException(Py4JJavaError):  # type: ignore[misc]
    """A failure of a job, or of a call to the engine. Programs catch it as `Py4JJavaError`, as they do on PySpark."""

    def __init__(self, message: str, java_exception: Any) -> None:
        super().__init__(message, java_exception)

    def __str__(self) -> str:
        return str(self.errmsg)


class FunctionFailure(SparkException, PythonException):
    """PySpark raises either class, depending on whether there is a SparkSession."""


def of(message: str, java_exception: Any) -> SparkException:
    return (FunctionFailure if FUNCTION_FAILED in message else SparkException)(message, java_exception)
