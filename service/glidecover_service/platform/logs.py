"""Logs as one JSON object a line, on standard error, with no member data.

Member data can hide in any value that is formatted into a message, and in any exception's text. So a line
holds a message's fixed template, the `fields` that our own code chose for it, and an exception's type, code and place.
"""

import logging
import os
import sys
import threading
import traceback
from contextlib import suppress
from contextvars import ContextVar
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from pydantic_core import to_json

from glidecover_service.platform.outages import codes_of

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)

_logger = logging.getLogger("glidecover")


def log(message: str, level: int = logging.INFO, error: BaseException | None = None, **fields: Any) -> None:
    """Log a fixed message, with fields that cannot hold member data."""
    _logger.log(level, message, exc_info=error, extra={"fields": fields})


def log_request(fields: dict[str, Any]) -> None:
    """A request's line, written directly: `logging` would add a tenth to the cost of an advice request."""
    if _logger.isEnabledFor(logging.INFO):
        with suppress(OSError):
            sys.stderr.write(_line("info", _logger.name, "request", fields) + "\n")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        template = record.msg if isinstance(record.msg, str) else type(record.msg).__name__
        fields = dict(getattr(record, "fields", {}))
        if record.exc_info and record.exc_info[1]:
            fields["error"] = _describe(record.exc_info[1])
        # Libraries put the objects concerned on the lines after the first.
        return _line(record.levelname.lower(), record.name, template.partition("\n")[0], fields)


def _line(level: str, logger: str, message: str, fields: dict[str, Any]) -> str:
    line = {
        "time": datetime.now(UTC),
        "level": level,
        "logger": logger,
        "pid": os.getpid(),
        "message": message,
    }
    return to_json({**line, **fields, "request_id": request_id.get()}, fallback=str).decode()


def _describe(error: BaseException) -> dict[str, Any]:
    frames = list(traceback.walk_tb(error.__traceback__))[-20:]
    described: dict[str, Any] = {
        "type": f"{type(error).__module__}.{type(error).__qualname__}",
        "stack": [
            f"{'/'.join(Path(frame.f_code.co_filename).parts[-2:])}:{number} {frame.f_code.co_name}"
            for frame, number in frames
        ],
    }
    if error.__cause__ not in (None, error):
        described["cause"] = type(error.__cause__).__qualname__
    return described | codes_of(error)


def configure_logs(level: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    # Below warnings, libraries narrate their work, with its values.
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.captureWarnings(True)
    _logger.setLevel(level.upper())


def log_uncaught_errors() -> None:
    """Python's own report of a crash would print the exception's text."""
    sys.excepthook = lambda _, error, __: log("crashed", logging.CRITICAL, error)
    threading.excepthook = lambda crash: log("thread crashed", logging.CRITICAL, crash.exc_value)
