import os


class SparkFiles:
    """Finds what `--files`, `--archives` and `addFile` have shipped, on the driver and in tasks."""

    _root: str | None = None

    @classmethod
    def get(cls, filename: str) -> str:
        return os.path.abspath(os.path.join(cls.getRootDirectory(), filename))

    @classmethod
    def getRootDirectory(cls) -> str:
        if cls._root is None:
            raise RuntimeError("SparkFiles needs a running SparkContext.")
        return cls._root
