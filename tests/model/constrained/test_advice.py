from dataclasses import replace

import numpy as np
import pytest

from glidecover.closed_form.strategy import optimal_strategy
from glidecover.closed_form.valuation import value
from glidecover.constrained import findings
from glidecover.constrained.strategy.plain.policy import PlainPolicy
from glidecover.plan.members import Members
from glidecover.plan.terms import Account, MemberTerms, Terms
from tests.model.constrained.cases import BASELINE, CALM, FAIR, LIFETIME, PAY, advised, table


def closed_form(market, age, balance, contribution, goal, aspiration=False):
    members = Members.alike(LIFETIME, age, 67, balance, contribution)
    valuation = value(market, PAY, members)
    return optimal_strategy(
        market, PAY, members, valuation, np.array([goal]), np.array([aspiration])
    ), valuation


@pytest.mark.parametrize(
    ("age", "goal", "rate"), [(50, 1470.0, 0.02), (60, 1200.0, 0.02), (55, 1450.0, 0.06)]
)
def test_where_the_limits_hardly_bind_it_is_the_closed_form(age, goal, rate):
    market = replace(CALM, short_rate=rate, bond_maturity=30)
    ours = advised(table(replace(market, short_rate=0.02), first_age=50), age, 1000, 2, goal, rate=rate)
    paper, _ = closed_form(market, age, 1000, 2, goal)
    assert 0.05 < paper.stock / 1000 < 0.3
    assert ours.stock_weight == pytest.approx(paper.stock / 1000, abs=0.01)
    assert ours.cover == pytest.approx(paper.cover, rel=0.02)
    assert ours.aspiration == pytest.approx(paper.aspiration, rel=0.01)
    assert ours.payout_sd == pytest.approx(paper.payout_sd, rel=0.03)


def test_near_retirement_the_bond_hedges_the_rate_as_in_the_closed_form():
    paper, _ = closed_form(BASELINE, 65, 1000, 2, 1055.0)
    assert advised(table(), 65, 1000, 2, 1055).bond_weight == pytest.approx(paper.bond / 1000, abs=0.02)


@pytest.mark.parametrize(("age", "balance"), [(22, 0.0), (40, 20.0), (55, 40.0), (64, 100.0)])
@pytest.mark.parametrize("ambition", [1.3, 2, 4])
def test_at_a_fair_price_it_never_beats_the_unconstrained_solution(age, balance, ambition):
    aspiration = ambition * closed_form(BASELINE, age, balance, 1, 0.0)[0].riskless_payout.item()
    paper, valuation = closed_form(BASELINE, age, balance, 1, aspiration, aspiration=True)
    # At a fair price the wanted cover is γ − W + ½ ∂V/∂W, and a large enough balance has no loss.
    balances = np.linspace(balance, 2 * aspiration, 4000)
    policy = PlainPolicy(table(), PAY, Account(FAIR, LIFETIME), 67, aspiration)
    wanted = policy.decide(age, balances, np.ones(4000), np.full(4000, 0.02))[2]
    loss = 2 * np.trapezoid(aspiration - balances - wanted, balances)
    assert (
        loss >= 0.998 * paper.gap**2 * valuation.b
    )  # where no limit binds, the two are equal but for the grid

    ours = advised(table(), age, balance, 1, aspiration, aspiration=True)
    assert loss <= 1.02 * ((aspiration - ours.expected_payout) ** 2 + ours.payout_sd**2)
    assert ours.payout_sd >= closed_form(BASELINE, age, balance, 1, ours.expected_payout.item())[0].payout_sd


def test_halving_the_grid_moves_neither_the_mean_nor_the_deviation_by_one_percent():
    terms, ages = Terms(max_premium_share=0.25), [64, 64, 64, 64.7, 65.7]
    for needed in 0, 50:
        coarse, fine = (
            advised(
                table(BASELINE, terms, 64, cuts),
                ages,
                35,
                1,
                [60, 90, 200, 70, 80],
                terms=terms,
                aspiration=True,
                needed_cover=needed,
            )
            for cuts in (1, 2)
        )
        assert coarse.expected_payout == pytest.approx(fine.expected_payout, rel=0.01)
        assert coarse.payout_sd == pytest.approx(fine.payout_sd, rel=0.01)


def test_with_no_stock_no_cover_and_no_contributions_the_account_earns_cash_less_tax_and_fees():
    terms = Terms(max_stock_weight=0, max_cover=0, earnings_tax=0.15, asset_fee=0.005)
    ours = advised(table(CALM, terms, 57), 57, 100, 0, 1, terms=terms)
    years = np.linspace(0, 10, 2001)
    balance, alive = 100 * np.exp(0.012 * years), LIFETIME.survival(57, 57 + years)
    expected = alive[-1] * balance[-1] + np.trapezoid(alive * LIFETIME.force(57 + years) * balance, years)
    assert ours.expected_payout == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("age", "balance"), [(22, 0), (22, 3), (35, 10), (50, 40), (63, 60)])
def test_one_percent_more_goal_or_balance_moves_no_weight_far(age, balance):
    steps = 1.01 ** np.arange(250)
    for ours in (
        advised(table(), age, balance, 1, 40 * steps),
        advised(table(), age, balance * steps / 3, 1, 130),
    ):
        assert np.abs(np.diff([ours.stock_weight, ours.bond_weight])).max() < 0.12


def test_the_policy_stays_safe_and_smooth_above_the_goal():
    balances = np.geomspace(100, 3000, 350)
    policy = PlainPolicy(table(), PAY, Account(FAIR, LIFETIME), 67, 200)
    bond, stock, _ = policy.decide(50, balances, np.ones(350), np.full(350, 0.02))
    assert np.abs(np.diff([bond, stock])).max() < 0.05
    assert (stock[balances > 140] < 0.005).all()


def test_advice_scales_with_money():
    small = advised(table(), 40, 20, 1, 120, needed_cover=60)
    large = advised(table(), 40, 2e5, 1e4, 1.2e6, needed_cover=6e5)
    assert large.stock_weight == pytest.approx(small.stock_weight, abs=1e-6)
    assert large.payout_sd == pytest.approx(1e4 * small.payout_sd, rel=1e-6)


def test_the_policy_is_the_advice_on_its_first_day():
    ours = advised(table(), 45.3, 30, 1, 100, occupation_factor=1.2, rate=0.04)
    account = Account(FAIR, LIFETIME, MemberTerms(occupation_factor=1.2))
    policy = PlainPolicy(table(), PAY, account, 67, ours.aspiration.item())
    today = policy.decide(45.3, np.array([30.0]), np.ones(1), np.array([0.04]))
    assert np.ravel(today) == pytest.approx(np.ravel([ours.bond_weight, ours.stock_weight, ours.cover]))


def test_a_rate_far_beyond_the_grid_is_flagged():
    flagged = [
        advised(table(), 45, 30, 1, 150, rate=rate).findings & findings.APPROXIMATE for rate in (0.1, 0.25)
    ]
    assert [bool(flag) for flag in flagged] == [False, True]
