"""`glidecover simulate` and `glidecover compare`. Heavy imports wait until they run, so that --help is instant."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from glidecover_service.launch.history_commands import read_files, reads_history, refusing, tell_reading

if TYPE_CHECKING:
    from glidecover.assumptions.history import History

RequestFile = Annotated[Path, typer.Argument(help="A JSON file, as for the route.")]
HistoryFiles = Annotated[
    list[Path] | None,
    typer.Option("--history", help="Run on this file's markets. Repeat it to join several.", readable=False),
]


@reads_history
def simulate(request: RequestFile, history: HistoryFiles = None, **reading: Any) -> None:
    """Answer as POST /v1/simulations does, with no server."""
    from glidecover_service.api.simulations import local
    from glidecover_service.api.simulations.schemas import SimulationRequest
    from glidecover_service.requests.tables.sharing import tables_on_disk

    with refusing(), tables_on_disk():
        body, figures = _with_history(request, history, reading)
        result = local.simulate(SimulationRequest.model_validate(body), history=figures)
    print(result.model_dump_json(indent=2, ensure_ascii=True))


@reads_history
def compare(request: RequestFile, history: HistoryFiles = None, **reading: Any) -> None:
    """Answer as POST /v1/comparisons does, with no server."""
    from glidecover_service.api.simulations import local
    from glidecover_service.api.simulations.schemas import ComparisonRequest
    from glidecover_service.requests.tables.sharing import tables_on_disk

    with refusing(), tables_on_disk():
        body, figures = _with_history(request, history, reading)
        result = local.compare(ComparisonRequest.model_validate(body), history=figures)
    print(result.model_dump_json(indent=2, ensure_ascii=True))


def _with_history(
    path: Path, files: list[Path] | None, reading: dict[str, Any]
) -> tuple[Any, "History | None"]:
    """The request, with the files' names standing for a history's id."""
    from glidecover.errors import InputError
    from glidecover_service.platform import json_text

    body = json_text.read(path)
    if not files:
        for name in (name for name, value in reading.items() if value is not None):
            raise InputError(name, "is for reading a history, so it needs --history")
        return body, None
    read = read_files(files, reading)
    tell_reading(read)
    block = body
    for name in ("simulation", "history"):
        # Anything but an object is left for the request's own checks to refuse.
        if isinstance(block, dict):
            block[name] = {} if block.get(name) is None else block[name]
            block = block[name]
    if isinstance(block, dict):
        block["id"] = read.name
    return body, read.history
