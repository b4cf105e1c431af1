"""What `columns`, `units`, `codes` and `other_columns` state is believed, and the result is still checked."""

from functools import partial

import pytest

from glidecover.errors import InputError
from tests.support.members import PLAN, census, example_plan, member_file, members_in, questions_about

USUAL = ["id=#1", "birth_date=#2", "salary=#3", "contribution_rate=#4", "balance=#5"]


def asked(content, plan=PLAN, **options):
    return questions_about(partial(census, content, plan), **options)


def test_every_question_comes_at_once():
    content = member_file(
        birth_date=["03/04/1980"] * 2, contribution_rate=["12"] * 2, Sex=["Q", "F"], Zuschuss=["900.50", ""]
    )
    certain = [question.field for question in asked(content) if not question.conditional]
    assert certain == ["columns", "date_order", "codes", "rate_unit"]


def test_only_the_named_columns_are_read_and_nothing_is_asked_about_the_rest():
    content = member_file(Status=["Terminated"], Zuschuss=["900.50"], Sex=["F"], Austritt=["2020-01-15"])
    result = census(content, columns=USUAL, other_columns="ignore")
    assert (result.column("sex"), result.numbers("annual_contribution")) == (["unspecified"], [11_580])
    assert result.summary.columns_not_read == ["#6 Status", "#7", "#8 Sex", "#9"]


def test_each_column_has_its_own_period_or_unit():
    parts = {"Annual SG": ["100"], "A": ["50"], "B": ["2"], "C": ["0.01"]}
    columns = ["annual_contribution=#5", *(f"added_contribution=#{at}" for at in (6, 7, 8))]
    units = ["#3=monthly", "#5=weekly", "#6=quarterly", "#7=percent", "#8=fraction"]
    result = census(
        member_file(salary=["8000"], contribution_rate=None, **parts), columns=columns, units=units
    )
    assert result.numbers("salary") == [96_000]
    assert result.numbers("annual_contribution") == pytest.approx([5_200 + 200 + 1_920 + 960])


def test_codes_give_sex_frequency_yes_or_no_and_elections_their_meanings():
    coded = {
        "Sex": ["1", "2"],
        "Frequency": ["3", "7"],
        "Homeowner": ["J", "N"],
        "Cover Election": ["A", "B"],
    }
    codes = ["#6:1=female", "#6:2=male", "#7:3=monthly", "#7:7=four_weekly", "#8:j=yes"]
    codes += ["#9:A=opted_out", "#9:B=default"]
    content = member_file(salary=["8000", "6000"], **coded)
    first, second = members_in(content, codes=codes, salary_period="per_pay")
    assert (first["salary"], first["homeowner"], first["cover_election"]) == (96_000, 1, -1)
    assert (second["salary"], second["homeowner"], second["cover_election"]) == (78_000, 0, 0)
    assert census(content, codes=codes, salary_period="per_pay").column("sex") == ["female", "male"]


def test_one_stated_digit_takes_the_usual_meaning_from_the_others():
    (question,) = asked(member_file(Sex=["1", "2"]), codes=["#6:1=female"])
    assert "the code 2" in question.text


def test_leaving_retiring_and_dying_are_kept_apart():
    signs = {"Status": ["A", "T", "R", "D", "", "R", "X"], "Date of Death": [""] * 5 + ["2026-01-15", ""]}
    rows = members_in(member_file(**signs), codes=["#6:=left", "#6:X=retired"])
    assert [row.get("status") for row in rows] == [None, "left", "retired", "died", "left", "died", "retired"]
    assert [row.get("cause") for row in rows[2:4]] == ["the member has retired", "the member has died"]


def test_a_stated_code_overrules_its_usual_meaning():
    assert census(member_file(Status=["D", "A"]), codes=["#6:D=active", "#6:A=left"]).ids == ["M1"]


@pytest.mark.parametrize(
    "cells",
    [
        ["Quilliam", "Zebedee", "Nguyen"],
        ["LEE", "KIM", "WU"],
        ["17", "A18", "19"],
        ["Active"] * 20 + ["Quilliam"],
        ["A4711"] * 10,
        [f"K{number}" for number in range(13)] * 3,
    ],
)
def test_cells_that_could_be_names_or_ids_are_not_quoted(cells):
    result = census(member_file(Status=cells))
    assert result.faults
    assert not any(cell in row["cause"] for cell in cells for row in result.refused)


def test_a_column_of_names_is_not_quoted_even_if_it_is_given_as_a_status():
    assert len(census(member_file(Surname=["Quilliam"] * 4), columns=["status=#6"]).faults) == 4


def test_a_longer_code_is_quoted_where_it_repeats():
    (question,) = asked(member_file(Status=["Active", "Furlough"] * 2))
    assert question.answers[0].options == {"codes": ["#6:Furlough=active"]}


@pytest.mark.parametrize(
    "options",
    [
        {"codes": ["N=active"]},
        {"codes": ["#6:N=Quilliam"]},
        {"codes": ["#6:N=male"]},
        {"codes": ["#7:N=active"]},
        {"codes": ["#6:N=active", "#6:n=left"]},
        {"units": ["#3=Quilliam"]},
        {"units": ["#0=monthly"]},
        {"units": ["#5=monthly"]},
        {"units": ["#3=percent"]},
    ],
)
def test_a_bad_entry_is_refused_by_name(options):
    with pytest.raises(InputError) as refusal:
        census(member_file(Status=["A"]), **options)
    assert [refusal.value.field] == list(options)
    assert "Quilliam" not in refusal.value.message


@pytest.mark.parametrize("heading", ["Contribution", "Annual Contribution"])
@pytest.mark.parametrize("salary", [None, ["96500"] * 5])
def test_contributions_that_look_like_one_periods_are_asked_about_whatever_the_heading(heading, salary):
    content = member_file(salary=salary, contribution_rate=None, **{heading: ["631"] * 5})
    assert [question.field for question in asked(content)] == ["contribution_period"]
    assert census(content, contribution_period="monthly").numbers("annual_contribution") == [7_572] * 5
    assert census(content, contribution_period="annual").numbers("annual_contribution") == [631] * 5


@pytest.mark.parametrize("salary", [None, [""], ["0"]])
def test_a_file_with_no_pay_is_asked_about_only_where_the_plan_needs_it(salary):
    content = member_file(salary=salary, contribution_rate=None, annual_contribution=["9000"])
    plan = PLAN | {"goal": {"replacement_ratio": 0.5}}
    (question,) = asked(content, plan, contribution_period="annual")
    assert "no column was found for salary" in question.text
    assert asked(content, plan, contribution_period="annual", **question.answers[-1].options) == []
    assert asked(content, contribution_period="annual") == []


def test_a_stated_layout_that_leaves_out_the_pay_is_still_checked():
    content = member_file(contribution_rate=None, annual_contribution=["9000"])
    columns = ["birth_date=#2", "balance=#4", "annual_contribution=#5"]
    (question,) = asked(content, example_plan("us-401k"), columns=columns, other_columns="ignore")
    assert question.answers[0].options == {"columns": ["salary=#3"]}
