"""The two disclosures that administrators must make: the US lifetime income illustration, and ASIC's estimate."""

from dataclasses import replace

import numpy as np

from glidecover.advice.as_held import median_balances
from glidecover.advice.figures import Figures
from glidecover.advice.result import Addition, Remark, Workings
from glidecover.arrays import Flags, Floats
from glidecover.fields import Given
from glidecover.notices import NoticeKind
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.retirement.annuities import illustrated_incomes
from glidecover.retirement.drawdown import total_incomes
from glidecover.retirement.retirees import retirees

_EXCLUDED = NoticeKind(
    "asic_estimate_excluded",
    "There is no estimate on ASIC's basis, because its instrument allows none for a balance under "
    "{@asic_estimate.least_balance}, or after {@asic_estimate.inactive_months} with no contribution.",
    "There is no estimate on ASIC’s basis, because its rules allow none for a very small or inactive account.",
)
_NOT_PROJECTED = NoticeKind(
    "asic_estimate_not_known",
    "There is no estimate on ASIC's basis, because the plan's mortality or premium rates stop before its retirement "
    "age.",
)


def disclosures(work: Workings, members: Membership) -> Addition:
    """The figures of each disclosure that the basis asks for. `members` are those advised."""
    basis, remarks = work.basis, []
    figures: Figures = {}
    if basis.illustration_table is not None:
        monthly = illustrated_incomes(basis, members.age, members.balance)
        figures |= dict(zip(("single_life_monthly", "joint_life_monthly"), monthly, strict=True))
    if (asic := basis.asic_estimate) is not None:
        is_excluded: Flags = members.balance < asic["least_balance"]
        is_excluded |= members.months_since_contribution >= asic["inactive_months"]
        retiring = members.replaced(
            retirement_age=np.maximum(asic["retirement_age"], np.floor(members.age) + 1)
        )
        balance = np.where(is_excluded, np.nan, median_balances(basis, retiring))
        figures |= on_asic_basis(basis, asic, retiring, balance)
        remarks = [Remark(_EXCLUDED, is_excluded), Remark(_NOT_PROJECTED, np.isnan(balance) & ~is_excluded)]
    return Addition("disclosures", figures, remarks)


def on_asic_basis(basis: Basis, asic: Given, members: Membership, balance: Floats) -> Figures:
    """Deflate each balance at retirement by wages, and find the level income that it gives ASIC's household.

    That household is prescribed, whatever the member's own: a couple with equal balances, who own their home and
    nothing else. The member has half of their income.
    """
    start = members.retirement_age
    balance = balance * ((1 + asic["price_inflation"]) / (1 + asic["wage_inflation"])) ** (
        start - members.age
    )
    to_age = np.maximum(asic["retirement_age"] + asic["drawdown_years"], start + asic["least_drawdown_years"])
    couples = members.replaced(partner=1, homeowner=1, annual_rent=0, other_assets=0, partner_balance=balance)

    def income(pension: Given | None) -> Floats:
        found = retirees(replace(basis, state_pension=pension), couples, to_age=to_age)
        known = balance.copy()
        known[list(found.errors)] = np.nan
        return np.asarray(total_incomes(found, known[None])[0])

    figures = {"asic_balance": balance, "asic_account_income": income(None)}
    if basis.state_pension is not None:
        # A pension that keeps up with wages is constant in wage-deflated dollars.
        figures["asic_total_income"] = income(basis.state_pension | {"growth": 0.0, "growth_in_payment": 0.0})
    return figures
