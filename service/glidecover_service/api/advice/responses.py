"""The advice response. Money is in today's money."""

from typing import Annotated, Any

from pydantic import Field

from glidecover_service.api.incomes.lifetime import LifetimeAdvice
from glidecover_service.api.incomes.schemas import IncomeSchedule
from glidecover_service.platform.schema import Notice, Output, described_as
from glidecover_service.requests.schemas import EchoedRequest


class Holdings(Output):
    """The balance, split three ways. A negative figure is a short position or a loan."""

    bond: float
    stock: float
    cash: float


class Recommendation(Output):
    """What to hold and insure today, and the payout that following the strategy leads to."""

    allocation: Holdings
    """π*, in money."""
    weights: Holdings | None
    """The allocation as fractions of the balance. For `optimal`, null at a zero balance."""
    premium: float
    """I*: the life-insurance premium, in money a year."""
    cover: float
    """The sum insured."""
    death_benefit: float
    """M*: the balance plus the cover."""
    expected_payout: float
    """The mean of what the account pays at retirement, or at earlier death."""
    payout_sd: float
    """That payout's standard deviation."""
    aspiration: float
    """γ = λ1/2, the payout that the strategy steers towards. Send it back as the goal to stay on this plan. Under
    rules, send `next_goal` instead."""
    retirement_income: float | None
    """The expected payout spread over `drawdown_years`, in money a year. Null without a salary."""
    replacement_ratio: float | None
    """Retirement income over expected final salary. Null without a salary."""


class OptedIn(Output):
    """The constrained answer with `member.cover_election` set to `opted_in`."""

    cover: float
    premium: float
    """In money a year."""
    expected_payout: float
    payout_sd: float
    disability_cover: float = 0.0
    disability_premium: float = 0.0


class AtRetirement(Output):
    """The balance at retirement of a member who lives that long, in money. `p5` is its 5th percentile."""

    mean: float
    sd: float
    p1: float
    worst_5_mean: float
    """The mean of the worst 5% of balances."""
    p5: float
    p10: float
    p25: float
    p50: float
    p75: float
    p95: float


class ProtectedDetails(Output):
    at_retirement: AtRetirement | None = None
    """Under this strategy. Like the fields after it, it is null or empty unless the goal is protected."""
    benchmark: AtRetirement | None = None
    """The same under the glide path, with cover set by the same rule."""
    gained: dict[str, float] = Field(default_factory=dict, examples=[{"p50": 0.15}])
    """Each figure of `at_retirement`, but `sd`, that is over 0.5% above `benchmark`'s, and by what share."""
    given_up: dict[str, float] = Field(default_factory=dict, examples=[{"p25": -0.04, "p95": -0.19}])
    """Likewise, each that is below it."""
    follows_glide_path: bool | None = None
    """Whether the weights are the glide path's own."""
    floor: float | None = None
    """The goal's floor, or else the one that a benchmark's strategy defends. Null if there is none."""
    chance_below_floor: float | None = None
    """A survivor's chance of ending below `floor`."""
    highest_floor: float | None = None
    """With the warning `floor_out_of_reach`: the highest floor that has at most a 5% chance of being missed."""
    cover_cost: float | None = None
    """What cover takes from the balance at retirement: the mean of what its premiums would have grown to."""


