"""A retiree's advice and simulation over HTTP, from a stored plan to the report."""

import numpy as np
import pytest

from glidecover import advise_retiree, simulate_retiree
from tests.support.members import example_plan
from tests.support.requests import ok, refused

PLAN = example_plan("au-super") | {"as_of": "2026-10-01"}
PLAN["lifetime"] = {"max_stock_by_age": [{"from_age": 60, "weight": 0.7}], "risk_aversion": 4}
RETIREE = {"birth_date": "1958-03-04", "sex": "female", "balance": 600_000, "household": {"partner": True}}
PATH = "/v1/retiree-simulations"


def test_a_stored_plans_block_merges_with_the_requests_and_agrees_with_the_library(client):
    client.put("/v1/plans/acme", json=PLAN).raise_for_status()
    answer = ok(client.post("/v1/incomes", json=RETIREE | {"plan": "acme", "lifetime": {"bequest": 0.5}}))
    assert answer["lifetime"] == advise_retiree(RETIREE | {"bequest": 0.5}, PLAN).lifetime
    assert ok(client.post("/v1/incomes", json=answer["assumptions"])) == answer
    offering = RETIREE | {"plan": "acme", "lifetime": {"max_annuity_share": 0.3}}
    assert list(refused(client.post("/v1/incomes", json=offering))) == ["income.annuity_loading"]


def test_a_plan_without_the_block_gives_no_advice_for_life(client):
    client.put("/v1/plans/acme", json=PLAN | {"lifetime": None}).raise_for_status()
    answer = ok(client.post("/v1/incomes", json=RETIREE | {"plan": "acme"}))
    assert (answer["lifetime"], "lifetime" in answer["assumptions"]) == (None, False)


def test_a_job_gives_the_librarys_result_and_a_report(client, finish):
    options = {"paths": 500, "seed": 3, "stress": {"event": "inflation"}}
    submitted = client.post(PATH, json=RETIREE | PLAN | {"simulation": options})
    result, own = finish(submitted), simulate_retiree(RETIREE, PLAN, **options)
    assert (result["advised"], result["default"], result["paths"]) == (own.advised, own.default, 504)
    assert finish(client.post(PATH, json=result["assumptions"])) == result
    report = client.get(f"/v1/jobs/{submitted.json()['id']}/report").text
    assert report.count("A total income of about") == 1
    assert "This is a stress test" in report
    assert "Most in stock by age" in report


@pytest.mark.parametrize("periods_a_year", [1, 12])
def test_on_a_history_the_balance_earns_that_historys_returns(client, finish, periods_a_year):
    months = 12 // periods_a_year
    returns = ",".join(f"{(1 + rate) ** (months / 12) - 1:.12f}" for rate in (0.07, 0.03, 0.02, 0.02))
    rows = [f"{1990 + month // 12}-{month % 12 + 1:02}-01,{returns}" for month in range(0, 360, months)]
    file = "\n".join(["date,stock_return,bond_return,bill_return,inflation", *rows]).encode()
    history = client.post("/v1/histories", files={"file": ("steady.csv", file)}, data={"unit": "fraction"})
    plan = {"state_pension": {"scheme": "flat", "amount": 0}, "lifetime": {}}
    plan["glide_path"] = {"ages": [0], "stock_weights": [1]}
    options = {"paths": 16, "history": {"id": history.raise_for_status().json()["id"]}}
    result = finish(client.post(PATH, json=plan | {"age": 67, "balance": 1e6, "simulation": options}))
    assert result["default"]["by_age"]["p5"][:30] == pytest.approx(
        4e4 * (0.96 * 1.07 / 1.02) ** np.arange(30)
    )


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"lifetime": None}, "lifetime"),
        ({"risk_aversion": 0}, "risk_aversion"),
        ({"simulation": {"paths": 10**6}}, "simulation.paths"),
        (
            {"simulation": {"stress": {"event": "crash", "when": "before_retirement"}}},
            "simulation.stress.when",
        ),
    ],
)
def test_bad_input_is_refused_before_a_job_starts(client, change, field):
    assert list(refused(client.post(PATH, json=RETIREE | PLAN | change))) == [field]


def test_a_couple_are_told_that_the_draw_is_from_both_accounts(client):
    def page(**household):
        form = {"plan": "example:au-super", "age": "67", "balance": "400,000", "household.partner": "true"}
        form |= {f"household.{name}": value for name, value in household.items()}
        return ok(client.post("/console/api/retiree", json=form))["html"]

    assert "from the two accounts together" in page(partner_balance="200,000")
    assert "from the two accounts together" not in page()


def test_the_form_asks_for_a_benefit_by_its_own_labels(client):
    form = {"plan": "example:us-401k", "age": "67", "balance": "400,000"}
    (error,) = client.post("/console/api/retiree", json=form).json()["errors"]
    assert "Give it, or “Benefit on the statement”, or “Social Security being paid”" in error["message"]
