"""Who is let in, what is read, and what is left behind."""

import http.client
import json
import shutil
import signal
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from cartonx import InputError
from cartonx._app.fields import FREIGHT
from cartonx._app.uploads import MAX_UPLOAD_BYTES, safe_name
from cartonx._cli import main
from cartonx._results.store import _index_digest
from served import Served, Visitor

SOCKET = "_nicegui_ws/socket.io/?EIO=4&transport=websocket"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("guarded")) as served:
        yield urlsplit(served.address)


def answer(address, path, headers=(), method="GET"):
    connection = http.client.HTTPConnection(address.hostname, address.port, timeout=30)
    connection.request(method, path, headers=dict(headers))
    response = connection.getresponse()
    connection.close()
    return response


@pytest.mark.parametrize(
    ("path", "headers", "welcome"),
    [("", {}, 200), ("download/ups-rates.csv", {}, 200), (SOCKET, UPGRADE, 101)],
)
def test_only_this_site_with_the_secret_is_let_in(address, path, headers, welcome):
    own = headers | {"Origin": f"http://{address.netloc}", "Sec-Fetch-Site": "same-origin"}
    assert answer(address, address.path + path, own).status == welcome
    for start in ("/", f"{address.path[:-2]}/", f"{address.path[:-1]}0/", f"/x{address.path}", "/%C3%A9/"):
        assert answer(address, start + path, own).status == 403
    for foreign in (
        {"Host": f"shop.example:{address.port}", "Origin": f"http://shop.example:{address.port}"},
        {"Origin": "http://shop.example"},
        {"Origin": f"http://127.0.0.1:{address.port + 1}"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ):
        assert answer(address, address.path + path, own | foreign).status == 403


def test_the_browser_is_told_to_ask_no_other_host(address):
    policy = answer(address, address.path).headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "frame-ancestors 'self'" in policy


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the kernel's table of sockets")
def test_it_listens_on_loopback_alone(address):
    tables = [path.read_text() for name in ("tcp", "tcp6") if (path := Path("/proc/net", name)).exists()]
    sockets = [line.split() for table in tables for line in table.splitlines()]
    listening = [row[1] for row in sockets if row[3] == "0A" and row[1].endswith(f":{address.port:04X}")]
    assert listening == [f"0100007F:{address.port:04X}"]


@pytest.mark.parametrize(
    ("headers", "status"),
    [({"Content-Length": str(2 * MAX_UPLOAD_BYTES)}, 413), ({"Transfer-Encoding": "chunked"}, 411)],
)
def test_an_upload_above_the_limit_is_refused_unread(address, headers, status):
    assert answer(address, f"{address.path}_nicegui/client/any/upload/1", headers, "POST").status == status


def test_a_port_in_use_is_named(address, capsys):
    assert main(["app", "--port", str(address.port), "--no-browser"]) == 2
    assert f"cannot listen on port {address.port}" in capsys.readouterr().err


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_uploads_are_deleted_on_exit(served, browser, tmp_path, how):
    (orders := tmp_path / "orders.csv").write_text("sku,size\n" + "mug,100x90x90 mm\n" * 70_000)
    with open(huge := tmp_path / "huge.csv", "wb") as file:
        file.truncate(MAX_UPLOAD_BYTES + 1)
    with browser.new_context() as context:
        visitor = Visitor(context.new_page(), served.address, tmp_path)
        visitor.drop("Choose orders", orders)
        visitor.sees("70,000 orders")
        visitor.drop("Choose products", huge)
        visitor.sees("That is more than 500 MB")
        assert list(served.temporary.rglob("orders.csv"))
        assert served.stop(how) == (0, "")
    assert list(served.folder.rglob("*")) == [served.temporary]


@pytest.mark.parametrize(
    "bands",
    ["'{path}'", "'../../card.csv'", "'*.csv'", "'.'", "['{path}']", "{{ file = '{path}', sheet = 1 }}"],
)
def test_a_path_in_a_settings_file_must_name_an_upload(desk, tmp_path, bands):
    (card := tmp_path / "card.csv").write_text("up_to_kg,price\n30,5\n")
    (settings := tmp_path / "mine.toml").write_text(f"[costs.freight]\nbands = {bands.format(path=card)}\n")
    desk.take_settings([settings])
    assert "not one that you have dropped" in desk.draft.faults(desk.uploads, desk.reading.value)[FREIGHT]
    desk.take_card([card])
    settings.write_text("[costs.freight]\nbands = 'card.csv'\n")
    desk.take_settings([settings])
    assert desk.draft.faults(desk.uploads, desk.reading.value) == {}


def test_a_saved_result_cannot_name_a_rate_card(desk, files, tmp_path):
    saved = shutil.copytree(Path(__file__).parents[1] / "saved" / "format-3", tmp_path / "saved")
    index = json.loads((saved / "result.json").read_bytes())
    index["settings"]["costs"]["freight"] = {"bands": str(files("card.csv", "up_to_kg,price\n30,5\n"))}
    del index["sha256"]["result.json"]
    index["sha256"]["result.json"] = _index_digest(index)
    (saved / "result.json").write_text(json.dumps(index))
    with pytest.raises(InputError, match="bands are not a table of prices"):
        desk.open_saved(list(saved.iterdir()))


def test_an_archive_writes_nothing_outside_its_folder(desk, tmp_path):
    with zipfile.ZipFile(path := tmp_path / "result.zip", "w") as archive:
        archive.writestr("../../result.json", "{}")
        archive.writestr("../../other.txt", "")
    with pytest.raises(InputError, match=r"no saved result, since it lacks cartons\.csv"):
        desk.open_saved([path])
    files = [file for file in tmp_path.rglob("*") if file.is_file() and file != path]
    assert [(file.name, file.parent.parent) for file in files] == [("result.json", desk.root)]


@pytest.mark.parametrize(
    ("given", "name"),
    [("../a.csv", "a.csv"), ("~b/*.csv", "b__.csv"), ("..", "file"), ("Größe 1.csv", "Größe 1.csv")],
)
def test_a_file_keeps_its_name_where_that_is_safe(given, name):
    assert safe_name(given) == name


def test_the_extra_is_needed_for_the_page_alone():
    without = (
        "import sys; sys.modules['nicegui'] = sys.modules['tomlkit'] = None; from cartonx._cli import main"
    )
    done = subprocess.run(
        [sys.executable, "-c", f"{without}; sys.exit(main(['app']))"], capture_output=True, text=True
    )
    assert done.returncode == 2
    assert 'pip install ".[app]"' in done.stderr
