"""The lifetime goal in an answer, a census, a comparison with its report, and the console."""

import csv
import io

import pytest

from tests.support.members import example_plan
from tests.support.pages import Page, figure
from tests.support.requests import ok

PLAN = example_plan("au-super") | {"goal": {"strategy": "lifetime"}}
MEMBER = {"age": 52, "sex": "female", "balance": 300_000, "salary": 70_000, "contribution_rate": 0.12}
FILE = (
    "id,age,sex,balance,salary,contribution_rate\nA,52,female,300000,70000,0.12\nB,30,male,40000,60000,0.12\n"
)


@pytest.fixture
def answer(client):
    client.put("/v1/plans/acme", json=PLAN).raise_for_status()
    return ok(client.post("/v1/advice", json={"plan": "acme", "member": MEMBER}))


def test_the_parts_of_an_answer_agree_and_its_assumptions_give_it_again(client, answer):
    life, own = answer["lifetime"], answer["constrained"]
    assert (life["draw"], life["weights"]) == (0, pytest.approx(own["weights"]))
    assert own["next_goal"] == {"strategy": "lifetime"}
    assert life["by_age"]["age"][0] == answer["assumptions"]["member"]["retirement_age"]
    for name in "p5", "p50", "p95":
        assert life["by_age"][name][0] == pytest.approx(answer["income"]["total"][name], rel=0.005)
    assert life["gain"]["total"] == pytest.approx(
        life["equivalent_income"] / life["default_equivalent_income"] - 1
    )
    assert ok(client.post("/v1/advice", json=answer["assumptions"])) == answer


def test_the_block_changes_no_other_goals_answer(client):
    request = example_plan("au-super") | {"member": MEMBER}
    plain, with_block = (
        ok(client.post("/v1/advice", json=request | more)) for more in ({}, {"lifetime": {}})
    )
    assert with_block["lifetime"] is None
    assert with_block | {"assumptions": None} == plain | {"assumptions": None}


def test_a_census_gives_the_same_and_goes_on_from_its_job_or_its_file(client, finish, answer):
    def census(text, **options):
        accepted = client.post(
            "/v1/censuses", files={"file": ("m.csv", text)}, data={"plan": "acme"} | options
        )
        finish(accepted)
        written = client.get(f"{accepted.headers['Location'].replace('jobs', 'censuses')}/advice.csv").text
        return accepted.json()["id"], written, list(csv.DictReader(io.StringIO(written)))

    job, written, rows = census(FILE)
    assert float(rows[0]["lifetime_equivalent_income"]) == answer["lifetime"]["equivalent_income"]
    assert rows[0]["constrained_next_goal"] == '{"strategy":"lifetime"}'
    for again in census(FILE, previous=job, aspiration_index="1"), census(written, follow="constrained"):
        assert [row["lifetime_equivalent_income"] for row in again[2]] == [
            row["lifetime_equivalent_income"] for row in rows
        ]
    assert client.get(f"/v1/censuses/{job}/report").status_code == 200


def test_a_comparison_follows_it_and_its_report_has_one_figure_for_income(client, finish, answer):
    sampling = {"paths": 2000, "steps": 30, "seed": 1}
    accepted = client.post("/v1/comparisons", json={"plan": "acme", "member": MEMBER, "simulation": sampling})
    simulated = finish(accepted)["constrained"]
    assert simulated["total_income"]["p50"] == pytest.approx(answer["income"]["total"]["p50"], rel=0.02)
    page = Page(client.get(f"{accepted.headers['Location']}/report").text)
    assert page.text.count("A total income of about") == 1
    assert "in the first year of retirement" in page.text
    assert "Aspiration, which" not in page.text.partition("This is not the advice")[0]


def test_the_console_offers_it(client, answer):
    form = {f"member.{name}": str(value) for name, value in MEMBER.items()}
    form |= {"member.contribution_rate": "12", "plan": "example:au-super", "goal": "goal.strategy"}
    page = Page(ok(client.post("/console/api/answer", json=form))["html"])
    (row,) = (row for row in page.rows if row[0].startswith("Worth"))
    assert figure(row[1]) == pytest.approx(answer["lifetime"]["equivalent_income"], rel=0.005)
