"""The example prices that `cartonx init` writes. A report names those that were left as they are."""

from typing import Any

EXAMPLE_PRICES: dict[str, dict[str, Any]] = {
    "metric": {
        "board_per_carton": 0.12,
        "board_tiers": {0: 0.83},
        "tape_per_m": 0.021,
        "fill_per_m3": 6.2,
    },
    "us": {
        "board_per_carton": 0.14,
        "board_tiers": {0: "0.088/ft2"},
        "tape_per_m": "0.007/ft",
        "fill_per_m3": "0.21/ft3",
    },
}
