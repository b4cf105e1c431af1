import random
from datetime import UTC, datetime
from functools import reduce

import numpy as np
import pytest

from glidecover.simulation.tally import Tally
from glidecover_service.api.simulations.local import simulate
from glidecover_service.api.simulations.present import simulation_result
from glidecover_service.api.simulations.resolve import stored, submitted
from glidecover_service.api.simulations.schemas import SimulationRequest
from glidecover_service.requests.examples import MEMBER_IN_DOLLARS, PAPER_BASELINE

QUICK = {"paths": 1000, "steps": 200, "seed": 3}


def body(base=PAPER_BASELINE, member=None, simulation=None, **blocks):
    return {
        **base,
        **blocks,
        "member": base["member"] | (member or {}),
        "simulation": QUICK | (simulation or {}),
    }


def run(*arguments, **changes):
    return simulate(SimulationRequest.model_validate(body(*arguments, **changes)))


def codes(result):
    return {notice.code for notice in result.warnings}


def test_the_papers_baseline_as_a_job(client, finish):
    result = finish(client.post("/v1/simulations", json=PAPER_BASELINE | {"simulation": {"seed": 1}}))
    assert (result["paths"], result["steps"], result["seed"]) == (10_000, 405, 1)
    payout = result["payout"]
    assert payout["mean"] == pytest.approx(200, rel=0.01)
    assert payout["sd"] == pytest.approx(72.19, rel=0.03)
    assert payout["p5"] < payout["p25"] < payout["p50"] < payout["p75"] < payout["p95"]
    assert payout["probability_below_zero"] < 0.25 < result["probability_ever_negative"]
    assert result["closed_form"] == pytest.approx({"mean": 200, "sd": 72.19}, abs=0.01)
    assert 0 < result["tracking_error"] < 0.1 * 72.19
    assert result["by_age"]["age"] == list(range(22, 68))
    optimal = result["advice"]["optimal"]
    today = {**optimal, **optimal["allocation"], "balance": 0}
    for figure in ("balance", "bond", "stock", "premium", "cover", "death_benefit"):
        for statistic in ("mean", "p5", "p95"):
            assert result["by_age"][figure][statistic][0] == pytest.approx(today[figure], rel=1e-6)
    assert [notice["code"] for notice in result["warnings"]] == ["borrows_or_shorts"]


def test_a_drawn_seed_is_reported_and_the_assumptions_give_the_result_again(client, finish):
    first = finish(client.post("/v1/simulations", json=body(MEMBER_IN_DOLLARS, simulation={"seed": None})))
    assert 0 <= first["seed"] == first["assumptions"]["simulation"]["seed"] < 2**53
    assert first["assumptions"]["as_of"] <= datetime.now(UTC).date().isoformat()
    assert finish(client.post("/v1/simulations", json=first["assumptions"])) == first
    other = finish(
        client.post("/v1/simulations", json=body(MEMBER_IN_DOLLARS, simulation={"seed": 2**53 - 1}))
    )
    assert other["payout"]["mean"] != first["payout"]["mean"]


def test_chunks_run_in_any_order_and_anywhere_give_one_result(client, finish):
    sent = body(member={"age": 62}, simulation={"paths": 100_000, "steps": 20})
    experiment, spec = submitted(SimulationRequest.model_validate(sent), None)
    numbers = list(range(experiment.chunks))
    assert len(numbers) > 2
    random.Random(1).shuffle(numbers)
    chunks = {n: stored(SimulationRequest, None, spec).run_chunk(n)["optimal"] for n in numbers}
    total = reduce(Tally.merged, (chunks[n] for n in sorted(chunks)))
    shuffled = simulation_result(experiment, {"optimal": total}).model_dump(mode="json")
    assert shuffled == finish(client.post("/v1/simulations", json=sent))


def test_a_job_keeps_the_plan_version_that_it_was_submitted_under(client, finish):
    plan = {"goal": {"expected_payout": 9e5}, "glide_path": {"ages": [0], "stock_weights": [0.25]}}
    created = client.put("/v1/plans/acme", json=plan)
    options = QUICK | {"strategy": "glide_path"}
    sent = {"plan": "acme", "member": MEMBER_IN_DOLLARS["member"], "simulation": options}
    accepted = client.post("/v1/simulations", json=sent)
    changed = {"goal": {"expected_payout": 1e6}, "rules": {"max_stock_weight": 0}}
    assert client.put(
        "/v1/plans/acme", json=changed, headers={"If-Match": created.headers["ETag"]}
    ).is_success
    result = finish(accepted)
    assert (result["assumptions"]["plan_version"], result["advice"]["plan_version"]) == (1, 1)
    assert (result["goal"], result["by_age"]["stock"]["mean"][0]) == (9e5, 0.25 * 185_000)


def test_a_job_keeps_the_warnings_of_the_request_as_sent(client, finish):
    result = finish(client.post("/v1/simulations", json=body(market={"inflation": 0.01})))
    assert "inflation_taken_from_default" in {notice["code"] for notice in result["warnings"]}


def test_payouts_are_also_given_as_income():
    result = run(MEMBER_IN_DOLLARS)
    advised = result.advice.optimal
    scale = result.payout.p25 / advised.expected_payout
    assert result.retirement_income.p25 == pytest.approx(scale * advised.retirement_income)
    assert result.replacement_ratio.p25 == pytest.approx(scale * advised.replacement_ratio)
    assert run().replacement_ratio is None


