"""Measures each strategy's equivalent income in the model, in other markets and on history, and prints the results.

    python -m benchmarks.evidence JSTdatasetR6.xlsx > benchmarks/evidence.md

docs/history.md says where to get the file. `evidence.md.jinja`, beside this, states the method and lays out the tables.
Each measurement is a row: a dict of the person, the risk aversion, the world, the strategy and its figures.
"""

import argparse
import math
import sys
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from pathlib import Path

import jinja2
import numpy as np

from benchmarks.fund import PLANS, one_by_one, ordinary_members
from glidecover import History, InputError, Market, advise, calibrate, simulate, simulate_retiree
from glidecover.advice.accounts import account_of, benchmark_of, policy_of
from glidecover.advice.comparison import of_scores
from glidecover.advice.experiment import Experiment
from glidecover.advice.for_life import lifetime_answer
from glidecover.advice.lifetime_goal import _retiring, saving_of
from glidecover.advice.result import workings_of
from glidecover.advice.retiree import RETIREE, advice_and_life
from glidecover.constrained.sharing.tables import Tables
from glidecover.fields import checked
from glidecover.lifetime.household import terms_of
from glidecover.plan.basis import basis_of
from glidecover.simulation.backtest import Backtest
from glidecover.simulation.limited import LimitedTrader, Policy
from glidecover.simulation.percentiles import share_below
from glidecover.simulation.protocol import BALANCE
from glidecover.simulation.retirement import follow, yearly_dynamics
from glidecover.simulation.run import Sample, Simulation, run_together
from glidecover.simulation.scenarios import GROUP
from glidecover.simulation.scoring import Score
from glidecover.simulation.stress import Stress
from glidecover_service.launch.history_commands import read_files

RISK_AVERSIONS = (2, 5, 8)
CAP_AGE, CAP = 60, 0.7
PATHS, SEED, CHOOSING_SEED = 4096, 1, 2
STOCK_WEIGHTS, DRAW_MULTIPLES = np.arange(11) / 10, np.arange(8, 31) / 10
AU, US, AS_OF = "au-super", "us-401k", "2026-10-01"
SAVERS = {
    f"{country}, {age}": (
        plan,
        {"age": age, "balance": balance, "salary": salary, "sex": "female", "contribution_rate": 0.12}
        | {"partner": False, "homeowner": True, "cover_election": "opted_out"},
    )
    for country, plan in (("Australian", AU), ("US", US))
    for age, balance, salary in ((25, 15_000, 60_000), (40, 150_000, 95_000), (55, 350_000, 100_000))
}
_SINGLE = {"age": 67, "sex": "female", "household": {"partner": False, "homeowner": True}}
_COUPLE = _SINGLE | {"household": {"partner": True, "homeowner": True, "partner_balance": 400_000}}
RETIREES = {
    "Australian, 150,000": (AU, _SINGLE | {"balance": 150_000}),
    "Australian, 500,000": (AU, _SINGLE | {"balance": 500_000}),
    "Australian couple, 800,000": (AU, _COUPLE | {"balance": 400_000}),
    "US, 150,000": (US, _SINGLE | {"balance": 150_000, "benefit_paid": 1800}),
    "US, 500,000": (US, _SINGLE | {"balance": 500_000, "benefit_paid": 2500}),
    "US couple, 800,000": (US, _COUPLE | {"balance": 400_000, "benefit_paid": 2500}),
}
MARKETS = {
    name: Market(rate, reversion, rate, rate_volatility, 10.0, volatility, correlation, bond_sharpe, sharpe)
    for name, rate, reversion, rate_volatility, volatility, correlation, bond_sharpe, sharpe in (
        ("Low returns", 0.0, 0.3, 0.008, 0.18, 0.0, 0.1, 0.14),
        ("High and unsteady rates", 0.03, 0.12, 0.016, 0.22, 0.3, 0.2, 0.2),
        ("Well-paid stock", 0.01, 0.25, 0.012, 0.15, -0.2, 0.05, 0.42),
    )
}
COUNTRIES = (
    *("Australia", "Belgium", "Denmark", "Finland", "France", "Germany", "Italy", "Japan"),
    *("Netherlands", "Norway", "Portugal", "Spain", "Sweden", "Switzerland", "UK", "USA"),
)
HOME = {AU: "Australia", US: "USA"}
STRESSES = {
    "A crash now": {"event": "crash"},
    "A crash a year before retirement": {"event": "crash", "when": "before_retirement"},
    "Half the equity premium": {"event": "low_equity_premium"},
    "Inflation now": {"event": "inflation"},
    "Inflation just before retirement": {"event": "inflation", "when": "before_retirement"},
}


