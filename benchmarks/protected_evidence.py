"""Protected advice against the glide path, by a simulation in which weights and cover are reset twice a year.

python benchmarks/protected_evidence.py [--members N] [--stated N] [--paths N] [--plans NAME ...]
    [--unhedged VOLATILITY [--unaware]]

benchmarks/README.md gives what this printed.
"""

import argparse
import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from fund import PLANS, one_by_one, ordinary_members

from glidecover import advise
from glidecover.advice.accounts import account_of, benchmark_of, policy_of
from glidecover.advice.figures import OUTCOMES
from glidecover.advice.result import workings_of
from glidecover.constrained.sharing.tables import Tables
from glidecover.constrained.solver.percentiles import PERCENTS
from glidecover.simulation.limited import LimitedTrader
from glidecover.simulation.protocol import BALANCE
from glidecover.simulation.scenarios import GROUP
from glidecover.simulation.setting import Setting

RESETS_A_YEAR = 2
EVERY_MEMBER = {"mean": 0.99, "p50": 0.99, "p5": 0.99, "worst_5_mean": 0.96, "p25": 0.92}
AGES = (18, 30, 40, 45, 50, 55, 60, 67)


class Measured(NamedTuple):
    """The arrays follow `OUTCOMES`."""

    plan: str
    member: dict
    follows_glide_path: bool
    flagged: bool
    ratios: np.ndarray  # simulated, over the simulated glide path
    errors: np.ndarray  # promised over simulated, less 1
    glide_errors: np.ndarray


