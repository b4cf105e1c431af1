"""One retiree's income year by year, as a level drawdown and as a life annuity."""

from typing import Any

import numpy as np

from glidecover.assumptions.mortality.sources import SEXES
from glidecover.notices import NoticeKind
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.retirement.annuities import annuity_price, chance_of_living, retiree_table
from glidecover.retirement.drawdown import Payments, payments, pension_alone
from glidecover.retirement.retirees import Retirees, with_annuity

NO_RETIREE_MORTALITY = NoticeKind(
    "no_mortality_in_retirement",
    "The mortality does not cover this member to the end of life, so there is no life annuity to set beside the level "
    "income, and no chance of outliving it. Give {@income.mortality}.",
)


def schedule(basis: Basis, member: Membership, retirees: Retirees, balance: float) -> dict[str, Any]:
    """What this balance pays one member, from their retirement age, in the shape of the API's answer."""
    level, paid = payments(retirees, balance)
    age, years = paid.age.item(0), len(paid.age)
    annuity = retirees.records["annuity"].item()
    sex = SEXES[int(basis.sexes_of(member).item())]
    table = retiree_table(basis, sex, int(member.birth_year.item()), age)
    answer = {
        "level": level,
        "to_age": age + years,
        "earning_rate": retirees.rate,
        "by_age": _by_age(paid, annuity),
        "pension_afterwards": pension_alone(retirees, years + 1).item(-1),
        "chance_of_outliving": None,
        "life_annuity": None,
    }
    if table is None:
        return answer
    price = annuity_price(table, age, retirees.rate) * (1 + basis.income["annuity_loading"])
    pooled = balance + retirees.records["partner_balance"].item()
    income = retirees.records["reported_share"].item() * pooled / price
    pensions = pension_alone(
        retirees._replace(records=with_annuity(retirees.records, pooled, pooled / price)), years
    )
    return answer | {
        "chance_of_outliving": chance_of_living(table, age, years).item(),
        "life_annuity": {
            "income": income,
            "price": price,
            "by_age": _by_age(Payments(paid.age, np.zeros(years), np.full(years, income), pensions), annuity),
        },
    }


def _by_age(paid: Payments, annuity: float) -> dict[str, list[float]]:
    """The payments as lists, with their total. `annuity` is the yearly income of one that the member already has."""
    columns = paid._asdict() | {"total": paid.account + paid.state_pension + annuity}
    return {name: column.tolist() for name, column in columns.items()}
