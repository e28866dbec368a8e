"""The printed forms of a result, a sweep and a comparison."""

import textwrap

from cartonx._base.messages import counted
from cartonx._report.facts import facts
from cartonx._report.headlines import against_today
from cartonx._report.notices import INTERRUPTED_NOTICE, unlike_orders_notice
from cartonx._report.prices import no_weights_notice, price_gap_notice, price_notice, weight_step_notice
from cartonx._report.sections.depths import scored_lines
from cartonx._report.sections.saving import free_parcels_notice, saving_by_part
from cartonx._report.wording import plain, text_table, units_of
from cartonx._results.result import ResultData
from cartonx._results.studies import Answer, ComparisonData, SweepData
from cartonx._tables.vocabulary import SIDES

_LABEL_WIDTH, _LEAST_ROOM = 9, 30


def printed(answer: Answer, *, stress: bool = False, width: int | None = None) -> str:
    """With a width, long sentences are wrapped to it."""
    if isinstance(answer, SweepData):
        return sweep_summary(answer, stress=stress, width=width)
    if isinstance(answer, ComparisonData):
        return comparison_summary(answer)
    return summary(answer, stress=stress, width=width)


def summary(result: ResultData, *, stress: bool, width: int | None) -> str:
    suite = f"{counted(result.cartons.height, 'carton')} for {counted(result.orders, 'order')}"
    paragraphs = [
        [INTERRUPTED_NOTICE] if result.interrupted else [],
        [", ".join(filter(None, (suite, against_today(result))))],
        _cartons(result),
        _mailers(result),
        _facts(result, stress=stress, width=width),
        _wrapped(free_parcels_notice(result), width),
        [price_notice(result)],
        [price_gap_notice(result)],
        _wrapped(no_weights_notice(result), width),
        [plain(weight_step_notice(result))],
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if any(lines))


def _facts(result: ResultData, *, stress: bool, width: int | None) -> list[str]:
    lines = []
    for label, text in facts(result, stress=stress).items():
        lines.append(_labelled(label, plain(text), width))
        if label == "Saving":
            lines += _saving_by_part(result)
    return lines


def _saving_by_part(result: ResultData) -> list[str]:
    if (table := saving_by_part(result)) is None:
        return []
    rows = [
        [column.text(cell) for column, cell in zip(table.columns, row, strict=True)] for row in table.rows()
    ]
    return [
        " " * _LABEL_WIDTH + line for line in text_table([column.title for column in table.columns], rows)
    ]


def _wrapped(text: str, width: int | None) -> list[str]:
    if not width:
        return [text]
    return textwrap.wrap(text, max(width, _LEAST_ROOM), break_long_words=False, break_on_hyphens=False)


def _labelled(label: str, text: str, width: int | None) -> str:
    lines = _wrapped(text, width and max(width - _LABEL_WIDTH, _LEAST_ROOM))
    return label.ljust(_LABEL_WIDTH) + ("\n" + " " * _LABEL_WIDTH).join(lines)


def _counts(result: ResultData) -> list[str]:
    return ["used", *(["buy"] if result.planned_orders else [])]


def _cartons(result: ResultData) -> list[str]:
    units, suite = units_of(result), result.priced.shipment.suite
    is_scored = any(carton.depths for carton in suite)
    rows = [
        [
            row["carton"],
            *(units.figure(row[side]) for side in SIDES),
            *([scored_lines(carton, units)] if is_scored else []),
            *(f"{row[count]:,}" for count in _counts(result)),
            f"{row['board_cost_each']:,.2f}",
            f"{row['utilization']:.1%}",
        ]
        for carton, row in zip(suite, result.cartons.iter_rows(named=True), strict=True)
    ]
    header = ["carton", *(f"{side.removesuffix('_mm')} {units.length}" for side in SIDES)]
    header += [f"scored at {units.length}"] if is_scored else []
    return text_table([*header, *_counts(result), "board each", "utilization"], rows) if rows else []


def _mailers(result: ResultData) -> list[str]:
    units = units_of(result)
    rows = [
        [
            row["mailer"],
            *(units.figure(row[side]) for side in SIDES[:2]),
            *(f"{row[count]:,}" for count in _counts(result)),
            f"{row['price']:,.2f}",
        ]
        for row in result.mailers.iter_rows(named=True)
    ]
    header = ["mailer", f"length {units.length}", f"width {units.length}", *_counts(result), "each"]
    return text_table(header, rows) if rows else []


def sweep_summary(sweep: SweepData, *, stress: bool, width: int | None) -> str:
    best, units = sweep.best, units_of(sweep.best)
    best_k = sweep.best_k
    notes = {sweep.enough: "within 1% of the best", best_k: "best"}
    header = ["k", "cost", "saves", "sizes", "parcels", "utilization", "skipped"]
    rows = [
        [
            str(k),
            f"{cost:,.2f}",
            "" if saves is None else f"{saves:,.2f}",
            str(sizes),
            f"{parcels:,}",
            f"{full:.1%}",
            f"{skipped:,}",
        ]
        for k, cost, saves, sizes, parcels, full, skipped in sweep.table.iter_rows()
    ]
    first, *others = text_table(header, rows, left=0)
    lines = [
        first,
        *(f"{line}  {notes.get(k, '')}".rstrip() for k, line in zip(sweep, others, strict=True)),
        "",
    ]
    lines += filter(None, [unlike_orders_notice(sweep)])
    lines.append(f"The smallest k within 1% of the best is {sweep.enough}.")
    if sweep.made_to_measure is not None:
        lines.append(
            f"Made-to-measure cartons at the cheapest board tier would cost about {units.money(sweep.made_to_measure)}."
        )
    return "\n".join(
        [
            "Cost by number of sizes",
            "",
            *lines,
            "",
            f"The best, at k = {best_k}:",
            summary(best, stress=stress, width=width),
        ]
    )


def comparison_summary(comparison: ComparisonData) -> str:
    header = ["method", "best", "median", "worst", "evaluations", "seconds", "valid runs"]
    rows = [
        [
            method,
            *("none" if cost is None else f"{cost:,.2f}" for cost in costs),
            f"{evaluations:,}",
            f"{seconds:.2f}",
            f"{valid} of {runs}",
        ]
        for method, *costs, evaluations, seconds, runs, valid in comparison.table.iter_rows()
    ]
    notice = [INTERRUPTED_NOTICE, ""] if comparison.interrupted else []
    return "\n".join(
        [
            *notice,
            "Cost by method; evaluations and seconds are for the median run",
            "",
            *text_table(header, rows),
        ]
    )
