"""The results of a simulation and of a comparison. Money is in today's money."""

from typing import Literal

from pydantic import Field

from glidecover.advice.comparison import IncomeVerdict, Target, Verdict
from glidecover.advice.experiment import StrategyName
from glidecover.simulation.setting import Scheme
from glidecover_service.api.advice.responses import Advice
from glidecover_service.api.simulations.schemas import EchoedComparison, EchoedSimulation
from glidecover_service.platform.schema import Notice, Output

Measure = Literal["mean", "sd", "p5", "p25", "p50", "p75", "p95", "probability_of_goal"]


class Distribution(Output):
    """A mean, a standard deviation and percentiles."""

    mean: float
    sd: float
    p5: float
    p25: float
    p50: float
    p75: float
    p95: float


class Payout(Distribution):
    """What the account pays, in money: the balance at retirement, or the death benefit at an earlier death."""

    mean_se: float
    """The mean's standard error. Like `sd_se`, it measures sampling alone, not the length of a step."""
    sd_se: float
    probability_of_goal: float
    """The chance of a payout of at least the result's `goal`."""
    probability_below_zero: float


class SimulatedIncome(Output):
    """Percentiles of the level income that the account and the state pension can keep up, in money a year."""

    p5: float
    p25: float
    p50: float
    p75: float
    p95: float


class Fan(Output):
    """One figure's distribution at each age, in money."""

    mean: list[float]
    mean_se: list[float]
    p5: list[float]
    p25: list[float]
    p50: list[float]
    p75: list[float]
    p95: list[float]


class SimulatedAges(Output):
    """The account of a member who is still alive: today, on each birthday and at retirement."""

    age: list[float]
    balance: Fan
    bond: Fan
    stock: Fan
    premium: Fan
    """A year."""
    cover: Fan
    death_benefit: Fan
    """The balance plus the cover."""


class PayoutMoments(Output):
    """A payout's mean and standard deviation, in money."""

    mean: float
    sd: float


class Cohort(Output):
    """The member, had they started in one year of a history and lived through the years that really followed."""

    start_year: int
    last_year: int
    """The year in which the last period before retirement began."""
    balance: float
    """At retirement, in money of the starting year."""


class Outcome(Output):
    """What came of following one strategy."""

    payout: Payout
    retirement_income: Distribution
    """The payout spread over `drawdown_years`, in money a year."""
    replacement_ratio: Distribution | None
    """Retirement income over expected final salary. Null without a salary."""
    total_income: SimulatedIncome | None = None
    """With the state pension, for a member who lives to retire. Null without `state_pension`."""
    equivalent_income: float | None = None
    """The sure, level income for life that the strategy is worth, in money a year, to a member who lives to retire
    and then follows the best draw and mix. Null without `rules` and `lifetime`, or if the state pension is unknown."""
    equivalent_income_se: float | None = None
    probability_ever_negative: float
    """The chance of being alive and in debt on some birthday, or at retirement."""
    by_age: SimulatedAges
    closed_form: PayoutMoments | None
    """For `optimal`: the payout under continuous trading."""
    tracking_error: float | None
    """For `optimal`: the root mean square, in money, of the balance at retirement less the paper's W*. Null on a
    history or under a stress test."""
    probability_below_floor: float | None = None
    """A survivor's chance of retiring below the advice's `floor`. Null where it has none."""
    cohorts: list[Cohort] = Field(default_factory=list)
    """On a history: every starting year that leaves time to reach retirement, in order."""
    worst_cohorts: list[Cohort] = Field(default_factory=list)
    """The five of those with the lowest balances, the lowest first."""


class Provenance(Output):
    """What a result was worked out from."""

    member_id: str | None
    goal: float
    """The payout, in money, whose chance is `probability_of_goal`."""
    paths: int
    """As run, after rounding up."""
    steps: int
    """As run, after rounding up."""
    seed: int = Field(json_schema_extra={"format": "int64"})
    scheme: Scheme
    advice: Advice
    """The advice for this member and goal."""
    warnings: list[Notice]
    """The advice's warnings that bear on this result, and its own."""
    model_version: str


class SimulationResult(Provenance, Outcome):
    """The account as really traded, step by step, with deaths before retirement included."""

    strategy: StrategyName
    assumptions: EchoedSimulation
    """The request with every default and the seed filled in. Posting it gives this result."""


class Contrast(Output):
    """One measure of the payout, under the constrained strategy and under the glide path."""

    measure: Measure
    constrained: float
    glide_path: float
    difference: float
    """`constrained` less `glide_path`."""
    difference_se: float
    """Its standard error. For a percentile, a rough one that takes no credit for shared scenarios."""
    verdict: Verdict
    """For the constrained strategy. Higher is better, except for `sd`. It takes a difference of two standard
    errors and of 1%, or for a probability one percentage point."""


class IncomeContrast(Output):
    """Equivalent income, in money a year, under the constrained strategy and under the glide path."""

    constrained: float
    glide_path: float
    gain: float | None
    """`constrained` over `glide_path`, less 1. Null if `glide_path` is 0."""
    gain_se: float | None
    """Its standard error, on shared scenarios."""
    verdict: IncomeVerdict
    """For the constrained strategy. It is `too_small_to_matter` if the gain or loss and two standard errors are each
    under 0.5%, and otherwise `too_close_to_call` within two standard errors."""


class ComparisonResult(Provenance):
    """Three strategies for one member, on the same random numbers."""

    target: Target
    equivalent_income: IncomeContrast | None = None
    """Null where the outcomes have none."""
    constrained: Outcome
    glide_path: Outcome
    optimal: Outcome
    """The closed form, which bears no limits, fees or taxes: a bound, not a choice."""
    sd_ratio: float | None
    """The constrained payout's standard deviation over the glide path's. Null if that is 0."""
    contrasts: list[Contrast]
    constrained_loses_on: list[Measure]
    """The measures whose verdict is `worse`."""
    lower_death_benefit_ages: list[float]
    """The ages at which the constrained strategy's median death benefit is worse than the glide path's."""
    assumptions: EchoedComparison
    """The request with every default, the seed and the compared goal filled in. Posting it gives this result."""
