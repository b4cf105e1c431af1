"""Measures the lifetime goal against an exhaustive programme, against 40,000 paths, and against other goals.

    python -m benchmarks.lifetime_goal_accuracy [SEED [SAVERS]]

The savers are drawn at random, so another seed gives cases that nothing was checked on.
"""

import json
import sys

import numpy as np

from benchmarks import exhaustive
from benchmarks.lifetime_accuracy import AS_OF, PLANS, STEADY
from glidecover import advise, simulate
from glidecover.plan.basis import basis_of
from glidecover.retirement.annuities import yearly_survival

LIFETIME = {"strategy": "lifetime"}
_GROWTH, _TAX, _RETIREMENT_AGE = 0.01, 0.15, 67
_PERCENTILES = ("p5", "p25", "p50", "p75", "p95")


def against_exhaustive(saver, risk_aversion, fineness=1):
    """A single homeowner's promised equivalent income, over the programme's, less 1. They have no cover."""
    plan = STEADY | {
        "goal": LIFETIME,
        "lifetime": {"risk_aversion": risk_aversion},
        "contributions": {"growth": _GROWTH, "volatility": 0},
        "rules": STEADY["rules"] | {"assumed_inflation": 0},
    }
    facts = saver | {
        "cover_election": "opted_out",
        "partner": False,
        "homeowner": True,
        "retirement_age": _RETIREMENT_AGE,
    }
    promised = advise(facts, plan).lifetime["equivalent_income"].item()
    life = yearly_survival(basis_of(plan), saver["sex"], 2026 - saver["age"], _RETIREMENT_AGE)
    pay = saver["salary"] * np.exp(_GROWTH * (np.arange(_RETIREMENT_AGE - saver["age"]) + 0.5))
    best = exhaustive.equivalent_income(
        _RETIREMENT_AGE,
        saver["balance"],
        [life],
        rate=0.015,
        fee=0.006,
        volatility=0.16,
        premium=0.16 * 0.28,
        most_stock=0.7,
        risk_aversion=risk_aversion,
        saving=((1 - _TAX) * saver["contribution_rate"] * pay, 1 - _TAX),
        fineness=fineness,
    )
    return promised / best - 1


def _simulated(saver, plan, paths, strategy="constrained"):
    steps = 4 * (_RETIREMENT_AGE - saver["age"])
    return simulate(saver, plan, strategy=strategy, paths=paths, steps=steps, seed=1)


def against_paths(saver, plan, paths=40_000):
    """The errors of the promised equivalent income, worst percentile, mean and deviation; and the simulation."""
    result = _simulated(saver, plan | {"goal": LIFETIME}, paths)
    promised = {name: figure.item() for name, figure in result.advice.constrained.items()}
    errors = (
        result.advice.lifetime["equivalent_income"].item() / result.equivalent_income - 1,
        max(
            abs(promised[f"at_retirement_{p}"] / result.by_age[f"balance_{p}"][-1] - 1) for p in _PERCENTILES
        ),
        promised["expected_payout"] / result.payout["mean"] - 1,
        promised["payout_sd"] / result.payout["sd"] - 1,
    )
    return np.abs(errors), result


def leads(saver, plan, ours, paths=40_000):
    """A simulated equivalent income over those of the glide path, plain mean-variance and the benchmark, less 1.

    Plain mean-variance aims at the glide path's expected payout.
    """
    benchmark = plan | {"goal": {"benchmark": "glide_path"}}
    glide = _simulated(saver, benchmark, paths, "glide_path")
    plain = plan | {"goal": {"expected_payout": glide.payout["mean"]}}
    others = glide, _simulated(saver, plain, paths), _simulated(saver, benchmark, paths)
    return [ours.equivalent_income / other.equivalent_income - 1 for other in others]


def _saver(random):
    age, salary = int(random.integers(22, 65)), float(np.exp(random.uniform(np.log(3e4), np.log(2e5))))
    balance = salary * (age - 20) * float(random.uniform(0.02, 0.2))
    sex = str(random.choice(["male", "female"]))
    return {"age": age, "sex": sex, "salary": salary, "balance": balance, "contribution_rate": 0.12}


def main(seed=1, count=10):
    random = np.random.default_rng(seed)
    errors = [against_exhaustive(_saver(random), float(random.choice([2, 5, 8])), 2) for _ in range(count)]
    print(f"Against the exhaustive programme, {count} savers: {min(errors):+.2%} to {max(errors):+.2%}")
    for name in "au-super", "us-401k":
        plan, errors, gains = json.loads((PLANS / f"{name}.json").read_text()) | {"as_of": AS_OF}, [], []
        for _ in range(count):
            # A simulation scores no choice of a claiming age, so one is given.
            saver = _saver(random) | {"claiming_age": 67}
            plan["lifetime"] = {"risk_aversion": float(random.choice([2, 5, 5, 8]))}
            found, result = against_paths(saver, plan)
            errors.append(found)
            gains.append(leads(saver, plan, result))
        print(f"{name}, {count} savers")
        for figure, error in zip(
            ("equivalent income", "percentiles", "mean", "deviation"), np.max(errors, 0), strict=True
        ):
            print(f"  {figure} within {error:.2%}")
        for other, gain in zip(("glide path", "plain goal", "benchmark"), np.transpose(gains), strict=True):
            print(
                f"  over the {other}: {gain.min():+.2%} to {gain.max():+.2%}, median {np.median(gain):+.2%}"
            )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
