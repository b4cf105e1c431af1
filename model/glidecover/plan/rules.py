"""A plan's rules: its limits, prices and charges.

This is the one place where a rule is declared. The API's schema, the console and the report all take it from here.
"""

from dataclasses import dataclass
from itertools import pairwise

from glidecover.errors import InputError
from glidecover.fields import Block, Field, Given, ListOf, declare, declared_in
from glidecover.kinds import AGE, MONEY, SHARE, SWITCH, Choice, Fraction, Number, Unit
from glidecover.plan.membership import MONTHS
from glidecover.plan.presets import presets
from glidecover.wording import message

WHOLE_AGE = Number(0, 120, whole=True)
_MOST_AGES = 121
_TAX = Fraction(0, 0.9)
_RATES = ListOf(Number(highest=1000, above=0), _MOST_AGES)
# Counting smaller units than this would overflow.
_LEAST_UNIT = 1e-6


def rising(entries: list[Given]) -> None:
    """Refuse a list whose ages do not rise."""
    if any(earlier["from_age"] >= later["from_age"] for earlier, later in pairwise(entries)):
        raise ValueError("each from_age must be above the one before")


AMOUNT_FROM_AGE = Block(
    {
        "from_age": Field(WHOLE_AGE, "From age", required=True),
        "amount": Field(MONEY, "Amount", required=True),
    },
    unit=Unit.MONEY,
)
_SCHEDULE = ListOf(AMOUNT_FROM_AGE, _MOST_AGES, least=0, rule=rising)


def _is_a_table(table: Given) -> None:
    ages: list[int] = table["ages"]
    if any(earlier >= later for earlier, later in pairwise(ages)):
        raise InputError("ages", "each must be above the one before")
    if table["age_basis"] == "next_birthday" and ages[0] == 0:
        raise InputError("ages", "start at 1, since nobody is 0 next birthday")
    if ("male" in table) != ("female" in table) or not ("male" in table or "unisex" in table):
        raise InputError("", "give male and female, or unisex, or all three")
    for name in ("male", "female", "unisex"):
        if len(table.get(name, ages)) != len(ages):
            raise InputError(name, f"needs one rate for each of the {len(ages)} ages")


PREMIUM_RATES = Block(
    {
        "age_basis": Field(
            Choice.of("last_birthday", "next_birthday"), "Premium rates are by age", required=True
        ),
        "ages": Field(
            ListOf(WHOLE_AGE, _MOST_AGES),
            "Ages of the premium rates",
            "Rising. Rates grow geometrically between them. They must span each member's years of cover.",
            required=True,
            example=[16, 30, 40, 50, 60, 70],
        ),
        "male": Field(_RATES, "Male rates", per="per $1,000", example=[0.45, 0.5, 0.9, 1.9, 5.2, 14.0]),
        "female": Field(_RATES, "Female rates", per="per $1,000", example=[0.2, 0.3, 0.6, 1.6, 3.9, 10.0]),
        "unisex": Field(
            _RATES,
            "Unisex rates",
            "For members of unspecified sex. Default: the mean of `male` and `female`.",
            per="per $1,000",
            example=[0.3, 0.4, 0.7, 1.7, 4.5, 12.0],
        ),
    },
    _is_a_table,
)


