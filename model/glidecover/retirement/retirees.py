"""Each member as a retiree: when their income starts and ends, and the state pension that goes with it.

Every scheme is put in one form. The pension is its most, less the larger of two reductions: one for assets, and one for
income, which is deemed from assets. A pension with no means test has tapers of 0.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Flags, Floats
from glidecover.assumptions.mortality.protocol import OLDEST_AGE
from glidecover.errors import InputError
from glidecover.fields import Given
from glidecover.notices import NoticeKind
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.plan.state_pension import AGE_PENSION, SOCIAL_SECURITY
from glidecover.records import Records, record_type
from glidecover.retirement import social_security

_FORTNIGHTS = 26
_FIRST_PERIOD_AGE = 73
# Keeps 92 − 67.0000001 from counting as 24 years and a part.
_YEAR_SLACK = 1e-6

_FROM_PAY = (
    "Social Security is estimated as if the member had earned today's pay since age 22, adjusted for the growth of "
    "national wages. That overstates it for someone who earned less in the past."
)
_ESTIMATED = NoticeKind(
    "state_pension_estimated",
    _FROM_PAY + " Give {@member.pia} from their statement.",
    _FROM_PAY + " The member's own Social Security statement has a better figure.",
)
_RISE_MISSING = NoticeKind(
    "benefit_rise_missing",
    "Social Security leaves out a cost-of-living rise that {@state_pension.years} does not have yet, so it is a "
    "little low.",
)
_ASSUMED = NoticeKind(
    "household_assumed",
    "The Age Pension depends on the household, which is not stated in full. Where a fact is missing, the member is "
    "taken to be single, to own a home and to have no other assets.",
)
_PARTNER_ASSUMED = NoticeKind(
    "partner_balance_assumed",
    "The Age Pension counts a partner's retirement account too, and is worked out as if there were none. Give "
    "{@member.household.partner_balance}.",
)


@dataclass
class Retiree:
    """A record. Money is in today's money, and payments are a year's."""

    age: float  # at which income starts
    years: int  # for which the level income is paid
    least_from_age: float  # before this no drawdown is required
    pension_from_age: float
    own_share: float  # of the household's pension: the part that counts as this retiree's income
    most: float
    other_assets: float
    free_assets: float
    assets_step: float
    assets_taper: float
    free_income: float
    income_taper: float
    deeming_threshold: float
    low_deeming_rate: float
    high_deeming_rate: float


class Retirees(NamedTuple):
    records: Records  # a `Retiree` for each member
    least_drawdown: Floats  # as a share of the balance, for each whole age
    rate: float  # what the account earns
    warnings: list[tuple[NoticeKind, Flags]]
    errors: dict[int, InputError]


def retirees(basis: Basis, members: Membership, *, whole_household: bool = False) -> Retirees:
    """Income starts at each member's retirement age. Half of a couple's pension is theirs, unless `whole_household`."""
    figures, records = basis.state_pension or {}, np.zeros(len(members), record_type(Retiree))
    start = members.retirement_age
    to_age = basis.income.get("to_age", np.minimum(start + basis.drawdown_years, OLDEST_AGE - 1))
    records["age"], records["years"] = start, np.ceil(to_age - start - _YEAR_SLACK)
    records["own_share"] = records["assets_step"] = 1.0
    error = InputError("income.to_age", "must be above the age at which income starts")
    errors = dict.fromkeys(np.flatnonzero(records["years"] < 1).tolist(), error)
    warnings: list[tuple[NoticeKind, Flags]] = []
    if figures.get("scheme") == SOCIAL_SECURITY:
        found = social_security.benefits(figures, members, basis.as_of.year)
        records["most"], records["pension_from_age"] = found.yearly, found.claiming_age
        records["least_from_age"] = social_security.distributions_start(members.birth_year)
        warnings, errors = (
            [(_ESTIMATED, found.is_estimated), (_RISE_MISSING, found.lacks_rise)],
            errors | found.errors,
        )
    elif figures:
        is_couple, records["pension_from_age"] = members.partner == 1, figures["from_age"]
        if figures["scheme"] == AGE_PENSION:
            _fill_means_test(records, figures, members)
            unknown = np.isnan(members.partner) | np.isnan(members.homeowner)
            lacks_balance = is_couple & np.isnan(members.partner_balance) & (not whole_household)
            warnings = [(_ASSUMED, unknown), (_PARTNER_ASSUMED, lacks_balance)]
        else:
            records["most"] = figures["amount"] * (1 + is_couple)
        records["most"] *= np.exp(figures["growth"] * (start - members.age))
        records["own_share"] = np.where(is_couple & (not whole_household), 0.5, 1.0)
    fee = basis.rules.given.asset_fee if basis.rules else 0.0
    rate = basis.income.get("earning_rate", basis.market.long_run_rate - fee)
    return Retirees(records, _least_drawdown(figures), float(rate), warnings, errors)


def _fill_means_test(records: Records, figures: Given, members: Membership) -> None:
    def limit(name: str) -> Floats:
        return np.asarray(np.where(members.partner == 1, figures["couple"][name], figures["single"][name]))

    records["most"], records["free_income"] = (
        _FORTNIGHTS * limit("most_paid"),
        _FORTNIGHTS * limit("free_income"),
    )
    records["other_assets"] = np.nan_to_num(members.other_assets) + np.nan_to_num(members.partner_balance)
    records["free_assets"] = np.where(
        members.homeowner == 0, limit("free_assets_no_home"), limit("free_assets_homeowner")
    )
    records["assets_taper"] = _FORTNIGHTS * figures["assets_taper"]
    for name in "assets_step", "deeming_threshold":
        records[name] = limit(name)
    for name in "income_taper", "low_deeming_rate", "high_deeming_rate":
        records[name] = figures[name]


def _least_drawdown(figures: Given) -> Floats:
    shares = np.zeros(2 * OLDEST_AGE)
    for entry in figures.get("least_drawdown", ()):
        shares[entry["from_age"] :] = entry["rate"]
    for age, period in enumerate(figures.get("distribution_periods", ()), _FIRST_PERIOD_AGE):
        shares[age:] = 1 / period
    return shares
