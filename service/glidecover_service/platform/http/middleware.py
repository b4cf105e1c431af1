"""Gives each request an id, a log line and a timing, and each failure a problem."""

import logging
import random
import re
import time
from http import HTTPMethod

from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from glidecover_service.platform import logs
from glidecover_service.platform.http import metrics
from glidecover_service.platform.outages import codes_of, is_full_disk, is_outage
from glidecover_service.platform.problems import Problem, Unavailable

RETRY_SOON = {"Retry-After": "2"}

_PLAIN_ID = re.compile(rb"[\w.-]{1,64}")
_IDS = random.Random()
_METHODS = frozenset(HTTPMethod)
_POLLED = frozenset({"/healthz", "/readyz", "/metrics"})


class Observe:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        began = time.perf_counter()
        given = dict(scope["headers"]).get(b"x-request-id", b"")
        request_id = given if _PLAIN_ID.fullmatch(given) else b"%024x" % _IDS.getrandbits(96)
        token = logs.request_id.set(request_id.decode())
        status = 0

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [
                    *message.get("headers", ()),
                    (b"x-request-id", request_id),
                    (b"x-content-type-options", b"nosniff"),
                ]
            await send(message)

        try:
            await self.app(scope, receive, send_with_id)
        except ClientDisconnect:
            pass
        except Exception as error:
            if status:
                raise  # The server breaks the connection, so that half a download cannot pass for a whole one.
            await _as_problem(error).response()(scope, receive, send_with_id)
        finally:
            _record(scope, status, time.perf_counter() - began)
            logs.request_id.reset(token)


def _as_problem(error: Exception) -> Problem:
    if isinstance(error, Problem):
        return error
    if is_outage(error):
        logs.log("unavailable", logging.WARNING, None, **codes_of(error))
        why = "The server's disk is full" if is_full_disk(error) else "The database is not available"
        return Unavailable(f"{why} just now. Try again shortly.", headers=RETRY_SOON)
    logs.log("unexpected error", logging.ERROR, error)
    return Problem(f"The service failed. Its log has the cause under request id {logs.request_id.get()}.")


def _record(scope: Scope, status: int, seconds: float) -> None:
    # The route's template, never the path or query: those are the caller's text.
    route = getattr(scope.get("route"), "path", "unmatched")
    method = scope.get("method_sent", scope["method"]) if scope["method"] in _METHODS else "OTHER"
    metrics.latency(method, route, status).observe(seconds)
    if route not in _POLLED:
        db = scope["state"].get("db")
        milliseconds = round(seconds * 1000, 2)
        logs.log_request(
            {
                "method": method,
                "route": route,
                "status": status,
                "milliseconds": milliseconds,
                "tenant": db and db.tenant,
            }
        )
