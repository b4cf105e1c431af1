"""A census that continues an earlier one, and the changes that it lists."""

import io
import json
import math
import re

import pandas as pd
import polars as pl
import pytest

from glidecover import InputError, advise
from tests.support.members import CASES, census, example_plan, for_death_alone, member_file, rows_in

FIRST = example_plan("au-super") | {"as_of": "2025-10-01"}
DEATH_ALONE = for_death_alone(FIRST)
SECOND = FIRST | {"as_of": "2026-10-01"}
STEADY = {"salary": ["100400"], "balance": ["62000"]}


@pytest.fixture(scope="module")
def first():
    return census(member_file(balance=["50000"] * 8), FIRST)


def again(previous, plan=SECOND, index=1.03, **columns):
    return census(member_file(**columns), plan, previous, aspiration_index=index)


def test_members_stay_on_their_strategies_with_every_amount_indexed(first):
    second = again(first, id=["M2", "new", "M1"], balance=["30000", "62000", "90000"], salary=["100400"] * 3)
    goal = json.loads(first.advice[0]["constrained_next_goal"])
    for row in second.advice[::2]:
        assert json.loads(row["constrained_next_goal"]) == pytest.approx(
            {k: 1.03 * v for k, v in goal.items()}
        )
    assert second.column("cycle_strategy") == ["continued", "joiner", "continued"]
    afresh = census(member_file(**STEADY), SECOND).advice[0]
    assert second.advice[1]["constrained_next_goal"] == afresh["constrained_next_goal"]
    since = second.summary.since_last_time
    assert (since.continued, since.joiners, since.leavers, since.restarted) == (2, 1, 6, 0)
    assert second.reasons["new"].startswith("joiner")


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"salary": ["193000"]}, "pay_changed contributions_changed"),
        ({"salary": ["60000"], "contribution_rate": ["0.2"]}, "pay_changed"),
        ({"contribution_rate": ["0.16"]}, "contributions_changed"),
        ({"retirement_age": ["65"]}, "retirement_age_changed"),
        ({"partner": ["yes"], "children_ages": ["<1"]}, "household_changed"),
        ({"expected_payout": ["600000"]}, "goal_changed"),
        ({"floor": ["200000"]}, "goal_changed"),
    ],
)
def test_a_material_change_starts_a_new_strategy_and_the_row_says_why(first, change, why):
    (row,) = again(first, **STEADY | change).advice
    assert (row["cycle_strategy"], row["cycle_restarted_because"]) == ("restarted", why)
    assert (
        row["constrained_next_goal"]
        == census(member_file(**STEADY | change), SECOND).advice[0]["constrained_next_goal"]
    )


def test_small_rises_add_up_against_the_pay_that_the_strategy_expected(first):
    strategies, earlier = [], first
    for year in 1, 2, 3, 4:
        salary = 96_500 * (1.03 * math.exp(0.012) * 1.1) ** year
        earlier = again(
            earlier,
            FIRST | {"as_of": f"{2025 + year}-10-01"},
            salary=[f"{salary:.0f}"],
            birth_date=["1981-02-03"],
        )
        strategies += earlier.column("cycle_strategy")
    assert strategies == ["continued", "continued", "restarted", "continued"]


@pytest.mark.parametrize("later", [["600000"], ["618000"], None])
def test_an_own_goal_that_is_repeated_indexed_or_left_out_is_the_same_goal(later):
    earlier = census(member_file(expected_payout=["600000"], floor=["0"]), FIRST)
    second = again(earlier, expected_payout=later, floor=later and ["0"], **STEADY)
    assert second.column("cycle_strategy") == ["continued"]
    assert second.column("cycle_goal") == ["own expected_payout"]


def test_a_plan_with_no_rules_continues_the_closed_form():
    plan = {"goal": {"expected_payout": 9e5}, "as_of": "2025-10-01"}
    earlier = census(member_file(id=["=1+1"]), plan)
    second = again(earlier, plan | {"as_of": "2026-10-01"}, id=["=1+1", "B"], salary=["101000"] * 2)
    assert second.numbers("optimal_aspiration")[0] == 1.03 * earlier.numbers("optimal_aspiration")[0]
    assert "joiner" in second.reasons["B"]


def test_a_refused_member_is_no_leaver_unless_they_have_left(first):
    second = again(first, balance=["1", "x", "1"], status=["active", "active", "terminated"])
    since = second.summary.since_last_time
    assert (since.continued, since.refused, since.leavers) == (1, 1, 6)


