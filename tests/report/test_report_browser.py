import pytest
from cartonx._report.wording import Units
from cartonx._report.writing import write_packing
from cartonx._results.steps import packed_parcels

COUNT_DRAWN = """selector => [...document.querySelectorAll(selector)].filter(shape => {
    const box = shape.getBoundingClientRect();
    return box.width + box.height > 0 && box.left >= 0 && box.right <= innerWidth;
}).length"""


@pytest.fixture(scope="module")
def pages(tmp_path_factory, designed, swept, compared, awkward, example, evaluate):
    """Each page, and how many of which shapes it must draw at least."""
    folder = tmp_path_factory.mktemp("pages")
    many = evaluate([("A", 3)], [(210 + n, 160, 110) for n in range(200)])
    answers = {"result": designed, "sweep": swept, "comparison": compared, "awkward": awkward, "many": many}
    for name, answer in answers.items():
        answer.report(folder / f"{name}.html")
    plan = example._data.planner.plan({"A": 2, "B": 1})
    write_packing(packed_parcels(plan.placer, plan.kind), Units(), folder / "pack.html")
    shapes = {
        "result": {".cartons.new svg": designed.cartons.height, ".parts .bar": 12, ".whole .goods": 3},
        "sweep": {".plot polyline": 1, ".plot .dot": 3, ".plot .bar": 2, ".cartons svg": 3},
        "comparison": {".plot polyline": 1, ".plot .end": 4, ".legend line": 4},
        "awkward": {".cartons svg": 11, ".whole .goods": 6},
        "many": {".cartons svg": 200},
        "pack": {".whole .goods": 2, ".stage": 2},
    }
    return {name: ((folder / f"{name}.html").as_uri(), least) for name, least in shapes.items()}


@pytest.mark.parametrize("name", ["result", "sweep", "comparison", "awkward", "many", "pack"])
def test_a_page_draws_offline_at_any_width(browser, pages, name):
    address, shapes = pages[name]
    with browser.new_context(offline=True) as context:
        page, errors, requests = context.new_page(), [], []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda message: errors.append(message.text))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        for width in (1200, 390):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            for selector, least in shapes.items():
                assert page.evaluate(COUNT_DRAWN, selector) >= least, selector
        assert errors == []
        assert requests == [address]


def test_the_slider_shows_a_parcel_step_by_step(browser, pages):
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(pages["pack"][0])
        page.locator(".stepper input").fill("1")
        assert page.locator(".whole .goods:visible").count() == 1
        assert page.locator(".stepper output").inner_text() == "Step 1"
        page.emulate_media(media="print")
        assert page.locator(".whole .goods:visible").count() >= 2


def test_a_parcel_is_drawn_without_scripts(browser, pages):
    with browser.new_context(offline=True, java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(pages["pack"][0])
        assert page.locator(".whole .goods:visible").count() >= 2
        assert page.locator(".stepper").is_hidden()
