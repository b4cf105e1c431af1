"""Contributions and balances that a file splits, and the periods that amounts cover."""

import pytest

from glidecover.errors import InputError
from tests.support.members import PLAN, census, member_file, members_in, paid_in


def file_of(columns):
    cells = {heading: cell if isinstance(cell, list) else [cell] for heading, cell in columns.items()}
    count = len(next(iter(cells.values())))
    return member_file(
        **{"contribution_rate": None, "salary": None, "Annual Salary": ["100000"] * count} | cells
    )


def rate(share, added=None, own=None, taxed=None):
    return (
        amount(None, own, taxed)
        | {"contribution_rate": share}
        | ({"added_contribution": added} if added else {})
    )


def amount(total, own=None, taxed=None):
    given = {"annual_contribution": total, "member_deferral": own, "after_tax_contribution": taxed}
    return {name: value for name, value in given.items() if value is not None}


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"Employer Contribution": "9000", "Employee Contribution": "5000"}, amount(14_000, 5000)),
        ({"Pre-tax %": "4%", "Roth %": "2%", "Employer Match %": "3%"}, rate(0.09, own=6000)),
        ({"SG Rate": "12%", "Salary Sacrifice": "6000"}, rate(0.12, 6000, 6000)),
        ({"SG Rate": "12%", "Salary Sacrifice": ""}, rate(0.12)),
        ({"SG Rate": "12%", "SG Amount": "12000", "Sal Sac": "3000"}, amount(15_000, 3000)),
        ({"Deferral %": "0%", "Deferral Amount": "5000", "Match": "2500"}, amount(7500, 5000)),
        ({"Deferral %": "6%", "Catch-up": "8000", "After-tax %": "2%"}, rate(0.06, 8000, 14_000, 2000)),
        ({"Employer Contribution": "9%", "Employee Contribution": "5%"}, rate(0.14, own=5000)),
        ({"Monthly SG": "1000", "Annual Salary Sacrifice": "3000"}, amount(15_000, 3000)),
        ({"SG": "12000", "Salary Sacrifice": "3000", "Total Contributions": "15000"}, amount(15_000, 3000)),
        ({"Contribution": "15000", "SG": "12000", "Salary Sacrifice": "3000"}, amount(15_000, 3000)),
        ({"Total Contributions": "15000", "Salary Sacrifice": "3000"}, amount(15_000, 3000)),
        (
            {"Total Contributions": "15000", "Non-concessional Contributions": "3000"},
            amount(12_000, taxed=3000),
        ),
        (
            {"Contribution": "15000", "SG": "12000", "Personal Contributions": "3000"},
            amount(12_000, taxed=3000),
        ),
        ({"Contribution Rate": "12%", "Spouse Contributions": "3000"}, rate(0.12, taxed=3000)),
        ({"Total Deferral": "7000", "Roth": "2000", "Match": "3000"}, amount(10_000, 7000)),
        ({"annual_contribution": "15000", "member_deferral": "500"}, amount(15_000, 500)),
        ({"contribution_rate": "0.1", "after_tax_contribution": "500"}, rate(0.1, taxed=500)),
        ({"Employer Super Contribution": "9000"}, amount(9000)),
        ({"Employer + Employee Contribution %": "12%"}, rate(0.12)),
        ({"Contribution Rate": "12%", "Employer Contribution": "12000"}, amount(12_000)),
        ({"Contribution Rate": "", "Employer Contribution": "12000"}, amount(12_000)),
        ({"Contribution": "12000", "Pay Date": "2026-06-15"}, amount(12_000)),
        ({"Deferral %": "6%", "Roth": "Y"}, rate(0.06)),
    ],
)
def test_each_dollar_is_counted_once(columns, expected):
    (row,) = members_in(file_of(columns))
    assert paid_in(row) == pytest.approx(expected)


