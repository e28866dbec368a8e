"""What a buyer is told before ordering: the stress test, tolerances, prices and the bound."""

from dataclasses import replace

import cartonx
import pytest
from cartonx import Costs, Rules
from cartonx._model.example_prices import EXAMPLE_PRICES
from cartonx._report.prices import EXAMPLE_PRICES_NOTICE
from cartonx._report.sections.stress import worst_case
from cartonx._report.summary import printed
from cartonx._report.wording import Units
from cartonx._results.bound import Bound
from cartonx._results.studies import SweepData

SNUG, ROOMY = (200, 100, 50), (210, 110, 60)
PRICED = [{"carton": "old", "size": "300x200x100 mm", "price": 0.5}]


def by_the_carton(*prices):
    """Cartons for one unit of A, the first of them without any room to spare."""
    return [
        {"size": "{}x{}x{} mm".format(*size), "price": price}
        for size, price in zip((SNUG, ROOMY), prices, strict=True)
    ]


def only_board(**prices):
    return Costs(**{"board_tiers": {0: 1}, "tape_per_m": 0, "fill_per_m3": 0} | prices)


def sheet_text(sheet):
    return " ".join(str(cell) for row in sheet.values for cell in row if cell is not None)


@pytest.mark.parametrize(("dearer", "rise", "is_insured"), [(1.019, "1.9%", False), (1.021, "2.1%", True)])
def test_a_rise_above_two_percent_names_the_settings(evaluate, dearer, rise, is_insured):
    result = evaluate([("A", 1)], by_the_carton(1, dearer), costs=only_board())
    advice = (
        " To insure against that, design with carton_tolerance_mm = 1.5 and product_tolerance_mm = 1 "
        "(--carton-tolerance 1.5mm --product-tolerance 1mm)."
    )
    sentence = f"At worst, if cartons come 1.5 mm short, the cost per order rises by {rise}."
    assert worst_case(result._data) == sentence + advice * is_insured


def test_an_order_that_no_longer_fits_is_worse_than_any_cost(evaluate):
    costs = only_board(per_size=1000)
    result = evaluate([("A", 1)], [(201, 101, 51)], costs=costs)
    assert result.stress()["change"].max() > 0.24
    assert worst_case(result._data) == (
        "At worst, if cartons come 1.5 mm short, 1 order no longer fits. To insure against that, design with "
        "carton_tolerance_mm = 1.5 (--carton-tolerance 1.5mm). And if orders fall by 20%, the cost per order rises by "
        "25.0%. To insure against that, stock fewer sizes (k), since each costs per_size."
    )


def test_a_tier_that_may_be_missed_is_named(evaluate):
    result = evaluate([("A", 1)] * 10, [ROOMY], costs=only_board(board_tiers={0: 3, 10: 2}))
    assert worst_case(result._data) == (
        "At worst, if orders fall by 20%, the cost per order rises by 50.0%. "
        "To insure against that, leave out of board_tiers the discounts that you may miss."
    )


def test_the_worst_case_is_in_every_report_but_not_in_repr(evaluate, page_of, workbook_of):
    for cartons, words in (([ROOMY], "does not rise if cartons come"), ([SNUG], "1 order no longer fits")):
        result = evaluate([("A", 1)], cartons)
        assert words not in repr(result) + result._repr_html_()
        assert words in printed(result._data, stress=True)
        assert words in page_of(result).text
        assert words in sheet_text(workbook_of(result)["Summary"])


@pytest.mark.parametrize(
    ("tolerance", "words"), [(0, "no side comes short"), (1.5, "each side to within 1.5 mm")]
)
def test_the_purchase_list_gives_the_tolerance(evaluate, page_of, workbook_of, tolerance, words):
    result = evaluate([("A", 1)], [ROOMY], rules=Rules(carton_tolerance_mm=tolerance))
    for text in (str(result), page_of(result).text, sheet_text(workbook_of(result)["Purchase list"])):
        assert "inner" in text
        assert words in text


def test_a_terminal_gets_sentences_wrapped_under_their_labels(example):
    lines = printed(example._data, stress=True, width=72).splitlines()
    assert max(map(len, lines)) <= 72
    assert " ".join(lines).split() == printed(example._data, stress=True).split()
    assert lines[next(n for n, line in enumerate(lines) if line.startswith("Stress")) + 1][:9] == " " * 9


def test_a_tolerance_in_inches_is_a_fraction_where_it_is_one():
    assert [Units("in").small_length(mm) for mm in (25.4 / 16, 1.5)] == ["1/16 in", "1.5 mm (0.059 in)"]
    assert Units("in").size([17.3125 * 25.4, 254, 100]) == "17.3125 x 10 x 3.937 in"


@pytest.mark.parametrize("costs", [Costs(), *(Costs(**prices) for prices in EXAMPLE_PRICES.values())])
def test_no_saving_is_shown_against_prices_that_are_not_the_users(evaluate, page_of, workbook_of, costs):
    result = evaluate([("A", 1)], [ROOMY], current=PRICED, costs=costs)
    swept = cartonx.Sweep(SweepData({1: result._data}, None))
    texts = [str(result), result._repr_html_(), str(swept), swept._repr_html_()]
    for answer in (result, swept):
        texts += [page_of(answer).text, sheet_text(workbook_of(answer)["Summary"])]
    for text in texts:
        assert f"{abs(result.saving):.1%}" not in text
        assert str(abs(result.saving))[:8] not in text
        assert "than today" not in text
        assert "--prices-from" in text


def test_example_prices_are_named_until_they_are_replaced(evaluate, page_of):
    examples = Costs(**EXAMPLE_PRICES["us"])
    text = page_of(evaluate([("A", 1)], costs=examples)).text
    assert text.index(EXAMPLE_PRICES_NOTICE) < text.index("Total cost")
    result = evaluate([("A", 1)], costs=replace(examples, board_tiers={0: 1}), current=PRICED)
    assert "Prices for tape and fill are the examples" in str(result)
    assert f"Saving   {result.saving:.1%}" in str(result)


@pytest.mark.parametrize(("per_m2", "is_told"), [(1, True), (1.6, False)])
def test_a_saving_that_comes_of_unlike_prices_says_so(evaluate, page_of, per_m2, is_told):
    """The current carton has 0.3 m² of board."""
    result = evaluate([("A", 1)], [ROOMY], current=PRICED, costs=only_board(board_tiers={0: per_m2}))
    for text in (str(result), page_of(result).text):
        assert (f"cost 0.50 at their own prices, but {0.3 * per_m2:.2f} at the board" in text) == is_told


def test_a_price_fit_is_shown(evaluate, page_of, workbook_of):
    sizes = ["200x100x100 mm", "300x200x100 mm", "400x300x200 mm"]
    costs = Costs.from_cartons({"carton": list("abc"), "size": sizes, "price": [0.3, 0.6, 0.9]})
    result = evaluate([("A", 1)], costs=costs)
    assert str(costs.fit) in str(result)
    assert str(costs.fit) in page_of(result).text
    assert [row[:3] for row in workbook_of(result)["Price fit"].values][1] == ("a", pytest.approx(0.12), 0.3)


def test_the_bound_is_shown_once_it_is_computed(example, page_of, workbook_of):
    assert "No bound was computed" in page_of(example).text
    bound = Bound(example.cost.total / 1.25, 0.25, 2, ("baskets are held to their volume",), False, False)
    result = cartonx.Result(replace(example._data, bound=bound))
    for text in (str(result), page_of(result).text, sheet_text(workbook_of(result)["Summary"])):
        assert "more than a further 20.0%" in text
        assert "looser" in text
        assert "baskets are held to their volume" in text
