"""`SparkSession`, as a way to a context and to text files. Nothing else of Spark SQL is here."""

from typing import Any, ClassVar, NoReturn

from pyspark.conf import SparkConf
from pyspark.context import SparkContext
from pyspark.rdd import RDD

__all__ = ["Row", "SparkSession"]

_ABSENT: Any = object()


class _WithoutSql:
    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(_refusal(f"{type(self).__name__}.{name}"))


def _refusal(name: str) -> str:
    return f"Quickmatch does not support {name}. Of Spark SQL it has only a session's context, and read.text(...).rdd."


def __getattr__(name: str) -> NoReturn:
    raise (AttributeError if name.startswith("_") else ImportError)(_refusal(f"pyspark.sql.{name}"))


class Row(tuple[Any, ...]):
    """A tuple with named fields."""

    __fields__: list[str]

    def __new__(cls, **fields: Any) -> "Row":
        row = super().__new__(cls, fields.values())
        row.__fields__ = list(fields)
        return row

    def asDict(self) -> dict[str, Any]:
        return dict(zip(self.__fields__, self, strict=True))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__") or name not in self.__fields__:
            raise AttributeError(name)
        return self[name]

    def __getitem__(self, item: Any) -> Any:
        return super().__getitem__(self.__fields__.index(item) if isinstance(item, str) else item)

    def __reduce__(self) -> tuple[Any, ...]:
        return _row, (self.asDict(),)

    def __repr__(self) -> str:
        return f"Row({', '.join(f'{name}={value!r}' for name, value in self.asDict().items())})"


def _row(fields: dict[str, Any]) -> Row:
    return Row(**fields)


class DataFrame(_WithoutSql):
    """Lines on their way to an RDD."""

    def __init__(self, rdd: RDD[Row]) -> None:
        self.rdd = rdd


class DataFrameReader(_WithoutSql):
    def __init__(self, context: SparkContext) -> None:
        self._context = context

    def text(self, paths: str | list[str]) -> DataFrame:
        files = [self._context.textFile(path) for path in ([paths] if isinstance(paths, str) else paths)]
        return DataFrame(self._context.union(files).map(lambda line: Row(value=line)))


class RuntimeConfig:
    """Starts as a copy of the context's settings. Changing it changes nothing else."""

    def __init__(self, conf: SparkConf) -> None:
        self._values = dict(conf.getAll())

    def set(self, key: str, value: object) -> None:
        self._values[key] = _text(value)

    def get(self, key: str, default: str | None = _ABSENT) -> str | None:
        return self._values[key] if default is _ABSENT else self._values.get(key, default)

    def unset(self, key: str) -> None:
        self._values.pop(key, None)


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


class Builder(_WithoutSql):
    def __init__(self) -> None:
        self._conf = SparkConf(False)

    def __get__(self, instance: object, owner: object) -> "Builder":
        """Each use of `SparkSession.builder` starts afresh."""
        return Builder()

    def config(
        self,
        key: str | None = None,
        value: object = None,
        conf: SparkConf | None = None,
        *,
        map: dict[str, object] | None = None,
    ) -> "Builder":
        given = {str(key): value} if map is None else map
        self._conf.setAll(conf.getAll() if conf else [(name, _text(each)) for name, each in given.items()])
        return self

    def master(self, master: str) -> "Builder":
        return self.config("spark.master", master)

    def appName(self, name: str) -> "Builder":
        return self.config("spark.app.name", name)

    def enableHiveSupport(self) -> "Builder":
        """Only noted, since there are no tables."""
        return self.config("spark.sql.catalogImplementation", "hive")

    def getOrCreate(self) -> "SparkSession":
        session = SparkSession.getActiveSession() or SparkSession(SparkContext.getOrCreate(self._conf))
        for key, value in self._conf.getAll():
            session.conf.set(key, value)
        return session


class SparkSession(_WithoutSql):
    builder = Builder()

    _latest: ClassVar["SparkSession | None"] = None

    def __init__(self, sparkContext: SparkContext) -> None:
        self.sparkContext = self._sc = sparkContext
        self._jsc, self._jvm = sparkContext._jsc, sparkContext._jvm
        self.conf = RuntimeConfig(sparkContext.getConf())
        self.read = DataFrameReader(sparkContext)
        SparkSession._latest = self

    @classmethod
    def getActiveSession(cls) -> "SparkSession | None":
        latest = cls._latest
        return latest if latest is not None and latest.sparkContext is SparkContext._active_spark_context else None

    @property
    def version(self) -> str:
        return self.sparkContext.version

    def stop(self) -> None:
        self.sparkContext.stop()

    def __enter__(self) -> "SparkSession":
        return self

    def __exit__(self, *failure: object) -> None:
        self.stop()
