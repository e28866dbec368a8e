"""`inspect`."""

import polars as pl

from cartonx._report.next_steps import next_steps
from cartonx._report.reading import inspection_text
from cartonx._tables import Findings, Table, inspect_tables


class Inspection:
    """How some tables were read. Printed, it shows the columns and units that were taken, what was left out and why,
    and the command to run next.
    """

    def __init__(self, findings: Findings, text: str) -> None:
        """Private: inspections come from `inspect`."""
        self._findings, self._text = findings, text

    @property
    def left_out(self) -> dict[str, int]:
        """The number of order lines that were left out for each cause."""
        return dict(self._findings.left_out)

    @property
    def unmatched(self) -> pl.DataFrame:
        """A row for each ordered `sku` that has no product or no size: the `reason`, its `orders`, any `near_miss`
        among the products, and what that `differs_in`.
        """
        return self._findings.unmatched.clone()

    def __repr__(self) -> str:
        return self._text


def inspect(
    orders: Table,
    products: "Table | None" = None,
    *,
    cartons: "Table | None" = None,
    kits: "Table | None" = None,
) -> Inspection:
    """Reads the tables as `optimize` would, and returns an `Inspection` to print.

    Warnings become part of its text. A table that cannot be read raises `InputError`. The other arguments are those
    of `optimize`.

    Args:
        cartons: A table of cartons to read too.
    """
    findings = inspect_tables(orders, products, cartons, kits)
    return Inspection(
        findings, inspection_text(findings, next_steps(findings, orders, products, cartons, kits))
    )
