"""The blocks that say how income in retirement, a family's needs and the two disclosures are worked out."""

from glidecover.assumptions.mortality.block import MORTALITY, YEAR
from glidecover.errors import InputError
from glidecover.fields import Block, Field, Given
from glidecover.kinds import AGE, MONEY, POSITIVE_MONEY, RATE, SHARE, TEXT, Fraction, Number
from glidecover.plan.membership import CHILD_AGE, MONTHS, YEARS
from glidecover.plan.state_pension import DATES

TARGETS = ("target", "target_ratio")


def _has_one_target(income: Given) -> None:
    if all(name in income for name in TARGETS):
        raise InputError("target_ratio", "give target or target_ratio, not both")


INCOME = Block(
    {
        "to_age": Field(
            AGE,
            "Level income lasts to age",
            "Default: the age at which it starts, plus `drawdown_years`. It is paid for whole years.",
        ),
        "earning_rate": Field(
            RATE,
            "Return in retirement",
            "Real, and after fees. Default: `market.long_run_rate` less `rules.asset_fee`.",
            per="a year",
        ),
        "annuity_loading": Field(
            Fraction(0, 1),
            "Loading on a life annuity",
            "It costs 1 + this times its fair price. Default 0.",
            default=0.0,
        ),
        "mortality": Field(
            MORTALITY,
            "Mortality in retirement",
            "Default: `mortality`, with the matching retiree table in place of an employee table.",
        ),
        "target": Field(
            POSITIVE_MONEY,
            "Target income",
            "The total income that members are measured against. It never alters their advice.",
            per="a year",
        ),
        "target_ratio": Field(
            Fraction(0.01, 3),
            "Target income",
            "The same as a fraction of final salary.",
            per="of final salary",
        ),
        "on_track_chance": Field(
            Fraction(0.25, 0.95),
            "Chance that counts as on track",
            "The least chance of the target with which a member is on track. Default 0.5.",
            default=0.5,
        ),
        "most_extra_rate": Field(
            SHARE,
            "Most extra contribution to suggest",
            "A fraction of salary. A member who would need more is told of a later retirement. Default 0.1.",
            per="of salary",
            default=0.1,
        ),
        "latest_retirement_age": Field(AGE, "Latest retirement to suggest", "Default 75.", default=75.0),
    },
    _has_one_target,
)
_DISABILITY_NEEDS = {
    "disability_income_share": Field(
        Fraction(0, 2),
        "Share of pay if disabled",
        "For a member who states no `disability_income`. Default 0.6.",
        per="of salary",
    ),
    "disability_income_to_age": Field(
        AGE, "Income if disabled lasts to age", "Default: `state_pension.from_age`, or else 67."
    ),
    "lost_contribution_share": Field(
        Fraction(0, 2),
        "Contributions to replace if disabled",
        "A fraction of what reaches the account, for a member who states no `lost_contributions`. Default 1.",
    ),
    "disability_debts": Field(
        MONEY, "Usual debts if disabled", "For a member who states no `debts`. Default 0."
    ),
    "care_costs": Field(MONEY, "Usual care if disabled", "As one sum. Default 0."),
    "other_disability_cover": Field(MONEY, "Usual other disability cover", "Default 0."),
}
# These are filled in only under a plan that has disability cover, so that no other plan's assumptions list them.
DISABILITY_DEFAULTS = dict.fromkeys(_DISABILITY_NEEDS, 0.0) | {
    "disability_income_share": 0.6,
    "disability_income_to_age": 67.0,
    "lost_contribution_share": 1.0,
}
NEEDS = Block(
    {
        "income_share": Field(
            Fraction(0, 2),
            "Share of pay to replace",
            "For a household that states no `income_needed`. The default, 0.6, leaves out tax and the member's own\n"
            "spending.",
            per="of salary",
            default=0.6,
        ),
        "support_to_age": Field(CHILD_AGE, "Children are supported to age", "Default 21.", default=21.0),
        "partner_years": Field(
            YEARS,
            "A partner is supported for",
            "Years from the death, but not past the member's retirement age. Default 5.",
            per="years",
            default=5.0,
        ),
        "final_costs": Field(MONEY, "Usual final costs", "Default 8,000.", default=8000.0),
        **_DISABILITY_NEEDS,
    }
)
LIFETIME_ILLUSTRATION = Block(
    {
        "table": Field(
            TEXT, "417(e) table", "The id of your upload of the year's unisex table.", required=True
        ),
        "year": Field(YEAR, "Year of the 417(e) table", "Needed where the upload holds several years."),
        "interest_rate": Field(
            Fraction(0, 0.25),
            "10-year Treasury yield",
            "On the first business day of the statement's last month. It is nominal, and compounded yearly.",
            required=True,
        ),
    }
)
ASIC_ESTIMATE = Block(
    {
        "wage_inflation": Field(
            Fraction(0, 0.25), "ASIC’s wage inflation", "Compounded yearly.", per="a year"
        ),
        "price_inflation": Field(
            Fraction(0, 0.25), "ASIC’s price inflation", "Compounded yearly.", per="a year"
        ),
        "retirement_age": Field(Number(50, 80), "ASIC’s retirement age"),
        "drawdown_years": Field(Number(1, 40, whole=True), "ASIC’s years of drawdown"),
        "least_drawdown_years": Field(
            Number(1, 40, whole=True),
            "ASIC’s fewest years of drawdown",
            "For a member past its retirement age.",
        ),
        "least_balance": Field(MONEY, "No estimate under a balance of"),
        "inactive_months": Field(MONTHS, "No estimate once inactive for", per="months"),
        **DATES,
    }
)
