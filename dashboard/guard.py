"""Keeping other sites away from the pages, and the pages away from other sites."""

from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from boundbook.dashboard.address import is_loopback

CONTENT_POLICY = "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'"
"""The browser itself then refuses to fetch anything from another host."""

_REFUSAL = (
    "This dashboard answers only its own pages, at the address that its command printed."
    " To reach it under another name, start it with --host."
)


class Guard:
    """Refuses a request that a page of another site made the user's browser send.

    Streamlit has a check of its own, but asks an outside host for this one's address to make it.
    """

    def __init__(self, app: ASGIApp, local_only: bool) -> None:
        self.app = app
        self.local_only = local_only

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message)["Content-Security-Policy"] = CONTENT_POLICY
            await send(message)

        if scope["type"] == "lifespan" or self._admits(Headers(scope=scope)):
            await self.app(scope, receive, send_with_policy)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await PlainTextResponse(_REFUSAL, 403)(scope, receive, send)

    def _admits(self, headers: Headers) -> bool:
        host = headers.get("host", "")
        if headers.get("origin") not in (None, f"http://{host}", f"https://{host}"):
            return False
        try:
            # Any site can point a name of its own at 127.0.0.1.
            return not self.local_only or is_loopback(urlsplit(f"//{host}").hostname or "")
        except ValueError:
            return False
