"""A retired household through the rest of its life: who may be alive in each year, and on what terms.

A single person has one *state*. A couple has three: both alive, the member alone, and the partner alone. The survivor
keeps both accounts and is a single person. The two lives are independent.
"""

from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats
from glidecover.assumptions.mortality.sources import SEXES, UNSPECIFIED
from glidecover.compiled import inline
from glidecover.errors import InputError
from glidecover.plan.ages import birth_years
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.plan.state_pension import SOCIAL_SECURITY
from glidecover.plan.terms import Terms
from glidecover.records import Records
from glidecover.retirement import social_security
from glidecover.retirement.annuities import yearly_survival
from glidecover.retirement.retirees import retirees

BOTH, MEMBER_ALONE, PARTNER_ALONE = range(3)
# A couple needs this many times a single person's income to live as well. It is the OECD's modified scale.
_COUPLE_SCALE = 1.5
_OTHER_SEX = {"male": "female", "female": "male", UNSPECIFIED: UNSPECIFIED}
# Full retirement age, from which a spouse's or a survivor's benefit is paid in full.
PARTNER_CLAIMS_AT = 67.0
# A flat fee is held to this share of the balance. Otherwise it would in time empty any account, and with no pension
# every strategy would be worth 0.
_MOST_FEE_SHARE = 0.1


class Household(NamedTuple):
    """In the form that kernels take. The first state is that at retirement."""

    retirees: Records  # (states,): a `Retiree` for each
    moves: (
        Floats  # (years, states, states): the chance of going from one to another. What is left of 1 is death
    )
    ages: Floats  # (states, years): the member's, or the partner's once they are alone
    least_draw: Floats  # (states, years): the law's, as a share of the balance
    scale: Floats  # (states,): income over this is a single person's standard of living
    flat_fee: float
    capped_fee_share: float  # the most that the flat fee may be, as a share of a balance
    fee_cap_below: float  # under this

    @property
    def in_state(self) -> Floats:
        """(years, states): the chance of being in each, for a household that reaches retirement."""
        chances = np.zeros(self.moves.shape[:2])
        chances[0, 0] = 1.0
        for year in range(1, len(chances)):
            chances[year] = chances[year - 1] @ self.moves[year - 1]
        return chances


@inline
def after_fee(household: Household, balance: float) -> float:
    """The balance once the year's flat fee is paid."""
    share = household.capped_fee_share if balance < household.fee_cap_below else _MOST_FEE_SHARE
    return balance - min(household.flat_fee, share * balance)


def terms_of(basis: Basis) -> Terms:
    """The limit on stock and the fees of a retiree's account, which bears no tax."""
    if basis.rules is None:
        return Terms()
    terms = basis.rules.terms[UNSPECIFIED]
    kept = "max_stock_weight", "asset_fee", "flat_fee", "fee_cap", "fee_cap_below"
    return Terms(**{name: getattr(terms, name) for name in kept})


def household_of(basis: Basis, member: Membership) -> Household:
    """For one member, from their retirement age. Raises InputError where mortality does not reach the end of life."""
    people = _people(basis, member)
    found, terms = retirees(basis, people, whole_household=True), terms_of(basis)
    records = found.records
    if len(people) == 1:
        moves = _survival(basis, people, 0)[:, None, None]
    else:
        moves = _couples_moves(*(_survival(basis, people, state) for state in (MEMBER_ALONE, PARTNER_ALONE)))
        if (basis.state_pension or {})["scheme"] == SOCIAL_SECURITY:
            _add_partners_benefit(records, basis, member)
    years = np.arange(len(moves))
    counted_ages = np.minimum(records["drawdown_age"][:, None] + years, len(found.least_drawdown) - 1)
    return Household(
        retirees=records,
        moves=np.ascontiguousarray(moves),
        ages=people.retirement_age[:, None] + years,
        least_draw=found.least_drawdown[counted_ages] * (counted_ages >= records["least_from_age"][:, None]),
        scale=np.where(people.partner == 1, _COUPLE_SCALE, 1.0),
        flat_fee=float(terms.flat_fee),
        capped_fee_share=float(min(terms.fee_cap - terms.asset_fee, _MOST_FEE_SHARE)),
        fee_cap_below=float(terms.fee_cap_below),
    )


