"""The presets against the law's own terms. Each right value is worked out here by hand."""

import math
from datetime import date

import numpy as np
import pytest

from glidecover import InputError, advise
from glidecover.advice.accounts import account_of
from glidecover.advice.result import workings_of
from glidecover.plan.basis import preset_assumptions, resolve
from glidecover.plan.terms import cash_flow, mean_kept_in, paid_in

SUPER, PLAN_401K = {"preset": "au-super"}, {"preset": "us-401k"}


def account(rules, as_of="2026-07-01", market=None, **member):
    member = (
        {"balance": 100_000, "aspiration": 1e6} | ({} if "birth_date" in member else {"age": 45}) | member
    )
    work = workings_of(
        advise(member, {"rules": rules, "as_of": as_of, "market": market or {}}, _solving=None)
    )
    return account_of(work), work.members


def paid(rules, years_on=0.0, raised=1.0, **facts):
    """What is let in, in the year so many years on, once pay has risen so many times."""
    own, member = account(rules, **facts)
    return paid_in(own.at(member.age + years_on)[0], raised * member.annual_contribution.item())


def flow(rules, raised=1.0, **facts):
    own, member = account(rules, **facts)
    return cash_flow(
        own.at(member.age)[0], member.balance.item(), raised * member.annual_contribution.item(), 0.0
    )


def test_the_most_pay_counted_cuts_a_contribution_from_a_rate_and_no_other():
    assert paid(SUPER, salary=400_000, contribution_rate=0.1) == pytest.approx(27_083)
    assert paid(SUPER, salary=400_000, annual_contribution=32_500) == 32_500


def test_a_salary_does_not_change_the_advice_on_a_stated_contribution():
    man = {
        "age": 45,
        "sex": "male",
        "balance": 300_000,
        "annual_contribution": 32_500,
        "expected_payout": 1.2e6,
    }
    figures = advise(man | {"salary": [None, 400_000]}, {"rules": SUPER}).constrained
    assert figures["stock_weight"][0] == figures["stock_weight"][1] < 0.9


@pytest.mark.parametrize(
    ("rules", "market", "inflation"),
    [
        ({"earnings_tax": 0.15}, {}, 0),
        (SUPER, {}, 0.025),
        (SUPER, {"inflation": 0.04, "short_rate": 0.06, "long_run_rate": 0.06}, 0.04),
        (SUPER | {"earnings_tax": 0.07, "assumed_inflation": 0.03}, {}, 0.03),
    ],
)
def test_cash_earns_its_nominal_rate_after_tax_less_inflation(rules, market, inflation):
    own = account(rules, market=market, annual_contribution=0)[0].at(np.array([45.0]))[0]
    after_tax = (0.02 + inflation) * (1 - rules.get("earnings_tax", 0.15)) - inflation
    assert own.kept_earnings * 0.02 - own.drag == pytest.approx(after_tax)


def test_the_tax_on_inflation_lowers_a_survivors_balance_by_its_compounded_rate():
    member = {
        "age": 57,
        "balance": 50_000,
        "annual_contribution": 0,
        "cover_election": "opted_out",
        "aspiration": 1e5,
    }
    taxed, untaxed = (
        advise(
            member | {"aspiration": 1e5 * math.exp(-0.15 * inflation * 10)},
            {"rules": SUPER | {"assumed_inflation": inflation}},
        )
        for inflation in (0.025, 0)
    )
    # With the aspiration scaled alike, the same weights are held, so a survivor's balance scales too.
    ratio = taxed.constrained["expected_payout"] / untaxed.constrained["expected_payout"]
    assert ratio == pytest.approx(math.exp(-0.15 * 0.025 * 10), rel=0.002)


def test_a_401k_takes_no_more_than_all_of_pay():
    assert paid(PLAN_401K, salary=20_000, annual_contribution=30_000) == pytest.approx(20_000)
    assert paid(PLAN_401K, salary=20_000, annual_contribution=30_000, raised=1.5) == pytest.approx(30_000)
    assert paid(PLAN_401K, annual_contribution=30_000) == 30_000


@pytest.mark.parametrize(
    ("born", "as_of", "catch_up"),
    [
        ("1976-12-31", "2025-12-31", 0),
        ("1976-12-31", "2026-01-01", 8_000),
        ("1977-01-01", "2026-12-31", 0),
        ("1966-11-15", "2026-02-01", 11_250),
        ("1962-11-15", "2025-12-01", 11_250),
        ("1962-11-15", "2026-02-01", 8_000),
    ],
)
def test_a_catch_up_goes_by_the_age_reached_in_the_calendar_year(born, as_of, catch_up):
    assert paid(PLAN_401K, as_of=as_of, birth_date=born, annual_contribution=100_000) == 72_000 + catch_up


def test_only_the_members_own_deferrals_meet_their_limit():
    split = {"annual_contribution": 40_000, "member_deferral": 30_000}
    assert paid(PLAN_401K, **split) == pytest.approx(24_500 + 10_000)
    assert paid(PLAN_401K, years_on=6, raised=1.2, **split) == pytest.approx(24_500 + 8_000 + 12_000)
    assert paid(PLAN_401K, annual_contribution=40_000) == 40_000


