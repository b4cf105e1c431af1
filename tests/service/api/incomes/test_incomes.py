"""POST /v1/incomes, against published figures and a plain year-by-year ledger."""

import math

import numpy as np
import pytest

AGE_PENSION = {"state_pension": {"scheme": "au-age-pension"}, "as_of": "2026-10-01"}
SINGLE = {"partner": False, "homeowner": True, "other_assets": 0}
COUPLE = SINGLE | {"partner": True}
SOCIAL_SECURITY = {"scheme": "us-social-security"}
LEAST = {0: 0.04, 65: 0.05, 75: 0.06, 80: 0.07, 85: 0.09, 90: 0.11, 95: 0.14}


def codes(answer):
    return {notice["code"] for notice in answer["warnings"]}


def fortnightly(answer, year=0):
    return answer["by_age"]["state_pension"][year] / 26


@pytest.mark.parametrize(
    ("household", "balance", "paid"),
    [
        (COUPLE, 608_054, 2 * 769.50),
        (COUPLE, 520_000, 1731.54),
        (SINGLE, 410_120, 1006.70),
        (SINGLE, 0, 1237.70),
        (SINGLE | {"other_assets": 110_120}, 300_000, 1006.70),
        # The income test: (66,800 × 1.75% + 533,200 × 3.75%) / 26 is 814.00, which is 588.00 over.
        (SINGLE | {"homeowner": False}, 600_000, 1237.70 - 294.00),
    ],
)
def test_the_age_pension_is_the_published_one(income, household, balance, paid):
    assert fortnightly(income(balance=balance, household=household, **AGE_PENSION)) == pytest.approx(
        paid, abs=0.005
    )


@pytest.mark.parametrize(
    ("as_of", "household", "end"),
    [
        ("2026-10-01", SINGLE, 745_750),
        ("2026-10-01", COUPLE, 1_121_000),
        ("2025-10-01", SINGLE, 714_500),
        ("2025-10-01", COUPLE, 1_074_000),
    ],
)
def test_the_age_pension_ends_at_the_published_assets(income, as_of, household, end):
    request = AGE_PENSION | {"as_of": as_of, "household": household}
    assert fortnightly(income(balance=end - 1, **request)) > 0
    assert fortnightly(income(balance=end, **request)) == 0


