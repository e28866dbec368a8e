"""The whole way through the page, in a browser."""

import re
import zipfile

import cartonx
import openpyxl
import pytest
from playwright.sync_api import expect
from served import Visitor

EXPORT = """Beleg;Status;Ding;Wieviel
1;ab;mug;2
1;ab;plate;1
2;ab;mug;1
3;weg;lamp;5
4;ab;plate;3
5;ab;lamp;1
"""
PRODUCTS = "sku,length,width,height\nmug,10,9,9\nplate,26,26,3\nlamp,35,20,20\n"
TODAY = "Bez,A,B,C,price\nsmall,200,150,100,0.3\nlarge,400,300,300,0.9\n"
MARKUP = '<img src=x onerror="alert(1)">{{7*7}}${alert(2)}`'


@pytest.fixture
def loaded(visitor, files):
    lines = "".join(f"mug,{units},100x90x90 mm\nplate,{units},260x260x30 mm\n" for units in (1, 2, 3))
    visitor.drop("Choose orders", files("orders.csv", f"sku,quantity,size\n{lines}"))
    visitor.sees("6 orders")
    return visitor


def test_the_sample_shop_goes_the_whole_way(visitor, tmp_path):
    page = visitor.page
    visitor.press("Try the sample shop")
    visitor.sees("6,000 orders")
    visitor.step(2)
    visitor.sees("fitted to the prices of 6 cartons")
    visitor.choose("Loading", "block")
    visitor.design("3")
    designed = visitor.total()

    visitor.step(4)
    cost = visitor.figures("Total cost")
    expect(cost.first).to_have_text(designed)
    visitor.type("Length", "600", page.get_by_role("group", name="C3"))
    expect(cost.nth(1)).not_to_have_text(designed)
    edited = cost.nth(1).inner_text()
    visitor.type("Order", "mug-1=2\ntea-1")
    visitor.press("Pack it")
    expect(page.frame_locator("iframe").locator("body")).to_contain_text("2 x mug-1")

    visitor.step(5)
    assert visitor.repeated_total() == designed
    assert designed in visitor.download("Report").read_text(encoding="utf-8")
    assert "Purchase list" in openpyxl.load_workbook(visitor.download("Workbook"), read_only=True).sheetnames
    saved = visitor.download("Saved result")
    with zipfile.ZipFile(saved) as archive:
        archive.extractall(tmp_path)
    assert f"{cartonx.load(tmp_path / 'result').cost.total:,.2f}" == designed

    visitor.press("Use the edited suite")
    visitor.sees("cartonx evaluate")
    assert visitor.total() == visitor.repeated_total() == edited
    visitor.step(1)
    visitor.drop("Choose a saved result", saved)
    visitor.sees("Purchase list")
    assert visitor.total() == designed


def test_an_export_is_corrected_and_its_run_repeats(visitor, files):
    page, export = visitor.page, files("my export.csv", EXPORT)
    orders, products, today = map(visitor.section, ("Orders", "Products", "Today's cartons"))
    visitor.drop("Choose orders", export)
    visitor.sees("my export.csv has no column for sku", orders)
    for field, header in {"Sku": "Ding", "Order id": "Beleg", "Quantity": "Wieviel"}.items():
        visitor.choose(f"{field} column", header, orders)
    visitor.sees("5 orders, 13 units", orders)
    orders.get_by_role("checkbox", name="weg (1)").click()
    visitor.sees("4 orders, 8 units", orders)
    visitor.drop("Choose products", files("products.csv", PRODUCTS))
    expect(products.get_by_role("alert")).to_contain_text("unit")
    visitor.choose("Length unit", "cm", products)
    visitor.drop("Choose today's cartons", files("today.csv", TODAY))
    for field, header in {"Length": "A", "Width": "B", "Height": "C"}.items():
        visitor.choose(f"{field} column", header, today)
    visitor.choose("Length unit", "mm", today)
    visitor.sees("2 cartons, 2 with a price", today)
    visitor.reload()
    expect(orders.get_by_role("checkbox", name="weg (1)")).to_be_checked()

    visitor.design("1-2")
    expect(page.locator(".plot .dot")).to_have_count(2)
    visitor.choose("Go on with", "1 size")
    visitor.sees("1 carton size,")
    visitor.step(4)
    visitor.type("Height", "10")
    expect(visitor.figures("Orders that no longer fit").nth(1)).to_have_text("1")
    visitor.type("Height", "tall")
    expect(page.get_by_role("alert")).to_contain_text("'tall'")
    visitor.type("Height", "220 mm")
    page.get_by_role("checkbox", name="Keep").click()
    visitor.type("Sizes in all", "0")
    visitor.press("Design the rest")
    expect(visitor.section("Keep some, and design the rest").get_by_role("alert")).to_be_visible()
    visitor.type("Sizes in all", "2")
    visitor.press("Design the rest")
    expect(page.get_by_role("group", name="C2")).to_be_visible()
    visitor.step(5)
    figures = visitor.repeated()
    assert (f"{figures['cost']['total']:,.2f}", figures["orders"]) == (visitor.total(), 4)
    assert 220 in [carton["height_mm"] for carton in figures["cartons"]]

    visitor.design("2")
    visitor.step(5)
    visitor.sees("-k 2 --current today.csv")
    assert visitor.repeated_total(export.parent) == visitor.total()


