"""What designing with an option gains, beside the suite designed without it and then priced under it."""

import argparse
from dataclasses import replace
from pathlib import Path

import cartonx
from cartonx import Costs, Freight, Rules
from common import add_data_sets, header, row, settings_file, timed

BAGS_IN = [(6, 9), (10, 13), (12, 15.5), (14.5, 19), (19, 24)]


def synthetic_mailers() -> list[dict[str, object]]:
    """Five common sizes at made-up prices, on the scale of the default ones."""
    sizes = [(length * 25.4, width * 25.4) for width, length in BAGS_IN]
    return [
        {
            "mailer": f"bag {n}",
            "length_mm": length,
            "width_mm": width,
            "price": 0.15 + 2 * length * width / 1e6,
        }
        for n, (length, width) in enumerate(sizes, 1)
    ]


def arguments(option: str, rules: Rules) -> tuple[dict[str, object], dict[str, object]]:
    """Those of a call with the option, and of one without."""
    if file := settings_file(option):
        costs, _ = cartonx.read_settings(file)
        return {"costs": costs}, {"costs": replace(costs, freight=None, zone_shares=None)}
    return {
        "tolerances": {"rules": replace(rules, carton_tolerance_mm=1.5, product_tolerance_mm=1)},
        "dense": {"rules": replace(rules, loading="dense")},
        "per-kg": {"costs": Costs(freight=Freight(per_kg=2))},
        "mailers": {"mailers": synthetic_mailers()},
    }[option], {}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_sets(parser, "bulk", takes_settings=False)
    parser.add_argument(
        "--options",
        nargs="+",
        default=["tolerances", "dense", "per-kg"],
        metavar="tolerances|dense|per-kg|mailers|ground|size-classes|FILE.toml",
    )
    parser.add_argument("-k", type=int, default=9)
    parser.add_argument("--oversize", default="skip")
    given = parser.parse_args()
    rules = Rules(oversize=given.oversize)
    header(
        "Data",
        "Option",
        "Designed with it",
        "Designed without",
        "That without the option",
        "Seconds",
        "Time ratio",
        "Skipped",
    )
    for data in given.data:
        (orders, products), k = data.frames(), data.k(given.k)
        for option in given.options:
            with_it, without = ({"rules": rules} | each for each in arguments(option, rules))
            plain, plain_seconds = timed(cartonx.optimize, orders, products, k=k, progress=False, **without)
            result, seconds = timed(cartonx.optimize, orders, products, k=k, progress=False, **with_it)
            again = cartonx.evaluate(orders, products, cartons=plain.cartons, **with_it)
            costs = (f"{each.cost.total:,.0f}" for each in (result, again, plain))
            skipped = f"{result.skipped.height:,} and {again.skipped.height:,}"
            row(
                [
                    data.name,
                    Path(option).stem,
                    *costs,
                    f"{seconds:.1f}",
                    f"{seconds / plain_seconds:.1f}",
                    skipped,
                ]
            )
            if option == "tolerances":
                stress, seconds = timed(result.stress)
                changes = ", ".join(
                    f"{name} {change:+.2%}" for name, change in stress.select("scenario", "change").rows()
                )
                print(f"`stress()` in {seconds:.2f} s: {changes}")


if __name__ == "__main__":
    main()
