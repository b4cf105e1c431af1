"""Compiles a retiree's advice before the first request."""

from glidecover_service.api.incomes.present import incomes
from glidecover_service.api.incomes.schemas import EXAMPLE, IncomeRequest


def warm() -> None:
    incomes(IncomeRequest.model_validate(EXAMPLE), None)
