"""Pickling on the driver, for tasks."""

import pickle
import types
from collections.abc import Iterator
from functools import partial
from typing import Any

from pyspark import broadcast, cloudpickle
from pyspark.broadcast import Broadcast

_DEEPEST_PATH = 12


def pickled(value: object, what: str) -> tuple[bytes, dict[int, Broadcast[Any]]]:
    """The bytes, and the broadcasts that they refer to. `what` is the subject of the error."""
    found: dict[int, Broadcast[Any]] = {}
    broadcast.pickling.broadcasts = found
    try:
        return cloudpickle.dumps(value), found
    except Exception as failure:
        path = _path_to_fault(value, set())
        raise pickle.PicklingError(
            f"{what} cannot be pickled: {failure}"
            + (f"\nThe fault is in {''.join(path).lstrip(', ')}." if path else "")
            + "\nKeep that object out of what tasks use, or create it inside mapPartitions."
        ) from None
    finally:
        del broadcast.pickling.broadcasts


def _path_to_fault(value: object, seen: set[int]) -> list[str]:
    seen.add(id(value))
    for label, part in _parts(value) if len(seen) <= _DEEPEST_PATH else ():
        if id(part) not in seen:
            try:
                cloudpickle.dumps(part)
            except Exception:
                rest = _path_to_fault(part, seen)
                return [label, *rest] if label else rest
    return []


def _parts(value: object) -> Iterator[tuple[str, object]]:
    if type(value).__name__ in ("RDD", "SparkContext"):
        return
    if isinstance(value, partial):
        yield from (("", part) for part in (value.func, *value.args))
    elif isinstance(value, types.MethodType):
        yield f", the object of {value.__name__}", value.__self__
    elif isinstance(value, types.FunctionType):
        code = value.__code__
        ours = (value.__module__ or "").startswith("pyspark.")
        used = {name: value.__globals__[name] for name in code.co_names if name in value.__globals__}
        used |= {name: cell.cell_contents for name, cell in zip(code.co_freevars, value.__closure__ or (), strict=True)}
        where = f", the function at {code.co_filename}:{code.co_firstlineno}, "
        yield from (("" if ours else f"{where}variable {name}", part) for name, part in used.items())
        yield from ((f"{where}a default argument", part) for part in value.__defaults__ or ())
    elif isinstance(value, dict):
        yield from (("", part) for part in value.values())
    elif isinstance(value, list | tuple | set):
        yield from (("", part) for part in value)
    else:
        yield from ((f".{name}", part) for name, part in getattr(value, "__dict__", {}).items())
