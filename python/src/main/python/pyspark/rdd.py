from collections.abc import Iterator
from functools import partial
from typing import Any, TypeVar

from pyspark._rdd.actions import BoundedFloat
from pyspark._rdd.keyed import Keyed
from pyspark._worker import batches, program
from pyspark._worker.hashing import portable_hash
from pyspark._worker.shuffle import Partitioner

__all__ = ["RDD", "BoundedFloat", "Partitioner", "PipelinedRDD", "portable_hash"]

T = TypeVar("T", covariant=True)


class RDD(Keyed[T]):
    """A resilient distributed dataset. This class adds the saves to the operations in `pyspark._rdd`."""

    def saveAsTextFile(self, path: str, compressionCodecClass: str | None = None) -> None:
        blocks = self._compute(partial(program.write, partial(batches.encode, dump=batches.dump_lines)))
        self._run(self.ctx._bridge.saveText, blocks, path, compressionCodecClass)

    def saveAsPickleFile(self, path: str, batchSize: int = 10) -> None:
        encode = partial(batches.encode_evenly, batchSize) if batchSize > 0 else batches.encode
        self._run(self.ctx._bridge.savePickles, self._compute(partial(program.write, encode)), path)

    def saveAsSequenceFile(self, path: str, compressionCodecClass: str | None = None) -> None:
        format = "org.apache.hadoop.mapred.SequenceFileOutputFormat"
        self.saveAsHadoopFile(path, format, compressionCodecClass=compressionCodecClass)

    def saveAsHadoopFile(
        self,
        path: str,
        outputFormatClass: str,
        keyClass: str | None = None,
        valueClass: str | None = None,
        keyConverter: str | None = None,
        valueConverter: str | None = None,
        conf: dict[str, str] | None = None,
        compressionCodecClass: str | None = None,
    ) -> None:
        self._save(
            conf,
            api="old",
            path=path,
            format=outputFormatClass,
            keyClass=keyClass,
            valueClass=valueClass,
            keyConverter=keyConverter,
            valueConverter=valueConverter,
            codec=compressionCodecClass,
        )

    def saveAsNewAPIHadoopFile(
        self,
        path: str,
        outputFormatClass: str,
        keyClass: str | None = None,
        valueClass: str | None = None,
        keyConverter: str | None = None,
        valueConverter: str | None = None,
        conf: dict[str, str] | None = None,
    ) -> None:
        self._save(
            conf,
            api="new",
            path=path,
            format=outputFormatClass,
            keyClass=keyClass,
            valueClass=valueClass,
            keyConverter=keyConverter,
            valueConverter=valueConverter,
        )

    def saveAsHadoopDataset(
        self, conf: dict[str, str], keyConverter: str | None = None, valueConverter: str | None = None
    ) -> None:
        self._save(conf, api="old", keyConverter=keyConverter, valueConverter=valueConverter)

    def saveAsNewAPIHadoopDataset(
        self, conf: dict[str, str], keyConverter: str | None = None, valueConverter: str | None = None
    ) -> None:
        self._save(conf, api="new", keyConverter=keyConverter, valueConverter=valueConverter)

    def _save(self, conf: dict[str, str] | None, **options: str | None) -> None:
        pairs = self._then("partition", _as_pairs)._jrdd
        self._run(
            self.ctx._bridge.saveFormat, pairs, {key: value for key, value in options.items() if value}, conf or {}
        )


PipelinedRDD = RDD


def _as_pairs(_: int, records: Iterator[Any]) -> Iterator[tuple[Any, Any]]:
    for record in records:
        if not isinstance(record, tuple | list) or len(record) != 2:
            raise TypeError(f"A Hadoop format takes pairs of a key and a value, and not a {type(record).__name__}.")
        yield record[0], record[1]
