"""A census that advises retirees beside savers."""

import asyncio
import io

import polars as pl
import pytest

from glidecover import advise, advise_retiree
from glidecover.cycle.fund import Overview
from glidecover_service.api.censuses import advising
from glidecover_service.api.censuses.frames import table_of
from glidecover_service.platform.problems import OpenQuestions
from glidecover_service.web.reports.trustees import trustees_report
from tests.support.members import census, example_plan, member_file

PLAN = example_plan("au-super") | {"as_of": "2026-10-01", "goal": {"strategy": "lifetime"}}
NEXT_YEAR = PLAN | {"as_of": "2027-10-01"}
US = example_plan("us-401k") | {"as_of": "2026-10-01"}
HEADER = "id,age,sex,status,salary,balance,partner,partner_balance,homeowner\n"
FUND = HEADER + (
    "old,81,F,,,300000,N,,Y\n"
    "saver,58,M,active,90000,400000,N,,Y\n"
    "early,62,M,retired,0,600000,Y,200000,Y\n"
    "dead,90,M,deceased,,1000,N,,Y\n"
    "working,68,F,active,50000,150000,N,,Y\n"
)


@pytest.fixture(scope="module")
def fund():
    return census(FUND, PLAN)


def by_id(rows):
    return {row["member_id"]: row for row in rows}


def test_a_member_is_retired_by_status_or_by_age_and_the_files_order_is_kept(fund):
    assert fund.ids == ["old", "saver", "early", "working"]
    assert fund.column("member_retired") == ["true", "false", "true", "true"]
    assert fund.faults == {5: "status"}
    old, _, _, working = fund.advice
    savers = ("optimal_", "constrained_", "income_", "annual_", "disability_", "retirement_age")
    assert not any(cell for name, cell in old.items() if name.startswith(savers))
    assert "retiree_has_pay" in working["warnings"]
    assert "retiree_has_pay" not in old["warnings"]
    assert (fund.summary.members_on_track, fund.summary.retirement.retirees) == (1, 3)
    assert sum(band.members for band in fund.summary.constrained.age_bands) == 1
    assert fund.summary.retirement.draw == pytest.approx(sum(fund.numbers("lifetime_draw")))


def test_each_figure_is_the_single_answers_and_a_couples_draw_is_shared_by_balance(fund):
    household = {"partner": True, "partner_balance": 200_000, "homeowner": True}
    alone = advise_retiree(
        {"age": 62, "sex": "male", "balance": 600_000, "household": household}, PLAN
    ).lifetime
    row = by_id(fund.advice)["early"]
    expected = {
        "draw": 0.75 * alone["draw"],
        "default_draw": 0.75 * alone["default"]["draw"],
        **{f"{asset}_weight": weight for asset, weight in alone["weights"].items()},
        **{name: alone[name] for name in ("equivalent_income", "default_equivalent_income", "annuity_share")},
    }
    assert {name: float(row[f"lifetime_{name}"]) for name in expected} == pytest.approx(expected, rel=1e-12)
    assert float(row["options_stock_weight"]) <= 0.7 + 1e-9
    listed = by_id(fund.changes)
    assert float(listed["early"]["draw"]) == pytest.approx(expected["draw"], abs=0.005)
    assert (listed["early"]["reasons"], listed["saver"]["draw"]) == ("mix_not_known draw", "")


def test_a_saver_is_advised_as_if_there_were_no_retirees(fund):
    assert census(HEADER + FUND.splitlines()[2], PLAN).advice == [by_id(fund.advice)["saver"]]


def test_a_plan_with_no_block_still_refuses_retirees():
    result = census(FUND, {"goal": {"expected_payout": 9e5}, "member_defaults": {"contribution_rate": 0.1}})
    assert result.ids == ["saver"]
    assert "member_retired" not in result.advice[0]
    assert census(member_file(annuity_age=["none"])).ids == ["M1"]


def test_the_next_census_knows_who_retired_and_who_went_back_to_work(fund):
    later = FUND.replace("58,M,active", "59,M,retired").replace("62,M,retired,0", "63,M,active,70000")
    second = census(later + "new,70,F,,,90000,N,,Y\n", NEXT_YEAR, fund, aspiration_index=1.03)
    assert second.column("cycle_strategy") == ["continued", "restarted", "restarted", "continued", "joiner"]
    assert second.summary.since_last_time.restarted_because == {"retirement_changed": 2}
    # Last year's switch is taken to have been made, so only the draw is left to set.
    assert second.reasons["old"] == "draw"
    assert second.summary.changes.draws == 4

    member = {"id": ["early"], "age": 63, "salary": 70_000, "balance": 600_000}
    earlier = pl.read_csv(io.BytesIO(fund.written))
    continued = advise(member, NEXT_YEAR, previous=earlier, aspiration_index=1.03).columns()
    assert continued["cycle_restarted_because"].tolist() == ["retirement_changed"]


def test_a_file_of_retirees_needs_no_pay_but_one_with_a_saver_is_asked_for_it():
    retirees = "id,age,balance\nA,70,200000\nB,85,0\n"
    result = census(retirees, PLAN)
    assert result.ids == ["A", "B"]
    assert result.numbers("lifetime_draw")[1] == 0
    with pytest.raises(OpenQuestions, match="salary"):
        census(retirees + "C,40,1000\n", PLAN)


