"""Advice for the retirees of a whole fund, as columns. Its figures are `advise_retiree`'s that need no paths."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from glidecover.advice.for_life import Life, first_actions
from glidecover.advice.options import as_options
from glidecover.advice.retiree import about_basis, about_retiree, checked_retiree
from glidecover.arrays import Flags, Ints
from glidecover.assumptions.mortality.sources import SEXES, UNSPECIFIED
from glidecover.cycle.changes import decide_retirees_changes
from glidecover.cycle.columns import Columns, Table
from glidecover.cycle.continuing import continue_retirements
from glidecover.errors import InputError
from glidecover.notices import Notice, NoticeKind
from glidecover.plan.basis import Basis
from glidecover.plan.membership import STRATEGIES, Membership
from glidecover.retirement.retirees import PARTNER_LEFT_OUT

_FIGURES = (
    "draw",
    "default_draw",
    "stock_weight",
    "bond_weight",
    "cash_weight",
    "equivalent_income",
    "default_equivalent_income",
    "annuity_share",
    "claiming_age",
)
_STILL_PAID = NoticeKind(
    "retiree_has_pay",
    "The member has pay or contributions, but is advised as a retiree, who lives without them. For someone who is "
    "still working, give a later {@member.retirement_age}.",
)
_STILL_COVERED = NoticeKind(
    "retiree_has_cover",
    "The member is advised as a retiree, so the cover that they hold is neither reviewed nor charged for.",
)
_NOT_YET_CLAIMED = NoticeKind(
    "benefit_not_yet_claimed",
    "The retiree is taken not to have claimed Social Security, and the draw makes up for any wait until the claiming "
    "age advised. For someone who has claimed, give {@benefit_paid}.",
)
_NO_BENEFIT = InputError(
    "benefit_paid", "is needed for a retiree's Social Security. Give it, or pia, aime or the last salary"
)


class Retired(NamedTuple):
    """The advice for those retirees who have any. Columns and flags have an entry for each of them."""

    rows: Ints  # where each stood among those given
    refused: dict[int, InputError]
    members: Membership  # as they were advised
    columns: Columns  # `lifetime_*`, `options_*` and `cycle_*`
    warnings: list[tuple[Notice, Flags]]


def advise_retired(basis: Basis, given: Membership, previous: Table | None) -> Retired:
    """Advise members who have retired. `previous` has the columns of `cycle.previous.remember` for each of them."""
    members = retiring_now(given)
    figures, refused = np.full((len(members), len(_FIGURES)), np.nan), {}
    notices: dict[str, Notice] = {}
    warned: defaultdict[str, Flags] = defaultdict(lambda: np.zeros(len(members), bool))
    for row in range(len(members)):
        try:
            figures[row], found = _advise(basis, members.take(np.array([row])))
        except InputError as error:
            refused[row] = _NO_BENEFIT if error.field == "salary" else error
            continue
        for notice in found:
            notices[notice.code], warned[notice.code][row] = notice, True
    rows = np.delete(np.arange(len(members)), list(refused))
    members, lifetime = members.take(rows), dict(zip(_FIGURES, figures[rows].T, strict=True))
    options = as_options(basis, members, lifetime["stock_weight"], lifetime["bond_weight"])
    columns = {f"lifetime_{name}": column for name, column in lifetime.items()}
    columns |= {f"options_{name}": column for name, column in options.figures.items()}

    record: Columns = {}
    if previous is not None:
        members, record = continue_retirements(members, previous.take(rows))
    columns |= {f"cycle_{name}": column for name, column in record.items()}
    changes = decide_retirees_changes(Table(columns, len(rows), columns.__getitem__), members, basis)
    columns |= {f"cycle_{name}": column for name, column in changes.items()}

    is_paid = (members.salary > 0) | (members.annual_contribution > 0) | (members.member_deferral > 0)
    warnings = [
        *((notices[code], flags[rows]) for code, flags in warned.items()),
        *((remark.kind(), remark.flags) for remark in options.remarks),
        (_STILL_PAID(), is_paid),
        (_STILL_COVERED(), (members.current_cover > 0) | (members.current_disability_cover > 0)),
        (_NOT_YET_CLAIMED(), lifetime["claiming_age"] > 0),
    ]
    return Retired(rows, refused, members, columns, warnings)


def retiring_now(members: Membership) -> Membership:
    """Members of a fund as `advise_retiree` would take them. They keep to the limits of the lifetime goal."""
    # A file gives 0 for pay or a benefit that is not being paid. Neither says that no Social Security is due.
    known = {
        name: np.where(getattr(members, name) > 0, getattr(members, name), np.nan)
        for name in ("salary", "benefit_paid")
    }
    sex = np.nan_to_num(members.sex, nan=SEXES.index(UNSPECIFIED))
    return members.replaced(retirement_age=members.age, sex=sex, strategy=STRATEGIES["lifetime"], **known)


def _advise(basis: Basis, member: Membership) -> tuple[list[float], list[Notice]]:
    """One retiree's `_FIGURES` and warnings. A couple draw from their two accounts in proportion to the balances."""
    found = checked_retiree(basis, member)
    life = Life.from_today(basis, member)
    plan, balance = life.plan, member.balance.item()
    advised, default = map(first_actions, life.starts)
    own_share = balance / (balance + plan.yardstick.partner_balance) if balance else 0.0
    figures = [
        own_share * advised["draw"],
        own_share * default["draw"],
        *(advised["weights"][asset] for asset in ("stock", "bond", "cash")),
        plan.retirement.worth(plan.advised),
        plan.retirement.worth(plan.default),
        plan.advised.annuity_share,
        plan.advised.claiming_age or np.nan,
    ]
    notices = about_retiree(basis, member, found, life) + about_basis(basis, member)
    # That warning is about the level income, which a census does not give.
    return figures, [notice for notice in notices if notice.code != PARTNER_LEFT_OUT.code]
