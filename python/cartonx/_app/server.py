"""Serves the page on loopback, until Ctrl-C."""

import secrets
import signal
import socket
import tempfile
import threading
import webbrowser
from pathlib import Path

import uvicorn
from fastapi import FastAPI
from nicegui import ui

from cartonx._app.desk import Desk
from cartonx._app.guard import LOOPBACK, Guard
from cartonx._app.pages import add_routes
from cartonx._base.errors import InputError

_RECONNECT_SECONDS = 30
_SHUTDOWN_SECONDS = 2


def serve(port: int, *, opens_browser: bool) -> None:
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise InputError(f"cannot listen on port {port}: {error.strerror}; leave out --port") from None
    port, secret = listener.getsockname()[1], secrets.token_hex(16)
    with listener, tempfile.TemporaryDirectory(prefix="cartonx-", ignore_cleanup_errors=True) as folder:
        # So that the framework's own copies of large uploads are deleted with the rest.
        tempfile.tempdir = folder
        desk = Desk(Path(folder))
        app = Guard(_application(desk, secret), port, secret)
        config = uvicorn.Config(
            app, log_level="warning", proxy_headers=False, timeout_graceful_shutdown=_SHUTDOWN_SECONDS
        )
        server = uvicorn.Server(config)
        _stop_on_signals(server)
        address = f"http://{LOOPBACK}:{port}/{secret}/"
        print(f"Open {address}\nCtrl-C ends it, and deletes the uploads.", flush=True)
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        try:
            server.run([listener])
        finally:
            desk.close()


def _application(desk: Desk, secret: str) -> FastAPI:
    add_routes(desk)
    application = FastAPI(openapi_url=None)
    ui.run_with(
        application,
        mount_path=f"/{secret}",
        title="cartonx",
        favicon="📦",
        language="en-US",
        tailwind=False,
        binding_refresh_interval=None,
        reconnect_timeout=_RECONNECT_SECONDS,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    return application


def _stop_on_signals(server: uvicorn.Server) -> None:
    """Uvicorn raises a signal again once it has stopped, which would end the process before the clean-up."""
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), server.handle_exit)