class ConstrainedDetails(Output):
    next_goal: Annotated[dict[str, Any], described_as("Goal")] | None = None
    """Send it back as `goal`, at any later age and balance, to stay on this strategy. Index its amounts for inflation.
    It is null only in a result that release 0.1.0 stored."""
    binding: list[str] = Field(examples=[["no_short_bond", "no_borrowing", "min_cover"]])
    """The limits that bind today: `no_short_bond`, `no_short_stock`, `no_borrowing`, `max_stock_weight`,
    `no_negative_cover`, `min_cover`, `needed_cover`, `max_cover`, `max_premium_share`, `no_negative_balance`,
    `eligibility`, `contribution_cap`, `max_premium_salary_share`, `min_disability_cover`, `max_disability_cover`,
    `disability_within_death`, `disability_until_age`. Later releases may add more."""
    approximate: bool
    """Whether `expected_payout` may be off by more than 1%, or `payout_sd` or a percentile by more than 3%."""
    cover_floor: float
    """The higher of the plan's minimum and the needed cover, in whole units and at most `max_cover`. It is 0
    while cover is withheld."""
    highest_goal_keeping_cover: float | None
    """With the warning `cover_given_up`: the highest `goal.expected_payout` that does not draw it."""
    highest_replacement_ratio_keeping_cover: float | None
    """The same goal as a replacement ratio. Null without a salary."""
    extra_contribution: float | None
    """With the warning `goal_out_of_reach`: how much more a year, before tax and growing with pay, would reach
    the goal. Null if the contribution cap lets no amount reach it."""
    cover_withheld_because: list[str] = Field(examples=[["under_age"]])
    """Any of `opted_out`, `under_age`, `low_balance` and `inactive`. Empty for an eligible member."""
    if_opted_in: OptedIn | None
    """With the warning `cover_withheld`: what the member would get by opting in."""
    disability_cover: float = 0.0
    """The sum insured for total and permanent disability. It is 0 without `rules.disability_rates`. `cover` and
    `premium` are those for death."""
    disability_premium: float = 0.0
    """In money a year. Every outcome pays it, and is that of a member who does not become disabled."""


class ConstrainedFrontierPoint(Output):
    """An expected payout within the rules, its risk, and the cover and stock that it calls for today."""

    payout_sd: float
    expected_payout: float
    aspiration: float
    cover: float
    stock_weight: float


class ConstrainedRecommendation(ProtectedDetails, ConstrainedDetails, Recommendation):
    """The best strategy inside the rules, after their fees and taxes."""

    weights: Holdings
    """The allocation as fractions of the balance. At a zero balance they direct new money."""


class FrontierPoint(Output):
    """The least standard deviation that gives this expected payout."""

    payout_sd: float
    expected_payout: float


class Frontier(Output):
    """The efficient frontier: expected payout = `riskless_payout` + `slope` × standard deviation."""

    riskless_payout: float
    """The payout that can be had for certain."""
    slope: float
    points: list[FrontierPoint]
    constrained_points: list[ConstrainedFrontierPoint] | None
    """The frontier inside `rules`, from the safest strategy up. Null without them."""


class MemberValuation(Output):
    """The closed form's parts, enough to check an answer by hand."""

    age: float
    """Exact age at `as_of`, in years."""
    annual_contribution: float
    """C."""
    human_capital: float
    """C·H: the present value of future contributions."""
    effective_wealth: float
    """The balance plus human capital."""
    a: float
    """A: the price of 1 paid at death or retirement."""
    b: float
    """B: the price of the pricing kernel, paid at death or retirement."""
    h: float
    """H: the present value of a contribution of 1 a year."""
    da_dr: float
    """∂A/∂r."""
    db_dr: float
    """∂B/∂r."""
    dh_dr: float
    """∂H/∂r."""
    lambda1: float
    """λ1, the multiplier of the goal."""
    lambda2: float
    """λ2, the multiplier of the budget."""
    force_of_mortality: float
    """μ at the member's age, a year."""


class OptionHolding(Output):
    """The part of the balance to hold in one investment option."""

    name: str
    percent: int
    """From 1 to 100."""


class InOptions(Output):
    """`constrained.weights` as whole percentages of as few of the plan's options as will do."""

    holdings: list[OptionHolding]
    weights: Holdings
    """The mix that they give."""
    distance: float
    """The share of the balance that is in a different asset from the ideal."""
    fee: float
    """What they charge a year, as a fraction of the balance."""


class IncomeRange(Output):
    """Total income, in money a year. `p5` is its 5th percentile."""

    p1: float
    p5: float
    p10: float
    p25: float
    p50: float
    p75: float
    p95: float