def test_social_security_is_never_estimated_from_no_pay():
    result = census(
        "id,age,salary,balance,benefit_paid,pia\nA,72,0,300000,2100,\nB,72,0,300000,,\nC,67,0,300000,0,2400\n",
        US,
    )
    assert result.faults == {3: "benefit_paid"}
    paid, waiting = result.advice
    alone = advise_retiree({"age": 72, "balance": 300_000, "benefit_paid": 2100}, US).lifetime
    assert float(paid["lifetime_draw"]) == pytest.approx(alone["draw"], rel=1e-12)
    assert (paid["lifetime_claiming_age"], float(waiting["lifetime_claiming_age"])) == ("", 70)
    assert "benefit_not_yet_claimed" in waiting["warnings"]


def test_a_benefit_under_another_heading_can_be_named_by_an_answer():
    with pytest.raises(OpenQuestions, match="benefit_paid=#5 if it is a retiree's monthly Social Security"):
        census("id,age,salary,balance,Benefit Paid\nA,72,0,300000,2100.50\n", US)


def test_a_partner_who_could_have_claimed_but_is_taken_to_wait_is_warned_of():
    rows = [
        f"{age},{claimed},70,80000,1775,Y,1259\n" for age, claimed in ((61, ""), (66, ""), (66, 62), (67, ""))
    ]
    header = "partner_age,partner_claiming_age,age,balance,benefit_paid,partner,partner_benefit\n"
    result = census(header + "".join(rows), US)
    warned = ["partner_claiming_age_assumed" in each for each in result.column("warnings")]
    assert warned == [False, True, False, False]
    waiting, claimed = result.numbers("lifetime_draw")[1:3]
    assert waiting > 2 * claimed


def test_a_listed_draw_comes_with_its_warnings_and_the_defaults_draw():
    result = census("id,age,status,salary,balance\nA,54,retired,0,300000\nB,69,active,90000,300000\n", PLAN)
    early, working = result.changes
    assert "before_preservation_age" in early["warnings"]
    assert "retiree_has_pay" in working["warnings"]
    assert float(working["default_draw"]) == pytest.approx(0.05 * 300_000, abs=5)


def test_a_draw_that_soon_spends_the_account_is_warned_of():
    result = census("id,age,status,balance\nA,64,retired,60000\nB,67,retired,500000\n", PLAN)
    assert result.numbers("lifetime_draw")[0] > 15_000
    assert ["account_spent_early" in each for each in result.column("warnings")] == [True, False]


def test_an_annuity_that_the_means_test_cannot_count_refuses_its_row_alone():
    result = census("id,age,balance,Annuity Income\nA,70,200000,9000\nB,70,200000,\n", PLAN)
    assert (result.ids, result.faults) == (["B"], {2: "annuity_price"})


def test_cohorts_hide_small_groups_and_do_not_depend_on_the_chunks(monkeypatch):
    rows = [f"S{n},{67 + n % 9},F,,,{520_000 + 9000 * n},N,,Y" for n in range(24)]
    rows += [f"C{n},70,M,,,50000,Y,0,Y" for n in range(4)]
    rows += [f"E{n},63,F,retired,,600000,N,,Y" for n in range(2)]  # They are not yet of pension age.
    rows += ["near,66.5,F,active,60000,700000,N,,Y", "far,55,F,active,60000,700000,N,,Y"]
    plan = PLAN | {"investment_options": [{"name": "<i>Mixed</i>", "stock": 0.6, "bond": 0.4}]}
    result = census(HEADER + "\n".join(rows), plan)
    retirement = result.summary.retirement
    (cohort,) = retirement.cohorts
    assert (cohort.partner, cohort.from_balance, cohort.members, cohort.sampled) == (False, 5e5, 25, 20)
    assert retirement.members_not_shown == 6
    advice = pl.read_csv(io.BytesIO(result.written))
    gains = (advice["lifetime_equivalent_income"] / advice["lifetime_default_equivalent_income"] - 1)[:24]
    assert cohort.full_gain == pytest.approx(gains.mean(), rel=0.1)
    assert cohort.least_gain < cohort.gain < cohort.full_gain

    (overview := Overview(result.summary.assumptions)).add(table_of(advice))
    page = asyncio.run(trustees_report(result.summary, overview))
    assert "&lt;i&gt;Mixed" in page
    assert page.count(">Single <") == 1
    assert ">Couple <" not in page

    monkeypatch.setattr(advising, "_LIFETIME_ROWS", 7)
    in_pieces = census(HEADER + "\n".join(rows), plan)
    assert in_pieces.summary.retirement.cohorts == retirement.cohorts
    assert in_pieces.written == result.written


def test_a_chunk_holds_few_retirees_wherever_they_stand():
    members = pl.DataFrame({"retired": [False] * 900 + [True, None] * 600})
    chunks = list(advising.in_chunks(members, 1000))
    assert pl.concat(chunks).equals(members)
    assert max(map(len, chunks)) <= 1000
    assert max(chunk["retired"].sum() for chunk in chunks) == 250
