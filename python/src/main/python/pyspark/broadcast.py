import pickle
import threading
from collections import deque
from typing import Any, Generic, TypeVar
from weakref import WeakValueDictionary

T = TypeVar("T")

_STAGES_REMEMBERED = 4


class Broadcast(Generic[T]):
    """A value that reaches each worker once. On the driver, `value` is a copy of what was broadcast."""

    def __init__(
        self, identity: int, pickled: bytes, handle: Any = None, inner: "dict[int, Broadcast[Any]] | None" = None
    ) -> None:
        self._id = identity
        self._pickled: bytes | None = pickled
        self._handle = handle
        self._inner = inner or {}
        self._destroyed = False
        self._loading = threading.Lock()
        _known[identity] = self

    @property
    def value(self) -> T:
        if self._pickled is not None:
            with self._loading:
                if self._pickled is not None:
                    self._value: T = pickle.loads(self._pickled)
                    self._pickled = None
        elif self._destroyed:
            raise RuntimeError(f"Broadcast {self._id} was used after it was destroyed.")
        return self._value

    def unpersist(self, blocking: bool = False) -> None:
        self._on_driver().unpersist()

    def destroy(self, blocking: bool = False) -> None:
        self._on_driver().destroy()
        self._destroyed, self._pickled = True, None
        self.__dict__.pop("_value", None)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._destroyed:
            raise RuntimeError(f"Broadcast {self._id} was used after it was destroyed.")
        getattr(pickling, "broadcasts", {}).update({**self._inner, self._id: self})
        return _find, (self._id,)

    def _on_driver(self) -> Any:
        if self._handle is None:
            raise RuntimeError("Only the driver can unpersist or destroy a broadcast.")
        return self._handle


# While a thread pickles for tasks, its `broadcasts` gathers those that it meets, by id.
pickling = threading.local()

_known: WeakValueDictionary[int, Broadcast[Any]] = WeakValueDictionary()

# A worker holds the broadcasts of its last few stages.
_held: deque[tuple[int, set[Broadcast[Any]]]] = deque(maxlen=_STAGES_REMEMBERED)


def enter_stage(stage: int) -> None:
    if not _held or _held[-1][0] != stage:
        _held.append((stage, set()))


def is_held(identity: int) -> bool:
    """If so, it is now held for this stage too."""
    known = _known.get(identity)
    if known is not None:
        _held[-1][1].add(known)
    return known is not None


def hold(identity: int, pickled: bytes) -> None:
    _held[-1][1].add(Broadcast(identity, pickled))


def _find(identity: int) -> Broadcast[Any]:
    try:
        return _known[identity]
    except KeyError:
        raise RuntimeError(f"Broadcast {identity} came in a record. Let the function refer to it instead.") from None
