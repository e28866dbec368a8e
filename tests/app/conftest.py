import pytest
from served import Served, Visitor


@pytest.fixture
def served(tmp_path):
    with Served(tmp_path / "server") as server:
        yield server


@pytest.fixture
def visitor(served, browser, tmp_path):
    """It fails the test if the page has raised an error, or asked another host for anything."""
    with browser.new_context() as context:
        visitor = Visitor(context.new_page(), served.address, tmp_path / "downloads")
        yield visitor
    assert visitor.faults == []
    assert served.stop() == (0, "")
