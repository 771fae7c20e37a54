"""The classes by which programs catch PySpark's failures."""


class PySparkException(Exception):
    """The base of the classes here."""


class PythonException(PySparkException):
    """A function failed in a worker."""
