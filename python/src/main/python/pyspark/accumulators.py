import itertools
import threading
from typing import Any, Generic, TypeVar
from weakref import WeakValueDictionary

T = TypeVar("T")


class AccumulatorParam(Generic[T]):
    """Says how to accumulate values of a type."""

    def zero(self, value: T) -> T:
        raise NotImplementedError

    def addInPlace(self, value1: T, value2: T) -> T:
        raise NotImplementedError


class AddingAccumulatorParam(AccumulatorParam[T]):
    def __init__(self, zero_value: T) -> None:
        self.zero_value = zero_value

    def zero(self, value: T) -> T:
        return self.zero_value

    def addInPlace(self, value1: Any, value2: T) -> T:
        value1 += value2
        total: T = value1
        return total


class Accumulator(Generic[T]):
    """A variable that tasks add to, and that the driver reads. Each partition's updates count once."""

    def __init__(self, aid: int, value: T, accum_param: AccumulatorParam[T]) -> None:
        self.aid = aid
        self.accum_param = accum_param
        self._value = value
        self._is_copy = False

    @property
    def value(self) -> T:
        self._check_on_driver()
        return self._value

    @value.setter
    def value(self, value: T) -> None:
        self._check_on_driver()
        self._value = value

    def add(self, term: T) -> None:
        self._value = self.accum_param.addInPlace(self._value, term)

    def __iadd__(self, term: T) -> "Accumulator[T]":
        self.add(term)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return _copy, (self.aid, self.accum_param.zero(self._value), self.accum_param)

    def __str__(self) -> str:
        return str(self._value)

    def __repr__(self) -> str:
        return f"Accumulator<id={self.aid}, value={self._value}>"

    def _check_on_driver(self) -> None:
        if self._is_copy:
            raise RuntimeError("A task can only add to an accumulator. Read its value on the driver.")


Copies = dict[int, Accumulator[Any]]

_ids = itertools.count()
_originals: WeakValueDictionary[int, Accumulator[Any]] = WeakValueDictionary()
_merging = threading.Lock()
_copies: Copies | None = None


def create(value: T, param: AccumulatorParam[T] | None) -> Accumulator[T]:
    if param is None:
        kind = next((kind for kind in (int, float, complex) if isinstance(value, kind)), None)
        if kind is None:
            raise TypeError(f"An accumulator of {type(value)} needs an AccumulatorParam.")
        param = AddingAccumulatorParam[Any](kind())
    accumulator = Accumulator(next(_ids), value, param)
    _originals[accumulator.aid] = accumulator
    return accumulator


def merge(updates: list[tuple[int, Any]]) -> None:
    with _merging:
        for aid, term in updates:
            if (original := _originals.get(aid)) is not None:
                original.add(term)


def copy_into(copies: Copies) -> None:
    """In a worker. A copy that is unpickled later, as from a record, belongs to the latest command."""
    global _copies
    _copies = copies


def updates_of(copies: Copies) -> list[tuple[int, Any]]:
    return [(aid, copy._value) for aid, copy in copies.items()]


def _copy(aid: int, zero: T, param: AccumulatorParam[T]) -> Accumulator[T]:
    copy = Accumulator(aid, zero, param)
    copy._is_copy = True
    return _originals.get(aid, copy) if _copies is None else _copies.setdefault(aid, copy)
