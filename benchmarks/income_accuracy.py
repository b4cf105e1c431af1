"""Total income as advice gives it, against simulation: `python -m benchmarks.income_accuracy`."""

from glidecover_service.launch.process import use_one_core

use_one_core()

import numpy as np  # noqa: E402

import glidecover  # noqa: E402
from benchmarks.fund import PLANS, one_by_one, ordinary_members  # noqa: E402
from glidecover.advice.result import workings_of  # noqa: E402
from glidecover.retirement.drawdown import total_incomes  # noqa: E402
from glidecover.retirement.retirees import retirees  # noqa: E402

MEMBERS, PATHS, PERCENTILES = 30, 40_000, ("p5", "p25", "p50", "p75", "p95")


def errors(member, plan, strategy):
    """The advice's total income over the simulation's, less 1, at each percentile."""
    # The closed form borrows, so it must trade more often than a plan does to keep its promise.
    steps = max(round((26 if strategy == "optimal" else 4) * (67 - member["age"])), 4)
    result = glidecover.simulate(member, plan, strategy=strategy, paths=PATHS, steps=steps, seed=1)
    work = workings_of(result.advice)
    balances = np.array([[result.by_age[f"balance_{name}"][-1]] for name in PERCENTILES])
    simulated = total_incomes(retirees(work.basis, work.members), balances).ravel()
    return np.array([result.advice.income[f"total_{name}"].item() for name in PERCENTILES]) / simulated - 1


def with_family(member):
    household = {
        "partner": True,
        "children_ages": [max(member["age"] - 36, 0)],
        "debts": 3 * member["salary"],
    }
    return member | {"household": household}


def at_usual_mean(member, plan):
    return member | {"expected_payout": glidecover.advise(member, plan).constrained["expected_payout"].item()}


def main():
    members = one_by_one(ordinary_members(MEMBERS, seed=7))
    print(f"The largest error among {MEMBERS} members, at {', '.join(PERCENTILES)}")
    for name in "au-super", "us-401k":
        plan = PLANS[name] | {"as_of": "2026-10-01", "income": {"to_age": 92}}
        bare = {
            block: plan[block] for block in ("market", "contributions", "state_pension", "income", "as_of")
        }
        aimed = [at_usual_mean(member, plan) for member in members]
        cases = {
            "benchmark": (members, plan, "constrained"),
            "benchmark, with a family's need": (map(with_family, members), plan, "constrained"),
            "unprotected": (aimed, plan, "constrained"),
            "no rules": ([member | {"contribution_rate": 0.12} for member in aimed], bare, "optimal"),
        }
        for case, (some, assumptions, strategy) in cases.items():
            found = np.abs([errors(member, assumptions, strategy) for member in some])
            print(f"{name}, {case}:", *(f"{worst:.1%}" for worst in found.max(axis=0)), flush=True)


if __name__ == "__main__":
    main()
