import re

import pytest

from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.requests.resolve import resolve
from glidecover_service.web.console import controls, plans, readings, routes, sensitivity
from glidecover_service.web.console.form import advice_request
from glidecover_service.web.console.plans import starting_request
from tests.support.pages import HOSTILE_ID, Page, figure

FORM = {
    "plan": plans.NO_RULES,
    "member.age": "41",
    "member.sex": "female",
    "member.balance": "$185,000",
    "member.salary": "95k",
    "member.contribution_rate": "12%",
    "goal": "goal.expected_payout",
    "goal.expected_payout": "1,000,000",
}
MEMBER = {"age": 41, "sex": "female", "balance": 185000, "salary": 95000, "contribution_rate": 0.12}
REQUEST = {"member": MEMBER, "goal": {"expected_payout": 1e6}}


def panel(client, name, **changes):
    response = client.post(f"/console/api/{name}", json=FORM | changes)
    assert response.status_code == 200, response.text
    assert response.headers["Cache-Control"] == "no-store"
    return Page(response.json()["html"])


def errors(client, name="answer", **changes):
    response = client.post(f"/console/api/{name}", json=FORM | changes)
    assert response.status_code == 422, response.text
    return {error["field"]: error["message"] for error in response.json()["errors"]}


def test_the_answer_and_its_warnings_are_the_apis(client):
    page = panel(client, "answer", **{"market.short_rate": "4.5", "member.id": HOSTILE_ID})
    advice = client.post("/v1/advice", json=REQUEST | {"market": {"short_rate": 0.045}}).json()
    assert figure(*page.row("Stock")) == round(advice["optimal"]["allocation"]["stock"])
    assert figure(*page.row("Life cover")) == round(advice["optimal"]["cover"])
    assert page.attributes("data-code") == [notice["code"] for notice in advice["warnings"]]
    assert "give “Inflation in these rates”" in page.text
    assert f"Advice for {HOSTILE_ID}" in page.text


def test_an_example_answers_as_it_would_once_stored_and_the_constrained_answer_leads(client):
    changes = {"rules.min_cover": "5,000", "goal.expected_payout": "5m"}
    example = panel(client, "answer", plan="example:us-401k", **changes)
    for _ in range(2):
        name = client.post("/console/api/plans", json={"plan": "example:us-401k"}).json()["name"]
    assert panel(client, "answer", plan=name, **changes).rows == example.rows

    request = REQUEST | {"plan": name, "rules": {"min_cover": 5000}, "goal": {"expected_payout": 5e6}}
    advice = client.post("/v1/advice", json=request).json()
    assert example.rows[0][1:] == ["This advice"]
    assert f"Take ${advice['constrained']['cover']:,.0f} of life cover" in example.text
    apart = panel(client, "closed-form", plan=name, **changes)
    assert figure(*apart.row("Life cover")) == round(advice["optimal"]["cover"])
    assert sorted(example.attributes("data-code") + apart.attributes("data-code")) == sorted(
        notice["code"] for notice in advice["warnings"]
    )
    assert re.search(r"out of reach.*It expects \$[\d,]+\.", example.text)
    assert "The plan’s minimum cover" in example.text

    offered = client.get("/console/api/plans").json()
    assert offered["member"][0] == [name, f"{name} (version 1)"]
    assert [value for value, _ in offered["census"]] == [name, "example:au-super"]


def test_a_protected_answer_shows_what_is_given_up_and_its_charts_follow_it(client):
    form = {"plan": "example:au-super", "goal": "goal.benchmark", "goal.death_benefit": "900k"}
    page = panel(client, "answer", **form)
    goal = {"benchmark": "glide_path", "death_benefit": 900_000}
    request = starting_request("example:au-super") | {"member": REQUEST["member"], "goal": goal}
    advice = client.post("/v1/advice", json=request).json()["constrained"]
    for label, name, sign in ("Middle", "p50", "+"), ("Very good", "p95", "−"):
        own, glide, change = [cells[1:] for cells in page.rows if cells[0].startswith(label)][-1]
        assert [figure(own), figure(glide)] == pytest.approx(
            [advice["at_retirement"][name], advice["benchmark"][name]], rel=0.005
        )
        assert change.startswith(sign)
    assert re.search(r"It lowers [^.]*the 95th percentile", page.text)
    assert "closed form" not in page.text.lower()

    described = " ".join(panel(client, "course", **form).attributes("alt"))
    assert "Stock: 90% at 41" in described
    assert f"Median: ${advice['cover'] / 1000:.0f}k at 41" in described
    assert "Closed form" not in " ".join(panel(client, "frontier", **form).attributes("alt"))
    assert len(panel(client, "sensitivity", vary="goal", **form).rows) == 4


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        ("member.contribution_rate", "120", "Must lie between 0% and 100%."),
        ("member.contribution_rate", "", "Is required, since the plan has no default."),
        ("market.short_rate", "30", "Must lie between −25% and 25%."),
        ("market.stock_risk_price", "20", "Must lie between −2 and 2."),
        ("member.balance", "-5", "Must be greater than or equal to $0."),
        ("member.salary", "9999999m", "Must be less than or equal to $1,000,000,000,000."),
        ("member.age", "", "Enter a figure."),
        ("member.age", "70", "The member is at or past the retirement age of 67. Try them under Retiree."),
        ("member.id", "a\x00b", "Must be printable text, with no control characters."),
        ("mortality", "soa-1", "Choose one of the options."),
        ("goal", "", "The plan has none, so choose one."),
        ("plan", "nowhere", "There is no stored plan of this name."),
    ],
)
def test_an_error_names_its_field_in_the_forms_units(client, field, text, message):
    assert errors(client, **{field: text}) == {field: message}


