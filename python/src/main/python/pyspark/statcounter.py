import copy
import math
from collections.abc import Iterable


class StatCounter:
    """The count, mean, spread and extremes of numbers, gathered in one pass."""

    def __init__(self, values: Iterable[float] | None = None) -> None:
        self.n = 0
        self.mu = 0.0
        self.m2 = 0.0
        self.maxValue = -math.inf
        self.minValue = math.inf
        for value in () if values is None else values:
            self.merge(value)

    def merge(self, value: float) -> "StatCounter":
        step = value - self.mu
        self.n += 1
        self.mu = self.mu + step / self.n
        self.m2 = self.m2 + step * (value - self.mu)
        self._widen(value, value)
        return self

    def mergeStats(self, other: "StatCounter") -> "StatCounter":
        if other.n:
            count, step, squares = self.n + other.n, other.mu - self.mu, other.m2
            self.m2 = self.m2 + squares + step * step * self.n * other.n / count
            self.mu = self.mu + step * other.n / count if self.n else other.mu
            self.n = count
            self._widen(other.minValue, other.maxValue)
        return self

    def _widen(self, low: float, high: float) -> None:
        if getattr(low, "ndim", 0):
            import numpy

            self.minValue, self.maxValue = numpy.minimum(self.minValue, low), numpy.maximum(self.maxValue, high)
        elif low != low:
            self.minValue = self.maxValue = math.nan
        else:
            self.minValue, self.maxValue = min(self.minValue, float(low)), max(self.maxValue, float(high))

    def copy(self) -> "StatCounter":
        return copy.deepcopy(self)

    def count(self) -> int:
        return self.n

    def mean(self) -> float:
        return self.mu

    def sum(self) -> float:
        return self.n * self.mu

    def min(self) -> float:
        return self.minValue

    def max(self) -> float:
        return self.maxValue

    def variance(self) -> float:
        return self.m2 / self.n if self.n else math.nan

    def sampleVariance(self) -> float:
        return self.m2 / (self.n - 1) if self.n > 1 else math.nan

    def stdev(self) -> float:
        root: float = self.variance() ** 0.5
        return root

    def sampleStdev(self) -> float:
        root: float = self.sampleVariance() ** 0.5
        return root

    def asDict(self, sample: bool = False) -> dict[str, float]:
        """As in PySpark, `sample` gives the population's spread, and its absence the sample's."""
        return {
            "count": self.count(),
            "mean": self.mean(),
            "sum": self.sum(),
            "min": self.min(),
            "max": self.max(),
            "stdev": self.stdev() if sample else self.sampleStdev(),
            "variance": self.variance() if sample else self.sampleVariance(),
        }

    def __repr__(self) -> str:
        return f"(count: {self.n}, mean: {self.mu}, stdev: {self.stdev()}, max: {self.max()}, min: {self.min()})"
