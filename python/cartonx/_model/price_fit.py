"""A fixed part and a board price that explain what some cartons cost."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cartonx._base.arrays import Array
from cartonx._base.errors import InputError
from cartonx._base.messages import counted, quoted
from cartonx._model.suite import Carton

_LEAST_SPREAD = 1.05
"""Areas closer than this leave the two prices to the rounding of the cartons' own."""


@dataclass(frozen=True)
class FittedCarton:
    """One carton's price, beside what the fit makes of it.

    Attributes:
        name: The carton's name.
        board_m2: Its area of board.
        price: What you pay for it.
        fitted: What it would cost at the fitted prices.
    """

    name: str
    board_m2: float
    price: float
    fitted: float

    @property
    def error(self) -> float:
        """The difference between the two prices, without its sign."""
        return abs(self.fitted - self.price)


@dataclass(frozen=True)
class PriceFit:
    """How well a fixed part and one board price explain the prices of your cartons. Printed, it says so in words.

    Attributes:
        board_per_carton: The fitted fixed part of a carton's price.
        board_per_m2: The fitted price of a m² of board.
        cartons: A `FittedCarton` for each carton that has a price.
    """

    board_per_carton: float
    board_per_m2: float
    cartons: tuple[FittedCarton, ...]

    @property
    def explained(self) -> float:
        """The share of the prices' variance that the fit explains: R²."""
        variance = float(np.var([carton.price for carton in self.cartons]))
        unexplained = float(np.mean([carton.error**2 for carton in self.cartons]))
        return max(1 - unexplained / variance, 0.0) if variance > 1e-18 else float(unexplained <= 1e-18)

    @property
    def mean_error(self) -> float:
        """The mean error of the fitted prices, as a share of the mean price."""
        return sum(carton.error for carton in self.cartons) / sum(carton.price for carton in self.cartons)

    @property
    def worst(self) -> FittedCarton:
        """The `FittedCarton` whose fitted price is furthest off."""
        return max(self.cartons, key=lambda carton: carton.error)

    def __str__(self) -> str:
        prices = f"{self.board_per_carton:,.4g} a carton and {self.board_per_m2:,.4g} per m2 of board"
        fitted = f"{prices}, fitted to the prices of {counted(len(self.cartons), 'carton')}"
        if len(self.cartons) < 3 and self.mean_error < 1e-9:
            return f"{fitted}: too few to show whether that holds for other sizes."
        worst = self.worst
        most = f", and most for {quoted(worst.name)} ({worst.fitted:,.2f} against {worst.price:,.2f})"
        return (
            f"{fitted}. That explains {self.explained:.1%} of their spread, and is off by "
            f"{self.mean_error:.1%} on average{most if worst.error >= 0.005 else ''}."
        )


def fit_prices(
    cartons: Sequence[Carton], board_m2: Sequence[float], per_carton: float | None, per_m2: float | None
) -> PriceFit:
    """Least squares for whichever of the two prices is None. Every carton has a price."""
    areas, prices = np.array(board_m2), np.array([carton.price for carton in cartons], np.float64)
    if not prices.any():
        raise InputError("no board price can be fitted: every carton's price is 0")
    if per_m2 is None and per_carton is not None:
        per_m2 = _slope(areas, prices - per_carton)
    elif per_m2 is None:
        _check_spread(cartons, areas)
        per_carton, per_m2 = _best_line(areas, prices)
    if per_carton is None:
        per_carton = max(float((prices - per_m2 * areas).mean()), 0.0)
    rows = zip(cartons, areas.tolist(), prices.tolist(), strict=True)
    fitted = (
        FittedCarton(carton.name, area, price, per_carton + per_m2 * area) for carton, area, price in rows
    )
    return PriceFit(per_carton, per_m2, tuple(fitted))


def _check_spread(cartons: Sequence[Carton], areas: Array) -> None:
    if areas.max() >= _LEAST_SPREAD * areas.min():
        return
    cause = (
        f"only {quoted(cartons[0].name)} has a price"
        if len(cartons) == 1
        else f"all {len(cartons)} priced cartons have about the same board area, {areas.mean():.3g} m2"
    )
    raise InputError(
        f"a fixed part and a board price cannot be told apart, since {cause}; "
        "price a small carton and a large one, or set board_per_carton (--board-per-carton)"
    )


def _best_line(areas: Array, prices: Array) -> tuple[float, float]:
    """Where the best line has a price below 0, the best one without has that price at 0."""
    slope = _slope(areas - areas.mean(), prices - prices.mean())
    fixed = float(prices.mean() - slope * areas.mean())
    return (fixed, slope) if fixed >= 0 else (0.0, _slope(areas, prices))


def _slope(areas: Array, prices: Array) -> float:
    return max(float(areas @ prices / (areas @ areas)), 0.0)
