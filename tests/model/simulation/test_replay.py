import math
from dataclasses import replace

import numpy as np
import pytest

from glidecover.assumptions.contributions import Contributions
from glidecover.assumptions.history import History
from glidecover.assumptions.market import Market
from glidecover.plan.glide_path import GlidePath
from glidecover.plan.terms import Terms
from glidecover.simulation import tally
from glidecover.simulation.backtest import Backtest
from glidecover.simulation.protocol import BALANCE, BOND, STOCK
from glidecover.simulation.replay import Replay
from glidecover.simulation.tally import standard_error
from tests.model.simulation.cases import BASELINE, BUSY, optimal, run
from tests.model.simulation.test_limited import following
from tests.support.backtests import made_up_history

YEARLY = made_up_history(1950, 40)
SAVER = replace(
    BUSY, contributions=Contributions(growth=0.01, volatility=0), age=57.0, backtest=Backtest.of(YEARLY)
)


def test_cohorts_match_a_ledger_kept_in_the_money_of_each_year():
    terms = Terms(earnings_tax=0.15, inflation=0.5, asset_fee=0.006, contribution_tax=0.1, flat_fee=0.05)
    cohorts = following(SAVER, GlidePath((57, 67), (0.8, 0.3)), terms).cohorts()
    assert cohorts.start_year.tolist() == list(range(1950, 1981))
    assert cohorts.last_year.tolist() == list(range(1959, 1990))
    for start, found in enumerate(cohorts.balance):
        balance, prices = 30.0, 1.0
        for year in range(10):
            stock, at = 0.8 - 0.05 * year, start + year
            balance += prices * (0.9 * math.exp(0.01 * year) - 0.05) / 2
            balance += (
                0.85 * balance * (stock * YEARLY.stock_return[at] + (1 - stock) * YEARLY.bond_return[at])
            )
            prices *= 1 + YEARLY.inflation[at]
            balance = balance * math.exp(-0.006) + prices * (0.9 * math.exp(0.01 * (year + 1)) - 0.05) / 2
        assert found == pytest.approx(balance / prices, rel=1e-12)


def test_the_closed_form_earns_what_its_holdings_really_did():
    simulation = optimal(replace(SAVER, age=66.0, contribution=0.0), 33)
    accounts = simulation.trader.open(simulation.trader.dynamics.in_order(np.arange(40)))
    accounts.decide(0)
    bond, stock = accounts.figures[[BOND, STOCK]]
    earned = (
        bond * YEARLY.bond_return + stock * YEARLY.stock_return + (30 - bond - stock) * YEARLY.bill_return
    )
    assert simulation.cohorts().balance == pytest.approx((30 + earned) / (1 + YEARLY.inflation), abs=0.05)


def test_monthly_cohorts_start_each_january_and_a_short_step_has_its_share_of_a_period():
    monthly = made_up_history(1950, 60, periods_a_year=12).between("1950-04")
    setting = replace(SAVER, age=67 - 1.5 / 12, contribution=0.0, backtest=Backtest.of(monthly))
    cohorts = following(setting, GlidePath((0,), (1,))).cohorts()
    real = (1 + monthly.stock_return) / (1 + monthly.inflation)
    assert cohorts.start_year.tolist() == [1951, 1952, 1953, 1954]
    assert cohorts.balance == pytest.approx(30 * (real[9::12] * real[10::12]) ** 0.75)


def test_the_short_rate_that_is_seen_comes_from_earlier_periods_alone():
    monthly = made_up_history(1950, 60, periods_a_year=12)
    rates = Backtest.of(monthly).seen_rates(0.03)
    assert (rates[:12] == 0.03).all()
    nominal, prices = (1 + monthly.bill_return[29]) ** 12, np.prod(1 + monthly.inflation[18:30])
    assert rates[30] == pytest.approx(math.log(nominal / prices))
    assert Backtest.of(monthly.between(last="1952-06")).seen_rates(0.03) == pytest.approx(rates[:31])


