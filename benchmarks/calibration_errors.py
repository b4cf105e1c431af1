"""Whether calibration's standard errors are honest: `python -m benchmarks.calibration_errors`.

It draws histories from a known market, fits each, and counts how often the truth is within 1.96 standard errors.
"""

import numpy as np

from glidecover import calibrate
from tests.support.histories import PLANTED, planted_history

HISTORIES = 500
FITTED = (
    "mean_reversion",
    "long_run_rate",
    "rate_volatility",
    "stock_volatility",
    "stock_bond_correlation",
    "rate_risk_price",
    "stock_risk_price",
)


def main() -> None:
    for years, periods_a_year in ((30, 1), (70, 1), (150, 1), (40, 12)):
        fits = [calibrate(planted_history(years, periods_a_year, seed)) for seed in range(HISTORIES)]
        uncorrected = np.mean([fit.uncorrected_mean_reversion for fit in fits])
        print(f"{years} years, {periods_a_year} a year; mean reversion uncorrected {uncorrected:.3f}")
        for name in FITTED:
            found = np.array([getattr(fit.market, name) for fit in fits])
            errors = np.array([fit.standard_errors[name] for fit in fits], dtype=float)
            given = ~np.isnan(errors)
            within = np.abs(found - getattr(PLANTED, name))[given] <= 1.96 * errors[given]
            print(
                f"  {name:23} true {getattr(PLANTED, name):.4f}  mean {found.mean():.4f}  spread {found.std():.4f}  "
                f"median error {np.nanmedian(errors):.4f}  covered {within.mean():.1%}  no error {(~given).mean():.1%}"
            )


if __name__ == "__main__":
    main()
