"""`advise(..., previous=)`: what it takes, how it matches members, and what it refuses."""

import csv
import io

import numpy as np
import pandas as pd
import polars as pl
import pytest

from glidecover import InputError, advise

PLAN = {
    "goal": {"expected_payout": 9e5},
    "as_of": "2025-10-01",
    "member_defaults": {"contribution_rate": 0.12},
}
LATER = PLAN | {"as_of": "2026-10-01"}
THEN = {"id": [11, 12, 13], "age": [40, 45, 50], "balance": 200_000, "salary": 90_000}
NOW = {"id": [13, 14, 11], "age": [51, 30, 41], "balance": 150_000, "salary": [93_000, 93_000, 200_000]}
FIRST = advise(THEN, PLAN)


def again(previous=FIRST, plan=LATER, index=1.03, **columns):
    members = {name: column for name, column in (NOW | columns).items() if column is not None}
    return advise(members, plan, previous=previous, aspiration_index=index)


def as_csv(columns):
    return io.StringIO(pd.DataFrame(columns).to_csv(index=False))


def as_texts(columns):
    names, *rows = csv.reader(as_csv(columns))
    return dict(zip(names, zip(*rows, strict=True), strict=True))


@pytest.mark.parametrize(
    "saved",
    [
        lambda columns: FIRST,
        dict,
        pd.DataFrame,
        pl.DataFrame,
        as_texts,
        lambda columns: pd.read_csv(as_csv(columns), parse_dates=["as_of"]),
        lambda columns: pl.read_csv(as_csv(columns), try_parse_dates=True),
        lambda columns: pd.DataFrame(columns).convert_dtypes().iloc[::-1],
        lambda columns: pd.DataFrame(THEN).join(pd.DataFrame(columns)).astype({"member_id": float}),
    ],
)
def test_members_are_matched_by_id_however_the_advice_was_kept(saved):
    advice = again(saved(FIRST.columns()))
    columns, aspirations = advice.columns(), advice.optimal["aspiration"]
    assert columns["cycle_strategy"].tolist() == ["continued", "joiner", "restarted"]
    assert columns["cycle_restarted_because"].tolist() == ["", "", "pay_changed contributions_changed"]
    assert aspirations[0] == pytest.approx(1.03 * FIRST.optimal["aspiration"][2], rel=1e-14)
    assert aspirations[1:].tolist() == advise(NOW, LATER).optimal["aspiration"][1:].tolist()


def test_a_third_year_continues_the_second():
    third = again(again(), PLAN | {"as_of": "2027-10-01"}, age=[52, 31, 42])
    assert third.optimal["aspiration"][0] == pytest.approx(1.03**2 * FIRST.optimal["aspiration"][2])


def test_changes_name_members_by_their_place_among_those_given():
    today = {"age": [70, 45, 50], "current_stock_weight": FIRST.optimal["stock_weight"].clip(0, 1)}
    cover = FIRST.optimal["cover"].clip(0) + np.array([0, 0, 500_000])
    changes = advise(THEN | today | {"current_cover": cover}, PLAN, skip_refused=True).changes
    assert changes["row"][changes["change_cover"]].tolist() == [2]
    assert changes["member_id"][changes["change_cover"]].tolist() == [13]
    assert changes["cover"][-1] == round(FIRST.optimal["cover"][2], 2)


def test_what_a_member_says_they_hold_wins_over_what_they_were_left_with():
    columns = again(current_cover=[None, None, 5_000]).columns()
    left_with = 1.03 * max(FIRST.optimal["cover"][2], 0)
    assert columns["cycle_cover_before"] == pytest.approx([left_with, np.nan, 5_000], nan_ok=True)


def test_joiners_are_warned_where_few_members_match():
    assert again(id=[13, 14, 15]).warnings["few_members_matched"].tolist() == [False, True, True]
    assert "few_members_matched" not in again().warnings


def test_joiners_whose_ids_differ_only_in_leading_zeros_are_two_members():
    assert again(id=["13", "7", "007"]).columns()["cycle_strategy"].tolist() == [
        "continued",
        "joiner",
        "joiner",
    ]


def test_columns_gain_nothing_without_ids():
    columns = advise({name: THEN[name] for name in ("age", "balance", "salary")}, PLAN).columns()
    assert all(column.dtype.kind in "fib" for column in columns.values())
    with pytest.raises(InputError, match="no column member_id"):
        again(columns)


def damaged(**columns):
    return {"previous": FIRST.columns() | columns}


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        ({"index": None}, "aspiration_index", "is required"),
        ({"index": 3}, "aspiration_index", "less than or equal to 2"),
        ({"previous": None}, "aspiration_index", "needs `previous`"),
        ({"id": None}, "member.id", "is required"),
        ({"id": [13, None, 11]}, "member.id", r"no id.*row 1"),
        ({"id": ["13", "14", " 13"]}, "member.id", "rows 0 and 2"),
        ({"id": 13}, "member.id", "twice"),
        ({"id": [1, 2, 3]}, "previous", "none of these"),
        ({"id": ["13", "14", "011"]}, "previous", "leading zeros"),
        ({"aspiration": [None, 1e6, None]}, "previous", "would override"),
        ({"plan": PLAN | {"as_of": "2025-09-30"}}, "previous", "is after"),
        ({"plan": LATER | {"rules": {}}}, "previous", "no rules"),
        ({"previous": "advice.csv"}, "previous", "must be an earlier Advice"),
        ({"previous": pd.DataFrame(FIRST.columns())[:0]}, "previous", "advised nobody"),
        (damaged(member_id=[11, 11, 13]), "previous", "twice"),
        (damaged(member_id=[11, 12]), "previous", "one length"),
        (damaged(member_age=[40, None, 50]), "previous", "blank under age"),
        (damaged(member_salary=["90,000"] * 3), "previous", "not a finite number"),
        (damaged(optimal_aspiration=[1e6, np.inf, 1e6]), "previous", "not a finite number"),
        (damaged(optimal_aspiration=[1e6, 0, 1e6]), "previous", "no strategy"),
        (damaged(as_of=["1/10/2025"] * 3), "previous", "YYYY-MM-DD"),
        (damaged(as_of=["2025-10-01", "2024-10-01", "2025-10-01"]), "previous", "several dates"),
        (damaged(constrained_cover=[0] * 3), "previous", "no column constrained_next_goal"),
        (damaged(constrained_next_goal=["{}", "[1]", None]), "previous", "cannot be read"),
    ],
)
def test_nobody_is_restarted_in_silence(change, field, cause):
    with pytest.raises(InputError, match=cause) as error:
        again(**change)
    assert error.value.field == field
