import shutil

import cartonx
import pytest
from hypothesis import HealthCheck, Phase, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.explicit, Phase.generate],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def history():
    """Synthetic orders of one product each, with enough parcels for the tiers to matter."""
    return cartonx.sample(orders=3000, products=40, seed=1)


@pytest.fixture(scope="session")
def baskets(history):
    """The same products in small mixed orders."""
    orders, products = history
    rows = orders.head(600).with_row_index()
    return {
        "order_id": [f"B{index * 2 // 5}" for index in rows["index"]],
        "sku": rows["sku"].to_list(),
        "quantity": (rows["quantity"] % 3 + 1).to_list(),
    }, products


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright  # Here, so that other tests run without it.

    chromium = shutil.which("chromium")
    assert chromium, "these tests need Chromium; on Debian, install the package chromium"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        yield browser
        browser.close()
