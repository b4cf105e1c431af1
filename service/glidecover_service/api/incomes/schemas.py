"""The request for an income, and its answer. Money is in today's money, and payments are a year's."""

from typing import Annotated, Any

from pydantic import ConfigDict

from glidecover.advice.retiree import RETIREE
from glidecover_service.api.incomes.lifetime import LifetimeAdvice
from glidecover_service.platform.schema import Notice, Output, declared, described_as
from glidecover_service.requests.schemas import PlannedAssumptions

EXAMPLE: dict[str, Any] = {
    "age": 67,
    "balance": 400000,
    "household": {"partner": False, "homeowner": True, "other_assets": 0},
    "state_pension": {"scheme": "au-age-pension"},
    "lifetime": {},
}


@declared(RETIREE)
class IncomeRequest(PlannedAssumptions):
    """Someone who has retired or is retiring now, and an advice request's assumptions. A goal plays no part."""

    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE]})


class IncomeByAge(Output):
    """Lists with one entry for each year, from the age at which income starts."""

    age: list[float]
    """At the start of the year."""
    account: list[float]
    """What the account pays, or the annuity that it bought."""
    state_pension: list[float]
    total: list[float]
    """Those two, and any annuity that the member already has."""
    balance: list[float]
    """At the start of the year."""


class LifeAnnuity(Output):
    """The whole balance spent on an income for the member's life, indexed to prices and paid monthly."""

    income: float
    """What the annuity pays."""
    price: float
    """Of 1 a year, on the member's own cohort."""
    by_age: IncomeByAge
    """For the same years as the level income. It goes on for life."""


class IncomeSchedule(Output):
    """What one balance pays."""

    level: float
    """The total income that can be kept up until `to_age`. A year pays more where the least drawdown forces it to."""
    to_age: float
    earning_rate: float
    """The real return taken for the account and for the annuity."""
    by_age: IncomeByAge
    pension_afterwards: float
    """The state pension that goes on after `to_age`, when the account is empty."""
    chance_of_outliving: float | None
    """The chance that the member is alive at `to_age`. Null with the warning `no_mortality_in_retirement`."""
    life_annuity: LifeAnnuity | None
    """The other choice. Null with the same warning."""


class Illustration(Output):
    """The US lifetime income illustration: today's balance as level monthly income."""

    single_life_monthly: float
    joint_life_monthly: float
    """For two lives of the same age, with all of it going to the survivor."""


class Incomes(IncomeSchedule):
    """A balance as income. For a couple under the Age Pension or a flat pension, it is the household's."""

    lifetime: LifetimeAdvice | None
    """What to draw and hold, to the end of life. Null without the `lifetime` block."""
    lifetime_illustration: Illustration | None
    warnings: list[Notice]
    assumptions: Annotated[dict[str, Any], described_as("IncomeRequest")]
    """The request with every default filled in. Posting it gives this answer."""
    model_version: str
