"""What a command does: it reads its inputs, applies its steps, and writes batches."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import chain, groupby, product, repeat
from typing import Any, NamedTuple

from pyspark._worker import batches
from pyspark._worker.task import Stream

Reader = Callable[[Stream], Iterable[Any]]
Writer = Callable[[Stream, Iterator[Any]], Iterator[tuple[int, bytes]]]

# Python allows 20 nested blocks.
_STEPS_PER_LOOP = 16
_STATEMENTS = {
    "map": ["x = {f}(x)"],
    "filter": ["if not {f}(x): continue"],
    "flatMap": ["for x in {f}(x):"],
    "keyBy": ["x = {f}(x), x"],
    "mapValues": ["x = x[0], {f}(x[1])"],
    "flatMapValues": ["{f}key = x[0]", "for x in {f}(x[1]):", "x = {f}key, x"],
}


class Step(NamedTuple):
    """Its kind is a key of `_STATEMENTS`, or else `partition`: a function of the index and all records."""

    kind: str
    function: Callable[..., Any]


def run(read: Reader, steps: list[Step], write: Writer, stream: Stream) -> Iterator[tuple[int, bytes]]:
    records = iter(read(stream))
    for by_record, run_of_steps in groupby(steps, lambda step: step.kind in _STATEMENTS):
        kinds, functions = zip(*run_of_steps, strict=True)
        if by_record:
            for start in range(0, len(kinds), _STEPS_PER_LOOP):
                part = slice(start, start + _STEPS_PER_LOOP)
                records = _loop(kinds[part])(records, *functions[part])
        else:
            for function in functions:
                records = _checked(function, stream.partition, records)
    return write(stream, records)


@lru_cache(maxsize=256)
def _loop(kinds: tuple[str, ...]) -> Callable[..., Iterator[Any]]:
    """One generator for a run of steps. Unlike the built-in `map`, it fails if a function raises StopIteration."""
    names = [f"f{index}" for index in range(len(kinds))]
    lines = [f"def loop(records, {', '.join(names)}):", "for x in records:"]
    lines += [line.format(f=name) for kind, name in zip(kinds, names, strict=True) for line in _STATEMENTS[kind]]
    source, depth = "", 0
    for line in [*lines, "yield x"]:
        source += " " * depth + line + "\n"
        depth += line.endswith(":")
    scope: dict[str, Callable[..., Iterator[Any]]] = {}
    exec(compile(source, "<pyspark loop>", "exec"), scope)
    return scope["loop"]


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


def write(
    encode: Callable[[Iterator[Any]], Iterator[bytes]], _: Stream, records: Iterator[Any]
) -> Iterator[tuple[int, bytes]]:
    return zip(repeat(0), encode(records))
