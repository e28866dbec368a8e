"""What a reader must know before trusting the figures."""

from cartonx._base.messages import counted
from cartonx._report.prices import (
    no_weights_notice,
    price_gap_notice,
    price_notice,
    weight_step_notice,
    why_no_saving,
)
from cartonx._report.sections.saving import free_parcels_notice
from cartonx._results.result import ResultData
from cartonx._results.studies import Answer, ComparisonData, SweepData

INTERRUPTED_NOTICE = "Interrupted: this is the best found so far, not the finished search."
SYNTHETIC_NOTICE = "This order history is synthetic, and the current suite is a plain ladder of round sizes."


def best_of(answer: Answer) -> ResultData | None:
    """None for a comparison in which no run found a valid suite."""
    return answer if isinstance(answer, ResultData) else answer.best


def notices(answer: Answer, *, synthetic: bool = False) -> list[str]:
    best = best_of(answer)
    applies = {
        INTERRUPTED_NOTICE: answer.interrupted,
        SYNTHETIC_NOTICE: synthetic,
        "The prices are made up too.": synthetic and best is not None and not price_notice(best),
    }
    found = [notice for notice, is_true in applies.items() if is_true]
    if best is not None:
        checks = (price_notice, free_parcels_notice, price_gap_notice, no_weights_notice, weight_step_notice)
        found += filter(None, (check(best) for check in checks))
    if best is not None and (reason := why_no_saving(best)):
        found.append(f"No saving is shown: {reason}")
    if best is not None and best.skipped.height:
        found.append(f"The figures leave out {counted(best.skipped.height, 'order')} that cannot ship.")
    if best is not None and (count := best.uncovered.height):
        found.append(f"The suite leaves {counted(count, 'listed product')} uncovered: not one unit can ship.")
    if isinstance(answer, SweepData):
        found += filter(None, [unlike_orders_notice(answer)])
    if isinstance(answer, ComparisonData):
        found += [
            f"{method} found no valid suite in {runs - valid} of {counted(runs, 'run')}."
            for method, runs, valid in answer.table.select("method", "runs", "valid").iter_rows()
            if valid < runs
        ]
    return found


def unlike_orders_notice(sweep: SweepData) -> str:
    if sweep.table["skipped"].n_unique() == 1:
        return ""
    return (
        "Some k skip more orders than others, so their costs, and what they save, are for different orders."
    )
