"""Lets in only the browser of the person who started the page."""

import secrets
from http import HTTPStatus

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from cartonx._app.uploads import MAX_UPLOAD_BYTES

LOOPBACK = "127.0.0.1"
_FORM_BYTES = 2**20
"""Room for what a browser wraps the files in."""


class Guard:
    """The secret is the first part of every path. A cookie would also go to other ports of this machine."""

    def __init__(self, app: ASGIApp, port: int, secret: str) -> None:
        self.app, self.secret = app, secret
        self.hosts = [f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")]
        sockets = " ".join(f"ws://{host}" for host in self.hosts)
        self.added_headers = {
            # Vue compiles its templates in the browser, and so needs eval.
            "Content-Security-Policy": "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; "
            "style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src 'self' data:; "
            f"connect-src 'self' {sockets}; form-action 'self'; frame-ancestors 'self'",
            "Referrer-Policy": "same-origin",
            "X-Content-Type-Options": "nosniff",
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(self.added_headers)
            await send(message)

        refusal = None if scope["type"] == "lifespan" else self._refusal(scope)
        if refusal is None:
            await self.app(scope, receive, send_with_headers)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})  # Before it is accepted, this answers 403.
        else:
            await refusal(scope, receive, send)

    def _refusal(self, scope: Scope) -> PlainTextResponse | None:
        headers, first_part = Headers(scope=scope), scope["path"].lstrip("/").partition("/")[0]
        host = headers.get("host")
        if not (
            host in self.hosts
            and headers.get("origin") in (None, f"http://{host}")
            and headers.get("sec-fetch-site") in (None, "none", "same-origin")
            and secrets.compare_digest(first_part.encode(errors="replace"), self.secret.encode())
        ):
            advice = "Paste the whole address that `cartonx app` printed into your browser's address bar."
            return PlainTextResponse(advice, HTTPStatus.FORBIDDEN)
        if "transfer-encoding" in headers:
            return PlainTextResponse("An upload must state its length.", HTTPStatus.LENGTH_REQUIRED)
        if int(headers.get("content-length", 0)) > MAX_UPLOAD_BYTES + _FORM_BYTES:
            limit = f"An upload may have at most {MAX_UPLOAD_BYTES:,} bytes."
            return PlainTextResponse(limit, HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        return None
