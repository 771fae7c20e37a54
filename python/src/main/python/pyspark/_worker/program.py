"""What a command does: it reads its inputs, applies its steps, and writes batches."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, product, repeat
from typing import Any, NamedTuple

from pyspark._worker import batches
from pyspark._worker.loops import STATEMENTS, Loop
from pyspark._worker.task import Stream

Reader = Callable[[Stream], Iterable[Any]]
Writer = Callable[[Stream, Loop], Iterator[tuple[int, bytes]]]


class Step(NamedTuple):
    """Its kind is a key of `STATEMENTS`, or else `partition`: a function of the index and all records."""

    kind: str
    function: Callable[..., Any]


def run(read: Reader, steps: list[Step], write: Writer, stream: Stream) -> Iterator[tuple[int, bytes]]:
    records = Loop(read(stream))
    for kind, function in steps:
        if kind in STATEMENTS:
            records = records.then(kind, function)
        else:
            records = Loop(_checked(function, stream.partition, iter(records)))
    return write(stream, records)


def _checked(function: Callable[..., Any], index: int, records: Iterator[Any]) -> Iterator[Any]:
    result = function(index, records)
    if result is None:
        raise TypeError("The function of mapPartitions returned None. Return an iterable, or use foreachPartition.")
    return iter(result)


def read_inputs(count: int, stream: Stream) -> Iterator[Any]:
    return batches.records(chain.from_iterable(map(stream.input, range(count))))


def read_range(numbers: range, slices: int, stream: Stream) -> range:
    return numbers[stream.partition * len(numbers) // slices : (stream.partition + 1) * len(numbers) // slices]


def read_product(stream: Stream) -> Iterator[tuple[Any, Any]]:
    both = stream.input(0)
    for left, right in zip(both, both, strict=True):
        yield from product(batches.records([left]), batches.records([right]))


def read_zipped(stream: Stream) -> Iterator[tuple[Any, Any]]:
    end = object()
    left, right = (chain(batches.records(stream.input(side)), [end]) for side in (0, 1))
    for count, (first, second) in enumerate(zip(left, right, strict=False)):
        if (first is end) != (second is end):
            raise ValueError(
                f"zip needs equally many records on both sides, but in partition {stream.partition} the "
                f"{'left' if first is end else 'right'} side is shorter: it ends after {count}. "
                "Give both sides keys with zipWithIndex, and join them."
            )
        if first is not end:
            yield first, second


def write(encode: Callable[[Iterable[Any]], Iterator[bytes]], _: Stream, records: Loop) -> Iterator[tuple[int, bytes]]:
    return zip(repeat(0), encode(records))