def test_an_age_outside_the_table_points_to_the_forms_own_choice(client):
    message = errors(client, mortality="us-male-2017", **{"member.age": "18"})["member.age"]
    assert message.startswith("us-male-2017 holds for ages 22 to 67 only")
    assert message.endswith("Choose another mortality under Assumptions.")


def test_every_error_comes_at_once_and_none_asks_for_a_fraction(client):
    figures = [control.name for control in controls.ADVICE if control.unit.value != "text"]
    for some in figures[:40], ["member.age", *figures[40:]]:  # An answer lists at most 50 errors.
        found = errors(client, **dict.fromkeys(some, "-99999") | {"member.age": "old"})
        assert set(found) == set(some)
        assert not re.search(r"fraction|0\.02|_", " ".join(found.values()))


@pytest.mark.parametrize("choice", sensitivity.STEPS)
def test_each_parameter_is_tried_at_three_values_around_the_members_own(client, choice):
    varied = sensitivity.vary(resolve(advice_request(FORM), None), choice)
    own, lower, higher = varied.runs.values()
    assert lower.value < own.value < higher.value
    assert own.optimal.model_dump() == client.post("/v1/advice", json=REQUEST).json()["optimal"]
    assert lower.optimal.allocation.stock != higher.optimal.allocation.stock


def test_a_value_with_no_answer_is_explained_and_the_rest_are_shown(client):
    page = panel(client, "sensitivity", vary="contributions.volatility", **{"contributions.volatility": "1"})
    assert [row[0] for row in page.rows[1:]] == ["1%", "3%"]
    assert "No answer at −1%. Must lie between 0% and 100%." in page.text


def test_a_plan_with_no_improvement_has_nothing_to_compare(client):
    client.put("/v1/plans/static", json={"mortality": {"table": "us-pri-2012"}}).raise_for_status()
    assert "has no improvement" in panel(client, "improvement", plan="static").text


def test_a_job_is_refused_beside_its_field(client):
    assert errors(client, "jobs", run="optimal", **{"simulation.paths": "1.5"}) == {
        "simulation.paths": "Enter a whole number."
    }


def test_each_reading_option_is_one_that_a_census_takes():
    for control in controls.READING:
        for value in filter(None, control.options):
            assert getattr(ReadingOptions(**{control.name: value}), control.name)


def test_only_the_empty_page_is_open_where_keys_are_required(client_for):
    stranger = client_for(None)
    guarded = [
        (method, route.path.format(id="1", year="2025"))
        for route in [*routes.api.routes, *readings.router.routes]
        for method in route.methods
    ]
    assert {stranger.request(method, path).status_code for method, path in guarded} == {401}

    response = stranger.get("/")
    assert "'unsafe" not in response.headers["Content-Security-Policy"]
    page = Page(response.text)
    files = [a for a in page.attributes("src") + page.attributes("href") if not a.startswith("#")]
    assert {stranger.get(f"/{address}").status_code for address in files} == {200}
    assert stranger.get("/console/static/routes.py").status_code == 404


def test_a_tenant_sees_only_its_own_plans_and_jobs(client_for, run_jobs):
    acme, other = client_for("acme"), client_for("other")
    acme.put("/v1/plans/secret", json={}).raise_for_status()
    job = acme.post("/console/api/jobs", json=FORM | {"run": "optimal", "simulation.paths": "16"}).json()
    run_jobs()
    assert "secret" not in other.get("/console/api/plans").text
    assert list(errors(other, plan="secret")) == ["plan"]
    assert [each.get(f"/console/api/jobs/{job['id']}").status_code for each in (acme, other)] == [200, 404]


def test_the_console_is_no_part_of_the_api(client):
    paths = client.get("/openapi.json").json()["paths"]
    assert "/v1/jobs/{id}/report" in paths
    assert not [path for path in paths if path == "/" or path.startswith("/console")]
