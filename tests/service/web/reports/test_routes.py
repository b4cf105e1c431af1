import pytest

from glidecover_service.requests.examples import MEMBER_IN_DOLLARS, PAPER_BASELINE
from glidecover_service.web.reports.fields import leaves
from tests.support.members import example_plan
from tests.support.pages import HOSTILE_ID, Page, figure

SMALL = {"paths": 400, "steps": 52, "seed": 7}


@pytest.fixture
def report(client, finish):
    def of(path, request):
        accepted = client.post(path, json=request)
        result = finish(accepted)
        response = client.get(f"{accepted.headers['Location']}/report")
        assert response.status_code == 200, response.text
        assert response.headers["Content-Type"] == "text/html; charset=utf-8"
        assert response.headers["Content-Security-Policy"].startswith("default-src 'none'")
        return result, Page(response.text)

    return of


def test_a_comparisons_report_holds_its_figures_and_nothing_from_elsewhere(report):
    member = MEMBER_IN_DOLLARS["member"] | {"id": HOSTILE_ID}
    request = MEMBER_IN_DOLLARS | {"member": member, "rules": {"preset": "us-401k"}, "simulation": SMALL}
    result, page = report("/v1/comparisons", request)

    ours, advice = result["constrained"], result["advice"]
    lump_sum, income, ratio = map(figure, page.row("Poor"))
    assert lump_sum == pytest.approx(ours["payout"]["p5"], rel=0.005)
    assert income == pytest.approx(ours["retirement_income"]["p5"], rel=0.005)
    assert ratio == round(100 * ours["replacement_ratio"]["p5"])
    assert [figure(row[1]) for row in page.rows if row[0] == "Life cover"] == [
        round(advice[k]["cover"]) for k in ("constrained", "optimal")
    ]
    tails = [result[name]["payout"]["p5"] for name in ("constrained", "glide_path")]
    assert list(map(figure, page.row("5th percentile")[:2])) == pytest.approx(tails, rel=0.005)
    assert sum(row[-1] == "Worse" for row in page.rows) == len(result["constrained_loses_on"]) > 0
    assert (
        set(page.attributes("data-code"))
        == {notice["code"] for notice in result["warnings"]}
        >= {"few_paths"}
    )

    assert page.text.count(HOSTILE_ID) == 3  # the title, the heading and the assumptions
    assert not {"script", "a", "iframe", "object"} & {tag for tag, _ in page.tags}
    assert all(address.startswith("data:") for address in page.attributes("src") + page.attributes("href"))
    assert "url(" not in page.text
    assert (
        len(page.attributes("src"))
        == len([alt for alt in page.attributes("alt") if "$" in alt or "%" in alt])
        == 11
    )

    tags = [tag for tag, _ in page.tags]
    tiles, standing_rule = 4, 1
    assert tags.count("dd") == len(list(leaves(result["assumptions"]))) + tiles + standing_rule
    assert "Most on premiums 25% of contributions" in page.text


def test_a_stress_test_says_so_first_and_keeps_its_warnings_out_of_the_advice(report):
    member = {"age": 41, "balance": 185_000, "salary": 95_000, "needed_cover": 900_000}
    stressed = SMALL | {"stress": {"event": "crash", "when": "before_retirement"}}
    _, page = report("/v1/comparisons", example_plan("au-super") | {"member": member, "simulation": stressed})
    in_order = (
        "This is a stress test",
        "with the Age Pension",
        "above $750,000 needs",
        "9 in 10",
        "the advice gives",
    )
    places = [page.text.index(words) for words in in_order]
    assert places == sorted(places)
    assert "the glide path’s mean" not in page.text
    assert "For the closed form, the advice gives" not in page.text


def test_the_papers_member_has_no_salary_no_balance_and_debts(report):
    _, page = report("/v1/simulations", PAPER_BASELINE | {"simulation": SMALL | {"steps": 90}})
    assert "Hold $64.54 in stock and $19.20 in cash, by shorting $83.74 of bonds." in page.text
    assert "The chance that the account is ever in debt" in page.text
    assert "Of final salary" not in page.text
    assert "not for the advice above" not in page.text


def test_outcomes_of_another_strategy_are_not_passed_off_as_the_advices(report):
    _, page = report(
        "/v1/simulations", MEMBER_IN_DOLLARS | {"simulation": SMALL | {"strategy": "glide_path"}}
    )
    assert "These outcomes are for the glide path, not for the advice above." in page.text


@pytest.mark.parametrize(
    "member",
    [
        {"age": 66.997, "balance": 5e5, "salary": 0, "contribution_rate": 0},
        {"age": 60, "balance": 0, "annual_contribution": 0},
        {"birth_date": "1965-02-28", "balance": 1e12, "annual_contribution": 1e12},
    ],
)
def test_members_at_the_edges_get_a_report(report, member):
    request = {"member": member, "goal": {"aspiration": 1000}, "as_of": "2026-06-30", "simulation": SMALL}
    _, page = report("/v1/simulations", request)
    assert not {"nan", "inf", "None"} & set(page.text.replace("$", " ").split())
    assert "Aspiration of an earlier plan $1,000" in page.text


def test_a_report_needs_a_finished_job_of_ones_own(client_for, run_jobs):
    owner = client_for("acme")
    path = (
        owner.post("/v1/simulations", json=MEMBER_IN_DOLLARS | {"simulation": SMALL}).headers["Location"]
        + "/report"
    )
    assert owner.get(path).status_code == 409
    run_jobs()
    assert owner.get(path).text == owner.get(path).text
    assert [client_for(tenant).get(path).status_code for tenant in ("acme", "other", None)] == [200, 404, 401]


def test_a_report_says_what_each_strategy_is_worth(report):
    plan = example_plan("au-super") | {"lifetime": {}}
    request = plan | {"member": MEMBER_IN_DOLLARS["member"] | {"age": 62, "risk_aversion": 3}}
    result, page = report("/v1/comparisons", request | {"simulation": SMALL})
    assert result["equivalent_income"]["verdict"] == "too_small_to_matter"
    assert page.text.index("The difference is too small to matter") < page.text.index("On the same futures")
    assert "at a risk aversion of 3." in page.text
    result, page = report("/v1/simulations", request | {"simulation": SMALL | {"strategy": "glide_path"}})
    assert f"the glide path is worth ${round(result['equivalent_income'], -2):,.0f} a year" in page.text
