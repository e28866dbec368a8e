"""Prices that make a result's figures mislead."""

from cartonx._base.messages import counted, warn
from cartonx._results.result import ResultData

PRICE_ADVICE = (
    "Pass --prices-from FILE (costs=Costs.from_cartons(cartons)) to fit all prices to your priced cartons, "
    "or set board_tiers, tape_per_m and fill_per_m3."
)


def warn_of_prices(result: ResultData) -> None:
    if result.mixes_prices:
        figures = "the costs" if result.current is None else "the costs and the saving"
        warn(
            "cartons with prices of their own meet the default prices, which are those of Liu and Wang (2023), "
            f"in yuan, so {figures} mix two currencies. {PRICE_ADVICE}"
        )
    by_hand = max(each.custom_orders for each in (result, result.current) if each is not None)
    if by_hand and result.costs.freight is not None and not result.costs.custom_pays_freight:
        where = "" if by_hand == result.custom_orders else "with the current cartons, "
        warn(
            f"{where}{counted(by_hand, 'order')} boxed by hand for {result.costs.custom_carton:g} each "
            f"{'pays' if by_hand == 1 else 'pay'} no freight; "
            "set custom_pays_freight=True (--custom-pays-freight) to charge it"
        )
