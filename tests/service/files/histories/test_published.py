"""Publishers' own files, against their own figures. They skip where the files are absent."""

import numpy as np
import pytest

from glidecover import calibrate
from glidecover_service.files.histories import periods
from glidecover_service.files.histories.options import HistoryOptions
from glidecover_service.files.histories.reading import read_history

FRENCH, SHILLER = "F-F_Research_Data_Factors.csv", "ie_data.xls"


@pytest.fixture(scope="module")
def read(shared_data):
    def history(*names, **options):
        files = [(name, (shared_data / "markets" / name).read_bytes()) for name in names]
        return read_history(files, HistoryOptions(**options)).history

    return history


@pytest.fixture(scope="module")
def damodaran(read):
    return read("histretSP.xls", sheet=["Returns by year"])


def rate_figures(market):
    return [market.mean_reversion, market.long_run_rate, market.rate_volatility]


def test_the_federal_funds_rate_gives_the_known_fit(read):
    """Aït-Sahalia (Journal of Finance, 1999) fits these months."""
    history = read("FEDFUNDS.csv", first_year=1963, last_year=1998)
    fit = calibrate(history, real_rate="nominal", correct_bias=False)
    assert rate_figures(fit.market) == pytest.approx([0.261275, 0.071705, 0.022368], abs=5e-7)
    assert calibrate(history, real_rate="nominal").market.mean_reversion == pytest.approx(
        0.261 - 4 / 36, abs=0.005
    )


def test_damodarans_own_averages(damodaran):
    returns = np.array([damodaran.stock_return, damodaran.bill_return, damodaran.bond_return])
    assert returns.mean(axis=1) == pytest.approx([0.11855, 0.03415, 0.04822], abs=5e-6)
    assert np.expm1(np.log1p(returns).mean(axis=1)) == pytest.approx([0.10018, 0.03372, 0.04535], abs=5e-6)


@pytest.mark.parametrize(
    ("country", "figures"), [("USA", [0.303, 0.0119, 0.0173]), ("AUS", [0.249, 0.0156, 0.0264])]
)
def test_real_bills_since_1950(read, country, figures):
    fit = calibrate(read("JSTdatasetR6.xlsx", country=country, first_year=1950), correct_bias=False)
    assert rate_figures(fit.market) == pytest.approx(figures, rel=0.005)


def test_frenchs_months_compound_to_his_own_years(read):
    years = read(FRENCH, frequency="yearly", first_year=1927, last_year=1929)
    assert years.bill_return == pytest.approx([0.0312, 0.0356, 0.0475], abs=3e-4)
    assert (years.stock_return - years.bill_return) == pytest.approx([0.2947, 0.3539, -0.1954], abs=3e-4)


def test_joined_series_agree_with_damodarans(read, damodaran):
    """His bond is worked out from the same bond's yield, but with one trade a year and not twelve."""
    span = {"first_year": 1963, "last_year": 2024}
    joined, his = (
        read("TB3MS.csv", "DGS10.csv", "CPIAUCSL.csv", frequency="yearly", **span),
        damodaran.between(1963, 2024),
    )
    for name, tolerance in {"bill_return": 0.002, "inflation": 0.001}.items():
        assert np.abs(joined.series[name] - his.series[name]).mean() < tolerance, name
    assert np.corrcoef(joined.bond_return, his.bond_return)[0, 1] > 0.98


def test_returns_from_shillers_yields_are_his_own_bond_returns(read):
    """His coupons are monthly and ours half-yearly, which is worth 0.01% a month at a yield of 8%."""
    his = read(SHILLER)
    ours = periods.bond_returns(periods.Series(0, 1, his.long_yield), 10).values
    assert np.abs(ours - his.bond_return)[1:].mean() < 1e-4


def test_shillers_averaged_prices_are_noticed(read, damodaran):
    history = read(SHILLER, "TB3MS.csv", first_year=1934, last_year=2024)
    growth = np.log1p(history.stock_return).sum() / np.log1p(damodaran.between(1934, 2024).stock_return).sum()
    assert growth == pytest.approx(1, abs=0.02)
    assert "calibration_prices_averaged" in {each.code for each in calibrate(history).warnings}
    assert "calibration_prices_averaged" not in {each.code for each in calibrate(read(FRENCH)).warnings}


def test_the_reserve_banks_quarters_agree_with_its_own_inflation(read):
    span = {"first_year": 1991, "last_year": 2024}
    history = read("f1.1-data.csv", "g1-data.csv", column=["Cash Rate Target"], **span)
    stated = read("g1-data.csv", column=["inflation=GCPIAGQP"], **span)
    assert history.inflation == pytest.approx(stated.inflation, abs=0.0006)
    assert history.between("2021-01", "2021-12").short_yield == pytest.approx([0.001] * 4)


def test_an_indexed_yield_is_the_last_quoted(read):
    assert read("DFII10-old-fred-layout.csv").indexed_yield[-1] == 0.019
