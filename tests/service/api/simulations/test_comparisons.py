import pytest

import glidecover
from glidecover_service.api.simulations.local import compare, simulate
from glidecover_service.api.simulations.schemas import ComparisonRequest, SimulationRequest
from glidecover_service.requests.examples import PAPER_BASELINE

PLAN = {
    "mortality": {"table": "us-male-2017"},
    "rules": {"max_premium_share": 0.25},
    "as_of": "2026-12-20",
}
MID_CAREER = PLAN | {
    "member": {"age": 52, "balance": 300_000, "salary": 100_000, "contribution_rate": 0.1},
    "goal": {"expected_payout": 750_000},
}
QUICK = {"paths": 2000, "steps": 60, "seed": 1}
FOR_LIFE = {"state_pension": {"scheme": "flat", "amount": 20_000}, "lifetime": {}}
INSURED = {"ages": [52, 67], "stock_weights": [0.7, 0.4], "cover": [300_000, 0]}


def compared(body, **options):
    return compare(ComparisonRequest.model_validate(body | {"simulation": QUICK | options}))


def test_at_the_glide_paths_mean_the_spread_is_lower_and_so_is_the_lower_tail():
    baseline = PLAN | {"member": PAPER_BASELINE["member"]}
    result = compared(baseline, paths=10_000, steps=180, target="glide_path_mean")
    for outcome in result.constrained, result.glide_path, result.optimal:
        assert outcome.payout.mean == pytest.approx(result.goal, rel=0.01)
    assert result.sd_ratio <= 0.70
    assert result.optimal.payout.sd < result.constrained.payout.sd
    assert result.constrained.payout.sd == pytest.approx(result.advice.constrained.payout_sd, rel=0.03)
    verdicts = {contrast.measure: contrast.verdict for contrast in result.contrasts}
    assert (verdicts["mean"], verdicts["sd"], verdicts["p5"]) == ("too_close_to_call", "better", "worse")
    assert "p5" in result.constrained_loses_on
    assert "sd" not in result.constrained_loses_on


def test_a_comparison_as_a_job_can_be_repeated_from_its_assumptions(client, finish):
    options = QUICK | {"paths": 200, "seed": None, "target": "glide_path_mean"}
    first = finish(client.post("/v1/comparisons", json=MID_CAREER | {"simulation": options}))
    assert first["assumptions"]["goal"] == {"expected_payout": first["goal"]}
    assert first["assumptions"]["simulation"]["glide_path"]["ages"] == [40, 60, 65, 72]
    assert finish(client.post("/v1/comparisons", json=first["assumptions"])) == first


def test_a_result_is_read_from_its_own_kinds_route(client, run_jobs):
    job = client.post("/v1/simulations", json=PAPER_BASELINE | {"simulation": QUICK}).json()
    assert client.get(f"/v1/simulations/{job['id']}/result").status_code == 409
    run_jobs()
    assert client.get(f"/v1/comparisons/{job['id']}/result").status_code == 404


@pytest.mark.parametrize("strategy", ["constrained", "glide_path"])
def test_a_strategy_alone_meets_the_same_random_numbers(strategy):
    alone = simulate(
        SimulationRequest.model_validate(MID_CAREER | {"simulation": QUICK | {"strategy": strategy}})
    )
    together = getattr(compared(MID_CAREER), strategy)
    assert (alone.payout, alone.by_age) == (together.payout, together.by_age)


def test_the_constrained_account_starts_as_advised_and_keeps_every_rule():
    rules = {"max_premium_share": 0.25, "min_cover": 20_000, "max_cover": 60_000, "cover_unit": 10_000}
    result = compared(MID_CAREER | {"rules": rules})
    advised, by_age = result.advice.constrained, result.constrained.by_age
    assert by_age.stock.p50[0] == pytest.approx(advised.allocation.stock)
    assert (by_age.cover.p50[0], by_age.premium.p50[0]) == pytest.approx((advised.cover, advised.premium))
    assert {*by_age.cover.p5, *by_age.cover.p50, *by_age.cover.p95} <= set(range(20_000, 60_001, 10_000))
    assert min(by_age.bond.p5 + by_age.stock.p5) >= 0
    assert result.constrained.probability_ever_negative == 0


def test_shared_scenarios_sharpen_the_difference():
    result = compared(MID_CAREER)
    ours, theirs, mean = result.constrained.payout, result.glide_path.payout, result.contrasts[0]
    assert mean.difference == ours.mean - theirs.mean
    assert 0 < mean.difference_se != pytest.approx((ours.mean_se**2 + theirs.mean_se**2) ** 0.5, rel=0.02)


