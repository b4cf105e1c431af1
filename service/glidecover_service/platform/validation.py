"""Turns every kind of bad input into field errors, and those into a 422."""

from collections.abc import Iterable, Mapping
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from pydantic import ValidationError
from starlette.responses import Response

from glidecover.errors import InputError
from glidecover.fields import UNKNOWN_FIELD
from glidecover.wording import PROGRAMMERS, Audience, worded
from glidecover_service.platform.problems import FieldError, Invalid, NotFound, OpenQuestions, UnknownName

_MOST_ERRORS = 50
_PLACES = {"body", "query", "path", "header"}
_MESSAGES = {
    "missing": "is required",
    "extra_forbidden": UNKNOWN_FIELD,
    "finite_number": "must be a finite number",
    "float_type": "must be a number, not text, true or false",
    "model_type": "must be a JSON object",
    "model_attributes_type": "must be a JSON object, sent as Content-Type: application/json",
}


def field_errors(
    error: InputError | ValidationError | RequestValidationError, audience: Audience = PROGRAMMERS
) -> list[FieldError]:
    """Name each field and cause. A value is never repeated, since it may be a member's private data."""
    if isinstance(error, OpenQuestions):
        return [FieldError(field=each.field, message=worded(each.message, audience)) for each in error.errors]
    if isinstance(error, InputError):
        return [FieldError(field=error.field, message=worded(error.message, audience))]
    placed = isinstance(error, RequestValidationError)
    return [_field_error(found, placed, audience) for found in list(error.errors())[:_MOST_ERRORS]]


def _field_error(found: Mapping[str, Any], placed: bool, audience: Audience) -> FieldError:
    path = list(found["loc"])
    if placed and path and path[0] in _PLACES:
        path = path[1:]
    cause = found.get("ctx", {}).get("error")
    if found["type"] == "json_invalid":
        where = f" at character {path[0]}" if path else ""
        return FieldError(field="body", message=f"is not valid JSON{where}: {cause}")
    if isinstance(cause, InputError):
        # A block's own validator names the field from the block down, or from the request's top.
        parts = cause.field.split(".")
        inner = parts[1:] if path and parts[0] == path[-1] else parts
        return FieldError(
            field=_dotted([*path, *filter(None, inner)]), message=worded(cause.message, audience)
        )
    if isinstance(cause, ValueError):
        message = worded(cause.args[0] if isinstance(cause.args[0], str) else str(cause), audience)
    else:
        message = _MESSAGES.get(found["type"]) or found["msg"].replace("Input should", "must", 1)
    return FieldError(field=_dotted(path), message=message)


def _dotted(path: Iterable[object]) -> str:
    name = ".".join(str(part)[:100] for part in path) or "body"
    return name.encode(errors="backslashreplace").decode()


def install(app: FastAPI) -> None:
    """Answer bad input with a 422 problem."""

    async def refuse(request: Request, error: Exception) -> Response:
        assert isinstance(error, InputError | RequestValidationError)
        if isinstance(error, UnknownName):
            return NotFound(str(error), errors=field_errors(error)).response()
        questions = error.questions if isinstance(error, OpenQuestions) else ()
        return Invalid(field_errors(error), questions).response()

    app.add_exception_handler(InputError, refuse)
    app.add_exception_handler(RequestValidationError, refuse)
