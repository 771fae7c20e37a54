"""Where keys go. The placement is PySpark's, but a whole list of keys is hashed by the interpreter's own loops."""

import pickle
import sys
from collections.abc import Callable, Hashable, Iterable
from itertools import repeat
from operator import itemgetter, xor
from typing import Any

from pyspark._worker import batches

_SEED = 0x345678
_FACTOR = 1000003


def portable_hash(x: Hashable) -> int:
    """As `hash`, but None, alone or in tuples, has the same hash in every process."""
    if x is None:
        return 0
    if not isinstance(x, tuple):
        return hash(x)
    mixed = _SEED
    for part in x:
        mixed = ((mixed ^ portable_hash(part)) * _FACTOR) & sys.maxsize
    return mixed ^ len(x)


def hashes(function: Callable[[Any], int], keys: list[Any]) -> Iterable[int]:
    if function is not portable_hash:
        return [function(key) for key in keys]
    types = set(map(type, keys))
    if not any(issubclass(kind, tuple | None) for kind in types):
        return map(hash, keys)
    if types != {tuple} or len(set(map(len, keys))) > 1:
        return map(portable_hash, keys)
    mixed, mask = [_SEED] * len(keys), sys.maxsize
    for column in range(len(keys[0])):
        parts = hashes(function, list(map(itemgetter(column), keys)))
        mixed = [(before ^ part) * _FACTOR & mask for before, part in zip(mixed, parts, strict=True)]
    return map(xor, mixed, repeat(len(keys[0])))


def append_each(lists: Any, places: Iterable[Any], items: Iterable[Any]) -> None:
    for place, item in zip(places, items, strict=False):
        lists[place].append(item)


def check_placement(key: Any, partitions: int, partition: int) -> None:
    """Fails if the key was sent here by a process in which it has another hash."""
    if portable_hash(key) % partitions != partition and key == pickle.loads(batches.dumps(key)):
        raise TypeError(
            f"A key of {type(key)} has another hash in each process, so equal keys would not meet. "
            "Its hash must not depend on None, a class or an object's identity. Use a tuple of its fields."
        )
