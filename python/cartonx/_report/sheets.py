"""What each workbook holds."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from cartonx._engine.core import __version__
from cartonx._report.facts import facts
from cartonx._report.headlines import headline
from cartonx._report.notices import best_of, notices
from cartonx._report.sections import costs, freight, studies
from cartonx._report.sections.assumptions import assumptions
from cartonx._report.sections.depths import depth_use_by_suite
from cartonx._report.sections.empty_space import EMPTY_SPACE_NOTE, empty_space_by_suite
from cartonx._report.sections.outlook import uncovered_products
from cartonx._report.sections.purchase import mailer_list, order_sheet, price_fit, purchase_list
from cartonx._report.sections.saving import saving_by_part
from cartonx._report.sections.skipped import first_skipped
from cartonx._report.sections.stress import stress_table
from cartonx._report.sections.tariff import rate_cards
from cartonx._report.sections.tiers import near_thresholds
from cartonx._report.sections.waste import wasteful_products
from cartonx._report.table import AMOUNT, COUNT, Column, Figure, ReportTable, Row, in_currency
from cartonx._report.wording import units_of
from cartonx._report.xlsx import Overview
from cartonx._results.chart import chart
from cartonx._results.result import ResultData
from cartonx._results.studies import Answer, ComparisonData, SweepData

MOST_SKIPPED_ROWS = 200_000
_CHART_COLUMNS = {
    "sku": Column("Product"),
    "min_units": Column("From units", COUNT),
    "max_units": Column("To units", COUNT),
    "cartons": Column("Take"),
    "units_per_full_parcel": Column("Units in each parcel but the last", COUNT),
}


def report_sheets(answer: Answer, *, synthetic: bool) -> list[Overview | ReportTable]:
    best, warnings = best_of(answer), notices(answer, synthetic=synthetic)
    lines: list[str] = []
    tables: list[ReportTable | None] = []
    sheets: list[ReportTable] = []
    if isinstance(answer, SweepData):
        lines.append(
            f"The figures, purchase list and packing chart are those of the best k, {answer.best_k}."
        )
        tables.append(_sweep_figures(answer))
        sheets += [studies.cost_by_k(answer), _every_suite("k", answer.results)]
    elif isinstance(answer, ComparisonData):
        sheets += [
            table(answer) for table in (studies.cost_by_method, studies.each_run, studies.each_improvement)
        ]
        if best is not None:
            lines.append(f"The figures below are those of the best run, by {answer.best_method}.")
            sheets.append(_every_suite("Method", answer.results))
    if best is not None:
        lines += [f"{label}: {text}" for label, text in facts(best, stress=True).items()]
        tables += [
            saving_by_part(best),
            stress_table(best),
            costs.current_against_new(best),
            costs.cost_by_part(best),
            costs.seen_against_held_out(best),
            near_thresholds(best),
            wasteful_products(best),
        ]
        if not isinstance(answer, ComparisonData):
            sheets += [order_sheet(best), *filter(None, [mailer_list(best)]), _packing_chart(best)]
        if best.skipped.height > MOST_SKIPPED_ROWS:
            warnings.append(_more_skipped(best))
        sheets += [_skipped(best), _settings(best)]
        sheets += filter(None, [uncovered_products(best, MOST_SKIPPED_ROWS)])
        details = (
            _depth_use,
            freight.freight_by_carton,
            freight.every_limit,
            rate_cards,
            _empty_space,
            price_fit,
        )
        sheets += filter(None, (table(best) for table in details))
    lines.append(f"Made with cartonx {__version__}")
    return [Overview("Summary", headline(answer), warnings, lines, [t for t in tables if t]), *sheets]


def _sweep_figures(sweep: SweepData) -> ReportTable:
    rows: list[Row] = [("Smallest k within 1% of the best", sweep.enough), ("Best k", sweep.best_k)]
    if sweep.made_to_measure is not None:
        rows.append(
            (in_currency("Made-to-measure cost", units_of(sweep.best)), Figure(sweep.made_to_measure, AMOUNT))
        )
    return ReportTable("How many sizes", [Column("Measure"), Column("Value", COUNT)], rows)


def _every_suite(title: str, results: Mapping[int, ResultData] | Mapping[str, ResultData]) -> ReportTable:
    is_scored = any(carton.depths for result in results.values() for carton in result.priced.shipment.suite)
    lists = {key: purchase_list(result, with_scores=is_scored) for key, result in results.items()}
    columns = max((table.columns for table in lists.values()), key=len)
    rows = [(key, *row) for key, table in lists.items() for row in table.rows()]
    return ReportTable(
        "Every suite", [Column(title, COUNT) if title == "k" else Column(title), *columns], rows
    )


def _packing_chart(result: ResultData) -> ReportTable:
    rows = chart(result.planner, units_of(result).depth).select(*_CHART_COLUMNS)
    return ReportTable("Packing chart", list(_CHART_COLUMNS.values()), rows)


def _depth_use(result: ResultData) -> ReportTable | None:
    tables = depth_use_by_suite(result)
    return _stacked("Depths", "Suite", tables) if tables else None


def _empty_space(result: ResultData) -> ReportTable | None:
    if not (tables := empty_space_by_suite(result)):
        return None
    return replace(_stacked("Empty space", "Suite", tables), footnote=EMPTY_SPACE_NOTE)


def _skipped(result: ResultData) -> ReportTable:
    table = first_skipped(result, MOST_SKIPPED_ROWS)
    return table if len(table) == result.skipped.height else replace(table, footnote=_more_skipped(result))


def _more_skipped(result: ResultData) -> str:
    return (
        f"Only the first {MOST_SKIPPED_ROWS:,} of {result.skipped.height:,} skipped orders are listed; "
        "skipped.csv in the saved result has them all."
    )


def _settings(result: ResultData) -> ReportTable:
    return _stacked("Settings", "Group", assumptions(result))


def _stacked(title: str, heading: str, tables: Sequence[ReportTable]) -> ReportTable:
    """Tables with the same columns as one, with their titles in a first column."""
    rows = [(table.title, *row) for table in tables for row in table.rows()]
    return ReportTable(title, [Column(heading), *tables[0].columns], rows)