@pytest.mark.parametrize("balance", [0, 40_000, 300_000, 500_000, 800_000, 3_000_000])
@pytest.mark.parametrize("age", [60, 66.5, 67, 80])
def test_a_ledger_kept_by_the_law_agrees_each_year(income, balance, age):
    answer = income(age=age, balance=balance, household=SINGLE, income={"to_age": 95}, **AGE_PENSION)
    paid, held = answer["by_age"], balance
    for year, (at, drawn, pension, total) in enumerate(
        zip(paid["age"], paid["account"], paid["state_pension"], paid["total"], strict=True)
    ):
        assert at == age + year
        for_assets = 3 * (max(held - 333_000, 0) // 250 * 250) / 1000
        for_income = ((0.0175 * min(held, 66_800) + 0.0375 * max(held - 66_800, 0)) / 26 - 226) / 2
        due = 26 * max(1237.70 - max(for_assets, for_income, 0), 0) * min(max(at + 1 - 67, 0), 1)
        least = held * [rate for start, rate in LEAST.items() if start <= at][-1]
        assert pension == pytest.approx(due)
        assert drawn == pytest.approx(max(answer["level"] - due, least), abs=1e-3)
        assert total == pytest.approx(drawn + pension)
        held = held * math.exp(0.02) - drawn * math.expm1(0.02) / 0.02
        assert held > -1e-3
    assert answer["to_age"] == pytest.approx(95, abs=0.5)
    if age >= 67:  # Before 67, the years with no pension may be what sets the level.
        assert held < 600


def test_with_no_pension_the_level_is_an_annuity_certain(income):
    answer = income(balance=500_000)
    assert answer["level"] == pytest.approx(500_000 * 0.02 / -math.expm1(-0.02 * 20))
    assert answer["by_age"]["state_pension"] == [0] * 20


def test_a_flat_pension_is_paid_to_each_of_a_couple_from_its_age(income):
    flat = {"scheme": "flat", "amount": 12_000, "from_age": 68}
    answer = income(balance=100_000, household={"partner": True}, state_pension=flat)
    assert answer["by_age"]["state_pension"][:2] == [0, 24_000]
    assert answer["by_age"]["total"] == pytest.approx([answer["level"]] * 20)


@pytest.mark.parametrize(("claiming_age", "share"), [(62, 0.7), (64, 0.8), (65.5, 0.9), (67, 1), (70, 1.24)])
def test_social_security_is_the_administrations_own_example(income, claiming_age, share):
    pension = SOCIAL_SECURITY | {"claiming_age": claiming_age}
    answer = income(
        birth_date="1963-03-02", as_of="2025-03-02", balance=0, aime=13_689, state_pension=pension
    )
    assert answer["by_age"]["state_pension"][10] == pytest.approx(12 * 4020.90 * share)
    assert (answer["by_age"]["state_pension"][0] > 0) == (claiming_age == 62)
    assert answer["warnings"] == []


def test_a_stated_aime_earns_each_rise_since_62_and_a_missing_rise_is_said(income):
    request = {"birth_date": "1963-03-02", "balance": 0, "aime": 13_689, "claiming_age": 67}
    answer = income(as_of="2026-03-02", state_pension=SOCIAL_SECURITY, **request)
    assert answer["pension_afterwards"] == pytest.approx(12 * 4133.40)  # 2.8% more, down to a dime
    answer = income(as_of="2027-01-02", state_pension=SOCIAL_SECURITY, **request)
    assert (answer["pension_afterwards"], answer["warnings"]) == (
        pytest.approx(12 * 4282.20),
        [],
    )  # then 3.6%
    assert "benefit_rise_missing" in codes(
        income(as_of="2028-01-02", state_pension=SOCIAL_SECURITY, **request)
    )


def test_a_statement_wins_and_an_estimate_says_that_it_is_one(income):
    request = {
        "birth_date": "1960-06-01",
        "as_of": "2027-06-01",
        "balance": 0,
        "state_pension": SOCIAL_SECURITY,
    }
    stated, estimated = income(pia=2500, aime=100, **request), income(salary=60_000, **request)
    assert stated["level"] == pytest.approx(30_000)
    assert estimated["level"] == pytest.approx(12 * (0.9 * 1340 + 0.32 * (5000 - 1340)))
    assert (codes(stated), codes(estimated)) == (set(), {"state_pension_estimated"})


def test_required_distributions_start_at_73_for_someone_born_before_1960(income):
    request = {"as_of": "2026-01-01", "balance": 1e6, "pia": 0, "state_pension": SOCIAL_SECURITY}
    paid = income(birth_date="1954-01-01", income={"to_age": 119, "earning_rate": 0}, **request)["by_age"]
    shares = np.array(paid["account"]) / paid["balance"]
    assert shares[0] < 0.01
    assert shares[[1, 8]] == pytest.approx([1 / 26.5, 1 / 20.2])


@pytest.mark.parametrize(("sex", "price"), [("male", 13.3508), ("female", 14.2154)])
def test_a_life_annuity_on_an_employee_table_has_the_soas_published_price(income, sex, price):
    """Table 1.1 of the SOA's report on Scale MP-2021, for Pri-2012 with MP-2020."""
    rate = {"earning_rate": math.log(1.04)}
    answer = income(birth_date="1956-01-01", as_of="2021-01-01", sex=sex, balance=1e6, income=rate)
    assert answer["life_annuity"]["price"] == pytest.approx(price, abs=1e-4)
    assert answer["life_annuity"]["income"] == pytest.approx(1e6 / price, rel=1e-5)


def test_the_chance_of_outliving_is_the_tables_own(income):
    law = {"gompertz_makeham": {"polynomial": [], "exponent": [-8.5, 0.1]}}
    hazard = 10 * math.exp(-8.5) * (math.exp(0.1 * (87 - 22)) - math.exp(0.1 * (67 - 22)))
    answer = income(balance=1e5, income={"mortality": law})
    assert answer["chance_of_outliving"] == pytest.approx(math.exp(-hazard))


def test_a_table_that_stops_early_gives_no_annuity_and_says_so(income):
    answer = income(age=60, balance=1e5, mortality={"table": "us-male-2017"})
    assert (answer["life_annuity"], answer["chance_of_outliving"]) == (None, None)
    assert "no_mortality_in_retirement" in codes(answer)


def test_the_age_pension_counts_60_per_cent_of_an_annuity_and_later_30(income):
    annuity = income(balance=900_000, household=SINGLE, drawdown_years=25, **AGE_PENSION)["life_annuity"]
    for_income = (0.6 * annuity["income"] / 26 - 226) / 2
    assert fortnightly(annuity) == pytest.approx(1237.70 - max(3 * (540 - 333), for_income))
    assert fortnightly(annuity, 85 - 67) == pytest.approx(1237.70 - for_income)


def test_the_illustration_is_the_department_of_labors_example(client, income, shared_data):
    file = (shared_data / "tables" / "irs-417e-2008-2024.csv").read_bytes()
    upload = client.post(
        "/v1/mortality/uploads", files={"file": ("t.csv", file)}, data={"sex": "unspecified"}
    )
    basis = {"table": upload.json()["id"], "interest_rate": 0.0183}
    answer = income(age=40, balance=125_000, lifetime_illustration=basis | {"year": 2019})
    assert list(answer["lifetime_illustration"].values()) == pytest.approx([645.11, 532.91], abs=0.005)
    assert "trustee_answers_for_compliance" in codes(answer)
    refused = income(422, balance=1, lifetime_illustration=basis)
    assert refused["errors"][0]["field"] == "lifetime_illustration.year"


def test_figures_past_their_date_warn_until_the_plan_gives_its_own(income):
    late = AGE_PENSION | {"as_of": "2027-03-20", "household": SINGLE, "balance": 0}
    assert codes(income(**late)) == {"legal_figures_out_of_date"}
    own = {"scheme": "au-age-pension", "single": {"most_paid": 1300}, "valid_until": "2027-09-19"}
    answer = income(**late | {"state_pension": own})
    assert (fortnightly(answer), answer["warnings"]) == (1300, [])


def test_a_stored_plan_keeps_the_legal_figures_of_its_day(client, income, monkeypatch):
    from glidecover.plan import law

    client.put("/v1/plans/acme", json={"state_pension": {"scheme": "au-age-pension"}}).raise_for_status()
    later = law._checked_layers()["au-age-pension 2026-09-20"]["state_pension"]
    monkeypatch.setitem(later, "single", later["single"] | {"most_paid": 2000})
    assert fortnightly(income(plan="acme", as_of="2026-10-02", balance=0)) == pytest.approx(1237.70)
    assert fortnightly(income(balance=0, **AGE_PENSION | {"as_of": "2026-10-03"})) == 2000


def test_posting_the_assumptions_gives_the_same_answer(client, income):
    for pension in AGE_PENSION["state_pension"], SOCIAL_SECURITY, {"scheme": "flat", "amount": 9}:
        answer = income(
            birth_date="1960-02-29", balance=4e5, salary=7e4, household=SINGLE, state_pension=pension
        )
        assert client.post("/v1/incomes", json=answer["assumptions"]).json() == answer


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"age": None}, "age"),
        ({"age": 119.5}, "age"),
        ({"income": {"to_age": 67}}, "income.to_age"),
        ({"income": {"target": 5e4}}, "income.target"),
        ({"income": {"mortality": {"table": "nothing"}}}, "income.mortality.table"),
        ({"state_pension": {"scheme": "flat"}}, "state_pension.amount"),
        ({"state_pension": {"scheme": "au-age-pension", "claiming_age": 65}}, "state_pension.claiming_age"),
        ({"state_pension": SOCIAL_SECURITY | {"claiming_age": 61}}, "state_pension.claiming_age"),
        ({"state_pension": SOCIAL_SECURITY}, "salary"),
        ({"state_pension": SOCIAL_SECURITY, "aime": 60_000}, "aime"),
        ({"state_pension": SOCIAL_SECURITY, "aime": 5_000, "age": 90}, "aime"),
        ({"household": {"other_assets": -1}}, "household.other_assets"),
        ({"household": {"partner": False, "partner_balance": 1}}, "household.partner_balance"),
        ({"household": {"homeowner": True, "annual_rent": 9_000}}, "household.annual_rent"),
        ({"state_pension": SOCIAL_SECURITY | {"growth_in_payment": 0.01}}, "state_pension.growth_in_payment"),
        ({"rules": {"low_income_offset": 500}}, "rules.low_income_limit"),
        ({"household": {"children_ages": [60]}}, "household.children_ages"),
        (
            {"lifetime_illustration": {"table": "us-pri-2012", "interest_rate": 0.04}},
            "lifetime_illustration.table",
        ),
    ],
)
def test_bad_input_names_its_field(income, change, field):
    assert [error["field"] for error in income(422, **{"balance": 1e5} | change)["errors"]] == [field]
