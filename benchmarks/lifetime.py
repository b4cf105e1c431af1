"""A retiree's solve beside HARK's, and whole answers and censuses for life beside a benchmark goal's."""

import json
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.fund import PLANS, ordinary_members, without_additions
from benchmarks.load import load
from benchmarks.members import measured_command, timed_census
from benchmarks.serving import bodies
from benchmarks.simulations import started
from benchmarks.timing import Row, interleaved, processor_seconds
from benchmarks.yearly import DISCLOSURES, with_households
from glidecover.advice.retiree import advice_and_life
from glidecover.lifetime.mixes import in_retirement
from glidecover.lifetime.solver import grid_around, solve
from glidecover.plan.basis import basis_of

_PENSION, _RATE, _VOLATILITY, _SHARPE = 20_000.0, 0.01, 0.16, 0.28
_FLAT = {
    "state_pension": {"scheme": "flat", "amount": _PENSION},
    "market": {
        "short_rate": _RATE,
        "long_run_rate": _RATE,
        "rate_volatility": 1e-6,
        "stock_volatility": _VOLATILITY,
        "stock_risk_price": _SHARPE,
    },
    "lifetime": {},
}
_BALANCES = 1e5, 5e5, 1.5e6
# HARK's numbers of balances, of weights and of returns. The first are its defaults, and the last stand for the truth.
_HARK_GRIDS = (200, 25, 5), (200, 25, 20), (200, 25, 80), (300, 25, 320)


def _hark(surviving, balances, weights, returns):
    """The same retiree, with money in units of the pension. HARK's `RiskyStd` is of log returns."""
    from HARK.ConsumptionSaving.ConsPortfolioModel import PortfolioConsumerType

    years = len(surviving)
    certain = {"PermShkStd": [0.0] * years, "TranShkStd": [0.0] * years, "PermShkCount": 1, "TranShkCount": 1}
    return PortfolioConsumerType(
        cycles=1,
        T_cycle=years,
        CRRA=5.0,
        DiscFac=1.0,
        LivPrb=surviving,
        Rfree=[math.exp(_RATE)] * years,
        PermGroFac=[1.0] * years,
        UnempPrb=0.0,
        RiskyAvg=math.exp(_RATE + _SHARPE * _VOLATILITY),
        RiskyStd=_VOLATILITY,
        aXtraMax=400,
        aXtraCount=balances,
        ShareCount=weights,
        RiskyCount=returns,
        **certain,
    )


def lifetime_solve(folder: Path) -> Iterator[object]:
    np.empty(30 * 2**20, np.uint8)  # See `peers.hark_portfolio`.
    basis = basis_of(_FLAT)
    plans = [
        advice_and_life(basis, {"age": 67.0, "sex": "female", "balance": each})[1].plan for each in _BALANCES
    ]
    household, preferences = plans[1].advised.solution.household, plans[1].yardstick.preferences
    mixes, surviving = in_retirement(basis, household, 5.0, 0.0).choices, household.moves[:-1, 0, 0].tolist()
    agents, found = [_hark(surviving, *grids) for grids in _HARK_GRIDS], []
    for agent in agents:
        agent.solve()
        first, cash = agent.solution[0], np.array(_BALANCES) / _PENSION + 1
        found.append(np.array([_PENSION * first.cFuncAdj(cash), first.ShareFuncAdj(cash)]))
    ours = np.transpose(
        [plan.advised.solution.first_year(each)[:2] for plan, each in zip(plans, _BALANCES, strict=True)]
    ) + np.array([[_PENSION], [0]])

    def error(answer):
        spending, stock = np.abs(answer[0] / found[-1][0] - 1).max(), np.abs(answer[1] - found[-1][1]).max()
        return f"spending within {spending:.2%} and stock within {stock:.3f} of HARK's on its finest grids"

    yield f"Ours: {error(ours)}"
    for grids, agent, answer in zip(_HARK_GRIDS[:-1], agents, found, strict=False):
        mine, theirs = interleaved(
            lambda: processor_seconds(
                lambda: solve(household, preferences, mixes, grid_around(_BALANCES[1]))
            ),
            lambda agent=agent: processor_seconds(agent.solve),
            rounds=5,
        )
        yield Row("A single retiree's solve", mine, f"HARK's with {grids[2]} returns", theirs, faster_by=300)
        yield f"    HARK: {error(answer)}"


def lifetime_answer(folder: Path) -> Iterator[object]:
    random = np.random.default_rng(3)
    people = [
        {"age": age, "balance": random.uniform(5e4, 1e6), "household": {"partner": False, "homeowner": True}}
        for age in random.uniform(67, 80, 200).tolist()
    ]
    plan = PLANS["au-super"]
    singles = [person | plan | {"lifetime": {}} for person in people]
    couples = [person | {"household": {"partner": True}} for person in singles]
    with started(folder, "lifetime", 0) as server:
        url = server.ready().url
        savers = {"with its income and remedies": bodies(**plan), "alone": bodies(**without_additions(plan))}
        for body in savers["alone"][:50]:
            server.client.post("/v1/advice", json=body).raise_for_status()
        for_life = bodies(**plan | {"goal": {"strategy": "lifetime"}, "lifetime": {}})
        single, couple, saver, *peers = interleaved(
            *(
                lambda each=each: load(url, each, 1, 1.0, path="/v1/incomes").p50
                for each in (singles, couples)
            ),
            *(lambda each=each: load(url, each, 1, 1.0).p50 for each in (for_life, *savers.values())),
            rounds=5,
        )
    for name, peer in zip(savers, peers, strict=True):
        yield Row(
            "A single retiree's answer over HTTP", single, f"a benchmark goal's {name}", peer, at_most=10
        )
        yield Row("A saver's under the lifetime goal", saver, f"a benchmark goal's {name}", peer, at_most=10)
    yield Row("A couple's", couple, "a single retiree's", single)


def lifetime_census(folder: Path) -> Iterator[object]:
    random, count = np.random.default_rng(4), 1000
    savers = pl.DataFrame(ordinary_members(count)).with_columns(partner=random.random(count) < 0.6)
    retirees = savers.select("sex", "partner").with_columns(
        age=random.uniform(67, 90, count), balance=(2.5e5 * random.lognormal(0, 1, count)).round()
    )
    funds = {
        "three savers to each retiree": pl.concat([savers[:750], retirees[:250]], how="diagonal"),
        "retirees alone": retirees,
    }
    plan, out = PLANS["au-super"] | {"goal": {"strategy": "lifetime"}}, folder / "advice.csv"
    files = {name: folder / f"lifetime-{number}.csv" for number, name in enumerate(funds)}
    for name, fund in funds.items():
        fund.write_csv(files[name])
    households = with_households(folder, 100_000)
    everything, *ours = interleaved(
        lambda: timed_census(households, PLANS["au-super"] | DISCLOSURES, out, threads=1),
        *(lambda file=file: timed_census(file, plan, out, threads=1) for file in files.values()),
        rounds=1,
    )
    for name, each in zip(funds, ours, strict=True):
        work = f"A census of {count:,} under the lifetime goal, of {name}, a member"
        yield Row(work, each, "a benchmark census with everything on", everything, at_most=50)
    (folder / "plan.json").write_text(json.dumps(plan))
    command = "census", folder / "lifetime-0.csv", "--plan", folder / "plan.json", "--out", out
    yield f"    {measured_command('-m', 'glidecover_service', *command)[1]:.0f} MiB at most, for the first"
