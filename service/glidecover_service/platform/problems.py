"""Errors as RFC 9457 problem documents. Each class carries its status, and describes itself to OpenAPI."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any, ClassVar

from pydantic import Field
from starlette.responses import Response

from glidecover.errors import InputError
from glidecover_service.platform.schema import Output

MEDIA_TYPE = "application/problem+json"


class FieldError(Output):
    """One thing wrong with a request."""

    field: str = Field(examples=["market.short_rate"])
    """The dotted name of the field, parameter or header."""
    message: str
    """The cause, and what to do about it."""


class Answer(Output):
    """One answer to a question about a file."""

    label: str = Field(examples=["it is paid from taxed pay"])
    options: dict[str, str | list[str]] = Field(examples=[{"columns": ["after_tax_contribution=#9"]}])
    """The options to send, on top of those already sent. A list is added to the option's other entries."""


class Question(Output):
    """Something that a file leaves open."""

    field: str = Field(examples=["columns"])
    """The option that settles it."""
    text: str
    answers: list[Answer]
    """Empty where only a change to the file can settle it."""
    columns: list[int] = Field(default_factory=list)
    """The positions, from 1, of any columns whose field is in doubt."""
    conditional: bool = False
    """Whether it arises only under some answers to the other questions. Skip it if it does not apply."""


class ProblemDetails(Output):
    """An RFC 9457 problem document."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: list[FieldError] = Field(default_factory=list)
    """Each bad field. A 422 has at least one."""
    questions: list[Question] = Field(default_factory=list)
    """In a 422 about a file, every question that is open. Send the file again with the options of each true answer."""


class Problem(Exception):
    """Raise a subclass anywhere under a route to answer with it. Its docstring describes it in OpenAPI."""

    status: ClassVar[int] = 500

    def __init__(
        self, detail: str, *, errors: Sequence[FieldError] = (), headers: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(detail)
        self.detail, self.errors, self.headers = detail, list(errors), dict(headers or {})
        self.questions: Sequence[Question] = ()

    def response(self) -> Response:
        return problem_response(self.status, self.detail, self.errors, self.headers, self.questions)


class Unauthorized(Problem):
    """The API key is missing, unknown or revoked."""

    status = 401


class Forbidden(Problem):
    """The Host or Origin header is foreign to a server that runs without keys."""

    status = 403


class NotFound(Problem):
    """This tenant has no such thing. Where the body named it, `errors` gives the field."""

    status = 404


class UnknownName(InputError):
    """A field names a plan or an upload that this tenant does not have. It is answered 404, naming the field."""


class OpenQuestions(InputError):
    """A file cannot be read until `questions` are answered. `errors` says the same in words, with one for each."""

    def __init__(self, errors: Sequence[FieldError], questions: Sequence[Question]) -> None:
        super().__init__(errors[0].field, errors[0].message)
        self.errors, self.questions = list(errors), list(questions)

    def __str__(self) -> str:
        return "; ".join(f"{error.field}: {error.message}" for error in self.errors)

    @classmethod
    def joined(cls, asked: Sequence["OpenQuestions"]) -> "OpenQuestions":
        errors = [error for each in asked for error in each.errors]
        return cls(errors, [question for each in asked for question in each.questions])


class Conflict(Problem):
    """The resource's present state does not allow this."""

    status = 409


class PreconditionFailed(Problem):
    """The resource has changed since the ETag in If-Match was read."""

    status = 412


class TooLarge(Problem):
    """The body is past a size limit, which the problem names."""

    status = 413


class Invalid(Problem):
    """Bad input. `errors` names each field and the cause."""

    status = 422

    def __init__(self, errors: Sequence[FieldError], questions: Sequence[Question] = ()) -> None:
        super().__init__("; ".join(f"{error.field}: {error.message}" for error in errors), errors=errors)
        self.questions = questions


class PreconditionRequired(Problem):
    """Changing this resource needs its ETag in If-Match."""

    status = 428


class TooManyRequests(Problem):
    """The tenant is past a limit, which the problem names. Try again after Retry-After."""

    status = 429


class Unavailable(Problem):
    """The service cannot answer just now. Try again after Retry-After."""

    status = 503


def problem_response(
    status: int,
    detail: str,
    errors: Sequence[FieldError] = (),
    headers: Mapping[str, str] | None = None,
    questions: Sequence[Question] = (),
) -> Response:
    body = ProblemDetails(
        title=HTTPStatus(status).phrase,
        status=status,
        detail=detail,
        errors=list(errors),
        questions=list(questions),
    )
    return Response(body.model_dump_json(), status, headers, MEDIA_TYPE)


def documented(*problems: type[Problem]) -> dict[int | str, dict[str, Any]]:
    """A route's `responses`, for the problems that it can raise."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/ProblemDetails"}}}
    return {problem.status: {"description": problem.__doc__, "content": content} for problem in problems}
