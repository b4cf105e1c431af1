import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from glidecover import History, InputError, Market, calibrate
from tests.support.histories import PLANTED, planted_history

FITTED = sorted(vars(PLANTED).keys() - {"short_rate", "bond_maturity"})
HISTORY = planted_history(70)


def changed(history=HISTORY, **series):
    return History(history.starts, **(history.series | series))


def warned(fit, code):
    """The fields that this warning is given for."""
    return {each.values.get("field") for each in fit.warnings if each.code == f"calibration_{code}"}


@pytest.mark.parametrize(("years", "periods_a_year"), [(1000, 1), (400, 4), (300, 12)])
def test_a_long_history_gives_back_the_planted_market(years, periods_a_year):
    fit = calibrate(planted_history(years, periods_a_year, first_year=1000))
    for name in FITTED:
        assert abs(getattr(fit.market, name) - getattr(PLANTED, name)) < 3 * fit.standard_errors[name], name
    assert fit.standard_errors["stock_risk_price"] == pytest.approx(years**-0.5, rel=0.25)
    assert not warned(fit, "bond_differs")


def test_standard_errors_match_the_spread_of_repeated_fits_and_the_bias_is_removed():
    fits = [calibrate(planted_history(50, seed=seed)) for seed in range(120)]
    for name in FITTED:
        found = [getattr(fit.market, name) for fit in fits]
        errors = np.array([fit.standard_errors[name] for fit in fits], dtype=float)
        assert np.nanmedian(errors) == pytest.approx(np.std(found), rel=0.25), name
    assert np.mean([fit.uncorrected_mean_reversion for fit in fits]) > 0.37
    assert np.mean([fit.market.mean_reversion for fit in fits]) == pytest.approx(0.3, abs=0.035)


def test_uncorrected_it_maximises_the_exact_likelihood():
    rates = np.log1p(HISTORY.bill_return) - np.log1p(HISTORY.inflation)

    def surprise(figures):
        reversion, mean, volatility = figures
        spread = volatility * math.sqrt(-math.expm1(-2 * reversion) / (2 * reversion))
        return -stats.norm.logpdf(rates[1:], mean + math.exp(-reversion) * (rates[:-1] - mean), spread).sum()

    best = optimize.minimize(surprise, [0.5, 0.02, 0.02], method="Nelder-Mead", options={"xatol": 1e-8})
    market = calibrate(HISTORY, correct_bias=False).market
    assert [market.mean_reversion, market.long_run_rate, market.rate_volatility] == pytest.approx(
        best.x, 1e-5
    )
    assert market.short_rate == pytest.approx(rates[-1])


def test_each_definition_takes_off_its_own_inflation():
    monthly = planted_history(10, 12)
    history = changed(monthly, inflation=np.where(np.arange(120) == 110, math.expm1(0.012), 0))
    bills = 12 * np.log1p(history.bill_return)
    taken_off = {
        name: bills - calibrate(history, real_rate=name).real_rates
        for name in ("past_year", "same_period", "nominal")
    }
    assert taken_off["past_year"][109:] == pytest.approx([0] + [0.012] * 10)
    assert taken_off["same_period"][109:] == pytest.approx([0, 0.144] + [0] * 9)
    assert not taken_off["nominal"].any()
    assert warned(calibrate(history, real_rate="nominal"), "nominal")


def test_a_house_view_is_kept_and_the_rest_is_fitted():
    free, fit = calibrate(HISTORY), calibrate(HISTORY, fixed={"equity_premium": 0.03, "bond_maturity": 5})
    market, correlation = fit.market, fit.market.stock_bond_correlation
    sharpe = correlation * market.rate_risk_price + math.sqrt(1 - correlation**2) * market.stock_risk_price
    assert market.stock_volatility * sharpe == pytest.approx(0.03) == fit.equity_premium
    assert market == replace(free.market, bond_maturity=5, stock_risk_price=market.stock_risk_price)
    assert (fit.origins["stock_risk_price"], fit.standard_errors["stock_risk_price"]) == ("fixed", None)
    assert "stock_risk_price" in warned(free, "uncertain") - warned(fit, "uncertain")


def test_fixing_the_stocks_risk_keeps_the_premium_that_history_shows():
    fit = calibrate(HISTORY, fixed={"stock_volatility": 0.25, "stock_bond_correlation": 0.5})
    assert fit.equity_premium == pytest.approx(calibrate(HISTORY).equity_premium)


def test_fixing_mean_reversion_at_zero_fits_a_random_walk():
    fit = calibrate(HISTORY, fixed={"mean_reversion": 0}, correct_bias=False)
    assert fit.market.rate_volatility == pytest.approx(np.diff(fit.real_rates).std())


def test_the_papers_bond_price_gives_back_the_papers_short_rate():
    """QuantLib 1.44 prices the baseline's 10-year zero-coupon bond at this."""
    fixed = {name: value for name, value in vars(Market()).items() if name != "short_rate"}
    bond = {"maturity": 10, "real_yield": 2 * (0.8233462294185072 ** (-1 / 20) - 1)}
    assert calibrate(HISTORY, fixed=fixed, indexed_bond=bond).market.short_rate == pytest.approx(
        0.02, abs=1e-10
    )


