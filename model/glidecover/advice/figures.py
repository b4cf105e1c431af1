"""An answer's figures as named columns. The API, the census and the library all give these."""

from dataclasses import fields

import numpy as np

from glidecover.advice.constrained import Constrained
from glidecover.advice.optimal import Valued
from glidecover.arrays import Floats
from glidecover.compiled import inline, kernel
from glidecover.constrained.strategy.batch import Advised
from glidecover.constrained.strategy.protected.outcomes import Outcomes, Protection
from glidecover.records import Records

Figures = dict[str, Floats]

ASSETS = ("bond", "stock", "cash")
# Under this, a balance is no denominator: weights would overflow.
LEAST_BALANCE = 1e-100
_OF_DISABILITY = ("disability_cover", "disability_premium")
OPTED_IN_FIGURES = ("cover", "premium", "expected_payout", "payout_sd", *_OF_DISABILITY)
DISABILITY_FIGURES = (*_OF_DISABILITY, *(f"if_opted_in_{name}" for name in _OF_DISABILITY))
OUTCOMES = Outcomes._fields
# The numbers in a `Protection`, in order, but for the last three.
PROTECTED_FIGURES = tuple(
    name
    for each in fields(Protection)[:-3]
    for name in ([each.name] if each.type is float else [f"{each.name}_{o}" for o in OUTCOMES])
)


def optimal_figures(valued: Valued, salary: Floats) -> Figures:
    """Give the closed form's figures, by their public names."""
    strategy, derived = valued.strategy, np.empty((5, len(salary)))
    holdings = strategy.bond, strategy.stock, strategy.cash
    _derive_optimal(
        holdings,
        valued.members.balance,
        strategy.expected_payout,
        valued.annuity,
        salary,
        valued.final_salary,
        derived,
    )
    bond_weight, stock_weight, cash_weight, income, ratio = derived
    return {
        "bond": strategy.bond,
        "stock": strategy.stock,
        "cash": strategy.cash,
        "bond_weight": bond_weight,
        "stock_weight": stock_weight,
        "cash_weight": cash_weight,
        "premium": strategy.premium,
        "cover": strategy.cover,
        "death_benefit": strategy.death_benefit,
        "expected_payout": strategy.expected_payout,
        "payout_sd": strategy.payout_sd,
        "aspiration": strategy.aspiration,
        "retirement_income": income,
        "replacement_ratio": ratio,
    }


def constrained_figures(constrained: Constrained, valued: Valued, salary: Floats) -> Figures:
    """Give the constrained answer's figures, by their public names."""
    advised, derived = constrained.advised, np.empty((8, len(salary)))
    _derive_constrained(advised, valued.members.balance, valued.annuity, salary, valued.final_salary, derived)
    bond, stock, cash, cash_weight, death_benefit, income, ratio, ratio_keeping_cover = derived
    return {
        "bond": bond,
        "stock": stock,
        "cash": cash,
        "bond_weight": advised["bond_weight"],
        "stock_weight": advised["stock_weight"],
        "cash_weight": cash_weight,
        "premium": advised["premium"],
        "cover": advised["cover"],
        "death_benefit": death_benefit,
        "expected_payout": advised["expected_payout"],
        "payout_sd": advised["payout_sd"],
        "aspiration": advised["aspiration"],
        "retirement_income": income,
        "replacement_ratio": ratio,
        "cover_floor": advised["cover_floor"],
        "highest_goal_keeping_cover": advised["highest_goal_keeping_cover"],
        "extra_contribution": advised["extra_contribution"],
        "highest_replacement_ratio_keeping_cover": ratio_keeping_cover,
        **{name: advised[name] for name in _OF_DISABILITY},
        **{f"if_opted_in_{name}": constrained.opted_in[name] for name in OPTED_IN_FIGURES},
        **_protected_figures(constrained.protections, len(salary)),
    }


def _protected_figures(protections: Records, count: int) -> Figures:
    if len(protections) < count:
        return dict.fromkeys(PROTECTED_FIGURES, np.full(count, np.nan))
    return dict(
        zip(
            PROTECTED_FIGURES,
            protections.view(float).reshape(count, len(PROTECTED_FIGURES) + 3).T,
            strict=False,
        )
    )


# For one member the number of NumPy calls sets the time, so these small steps are compiled.


@inline
def _as_income(payout: float, annuity: float, salary: float, final_salary: float) -> tuple[float, float]:
    """Retirement income, which is given only beside a salary, and the replacement ratio."""
    income = np.nan if np.isnan(salary) else payout / annuity
    return income, income / final_salary


@kernel
def _derive_optimal(
    holdings: tuple[Floats, Floats, Floats],
    balance: Floats,
    payout: Floats,
    annuity: float,
    salary: Floats,
    final_salary: Floats,
    derived: Floats,
) -> None:
    bond, stock, cash = holdings
    for i in range(len(balance)):
        whole = balance[i] if balance[i] > LEAST_BALANCE else np.nan
        income, ratio = _as_income(payout[i], annuity, salary[i], final_salary[i])
        for row, figure in enumerate((bond[i] / whole, stock[i] / whole, cash[i] / whole, income, ratio)):
            derived[row, i] = figure


@kernel
def _derive_constrained(
    advised: Records, balance: Floats, annuity: float, salary: Floats, final_salary: Floats, derived: Floats
) -> None:
    for i in range(len(balance)):
        answer: Advised = advised[i]
        cash_weight = max(1 - answer.stock_weight - answer.bond_weight, 0.0)
        holdings = answer.bond_weight * balance[i], answer.stock_weight * balance[i], cash_weight * balance[i]
        income, ratio = _as_income(answer.expected_payout, annuity, salary[i], final_salary[i])
        _, keeping = _as_income(answer.highest_goal_keeping_cover, annuity, salary[i], final_salary[i])
        for row, figure in enumerate(
            (*holdings, cash_weight, balance[i] + answer.cover, income, ratio, keeping)
        ):
            derived[row, i] = figure