def test_changes_list_only_what_is_outside_a_tolerance_or_a_rule():
    first = census(member_file(id=["M1"]), DEATH_ALONE)
    cover = first.numbers("constrained_cover")[0]
    assert first.advice[0]["options_percent_in_High Growth"] == "100"
    held = {
        "Investment Option": [
            "high growth",
            "Balanced 40%; High Growth 60%",
            "Balanced",
            "Shares",
            "Mystery",
            "High Growth",
            "High Growth",
        ],
        "Death Cover": [f"{cover * share:.0f}" for share in (1, 0.85, 1.15, 1, 1, 0.7, 1.3)],
    }
    result = census(member_file(**held), DEATH_ALONE)
    assert result.reasons == {
        "M3": "mix_outside_tolerance",
        "M4": "stock_over_limit",
        "M5": "mix_not_known",
        "M6": "cover_too_low",
        "M7": "cover_too_high",
    }
    switch, *_, cut = result.changes
    assert (switch["percent_in_High Growth"], switch["cover"]) == ("100", "")
    assert (cut["percent_in_High Growth"], float(cut["cover"])) == ("", cover)
    assert [notice.code for notice in result.summary.file.notices] == ["current_option_not_known"]
    assert (result.summary.changes.switches, result.summary.changes.cover_changes) == (3, 2)


def test_with_a_silent_file_members_hold_what_they_were_left_with():
    """A mix that was within the tolerance is still held, so the advice cannot creep away from it unnoticed."""
    held = {"current_stock_weight": ["82%", "50%"], "current_bond_weight": ["18%", "50%"]}
    second = again(census(member_file(**held), FIRST), id=["M1", "M2"])
    assert second.numbers("cycle_stock_before") == pytest.approx([0.82, 0.9])
    assert second.changes == []


def test_only_a_rise_past_the_limit_needs_underwriting():
    members = member_file(
        death_benefit=["1050000", "1050000", "650000"], current_cover=["500000", "2000000", "100000"]
    )
    assert [row["needs_underwriting"] for row in census(members, DEATH_ALONE).changes] == [
        "true",
        "false",
        "false",
    ]


def test_cover_below_the_least_allowed_is_listed_however_small_the_gap():
    members = member_file(has_dependants=["no"], current_cover=["19000"], current_option=["High Growth"])
    assert census(members, DEATH_ALONE).reasons == {"M1": "cover_breaks_rules"}


def test_a_file_gives_the_disability_cover_held_and_the_next_census_remembers_it():
    first = census(member_file(current_disability_cover=["1000", ""]), FIRST)
    assert [row["disability_cover_before"] for row in first.changes] == ["1000.0", ""]
    assert "disability_cover_too_low" in first.reasons["M1"]
    second = again(first, id=["M1", "M2"])
    assert (
        min(second.numbers("cycle_disability_cover_before"))
        >= first.numbers("constrained_disability_cover")[0]
    )


def test_cover_that_is_only_estimated_breaks_the_minimum_only_by_a_clear_margin():
    plan = example_plan("us-401k") | {"as_of": "2025-10-01"}
    held = {"has_dependants": ["no"] * 3, "current_option": ["Stock Index"] * 3}
    earlier = census(member_file(salary=["78000"] * 3, **held), plan)
    assert earlier.numbers("constrained_cover") == [78_000] * 3
    now = {"salary": ["81000", "81000", "93000"], "current_cover": ["", "80340", ""]}
    later = again(earlier, plan | {"as_of": "2026-10-01"}, **held, **now)
    assert later.reasons == {"M2": "cover_breaks_rules", "M3": "cover_breaks_rules"}


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        ({"index": None}, "aspiration_index", "is required"),
        ({"id": ["X1"]}, "previous", "none of this file's ids"),
        ({"id": None}, "previous", "column of ids"),
        ({"aspiration": ["1e6"]}, "previous", "would override"),
        ({"plan": FIRST | {"as_of": "2025-09-30"}}, "previous", "after this advice's"),
        ({"plan": {"goal": {"expected_payout": 1e6}}}, "previous", "had a plan with rules"),
    ],
)
def test_nobody_is_restarted_in_silence(first, change, field, cause):
    with pytest.raises(InputError, match=cause) as error:
        again(first, **STEADY | change)
    assert error.value.field == field


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: b"",
        lambda text: text[:-200],
        lambda text: text.replace(b",50000.0,", b",NaN,"),
        lambda text: text.replace(b",", b";"),
        lambda text: text.replace(b"2025-10-01", b"1/10/2025"),
        lambda text: text + text.partition(b"\n")[2],
        lambda text: text.decode().encode("utf-16"),
        lambda text: text.replace(b'aspiration"":', b'aspiration"":x'),
    ],
)
def test_a_damaged_previous_file_is_refused(first, damage):
    with pytest.raises(InputError) as error:
        again(damage(first.written), **STEADY)
    assert error.value.field == "previous"