def test_the_fitted_market_gives_the_historys_last_indexed_yield():
    history = changed(indexed_yield=[np.nan] * 60 + [0.01] * 8 + [0.024, np.nan])
    fit = calibrate(history, indexed_bond={"maturity": 7})
    market = fit.market

    def slopes(_, loadings):
        """Of the bond's log price, in its term: the equations that define it, with no closed form."""
        on_rate = loadings[1]
        drift = market.mean_reversion * market.long_run_rate + market.rate_volatility * market.rate_risk_price
        return [
            drift * on_rate - (market.rate_volatility * on_rate) ** 2 / 2,
            1 - market.mean_reversion * on_rate,
        ]

    constant, on_rate = integrate.solve_ivp(slopes, (0, 7), [0, 0], rtol=1e-10, atol=1e-12).y[:, -1]
    assert math.exp(-constant - on_rate * market.short_rate) == pytest.approx(1.012**-14)
    assert fit.origins["short_rate"] == "indexed_bond"
    assert fit.standard_errors["short_rate"] > 0


def test_no_pair_of_rates_is_taken_across_a_gap():
    """The rate halves its distance from 2% each year, and is knocked away only in the years that are missing."""
    rates = 0.02 + np.tile([np.nan, 0.08, 0.04, 0.02, 0.01, np.nan, -0.04, -0.02, -0.01], 3)
    fit = calibrate(History(range(1900, 1927), bill_return=np.expm1(rates), inflation=np.zeros(27)))
    assert fit.uncorrected_mean_reversion == pytest.approx(math.log(2))
    assert warned(fit, "gaps")


def test_what_the_history_lacks_is_a_default_and_says_so():
    fit = calibrate(changed(bond_return=None, inflation=None))
    lacking = {name for name, origin in fit.origins.items() if origin == "default"}
    assert lacking == vars(PLANTED).keys() - {"stock_volatility", "stock_risk_price"}
    assert warned(fit, "no_data") == lacking - {"bond_maturity"}
    assert all(getattr(fit.market, name) == getattr(Market(), name) for name in lacking)
    assert all(fit.standard_errors[name] is None for name in lacking)


def test_with_no_bills_the_premium_is_over_the_long_run_rate():
    history = changed(bill_return=None)
    low, high = (calibrate(history, fixed={"long_run_rate": rate}) for rate in (0.0, 0.03))
    real = (1 + history.stock_return) / (1 + history.inflation)
    assert low.equity_premium == pytest.approx(math.log(real.mean()), abs=0.001)
    assert low.equity_premium - high.equity_premium == pytest.approx(0.03)


@pytest.mark.parametrize(
    ("series", "code"),
    [
        ({"bill_return": np.linspace(0, 0.1, 70) ** 2 * 10}, "no_reversion"),
        ({"bill_return": 0.03 + 0.01 * (-1) ** np.arange(70)}, "no_memory"),
        ({"inflation": np.where(np.arange(70) == 20, 0.6, 0.03)}, "extreme_rates"),
        ({"bond_return": HISTORY.stock_return}, "out_of_range"),
        ({"bond_return": HISTORY.stock_return[::-1] * 1.5}, "bond_differs"),
        ({"stock_return": HISTORY.bill_return}, "no_data"),
    ],
)
def test_a_history_that_the_model_cannot_fit_warns(series, code):
    assert warned(calibrate(changed(**series)), code)
    assert not warned(calibrate(HISTORY, fixed={"mean_reversion": 0.3}), code)


def test_averaged_prices_are_noticed():
    history = planted_history(50, 12)
    smoothed = (history.stock_return + np.roll(history.stock_return, 1) * 0.3) / 1.3
    assert warned(calibrate(changed(history, stock_return=smoothed)), "prices_averaged")
    assert not warned(calibrate(history), "prices_averaged")


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"fixed": {"equity_premium": 4}}, "fixed.equity_premium"),
        ({"fixed": {"equity_premium": 0.04, "stock_risk_price": 0.2}}, "fixed.equity_premium"),
        ({"fixed": {"equity_premium": 0.2, "stock_volatility": 0.01}}, "fixed.equity_premium"),
        ({"fixed": {"stock_volatility": 0}}, "fixed.stock_volatility"),
        ({"fixed": {"volatility": 0.2}}, "fixed.volatility"),
        ({"fixed": {"short_rate": 0}, "indexed_bond": {"maturity": 10, "real_yield": 0}}, "indexed_bond"),
        ({"indexed_bond": {"maturity": 30, "real_yield": 0.2}}, "indexed_bond"),
        ({"indexed_bond": {"maturity": 10}}, "indexed_bond.real_yield"),
        ({"real_rate": "expected"}, "real_rate"),
        ({"history": HISTORY.between(1900, 1905)}, "history"),
        ({"history": History(HISTORY.starts, short_yield=HISTORY.bill_return)}, "history"),
    ],
)
def test_bad_input_names_its_field(options, field):
    with pytest.raises(InputError) as refused:
        calibrate(**{"history": HISTORY} | options)
    assert refused.value.field == field
