"""Names that a program may give to `SparkContext`. Records are pickled whichever it names."""

import marshal
import pickle
from typing import Any

from pyspark import cloudpickle


class Serializer:
    def dumps(self, obj: Any) -> bytes:
        return cloudpickle.dumps(obj)

    def loads(self, obj: bytes) -> Any:
        return pickle.loads(obj)


class CloudPickleSerializer(Serializer):
    pass


class MarshalSerializer(Serializer):
    def dumps(self, obj: Any) -> bytes:
        return marshal.dumps(obj)

    def loads(self, obj: bytes) -> Any:
        return marshal.loads(obj)


CPickleSerializer = PickleSerializer = CloudPickleSerializer