class TotalIncome(Output):
    """The level income that the account and the member's own state pension can keep up together.

    It is for a member who lives to retire, under `constrained`, or under `optimal` where there are no rules.
    """

    total: IncomeRange
    benchmark: IncomeRange | None
    """The same under the glide path. Null unless the goal is protected."""
    at_median: IncomeSchedule
    """What the median balance pays year by year, and the life annuity that it would buy."""
    target: float | None
    """The plan's target. Null if there is none, like the fields after it."""
    chance_of_target: float | None
    on_track: bool | None
    """Whether that chance is at least `income.on_track_chance`."""
    extra_contribution: float | None
    """For a member who is not on track: how much more a year, before tax and growing with pay, would put them on track
    under the benchmark goal. Null if no amount that the plan would suggest does, or if there are no rules."""
    later_retirement_age: float | None
    """Where no such amount does: the earliest retirement age that would."""


class NeedsByAge(Output):
    """Lists with one entry for today, and one for each birthday before retirement."""

    age: list[float]
    income: list[float]
    debts: list[float]
    education: list[float]
    final_costs: list[float]
    other_assets: list[float]
    other_cover: list[float]
    death_benefit: list[float]


class Needs(Output):
    """What the member's household would need if they died today."""

    death_benefit: float
    """The next four, less the two after them, and at least 0."""
    income: float
    """The present value of the income to replace."""
    debts: float
    education: float
    final_costs: float
    other_assets: float
    other_cover: float
    cover: float
    """`death_benefit` less the balance."""
    unmet: float | None
    """What `constrained.cover` falls short of that by. Null without rules."""
    most_unmet: float | None
    """The largest such shortfall before retirement, if the balance grows as expected. Null unless the goal's death
    benefit is this need."""
    most_unmet_age: float | None
    by_age: NeedsByAge


class DisabilityNeeds(Output):
    """What the member would need if they became totally and permanently disabled today."""

    cover: float
    """The next four, less `other_cover`, and at least 0. The balance is left for retirement."""
    income: float
    """The present value of the income to replace until the pension age."""
    contributions: float
    """The present value of the contributions that would stop, after tax."""
    debts: float
    care_costs: float
    other_cover: float
    unmet: float
    """What `constrained.disability_cover` falls short of `cover` by."""


class Disclosures(Output):
    """The trustee answers for their compliance. Each is null unless the assumptions ask for it."""

    single_life_monthly: float | None = None
    """The US lifetime income illustration: today's balance as monthly income for one life."""
    joint_life_monthly: float | None = None
    """The same for two lives of the same age, with all of it going to the survivor."""
    asic_balance: float | None = None
    """The median balance at ASIC's retirement age, deflated by wages, if the member keeps what they hold. Null with
    the warning `asic_estimate_excluded` or `asic_estimate_not_known`, like the next two."""
    asic_account_income: float | None = None
    """The level income a year that it gives alone."""
    asic_total_income: float | None = None
    """The same with half of the Age Pension of a couple who own their home and have equal balances."""


class Advice(Output):
    """The answer for one member. Money is in today's money."""

    member_id: str | None
    optimal: Recommendation
    """The paper's closed form, which knows no limits. For a benchmark, it aims at `constrained.expected_payout`."""
    constrained: ConstrainedRecommendation | None
    """The best strategy inside `rules`. Null without them."""
    options: InOptions | None = None
    """Null without `investment_options`."""
    income: TotalIncome | None = None
    """Null without `state_pension`, or with the warning `income_not_known`."""
    needs: Needs | None = None
    """Null unless `member.household` says whom the member supports."""
    disability_needs: DisabilityNeeds | None = None
    """Null without `rules.disability_rates`."""
    disclosures: Disclosures | None = None
    lifetime: LifetimeAdvice | None = None
    """Null under every goal but `{"strategy": "lifetime"}`. Its incomes are from retirement on."""
    frontier: Frontier
    valuation: MemberValuation
    warnings: list[Notice]
    assumptions: EchoedRequest
    """The request with every default filled in. Posting it gives this answer."""
    plan: str | None
    """The stored plan used, if any."""
    plan_version: int | None
    model_version: str
