"""Measures advice for life against an exhaustive programme, against 40,000 paths, and against the default.

    python -m benchmarks.lifetime_accuracy [SEED]

The households are drawn at random, so another seed gives cases that nothing was checked on.
"""

import json
import sys
from pathlib import Path

import numpy as np

from benchmarks import exhaustive
from glidecover import advise_retiree, simulate_retiree
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.fields import checked
from glidecover.plan.basis import ASSUMPTIONS, resolve
from glidecover.retirement.annuities import yearly_survival

PLANS = Path(__file__).parents[1] / "examples" / "plans"
AS_OF = "2026-10-01"
# The exhaustive programme knows no rate risk and no flat fee.
STEADY = {
    "as_of": AS_OF,
    "market": {
        "short_rate": 0.015,
        "long_run_rate": 0.015,
        "rate_volatility": 1e-6,
        "stock_volatility": 0.16,
        "stock_risk_price": 0.28,
    },
    "rules": {"preset": "au-super", "asset_fee": 0.006, "max_stock_weight": 0.7},
    "state_pension": {"scheme": "au-age-pension"},
    "income": {"annuity_loading": 0.1},
    "glide_path": {"ages": [65], "stock_weights": [0.5]},
}
# Percentiles are compared at the ages that at least this share of households reach.
_REACHED = 0.001


def against_exhaustive(retiree, lifetime, fineness=1):
    """The advice's and the default's equivalent incomes, over the programme's, less 1."""
    plan = STEADY | {"lifetime": lifetime}
    answer, basis = advise_retiree(retiree, plan).lifetime, resolve([checked(ASSUMPTIONS, plan)])
    age, household = retiree["age"], retiree["household"]
    sexes = [retiree["sex"], *[SEXES[1 - SEXES.index(retiree["sex"])]] * household["partner"]]
    lives = [yearly_survival(basis, sex, 2026 - age, age) for sex in sexes]
    balance, spent = retiree["balance"], answer["annuity_share"] * retiree["balance"]
    terms = {
        "rate": 0.015,
        "fee": 0.006,
        "volatility": 0.16,
        "premium": 0.16 * 0.28,
        "most_stock": 0.7,
        "fineness": fineness,
    }
    terms |= {name: answer["preferences"][name] for name in ("risk_aversion", "bequest")}
    terms |= {"homeowner": household["homeowner"], "threshold": answer["preferences"]["bequest_threshold"]}
    best = exhaustive.equivalent_income(
        age, balance - spent, lives, annuity=answer["annuity_income"], annuity_price=spent, **terms
    )
    default = exhaustive.equivalent_income(age, balance, lives, fixed=lambda age: 0.5, **terms)
    return answer["equivalent_income"] / best - 1, answer["default_equivalent_income"] / default - 1


def against_paths(retiree, plan, paths=40_000):
    """The largest errors of the promised equivalent incomes and percentiles, and the total gain."""
    result = simulate_retiree(retiree, plan, paths=paths, seed=1)
    answer, incomes, percentiles = result.advice.lifetime, [], []
    promises = (answer["equivalent_income"], answer), (answer["default_equivalent_income"], answer["default"])
    for (income, promised), simulated in zip(promises, (result.advised, result.default), strict=True):
        incomes.append(income / simulated["equivalent_income"] - 1)
        reached = np.array(promised["by_age"]["chance_alive"]) >= _REACHED
        for name in "p5", "p50", "p95":
            percentiles.extend((np.divide(promised["by_age"][name], simulated["by_age"][name]) - 1)[reached])
    return max(map(abs, incomes)), max(map(abs, percentiles)), answer["gain"]["total"]


def _household(random, youngest):
    retiree = {
        "age": int(random.choice([youngest, 67, 67, 70, 75, 85, 95])),
        "sex": str(random.choice(["male", "female"])),
        "balance": float(np.exp(random.uniform(np.log(3e4), np.log(3e6)))),
        "household": {"partner": bool(random.random() < 0.4), "homeowner": bool(random.random() < 0.7)},
    }
    lifetime = {
        "risk_aversion": float(random.choice([2, 5, 5, 8])),
        "bequest": float(random.choice([0, 0, 0.5, 0.9])),
        "max_annuity_share": float(random.choice([0, 0.5])),
    }
    return retiree, lifetime


def main(seed):
    random = np.random.default_rng(seed)
    errors = np.abs([against_exhaustive(*_household(random, 67), fineness=3) for _ in range(24)])
    print(f"Against the exhaustive programme, 24 households: {errors.max(axis=0).round(5)} (advice, default)")
    examples = {name: json.loads((PLANS / f"{name}.json").read_text()) for name in ("au-super", "us-401k")}
    no_pension = {"state_pension": {"scheme": "flat", "amount": 0}}
    for name, plan in (examples | {"default market, no pension": no_pension}).items():
        rows = []
        for _ in range(30):
            retiree, lifetime = _household(random, 62)
            retiree["pia"] = float(random.uniform(900, 3800))
            stated = {"as_of": AS_OF, "lifetime": lifetime, "income": {"annuity_loading": 0.1}}
            rows.append(against_paths(retiree, plan | stated))
        income, percentile, gain = np.transpose(rows)
        print(
            f"{name}, 30 households: equivalent income within {income.max():.2%}, percentiles within "
            f"{percentile.max():.2%}; the gain is {gain.min():.2%} to {gain.max():.1%}, median {np.median(gain):.1%}"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1)
