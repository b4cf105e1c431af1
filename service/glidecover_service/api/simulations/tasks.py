"""The two kinds of job. A chunk stores one tally for each strategy, as plain arrays."""

import io
from collections.abc import Callable
from functools import partial, reduce

import numpy as np
from pydantic import BaseModel

from glidecover.advice.experiment import Totals
from glidecover.simulation.tally import Tally
from glidecover_service.api.simulations.experiment import Experiment
from glidecover_service.api.simulations.present import comparison_result, simulation_result
from glidecover_service.api.simulations.resolve import stored
from glidecover_service.api.simulations.schemas import ComparisonRequest, SimulationRequest
from glidecover_service.platform.jobs import Chunk, JobKind, Outputs


def _run_chunk(experiment: Experiment, chunk: Chunk) -> dict[str, bytes]:
    return {name: _packed(tally) for name, tally in experiment.run_chunk(chunk.number).items()}


def _combine(
    present: Callable[[Experiment, Totals], BaseModel],
    experiment: Experiment,
    outputs: Outputs,
) -> BaseModel:
    totals = {name: reduce(Tally.merged, map(_unpacked, outputs(name))) for name in experiment.strategies}
    return present(experiment, totals)


def _packed(tally: Tally) -> bytes:
    buffer = io.BytesIO()
    np.savez(buffer, allow_pickle=False, **tally.to_arrays())
    return buffer.getvalue()


def _unpacked(data: bytes) -> Tally:
    with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
        return Tally.from_arrays(arrays)


SIMULATION = JobKind(
    "simulation",
    "/v1/simulations/{id}/result",
    load=partial(stored, SimulationRequest),
    run_chunk=_run_chunk,
    combine=partial(_combine, simulation_result),
)
COMPARISON = JobKind(
    "comparison",
    "/v1/comparisons/{id}/result",
    load=partial(stored, ComparisonRequest),
    run_chunk=_run_chunk,
    combine=partial(_combine, comparison_result),
)