@dataclass(frozen=True)
class Rules:
    """A plan's limits, prices, fees and taxes. Money is in today's money. A limit that is None does not apply."""

    preset: str | None = declare(
        Choice.of(*presets()),
        "Preset",
        "Supplies the rules, and the mortality, that are left out. See `GET /v1/presets`.",
    )

    max_stock_weight: float = declare(
        SHARE,
        "Most in stock",
        "The most of the balance that may be in stock. Default 1.",
        per="of the balance",
        default=1.0,
    )
    max_premium_share: float | None = declare(
        SHARE,
        "Most on premiums",
        "The most that all premiums may be, as a fraction of contributions before tax. It wins over a floor on cover.\n"
        "Default: no limit.",
        per="of contributions",
    )
    max_premium_salary_share: float | None = declare(
        SHARE,
        "Most of pay on premiums",
        "The same as a fraction of salary, for a member who gives one. The lower of the two holds. Default: no limit.",
        per="of salary",
    )
    max_cover: float | None = declare(MONEY, "Maximum cover", "Default: no limit.")
    min_cover: float = declare(
        MONEY,
        "Minimum cover",
        "The least cover for an eligible member. The highest of the three `min_cover` fields holds. Default 0.",
        default=0.0,
    )
    min_cover_by_age: list[Given] | None = declare(_SCHEDULE, "Minimum cover by age")
    min_cover_salary_multiple: float | None = declare(
        Number(0, 50),
        "Minimum cover by pay",
        "Times today's salary, for a member who gives one.",
        per="× salary",
    )
    cover_unit: float = declare(
        MONEY, "Unit of cover", "Cover is sold in multiples of this. Default 0: in any amount.", default=0.0
    )

    premium_loading: float = declare(
        Fraction(-0.9, 5),
        "Premium loading",
        "Cover costs 1 + this times the member's force of mortality: 30% dearer than fair is 0.3. Default 0.",
        default=0.0,
    )
    premium_rates: Given | None = declare(
        PREMIUM_RATES, "Premium rates", "The insurer's own prices, in place of a loading."
    )
    disability_rates: Given | None = declare(
        PREMIUM_RATES,
        "Disability rates",
        "The insurer's prices for total and permanent disability. Giving them turns that cover on.",
    )
    min_disability_cover: float | None = declare(
        MONEY, "Minimum disability cover", "The least for an eligible member. Default 0."
    )
    max_disability_cover: float | None = declare(MONEY, "Maximum disability cover", "Default: no limit.")
    disability_until_age: int | None = declare(
        WHOLE_AGE, "Disability cover ends at age", "On that birthday. Default: where `disability_rates` end."
    )
    disability_within_death: bool | None = declare(
        SWITCH,
        "Disability cover is within death cover",
        "Whether disability cover may not exceed death cover. Death cover that follows a need then rises to carry it.\n"
        "Default false.",
    )
    unisex: bool = declare(
        SWITCH,
        "Sex is ignored",
        "Ignore the member's sex, in prices and in mortality, `optimal`'s too. Default false.",
        default=False,
    )

    asset_fee: float = declare(
        Fraction(0, 0.1),
        "Asset fee",
        "A fraction of the balance, a year. Default 0.",
        per="a year",
        default=0.0,
    )
    flat_fee: float = declare(MONEY, "Flat fee", "Money a year. Default 0.", per="a year", default=0.0)
    fee_cap: float | None = declare(
        Fraction(0, 1),
        "Cap on fees",
        "The most that both fees together may be, as a fraction of a balance under `fee_cap_below`. Default: no limit.",
        per="a year",
    )
    fee_cap_below: float | None = declare(
        MONEY, "Fees are capped under a balance of", "Default: any balance."
    )
    contribution_tax: float = declare(
        _TAX, "Tax on contributions", "A fraction of before-tax contributions. Default 0.", default=0.0
    )
    low_income_offset: float = declare(
        MONEY,
        "Refund of that tax on low pay",
        "The most `contribution_tax` that is refunded in a year in which salary is at most `low_income_limit`, as\n"
        "Australia's low income super tax offset refunds it. Default 0.",
        per="a year",
        default=0.0,
    )
    low_income_limit: float | None = declare(
        MONEY, "Low pay means up to", "Required with `low_income_offset`.", per="a year"
    )
    earnings_tax: float = declare(
        _TAX,
        "Tax on earnings",
        "A fraction of nominal earnings, with a credit for losses. Give the rate that the fund really bears, after\n"
        "franking credits and any discount on gains. Default 0.",
        default=0.0,
    )
    assumed_inflation: float = declare(
        Fraction(0, 0.2),
        "Inflation that is taxed",
        "The inflation that `earnings_tax` falls on, where `market.inflation` is 0 or left out. Default 0.",
        per="a year",
        default=0.0,
    )
    premiums_deductible: bool = declare(
        SWITCH,
        "Premiums are deductible",
        "Whether premiums earn back `contribution_tax`. Default false.",
        default=False,
    )
    contribution_cap: float | None = declare(
        MONEY,
        "Contribution cap",
        "The most that can be paid in a year, before tax. The excess stays outside the account. Default: no limit.",
        per="a year",
    )
    cap_includes_after_tax: bool = declare(
        SWITCH,
        "After-tax contributions count toward the cap",
        "Whether `member.after_tax_contribution` must fit under `contribution_cap` too. Default false.",
        default=False,
    )
    deferral_cap: float | None = declare(
        MONEY,
        "Cap on a member's own deferrals",
        "The most of `member.member_deferral` that can be paid in a year. Default: no limit.",
        per="a year",
    )
    catch_up_by_age: list[Given] | None = declare(
        _SCHEDULE,
        "Catch-up above the cap",
        "Added to `contribution_cap` and `deferral_cap`, for all of the calendar year in which an age is reached.",
    )
    max_salary_share: float | None = declare(
        SHARE,
        "Most paid in",
        "The most that can be paid in, as a fraction of salary, for a member who gives one. Default: no limit.",
        per="of salary",
    )
    max_salary: float | None = declare(
        MONEY,
        "Most pay counted",
        "Pay above this earns nothing at a `contribution_rate`. It does not cut a stated `annual_contribution`.\n"
        "Default: no limit.",
        per="a year",
    )

    cover_from_age: float = declare(
        AGE,
        "Default cover from age",
        "A younger member has no cover unless they opt in. Default 0.",
        default=0.0,
    )
    cover_from_balance: float = declare(
        MONEY,
        "Default cover from a balance of",
        "A member whose balance has never reached this has no cover unless they opt in. Default 0.",
        default=0.0,
    )
    inactive_months: float | None = declare(
        Number(0, MONTHS.highest, above=0),
        "Cover ends if inactive for",
        "Cover ends after this many months with no contribution, unless the member opts in. Default: never.",
        per="months",
    )


def _has_one_price(rules: Given) -> None:
    if "premium_loading" in rules and "premium_rates" in rules:
        raise InputError("premium_rates", message("give {@premium_loading} or {@premium_rates}, not both"))
    if 0 < rules.get("cover_unit", 0) < _LEAST_UNIT:
        raise InputError("cover_unit", "is too small: give 0 for cover in any amount")


RULES = Block(declared_in(Rules), _has_one_price)
