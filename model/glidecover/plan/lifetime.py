"""The `lifetime` block: what a plan's retirees prefer, what they may hold and buy, and what they draw by default."""

from collections.abc import Sequence

import numpy as np

from glidecover.arrays import Floats
from glidecover.errors import InputError
from glidecover.fields import Block, Field, Given, ListOf
from glidecover.kinds import POSITIVE_MONEY, SHARE, Unit
from glidecover.plan.membership import BEQUEST, RISK_AVERSION
from glidecover.plan.rules import WHOLE_AGE, rising
from glidecover.wording import message

WEIGHT_FROM_AGE = Block(
    {
        "from_age": Field(WHOLE_AGE, "From age", required=True),
        "weight": Field(SHARE, "Share of the balance", required=True),
    },
    unit=Unit.PERCENT,
)
LIFETIME = Block(
    {
        "risk_aversion": Field(
            RISK_AVERSION,
            "Risk aversion",
            "ρ. At the default of 5, a sure 45,500 a year is as good as an even chance of 40,000 or 60,000. At 2 it\n"
            "takes 48,000, and at 8 only 43,800.",
            default=5.0,
        ),
        "bequest": Field(
            BEQUEST,
            "Wish to leave an estate",
            "φ, from 0 to under 1: the share of each dollar above `bequest_threshold` that someone in their last year\n"
            "would leave and not spend. Default 0.",
            default=0.0,
        ),
        "bequest_threshold": Field(
            POSITIVE_MONEY,
            "Income below which no estate is wanted",
            "Default: one person's income with an empty account, or 20,000 if that is more.",
            per="a year",
        ),
        "max_stock_by_age": Field(
            ListOf(WEIGHT_FROM_AGE, 121, least=0, rule=rising),
            "Most in stock by age",
            "Each limit holds from its age until the next one's, on top of `rules.max_stock_weight`. It binds\n"
            "retirees and the lifetime goal, and no other goal.",
        ),
        "max_annuity_share": Field(
            SHARE,
            "Most in a life annuity",
            "The most of the balance that may buy one. It needs `income.annuity_loading`. Default 0: none is offered.",
            per="of the balance",
            default=0.0,
        ),
        "default_draw": Field(
            SHARE,
            "Default draw",
            "The share of the balance that a retiree draws each year without advice, or the law's least if that is\n"
            "more. Default 0.04.",
            per="of the balance",
            default=0.04,
        ),
    }
)


def check_annuity_is_priced(lifetime: Given, layers: Sequence[Given]) -> None:
    """Refuse an offer of an annuity that states no loading.

    An annuity at the default loading of 0 would look better than any that can be bought.
    """
    if lifetime["max_annuity_share"] and not any(
        "annuity_loading" in layer.get("income", ()) for layer in layers
    ):
        raise InputError(
            "income.annuity_loading",
            message(
                "is required, since {@lifetime.max_annuity_share} offers an annuity. 10% above fair is 0.1",
                "is required, since an annuity is offered",
            ),
        )


def most_stock_at(lifetime: Given, ages: Floats) -> Floats:
    """The limit that `max_stock_by_age` sets at each age. It is 1 before the first."""
    most = np.ones(ages.shape)
    for limit in lifetime.get("max_stock_by_age", ()):
        most[ages >= limit["from_age"]] = limit["weight"]
    return most
