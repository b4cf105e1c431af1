"""The `mortality` block of a request."""

from typing import Self

from pydantic import Field, model_validator

from glidecover_service.schema import Age, Input, Number, Text


class GompertzMakehamLaw(Input):
    """μ(x) = Σ polynomial[i]·(x − origin_age)^i + exp(Σ exponent[i]·(x − origin_age)^i)."""

    polynomial: list[Number] = Field(max_length=8)
    """An empty list drops the term."""
    exponent: list[Number] = Field(max_length=8)
    """An empty list drops the term."""
    origin_age: Age = 22


class MortalitySpec(Input):
    """A table or a law."""

    table: Text | None = None
    gompertz_makeham: GompertzMakehamLaw | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.table is None) == (self.gompertz_makeham is None):
            raise ValueError("give exactly one of table and gompertz_makeham")
        return self
