"""`glidecover advise`: one answer, with no server."""

import json
import sys
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from glidecover.errors import InputError
from glidecover_service import json_text
from glidecover_service.advice.present import advise
from glidecover_service.advice.resolve import resolve
from glidecover_service.advice.schemas import AdviceRequest
from glidecover_service.validation import field_errors

_Model = TypeVar("_Model", bound=BaseModel)


def read_json_file(path: Path, model: type[_Model]) -> _Model:
    """Read a request saved in UTF-8, -16 or -32, with or without a byte-order mark. `-` is standard input."""
    return model.model_validate(json_text.read(path))


def run(path: Path) -> int:
    """Print the answer, or each error on standard error. Returns the exit status."""
    try:
        advice = advise(resolve(read_json_file(path, AdviceRequest), None))
    except (InputError, ValidationError) as error:
        for found in field_errors(error):
            print(f"{found.field}: {found.message}", file=sys.stderr)
        return 2
    print(json.dumps(advice.model_dump(mode="json"), indent=2))
    return 0
