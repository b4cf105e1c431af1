"""`glidecover advise`: one answer, with no server."""

import json
import sys
from pathlib import Path

from pydantic import ValidationError

from glidecover.errors import InputError
from glidecover_service.api.advice.present import advise
from glidecover_service.platform import json_text
from glidecover_service.platform.validation import field_errors
from glidecover_service.requests.resolve import resolve
from glidecover_service.requests.schemas import AdviceRequest
from glidecover_service.requests.tables.sharing import tables_on_disk


@tables_on_disk()
def run(path: Path) -> int:
    """Print the answer, or each error on standard error. Returns the exit status."""
    try:
        advice = advise(resolve(AdviceRequest.model_validate(json_text.read(path)), None))
    except (InputError, ValidationError) as error:
        for found in field_errors(error):
            print(f"{found.field}: {found.message}", file=sys.stderr)
        return 2
    print(json.dumps(advice.model_dump(mode="json"), indent=2))
    return 0
