from collections.abc import Iterable
from typing import Any

from pyspark import _gateway


class SparkConf:
    """Settings for a context. With `loadDefaults`, it starts with those that `spark-submit` was given."""

    def __init__(self, loadDefaults: bool = True, _jvm: Any = None, _jconf: Any = None) -> None:
        self._values = _gateway.launch_settings() if loadDefaults else {}

    def set(self, key: str, value: object) -> "SparkConf":
        self._values[key] = str(value)
        return self

    def setIfMissing(self, key: str, value: object) -> "SparkConf":
        return self if self.contains(key) else self.set(key, value)

    def setMaster(self, value: str) -> "SparkConf":
        return self.set("spark.master", value)

    def setAppName(self, value: str) -> "SparkConf":
        return self.set("spark.app.name", value)

    def setSparkHome(self, value: str) -> "SparkConf":
        return self.set("spark.home", value)

    def setExecutorEnv(
        self, key: str | None = None, value: str | None = None, pairs: Iterable[tuple[str, str]] | None = None
    ) -> "SparkConf":
        if (key is None) == (pairs is None):
            raise RuntimeError("Give setExecutorEnv either a key and a value, or pairs.")
        return self.setAll(
            (f"spark.executorEnv.{name}", text) for name, text in ([(key, value)] if pairs is None else pairs)
        )

    def setAll(self, pairs: Iterable[tuple[str, object]]) -> "SparkConf":
        for key, value in pairs:
            self.set(key, value)
        return self

    def get(self, key: str, defaultValue: str | None = None) -> str | None:
        return self._values.get(key, defaultValue)

    def getAll(self) -> list[tuple[str, str]]:
        return list(self._values.items())

    def contains(self, key: str) -> bool:
        return key in self._values

    def toDebugString(self) -> str:
        return "\n".join(f"{key}={value}" for key, value in sorted(self._values.items()))