@pytest.mark.parametrize("block_years", [0.5, 4, 10])
def test_the_bootstrap_keeps_runs_of_the_asked_length_and_favours_no_period(block_years):
    backtest = Backtest.of(YEARLY, block_years)
    scenarios = Replay(SAVER, backtest).scenarios(2_500, np.random.SFC64(1))
    real_bills, drawn = np.log((1 + YEARLY.bill_return) / (1 + YEARLY.inflation)), []
    order = np.argsort(real_bills)
    for step in range(10):
        seen = scenarios.rate.copy()
        scenarios.advance(step)
        drawn.append(order[np.searchsorted(real_bills[order], scenarios.last_step[0] - 1e-12)])
        assert np.allclose(seen, np.r_[SAVER.market.short_rate, real_bills][drawn[-1]])
    jumping = min(1 / block_years, 1)
    assert np.mean(np.diff(drawn, axis=0) % 40 != 1) == pytest.approx(jumping * 39 / 40, abs=0.005)
    assert np.bincount(drawn[-1]) == pytest.approx(np.full(40, 500), abs=4 * 500**0.5)


def test_independent_periods_give_the_mean_and_spread_that_the_history_implies():
    setting = replace(SAVER, contribution=0.0, backtest=Backtest.of(YEARLY, 1))
    result = run(following(setting, GlidePath((0,), (0.6,))), 40_000)
    real = (1 + 0.6 * YEARLY.stock_return + 0.4 * YEARLY.bond_return) / (1 + YEARLY.inflation)
    mean, sd = 30 * real.mean() ** 10, 30 * math.sqrt(np.mean(real**2) ** 10 - real.mean() ** 20)
    assert result.age_means[-1, BALANCE] == pytest.approx(mean, abs=4 * sd / 200)
    assert result.age_standard_errors[-1, BALANCE] == pytest.approx(sd / 200, rel=0.06)


def test_pay_moves_with_real_stock_and_grows_as_stated_whatever_premium_is_assumed():
    pay = Contributions(volatility=0.1, unhedged_volatility=0.05)
    setting = replace(BASELINE, market=Market(stock_risk_price=0), contributions=pay, age=66.0)
    backtest = Backtest.of(YEARLY)
    scenarios = Replay(replace(setting, backtest=backtest), backtest).scenarios(5_000, np.random.SFC64(1))
    scenarios.advance(0)
    assert scenarios.pay.mean() == pytest.approx(math.exp(0.02), abs=0.002)
    assert np.log(scenarios.pay).std() == pytest.approx(math.hypot(0.1, 0.05), rel=0.02)
    assert 0.8 < np.corrcoef(scenarios.pay, scenarios.last_step[3])[0, 1] < 0.9


def test_a_history_drawn_from_the_model_gives_the_models_payout():
    """A thousand years, each mirrored, leave the history's own mean and variance little room to stray."""
    market = Market(rate_volatility=1e-6)
    shocks = np.random.default_rng(1).standard_normal(500)
    shocks = np.r_[shocks, -shocks] / np.sqrt(np.mean(shocks**2))
    safe = np.full(1000, math.expm1(0.02))
    history = History(
        range(1000, 2000),
        bill_return=safe,
        bond_return=safe,
        stock_return=np.expm1(0.02 + 0.04 - 0.02 + 0.2 * shocks),
        inflation=np.zeros(1000),
    )
    setting = replace(BASELINE, market=market, contributions=Contributions(), age=47.0, balance=20.0)
    all_stock = GlidePath(
        (0,), (1,)
    )  # A mix would drift within each year of the history, but not in the model.
    model, replayed = (
        run(following(replace(setting, steps=40, backtest=backtest), all_stock), 100_000)
        for backtest in (None, Backtest.of(history, 1))
    )
    assert replayed.mean == pytest.approx(model.mean, abs=4 * standard_error(replayed.errors(tally.MEAN)))
    assert replayed.quantiles[[10, 100, 190]] == pytest.approx(model.quantiles[[10, 100, 190]], rel=0.02)