def test_a_bad_value_stands_beside_its_field_and_survives_a_reload(loaded, files):
    page = loaded.page
    loaded.step(2)
    loaded.type("Heaviest parcel", "heavy")
    loaded.type("Size step", "-3")
    loaded.type("Handling of a parcel", "0.77")
    loaded.drop("Choose a settings file", files("bad.toml", "[rules]\nstep = 5\n"))
    loaded.sees("bad.toml: unknown setting 'step'")
    loaded.reload()
    for label, text in {"Heaviest parcel": "heavy", "Size step": "-3"}.items():
        expect(loaded.field(label)).to_have_value(text)
        expect(page.locator(".field", has=loaded.field(label)).get_by_role("alert")).to_contain_text(text)
    expect(loaded.field("Handling of a parcel")).to_have_value("0.77")

    page.get_by_text("Edit as text", exact=True).click()
    loaded.type("Settings as TOML", "[rules")
    expect(page.locator("[inert]")).to_contain_text("Size step")
    loaded.press("Discard it")
    expect(page.locator("[inert]")).to_have_count(0)
    expect(loaded.field("Settings as TOML")).to_have_value(re.compile("0.77"))

    other = Visitor(page.context.new_page(), loaded.address, None)
    other.step(2)
    other.type("Handling of a parcel", "0.88")
    other.step(3)
    other.press("Design")
    other.sees("See step 2")
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(loaded.field("Handling of a parcel")).to_have_value("0.88")


def test_a_carrier_takes_its_prices_and_a_rate_card(loaded, files):
    loaded.step(2)
    loaded.choose("Carrier", "UPS")
    loaded.sees("'ups-rates.csv' is not one that you have dropped")
    assert loaded.download("A blank rate card to fill in").read_text().startswith("Weight not over")
    loaded.drop("Choose a rate card", files("ours.csv", "Up to (lb),Price\n150,7\n"))
    loaded.sees("still stands in 4 places")
    for label in ("Fuel", *(f"Surcharge {number} price" for number in (1, 2, 3))):
        loaded.type(label, "10%" if label == "Fuel" else "20")
    expect(loaded.page.get_by_role("alert")).to_have_count(0)
    loaded.design("1")
    loaded.step(5)
    assert loaded.repeated()["cost"]["freight"] == pytest.approx(6 * 7 * 1.1)


def test_stop_keeps_the_best_so_far_and_the_page_stays_alive(visitor):
    visitor.press("Try the sample shop")
    visitor.sees("6,000 orders")
    visitor.step(3)
    visitor.choose("Search", "Thorough")
    visitor.press("Design")
    visitor.sees(re.compile("Designing: [1-9]"))
    visitor.step(2)
    visitor.step(3)
    visitor.press("Stop, and keep the best so far")
    visitor.sees("Interrupted: this is the best found so far")
    visitor.sees("Purchase list")


def test_markup_from_files_stays_text(visitor, files):
    page, cell = visitor.page, '"' + MARKUP.replace('"', '""') + '"'
    orders = f"sku,size,{cell}\n{cell},100x90x90 mm,{cell}\nplain,200x90x90 mm,other\n"
    visitor.drop("Choose orders", files("<b>orders.csv", orders))
    visitor.drop("Choose today's cartons", files("today.csv", f"carton,size\n{cell},205x95x95 mm\n"))
    visitor.sees("1 carton, 0 with a price")
    visitor.choose("Leave out lines by", MARKUP)
    expect(page.get_by_role("checkbox", name=MARKUP)).to_be_visible()
    visitor.reload()
    expect(page.get_by_role("cell", name=MARKUP, exact=True)).to_have_count(3)
    visitor.step(2)
    visitor.type("Currency", "<img src=y>")
    visitor.design("1")
    visitor.sees("<img src=y>")
    visitor.step(4)
    visitor.type("Order", f"{MARKUP}=1")
    visitor.press("Pack it")
    frame = page.frame_locator("iframe")
    expect(frame.locator("body")).to_contain_text(f"1 x {MARKUP}")
    assert page.locator("img").count() == frame.locator("img").count() == 0


def test_the_keyboard_alone_reaches_a_report(visitor, files):
    page = visitor.page

    def tab_to(target):
        expect(target).to_be_visible()
        for _ in range(60):
            page.keyboard.press("Tab")
            if target.evaluate("element => element == document.activeElement"):
                return
        raise AssertionError(f"Tab does not reach {target}")

    def go(name):
        tab_to(page.get_by_role("link", name=name))
        with page.expect_navigation():
            page.keyboard.press("Enter")
        visitor.connected()

    tab_to(page.get_by_role("button", name="Choose orders").first)
    with page.expect_file_chooser() as chooser:
        page.keyboard.press("Enter")
    chooser.value.set_files(files("orders.csv", "sku,size\nmug,100x90x90 mm\n"))
    visitor.sees("1 order")
    go("3. Design")
    tab_to(page.get_by_role("combobox", name="Search"))
    page.keyboard.press("Enter")
    expect(page.get_by_role("listbox")).to_be_visible()
    for key in ("ArrowUp", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("listbox")).to_have_count(0)
    tab_to(visitor.field("Number of sizes"))
    page.keyboard.type("1\n")
    visitor.sees("Purchase list")
    go("5. Take it away")
    visitor.sees("-k 1 --effort 0.1")
    tab_to(page.get_by_role("link", name="Report", exact=True))
    with page.expect_download() as started:
        page.keyboard.press("Enter")
    assert "1 carton size" in started.value.path().read_text(encoding="utf-8")