def test_a_deferral_above_the_whole_contribution_is_refused():
    with pytest.raises(InputError, match="more than all of the before-tax") as caught:
        account(PLAN_401K, salary=100_000, contribution_rate=0.1, member_deferral=12_000)
    assert caught.value.field == "member.member_deferral"


def test_after_tax_contributions_bear_no_tax_and_lie_outside_the_concessional_cap():
    assert flow(SUPER, annual_contribution=40_000, after_tax_contribution=10_000) == pytest.approx(
        0.85 * 32_500 + 10_000
    )


def test_after_tax_contributions_count_toward_a_401ks_limit_on_all_additions():
    assert paid(PLAN_401K, annual_contribution=50_000, after_tax_contribution=40_000) == pytest.approx(72_000)


@pytest.mark.parametrize("goal", [{"expected_payout": 6e5}, {"benchmark": "glide_path"}])
def test_a_dollar_after_tax_is_worth_what_is_left_of_one_before_tax(goal):
    members = {
        "age": 45,
        "balance": 1e5,
        "annual_contribution": [15_000, 10_000],
        "after_tax_contribution": [0, 4_250],
    }
    figures = advise(
        members | goal, {"rules": SUPER, "contributions": {"growth": 0, "volatility": 0.01}}
    ).constrained
    for name in "stock_weight", "cover", "expected_payout", "payout_sd":
        assert figures[name][0] == pytest.approx(figures[name][1], rel=1e-6)


@pytest.mark.parametrize(("balance", "fees"), [(0, 0), (2_000, 60), (5_999, 0.03 * 5_999), (6_000, 60 + 200)])
def test_fees_on_a_balance_under_6000_are_at_most_3_percent(balance, fees):
    flat = -flow(SUPER | {"asset_fee": 0.01, "flat_fee": 200}, balance=balance, annual_contribution=0)
    assert flat + 0.01 * balance == pytest.approx(fees)


@pytest.mark.parametrize(
    ("age", "least"), [(34.9, 50_000), (49.9, 14_000), (50, 7_000), (55.9, 7_000), (56, 0)]
)
def test_mysupers_least_cover_ends_at_56(age, least):
    own, member = account(SUPER, age=age, annual_contribution=9_000)
    assert own.at(member.age)[0].min_cover == least


def test_a_pinned_preset_keeps_its_figures_and_warns_of_each_that_has_been_corrected():
    today = preset_assumptions("au-super")
    earlier = today | {
        "rules": {name: rule for name, rule in today["rules"].items() if name != "assumed_inflation"}
    }
    basis = resolve([{"rules": SUPER}], pinned_presets={"au-super": earlier})
    assert basis.rules.terms["male"].inflation == 0
    (notice,) = basis.notices
    assert (notice.code, notice.values["fields"]) == ("preset_corrected", ["rules.assumed_inflation"])
    assert resolve([{"rules": SUPER}], pinned_presets={"au-super": today}).notices == ()


@pytest.mark.parametrize(
    ("rules", "as_of", "stale"),
    [
        (PLAN_401K, "2026-12-31", None),
        (PLAN_401K, "2029-03-01", ["contribution_cap", "deferral_cap", "catch_up_by_age", "max_salary"]),
        (SUPER, "2027-06-30", None),
        (SUPER | {"max_salary": 280_000}, "2027-07-01", ["contribution_cap"]),
        (SUPER | {"max_salary": 280_000, "contribution_cap": 35_000}, "2027-07-01", None),
    ],
)
def test_a_preset_whose_year_has_passed_warns_of_each_limit_that_it_still_supplies(rules, as_of, stale):
    notices = resolve([{"rules": rules, "as_of": date.fromisoformat(as_of)}]).notices
    expected = [("preset_out_of_date", [f"rules.{name}" for name in stale])] if stale else []
    assert [(notice.code, notice.values["fields"]) for notice in notices] == expected


OFFSET = SUPER | {"low_income_offset": 500, "low_income_limit": 37_000}


@pytest.mark.parametrize(
    ("salary", "raised", "refund"),
    [(20_000, 1, 0.15 * 2_400), (30_000, 1, 500), (37_000, 1, 500), (37_001, 1, 0), (30_000, 1.25, 0)],
)
def test_the_low_income_offset_refunds_the_tax_in_a_year_of_low_pay(salary, raised, refund):
    member = {"salary": salary, "contribution_rate": 0.12, "raised": raised}
    assert flow(OFFSET, **member) - flow(SUPER, **member) == pytest.approx(refund)
    assert paid(OFFSET, **member) == pytest.approx(paid(SUPER, **member))


def test_the_mean_offset_over_uncertain_pay_is_a_samples():
    own, member = account(OFFSET, salary=34_000, contribution_rate=0.12)
    (terms,), spread = own.at(member.age), 0.2
    pay = 4_080 * np.exp(spread * np.random.default_rng(1).normal(-spread / 2, 1, 100_000))
    refund = np.where(pay <= 0.12 * 37_000, np.minimum(0.15 * pay, 500), 0).mean()
    assert mean_kept_in(terms, 4_080.0, spread) - 0.85 * 4_080 == pytest.approx(refund, rel=0.03)
