import numpy as np
import pytest

from glidecover.advice.simulating import simulate
from glidecover.assumptions.history import History
from glidecover.errors import InputError
from glidecover_service.api.simulations import local
from glidecover_service.api.simulations.schemas import ComparisonRequest, SimulationRequest
from tests.support.backtests import made_up_history
from tests.support.histories import stored_history
from tests.support.requests import codes

HISTORY = made_up_history(1950, 40)
MEMBER = {"age": 52, "balance": 300_000, "salary": 100_000, "contribution_rate": 0.1}
PLAN = {
    "mortality": {"table": "us-male-2017"},
    "rules": {"max_premium_share": 0.25},
    "goal": {"expected_payout": 750_000},
    "contributions": {"volatility": 0},
    "as_of": "2026-12-20",
}
FLOORED = PLAN | {"rules": {}, "goal": {"expected_payout": 750_000, "floor": 480_000}}


def body(plan=PLAN, **options):
    return plan | {"member": MEMBER, "simulation": {"paths": 1000, "seed": 1} | options}


def with_series(**changed):
    return History(HISTORY.starts, **HISTORY.series | changed)


def backtest(history, plan=PLAN, **options):
    sent = body(plan, strategy="constrained", history={"id": "mine"} | options)
    return local.simulate(SimulationRequest.model_validate(sent), history=history)


def test_a_comparison_on_an_upload_gives_every_cohort_and_can_be_repeated(client, db, finish):
    history = {"id": stored_history(db, HISTORY)}
    result = finish(client.post("/v1/comparisons", json=body(history=history)))
    assert result["steps"] == 15
    assert result["assumptions"]["simulation"]["history"] == history | {"block_years": 10}
    for name in "constrained", "glide_path", "optimal":
        cohorts = result[name]["cohorts"]
        assert [cohort["start_year"] for cohort in cohorts] == list(range(1950, 1976))
        lowest = sorted(cohort["balance"] for cohort in cohorts)[:5]
        assert [cohort["balance"] for cohort in result[name]["worst_cohorts"]] == lowest
    assert result["optimal"]["tracking_error"] is None
    assert "run_on_history" in codes(result)
    assert "coarse_steps" not in codes(result)
    assert finish(client.post("/v1/comparisons", json=result["assumptions"])) == result


def test_the_library_gives_the_services_figures():
    stress = {"event": "crash", "when": "before_retirement"}
    sent = body(FLOORED, strategy="constrained", history={"id": "mine", "block_years": 5}, stress=stress)
    served = local.simulate(SimulationRequest.model_validate(sent), history=HISTORY)
    result = simulate(MEMBER, FLOORED, history=HISTORY, block_years=5, stress=stress, paths=1000, seed=1)
    assert result.payout == dict(served.payout)
    assert result.probability_below_floor == served.probability_below_floor
    assert result.by_age["cover_p50"].tolist() == served.by_age.cover.p50
    assert result.cohorts["balance"].tolist() == [cohort.balance for cohort in served.cohorts]
    assert [notice.code for notice in result.notices] == [notice.code for notice in served.warnings]
    assert served.assumptions["simulation"]["stress"] == stress | {"size": 0.4}


@pytest.mark.parametrize("plan", [PLAN, FLOORED])
def test_no_cohort_is_touched_by_what_happened_after_it_retired(plan):
    later = np.arange(40) >= 25
    changed = with_series(**{name: np.where(later, 0.2, each) for name, each in HISTORY.series.items()})
    before, after = (backtest(each, plan).cohorts for each in (HISTORY, changed))
    # Cohorts share the nodes of a lattice, which ties them together by a hair.
    moved = [abs(one.balance / other.balance - 1) > 1e-4 for one, other in zip(before, after, strict=True)]
    assert moved == [False] * 11 + [True] * 15


def test_the_glide_paths_mean_is_taken_from_the_market_and_not_from_what_is_to_happen():
    events = {"history": {"id": "mine"}, "stress": {"event": "crash"}}
    goals = {
        local.compare(
            ComparisonRequest.model_validate(body(paths=16, steps=15, target="glide_path_mean", **options)),
            history=HISTORY,
        ).goal
        for options in ({}, events)
    }
    assert len(goals) == 1


def test_a_floor_that_holds_in_the_model_is_said_to_fail_under_inflation():
    calm, stressed = (
        simulate(MEMBER, FLOORED, stress=stress, paths=4000, steps=60, seed=1)
        for stress in (None, {"event": "inflation", "when": "before_retirement"})
    )
    promised = calm.advice.constrained["chance_below_floor"].item()
    assert calm.probability_below_floor == pytest.approx(promised, abs=0.015)
    assert stressed.probability_below_floor > 0.15
    assert ["floor_fails" in {notice.code for notice in each.notices} for each in (calm, stressed)] == [
        False,
        True,
    ]


def test_years_can_be_left_out_and_a_gap_is_never_crossed():
    gapped = with_series(inflation=np.where(np.arange(40) == 10, np.nan, HISTORY.inflation))
    result, cut = backtest(gapped), backtest(HISTORY, first_year=1961)
    assert (result.payout, result.cohorts) == (cut.payout, cut.cohorts)
    assert "history_part_used" in {notice.code for notice in result.warnings}
    short = backtest(HISTORY, last_year=1963)
    assert short.cohorts == []
    assert "history_too_short" in {notice.code for notice in short.warnings}


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"history": {"id": "nobody's"}}, "history.id"),
        ({"history": {"id": "no bonds"}}, "history.id"),
        ({"history": {"block_years": 0}}, "history.block_years"),
        ({"history": {"first_year": 2000}}, "history.first_year"),
        ({"history": {"last_year": 1900}}, "history.last_year"),
        ({"history": {}, "scheme": "euler"}, "scheme"),
        ({"stress": {"event": "war"}}, "stress.event"),
        ({"stress": {"event": "crash", "size": 40}}, "stress.size"),
        ({"stress": {"event": "low_equity_premium", "when": "before_retirement"}}, "stress.when"),
    ],
)
def test_bad_input_is_refused_before_any_job_exists(client, db, options, field):
    if "history" in options:
        name = options["history"].get("id")
        saved = stored_history(db, with_series(bond_return=None) if name == "no bonds" else HISTORY)
        options = options | {"history": options["history"] | {"id": name if name == "nobody's" else saved}}
    answer = client.post("/v1/simulations", json=body(**options))
    assert answer.is_client_error
    assert [error["field"] for error in answer.json()["errors"]] == [f"simulation.{field}"]


def test_another_tenants_history_is_not_found(client_for, db):
    sent = body(history={"id": stored_history(db, HISTORY)})
    assert client_for("acme").post("/v1/simulations", json=sent).is_client_error


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ({"block_years": 5}, "block_years"),
        ({"history": "returns.csv"}, "history"),
        ({"strategy": "best"}, "strategy"),
        ({"paths": 0.5}, "paths"),
        ({"stress": {"size": 0.2}}, "stress.event"),
        ({"member": MEMBER | {"age": [50, 52]}}, "member"),
        (
            {
                "assumptions": PLAN
                | {"rules": None, "market": {"stock_risk_price": 0, "rate_risk_price": 0.1}},
                "strategy": "optimal",
                "stress": {"event": "low_equity_premium"},
            },
            "simulation.stress.event",
        ),
    ],
)
def test_the_library_names_bad_input(arguments, field):
    with pytest.raises(InputError) as raised:
        simulate(**{"member": MEMBER, "assumptions": PLAN} | arguments)
    assert raised.value.field == field
