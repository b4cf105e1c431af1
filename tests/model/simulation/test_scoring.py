"""Equivalent income against a closed form, and against following the retirement path by path."""

import math
from dataclasses import replace

import numpy as np
import pytest

import glidecover
from glidecover.advice.comparison import of_scores
from glidecover.advice.experiment import Experiment
from glidecover.constrained.sharing.tables import Tables
from glidecover.lifetime.household import terms_of
from glidecover.simulation.backtest import Backtest
from glidecover.simulation.protocol import BALANCE
from glidecover.simulation.retirement import Start, follow, yearly_dynamics
from glidecover.simulation.scenarios import GROUP
from glidecover.simulation.scoring import Score
from glidecover.simulation.stress import Stress
from glidecover.simulation.tally import Tally
from tests.model.lifetime.test_solver import ALIVE, NO_PENSION, RATE, SHARPE, VOLATILITY, YEARS
from tests.support.backtests import made_up_history
from tests.support.members import example_plan

SAVER = {"age": 52, "sex": "female", "balance": 300_000, "salary": 95_000, "contribution_rate": 0.12}
AUSTRALIAN = example_plan("au-super") | {"lifetime": {}}
UNPENSIONED = NO_PENSION | {"rules": {}, "lifetime": {}, "goal": {"expected_payout": 8e5}}


def on_glide_path(member, plan, **options):
    sampling = {"paths": 4000, "steps": 15, "seed": 1}
    return glidecover.simulate(member, plan, strategy="glide_path", **sampling | options)


def experiment_of(member, paths=20_000, **options):
    return Experiment(
        advice=glidecover.advise(member, AUSTRALIAN),
        tables=Tables(),
        strategies=("glide_path",),
        glide_path=AUSTRALIAN["glide_path"],
        paths=paths,
        steps=15,
        **{"seed": 1} | options,
    )


@pytest.mark.parametrize("risk_aversion", [0.5, 1, 5, 8])
def test_with_no_pension_it_is_a_lognormal_balance_spent_by_samuelsons_rule(risk_aversion):
    def sure_return(stock):
        return RATE + stock * SHARPE * VOLATILITY - risk_aversion * (stock * VOLATILITY) ** 2 / 2

    balance = 500_000 * math.exp(15 * sure_return(0.5))
    retired = sure_return(min(SHARPE / VOLATILITY / risk_aversion, 1))
    draw = balance / ((ALIVE * np.exp((1 - risk_aversion) * retired * YEARS)) ** (1 / risk_aversion)).sum()
    incomes, power = (
        draw * (ALIVE * np.exp(retired * YEARS)) ** (1 / risk_aversion),
        1 - risk_aversion or 1e-7,
    )
    exact = np.average(incomes**power, weights=ALIVE) ** (1 / power)

    member = {"age": 52, "balance": 500_000, "annual_contribution": 0, "risk_aversion": risk_aversion}
    found = on_glide_path(member, UNPENSIONED, paths=40_000)
    assert found.equivalent_income_se < 0.01 * exact
    assert found.equivalent_income == pytest.approx(exact, abs=3 * found.equivalent_income_se + 1e-3 * exact)


@pytest.mark.parametrize(
    ("member", "options"),
    [
        ({}, {}),
        ({"partner": True, "partner_balance": 200_000, "bequest": 0.8}, {}),
        ({"risk_aversion": 1}, {"backtest": Backtest.of(made_up_history(1950, 40))}),
        ({"risk_aversion": 8}, {"stress": Stress.of({"event": "crash", "when": "before_retirement"})}),
    ],
)
def test_it_is_what_following_the_retirement_path_by_path_gives(member, options):
    experiment = experiment_of(SAVER | member, **options)
    yardstick, basis = experiment.scorer.yardstick, experiment.workings.basis
    trader, groups, steps = experiment.simulations["glide_path"].trader, 2500, experiment.setting.grid.steps
    saving = trader.dynamics.scenarios(groups, np.random.SFC64(2))
    accounts = trader.open(saving)
    for step in range(steps):
        accounts.decide(step)
        saving.advance(step)
        accounts.advance(step)
    weights = trader.dynamics.weights(saving.exposure, steps)
    drawn = np.random.default_rng(3).choice(GROUP * groups, GROUP * groups, p=weights / weights.sum())

    dynamics = yearly_dynamics(basis.market, len(yardstick.in_state))
    retired = dynamics.scenarios(groups, np.random.SFC64(4))
    retired.rate[:] = saving.rate[drawn]
    balances = accounts.figures[BALANCE, drawn] + yardstick.partner_balance
    start = Start(experiment.scorer.retirement.solution, balances)
    (outcome,) = follow([start], dynamics, retired, terms_of(basis), yardstick.preferences)
    followed = yardstick.as_income(outcome.utilities.mean() ** (1 / yardstick.preferences.power))
    scored = experiment.scorer.score(experiment.run()["glide_path"]).income
    assert scored == pytest.approx(followed, rel=0.005)


