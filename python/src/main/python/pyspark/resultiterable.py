from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

T = TypeVar("T")


class ResultIterable(Iterable[T]):
    """The values of one key."""

    __slots__ = ("data",)

    def __init__(self, data: Any) -> None:
        self.data = data

    def __iter__(self) -> Iterator[T]:
        return iter(self.data)

    def __len__(self) -> int:
        return len(self.data)

    def __reduce__(self) -> tuple[Any, ...]:
        return ResultIterable, (self.data,)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """For a pickle file of PySpark's."""
        self.data = state["data"]
