"""The orders that cannot ship."""

from cartonx._report.table import Column, ReportTable
from cartonx._results.result import ResultData


def first_skipped(result: ResultData, most: int) -> ReportTable:
    columns = [Column("Order"), Column("Reason"), Column("Detail")]
    return ReportTable(
        "Skipped orders", columns, result.skipped.select("order_id", "reason", "detail").head(most)
    )
