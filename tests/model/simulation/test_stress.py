import math
from dataclasses import replace

import pytest

from glidecover.assumptions.contributions import Contributions
from glidecover.plan.glide_path import GlidePath
from glidecover.plan.terms import Terms
from glidecover.simulation.protocol import BALANCE, STOCK
from glidecover.simulation.stress import Stress
from tests.model.simulation.cases import BASELINE, optimal, run
from tests.model.simulation.test_limited import following

SAVED = replace(
    BASELINE, contributions=Contributions(volatility=0), age=57.0, balance=100.0, contribution=0.0, steps=40
)
TAXED = Terms(earnings_tax=0.15)


def balances(setting, **stress):
    """By age, from 57, with 60% in stock."""
    stressed = replace(setting, stress=Stress.of(stress) if stress else None)
    return run(following(stressed, GlidePath((0,), (0.6,)), TAXED), 2_000).age_means[:, BALANCE]


@pytest.mark.parametrize(
    ("stress", "kept"),
    [
        ({"event": "crash"}, [1] + [1 - 0.85 * 0.6 * 0.4] * 10),
        ({"event": "crash", "when": "before_retirement", "size": 0.5}, [1] * 10 + [1 - 0.85 * 0.6 * 0.5]),
        ({"event": "inflation"}, [1.06 ** -min(year, 3) for year in range(11)]),
        (
            {"event": "inflation", "when": "before_retirement", "size": 0.1},
            [1.1 ** -max(year - 7, 0) for year in range(11)],
        ),
    ],
)
def test_an_event_takes_its_share_of_the_balance_at_its_time(stress, kept):
    assert balances(SAVED, **stress) / balances(SAVED) == pytest.approx(kept)


def test_a_low_equity_premium_is_a_market_with_half_the_price_of_risk():
    poorer = replace(SAVED, market=replace(SAVED.market, stock_risk_price=0.1))
    stressed = balances(SAVED, event="low_equity_premium")
    assert stressed == pytest.approx(balances(poorer), rel=1e-3)
    assert stressed[-1] / balances(SAVED)[-1] == pytest.approx(math.exp(-0.85 * 0.6 * 0.02 * 10), rel=1e-3)


def test_a_crash_comes_at_once_for_a_member_in_their_last_year():
    late = replace(SAVED, age=66.5)
    assert balances(late, event="crash", when="before_retirement")[-1] == balances(late, event="crash")[-1]


def test_the_closed_form_loses_on_the_stock_that_it_held():
    setting = replace(SAVED, age=66.99, steps=1)
    calm, crashed = (
        run(optimal(replace(setting, stress=stress), 100.05), 2_000)
        for stress in (None, Stress.of({"event": "crash"}))
    )
    assert calm.mean - crashed.mean == pytest.approx(0.4 * calm.age_means[0, STOCK], rel=0.01)
