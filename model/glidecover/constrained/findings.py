"""What is true of a constrained answer, as bits: what to warn of, and which limits bind."""

from typing import NamedTuple

from glidecover.arrays import ROUNDING
from glidecover.compiled import helper, spliced
from glidecover.plan.cover import Cover, contribution_limit, disability_need, premium_of, salary_limit
from glidecover.plan.terms import YearTerms, paid_in

GOAL_MET = 1 << 0
OUT_OF_REACH = 1 << 1
COVER_GIVEN_UP = 1 << 2
COVER_FLOOR_NOT_MET = 1 << 3  # today
COVER_FLOOR_AT_RISK = 1 << 4  # before retirement it would outgrow the premium cap, or use up the account
APPROXIMATE = 1 << 5

NO_BOND = 1 << 6
NO_STOCK = 1 << 7
NO_CASH = 1 << 8
MAX_STOCK = 1 << 9
NO_COVER = 1 << 10
MIN_COVER = 1 << 11
NEEDED_COVER = 1 << 12
MAX_COVER = 1 << 13
PREMIUM_SHARE = 1 << 14
EMPTY_ACCOUNT = 1 << 15
WITHHELD = 1 << 16
CONTRIBUTION_CAP = 1 << 17

# These belong to protected goals.
FOLLOWS_GLIDE_PATH = 1 << 18
NO_GAIN = 1 << 19  # over the glide path, for a benchmark
FLOOR_OUT_OF_REACH = 1 << 20
DEATH_BENEFIT_NOT_MET = 1 << 21
TRADE_OFF = 1 << 22  # some figure at retirement is lower than the glide path's

SALARY_SHARE = 1 << 23
MIN_DISABILITY_COVER = 1 << 24
MAX_DISABILITY_COVER = 1 << 25
WITHIN_DEATH_COVER = 1 << 26
DISABILITY_ENDED = 1 << 27


class Limit(NamedTuple):
    finding: int
    label: str


# The limits that can bind, by the names that answers give them.
LIMITS = {
    "no_short_bond": Limit(NO_BOND, "No shorting of bonds"),
    "no_short_stock": Limit(NO_STOCK, "No shorting of stock"),
    "no_borrowing": Limit(NO_CASH, "No borrowing"),
    "max_stock_weight": Limit(MAX_STOCK, "The limit on stock"),
    "no_negative_cover": Limit(NO_COVER, "No negative cover"),
    "min_cover": Limit(MIN_COVER, "The plan’s minimum cover"),
    "needed_cover": Limit(NEEDED_COVER, "The cover needed"),
    "max_cover": Limit(MAX_COVER, "The plan’s maximum cover"),
    "max_premium_share": Limit(PREMIUM_SHARE, "The limit on premiums"),
    "no_negative_balance": Limit(EMPTY_ACCOUNT, "What the account can pay"),
    "eligibility": Limit(WITHHELD, "Eligibility for cover"),
    "contribution_cap": Limit(CONTRIBUTION_CAP, "The contribution cap"),
    "max_premium_salary_share": Limit(SALARY_SHARE, "The limit on premiums over pay"),
    "min_disability_cover": Limit(MIN_DISABILITY_COVER, "The plan’s minimum disability cover"),
    "max_disability_cover": Limit(MAX_DISABILITY_COVER, "The plan’s maximum disability cover"),
    "disability_within_death": Limit(WITHIN_DEATH_COVER, "Disability cover within death cover"),
    "disability_until_age": Limit(DISABILITY_ENDED, "The last age for disability cover"),
}

# Two weights that sum to within this of 1 leave no cash.
_NO_CASH_WITHIN = 1e-12


@spliced
def binding_on_money(today: YearTerms, bond: float, stock: float, contribution: float) -> int:
    """The limits that today's weights and contribution rest on."""
    found = (bond <= 0) * NO_BOND | (stock <= 0) * NO_STOCK | (bond + stock >= 1 - _NO_CASH_WITHIN) * NO_CASH
    found |= (paid_in(today, contribution) < contribution * (1 - ROUNDING)) * CONTRIBUTION_CAP
    return int(found | (today.max_stock_weight <= stock and stock < 1) * MAX_STOCK)


@helper
def binding_on_cover(today: YearTerms, wanted: float, most: float, contribution: float, needed: float) -> int:
    """The limit that sets an eligible member's death cover. `needed` is 0 unless it is above the minimum."""
    if max(wanted, today.min_cover, needed) > most:
        if most >= today.max_cover:
            return MAX_COVER
        return binding_on_premium(today, (most + today.cover_unit) * today.price, contribution)
    if wanted >= today.min_cover:
        return 0
    return NEEDED_COVER if needed > 0 else MIN_COVER if today.min_cover > 0 else NO_COVER


@helper
def binding_on_premium(today: YearTerms, premium: float, contribution: float) -> int:
    """The part of the budget that forbids a premium above this one. A cap is named before an empty account."""
    by_contribution, by_salary = contribution_limit(today, contribution), salary_limit(today, contribution)
    if min(by_contribution, by_salary) > premium * (1 + ROUNDING):
        return EMPTY_ACCOUNT
    return SALARY_SHARE if by_salary < by_contribution else PREMIUM_SHARE


@helper
def binding_on_disability(
    today: YearTerms, wanted: float, limited: Cover, cover: Cover, contribution: float
) -> int:
    """The limits that disability cover brings. `limited` is the cover before the budget, and `cover` after it."""
    need, unit = disability_need(today, contribution), today.cover_unit
    found = (need < today.min_disability_cover) * MIN_DISABILITY_COVER
    found |= (need > today.max_disability_cover) * MAX_DISABILITY_COVER
    if today.disability_within_death and limited.disability == limited.death:
        sold = min(max(need, today.min_disability_cover), today.max_disability_cover)
        found |= (sold > max(min(wanted, today.max_cover), today.min_cover) + unit / 2) * WITHIN_DEATH_COVER
    if cover.death < limited.death or cover.disability < limited.disability:
        a_unit_more = Cover(cover.death + unit, cover.disability + unit)
        found |= binding_on_premium(today, premium_of(today, a_unit_more), contribution)
    return int(found)
