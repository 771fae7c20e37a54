"""Records travel in batches, of three forms.

- A pickled list of records.
- A pickled tuple of two lists: keys, and their values. Shuffles use it, since it needs no tuple for each pair.
- Lines of UTF-8, each after a line feed. No pickle begins with one.
"""

import pickle
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from operator import itemgetter
from typing import Any

from pyspark import cloudpickle

Columns = tuple[list[Any], list[Any]]

BATCH_BYTES = 256 * 1024
_MOST_RECORDS = 32768
_PROTOCOL = 5
_PAIR = itemgetter(0, 1)


def dumps(value: object) -> bytes:
    """For workers, in which plain pickle refuses whatever the driver's `__main__` defined."""
    try:
        return pickle.dumps(value, _PROTOCOL)
    except (pickle.PicklingError, AttributeError, TypeError):
        return cloudpickle.dumps(value, _PROTOCOL)


def _loads(batch: bytes) -> list[Any] | Columns:
    if batch[0] != ord("\n"):
        loaded: list[Any] | Columns = pickle.loads(batch)
        return loaded
    lines = batch.decode().split("\n")
    del lines[0]
    return lines


def _records_of(batch: bytes) -> Iterable[Any]:
    loaded = _loads(batch)
    return zip(*loaded, strict=False) if isinstance(loaded, tuple) else loaded


def records(batches: Iterable[bytes]) -> Iterator[Any]:
    return chain.from_iterable(map(_records_of, batches))


def columns(batches: Iterable[bytes]) -> Iterator[Columns]:
    for loaded in map(_loads, batches):
        yield loaded if isinstance(loaded, tuple) else columns_of(loaded)


def columns_of(pairs: Iterable[Any]) -> Columns:
    """Each pair is taken apart before the next is asked for, since a function may reuse one list."""
    flat = list(chain.from_iterable(map(_PAIR, pairs)))
    return flat[::2], flat[1::2]


def next_count(count: int, size: int, goal: int = BATCH_BYTES) -> int:
    """How many records to take next, after so many took so many bytes."""
    return max(1, min(16 * count, count * goal // max(1, size), _MOST_RECORDS))


def encode(
    items: Iterable[Any], dump: Callable[[list[Any]], bytes] = dumps, goal: int = BATCH_BYTES
) -> Iterator[bytes]:
    items, count = iter(items), 1
    while batch := list(islice(items, count)):
        data = dump(batch)
        count = next_count(len(batch), len(data), goal)
        yield data


def encode_evenly(count: int, items: Iterable[Any], dump: Callable[[list[Any]], bytes] = dumps) -> Iterator[bytes]:
    items = iter(items)
    while batch := list(islice(items, count)):
        yield dump(batch)


def dump_lines(items: list[Any]) -> bytes:
    """For a text file. The JVM adds the last line end."""
    try:
        return b"\n" + "\n".join(items).encode()
    except TypeError:
        return b"\n" + b"\n".join(item if isinstance(item, bytes) else str(item).encode() for item in items)
