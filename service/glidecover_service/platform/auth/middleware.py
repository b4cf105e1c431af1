"""Admit a request before its body is read: by its API key or, on the local default, by where it comes from."""

import re
import time
from functools import lru_cache

import sqlalchemy as sa
from starlette.concurrency import run_in_threadpool
from starlette.types import ASGIApp, Receive, Scope, Send

from glidecover_service.platform.auth import storage
from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.problems import Forbidden, Unauthorized
from glidecover_service.platform.settings import is_loopback

LOCAL_TENANT = "local"
"""The owner of whatever is stored on a server that runs without keys."""

_PRIVATE_PATHS = ("/v1", "/console/api")
_CHALLENGE = {"WWW-Authenticate": "Bearer"}


class Access:
    def __init__(self, app: ASGIApp, *, needs_keys: bool) -> None:
        self.app = app
        self.needs_keys = needs_keys
        self.trusted: dict[str, tuple[str, float]] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            state = scope["state"]
            if not self.needs_keys:
                headers = dict(scope["headers"])
                _refuse_foreign(headers.get(b"host", b""), headers.get(b"origin"))
                state["db"] = TenantDb(state["engine"], LOCAL_TENANT)
            elif scope["path"].removeprefix(scope.get("root_path", "")).startswith(_PRIVATE_PATHS):
                await self._check_key(scope)
            else:
                state["check_key"] = self._check_key
        await self.app(scope, receive, send)

    async def _check_key(self, scope: Scope) -> None:
        engine = scope["state"]["engine"]
        tenant = await self._tenant(engine, dict(scope["headers"]).get(b"authorization", b""))
        scope["state"]["db"] = TenantDb(engine, tenant)

    async def _tenant(self, engine: sa.Engine, authorization: bytes) -> str:
        scheme, _, key = authorization.partition(b" ")
        if scheme.lower() != b"bearer" or not key.strip():
            raise Unauthorized(
                "Send an API key as `Authorization: Bearer KEY`. `glidecover keys create TENANT` makes one.",
                headers=_CHALLENGE,
            )
        digest = storage.digest(key.strip())
        # The clock is read before the look-up, so that trust cannot outlast the wait in `revoke_key`.
        now = time.monotonic()
        tenant, until = self.trusted.get(digest, ("", now))
        if now < until:
            return tenant
        found = await run_in_threadpool(storage.find_tenant, engine, digest)
        if found is None:
            raise Unauthorized("The API key is unknown or revoked.", headers=_CHALLENGE)
        self.trusted[digest] = found, now + storage.TRUSTED_SECONDS
        return found


@lru_cache(maxsize=32)
def _refuse_foreign(host: bytes, origin: bytes | None) -> None:
    """Keep other sites' pages from using a keyless server, directly or by pointing their name at loopback."""
    advice = "Start the server with --require-auth to serve others."
    port = _loopback_port(b"http://" + host)
    if port is None:
        raise Forbidden(
            f"Without API keys, the Host header must be localhost or a loopback address. {advice}"
        )
    if origin is not None and _loopback_port(origin) != port:
        raise Forbidden(f"Without API keys, the Origin header must be this server's own. {advice}")


def _loopback_port(origin: bytes) -> int | None:
    parts = re.fullmatch(r"http://(?:\[([0-9a-f:]+)\]|([\w.]+))(?::([0-9]{1,5}))?", origin.decode("latin-1"))
    return int(parts[3] or 80) if parts and is_loopback(parts[1] or parts[2]) else None
