"""One retiree's income year by year, as a level drawdown and as a life annuity."""

from typing import Any

import numpy as np

from glidecover.arrays import Flags, Floats
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.notices import NoticeKind
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.retirement.annuities import annuity_price, chance_of_living, retiree_table
from glidecover.retirement.drawdown import payments, pensions_beside
from glidecover.retirement.retirees import Retirees

# The Age Pension counts the higher share of an annuity's price for at least this many years.
_LEAST_YEARS_COUNTED = 5

NO_RETIREE_MORTALITY = NoticeKind(
    "no_mortality_in_retirement",
    "The mortality does not cover this member to the end of life, so there is no life annuity and no chance of "
    "outliving the level income. Give {@income.mortality}.",
)


def schedule(basis: Basis, member: Membership, retirees: Retirees, balance: float) -> dict[str, Any]:
    """What this balance pays one member, from their retirement age, in the shape of the API's answer."""
    level, paid = payments(retirees, balance)
    age, years = paid.age.item(0), len(paid.age)
    sex = SEXES[int(basis.sexes_of(member).item())]
    table = retiree_table(basis, sex, int(member.birth_year.item()), age)
    answer = {
        "level": level,
        "to_age": age + years,
        "earning_rate": retirees.rate,
        "by_age": _by_age(paid.age, paid.account, paid.state_pension) | {"balance": paid.balance.tolist()},
        "pension_afterwards": pensions_beside(retirees, np.zeros(years + 1), 0.0).item(-1),
        "chance_of_outliving": None,
        "life_annuity": None,
    }
    if table is None:
        return answer
    price = annuity_price(table, age, retirees.rate) * (1 + basis.income["annuity_loading"])
    pooled, figures = balance + retirees.records["partner_balance"].item(), basis.state_pension or {}
    income = retirees.records["reported_share"].item() * pooled / price
    counted, later = (float(figures.get(name, 0.0)) for name in ("annuity_counted", "annuity_counted_later"))
    is_later: Flags = paid.age >= max(figures.get("annuity_later_age", 0.0), age + _LEAST_YEARS_COUNTED)
    pensions = pensions_beside(
        retirees, pooled * np.where(is_later, later, counted), counted * pooled / price
    )
    return answer | {
        "chance_of_outliving": chance_of_living(table, age, years).item(),
        "life_annuity": {
            "income": income,
            "price": price,
            "by_age": _by_age(paid.age, np.full(years, income), pensions) | {"balance": [0.0] * years},
        },
    }


def _by_age(age: Floats, account: Floats, pension: Floats) -> dict[str, list[float]]:
    columns = {"age": age, "account": account, "state_pension": pension, "total": account + pension}
    return {name: column.tolist() for name, column in columns.items()}
