"""Compiles the simulator before the first request."""

from glidecover_service.api.simulations.experiment import Experiment
from glidecover_service.api.simulations.schemas import SamplingOptions
from glidecover_service.requests.examples import PAPER_BASELINE
from glidecover_service.requests.resolve import resolve
from glidecover_service.requests.schemas import AdviceRequest


def warm() -> None:
    # Built directly, so that no limit of this server's can refuse it.
    case = resolve(AdviceRequest.model_validate(PAPER_BASELINE), None)
    experiment = Experiment.of(case, SamplingOptions(paths=1, steps=1), 0, ("optimal", "glide_path"))
    for tally in experiment.run_chunk(0).values():
        tally.merged(tally)
