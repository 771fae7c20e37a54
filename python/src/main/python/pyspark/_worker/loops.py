"""Runs of steps on single records, as generated loops. A shuffle's writer puts its own work into the same loop."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

STATEMENTS = {
    "map": ["x = {f}(x)"],
    "filter": ["if not {f}(x): continue"],
    "flatMap": ["for x in {f}(x):"],
    "keyBy": ["x = {f}(x), x"],
    "mapValues": ["x = x[0], {f}(x[1])"],
    "flatMapValues": ["{f}key = x[0]", "for x in {f}(x[1]):", "x = {f}key, x"],
}

# Python allows 20 nested blocks.
_STEPS_PER_LOOP = 16

Running = Generator[Any, Any, Any]


class Loop:
    """Records that have yet to pass some steps. Unlike `map`, it fails if a function raises StopIteration."""

    def __init__(
        self, records: Iterable[Any], kinds: tuple[str, ...] = (), functions: Sequence[Callable[..., Any]] = ()
    ) -> None:
        self._records = records
        self._kinds = kinds
        self._functions = functions

    def then(self, kind: str, function: Callable[..., Any]) -> "Loop":
        if len(self._kinds) == _STEPS_PER_LOOP:
            return Loop(iter(self), (kind,), [function])
        return Loop(self._records, (*self._kinds, kind), [*self._functions, function])

    def __iter__(self) -> Iterator[Any]:
        if not self._kinds:
            return iter(self._records)
        return self._start("", ("yield x",), "", {})

    def in_turns(self, body: tuple[str, ...], **variables: object) -> Callable[[int], int]:
        """A function that runs the body on the next so many records, each as `x`, and says how many there were."""
        running = self._start("left = yield", (*body, "left -= 1", "if not left: left = yield 0"), "left", variables)
        next(running)
        has_ended = False

        def turn(count: int) -> int:
            nonlocal has_ended
            if has_ended:
                return 0
            try:
                running.send(count)
            except StopIteration as end:
                has_ended = True
                return count - int(end.value)
            return count

        return turn

    def _start(self, first: str, body: tuple[str, ...], result: str, variables: dict[str, object]) -> Running:
        function = _compiled(self._kinds, tuple(variables), first, body, result)
        return function(self._records, *self._functions, *variables.values())


@lru_cache(maxsize=256)
def _compiled(
    kinds: tuple[str, ...], variables: tuple[str, ...], first: str, body: tuple[str, ...], result: str
) -> Callable[..., Running]:
    names = [f"f{index}" for index in range(len(kinds))]
    lines = [f"def loop({', '.join(['records', *names, *variables])}):", first, "for x in records:"]
    lines += [line.format(f=name) for kind, name in zip(kinds, names, strict=True) for line in STATEMENTS[kind]]
    source, depth = "", 0
    for line in [*lines, *body]:
        source += " " * depth + line + "\n"
        depth += line.endswith(":")
    scope: dict[str, Callable[..., Running]] = {}
    exec(compile(f"{source} return {result}\n", "<pyspark loop>", "exec"), scope)
    return scope["loop"]