def partner_ages(members: Membership) -> Floats:
    """Each partner's age today. Where it is not given, it is the member's."""
    return np.where(np.isnan(members.partner_age), members.age, members.partner_age)


def _people(basis: Basis, member: Membership) -> Membership:
    """The household in each of its states, as if it were that many members."""
    if member.partner.item() != 1:
        return member
    alone = member.replaced(partner=0, partner_age=np.nan)
    age = partner_ages(member)
    other_sex = SEXES.index(_OTHER_SEX[SEXES[int(member.sex.item())]])
    partner = alone.replaced(
        age=age,
        retirement_age=age + (member.retirement_age - member.age),
        birth_year=np.where(np.isnan(member.partner_age), member.birth_year, birth_years(age, basis.as_of)),
        sex=np.where(np.isnan(member.partner_sex), other_sex, member.partner_sex),
        **dict.fromkeys(("annuity_income", "annuity_price", "annuity_age"), np.nan),
    )
    return Membership.joined([member, alone, partner])


def _survival(basis: Basis, people: Membership, row: int) -> Floats:
    sex = SEXES[int(basis.sexes_of(people)[row])]
    chances = yearly_survival(basis, sex, int(people.birth_year[row]), people.retirement_age.item(row))
    if chances is None:
        whom = "the partner" if row == PARTNER_ALONE else "the member"
        raise InputError("income.mortality", f"must cover {whom} from retirement to the end of life")
    return chances


def _couples_moves(member: Floats, partner: Floats) -> Floats:
    """From each one's chances of living through each year."""
    years = max(len(member), len(partner))
    member, partner = (np.pad(chances, (0, years - len(chances))) for chances in (member, partner))
    moves = np.zeros((years, 3, 3))
    moves[:, BOTH] = np.column_stack([member * partner, member * (1 - partner), (1 - member) * partner])
    moves[:, MEMBER_ALONE, MEMBER_ALONE], moves[:, PARTNER_ALONE, PARTNER_ALONE] = member, partner
    return moves


def _add_partners_benefit(records: Records, basis: Basis, member: Membership) -> None:
    """A couple has two Social Security benefits, and a survivor keeps the larger.

    A partner with no benefit of their own gets half of the member's full one, once the member has claimed.
    """
    own = social_security.benefits(basis.state_pension or {}, member, basis.as_of.year)
    years_younger = float(records["age"][BOTH] - records["age"][PARTNER_ALONE])
    # Until the last lines, ages are the member's.
    benefit, starts = own.yearly.item(), own.claiming_age.item()
    partner_starts = (
        float(np.nan_to_num(member.partner_claiming_age.item(), nan=PARTNER_CLAIMS_AT)) + years_younger
    )
    partners = float(np.nan_to_num(12 * member.partner_benefit.item()))
    both_claimed = max(starts, partner_starts)
    as_spouse = (own.at_full_age.item() / 2, both_claimed)
    # For each state: a first benefit and when it starts, and the same for a second.
    benefits = (
        (
            benefit,
            starts,
            *(as_spouse if np.isnan(member.partner_benefit.item()) else (partners, partner_starts)),
        ),
        (benefit, starts, max(partners - benefit, 0.0), both_claimed),
        (partners, partner_starts, max(benefit - partners, 0.0), both_claimed),
    )
    first, records["pension_from_age"], second, records["partner_from_age"] = np.transpose(benefits)
    records["most"] = first + second
    records["partner_share"] = np.divide(second, first + second, out=np.zeros(3), where=second > 0)
    for name in "pension_from_age", "partner_from_age":
        records[name][PARTNER_ALONE] -= years_younger