def test_the_standard_error_is_the_spread_from_seed_to_seed():
    first = experiment_of(SAVER | {"bequest": 0.9}, paths=1100, block_divisor=1000)
    assert first.sample.blocks > 1
    simulation = first.simulations["glide_path"]
    scores = [first.scorer.score(simulation.run(replace(first.sample, seed=seed))) for seed in range(60)]
    spread = np.std([each.income for each in scores], ddof=1)
    assert np.mean([each.standard_error for each in scores]) == pytest.approx(spread, rel=0.25)


def test_the_glide_paths_score_does_not_depend_on_the_goal():
    low, high = (on_glide_path(SAVER, UNPENSIONED | {"goal": {"expected_payout": aim}}) for aim in (7e5, 9e5))
    assert low.equivalent_income == high.equivalent_income > 0


@pytest.mark.parametrize(("risk_aversion", "is_zero"), [(0.5, False), (1, True), (20, True)])
def test_a_chance_of_no_income_makes_it_zero_and_says_so(risk_aversion, is_zero):
    member = SAVER | {"risk_aversion": risk_aversion, "expected_payout": 1.2e6}
    found = glidecover.simulate(member, UNPENSIONED, strategy="optimal", paths=2000, steps=60, seed=1)
    assert found.by_age["balance_p50"][-1] > 0 < found.payout["probability_below_zero"]
    assert (found.equivalent_income == 0, found.equivalent_income_se == 0) == (is_zero, is_zero)
    assert ("equivalent_income_zero" in {notice.code for notice in found.notices}) == is_zero


@pytest.mark.parametrize(("risk_aversion", "is_unsure"), [(2, False), (20, True)])
def test_a_score_that_rests_on_the_worst_paths_is_called_unsure(risk_aversion, is_unsure):
    found = on_glide_path(SAVER | {"risk_aversion": risk_aversion}, UNPENSIONED)
    assert 0 < found.equivalent_income_se < found.equivalent_income
    assert ("equivalent_income_unsure" in {notice.code for notice in found.notices}) == is_unsure


@pytest.mark.parametrize("left_out", ["rules", "lifetime"])
def test_there_is_no_score_without_rules_and_the_block(left_out):
    found = on_glide_path(SAVER, {name: block for name, block in UNPENSIONED.items() if name != left_out})
    assert (found.equivalent_income, found.equivalent_income_se) == (None, None)


def test_there_is_no_score_where_the_state_pension_is_not_known():
    member = {"age": 52, "balance": 300_000, "annual_contribution": 9000}
    found = on_glide_path(member, UNPENSIONED | {"state_pension": {"scheme": "us-social-security"}})
    assert found.equivalent_income is None
    assert "income_not_known" in {notice.code for notice in found.notices}


def test_a_chunk_stored_with_no_scores_still_merges():
    experiment = experiment_of(SAVER, paths=16)
    tally = replace(experiment.simulations["glide_path"], scorer=None).run(experiment.sample)
    earlier = Tally.from_arrays({k: v for k, v in tally.to_arrays().items() if not k.startswith("score")})
    assert earlier.merged(tally).mean == tally.mean


@pytest.mark.parametrize(
    ("ours", "theirs", "error", "verdict"),
    [
        (100.4, 100, 0.001, "too_small_to_matter"),
        (100.4, 100, 0.003, "too_close_to_call"),
        (101, 100, 0.006, "too_close_to_call"),
        (101, 100, 0.001, "better"),
        (99, 100, 0.001, "worse"),
        (0, 100, 0, "worse"),
        (100, 0, 0, "better"),
        (0, 0, 0, "too_close_to_call"),
    ],
)
def test_a_verdict_ignores_the_error_that_both_strategies_share(ours, theirs, error, verdict):
    found = of_scores(Score(ours, np.array([0.5, error])), Score(theirs, np.array([0.5, 0])))
    assert (found["verdict"], found["gain"]) == (verdict, ours / theirs - 1 if theirs else None)
