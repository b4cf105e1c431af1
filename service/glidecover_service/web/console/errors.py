"""Gives the API's errors the labels and units of the console's forms."""

from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import Request
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from starlette.responses import JSONResponse, Response

from glidecover.errors import InputError
from glidecover_service.platform.problems import FieldError, Invalid
from glidecover_service.platform.validation import field_errors
from glidecover_service.web.console import history_forms
from glidecover_service.web.console.controls import READING
from glidecover_service.web.reports import fields
from glidecover_service.web.reports.audience import People, as_sentence

_OPTIONS = {control.name: control.label for control in READING} | {
    "columns": "Columns",
    "other_columns": "Other columns",
    "units": "Periods and units",
    "codes": "Codes",
    "expected_members": "Members expected",
    "expected_balance": "Total balance expected",
    "accept_totals": "A large move in the totals",
    "previous": "Previous census",
    "aspiration_index": "Prices now over prices then",
}
_OPTIONS = history_forms.LABELS | _OPTIONS
AUDIENCE = People(_OPTIONS)


class ConsoleRoute(APIRoute):
    """A route whose 422 is worded for a form, and whose answers a browser must not keep."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def handle_in_plain_words(request: Request) -> Response:
            try:
                response = await handle(request)
            except (InputError, RequestValidationError, Invalid) as error:
                found = error.errors if isinstance(error, Invalid) else field_errors(error, AUDIENCE)
                response = JSONResponse({"errors": [_placed(each) for each in found]}, 422)
            response.headers["Cache-Control"] = "no-store"
            return response

        return handle_in_plain_words


def _placed(error: FieldError) -> dict[str, str]:
    """An error in one item of a list goes beside the list's control."""
    path, _, last = error.field.rpartition(".")
    name = path if last.isdigit() else error.field
    return {
        "field": name,
        "label": _OPTIONS.get(name) or fields.field(name).label,
        "message": as_sentence(error.message),
    }
