import pytest
from cartonx._app.desk import Desk
from served import Served, Visitor


@pytest.fixture
def desk(tmp_path):
    (tmp_path / "root").mkdir()
    desk = Desk(tmp_path / "root")
    yield desk
    desk.close()


@pytest.fixture
def files(tmp_path):
    def write(name, text):
        (folder := tmp_path / "mine").mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
        return folder / name

    return write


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
