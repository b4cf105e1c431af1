"""The HTTP application: every resource's routes, behind the middleware that they share."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, suppress
from http import HTTPMethod
from typing import Any

from fastapi import FastAPI, Request
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.responses import Response
from starlette.routing import Match

from glidecover_service.launch import openapi
from glidecover_service.launch.resources import import_each
from glidecover_service.platform import validation
from glidecover_service.platform.auth.middleware import Access
from glidecover_service.platform.db import create_engine
from glidecover_service.platform.http.addressing import Addressing
from glidecover_service.platform.http.limits import BodyLimits, BodyRefused
from glidecover_service.platform.http.middleware import Observe
from glidecover_service.platform.http.naming import operation_id
from glidecover_service.platform.jobs.waiting import Endings
from glidecover_service.platform.outages import is_outage
from glidecover_service.platform.problems import FieldError, Invalid, problem_response
from glidecover_service.platform.settings import get_settings

_ROUTING_ERRORS = {
    404: "There is no such route. /docs lists them.",
    405: "This route does not take this method. /docs lists the ones that it does.",
}


def create_app(database_url: str | None = None, *, needs_keys: bool = True, warm: bool = True) -> FastAPI:
    """The app, on a migrated database. With no database it can only describe itself.

    /readyz fails while `app.state.warm` is false.
    """

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[dict[str, Any]]:
        if database_url is None:
            raise RuntimeError("An app with no database cannot serve. Run `glidecover serve`.")
        engine = create_engine(database_url)
        listening = asyncio.create_task(app.state.endings.listen(database_url))
        try:
            yield {"engine": engine}
        finally:
            listening.cancel()
            with suppress(asyncio.CancelledError):
                await listening
            engine.dispose()

    app = FastAPIOffline(
        title="Glidecover",
        redoc_url=None,
        swagger_ui_parameters={"validatorUrl": None},
        lifespan=lifespan,
        generate_unique_id_function=operation_id,
        redirect_slashes=False,
        middleware=[
            Middleware(Addressing, prefix=get_settings().path_prefix),
            Middleware(Observe),
            Middleware(Access, needs_keys=needs_keys),
            Middleware(BodyLimits),
        ],
        exception_handlers={HTTPException: _framework_problem},
        # FastAPI's own telemetry would export validation errors, with the member data in them.
        telemetry={"tracing": False, "metrics": False, "logs": False},
    )
    app.state.warm, app.state.needs_keys, app.state.endings = warm, needs_keys, Endings()
    import_each("tasks")
    resources = import_each("routes")
    # Advice is matched first, and outside the nesting that `include_router` adds, which costs a tenth of its time.
    app.router.routes[:0] = resources.pop("api.advice").router.routes
    for routes in resources.values():
        app.include_router(routes.router)
    validation.install(app)
    openapi.describe(app)
    return app


async def _framework_problem(request: Request, error: HTTPException) -> Response:
    if isinstance(error, BodyRefused):
        return error.problem.response()
    if is_outage(error):  # FastAPI blames the body for a disk that has no room for it.
        raise error
    if error.status_code == 400:
        message = "cannot be read: send UTF-8 JSON, or a well-formed upload to a route that takes one"
        return Invalid([FieldError(field="body", message=message)]).response()
    detail = _ROUTING_ERRORS.get(error.status_code, error.detail)
    headers = dict(error.headers or {})
    if error.status_code == 405 and "Allow" in headers:
        headers["Allow"] = ", ".join(_methods_at(request))
    return problem_response(error.status_code, detail, headers=headers)


def _methods_at(request: Request) -> Iterator[str]:
    """Starlette names only the methods of the first route at a path."""
    place = {key: request.scope[key] for key in ("type", "path", "root_path", "headers")}
    for method in HTTPMethod:
        asked = {**place, "method": "GET" if method == "HEAD" else method}
        if any(route.matches(asked)[0] == Match.FULL for route in request.app.routes):
            yield method
