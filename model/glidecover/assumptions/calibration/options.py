"""What a user can say about a calibration."""

from dataclasses import replace

from glidecover.assumptions.market import Market
from glidecover.errors import InputError
from glidecover.fields import Block, Field, Given, declared_in
from glidecover.kinds import RATE, SWITCH, Choice, Number

REAL_RATES = {
    "past_year": "the return on bills, less inflation over the twelve months that end with the same period",
    "same_period": "the return on bills, less inflation over the same period",
    "nominal": "the return on bills, with no inflation taken off",
}


def _one_view_of_stocks(fixed: Given) -> None:
    if {"equity_premium", "stock_risk_price"} <= fixed.keys():
        raise InputError("equity_premium", "sets stock_risk_price, so give only one of the two")


def _one_view_of_today(options: Given) -> None:
    if "indexed_bond" in options and dict(options.get("fixed", {})).get("short_rate") is not None:
        raise InputError("indexed_bond", "sets short_rate, so leave that out of `fixed`")


EQUITY_PREMIUM = Field(
    RATE,
    "Equity premium",
    "The stock's expected return over bills, a year: an arithmetic mean, not a compound one. It sets "
    "`stock_risk_price`.",
    per="a year",
)
FIXED = Block(
    {
        name: replace(field, about=f"As `market.{name}`.", default=None)
        for name, field in declared_in(Market).items()
    }
    | {"equity_premium": EQUITY_PREMIUM},
    _one_view_of_stocks,
)
INDEXED_BOND = Block(
    {
        "maturity": Field(
            Number(0, 50, above=0), "Indexed bond's term", "In years.", per="years", required=True
        ),
        "real_yield": Field(
            RATE,
            "Indexed bond's yield",
            "As quoted, compounded twice a year. Default: the history's last `indexed_yield`.",
            per="a year",
        ),
    }
)
CALIBRATION = Block(
    {
        "fixed": Field(FIXED, "Fixed figures", "Figures to take as they are given. The rest are fitted."),
        "real_rate": Field(
            Choice.of(*REAL_RATES),
            "Real rate",
            "Which inflation is taken off the return on bills: the past year's, the same period's, or none. "
            "Default `past_year`.",
            default="past_year",
        ),
        "correct_bias": Field(
            SWITCH,
            "Correct the bias in mean reversion",
            "False gives plain maximum likelihood, which overstates `mean_reversion`. Default true.",
            default=True,
        ),
        "indexed_bond": Field(
            INDEXED_BOND, "Indexed bond", "Sets `short_rate` so that the market gives this bond's yield."
        ),
    },
    _one_view_of_today,
)