def test_the_engine_adds_amounts_to_a_rate():
    content = file_of({"SG Rate": ["12%", "12%"], "Salary Sacrifice": ["6000", ""]})
    result = census(content)
    assert (result.numbers("annual_contribution"), result.numbers("member_deferral")) == (
        [18_000, 12_000],
        [6000, 0],
    )


def test_a_lone_sacrifice_can_go_on_top_of_the_default_rate():
    plan = PLAN | {"member_defaults": {"contribution_rate": 0.12}}
    result = census(file_of({"Salary Sacrifice": ["6000", ""]}), plan, columns=["added_contribution=#5"])
    assert result.numbers("annual_contribution") == [18_000, 12_000]


@pytest.mark.parametrize(
    ("columns", "doubt"),
    [
        ({"Contribution Rate": "12%", "Salary Sacrifice": "6000"}, "may be included in Contribution Rate"),
        ({"Employer Contribution": "9000", "Match": "3000"}, "may be included in Employer Contribution"),
        ({"SG": "12000", "Member Contribution": "3000"}, "before tax or after it"),
        ({"SG": "12000", "Voluntary Contribution": "3000"}, "before tax or after it"),
        ({"Deferral %": "6%", "Employer Match %": "50%"}, "too high for a share of pay"),
        ({"SG Rate": "12%", "SG Amount": "9000"}, "is not the salary times SG Rate in any row"),
        ({"Monthly SG": "1000", "Salary Sacrifice": "3000"}, "may hold amounts for a pay period"),
        ({"Deferral Amount": "6000", "Match": "3"}, "If it holds rates"),
        ({"SG": "3000"}, "very small beside the salaries"),
        ({"SG": "3000", "Quarter Ending": "2026-06-30"}, "the period that column #6 gives"),
        ({"SG": "3000", "Period End": "2026-06-30"}, "the period that column Period End gives"),
        ({"SG": "12000", "Period Start": "2026-04-01", "Period End": "2026-06-30"}, "very large"),
        ({"SG": "12000", "Roth Balance": "100"}, "may be included in balance"),
    ],
)
def test_what_the_file_leaves_open_is_asked(columns, doubt):
    with pytest.raises(InputError, match=doubt):
        members_in(file_of(columns))


@pytest.mark.parametrize(
    ("columns", "field"),
    [
        ({"SG": ["12000", "12000"], "Salary Sacrifice": ["3000", "-500"]}, "annual_contribution"),
        (
            {"annual_contribution": ["9000", "9000"], "member_deferral": ["500", "9500"]},
            "annual_contribution",
        ),
        ({"Total Contributions": ["9000", ""], "Salary Sacrifice": ["500", "500"]}, "annual_contribution"),
    ],
)
def test_parts_that_cannot_be_right_refuse_their_row(columns, field):
    assert census(file_of(columns)).faults == {3: field}


@pytest.mark.parametrize(
    "columns",
    [
        {"Employer Balance": "60000", "Employee Balance": "40000"},
        {
            "Pre-tax Balance": "50000",
            "Roth Balance": "20000",
            "Match Balance": "25000",
            "Rollover Balance": "5000",
        },
        {"Account Balance": "100000", "Employer Balance": "60000", "Member Balance": "40000"},
        {"Total Balance": "100000", "Roth Balance": "20000"},
        {"Member Balance": "100000", "Vested Balance": "90000", "Loan Balance": "5000"},
    ],
)
def test_a_split_balance(columns):
    content = member_file(balance=None, **{heading: [cell] for heading, cell in columns.items()})
    assert census(content).numbers("balance") == [100_000]


def test_a_lone_part_of_a_balance_is_not_taken_for_the_whole():
    with pytest.raises(InputError, match="only a part of the balance"):
        census(member_file(balance=None, **{"Roth Balance": ["20000"]}))


