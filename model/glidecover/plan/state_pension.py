"""The `state_pension` block: which scheme pays, and its legal figures, which `law.json` supplies."""

from itertools import pairwise

from glidecover.errors import InputError
from glidecover.fields import Block, Field, Given, ListOf
from glidecover.kinds import AGE, DAY, MONEY, SHARE, Choice, Fraction, Number, Unit
from glidecover.plan.membership import CLAIMING_AGE
from glidecover.plan.rules import WHOLE_AGE, rising

AGE_PENSION, SOCIAL_SECURITY, FLAT = "au-age-pension", "us-social-security", "flat"
# Past these a larger balance could give a smaller income, or a year's least drawdown would pass the balance.
_MOST_ASSETS_TAPER, _MOST_DEEMING, _MOST_DRAWN = 0.01, 0.25, 0.5

DATES = {
    "valid_from": Field(DAY, "Legal figures hold from"),
    "valid_until": Field(
        DAY, "Legal figures hold until", "After this day an answer warns. Give it with figures of your own."
    ),
}
MEANS_TEST = Block(
    {
        "most_paid": Field(MONEY, "Most paid", "A fortnight, with supplements.", per="a fortnight"),
        "free_income": Field(MONEY, "Income free of the test", "A fortnight.", per="a fortnight"),
        "free_assets_homeowner": Field(MONEY, "Assets free of the test, with a home"),
        "free_assets_no_home": Field(MONEY, "Assets free of the test, with no home"),
        "assets_step": Field(Number(1, 1e4, Unit.MONEY), "Assets over that are counted in steps of"),
        "deeming_threshold": Field(MONEY, "Deemed at the lower rate up to"),
        "rent_threshold": Field(MONEY, "Rent that earns no assistance", "A fortnight.", per="a fortnight"),
        "most_rent_assistance": Field(MONEY, "Most rent assistance", "A fortnight.", per="a fortnight"),
    }
)
DRAWDOWN_FROM_AGE = Block(
    {
        "from_age": Field(WHOLE_AGE, "From age", required=True),
        "rate": Field(Fraction(0, _MOST_DRAWN), "Share of the balance", required=True),
    },
    unit=Unit.PERCENT,
)
BENEFIT_YEAR = Block(
    {
        "year": Field(Number(1979, 2200, Unit.TEXT, whole=True), "Year", required=True),
        "first_bend_point": Field(
            MONEY, "First bend point", "For those who turn 62 that year.", required=True
        ),
        "second_bend_point": Field(MONEY, "Second bend point", required=True),
        "wage_base": Field(MONEY, "Wage base", "The most pay that counts that year.", required=True),
        "rise": Field(
            Fraction(0, 0.5), "Rise", "That December's cost-of-living adjustment, once it is known."
        ),
    },
    unit=Unit.TEXT,
)


def _year_by_year(years: list[Given]) -> None:
    if any(later["year"] != earlier["year"] + 1 for earlier, later in pairwise(years)):
        raise ValueError("each year must be the one after the last")
    if any(year["first_bend_point"] > year["second_bend_point"] for year in years):
        raise ValueError("each first_bend_point must be at most its second_bend_point")


_FROM_AGE = {"from_age": Field(AGE, "Paid from age", "For the Age Pension or a flat pension. Default 67.")}
_GROWTH_IN_PAYMENT = {
    "growth_in_payment": Field(
        Fraction(0, 0.05),
        "Its growth in retirement",
        "For the Age Pension or a flat pension: how much faster than prices it rises after retirement. Default 0.",
        per="a year",
    )
}
_LEAST_DRAWDOWN = {
    "least_drawdown": Field(
        ListOf(DRAWDOWN_FROM_AGE, 121, least=0, rule=rising),
        "Least drawdown",
        "The least share of the balance that must be drawn each year, by age.",
    )
}
_BY_SCHEME = {
    FLAT: {
        "amount": Field(MONEY, "Flat pension", "For `flat`: each person's pension, a year.", per="a year"),
        **_FROM_AGE,
        **_GROWTH_IN_PAYMENT,
        **_LEAST_DRAWDOWN,
    },
    AGE_PENSION: {
        **_FROM_AGE,
        **_GROWTH_IN_PAYMENT,
        "preservation_age": Field(
            AGE, "Super can be drawn from age", "An earlier retirement draws a warning."
        ),
        "single": Field(MEANS_TEST, "Single"),
        "couple": Field(MEANS_TEST, "Couple together"),
        "low_deeming_rate": Field(Fraction(0, _MOST_DEEMING), "Lower deeming rate"),
        "high_deeming_rate": Field(Fraction(0, _MOST_DEEMING), "Higher deeming rate"),
        "income_taper": Field(
            SHARE, "Income taper", "The pension lost for each 1 of income over the free amount."
        ),
        "assets_taper": Field(
            Fraction(0, _MOST_ASSETS_TAPER),
            "Assets taper",
            "The pension lost a fortnight for each 1 of assets over the free amount.",
            per="a fortnight",
        ),
        "rent_assistance_rate": Field(
            SHARE, "Rent assistance", "What is paid for each 1 of rent over the threshold.", per="of rent"
        ),
        "annuity_counted": Field(
            SHARE,
            "Share of a life annuity that is counted",
            "Of its payments as income, and of its price as an asset.",
        ),
        "annuity_counted_later": Field(SHARE, "Share of its price that is counted later"),
        "annuity_later_age": Field(
            AGE, "Later means from age", "And at least five years after it is bought."
        ),
        **_LEAST_DRAWDOWN,
    },
    SOCIAL_SECURITY: {
        "claiming_age": Field(
            CLAIMING_AGE,
            "Usual claiming age",
            "For Social Security. Default: the age at which income starts, held within 62 to 70.",
        ),
        "years": Field(ListOf(BENEFIT_YEAR, 200, rule=_year_by_year), "Bend points, wage base and rise"),
        "distribution_periods": Field(
            ListOf(Number(1 / _MOST_DRAWN, 100), 60, least=0),
            "Distribution periods from 73",
            "What the balance is divided by, at each age from 73, to give the required distribution.",
        ),
    },
}
_SHARED = {
    "scheme": Field(Choice.of(AGE_PENSION, SOCIAL_SECURITY, FLAT), "State pension", required=True),
    "growth": Field(
        Fraction(-0.05, 0.05),
        "Its growth before retirement",
        "How much faster than prices the pension rises until it is earned, as it does with wages. Default 0.",
        per="a year",
        default=0.0,
    ),
    **DATES,
}


def _fits_its_scheme(given: Given) -> None:
    for name in given:
        if name not in _SHARED and name not in _BY_SCHEME[given["scheme"]]:
            raise InputError(name, f"is no part of the scheme {given['scheme']}")


STATE_PENSION = Block(
    _SHARED | {name: field for fields in _BY_SCHEME.values() for name, field in fields.items()},
    _fits_its_scheme,
)


def completed(merged: Given) -> Given:
    """The block with its defaults, once its layers are merged. Raises InputError where they do not fit together."""
    if merged["scheme"] == FLAT and "amount" not in merged:
        raise InputError("state_pension.amount", "is required for a flat pension. Give 0 for none")
    if merged.get("low_deeming_rate", 0) > merged.get("high_deeming_rate", 0):
        raise InputError("state_pension.low_deeming_rate", "must be at most high_deeming_rate")
    return {**STATE_PENSION.defaults, **({"from_age": 67.0} if merged["scheme"] == FLAT else {}), **merged}