@pytest.mark.parametrize(
    ("sent", "field"),
    [
        (body(simulation={"paths": 0}), "simulation.paths"),
        (body(simulation={"paths": 10**9}), "simulation.paths"),
        (body(simulation={"steps": 10**6}), "simulation.steps"),
        (body(simulation={"seed": 2**53}), "simulation.seed"),
        (body(simulation={"strategy": "best"}), "simulation.strategy"),
        (body(simulation={"path": 5}), "simulation.path"),
        (body(member={"age": 18}), "member.age"),
        (body(member={"age": 67}), "member.age"),
        (body(market={"stock_risk_price": 1.1}, simulation={"steps": 1}), "simulation.steps"),
        (body(market={"mean_reversion": 10}, simulation={"scheme": "euler"}), "simulation.steps"),
        (
            body(simulation={"glide_path": {"ages": [50, 40], "stock_weights": [1, 1]}}),
            "simulation.glide_path.ages",
        ),
        (body(simulation={"glide_path": {"ages": [40]}}), "simulation.glide_path.stock_weights"),
        (
            body(simulation={"glide_path": {"ages": [40], "stock_weights": [90]}}),
            "simulation.glide_path.stock_weights.0",
        ),
        (body(simulation={"glide_path": {"cover": [1, 2]}}), "simulation.glide_path.cover"),
        (
            body(
                simulation={
                    "strategy": "glide_path",
                    "glide_path": {"cover_ages": [30], "cover_salary_multiples": [1]},
                }
            ),
            "member.salary",
        ),
    ],
)
def test_bad_input_is_refused_before_any_job_exists(client, sent, field):
    answer = client.post("/v1/simulations", json=sent)
    assert answer.status_code == 422
    assert [error["field"] for error in answer.json()["errors"]] == [field]


def test_the_limit_counts_steps_as_they_are_run(client, configure):
    configure(max_path_steps=1000 * 44)
    answer = client.post("/v1/simulations", json=body(simulation={"steps": 1}))
    assert answer.status_code == 422
    assert "GLIDECOVER_MAX_PATH_STEPS" in answer.json()["detail"]


def test_a_goal_already_met_is_reached_with_next_to_no_risk():
    result = run(goal={"expected_payout": 30}, contributions={"volatility": 0.03}, simulation={"steps": 400})
    riskless = result.advice.frontier.riskless_payout
    assert result.payout.mean == pytest.approx(riskless, rel=1e-3)
    assert result.payout.sd < 0.002 * riskless
    assert result.payout.probability_of_goal == 1
    assert "goal_already_met" in codes(result)


def test_an_aspiration_is_judged_by_the_mean_that_it_leads_to():
    by_aspiration, by_payout = run(goal={"aspiration": run().advice.optimal.aspiration}), run()
    assert by_aspiration.goal == pytest.approx(200)
    assert dict(by_aspiration.payout) == pytest.approx(dict(by_payout.payout))


def test_an_account_with_nothing_in_it_pays_nothing():
    result = run(member={"annual_contribution": 0}, simulation={"strategy": "glide_path"})
    assert set(dict(result.payout).values()) == {0}
    assert not codes(result)


def test_a_day_before_retirement_the_payout_is_the_balance():
    member = {"age": 67 - 1 / 365, "balance": 1000}
    result = run(member=member, simulation={"strategy": "glide_path", "steps": 1})
    assert (result.steps, len(result.by_age.age)) == (1, 2)
    assert result.payout.mean == pytest.approx(1000, abs=0.3)
    stock = 0.5 - 0.2 * 2 / 7
    volatility = np.hypot(0.2 * stock, 0.04 * (1 - stock))
    assert result.payout.sd == pytest.approx(1000 * volatility / 365**0.5, rel=0.1)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"simulation": {"paths": 1}}, "few_paths"),
        ({"simulation": {"paths": 64}}, "large_sampling_error"),
        ({"simulation": {"steps": 1}}, "coarse_steps"),
        (
            {"simulation": {"steps": 1, "paths": 5_000}, "market": {"stock_risk_price": 0.3}},
            "differs_from_advice",
        ),
        ({"market": {"stock_risk_price": 0.8}}, "differs_from_advice"),
        ({"contributions": {"volatility": 0.9}}, "few_paths_dominate"),
        ({"simulation": {"glide_path": {}}}, "glide_path_not_used"),
    ],
)
def test_untrustworthy_figures_draw_a_warning(changes, code):
    assert code in codes(run(**changes))


def test_a_glide_path_holds_its_weights_and_cover():
    path = {"ages": [45, 55], "stock_weights": [0.8, 0.4], "cover_salary_multiples": [2, 1]}
    result = run(
        MEMBER_IN_DOLLARS,
        contributions={"volatility": 0},
        simulation={"strategy": "glide_path", "glide_path": path},
    )
    by_age = result.by_age
    for age, stock, multiple in (41, 0.8, 2), (50, 0.6, 1.5), (60, 0.4, 1):
        at = by_age.age.index(age)
        assert by_age.stock.mean[at] == pytest.approx(stock * by_age.balance.mean[at])
        assert by_age.bond.mean[at] == pytest.approx((1 - stock) * by_age.balance.mean[at])
        assert by_age.cover.p5[at] == pytest.approx(multiple * 95_000 * np.exp(0.02 * (age - 41)))
    assert (result.closed_form, result.tracking_error, result.probability_ever_negative) == (None, None, 0)
    assert "borrows_or_shorts" not in codes(result)


def test_a_job_under_rules_that_the_first_release_queued_keeps_its_chunks():
    sent = body(MEMBER_IN_DOLLARS, simulation={"strategy": "glide_path", "paths": 40_000, "steps": 400})
    experiment, spec = submitted(SimulationRequest.model_validate(sent), None)
    earlier = {name: spec[name] for name in ("assumptions", "notices")}
    chunks = [stored(SimulationRequest, None, each).chunks for each in (spec, earlier)]
    assert chunks == [experiment.chunks, 4] == [1, 4]