def test_giving_up_cover_shows_as_a_lower_death_benefit():
    result = compared(MID_CAREER | {"goal": {"expected_payout": 1_000_000}}, glide_path=INSURED)
    assert result.glide_path.by_age.death_benefit.p50[0] == 600_000
    assert result.lower_death_benefit_ages[:3] == [52, 53, 54]


def test_the_simulations_glide_path_replaces_the_requests():
    body = MID_CAREER | {"glide_path": INSURED}
    assert compared(body, paths=16).glide_path.by_age.stock.mean[0] == pytest.approx(0.7 * 300_000)
    own = compared(body, paths=16, glide_path={"ages": [0], "stock_weights": [0.1]}).glide_path.by_age
    assert (own.stock.mean[0], own.cover.mean[0]) == pytest.approx((0.1 * 300_000, 0))


def test_a_glide_path_that_pays_nothing_gives_no_goal(client):
    member = {"age": 52, "balance": 0, "annual_contribution": 0}
    answer = client.post(
        "/v1/comparisons", json=PLAN | {"member": member, "simulation": {"target": "glide_path_mean"}}
    )
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (422, "simulation.target")


@pytest.mark.parametrize(
    "options", [{}, {"target": "glide_path_mean", "stress": {"event": "crash", "when": "before_retirement"}}]
)
def test_the_librarys_comparison_is_the_routes(client, finish, options):
    plan, member = PLAN | {"glide_path": INSURED}, MID_CAREER["member"]
    body = plan | MID_CAREER | {"simulation": QUICK | options}
    route = finish(client.post("/v1/comparisons", json=body))
    # The member's own goal wins over the plan's, as it does in advice.
    plan["goal"] = {"expected_payout": 1}
    result = glidecover.compare(member | MID_CAREER["goal"], plan, **QUICK, **options)
    for name in "goal", "sd_ratio", "contrasts", "constrained_loses_on", "lower_death_benefit_ages", "seed":
        assert getattr(result, name) == route[name]
    for strategy in "constrained", "glide_path", "optimal":
        outcome = getattr(result, strategy)
        assert outcome.payout == route[strategy]["payout"]
        assert outcome.by_age["cover_p50"].tolist() == route[strategy]["by_age"]["cover"]["p50"]
    assert [notice.message for notice in result.notices] == [each["message"] for each in route["warnings"]]


def test_mortality_that_stops_short_of_the_end_of_life_is_refused_at_submission(client):
    answer = client.post("/v1/comparisons", json=MID_CAREER | FOR_LIFE)
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (422, "income.mortality")


def test_a_job_in_several_chunks_scores_each_strategy_as_the_library_does(client, finish):
    plan = PLAN | FOR_LIFE | {"mortality": {"table": "us-pri-2012"}}
    member, options = MID_CAREER["member"] | {"risk_aversion": 3}, QUICK | {"paths": 12_000, "steps": 15}
    body = MID_CAREER | plan | {"member": member, "simulation": options}
    route = finish(client.post("/v1/comparisons", json=body))
    result = glidecover.compare(member | MID_CAREER["goal"], plan, **options)
    assert route["equivalent_income"] == result.equivalent_income
    for strategy in "constrained", "glide_path", "optimal":
        assert route[strategy]["equivalent_income"] == getattr(result, strategy).equivalent_income > 20_000
    ours, theirs = result.constrained, result.glide_path
    assert result.equivalent_income["gain"] == ours.equivalent_income / theirs.equivalent_income - 1
    unpaired = (ours.equivalent_income_se**2 + theirs.equivalent_income_se**2) ** 0.5
    assert 0 < result.equivalent_income["gain_se"] < unpaired / theirs.equivalent_income


@pytest.mark.parametrize(
    ("member", "options", "field"),
    [
        ({}, {"target": "mean"}, "target"),
        ({}, {"block_years": 5}, "block_years"),
        ({}, {}, "goal"),
        ({"age": [52, 53]}, {}, "member"),
        ({"balance": 0, "contribution_rate": 0}, {"target": "glide_path_mean"}, "target"),
    ],
)
def test_the_library_refuses_a_comparison_by_the_field_at_fault(member, options, field):
    with pytest.raises(glidecover.InputError) as error:
        glidecover.compare(MID_CAREER["member"] | member, PLAN, **QUICK, **options)
    assert error.value.field == field