def test_a_job_continues_a_census_that_is_erased_before_it_runs(client, finish):
    client.put("/v1/plans/acme", json=FIRST).raise_for_status()
    members = member_file(id=["M1", "@<b>x"], balance=["50000"] * 2)
    later = member_file(id=["@<b>x", "M3"], salary=["100400"] * 2)

    def submit(file, **options):
        return client.post("/v1/censuses", files={"file": ("m.csv", file)}, data={"plan": "acme", **options})

    finish(earlier := submit(members))
    options = {"as_of": "2026-10-01", "previous": earlier.json()["id"], "aspiration_index": 1.03}
    second = submit(later, **options)
    client.delete(f"/v1/jobs/{options['previous']}").raise_for_status()
    assert finish(second)["since_last_time"]["continued"] == 1

    base, local = (
        f"/v1/censuses/{second.json()['id']}",
        census(later, SECOND, census(members, FIRST), aspiration_index=1.03),
    )
    assert rows_in(client.get(f"{base}/changes.csv").text) == local.changes
    assert [
        row["constrained_next_goal"] for row in rows_in(client.get(f"{base}/advice.csv").text)
    ] == local.column("constrained_next_goal")
    report = client.get(f"{base}/report").text
    assert "Who gains and who loses" in report
    assert not re.search(r"[ >]M3\b|b&gt;x|<b>x|<script", report)

    gone = submit(later, **options)
    assert (gone.status_code, gone.json()["errors"][0]["field"]) == (404, "previous")
    assert "expired or been erased" in gone.text


def test_another_tenants_census_cannot_be_continued(client_for, run_jobs):
    acme, other = client_for("acme"), client_for("other")
    upload = {"files": {"file": ("m.csv", member_file(id=["M1"]))}}
    for each in acme, other:
        each.put("/v1/plans/p", json={"goal": {"expected_payout": 9e5}}).raise_for_status()
    earlier = acme.post("/v1/censuses", data={"plan": "p"}, **upload).json()["id"]
    options = {"plan": "p", "previous": earlier, "aspiration_index": 1}
    assert acme.post("/v1/censuses", data=options, **upload).status_code == 422  # It has not run yet.
    run_jobs()
    assert other.post("/v1/censuses", data=options, **upload).status_code == 404
    assert acme.post("/v1/censuses", data=options, **upload).status_code == 202


def test_the_library_and_the_census_agree_on_the_examples():
    files = [(CASES.parents[1] / "examples" / f"members-{year}.csv").read_bytes() for year in (2025, 2026)]
    files = [re.sub(rb".*,Retired,.*\n", b"", file) for file in files]
    first = census(files[0], FIRST)
    second = census(files[1], SECOND, first, aspiration_index=1.03)

    def advised(file, plan, **cycle):
        members = pd.read_csv(io.BytesIO(file))
        listed = members["Children's Ages"]
        children = [[*map(float, re.findall(r"\d+", cell))] for cell in listed.fillna("")]
        switch = {"Y": True, "N": False}
        columns = {
            "id": members["Member No"],
            "birth_date": members["Date of Birth"],
            "sex": members["Sex"].map({"F": "female", "M": "male"}),
            "salary": members["Annual Salary"],
            "contribution_rate": members["Contribution Rate"].str.rstrip("%").astype(float) / 100,
            "balance": members["Account Balance"],
            "partner": members["Has Partner"].map(switch),
            "partner_balance": members["Partner Balance"],
            "children": pd.Series(map(len, children)).where(listed.notna()),
            "youngest_child_age": [min(ages, default=None) for ages in children],
            "homeowner": members["Homeowner"].map(switch),
            "debts": members["Debts"],
        }
        if "Investment Option" in members:
            options = pd.DataFrame(plan["investment_options"]).set_index("name").fillna(0)
            held = options.loc[members["Investment Option"]]
            columns |= {f"current_{asset}_weight": held[asset] for asset in ("stock", "bond")}
            columns["current_cover"] = members["Death Cover"]
        return advise(columns, plan, skip_refused=True, **cycle)

    def assert_same(ours, rows, names):
        for name in names:
            if ours[name].dtype.kind == "f":
                expected = [float(row[name] or "nan") for row in rows]
                # The census writes what it carries over in single precision.
                assert ours[name] == pytest.approx(expected, rel=1e-6, nan_ok=True), name
            else:
                assert [str(cell).lower() for cell in ours[name]] == [row[name].lower() for row in rows], name

    earlier = advised(files[0], FIRST)
    assert {"continued", "restarted", "joiner"} == set(second.column("cycle_strategy"))
    for previous in earlier, pl.DataFrame(earlier.columns()), pd.read_csv(io.BytesIO(first.written)):
        later = advised(files[1], SECOND, previous=previous, aspiration_index=1.03)
        columns = later.columns()
        names = {name for name in second.advice[0] if name.startswith(("cycle_", "options_"))}
        names |= {"member_id", "constrained_aspiration", "constrained_floor", "constrained_cover"}
        assert_same(columns, second.advice, names - {"cycle_previous_on_track"})
        of_savers = list(second.changes[0])[: list(second.changes[0]).index("draw")]
        assert list(later.changes) == ["row", *of_savers]
        assert_same(later.changes, second.changes, of_savers)


def test_a_fund_with_no_cover_to_spare_has_an_excess_of_plain_zero():
    gap = census(member_file(current_cover=["0"])).summary.optimal.insurance
    assert (gap.under_insured, str(gap.excess)) == (1, "0.0")


def test_a_mix_that_cannot_be_read_is_unknown_whatever_was_held_before(first):
    second = again(first, current_option=["Mystery", ""], salary=["100400"] * 2)
    assert second.column("cycle_stock_before")[0] == ""
    assert float(second.column("cycle_stock_before")[1]) == pytest.approx(0.9)
