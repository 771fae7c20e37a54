"""Threads that start with the job group and other local properties of the thread that made them."""

import functools
import threading
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from pyspark.context import SparkContext

P = ParamSpec("P")
T = TypeVar("T")


def inheritable_thread_target(f: Callable[P, T]) -> Callable[P, T]:
    context = SparkContext._active_spark_context
    if context is None:
        return f
    properties = context._bridge.localProperties()

    @functools.wraps(f)
    def inheriting(*args: P.args, **kwargs: P.kwargs) -> T:
        context._bridge.adoptLocalProperties(properties)
        return f(*args, **kwargs)

    return inheriting


class InheritableThread(threading.Thread):
    def __init__(self, target: Callable[..., Any], *args: Any, session: object = None, **kwargs: Any) -> None:
        self._plain_target = target
        super().__init__(None, lambda *values, **named: self._inheriting(*values, **named), *args, **kwargs)

    def start(self) -> None:
        self._inheriting = inheritable_thread_target(self._plain_target)
        super().start()
