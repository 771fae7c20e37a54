"""The readers that bring a key's values together: combining, grouping and joining. Each spills when memory is full."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from pyspark._worker import batches, hashing
from pyspark._worker.batches import Columns
from pyspark._worker.spilling import DEEPEST_SPLIT, Buckets, Gauge, Run, note_reordering
from pyspark._worker.task import Stream
from pyspark.resultiterable import ResultIterable

Merge = Callable[[Any, Any], Any]

# A group with more than this share of a full table's values goes to disk by itself, and stays there.
_LARGE_GROUP = 1 / 16


class Combiner(NamedTuple):
    """Without `create`, a key's first value is its first combined value."""

    create: Callable[[Any], Any] | None
    add: Merge
    merge: Merge


def combine_into(table: dict[Any, Any], pairs: Iterable[Any], create: Callable[[Any], Any] | None, add: Merge) -> None:
    for key, value in pairs:
        if key in table:
            table[key] = add(table[key], value)
        else:
            table[key] = value if create is None else create(value)


def _placed(stream: Stream, side: int, hashed_into: int) -> Iterator[Columns]:
    """`hashed_into` is the number of partitions if `portable_hash` placed the keys in this shuffle, and else 0."""
    for keys, values in batches.columns(stream.input(side)):
        if hashed_into and keys:
            hashing.check_placement(keys[0], hashed_into, stream.partition)
        yield keys, values


def read_combined(combiner: Combiner, hashed_into: int, stream: Stream) -> Iterator[tuple[Any, Any]]:
    return chain.from_iterable(_combined(stream, _placed(stream, 0, hashed_into), combiner, 0))


def _combined(stream: Stream, pairs: Iterable[Columns], combiner: Combiner, depth: int) -> Iterator[Iterable[Any]]:
    gauge, buckets = Gauge(stream), None
    table: dict[Any, Any] = {}
    for keys, values in pairs:
        combine_into(table, zip(keys, values, strict=False), combiner.create, combiner.add)
        if gauge.is_full_after(len(keys)) and depth < DEEPEST_SPLIT and len(table) > 1:
            buckets = buckets or Buckets(stream, depth)
            buckets.spill(table)
            gauge.emptied()
    if buckets is None:
        yield table.items()
        return
    note_reordering(stream)
    buckets.spill(table)
    for part in buckets.parts():
        yield from _combined(stream, part, Combiner(None, combiner.merge, combiner.merge), depth + 1)


class _LargeGroup:
    def __init__(self, rest: list[Any], run: Run) -> None:
        self._rest = rest
        self._run = run

    def __iter__(self) -> Iterator[Any]:
        return chain(self._run, self._rest)

    def __len__(self) -> int:
        return self._run.length + len(self._rest)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (), None, iter(self)


class _Grouping:
    """The groups of one or more sides. A table of a side maps each key to a list."""

    def __init__(self, stream: Stream, sides: int, depth: int = 0, large: list[dict[Any, Run]] | None = None) -> None:
        self.tables: list[defaultdict[Any, list[Any]]] = [defaultdict(list) for _ in range(sides)]
        self.buckets: list[Buckets] = []
        self._large = large or [{} for _ in range(sides)]
        self._stream = stream
        self._depth = depth
        self._gauge = Gauge(stream)

    def add(self, side: int, pairs: Iterable[Columns]) -> None:
        """Below the first depth, each value is a list of values."""
        table = self.tables[side]
        for keys, values in pairs:
            count = len(keys)
            if self._depth == 0:
                hashing.append_each(table, keys, values)
            else:
                count = sum(map(len, values))
                for key, more in zip(keys, values, strict=True):
                    table[key] += more
            if self._gauge.is_full_after(count) and self._depth < DEEPEST_SPLIT:
                self._spill()

    def _spill(self) -> None:
        self.buckets = self.buckets or [Buckets(self._stream, self._depth) for _ in self.tables]
        most = _LARGE_GROUP * sum(sum(map(len, table.values())) for table in self.tables)
        for table, large, buckets in zip(self.tables, self._large, self.buckets, strict=True):
            for key, values in table.items():
                if len(values) > most or key in large:
                    large.setdefault(key, Run(self._stream)).extend(values)
                    values.clear()
            buckets.spill(table)
        self._gauge.emptied()

    def finished(self) -> Iterator[list[dict[Any, Any]]]:
        """The sides' tables, for one part of the keys at a time."""
        if not self.buckets:
            for table, large in zip(self.tables, self._large, strict=True):
                table.update({key: _LargeGroup(table[key], run) for key, run in large.items() if key in table})
            yield list(self.tables)
            return
        note_reordering(self._stream)
        for table, buckets in zip(self.tables, self.buckets, strict=True):
            buckets.spill(table)
        for parts in zip(*(buckets.parts() for buckets in self.buckets), strict=True):
            inner = _Grouping(self._stream, len(parts), self._depth + 1, self._large)
            for side, part in enumerate(parts):
                inner.add(side, part)
            yield from inner.finished()
            for table in inner.tables:
                table.clear()


def _grouped(stream: Stream, hashed_into: list[int]) -> Iterator[list[dict[Any, Any]]]:
    grouping = _Grouping(stream, len(hashed_into))
    for side, partitions in enumerate(hashed_into):
        grouping.add(side, _placed(stream, side, partitions))
    return grouping.finished()


def read_grouped(hashed_into: list[int], stream: Stream) -> Iterator[tuple[Any, ResultIterable[Any]]]:
    return chain.from_iterable(
        zip(table, map(ResultIterable, table.values()), strict=True) for (table,) in _grouped(stream, hashed_into)
    )


def read_cogrouped(hashed_into: list[int], stream: Stream) -> Iterator[tuple[Any, tuple[ResultIterable[Any], ...]]]:
    for tables in _grouped(stream, hashed_into):
        for key in dict.fromkeys(chain.from_iterable(tables)):
            yield key, tuple([ResultIterable(table.get(key) or []) for table in tables])


def read_joined(keeps_left: bool, keeps_right: bool, hashed_into: list[int], stream: Stream) -> Iterator[Any]:
    """The left side streams past a table of the right, unless that is too large or its other keys are wanted too."""
    unmatched = (None,) if keeps_left else ()
    grouping = _Grouping(stream, 2)
    grouping.add(1, _placed(stream, 1, hashed_into[1]))
    left = _placed(stream, 0, hashed_into[0])
    if not grouping.buckets and not keeps_right:
        find = grouping.tables[1].get
        return (
            (key, (value, match))
            for keys, values in left
            for key, value in zip(keys, values, strict=False)
            for match in find(key, unmatched)
        )
    grouping.add(0, left)
    return chain.from_iterable(_joined(lefts, rights, unmatched, keeps_right) for lefts, rights in grouping.finished())


def _joined(
    left: dict[Any, Any], right: dict[Any, Any], unmatched: tuple[None, ...], keeps_right: bool
) -> Iterator[Any]:
    for key, values in left.items():
        if matches := right.get(key, unmatched):
            yield from ((key, (value, match)) for value in values for match in matches)
    if keeps_right:
        yield from ((key, (None, match)) for key, matches in right.items() if key not in left for match in matches)
