"""An edited suite beside the one that it was made from."""

from cartonx._base.messages import counted
from cartonx._report.prices import shown_saving
from cartonx._report.table import (
    AMOUNT,
    COUNT,
    POINTS,
    SHARE,
    Column,
    Figure,
    ReportTable,
    Row,
    Style,
    in_currency,
)
from cartonx._report.wording import units_of
from cartonx._results.compared import common_orders, no_longer_fit
from cartonx._results.result import ResultData


def edited_against_designed(edited: ResultData, designed: ResultData) -> ReportTable:
    def row(label: str, style: Style, before: float | None, after: float | None) -> Row:
        change = None
        if before is not None and after is not None:
            # Of the figures as they are shown, so that the row adds up.
            shown_before, shown_after = (
                float(format(each, style.page.replace(",", "")).rstrip("%")) for each in (before, after)
            )
            signed = POINTS if style is SHARE else Style(f"+{style.page}", style.excel)
            change = None if shown_after == shown_before else Figure(shown_after - shown_before, signed)
        return label, *(None if each is None else Figure(each, style) for each in (before, after)), change

    units = units_of(designed)
    rows = [row(in_currency("Total cost", units), AMOUNT, designed.cost.total, edited.cost.total)]
    common = common_orders(edited.priced, designed.priced)
    if common and not common.orders == edited.orders == designed.orders:
        # The totals are for different orders, and a suite that ships fewer would look cheaper.
        label = f"Cost of the {counted(common.orders, 'order')} that both ship"
        rows.append(row(label, AMOUNT, common.current.cost.total, common.new.cost.total))
    if designed.current is not None:
        rows.append(row("Saving against today", SHARE, shown_saving(designed), shown_saving(edited)))
    rows += [
        row("Orders that ship", COUNT, designed.orders, edited.orders),
        row("Orders that no longer fit", COUNT, None, no_longer_fit(designed.priced, edited.priced)),
        row("Parcels", COUNT, designed.parcels, edited.parcels),
        row("Utilization", SHARE, designed.utilization, edited.utilization),
    ]
    columns = [
        Column("Figure"),
        Column("Designed", AMOUNT),
        Column("Edited", AMOUNT, is_key=True),
        Column("Change", AMOUNT),
    ]
    return ReportTable("Edited against designed", columns, rows)
