"""The orders that cannot ship."""

from cartonx._report.table import Column, Table
from cartonx._result import Result


def first_skipped(result: Result, most: int) -> Table:
    columns = [Column("Order"), Column("Reason"), Column("Detail")]
    return Table("Skipped orders", columns, result.skipped.select("order_id", "reason", "detail").head(most))
