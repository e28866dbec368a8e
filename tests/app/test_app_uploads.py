"""Dropped files arrive whole or not at all, and the page says truly which."""

import http.client
import shutil
from urllib.parse import urlsplit

import pytest
from cartonx._app.uploads import MAX_UPLOAD_BYTES
from playwright.sync_api import expect
from served import Visitor

ORDERS = "sku,size\nmug,100x90x90 mm\n"


def holding_uploads(page, stage):
    """The browser's own channel, told to hold each upload at this stage, and a call that waits for one."""
    channel, held = page.context.new_cdp_session(page), []
    channel.on("Fetch.requestPaused", lambda event: held.append(event["requestId"]))
    channel.send("Fetch.enable", {"patterns": [{"urlPattern": "*/upload/*", "requestStage": stage}]})

    def next_held():
        for _ in range(6000):
            if held:
                return {"requestId": held.pop()}
            page.wait_for_timeout(10)
        pytest.fail("nothing was uploaded")

    return channel, next_held


def test_a_file_that_is_read_before_its_upload_is_answered_has_not_failed(visitor, files):
    page, orders = visitor.page, files("orders.csv", ORDERS)
    channel, next_held = holding_uploads(page, "Response")
    visitor.drop("Choose orders", orders)
    upload = next_held()
    visitor.sees("1 order")
    expect(page.get_by_role("alert")).to_have_count(0, timeout=1000)
    expect(page.get_by_role("button", name="Choose orders").first).to_be_disabled()
    channel.send("Fetch.continueRequest", upload)
    channel.send("Fetch.disable")

    visitor.press("Remove orders")
    visitor.sees("Try the sample shop")
    visitor.drop("Choose orders", orders)
    visitor.sees("1 order")


def test_a_drop_is_never_taken_in_part(visitor, files):
    page, orders, halves = visitor.page, files("orders.csv", ORDERS), [files(f"{n}.csv", "") for n in "ab"]
    for half in halves:
        with open(half, "wb") as file:
            file.truncate(MAX_UPLOAD_BYTES // 2 + 1)
    uploads = []
    page.on("request", lambda sent: "/upload/" in sent.url and uploads.append(sent))
    visitor.drop("Choose orders", orders, *halves)
    visitor.sees("That is more than 500 MB")
    assert uploads == []
    visitor.drop("Choose products", orders, files("more.csv", ORDERS))
    visitor.sees("This takes one file, not 2.")
    visitor.sees("Try the sample shop")


def test_two_files_that_look_alike_are_not_merged_in_silence(visitor, files, tmp_path):
    orders = files("orders.csv", ORDERS)
    (tmp_path / "other").mkdir()
    visitor.drop("Choose orders", orders, shutil.copy2(orders, tmp_path / "other"))
    visitor.sees("same name, size and date were taken once")
    visitor.sees("1 order")


def test_only_files_that_never_arrived_have_failed_and_they_can_be_dropped_again(visitor, files):
    page, orders = visitor.page, files("orders.csv", ORDERS)

    def lose_the_upload_at(stage):
        expect(page.get_by_role("button", name="Choose orders").first).to_be_enabled()
        channel, next_held = holding_uploads(page, stage)
        visitor.drop("Choose orders", orders)
        with page.expect_console_message(lambda said: "ERR_CONNECTION_RESET" in said.text) as lost:
            channel.send("Fetch.failRequest", next_held() | {"errorReason": "ConnectionReset"})
        visitor.faults.remove(lost.value.text)
        channel.send("Fetch.disable")

    lose_the_upload_at("Request")
    visitor.sees("The upload failed")
    lose_the_upload_at("Response")
    visitor.sees("1 order")
    visitor.reload()
    expect(page.get_by_role("alert")).to_have_count(0)
    visitor.press("Remove orders")
    visitor.sees("Try the sample shop")
    visitor.drop("Choose orders", orders)
    visitor.sees("1 order")
    lose_the_upload_at("Request")
    visitor.sees("The upload failed")


def test_an_upload_that_is_broken_off_leaves_the_terminal_quiet(served, browser, files):
    with browser.new_context() as context:
        visitor = Visitor(context.new_page(), served.address, None)
        with visitor.page.expect_request("**/upload/*") as sent:
            visitor.drop("Choose orders", files("orders.csv", ORDERS))
        address = urlsplit(sent.value.url)
        headers = {"Content-Length": "1000", "Content-Type": "multipart/form-data; boundary=x"}
        connection = http.client.HTTPConnection(address.netloc)
        connection.request("POST", address.path, b"--x\r\n", headers)
        connection.close()
        visitor.sees("1 order")
    assert served.stop() == (0, "")
