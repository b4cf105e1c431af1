"""Made-up markets for backtests to run on."""

import numpy as np

from glidecover.assumptions.history import History


def made_up_history(first_year, periods, periods_a_year=1):
    random, years = np.random.default_rng(first_year), 1 / periods_a_year

    def series(mean, deviation):
        return np.expm1(random.normal(mean * years, deviation * years**0.5, periods))

    return History(
        np.datetime64(str(first_year), "M") + 12 // periods_a_year * np.arange(periods),
        bill_return=series(0.04, 0.01),
        bond_return=series(0.05, 0.07),
        stock_return=series(0.08, 0.17),
        inflation=series(0.03, 0.02),
    )