def simulated(work, policy, paths, seed, unhedged):
    """A survivor's outcomes."""
    members, basis = work.valued.members, work.basis
    age, retirement_age = members.age.item(), members.retirement_age.item()
    money = members.balance.item(), members.contribution.item()
    steps = math.ceil(RESETS_A_YEAR * (retirement_age - age))
    pay = replace(basis.contributions, unhedged_volatility=unhedged)
    setting = Setting(basis.market, pay, members.lifetimes[0], age, retirement_age, *money, steps)
    trader = LimitedTrader(setting, account_of(work), policy)
    scenarios = trader.dynamics.scenarios(paths // GROUP, np.random.SFC64(seed))
    accounts = trader.open(scenarios)
    for step in range(setting.grid.steps):
        accounts.decide(step)
        scenarios.advance(step)
        accounts.advance(step)
    order = np.argsort(accounts.figures[BALANCE])
    balance, weights = (
        accounts.figures[BALANCE][order],
        trader.dynamics.weights(scenarios.exposure, setting.grid.steps)[order],
    )
    weights /= weights.sum()
    ranks, mean = np.cumsum(weights) - weights / 2, weights @ balance
    worst = np.average(balance[ranks < 0.05], weights=weights[ranks < 0.05])
    return np.r_[
        np.interp(np.array(PERCENTS) / 100, ranks, balance),
        worst,
        mean,
        math.sqrt(weights @ (balance - mean) ** 2),
    ]


def measure(plan, member, paths, seed, unhedged):
    """`unhedged` is the risk that pay really has, whatever the plan says."""
    advice = advise(member, PLANS[plan])
    work, follows = workings_of(advice), "strategy" in advice.next_goal()
    glide = simulated(work, benchmark_of(work), paths, seed, unhedged)
    own = glide if follows else simulated(work, policy_of(work, Tables()), paths, seed, unhedged)
    promised, promised_glide = (
        np.concatenate([advice.constrained[f"{block}_{name}"] for name in OUTCOMES])
        for block in ("at_retirement", "benchmark")
    )
    flagged = advice.warnings["promise_approximate"].item()
    return Measured(
        plan, member, follows, flagged, own / glide, promised / own - 1, promised_glide / glide - 1
    )


def stated_goals(count, paths, unhedged):
    """The promise for goals with a figure, a floor and perhaps a death benefit, from timid to out of reach."""
    random, rows = np.random.default_rng(3), []
    for seed, member in enumerate(one_by_one(ordinary_members(count, seed=4))):
        plan = list(PLANS)[seed % len(PLANS)]
        member["age"] = round(67 - 42 * random.uniform(0.05, 1) ** 1.5, 2)
        usual = advise(member, PLANS[plan]).constrained
        member["expected_payout"] = usual["expected_payout"].item() * random.uniform(0.8, 1.15)
        member["floor"] = usual["benchmark_p5"].item() * random.uniform(0.6, 1.25) * (seed % 5 > 0)
        if seed % 3 == 0:
            member["death_benefit"] = member["salary"] * random.uniform(3, 12)
        rows.append(measure(plan, member, paths, seed, unhedged))
    return rows


def column(rows, field, name):
    return np.array([getattr(row, field)[OUTCOMES.index(name)] for row in rows])


def report(rows):
    for name, least in EVERY_MEMBER.items():
        ratios = column(rows, "ratios", name)
        print(f"  {name}: lowest {ratios.min():.3f}; {(ratios < least).sum()} under the target of {least}")
    for low, high in pairwise(AGES):
        aged = [row for row in rows if low <= row.member["age"] < high]
        if own := [row for row in aged if not row.follows_glide_path]:
            spans = (
                f"{name} {column(own, 'ratios', name).min():.3f} to {column(own, 'ratios', name).max():.3f}"
                for name in ("p50", "sd", "p1", "p10", "p95")
            )
            print(
                f"  {low} to {high - 1}: {len(own)} of {len(aged)} leave the glide path; {', '.join(spans)}"
            )
        else:
            print(f"  {low} to {high - 1}: none of {len(aged)} leaves the glide path")


def report_promise(rows):
    trusted = [row for row in rows if not row.flagged]
    for field in "errors", "glide_errors":
        worst = (f"{name} {np.abs(column(trusted, field, name)).max():.1%}" for name in OUTCOMES)
        print(f"  worst {field}, {len(trusted)} of {len(rows)} not flagged: {', '.join(worst)}")
    off = (
        np.abs([column(trusted, "errors", name) for name in ("p5", "p10", "p25", "p50", "p75", "p95")]).max(
            axis=0
        )
        > 0.03
    )
    print(f"  {off.sum()} of those miss a percentile from the 5th to the 95th by over 3%", flush=True)


def first_advice(plan, count=5000):
    """What an ordinary fund is told, and how far 1% more balance moves a weight on the same strategy."""
    members = ordinary_members(count)
    advice = advise(members, PLANS[plan])
    figures, warnings, age = advice.constrained, advice.warnings, members["age"]
    least = figures["cover"] <= figures["cover_floor"]
    insured = (age < 55) & ~warnings["cover_withheld"]
    print(
        f"  of {count}: {np.mean(figures['stock_weight'][age > 62] > 0.8):.1%} past 62 hold over 80% stock; "
        f"{least[insured].mean():.1%} of those eligible below 55 get the least cover; "
        f"{warnings['promise_approximate'].mean():.1%} are flagged"
    )
    on_table, random = np.flatnonzero(~warnings["glide_path_advised"] & (age < 62)), np.random.default_rng(2)
    if len(on_table):
        rows = on_table.repeat(20)
        later = {name: values[rows] for name, values in members.items()}
        later |= {"aspiration": figures["aspiration"][rows], "floor": figures["floor"][rows]}
        later |= {
            "age": random.uniform(age[rows], 62),
            "balance": later["aspiration"] * random.uniform(0.01, 1, len(rows)),
        }
        before, after = (
            advise(later | {"balance": more * later["balance"]}, PLANS[plan]).constrained
            for more in (1, 1.01)
        )
        moves = np.abs(
            [after[f"{asset}_weight"] - before[f"{asset}_weight"] for asset in ("stock", "bond", "cash")]
        )
        print(
            f"  in {len(rows)} later states, 1% more balance moves the three weights by {moves.max(axis=1).round(3)}"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--members", type=int, default=200, help="for each plan")
    parser.add_argument("--stated", type=int, default=120, help="members with stated goals, over all plans")
    parser.add_argument("--paths", type=int, default=32_000)
    parser.add_argument("--plans", nargs="*", default=list(PLANS), choices=PLANS)
    parser.add_argument(
        "--unhedged", type=float, default=0.0, help="the volatility of pay that cannot be hedged"
    )
    parser.add_argument(
        "--unaware", action="store_true", help="pay has that risk, but the advice is not told"
    )
    options = parser.parse_args()
    for plan in PLANS.values():
        told = 0.0 if options.unaware else options.unhedged
        plan["contributions"] = plan.get("contributions", {}) | {"unhedged_volatility": told}
    for plan in options.plans:
        print(plan, flush=True)
        first_advice(plan)
        members = one_by_one(ordinary_members(options.members, seed=10 + list(PLANS).index(plan)))
        rows = [
            measure(plan, member, options.paths, seed, options.unhedged)
            for seed, member in enumerate(members)
        ]
        report(rows)
        report_promise(rows)
    if options.stated:
        print("stated goals", flush=True)
        report_promise(stated_goals(options.stated, options.paths, options.unhedged))


if __name__ == "__main__":
    main()
