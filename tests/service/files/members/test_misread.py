"""Files that earlier releases misread or refused."""

from functools import partial

import pytest

from glidecover.errors import InputError
from tests.support.members import (
    CASES,
    census,
    member_file,
    members_in,
    one_round,
    paid_in,
    questions_about,
    says_only,
)


def case(name):
    return (CASES / "misread" / f"{name}.csv").read_text()


def census_of(name):
    """Under a plan that needs pay and has a default rate, as the examples do, but has no tables to solve."""
    rate = 0.12 if name in ("card-status", "rate-unit") else 0.1
    plan = {"goal": {"replacement_ratio": 0.5}, "member_defaults": {"contribution_rate": rate}}
    return partial(census, case(name), plan | {"as_of": "2026-12-21"})


@pytest.mark.parametrize(
    ("name", "truths", "contribution"),
    [
        ("period-pay", ["salary=#17", "salary_period=monthly", "contribution_period=monthly"], 7_571),
        ("two-hire-dates", ["salary=#12", "rehire_date=#8"], 12_303),
        ("status-codes", ["#2:U=active", "#2:M=active"], 9_464),
        ("card-status", ["#4:N=active", "#4:Y=left"], 11_357),
        ("payroll-dates", [], 4_732),
        ("survey-scores", [], 9_464),
        ("rate-unit", ["salary=#19", "exit_date=#11", "pay_frequency=#20", "salary_period=per_pay"], 11_357),
    ],
)
def test_a_vendors_layout_is_right_after_one_round(name, truths, contribution):
    read = census_of(name)
    options = one_round(read, says_only(*truths))
    assert bool(options) == bool(truths)
    result = read(**options)
    assert result.numbers("salary")[0] == pytest.approx(94_640, abs=0.1)
    assert result.numbers("annual_contribution")[0] == pytest.approx(contribution, abs=0.5)
    hourly = [line for line, row in enumerate(case(name).splitlines(), 1) if ",Hourly," in row]
    assert set(result.faults) == {*hourly, 12, 13}


@pytest.mark.parametrize(("name", "codes"), [("status-codes", "UM"), ("card-status", "NY")])
def test_unknown_statuses_are_asked_about_and_never_ignored(name, codes):
    questions = questions_about(census_of(name))
    assert [question.answers[0].options["codes"][0][3] for question in questions] == list(codes)
    assert all(answer.options.keys() == {"codes"} for question in questions for answer in question.answers)


def test_split_contributions_are_added_up_with_the_after_tax_part_kept_apart():
    (row,) = census(case("split-contributions")).advice
    names = "annual_contribution", "after_tax_contribution", "member_deferral"
    assert [float(row[name]) for name in names] == [17_580, 1_000, 6_000]


@pytest.mark.parametrize(("name", "field"), [("end-date", "exit_date"), ("position-status", "status")])
def test_a_leaver_and_a_dead_member_are_refused(name, field):
    result = census(case(name))
    assert (result.advice, result.faults) == ([], {2: field})


def test_a_dated_quarter_is_made_a_year():
    assert census(case("dated-period")).numbers("annual_contribution") == [11_580]


def test_a_column_of_periods_applies_to_each_row():
    assert census(case("per-column")).numbers("salary") == [96_500, 72_800, 143_000]


def test_midnight_in_utc_is_that_day():
    plain = census(member_file(birth_date=["1981-02-13"] * 2))
    assert census(case("utc-midnight")).numbers("age") == plain.numbers("age")
    (refused,) = census(member_file(birth_date=["1981-02-12T13:00:00+00:00"])).refused
    assert "time in UTC" in refused["cause"]


def test_an_opt_out_indicator():
    assert [row["cover_election"] for row in members_in(case("opt-out"))] == [-1, 0]


