"""Total income and needs in an answer, a simulation, a census and the report."""

import pytest

from tests.support.members import census, example_plan, for_death_alone, member_file

PLAN = for_death_alone(example_plan("au-super")) | {"as_of": "2026-10-01"}
HOUSEHOLD = {
    "partner": True,
    "homeowner": True,
    "partner_balance": 2e5,
    "children_ages": [2, 6],
    "debts": 5e5,
}
MEMBER = {"birth_date": "1981-02-03", "salary": 96500, "contribution_rate": 0.12, "balance": 50000}


def test_an_answers_income_is_what_the_income_route_gives_for_each_balance(client):
    plan = PLAN | {"state_pension": {"scheme": "au-age-pension"}}
    answer = client.post("/v1/advice", json=plan | {"member": MEMBER}).json()
    for name in "p5", "p50", "p95":
        retiring = plan | {"age": 67, "balance": answer["constrained"]["at_retirement"][name]}
        level = client.post("/v1/incomes", json=retiring).json()["level"]
        assert answer["income"]["total"][name] == pytest.approx(level)
    assert client.post("/v1/advice", json=answer["assumptions"]).json() == answer


def test_a_simulation_follows_the_need_and_bears_out_the_income(client, finish):
    request = PLAN | {"member": MEMBER | {"household": HOUSEHOLD}}
    options = {"strategy": "constrained", "paths": 4000, "steps": 44, "seed": 1}
    submitted = client.post("/v1/simulations", json=request | {"simulation": options})
    result = finish(submitted)
    advice = result["advice"]
    for name, simulated in result["total_income"].items():
        assert simulated == pytest.approx(advice["income"]["total"][name], rel=0.015)
    assert result["by_age"]["balance"]["mean"][-1] == pytest.approx(
        advice["constrained"]["at_retirement"]["mean"], rel=0.015
    )
    needed = advice["needs"]["by_age"]["death_benefit"]
    assert needed[10] < 0.7 * needed[0]
    assert result["by_age"]["death_benefit"]["p50"][:11] == pytest.approx(needed[:11], abs=600)

    report = client.get(f"/v1/jobs/{submitted.json()['id']}/report").text
    assert report.index("A total income of about") < report.index("of life cover") < report.index("Debts")


def test_a_census_gives_the_single_answers_figures_from_a_files_household(client):
    columns = {
        "Has Partner": ["Y", "N", "", "Y", "N"],
        "Home Owner": ["Y", "Y", "", "Y", "Y"],
        "Partner's Balance": ["200,000.00", "", "", "", ""],
        "Children's Ages": ["2; 6", "none", "", "3.7", "40"],
        "Debts": ["500000", "0", "", "0", "0"],
    }
    result = census(member_file(**columns), PLAN | {"asic_estimate": {}})
    request = PLAN | {"asic_estimate": {}, "member": MEMBER | {"household": HOUSEHOLD}}
    answer, (family, alone, unknown) = client.post("/v1/advice", json=request).json(), result.advice
    assert float(family["needs_death_benefit"]) == answer["needs"]["death_benefit"]
    assert float(family["income_total_p50"]) == answer["income"]["total"]["p50"]
    assert float(family["disclosures_asic_total_income"]) == answer["disclosures"]["asic_total_income"]
    assert (float(alone["constrained_cover"]), unknown["needs_death_benefit"]) == (14_000, "")
    assert result.faults == {5: "children_ages", 6: "children_ages"}
    assert result.summary.members_short_of_target == [row["income_on_track"] for row in result.advice].count(
        "false"
    )


def test_names_under_a_households_headings_are_not_read():
    result = census(member_file(Partner=["Jo", "Sam"], Children=["Al and Bo", ""], Dependants=["0", "0"]))
    assert (result.ids, [each.field for each in result.summary.file.columns[-3:]]) == (
        ["M1", "M2"],
        [None] * 3,
    )


def test_a_lone_0_among_childrens_ages_is_asked_about():
    result = census(member_file(children_ages=["0", "<1", "0, 4"]))
    assert (result.faults, len(result.advice)) == ({2: "children_ages"}, 2)
