"""Compiles the closed form before the first request."""

from glidecover_service.advice.examples import PAPER_BASELINE
from glidecover_service.advice.present import advise
from glidecover_service.advice.resolve import resolve
from glidecover_service.advice.schemas import AdviceRequest


def warm() -> None:
    advise(resolve(AdviceRequest.model_validate(PAPER_BASELINE), None))
