"""Chart axes with round ticks."""

import math
from dataclasses import dataclass

_ABOUT_TICKS = 5


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    ticks: dict[float, str]
    is_log: bool = False

    def percent(self, value: float) -> float:
        """How far along the axis a value lies."""
        scale = math.log if self.is_log else float
        return round(100 * (scale(value) - scale(self.low)) / (scale(self.high) - scale(self.low)), 2)


def linear_axis(title: str, low: float, high: float, least_step: float = 0.0) -> Axis:
    if high - low <= 1e-9 * abs(high):
        high = low + (0.1 * abs(low) or 1)
    step = _round_step(max((high - low) / _ABOUT_TICKS, least_step))
    values = [n * step for n in range(math.floor(low / step), math.ceil(high / step) + 1)]
    divisor, suffix = next(((d, s) for d, s in ((1e9, "bn"), (1e6, "m")) if values[-1] >= d), (1, ""))
    decimals = max(0, -math.floor(math.log10(step / divisor)))
    return Axis(title, values[0], values[-1], {v: f"{v / divisor:z,.{decimals}f}{suffix}" for v in values})


def count_axis(title: str, counts: list[int]) -> Axis:
    """An axis of whole numbers, with room for a bar at each end."""
    low, high = min(counts), max(counts)
    step = round(_round_step(max((high - low) / 16, 1)))
    return Axis(title, low - 0.6, high + 0.6, {n: str(n) for n in range(low, high + 1) if n % step == 0})


def log_axis(title: str, low: float, high: float) -> Axis:
    first = math.floor(math.log10(low))
    high = max(1.2 * high, 10.0 ** (first + 1))
    values = [10.0**power for power in range(first, math.floor(math.log10(high)) + 1)]
    return Axis(title, values[0], high, {value: f"{value:g}" for value in values}, is_log=True)


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))
