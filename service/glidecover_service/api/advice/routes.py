"""The advice route."""

from fastapi import APIRouter, Request, Response
from fastapi.routing import APIRoute
from pydantic import ValidationError
from pydantic_core import to_json
from starlette.types import Message, Receive, Scope, Send

from glidecover_service.api.advice.present import FRONTIER_POINTS, advice_fields
from glidecover_service.api.advice.responses import Advice
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.http.naming import operation_id
from glidecover_service.platform.problems import TooManyRequests, documented
from glidecover_service.requests.resolve import resolve_promptly
from glidecover_service.requests.schemas import AdviceRequest
from glidecover_service.requests.tables.sharing import with_tables


class _DirectRoute(APIRoute):
    """Calls the endpoint itself for a valid request: FastAPI's argument solving costs as much as the advice.

    Any other request goes to FastAPI, which reports what is wrong with it.
    """

    async def handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["method"] != "POST" or (b"content-type", b"application/json") not in scope["headers"]:
            return await super().handle(scope, receive, send)
        body = await Request(scope, receive).body()
        try:
            request = AdviceRequest.model_validate(scope["state"].get("json"))
        except ValidationError:

            async def same_body() -> Message:
                return {"type": "http.request", "body": body}

            return await super().handle(scope, same_body, send)
        response = await advise_member(request, scope["state"]["db"])
        await response(scope, receive, send)


router = APIRouter(tags=["advice"], route_class=_DirectRoute, generate_unique_id_function=operation_id)


@router.post(
    "/v1/advice", summary="Advise one member", response_model=Advice, responses=documented(TooManyRequests)
)
async def advise_member(request: AdviceRequest, db: Tenant) -> Response:
    """The optimal holdings, premium and cover, and the efficient frontier.

    With `rules`, the first request of its kind waits some seconds for a table to be solved.
    """
    case = await resolve_promptly(request, db)
    fields = await with_tables(db, lambda: advice_fields(case, case.advice(FRONTIER_POINTS)), brief=True)
    return Response(to_json(fields, inf_nan_mode="null"), media_type="application/json")
