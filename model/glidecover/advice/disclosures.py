"""The two disclosures that administrators must make: the US lifetime income illustration, and ASIC's estimate."""

from dataclasses import replace

import numpy as np

from glidecover.advice.constrained import Solving
from glidecover.advice.figures import Figures
from glidecover.advice.ranges import percentiles_if, percentiles_of, started_afresh
from glidecover.advice.result import Addition, Workings
from glidecover.constrained.percentiles import P50
from glidecover.fields import Given
from glidecover.plan.membership import Membership
from glidecover.retirement.annuities import illustrated_incomes
from glidecover.retirement.drawdown import total_incomes
from glidecover.retirement.retirees import retirees


def disclosures(work: Workings, members: Membership, solving: Solving) -> Addition:
    """`members` are those advised, before their needs were filled in."""
    figures: Figures = {}
    if work.basis.illustration_table is not None:
        monthly = illustrated_incomes(work.basis, members.age, members.balance)
        figures |= dict(zip(("single_life_monthly", "joint_life_monthly"), monthly, strict=True))
    if work.basis.asic_estimate is not None:
        figures |= _on_asic_basis(work, members, work.basis.asic_estimate, solving)
    return Addition("disclosures", figures, [])


def _on_asic_basis(work: Workings, members: Membership, asic: Given, solving: Solving) -> Figures:
    """The median balance at ASIC's retirement age, deflated by wages, and the level income that it gives."""
    basis, age = work.basis, asic["retirement_age"]
    balance, retiring = percentiles_of(work)[P50].copy(), members.replaced(retirement_age=age)
    if len(rows := np.flatnonzero(members.retirement_age != age)):
        others = retiring.take(rows)
        balance[rows] = percentiles_if(basis, started_afresh(others) if basis.rules else others, solving)[P50]
    balance *= ((1 + asic["price_inflation"]) / (1 + asic["wage_inflation"])) ** (age - members.age)

    def income(pension: Given | None) -> Figures:
        to_age = {"to_age": age + asic["drawdown_years"]}
        found = retirees(replace(basis, income=basis.income | to_age, state_pension=pension), retiring)
        known = balance.copy()
        known[list(found.errors)] = np.nan
        return {
            "asic_total_income" if pension else "asic_account_income": total_incomes(found, known[None])[0]
        }

    # A pension that keeps up with wages is constant in wage-deflated dollars.
    with_pension = income(basis.state_pension | {"growth": 0.0}) if basis.state_pension else {}
    return {"asic_balance": balance, **income(None), **with_pension}
