import builtins
import importlib
import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, ClassVar, NoReturn, TypeVar

from pyspark import _gateway, _shipping, accumulators
from pyspark._worker import batches, program
from pyspark.accumulators import Accumulator, AccumulatorParam
from pyspark.broadcast import Broadcast
from pyspark.conf import SparkConf
from pyspark.files import SparkFiles
from pyspark.rdd import RDD
from pyspark.status import StatusTracker
from pyspark.taskcontext import TaskContext

T = TypeVar("T")
U = TypeVar("U")

_PACKAGE = os.path.dirname(__file__)
_LARGEST_BATCH = 1024
_MODULES = "spark.submit.pyFiles"
_CALL_SITE = "callSite.short"


class SparkContext:
    """A running application. A process has one at a time."""

    PACKAGE_EXTENSIONS = (".zip", ".egg", ".jar")

    _active_spark_context: ClassVar["SparkContext | None"] = None
    _lock: ClassVar[threading.RLock] = threading.RLock()
    _gateway: ClassVar[Any] = None
    _jvm: ClassVar[Any] = None

    def __init__(
        self,
        master: str | None = None,
        appName: str | None = None,
        sparkHome: str | None = None,
        pyFiles: list[str] | None = None,
        environment: dict[str, Any] | None = None,
        batchSize: int = 0,
        serializer: object = None,
        conf: SparkConf | None = None,
        gateway: object = None,
        jsc: object = None,
        profiler_cls: object = None,
        udf_profiler_cls: object = None,
        memory_profiler_cls: object = None,
    ) -> None:
        if TaskContext.get() is not None:
            raise RuntimeError("A task cannot create a SparkContext. Create it on the driver.")
        if gateway is not None or jsc is not None:
            raise NotImplementedError("Quickmatch does not support a SparkContext on the program's own gateway or jsc.")
        own = SparkConf(False).setAll(conf.getAll() if conf else []).setExecutorEnv(pairs=(environment or {}).items())
        own.setAll((key, value) for key, value in [("spark.master", master), ("spark.app.name", appName)] if value)
        with SparkContext._lock:
            if (other := SparkContext._active_spark_context) is not None:
                raise ValueError(f"Cannot run multiple SparkContexts at once. Stop the first: {other._site}.")
            self._link = _gateway.get(dict(own.getAll()))
            SparkContext._gateway, SparkContext._jvm = self._link.py4j, self._link.py4j.jvm
            launched = SparkConf()
            # The launcher's lists have this package's jars, and --py-files.
            for key in ("spark.jars", "spark.files"):
                own.set(key, ",".join(_items(launched, key) + _new_items(own, launched, key)))
            pyFiles = _new_items(own, launched, _MODULES) + (pyFiles or [])
            own.set(_MODULES, launched.get(_MODULES, ""))
            self._start(launched.setAll(own.getAll()))
            SparkContext._active_spark_context = self
        self.sparkHome = sparkHome
        self._batchSize = batchSize
        for path in pyFiles:
            self.addPyFile(path)

    def _start(self, conf: SparkConf) -> None:
        self._conf = conf
        self._site = _call_site()
        self._told = threading.local()
        self._bridge = self._link.bridge
        self.master = conf.get("spark.master") or ""
        self.appName = conf.get("spark.app.name")
        prefix = "spark.executorEnv."
        self.environment = {key.removeprefix(prefix): value for key, value in conf.getAll() if key.startswith(prefix)}
        is_local = self.master.startswith("local")
        self.pythonVer = f"{sys.version_info.major}.{sys.version_info.minor}"
        self.pythonExec = (
            conf.get("spark.pyspark.python")
            or self.environment.get("PYSPARK_PYTHON")
            or os.environ.get("PYSPARK_PYTHON")
            or (sys.executable if is_local else "python3")
        )
        settings = "".join(f"{key}\0{value}\0" for key, value in conf.getAll())
        with self._link.plain_errors():
            self._jsc = self._bridge.start(settings, self.pythonExec, self.pythonVer)
        conf.set("spark.app.id", self._jsc.sc().applicationId())
        SparkFiles._root = self._jvm.org.apache.spark.SparkFiles.getRootDirectory()
        sys.path.insert(1, SparkFiles.getRootDirectory())
        # On this machine, workers also find the modules that lie beside the script.
        self._modules = [os.path.abspath(sys.path[0])] if is_local else []
        for path in _items(conf, _MODULES):
            self._include(path)

    @classmethod
    def getOrCreate(cls, conf: SparkConf | None = None) -> "SparkContext":
        with cls._lock:
            return cls._active_spark_context or cls(conf=conf)

    def stop(self) -> None:
        with SparkContext._lock:
            if SparkContext._active_spark_context is self:
                SparkContext._active_spark_context = None
                self._bridge.stop()

    def __enter__(self) -> "SparkContext":
        return self

    def __exit__(self, type: object, value: object, trace: object) -> None:
        self.stop()

    def __reduce__(self) -> NoReturn:
        raise RuntimeError("A task cannot use the SparkContext.")

    def __repr__(self) -> str:
        return f"<SparkContext master={self.master} appName={self.appName}>"

    @contextmanager
    def _calling(self) -> Iterator[None]:
        """Names the RDDs and jobs that are made within by the program's line."""
        with self._link.plain_errors():
            if SparkContext._active_spark_context is not self:
                raise RuntimeError("This SparkContext has been stopped.")
            if getattr(self._told, "site", None) != (site := _call_site()):
                self._jsc.setLocalProperty(_CALL_SITE, site)
                self._told.site = site
            yield

    def _source(self, make: Callable[..., Any], *arguments: object) -> RDD[Any]:
        with self._calling():
            return RDD(make(*arguments), self)

    # Facts

    @property
    def version(self) -> str:
        return str(self._jsc.version())

    @property
    def applicationId(self) -> str:
        return str(self._conf.get("spark.app.id"))

    @property
    def uiWebUrl(self) -> str | None:
        url = self._jsc.sc().uiWebUrl()
        return url.get() if url.isDefined() else None

    @property
    def startTime(self) -> int:
        return int(self._jsc.startTime())

    @property
    def defaultParallelism(self) -> int:
        return int(self._jsc.defaultParallelism())

    @property
    def defaultMinPartitions(self) -> int:
        return int(self._jsc.defaultMinPartitions())

    @property
    def resources(self) -> dict[str, object]:
        return {}

    def sparkUser(self) -> str:
        return str(self._jsc.sparkUser())

    def getConf(self) -> SparkConf:
        return SparkConf(False).setAll(self._conf.getAll())

    def statusTracker(self) -> StatusTracker:
        return StatusTracker(self._jsc.statusTracker(), self._jsc.sc().statusTracker())

    def setLogLevel(self, logLevel: str) -> None:
        with self._calling():
            self._jsc.setLogLevel(logLevel)

    @classmethod
    def setSystemProperty(cls, key: str, value: str) -> None:
        _gateway.get().py4j.jvm.java.lang.System.setProperty(key, value)

    @classmethod
    def getSystemProperty(cls, key: str) -> str | None:
        value: str | None = _gateway.get().py4j.jvm.java.lang.System.getProperty(key)
        return value

    def show_profiles(self) -> NoReturn:
        raise NotImplementedError("Quickmatch does not support PySpark's profilers.")

    def dump_profiles(self, path: str) -> NoReturn:
        self.show_profiles()

    # Sources

    def emptyRDD(self) -> RDD[Any]:
        return self._source(self._jsc.emptyRDD)

    def range(self, start: int, end: int | None = None, step: int = 1, numSlices: int | None = None) -> RDD[int]:
        return self.parallelize(
            builtins.range(0, start, step) if end is None else builtins.range(start, end, step), numSlices
        )

    def parallelize(self, c: Iterable[T], numSlices: int | None = None) -> RDD[T]:
        slices = self.defaultParallelism if numSlices is None else int(numSlices)
        if slices < 1:
            raise ValueError(f"parallelize needs at least one partition, but was given {slices}.")
        if isinstance(c, builtins.range):
            return self.parallelize([], slices)._read(partial(program.read_range, c, slices))
        records = c if isinstance(c, list) else list(c)
        # PySpark deals whole batches of this size to the partitions.
        count = max(1, min(len(records) // slices, self._batchSize or _LARGEST_BATCH))
        encoded = batches.encode_evenly(count, records, lambda batch: _shipping.pickled(batch, "A record")[0])
        return self._source(self._bridge.parallelize, self._link.upload(encoded), slices)

    def union(self, rdds: Sequence[RDD[T]]) -> RDD[T]:
        parts = [rdd._jrdd for rdd in rdds]
        return self._source(self._bridge.union, _gateway.listed(parts))

    def textFile(self, name: str, minPartitions: int | None = None, use_unicode: bool = True) -> RDD[str]:
        lines = self._source(self._bridge.textFile, name, minPartitions or self.defaultMinPartitions).setName(name)
        return lines if use_unicode else lines.map(str.encode)  # type: ignore[arg-type]

    def wholeTextFiles(
        self, path: str, minPartitions: int | None = None, use_unicode: bool = True
    ) -> RDD[tuple[str, str]]:
        files = self._source(self._bridge.wholeTextFiles, path, minPartitions or self.defaultMinPartitions)
        return files if use_unicode else files.map(lambda file: (file[0].encode(), file[1].encode()))

    def binaryFiles(self, path: str, minPartitions: int | None = None) -> RDD[tuple[str, bytes]]:
        return self._source(self._bridge.binaryFiles, path, minPartitions or self.defaultMinPartitions).mapValues(bytes)

    def binaryRecords(self, path: str, recordLength: int) -> RDD[bytes]:
        return self._source(self._bridge.binaryRecords, path, recordLength).map(bytes)

    def pickleFile(self, name: str, minPartitions: int | None = None) -> RDD[Any]:
        return self._source(self._jsc.objectFile, name, minPartitions or self.defaultMinPartitions)

    def sequenceFile(
        self,
        path: str,
        keyClass: str | None = None,
        valueClass: str | None = None,
        keyConverter: str | None = None,
        valueConverter: str | None = None,
        minSplits: int | None = None,
        batchSize: int = 0,
    ) -> RDD[tuple[Any, Any]]:
        format = "org.apache.hadoop.mapred.SequenceFileInputFormat"
        return self._read_format(
            "old", path, format, keyConverter, valueConverter, None, minSplits or self.defaultMinPartitions
        )

    def hadoopFile(
        self,
        path: str,
        inputFormatClass: str,
        keyClass: str,
        valueClass: str,
        keyConverter: str | None = None,
        valueConverter: str | None = None,
        conf: dict[str, str] | None = None,
        batchSize: int = 0,
    ) -> RDD[tuple[Any, Any]]:
        return self._read_format("old", path, inputFormatClass, keyConverter, valueConverter, conf)

    def hadoopRDD(
        self,
        inputFormatClass: str,
        keyClass: str,
        valueClass: str,
        keyConverter: str | None = None,
        valueConverter: str | None = None,
        conf: dict[str, str] | None = None,
        batchSize: int = 0,
    ) -> RDD[tuple[Any, Any]]:
        return self._read_format("old", None, inputFormatClass, keyConverter, valueConverter, conf)

    def newAPIHadoopFile(
        self,
        path: str,
        inputFormatClass: str,
        keyClass: str,
        valueClass: str,
        keyConverter: str | None = None,
        valueConverter: str | None = None,
        conf: dict[str, str] | None = None,
        batchSize: int = 0,
    ) -> RDD[tuple[Any, Any]]:
        return self._read_format("new", path, inputFormatClass, keyConverter, valueConverter, conf)

    def newAPIHadoopRDD(
        self,
        inputFormatClass: str,
        keyClass: str,
        valueClass: str,
        keyConverter: str | None = None,
        valueConverter: str | None = None,
        conf: dict[str, str] | None = None,
        batchSize: int = 0,
    ) -> RDD[tuple[Any, Any]]:
        return self._read_format("new", None, inputFormatClass, keyConverter, valueConverter, conf)

    def _read_format(
        self,
        api: str,
        path: str | None,
        format: str,
        keys: str | None,
        values: str | None,
        conf: dict[str, str] | None,
        partitions: int | None = None,
    ) -> RDD[tuple[Any, Any]]:
        options = {"api": api, "path": path, "format": format, "keyConverter": keys, "valueConverter": values}
        options["partitions"] = str(partitions or self.defaultMinPartitions)
        return self._source(
            self._bridge.readFormat, {key: value for key, value in options.items() if value}, conf or {}
        )

    # Shared variables and files

    def broadcast(self, value: T) -> Broadcast[T]:
        data, inner = _shipping.pickled(value, "The value to broadcast")
        with self._calling():
            handle = self._bridge.broadcast(self._link.upload([data]))
            return Broadcast(handle.id(), data, handle, inner)

    def accumulator(self, value: T, accum_param: AccumulatorParam[T] | None = None) -> Accumulator[T]:
        return accumulators.create(value, accum_param)

    def addFile(self, path: str, recursive: bool = False) -> None:
        with self._calling():
            self._jsc.addFile(path, recursive)

    def addArchive(self, path: str) -> None:
        with self._calling():
            self._jsc.sc().addArchive(path)

    def addPyFile(self, path: str) -> None:
        self.addFile(path)
        self._include(path)

    def _include(self, path: str) -> None:
        name = os.path.basename(path).rpartition("#")[2]
        if name.lower().endswith((*self.PACKAGE_EXTENSIONS, ".whl")):
            self._modules.append(name)
            sys.path.insert(1, SparkFiles.get(name))
        importlib.invalidate_caches()

    @property
    def listFiles(self) -> list[str]:
        return _list_of(self._jsc.sc().listFiles())

    @property
    def listArchives(self) -> list[str]:
        return _list_of(self._jsc.sc().listArchives())

    def setCheckpointDir(self, dirName: str) -> None:
        with self._calling():
            self._jsc.setCheckpointDir(dirName)

    def getCheckpointDir(self) -> str | None:
        folder: str | None = self._jsc.getCheckpointDir().orNull()
        return folder

    # Jobs

    def runJob(
        self,
        rdd: RDD[T],
        partitionFunc: Callable[[Iterable[T]], Iterable[U]],
        partitions: Sequence[int] | None = None,
        allowLocal: bool = False,
    ) -> list[U]:
        return rdd.mapPartitions(partitionFunc)._collect(partitions)

    def setJobGroup(self, groupId: str, description: str, interruptOnCancel: bool = False) -> None:
        self._jsc.setJobGroup(groupId, description, interruptOnCancel)

    def setJobDescription(self, value: str) -> None:
        self._jsc.setJobDescription(value)

    def setInterruptOnCancel(self, interruptOnCancel: bool) -> None:
        self._jsc.setInterruptOnCancel(interruptOnCancel)

    def setLocalProperty(self, key: str, value: str | None) -> None:
        self._jsc.setLocalProperty(key, value)

    def getLocalProperty(self, key: str) -> str | None:
        value: str | None = self._jsc.getLocalProperty(key)
        return value

    def addJobTag(self, tag: str) -> None:
        with self._calling():
            self._jsc.addJobTag(tag)

    def removeJobTag(self, tag: str) -> None:
        with self._calling():
            self._jsc.removeJobTag(tag)

    def getJobTags(self) -> set[str]:
        return set(self._jsc.getJobTags())

    def clearJobTags(self) -> None:
        self._jsc.clearJobTags()

    def cancelJobGroup(self, groupId: str) -> None:
        self._jsc.cancelJobGroup(groupId)

    def cancelJobsWithTag(self, tag: str) -> None:
        self._jsc.cancelJobsWithTag(tag)

    def cancelAllJobs(self) -> None:
        self._jsc.cancelAllJobs()


def _items(conf: SparkConf, key: str) -> list[str]:
    return [item.strip() for item in (conf.get(key) or "").split(",") if item.strip()]


def _new_items(own: SparkConf, launched: SparkConf, key: str) -> list[str]:
    """By name, since the launcher makes paths absolute."""
    names = set(map(os.path.basename, _items(launched, key)))
    return [item for item in _items(own, key) if os.path.basename(item) not in names]


def _list_of(sequence: Any) -> list[str]:
    return [sequence.apply(index) for index in range(sequence.size())]


def _call_site() -> str:
    """Such as `map at report.py:41`."""
    frame, method = sys._getframe(), ""
    while frame.f_back and (
        frame.f_code.co_filename.startswith(_PACKAGE) or frame.f_globals.get("__name__") == "contextlib"
    ):
        frame, method = frame.f_back, frame.f_code.co_name
    method = "SparkContext" if method == "__init__" else method
    return f"{method} at {os.path.basename(frame.f_code.co_filename)}:{frame.f_lineno}"
