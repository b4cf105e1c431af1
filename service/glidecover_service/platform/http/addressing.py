"""Brings the ways in which clients and proxies ask for a route to the one form that the routes know.

No answer holds a scheme or a host. Behind a proxy the service cannot know them, and a redirect to `http://` would
have a client send its request again in the clear.
"""

from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send


class Addressing:
    """Takes a path with or without the prefix and a trailing slash, and answers HEAD wherever there is a GET."""

    def __init__(self, app: ASGIApp, *, prefix: str) -> None:
        self.app = app
        self.prefix = prefix

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        path, prefix = scope["path"], self.prefix
        if not (prefix or path.endswith("/") or scope["method"] == "HEAD"):
            return await self.app(scope, receive, send)
        if path == prefix:  # The console's addresses are relative to its page, so that needs its slash.
            return await RedirectResponse(f"{prefix}/")(scope, receive, send)
        if path.startswith(f"{prefix}/"):
            path = path.removeprefix(prefix)
        # A copy, because the server reads the method again to know whether to send the body.
        scope = {**scope, "root_path": prefix, "path": prefix + (path.rstrip("/") or "/")}
        if scope["method"] == "HEAD":
            scope.update(method="GET", method_sent="HEAD")

        async def send_with_prefix(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [
                    (name, prefix.encode() + value if name == b"location" else value)
                    for name, value in message["headers"]
                ]
            await send(message)

        await self.app(scope, receive, send_with_prefix)
