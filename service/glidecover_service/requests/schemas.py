"""The advice request. Its blocks take their fields from the model, where each is declared once."""

from typing import Annotated, Any

from pydantic import ConfigDict, Field

from glidecover.assumptions.contributions import CONTRIBUTIONS
from glidecover.assumptions.market import MARKET
from glidecover.assumptions.mortality.block import DEFAULT_MORTALITY, LAW, MORTALITY
from glidecover.plan.basis import ASSUMPTIONS
from glidecover.plan.cycle import CYCLE, OPTION
from glidecover.plan.glide_path import GLIDE_PATH
from glidecover.plan.lifetime import LIFETIME, WEIGHT_FROM_AGE
from glidecover.plan.membership import GOAL, HOUSEHOLD, MEMBER, MEMBER_DEFAULTS
from glidecover.plan.retirement import ASIC_ESTIMATE, INCOME, LIFETIME_ILLUSTRATION, NEEDS
from glidecover.plan.rules import AMOUNT_FROM_AGE, PREMIUM_RATES, RULES
from glidecover.plan.state_pension import BENEFIT_YEAR, DRAWDOWN_FROM_AGE, MEANS_TEST, STATE_PENSION
from glidecover_service.platform.schema import Count, Input, Text, declared, described_as
from glidecover_service.requests.examples import MEMBER_IN_DOLLARS, PAPER_BASELINE


@declared(HOUSEHOLD)
class Household(Input):
    """Who and what a member has, for the Age Pension's tests and for the death benefit that they need.

    The need is worked out once it is known whom the member supports: give `partner` and `children_ages`, or
    `income_years`, or `has_dependants` as false.
    """


@declared(MEMBER)
class Member(Input):
    """One member. Money is in today's money, in any one currency."""


@declared(MEMBER_DEFAULTS)
class MemberDefaults(Input):
    """What holds for a member who does not say."""


@declared(GOAL)
class Goal(Input):
    """What the member aims for: exactly one of the first seven fields. `floor` and `death_benefit` go with any.

    A goal with `benchmark`, `strategy`, a total income, `floor` or `death_benefit` is protected, and needs `rules`.
    """


@declared(MARKET)
class MarketAssumptions(Input):
    """The market. Rates are real, continuously compounded fractions a year. Defaults are the paper's."""


@declared(CONTRIBUTIONS)
class ContributionAssumptions(Input):
    """How contributions and salary grow: by `growth` + `growth_age_slope` × age a year, in real terms."""


@declared(LAW, with_defaults=True)
class GompertzMakehamLaw(Input):
    """μ(x) = Σ polynomial[i]·(x − origin_age)^i + exp(Σ exponent[i]·(x − origin_age)^i), a year."""


@declared(MORTALITY)
class MortalitySpec(Input):
    """A table or a law, with optional cohort improvement. Left out, it is `us-pri-2012` with `mp-2020`."""

    model_config = ConfigDict(json_schema_extra={"examples": [{**DEFAULT_MORTALITY}]})


@declared(AMOUNT_FROM_AGE)
class AmountFromAge(Input):
    """An amount that holds from one birthday until the next entry's."""


@declared(PREMIUM_RATES)
class PremiumRates(Input):
    """An insurer's yearly premiums for each 1,000 of cover. Give `male` and `female`, or `unisex`, or all three."""


@declared(RULES)
class Rules(Input):
    """A plan's limits, prices and charges. Money is in today's money.

    There is never shorting, borrowing, negative cover or a negative balance. The three `min_cover` fields
    override a plan's or a preset's together, and so do `premium_loading` and `premium_rates`.
    """


@declared(GLIDE_PATH)
class GlidePath(Input):
    """Stock weights and cover by age: linear between ages and flat outside. The rest is held in bonds."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {"ages": [40, 60, 67], "stock_weights": [0.9, 0.6, 0.5], "cover": [250000, 50000, 0]}
            ]
        }
    )


@declared(MEANS_TEST)
class MeansTest(Input):
    """The Age Pension's rate and thresholds, for a single person or for a couple together."""


@declared(DRAWDOWN_FROM_AGE)
class DrawdownFromAge(Input):
    """A share of the balance that holds from one birthday until the next entry's."""


@declared(BENEFIT_YEAR)
class BenefitYear(Input):
    """Social Security's figures for one calendar year."""


@declared(STATE_PENSION)
class StatePension(Input):
    """The state pension. `scheme` is enough, with `amount` for a flat one.

    The other fields override the legal figures in force at `as_of`, which `GET /v1/presets` lists with their sources.
    """

    model_config = ConfigDict(json_schema_extra={"examples": [{"scheme": "au-age-pension"}]})


@declared(INCOME)
class IncomeAssumptions(Input):
    """How a balance becomes total income, and the target that members are measured against."""


@declared(NEEDS)
class NeedsAssumptions(Input):
    """What a household is taken to need where it does not say."""


@declared(LIFETIME_ILLUSTRATION)
class LifetimeIllustration(Input):
    """The basis of the lifetime income illustration of 29 CFR 2520.105-3."""


@declared(ASIC_ESTIMATE)
class AsicEstimate(Input):
    """The basis of an estimate under ASIC's Regulatory Guide 276. Each field overrides ASIC's default."""


@declared(OPTION)
class InvestmentOption(Input):
    """One of the plan's options. Its three fractions add up to 1."""


@declared(CYCLE)
class Cycle(Input):
    """How near is near enough, and what makes a census list a change or start a member afresh."""


@declared(WEIGHT_FROM_AGE)
class WeightFromAge(Input):
    """A limit on stock that holds from one birthday until the next entry's."""


@declared(LIFETIME)
class LifetimeAssumptions(Input):
    """What retirees prefer, what they may hold and buy, and what they draw without advice."""


@declared(ASSUMPTIONS)
class Assumptions(Input):
    """Everything but the member: what a plan holds.

    Blocks merge field by field: request, then plan, then preset, then default. `goal`, `mortality`, `glide_path`,
    `investment_options` and `lifetime_illustration` are replaced whole.
    """


class PlannedAssumptions(Assumptions):
    """Assumptions that may lean on a stored plan."""

    plan: Text | None = None
    """The name of a stored plan, which supplies whatever is left out."""
    plan_version: Annotated[Count, Field(ge=1, le=2**31 - 1)] | None = None
    """Default: the plan's latest."""


class AdviceRequest(PlannedAssumptions):
    """A member and the market's state."""

    model_config = ConfigDict(json_schema_extra={"examples": [MEMBER_IN_DOLLARS, PAPER_BASELINE]})

    member: Member


# An advice request held as plain JSON, so that fields left out stay out and a stored result always reads back.
EchoedRequest = Annotated[dict[str, Any], described_as("AdviceRequest")]