def test_saff_with_a_balance():
    first, second, third = members_in(case("saff"))
    assert [row["id"] for row in (first, second, third)] == ["A1", "A2", "A3"]
    assert paid_in(first) == {"annual_contribution": 17_580, "member_deferral": 6_000}
    assert (first["cover_election"], second["field"], third["cover_election"]) == (0, "exit_date", -1)
    assert (third["annual_contribution"], third["after_tax_contribution"]) == (29_160, 2_000)


def test_saff_without_a_balance_says_so():
    with pytest.raises(InputError, match="no column was found for balance"):
        members_in("\n".join(line.rpartition(",")[0] for line in case("saff").splitlines()))


# Sections and field names of the SuperStream Alternative File Format, with a cell for each.
FULLER_SAFF = {
    "Line ID": {"ID": "1"},
    "Header": {"SourceEntityID": "11111111111", "ElectronicErrorMessaging": "false"},
    "Sender": {"ABN": "11111111111", "Family Name": "Sample", "Telephone Minimal Number": "90000000"},
    "Payer": {"ABN": "11111111111", "BSB Number": "100000", "Account Number": "123456"},
    "Payee/Receiver": {
        "USI": "XYZ0100AU",
        "Transaction Date": "2026-06-28",
        "Bpay Biller Code": "12345",
        "Payment Amount": "1715.00",
        "Account Number": "654321",
    },
    "Employer": {"ABN": "11111111111", "Location ID": "101"},
    "Super Fund Member Common": {
        "TFN": "",
        "Sex Code": "2",
        "Birth Date": "1981-02-13",
        "Postcode Text": "3000",
        "Member Client Identifier": "A1",
        "Payroll Number Identifier": "4711",
        "Employment End Date": "",
        "Employment End Reason Text": "",
    },
    "Super Fund Member Contributions": {
        "Pay Period Start Date": "2026-05-01",
        "Pay Period End Date": "2026-05-31",
        "Superannuation Guarantee Amount": "965.00",
        "Award or Productivity Amount": "100.00",
        "Personal Contributions Amount": "50.00",
        "Salary Sacrificed Amount": "300.00",
        "Voluntary Amount": "200.00",
        "Spouse Contributions Amount": "100.00",
        "Child Contributions Amount": "",
        "Other Third Party Contributions Amount": "0.00",
    },
    "Super Fund Member Registration": {
        "Employment Start Date": "2015-03-02",
        "At Work Indicator": "true",
        "Annual Salary for Benefits Amount": "96500.00",
        "Annual Salary for Contributions Amount": "96500.00",
        "Annual Salary for Contributions Effective Start Date": "2025-07-01",
        "Annual Salary for Contributions Effective End Date": "2026-06-30",
        "Annual Salary for Insurance Amount": "96500.00",
        "Weekly Hours Worked Number": "37.5",
        "Insurance Opt Out Indicator": "false",
        "Fund Registration Date": "2015-03-09",
        "Benefit Category Text": "2",
        "Employment Status Code": "Part time",
        "Super Contribution Commence Date": "2015-03-02",
        "Super Contribution Cease Date": "",
    },
    "Defined Benefits Contributions": {
        "Defined Benefit Employer Contribution": "",
        "Ordinary Time Earnings": "",
        "Account Balance": "184220.55",
    },
}


def test_a_fuller_saff_asks_nothing():
    groups = [cell for name, fields in FULLER_SAFF.items() for cell in [name, *[""] * (len(fields) - 1)]]
    columns = [column for fields in FULLER_SAFF.values() for column in fields.items()]
    rows = [
        ["VERSION", "1.0", "Negatives Supported", "False", "File ID", "X1"],
        groups,
        *zip(*columns, strict=True),
    ]
    (row,) = members_in("\n".join(map(",".join, rows)))
    assert (row["id"], row["salary"], row["balance"]) == ("A1", 96_500, 184_220.55)
    assert paid_in(row) == {
        "annual_contribution": 12 * (965 + 100 + 300 + 200),
        "member_deferral": 12 * 300,
        "after_tax_contribution": 12 * (50 + 100),
    }
