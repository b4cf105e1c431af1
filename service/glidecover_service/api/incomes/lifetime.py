"""The `lifetime` block of an answer. Money is in today's money, and payments are a year's."""

from glidecover_service.platform.schema import Output


class LifetimeWeights(Output):
    """Fractions of what stays in the account after the draw."""

    bond: float
    stock: float
    cash: float


class IncomeRangeByAge(Output):
    """Total income in poor, middling and good markets, with one entry for each year. A couple's is while both live."""

    age: list[float]
    """The member's, at the start of the year."""
    p5: list[float]
    p50: list[float]
    p95: list[float]
    expected_balance: list[float]
    """The mean of what is then in the account."""
    chance_alive: list[float]
    """The chance that the member, and any partner, are then alive."""


class Prospects(Output):
    """What a way through retirement leads to."""

    by_age: IncomeRangeByAge
    expected_estate: float
    """The mean of what is left in the account at the last death."""
    chance_of_cut: float
    """The chance that total income falls by over 10% from one year to the next, at least once in life."""


class Drawdown(Prospects):
    """A way through retirement, and what it does in the coming year."""

    draw: float
    """From the account, or from both of a couple's."""
    weights: LifetimeWeights


class Gain(Output):
    """Equivalent income above the default's, as a share of it. Each part adds to those before it."""

    total: float
    draw: float
    mix: float
    claiming_age: float
    annuity: float


class Preferences(Output):
    """The preferences that were used, and what they mean for one person who lives on the coming year's income."""

    risk_aversion: float
    bequest: float
    bequest_threshold: float
    gamble_low: float
    gamble_high: float
    given_up_to_avoid_gamble: float
    """What they would give up each year, from the average, to avoid an even chance of those two incomes for life."""
    estate: float
    given_up_to_leave_estate: float
    """What they would give up each year to leave that estate, and not nothing."""


class LifetimeAdvice(Drawdown):
    """What to draw and hold. With an annuity, `draw` and `weights` are for the rest of the balance."""

    equivalent_income: float
    """The sure and level income for life that is as good as this advice. A couple's is for one person's standard of
    living. It is 0 with the warning `year_with_no_income`."""
    default_equivalent_income: float
    """The same under the default."""
    annuity_share: float
    """The share of today's balance to spend on a life annuity."""
    annuity_income: float
    """What that annuity pays. A couple's pays in full while either lives."""
    claiming_age: float | None
    """When to claim Social Security, where that was chosen."""
    gain: Gain | None
    """Null where the default's equivalent income is 0."""
    default: Drawdown
    """The glide path and the default draw, with no new annuity, and Social Security claimed as soon as can be."""
    preferences: Preferences
