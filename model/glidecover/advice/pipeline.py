"""The steps from members whose defaults are in place to their strategies."""

import numpy as np

from glidecover.advice.constrained import Solving, constrain, payouts_with_no_table
from glidecover.advice.optimal import at_payouts, closed_form, with_lifetimes
from glidecover.advice.refusals import without_closed_form, without_rules
from glidecover.advice.result import Workings
from glidecover.arrays import Ints
from glidecover.errors import InputError
from glidecover.plan.basis import NEEDS_PENSION, Basis
from glidecover.plan.membership import INCOME_AIMS, Membership
from glidecover.retirement.drawdown import balances_needed
from glidecover.retirement.income import final_salary
from glidecover.retirement.needs import with_needs
from glidecover.retirement.retirees import retirees

Errors = dict[int, InputError]
_INCOME_AIM_ROWS = [Membership.columns[aim].index for aim in INCOME_AIMS]


def work_out_possible(
    basis: Basis, members: Membership, solving: Solving | None, errors: Errors, *, stop: bool = False
) -> tuple[Ints, Errors, Workings | None]:
    """The rows that have an answer, why the others have none, and the answers. `errors` are those already found.

    With `stop`, there are no answers once any member is refused.
    """
    rows = np.arange(len(members))
    refused: Errors = {}
    while True:
        if errors:
            refused |= {int(rows[row]): error for row, error in errors.items()}
            if stop:
                return rows, refused, None
            kept = np.delete(np.arange(len(rows)), list(errors))
            rows, members = rows[kept], members.take(kept)
        outcome = _work_out(basis, members, solving)
        if isinstance(outcome, Workings):
            return rows, refused, outcome
        errors = outcome


def _work_out(basis: Basis, membership: Membership, solving: Solving | None) -> Workings | Errors:
    """Everyone's answer, or else the members who were the first to be found to have none."""
    membership, impossible = with_needs(membership, basis)
    membership, unknown = _with_goal_balances(basis, membership)
    members, errors = with_lifetimes(basis, membership)
    if errors or impossible or unknown:
        return unknown | impossible | errors
    valued = closed_form(basis, membership, members)
    errors, constrained = without_closed_form(basis, membership, valued), None
    if basis.rules is None:
        errors |= without_rules(membership, valued)
    elif not errors and solving is not None:
        constrained, errors = constrain(basis, basis.rules, membership, valued, solving)
        if not errors and len(constrained.protections) and not valued.goal.all():
            valued = at_payouts(basis, valued, constrained.advised["expected_payout"])
    elif not errors and not valued.goal.all():
        payouts, errors = payouts_with_no_table(basis, basis.rules, membership, valued)
        valued = at_payouts(basis, valued, payouts)
    return errors or Workings(basis, membership, valued, constrained)


def _with_goal_balances(basis: Basis, members: Membership) -> tuple[Membership, Errors]:
    """Turn each goal of total income into the balance at retirement that gives it."""
    if np.isnan(members.table[_INCOME_AIM_ROWS]).all():
        return members, {}
    by_ratio, by_amount = ~np.isnan(members.total_replacement_ratio), ~np.isnan(members.total_income)
    rows = np.flatnonzero(by_ratio | by_amount).tolist()
    if basis.state_pension is None:
        return members, {
            row: InputError(f"goal.{INCOME_AIMS[int(by_ratio[row])]}", NEEDS_PENSION) for row in rows
        }
    found = retirees(basis, members)
    errors = {row: found.errors[row] for row in found.errors.keys() & rows}
    unpaid = InputError("member.salary", "must be given, and above 0, for an income that is a share of it")
    errors |= dict.fromkeys(np.flatnonzero(by_ratio & ~(members.salary > 0)).tolist(), unpaid)
    salary = final_salary(basis.contributions.pay, members.salary, members.age, members.retirement_age)
    income = np.where(by_ratio, members.total_replacement_ratio * salary, members.total_income)
    return members.replaced(goal_balance=balances_needed(found, income)), errors
