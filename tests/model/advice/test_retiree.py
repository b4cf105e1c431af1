"""What a retiree is told about facts that are missing, out of place or counted by other rules."""

import pytest

from glidecover import InputError, advise_retiree

TODAY = {"as_of": "2026-10-01"}
AGE_PENSION = TODAY | {"state_pension": {"scheme": "au-age-pension"}}
SOCIAL_SECURITY = TODAY | {"state_pension": {"scheme": "us-social-security"}}
RETIREE = {"age": 80, "balance": 300_000, "pia": 2000}


def codes(plan, **facts):
    return {notice.code for notice in advise_retiree(RETIREE | facts, plan).notices}


@pytest.mark.parametrize("plan", [AGE_PENSION, SOCIAL_SECURITY], ids=["au", "us"])
def test_advice_for_a_couple_says_when_it_takes_the_partners_account_to_be_empty(plan):
    code, for_life = "partner_balance_not_given", plan | {"lifetime": {}}
    assert code in codes(for_life, household={"partner": True})
    assert code not in codes(for_life, household={"partner": True, "partner_balance": 0})
    assert code not in codes(for_life, household={"partner": False})
    assert code not in codes(plan, household={"partner": True})


@pytest.mark.parametrize(
    ("plan", "bought_at", "warns"),
    [(AGE_PENSION, 72, True), (AGE_PENSION, 73, False), (SOCIAL_SECURITY, 72, False)],
)
def test_an_annuity_from_before_july_2019_is_flagged_under_the_age_pension(plan, bought_at, warns):
    held = {"annuity_income": 9000, "annuity_price": 150_000, "annuity_age": bought_at}
    assert ("annuity_under_older_rules" in codes(plan, **held)) == warns


@pytest.mark.parametrize("fact", [{"partner_benefit": 1000}, {"partner_claiming_age": 65}])
def test_a_partners_social_security_is_refused_under_another_pension(fact):
    with pytest.raises(InputError, match="only for Social Security") as refusal:
        codes(AGE_PENSION, household={"partner": True} | fact)
    assert refusal.value.field == f"household.{next(iter(fact))}"
