import math
from dataclasses import replace

import numpy as np
import pytest

from glidecover import Contributions, InputError, advise
from glidecover.advice.constrained import Solving
from glidecover.advice.experiment import Experiment
from glidecover.advice.experiment_warnings import warnings
from glidecover.constrained.sharing.tables import Tables
from glidecover.simulation.percentiles import percentile
from glidecover.simulation.protocol import BALANCE

# With nothing saved and 15 years to go, pay is much of the risk.
MEMBER = {"age": 52, "balance": 0, "annual_contribution": 10_000}
PLAN = {
    "market": {"stock_volatility": 0.16, "stock_risk_price": 0.28},
    "contributions": {"unhedged_volatility": 0.15},
    "mortality": {"table": "us-male-2017"},
    "as_of": "2026-07-01",
}


class LastYears(Tables):
    """Solves no more than this member needs."""

    def get(self, problem):
        steps = 16 * problem.steps_a_year
        return super().get(replace(problem, force=problem.force[:steps], price=problem.price[:steps]))


def tried(strategy, goal, **plan):
    advice = advise(MEMBER, PLAN | plan | {"goal": goal}, _solving=Solving(LastYears()))
    experiment = Experiment(
        advice=advice,
        tables=LastYears(),
        strategies=(strategy,),
        glide_path={},
        paths=30_000,
        steps=60,
        seed=1,
    )
    totals = experiment.run()
    return advice, totals[strategy], {notice.code: notice for notice in warnings(experiment, totals)}


def test_simulated_savings_have_the_variance_of_a_sum_of_lognormal_payments():
    plan = {
        "market": {"rate_volatility": 1e-9},
        "contributions": {"volatility": 0, "unhedged_volatility": 0.15},
        "mortality": {"gompertz_makeham": {"polynomial": [1e-12], "exponent": []}},
        "rules": {"max_stock_weight": 0},
    }
    advice = advise(MEMBER, plan | {"goal": {"aspiration": 1}}, _solving=None)
    experiment = Experiment(
        advice=advice,
        tables=Tables(),
        strategies=("glide_path",),
        glide_path={},
        paths=60_000,
        steps=60,
        seed=1,
    )
    result, times = experiment.run()["glide_path"], np.arange(0.05, 15, 0.1)
    mean = 150_000 * math.exp(0.02 * 15)  # Pay grows as fast as cash does.
    assert result.mean == pytest.approx(mean, rel=0.003)
    assert result.sd == pytest.approx(
        mean * np.expm1(0.15**2 * np.minimum.outer(times, times)).mean() ** 0.5, rel=0.015
    )


def test_the_constrained_promise_includes_it():
    advice, result, _ = tried("constrained", {"expected_payout": 220_000}, rules={})
    assert result.mean == pytest.approx(advice.constrained["expected_payout"].item(), rel=0.01)
    assert result.sd == pytest.approx(advice.constrained["payout_sd"].item(), rel=0.03)
    assert result.sd > 2 * advice.optimal["payout_sd"].item()


@pytest.mark.parametrize(
    ("strategy", "block"), [("constrained", "at_retirement"), ("glide_path", "benchmark")]
)
def test_so_do_a_protected_goals_percentiles(strategy, block):
    advice, result, found = tried(strategy, {"expected_payout": 230_000, "floor": 110_000}, rules={})
    assert "promise_approximate" not in found
    promised = {name.removeprefix(block): figure.item() for name, figure in advice.constrained.items()}
    assert promised["_mean"] == pytest.approx(result.age_means[-1, BALANCE], rel=0.01)
    for percent in 5, 25, 50, 75, 95:
        simulated = percentile(result.age_quantiles[-1, BALANCE], percent)
        assert promised[f"_p{percent}"] == pytest.approx(simulated, rel=0.03)


def test_a_cap_takes_more_from_pay_that_varies_and_the_promise_is_then_flagged():
    goal = {"expected_payout": 195_000, "floor": 110_000}
    advice, result, found = tried("glide_path", goal, rules={"contribution_cap": 12_000})
    assert advice.constrained["benchmark_mean"].item() == pytest.approx(
        result.age_means[-1, BALANCE], rel=0.015
    )
    assert "promise_approximate" in found


def test_the_closed_form_leaves_it_out_and_says_so():
    goal = {"expected_payout": 220_000}
    advice, _, found = tried("optimal", goal)
    without = advise(MEMBER, PLAN | {"goal": goal, "contributions": {}})
    assert advice.optimal["payout_sd"] == without.optimal["payout_sd"]
    assert ["closed_form_omits_pay_risk" in each.warnings for each in (advice, without)] == [True, False]
    assert "cannot be hedged" in found["differs_from_advice"].message


def test_it_cannot_be_negative():
    with pytest.raises(InputError, match="unhedged_volatility"):
        Contributions(unhedged_volatility=-0.1)
