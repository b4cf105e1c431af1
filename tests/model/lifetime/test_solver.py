"""The lifetime solve against Samuelson's exact answer, an exhaustive programme, and a simulation of its own policy."""

import math

import numpy as np
import pytest

from benchmarks.lifetime_accuracy import against_exhaustive, against_paths
from glidecover import advise_retiree, simulate_retiree
from tests.support.members import example_plan

SINGLE = {"partner": False, "homeowner": True}
WOMAN = {"age": 67, "sex": "female", "household": SINGLE}
RATE, VOLATILITY, SHARPE = 0.01, 0.2, 0.3
NO_PENSION = {
    "state_pension": {"scheme": "flat", "amount": 0},
    "market": {
        "short_rate": RATE,
        "long_run_rate": RATE,
        "rate_volatility": 1e-6,
        "stock_volatility": VOLATILITY,
        "stock_risk_price": SHARPE,
    },
    "income": {"mortality": {"gompertz_makeham": {"polynomial": [], "exponent": [-8.5, 0.1]}}},
    "glide_path": {"ages": [60], "stock_weights": [0.5]},
}
YEARS = np.arange(60)
ALIVE = np.exp(-10 * math.exp(-8.5) * (np.exp(0.1 * (67 - 22 + YEARS)) - math.exp(0.1 * (67 - 22))))


@pytest.mark.parametrize("risk_aversion", [0.5, 1, 2, 5, 12, 20])
def test_with_no_pension_it_is_samuelsons_exact_answer(risk_aversion):
    """The weight is Merton's, and each year's income is in proportion to (S·R^(1−ρ)t)^(1/ρ)."""
    stock = min(SHARPE / VOLATILITY / risk_aversion, 1)
    sure_return = RATE + stock * SHARPE * VOLATILITY - risk_aversion * (stock * VOLATILITY) ** 2 / 2
    draw = 1e6 / ((ALIVE * np.exp((1 - risk_aversion) * sure_return * YEARS)) ** (1 / risk_aversion)).sum()
    incomes = draw * (ALIVE * np.exp(sure_return * YEARS)) ** (1 / risk_aversion)
    power = 1 - risk_aversion or 1e-7
    exact = np.average(incomes**power, weights=ALIVE) ** (1 / power)

    answer = advise_retiree(
        {"age": 67, "balance": 1e6, "risk_aversion": risk_aversion}, NO_PENSION | {"lifetime": {}}
    )
    assert answer.lifetime["weights"]["stock"] == pytest.approx(stock, abs=0.002)
    assert answer.lifetime["draw"] == pytest.approx(draw, rel=1e-3)
    assert answer.lifetime["equivalent_income"] == pytest.approx(exact, rel=1e-3)


def test_the_defaults_figures_are_those_of_a_lognormal_balance():
    answer = advise_retiree({"age": 67, "balance": 1e6}, NO_PENSION | {"lifetime": {}}).lifetime
    variance, growth = (VOLATILITY / 2) ** 2, RATE + SHARPE * VOLATILITY / 2 + math.log(0.96)
    sure = 40_000 * np.exp((growth - 5 * variance / 2) * YEARS)
    assert answer["default_equivalent_income"] == pytest.approx(
        np.average(sure**-4, weights=ALIVE) ** -0.25, rel=1e-4
    )
    dying = -np.diff(ALIVE)
    assert answer["default"]["expected_estate"] == pytest.approx(
        1e6 * dying @ np.exp(growth * YEARS[1:]), rel=2e-3
    )
    for name, shock in ("p5", -1.645), ("p50", 0), ("p95", 1.645):
        exact = 40_000 * np.exp((growth - variance / 2) * YEARS + shock * np.sqrt(variance * YEARS))
        assert answer["default"]["by_age"][name][:40] == pytest.approx(exact[:40], rel=0.03)
    safe = 1 - (1 + math.erf((math.log(0.9) - growth + variance / 2) / math.sqrt(2 * variance))) / 2
    first_cut = safe ** YEARS[:-1] * (1 - safe)
    assert answer["default"]["chance_of_cut"] == pytest.approx(first_cut @ ALIVE[1:], abs=0.015)


@pytest.mark.parametrize(
    ("retiree", "lifetime"),
    [
        ({"balance": 350_000}, {}),
        ({"balance": 760_000}, {"risk_aversion": 8, "max_annuity_share": 0.5}),
        ({"balance": 400_000, "age": 61}, {"risk_aversion": 2, "bequest": 0.9}),
        (
            {"balance": 1_100_000, "age": 80, "household": {"partner": True, "homeowner": False}},
            {"bequest": 0.5},
        ),
    ],
)
def test_under_the_means_test_it_agrees_with_an_exhaustive_programme(retiree, lifetime):
    assert against_exhaustive(WOMAN | retiree, lifetime) == pytest.approx((0, 0), abs=0.003)


@pytest.mark.parametrize(
    ("plan", "retiree"),
    [
        ("au-super", {"balance": 800_000}),
        ("au-super", {"balance": 900_000, "bequest": 0.8, "household": {"partner": True, "partner_age": 62}}),
        ("us-401k", {"balance": 600_000, "age": 63.5, "pia": 2400, "household": {"partner": True}}),
    ],
)
def test_the_promise_is_borne_out_with_random_rates(plan, retiree):
    income, percentile, gain = against_paths(
        WOMAN | retiree, example_plan(plan) | {"lifetime": {}}, paths=20_000
    )
    assert (income < 0.01, percentile < 0.03, gain > 0) == (True, True, True)


def test_a_couple_with_no_pension_never_spends_its_last_dollar():
    couple = {"age": 67, "balance": 9e5, "household": {"partner": True}}
    plan = NO_PENSION | {"lifetime": {}, "income": None}
    _, percentile, gain = against_paths(couple, plan, paths=20_000)
    assert (percentile < 0.03, gain > 0) == (True, True)
    assert simulate_retiree(couple, plan, paths=2_000, seed=1).advised["equivalent_income"] > 0
