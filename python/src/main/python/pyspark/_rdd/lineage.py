"""How an RDD becomes one of the engine's, and what the engine does with whole partitions."""

import pickle
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, NoReturn, TypeVar, cast

from pyspark import _shipping
from pyspark._gateway import listed
from pyspark._worker import batches, program, shuffle
from pyspark._worker.program import Reader, Step, Writer
from pyspark._worker.shuffle import Partitioner
from pyspark.storagelevel import StorageLevel

if TYPE_CHECKING:
    from pyspark.context import SparkContext
    from pyspark.rdd import RDD

T = TypeVar("T", covariant=True)
U = TypeVar("U")

_READ_ONE = partial(program.read_inputs, 1)
_WRITE = partial(program.write, batches.encode)


class Lineage(Generic[T]):
    """An RDD is a reader of the engine's RDDs, and the steps since. A worker runs them all as one command.

    Functions are pickled when the engine's RDD is first needed: at a shuffle, a union, `persist` or an action.
    """

    def __init__(self, jrdd: Any, ctx: "SparkContext", jrdd_deserializer: object = None) -> None:
        self.ctx = ctx
        self.partitioner: Partitioner | None = None
        self.is_cached = False
        self.is_checkpointed = False
        self._engine = jrdd
        self._inputs = [jrdd]
        self._reader: Reader = _READ_ONE
        self._parent: Lineage[Any] | None = None
        self._step: Step | None = None
        self._partitions: int | None = None

    def _new(self, jrdd: Any, partitioner: Partitioner | None = None) -> "RDD[Any]":
        rdd = type(self)(jrdd, self.ctx)
        rdd.partitioner = partitioner
        return cast("RDD[Any]", rdd)

    def _read(self, reader: Reader, *others: "Lineage[Any]", partitioner: Partitioner | None = None) -> "RDD[Any]":
        rdd = self._new(None, partitioner)
        rdd._reader, rdd._inputs = reader, [each._jrdd for each in (self, *others)]
        return rdd

    def _then(self, kind: str, function: Callable[..., Any], keeps_keys: bool = False) -> "RDD[Any]":
        rdd = self._new(None, self.partitioner if keeps_keys else None)
        rdd._inputs, rdd._parent, rdd._step, rdd._partitions = (
            self._inputs,
            self,
            Step(kind, function),
            self._partitions,
        )
        return rdd

    def _compute(self, writer: Writer, reducers: int = 0) -> Any:
        """An RDD of the engine with this one's records, as the writer batches them."""
        steps: list[Step] = []
        base: Lineage[Any] = self
        while not (base.is_cached or base.is_checkpointed) and base._parent and base._step:
            steps.append(base._step)
            base = base._parent
        is_stored = base.is_cached or base.is_checkpointed
        reader, inputs = (_READ_ONE, [base._jrdd]) if is_stored else (base._reader, base._inputs)
        data, broadcasts = _shipping.pickled(partial(program.run, reader, steps[::-1], writer), "A function")
        command = pickle.dumps((self.ctx._modules, list(broadcasts), data))
        handles = listed(each._handle for each in broadcasts.values())
        with self.ctx._calling():
            return self.ctx._bridge.compute(command, handles, listed(inputs), reducers)

    @property
    def _jrdd(self) -> Any:
        if self._engine is None:
            self._engine = self._compute(_WRITE)
        return self._engine

    def _run(self, action: Callable[..., int], *arguments: object) -> list[bytes]:
        with self.ctx._calling():
            ticket = action(*arguments)
        return self.ctx._link.results(ticket)

    def _collect(self, partitions: Sequence[int] | None = None) -> list[T]:
        bridge = self.ctx._bridge
        if partitions is None:
            results = self._run(bridge.collect, self._jrdd)
        else:
            numbers = ",".join(map(str, partitions))
            results = self._run(bridge.collectPartitions, self._jrdd, numbers) if numbers else []
        results.reverse()
        return list(batches.records(results.pop() for _ in range(len(results))))

    def __reduce__(self) -> NoReturn:
        raise RuntimeError("A task cannot use an RDD. Join the two RDDs, or broadcast the records of one.")

    def __repr__(self) -> str:
        return str(self._jrdd.toString())

    @property
    def context(self) -> "SparkContext":
        return self.ctx

    def id(self) -> int:
        return int(self._jrdd.id())

    def name(self) -> str | None:
        return self._jrdd.name() or None

    def setName(self, name: str) -> "RDD[T]":
        self._jrdd.setName(name)
        return cast("RDD[T]", self)

    def toDebugString(self) -> bytes:
        return str(self._jrdd.toDebugString()).encode()

    def getNumPartitions(self) -> int:
        if self._partitions is None:
            with self.ctx._calling():
                self._partitions = int(self._inputs[0].getNumPartitions())
        return self._partitions

    def cache(self) -> "RDD[T]":
        return self.persist()

    def persist(self, storageLevel: StorageLevel = StorageLevel.MEMORY_ONLY) -> "RDD[T]":
        jrdd = self._jrdd
        with self.ctx._calling():
            jrdd.persist(self.ctx._jvm.org.apache.spark.api.java.StorageLevels.create(*storageLevel._fields()))
        self.is_cached = True
        return cast("RDD[T]", self)

    def unpersist(self, blocking: bool = False) -> "RDD[T]":
        self._jrdd.unpersist(blocking)
        self.is_cached = False
        return cast("RDD[T]", self)

    def getStorageLevel(self) -> StorageLevel:
        level = self._jrdd.getStorageLevel()
        return StorageLevel(
            level.useDisk(), level.useMemory(), level.useOffHeap(), level.deserialized(), level.replication()
        )

    def checkpoint(self) -> None:
        with self.ctx._calling():
            self._jrdd.checkpoint()
        self._keep_only_engine()

    def localCheckpoint(self) -> None:
        with self.ctx._calling():
            self._jrdd.rdd().localCheckpoint()
        self._keep_only_engine()

    def _keep_only_engine(self) -> None:
        self.is_checkpointed, self._parent, self._inputs = True, None, [self._jrdd]

    def isCheckpointed(self) -> bool:
        return bool(self._jrdd.isCheckpointed())

    def isLocallyCheckpointed(self) -> bool:
        return self.is_checkpointed and self.getCheckpointFile() is None and self.getStorageLevel().useDisk

    def getCheckpointFile(self) -> str | None:
        folder: str | None = self._jrdd.getCheckpointFile().orNull()
        return folder

    def cleanShuffleDependencies(self, blocking: bool = False) -> None:
        """Does nothing. A shuffle is removed once the program can no longer reach it."""

    def getResourceProfile(self) -> None:
        return None

    def withResources(self, profile: object) -> NoReturn:
        raise NotImplementedError("Quickmatch does not support resource profiles.")

    def barrier(self) -> NoReturn:
        raise NotImplementedError("Quickmatch does not support barrier mode.")

    def toDF(self, schema: object = None, sampleRatio: object = None) -> NoReturn:
        raise NotImplementedError("Quickmatch does not support toDF, or anything else of Spark SQL.")

    def mapPartitionsWithIndex(
        self, f: Callable[[int, Iterable[T]], Iterable[U]], preservesPartitioning: bool = False
    ) -> "RDD[U]":
        return self._then("partition", f, preservesPartitioning)

    mapPartitionsWithSplit = mapPartitionsWithIndex

    def mapPartitions(self, f: Callable[[Iterable[T]], Iterable[U]], preservesPartitioning: bool = False) -> "RDD[U]":
        return self.mapPartitionsWithIndex(lambda _, records: f(records), preservesPartitioning)

    def union(self, other: "RDD[U]") -> "RDD[T | U]":
        if self.partitioner is not None and self.partitioner == other.partitioner:
            return self._read(partial(program.read_inputs, 2), other, partitioner=self.partitioner)
        return self.ctx.union([cast("RDD[Any]", self), other])

    def __add__(self, other: "RDD[U]") -> "RDD[T | U]":
        return self.union(other) if isinstance(other, Lineage) else NotImplemented

    def cartesian(self, other: "RDD[U]") -> "RDD[tuple[T, U]]":
        return self.ctx._source(self.ctx._bridge.cartesian, self._jrdd, other._jrdd)._read(program.read_product)

    def zip(self, other: "RDD[U]") -> "RDD[tuple[T, U]]":
        if self.getNumPartitions() != other.getNumPartitions():
            raise ValueError(
                f"Only RDDs with equally many partitions can be zipped, but these have {self.getNumPartitions()} "
                f"and {other.getNumPartitions()}."
            )
        return self._read(program.read_zipped, other)

    def coalesce(self, numPartitions: int, shuffle: bool = False) -> "RDD[T]":
        if numPartitions < 1:
            raise ValueError("The number of partitions must be positive.")
        return self.repartition(numPartitions) if shuffle else self.ctx._source(self._jrdd.coalesce, numPartitions)

    def repartition(self, numPartitions: int) -> "RDD[T]":
        if numPartitions < 1:
            raise ValueError("The number of partitions must be positive.")
        return self._new(self._compute(partial(shuffle.write_evenly, numPartitions), numPartitions))

    def collect(self) -> list[T]:
        return self._collect()

    def collectWithJobGroup(self, groupId: str, description: str, interruptOnCancel: bool = False) -> list[T]:
        self.ctx.setJobGroup(groupId, description, interruptOnCancel)
        return self._collect()

    def toLocalIterator(self, prefetchPartitions: bool = False) -> Iterator[T]:
        return (record for partition in range(self.getNumPartitions()) for record in self._collect([partition]))