def test_each_row_has_the_period_of_its_own_dates():
    periods = {
        ("2026-06-01", "2026-06-07"): 52,
        ("2026-06-01", "2026-06-14"): 26,
        ("2026-06-01", "2026-06-15"): 24,
        ("2026-02-16", "2026-02-28"): 24,
        ("2026-06-01", "2026-06-28"): 13,
        ("2026-02-01", "2026-02-28"): 12,
        ("2026-01-01", "2026-03-31"): 4,
        ("2025-07-01", "2026-06-30"): 1,
    }
    starts, ends = map(list, zip(*periods, ("2026-06-01", "2026-06-20"), strict=True))
    result = census(file_of({"SG": ["600"] * 9, "Period Start": starts, "Period End": ends}))
    assert result.numbers("annual_contribution") == [600 * pays for pays in periods.values()]
    assert result.faults == {10: "period_end"}


def test_the_dates_of_a_pay_run_do_not_multiply_a_salary():
    dates = {"Period Start": ["2026-06-01"], "Period End": ["2026-06-14"]}
    assert census(member_file(salary=None, Salary=["96500"], **dates)).numbers("salary") == [96_500]
    assert census(member_file(salary=None, **{"Gross Pay": ["3000"]}, **dates)).numbers("salary") == [78_000]


def test_a_period_option_does_not_overrule_one_heading_among_several():
    content = file_of({"Annual SG": "12000", "Salary Sacrifice": "250"})
    assert census(content, contribution_period="monthly").numbers("annual_contribution") == [15_000]


@pytest.mark.parametrize(
    "header",
    [
        "Member No,Age,Annual Salary,Contributions,,Balance,\n,,,Employer,Employee,Employer,Employee",
        ",,,Contributions,,Balance,\nMember No,Age,Annual Salary,Employer,Employee,Employer,Employee",
        "Member,,Annual,Employer,Employee,Employer,Employee\nNo,Age,Salary,Contribution,Contribution,Balance,Balance",
        "Details,,,Employer,Employee,Employer,Employee\nMember No,Age,Salary,Amount,Amount,Balance,Balance",
    ],
)
def test_a_header_in_two_rows(header):
    result = census(f"Fund extract\n{header}\n7,45,96500,9000,5000,60000,40000\n")
    assert (result.ids, result.faults) == (["7"], {})
    assert (result.numbers("annual_contribution"), result.numbers("balance")) == ([14_000], [100_000])


def test_the_upper_row_can_change_what_a_heading_means():
    header = ",,,,Loan,YTD,Tax File\nMember No,Age,Salary,Balance,Balance,Contribution,Number\n"
    content = header + "7,45,96500,100000,5000,4000,\n"
    with pytest.raises(InputError, match="only if it covers a whole year"):
        census(content)
    assert census(content, columns=["annual_contribution=#6"]).numbers("balance") == [100_000]
    with pytest.raises(InputError, match="never kept"):
        census(content, columns=["id=#7"])


@pytest.mark.parametrize(
    "title", ["Report,Monthly,,,", "Employer,Acme Health,,,", "Plan,Acme,Date,30 June 2026,"]
)
def test_a_title_is_no_part_of_the_header(title):
    content = "Member No,Age,Salary,Balance,Contribution\n7,45,96500,100000,11580\n"
    assert census(f"{title}\n{content}").advice == census(content).advice


def test_a_contribution_that_may_belong_to_another_group_is_asked_about():
    header = ",,,,Health,\nMember No,Age,Salary,Balance,Employer Contribution,Employee Contribution\n"
    with pytest.raises(InputError, match="column #6 could be money"):
        census(header + "7,45,96500,100000,6000,2000\n")


def test_one_unit_is_not_forced_on_rates_that_differ_in_it():
    with pytest.raises(InputError, match="SG Rate seems to hold fractions"):
        census(file_of({"SG Rate": "0.12", "Salary Sacrifice Rate": "5"}), rate_unit="percent")
    signed = file_of({"SG Rate": "0.12", "Salary Sacrifice Rate": "5%"})
    assert census(signed).numbers("annual_contribution") == pytest.approx([17_000])