@dataclass(frozen=True, eq=False)
class World:
    """What the strategies believe, and what happens. A market of None is the plan's."""

    group: str
    name: str
    believed: Market | None = None
    actual: Market | None = None
    history: History | None = None
    block_years: float | None = None
    stress: dict | None = None

    @property
    def events(self):
        backtest = Backtest.given(self.history, self.block_years)
        return {"backtest": backtest, "stress": self.stress and Stress.of(self.stress)}


MODEL = World("model", "The plan's market")


def years_of(history):
    return f"{history.label(0)} to {history.label(-1)}"


def worlds_of(histories, home):
    """Every test of a plan. Those in the group `other` that need a history take its own country's."""
    history = histories[home]
    middle = int(history.label(len(history) // 2))
    fitted = calibrate(history.between(last=middle - 1)).market
    # Paths start in any year, so no one year's short rate is today's.
    fitted = replace(fitted, short_rate=fitted.long_run_rate)
    return [
        MODEL,
        *(World("known", name, market, market) for name, market in MARKETS.items()),
        *(World("unknown", name, None, market) for name, market in MARKETS.items()),
        *(World("history", f"{name}, {years_of(each)}", history=each) for name, each in histories.items()),
        World("other", "Own country, in runs of 1 year", history=history, block_years=1),
        World("other", "Own country, in runs of 20 years", history=history, block_years=20),
        World(
            "other", "Own country's second half, fitted to its first", fitted, fitted, history.between(middle)
        ),
        *(World("other", name, stress=stress) for name, stress in STRESSES.items()),
    ]


def plan_of(name, risk_aversion=5, market=None, **lifetime):
    limits = [{"from_age": CAP_AGE, "weight": CAP}]
    block = {"risk_aversion": risk_aversion, "max_stock_by_age": limits, **lifetime}
    return PLANS[name] | {"as_of": AS_OF, "lifetime": block} | ({"market": market} if market else {})


@dataclass(frozen=True)
class Capped:
    """A policy whose stock over the cap goes into bonds. A given `stock` replaces its own weights."""

    policy: Policy
    stock: float | None = None

    def decide(self, age, *state):
        bond, stock, cover = self.policy.decide(age, *state)
        if self.stock is not None:
            bond, stock = np.ones(len(cover)), np.full(len(cover), self.stock)
        allowed = np.minimum(stock, CAP if age >= CAP_AGE else 1.0)
        return bond + stock - allowed, allowed, cover


class Saver:
    """One saver's strategies, solved under a plan."""

    def __init__(self, member, plan, steps_a_year=1):
        benchmark = advise(member, plan)
        same_mean = {"expected_payout": benchmark.constrained["expected_payout"].item()}
        plain, lifetime = (
            advise(member, plan | {"goal": goal}) for goal in (same_mean, {"strategy": "lifetime"})
        )
        self.work, self.glide_path = workings_of(lifetime), benchmark_of(workings_of(benchmark))
        advised = {"Plain mean-variance": plain, "Benchmark goal": benchmark, "Lifetime goal": lifetime}
        self.policies = {name: policy_of(workings_of(each), Tables()) for name, each in advised.items()}
        steps = steps_a_year * math.ceil(self.work.members.retirement_age.item() - member["age"])
        self.experiment = Experiment(
            advice=lifetime,
            tables=Tables(),
            strategies=(),
            glide_path={},
            paths=PATHS,
            steps=steps,
            seed=SEED,
        )

    def follow(self, policies, world=MODEL, seed=SEED, scorer=None):
        """Each policy's figures against the glide path's, on the same paths."""
        setting, scorer = self.experiment.setting, scorer or self.experiment.scorer
        setting = replace(setting, market=world.actual or setting.market, **world.events)
        policies, account = {"Glide path": self.glide_path} | policies, account_of(self.work)
        simulations = [Simulation(LimitedTrader(setting, account, p), 0.0, scorer) for p in policies.values()]
        sample = Sample.of(PATHS, setting.grid.steps, seed)
        tallies = run_together(simulations, sample, range(sample.blocks))
        scores, fans = [scorer.score(each) for each in tallies], [each.fan(BALANCE) for each in tallies]
        return {
            name: against(score, scores[0])
            | {p: fan[p][-1] / fans[0][p][-1] - 1 for p in ("p5", "p50", "p95")}
            for name, score, fan in zip(policies, scores, fans, strict=True)
        }

    def best_fixed_stock(self):
        weights = STOCK_WEIGHTS[terms_of(self.work.basis).max_stock_weight >= STOCK_WEIGHTS].tolist()
        found = self.follow({each: Capped(self.glide_path, each) for each in weights}, seed=CHOOSING_SEED)
        return max(weights, key=lambda each: found[each]["income"])

    def strategies(self, fixed_stock):
        fixed = {
            "Most stock": Capped(self.glide_path, 1.0),
            "Simple rule": Capped(self.glide_path, fixed_stock),
        }
        return fixed | {name: Capped(policy) for name, policy in self.policies.items()}


@cache
def solved_saver(person, rho, market):
    name, member = SAVERS[person]
    return Saver(member, plan_of(name, rho, market))


def against(score, default):
    paired = of_scores(score, default)
    return {"income": score.income, "gain": paired["gain"], "error": paired["gain_se"]}


def fixed_rule(life, stock, multiple):
    """The retirement at this weight in stock, with the rest in bonds, and this multiple of the default draw."""
    retirement = life.plan.retirement
    least = retirement.household.least_draw
    draws = np.clip(multiple * np.maximum(least, retirement.lifetime["default_draw"]), least, 1.0)
    household, mixes = (
        retirement.household._replace(least_draw=draws),
        retirement.mixes.held(stock, 1 - stock),
    )
    return retirement.solved(household, mixes, 0.0, fixed_draw=0.0)


def best_rule(life, retiring):
    """The weight and the multiple that are worth most to someone who reaches retirement in these ways."""
    rules = product(STOCK_WEIGHTS[STOCK_WEIGHTS <= CAP].tolist(), DRAW_MULTIPLES.tolist())
    return max(
        rules, key=lambda rule: life.plan.yardstick.equivalent_income(fixed_rule(life, *rule), retiring)
    )


def follow_retiree(plan, life, choices, world):
    """Each way through retirement against the default, on the same paths."""
    basis, yardstick, choices = basis_of(plan), life.plan.yardstick, {"Default": life.plan.default} | choices
    dynamics = yearly_dynamics(world.actual or basis.market, len(yardstick.in_state), **world.events)
    scenarios = dynamics.scenarios(PATHS // GROUP, np.random.SFC64(SEED))
    starts = [life.start(choice, life.advised.balances) for choice in choices.values()]
    outcomes = follow(starts, dynamics, scenarios, terms_of(basis), yardstick.preferences)

    def score(utilities):
        mean, power = utilities.mean(), yardstick.preferences.power
        return Score(
            yardstick.as_income(mean ** (1 / power)), (utilities / mean - 1) / power / len(utilities)
        )

    return {
        name: against(score(each.utilities), score(outcomes[0].utilities))
        | {"estate": each.expected_estate, "cut": each.chance_of_cut}
        for name, each in zip(choices, outcomes, strict=True)
    }


def rows_of(found, person, risk_aversion, world, **more):
    names = {"person": person, "rho": risk_aversion, "group": world.group, "world": world.name}
    return [names | {"strategy": strategy} | figures | more for strategy, figures in found.items()]


def check_against_library(figures, income):
    if not math.isclose(figures["income"], income, rel_tol=1e-9):
        sys.exit(f"This script gives {figures['income']} where the library gives {income}.")


def saver_rows(person, rho, worlds):
    name, member = SAVERS[person]
    solved = {world.believed: solved_saver(person, rho, world.believed) for world in worlds}
    stock, steps = solved[None].best_fixed_stock(), solved[None].experiment.steps
    for world in worlds:
        saver = solved[world.believed]
        found = saver.follow(saver.strategies(stock), world, scorer=solved[world.actual].experiment.scorer)
        if world is MODEL or world.name.startswith(HOME[name]):
            plan = plan_of(name, rho) | {"goal": {"strategy": "lifetime"}}
            result = simulate(member, plan, history=world.history, paths=PATHS, steps=steps, seed=SEED)
            check_against_library(found["Lifetime goal"], result.equivalent_income)
        yield from rows_of(found, person, rho, world, stock=stock)


def retiree_rows(person, rho, worlds, **lifetime):
    name, retiree = RETIREES[person]
    plans = {world.believed: plan_of(name, rho, world.believed, **lifetime) for world in worlds}
    lives = {m: advice_and_life(basis_of(plan), checked(RETIREE, retiree))[1] for m, plan in plans.items()}
    plan, life = plans[None], lives[None]
    stock, multiple = best_rule(life, life.advised)
    simple, most = fixed_rule(life, stock, multiple), fixed_rule(life, CAP, 1.0)
    for world in worlds:
        if (world.stress or {}).get("when"):
            continue
        choices = {"Most stock": most, "Simple rule": simple, "Advice": lives[world.believed].plan.advised}
        found = follow_retiree(plan, life, choices, world)
        if world is MODEL or world.name.startswith(HOME[name]):
            result = simulate_retiree(retiree, plan, history=world.history, paths=PATHS, seed=SEED)
            check_against_library(found["Advice"], result.advised["equivalent_income"])
            check_against_library(found["Default"], result.default["equivalent_income"])
        yield from rows_of(found, person, rho, world, stock=stock, multiple=multiple)


def whole_life_row(person, rho):
    """What a saver's answer promises from today to the end of life, and the same for simple rules throughout."""
    saver = solved_saver(person, rho, None)
    work = saver.work
    life = saving_of(work.basis, work.members, work.constrained.own_terms, 0).life
    answer, _ = lifetime_answer(work.basis, life)
    fixed = Capped(saver.glide_path, saver.best_fixed_stock())
    retiring = _retiring(saver.experiment.setting, account_of(work), fixed)
    simple = life.plan.yardstick.equivalent_income(fixed_rule(life, *best_rule(life, retiring)), retiring)
    return answer | {"person": person, "rho": rho, "simple": simple / answer["default_equivalent_income"] - 1}


def lead_rows(name, count=60):
    """The lifetime goal's lead over each other strategy, for made-up members with cover who trade each quarter."""
    members = one_by_one(ordinary_members(count, seed=28 + list(HOME).index(name)))
    for number, member in enumerate(members):
        # Whole ages put the cap's birthday at the start of a step.
        member["age"], rho = math.floor(member["age"]), RISK_AVERSIONS[number % len(RISK_AVERSIONS)]
        saver = Saver(member, plan_of(name, rho), steps_a_year=4)
        plain, benchmark, ours = saver.policies.values()
        found = saver.follow(
            {
                "Plain mean-variance": Capped(plain),
                "Benchmark goal": Capped(benchmark),
                "Plain mean-variance, with no cap by age": plain,
                "Benchmark goal, with no cap by age": benchmark,
                "Lifetime goal": ours,
            }
        )
        income = found.pop("Lifetime goal")["income"]
        for strategy, figures in found.items():
            yield {
                "plan": name,
                "rho": rho,
                "strategy": strategy,
                "lead": income / figures["income"] - 1,
            } | member


def with_steady_bond(history):
    """The bond earns its own average real return in every year."""
    prices = 1 + history.inflation
    steady = np.exp(np.mean(np.log((1 + history.bond_return) / prices)))
    return History(history.starts, **history.series | {"bond_return": steady * prices - 1})


def floor_rows(person, histories):
    """How often the benchmark goal and the glide path end below the goal's floor, as the plan stands."""
    name, member = SAVERS[person]
    plan, history = plan_of(name), histories[HOME[name]]
    member = {fact: value for fact, value in member.items() if fact != "cover_election"}
    promised = advise(member, plan).constrained
    floor, middle = promised["floor"].item(), int(history.label(len(history) // 2))
    yield {"person": person, "trial": "Promised", "chances": [promised["chance_below_floor"].item()]}
    trials = {
        "The plan's market": {},
        "Own country": {"history": history},
        "Own country's first half": {"history": history.between(last=middle - 1)},
        "Own country's second half": {"history": history.between(middle)},
        "Own country, in runs of 1 year": {"history": history, "block_years": 1},
        "Own country, with a steady bond": {"history": with_steady_bond(history)},
        **{label: {"stress": stress} for label, stress in STRESSES.items()},
    }
    options = {"paths": 5 * PATHS, "steps": 1, "seed": SEED}
    for trial, events in trials.items():
        results = (
            simulate(member, plan, strategy=strategy, **events, **options)
            for strategy in ("constrained", "glide_path")
        )
        yield {
            "person": person,
            "trial": trial,
            "chances": [each.probability_below_floor for each in results],
        }
    higher = advise(member, plan | {"goal": plan["goal"] | {"floor": 1.15 * floor}})
    experiment = Experiment(
        advice=higher,
        tables=Tables(),
        strategies=("constrained",),
        glide_path={},
        backtest=Backtest.of(history),
        **options,
    )
    below = share_below(experiment.run()["constrained"].age_quantiles[-1, BALANCE], floor)
    yield {"person": person, "trial": "Own country, asking for a floor 15% higher", "chances": [below]}


def measure(name, histories):
    """Yield each kind of row for one plan, with its name."""
    worlds = worlds_of(histories, HOME[name])
    savers, retirees = (
        [(person, rho) for person, rho in product(people, RISK_AVERSIONS) if people[person][0] == name]
        for people in (SAVERS, RETIREES)
    )
    # A market's tables are solved once only if all who need them come together.
    for market in reversed(dict.fromkeys(world.believed for world in worlds)):
        for person, rho in savers:
            solved_saver(person, rho, market)
    yield "savers", [row for each in savers for row in saver_rows(*each, worlds)]
    yield "whole_lives", [whole_life_row(*each) for each in savers]
    yield "floors", [row for person in dict(savers) for row in floor_rows(person, histories)]
    yield "leads", list(lead_rows(name))
    yield "retirees", [row for each in retirees for row in retiree_rows(*each, worlds)]
    yield "bequests", [row for each in retirees for row in retiree_rows(*each, [MODEL], bequest=0.9)]
    solved_saver.cache_clear()


def read_histories(path):
    return {name: read_files([path], {"country": name}).history.complete()[0] for name in COUNTRIES}


def where(rows, **wanted):
    return [row for row in rows if all(row[name] == value for name, value in wanted.items())]


def column(rows, name):
    return [row[name] for row in rows]


def by_risk_aversion(rows, name="gain", how="mean", form="+.1f", scale=100):
    """A cell: the mean, `min` or `max` of a figure at each risk aversion."""
    figures = (getattr(np, how)(column(where(rows, rho=rho), name)) * scale for rho in RISK_AVERSIONS)
    return " / ".join(format(figure, form.replace("+", "+z")) for figure in figures)


def beside(rows, strategy, other):
    """One strategy's rows, with its `lead` over the other in each."""
    pairs = zip(where(rows, strategy=strategy), where(rows, strategy=other), strict=True)
    return [ours | {"lead": ours["income"] / theirs["income"] - 1} for ours, theirs in pairs]


def report(rows):
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    templates = jinja2.Environment(loader=loader, trim_blocks=True, undefined=jinja2.StrictUndefined)
    templates.filters |= {
        "where": where,
        "column": column,
        "cell": by_risk_aversion,
        "beside": beside,
        "change": lambda share, digits=1: f"{100 * share:+z.{digits}f}",
        "percent": lambda share, digits=0: f"{share:.{digits}%}",
        "money": lambda amount, digits=-3: f"{round(amount, digits):,.0f}",
    }
    return templates.get_template("evidence.md.jinja").render(**rows, markets=MARKETS, paths=PATHS)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", type=Path, help="the Jordà-Schularick-Taylor workbook")
    try:
        histories = read_histories(parser.parse_args().file)
    except InputError as error:
        parser.error(str(error))
    rows = {}
    for name in HOME:
        for kind, found in measure(name, histories):
            print(f"{name}: {kind} done", file=sys.stderr)
            rows.setdefault(kind, []).extend(found)
    print(report(rows))


if __name__ == "__main__":
    main()
