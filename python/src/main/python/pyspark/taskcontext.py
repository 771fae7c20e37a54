from typing import ClassVar


class TaskContext:
    """What a function can learn about its task."""

    _current: ClassVar["TaskContext | None"] = None

    def __new__(cls, *facts: object) -> "TaskContext":
        """In a task, `TaskContext()` is the same as `TaskContext.get()`."""
        return cls._current if cls._current is not None and not facts else super().__new__(cls)

    def __init__(self, *facts: object) -> None:
        if facts:
            self._facts: tuple[int, int, int, int, int, dict[str, str]] = facts  # type: ignore[assignment]

    @classmethod
    def get(cls) -> "TaskContext | None":
        """None on the driver."""
        return cls._current

    def stageId(self) -> int:
        return self._facts[0]

    def partitionId(self) -> int:
        return self._facts[1]

    def attemptNumber(self) -> int:
        return self._facts[2]

    def taskAttemptId(self) -> int:
        return self._facts[3]

    def cpus(self) -> int:
        return self._facts[4]

    def cpuAmount(self) -> float:
        return float(self.cpus())

    def getLocalProperty(self, key: str) -> str | None:
        return self._facts[5].get(key)

    def resources(self) -> dict[str, object]:
        return {}
