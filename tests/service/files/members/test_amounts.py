import io
from datetime import date

import pytest

from glidecover.assumptions.mortality.sources import SEXES
from glidecover.errors import InputError
from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.files.members.reading import read_members
from tests.support.members import PLAN, census, member_file, members_in


def asks_for(option, content):
    with pytest.raises(InputError) as refusal:
        census(content)
    assert refusal.value.field == option
    assert f"`{option}`" in refusal.value.message


def test_the_decimal_mark_comes_from_the_column_and_then_the_file():
    content = member_file(";", salary=["96.500", "71.500"], contribution_rate=["0,12", "0,1"])
    assert census(content).numbers("annual_contribution") == [11580, 7150]
    assert census(member_file(salary=["96,500"], contribution_rate=["12%"])).numbers("salary") == [96500]


def test_an_open_decimal_mark_is_asked_for():
    content = member_file(";", balance=["96.500"], contribution_rate=["12%"])
    asks_for("decimal_mark", content)
    assert census(content, decimal_mark="comma").numbers("balance") == [96500]
    asks_for("decimal_mark", member_file(";", balance=["1.5", "2,5", "1,234"]))


def test_a_slip_of_the_mark_refuses_its_row():
    assert census(member_file(balance=["1,200.50"] * 20 + ["96,50"])).faults == {22: "balance"}


def test_bad_amounts_refuse_their_rows():
    cells = ["(1,200.00)", "-5", "", "-", "n/a", "NaN", "12%", "#REF!", "1e13", "50k"]
    result = census(member_file(balance=cells))
    assert result.faults == dict.fromkeys(range(2, 12), "balance")
    assert result.refused[0]["cause"] == "must not be negative"


@pytest.mark.parametrize("cells", [["12"], ["12", "0.5", "9.5"], ["1"], ["0.5", "1"]])
def test_bare_rates_that_could_be_percentages_are_asked_about(cells):
    asks_for("rate_unit", member_file(contribution_rate=cells))
    rates = census(member_file(contribution_rate=cells), rate_unit="percent").numbers("annual_contribution")
    assert rates == pytest.approx([965 * float(cell) for cell in cells])


def test_a_percent_sign_in_the_heading():
    def headed(cell):
        return member_file(contribution_rate=None, **{"Deferral %": [cell]})

    assert census(headed("12")).numbers("annual_contribution") == [11580]
    assert census(headed("12%")).numbers("annual_contribution") == [11580]
    asks_for("rate_unit", headed("0.12"))


@pytest.mark.parametrize("cells", [["0.12", "0.1", "12"], ["12%", "10%", "0.5"], ["0.12", "0.1", "1"]])
def test_a_rate_unlike_its_column_refuses_its_row(cells):
    assert census(member_file(contribution_rate=cells)).faults == {4: "contribution_rate"}


def test_a_frequency_applies_to_amounts_with_no_period_of_their_own():
    frequency = {"Pay Frequency": ["W", "Bi-Weekly", "S", "monthly", "Q", "A", "", "bimonthly"]}
    per_pay = {"Gross Pay": ["2000"] * 8, "Contribution": ["100"] * 8}
    result = census(member_file(salary=None, contribution_rate=None, **per_pay, **frequency))
    assert result.numbers("salary") == [2000 * n for n in (52, 26, 24, 12, 4, 1)]
    assert result.numbers("annual_contribution") == [100 * n for n in (52, 26, 24, 12, 4, 1)]
    assert result.faults == {8: "pay_frequency", 9: "pay_frequency"}
    annual = census(member_file(salary=None, **{"Annual Salary": ["96500"], "Pay Frequency": ["W"]}))
    assert (annual.numbers("salary"), annual.numbers("balance")) == ([96500], [50000])


def test_a_frequency_that_does_not_apply_refuses_no_one():
    assert (
        census(member_file(salary=None, **{"Annual Salary": ["96500"], "Pay Frequency": ["?"]})).faults == {}
    )


@pytest.mark.parametrize(("heading", "amount"), [("Salary", "30000"), ("Gross Compensation", "96500")])
def test_amounts_that_look_annual_beside_a_frequency_are_asked_about(heading, amount):
    content = member_file(salary=None, **{heading: [amount], "Frequency": ["M"]})
    asks_for("salary_period", content)
    assert census(content, salary_period="annual").numbers("salary") == [float(amount)]


def test_periods_and_scales_in_headings():
    result = census(
        member_file(salary=None, balance=None, **{"Monthly Salary": ["8000"], "Balance ($'000)": ["50"]})
    )
    assert (result.numbers("salary"), result.numbers("balance")) == ([96000], [50000])
    asks_for("salary_period", member_file(salary=None, **{"Gross Pay": ["2750"]}))
    asks_for("salary_period", member_file(salary=None, Salary=["8000"]))
    assert census(member_file(salary=["8000"])).summary.file.notices[0].code == "amounts_look_periodic"


@pytest.mark.parametrize("cell", ["0.12", "12", "965"])
def test_a_contribution_that_may_be_a_rate_or_a_month_is_asked_about(cell):
    asks_for("contribution_period", member_file(contribution_rate=None, Contribution=[cell]))


def test_blank_cells_fall_back_on_the_plan():
    content = member_file(
        contribution_rate=["", "0.1"], retirement_age=["", "60"], expected_payout=["", "2e6"]
    )
    assert census(content).faults == {2: "contribution_rate"}
    result = census(content, PLAN | {"member_defaults": {"contribution_rate": 0.12, "retirement_age": 65}})
    assert result.numbers("annual_contribution") == [11580, 9650]
    assert result.numbers("retirement_age") == [65, 60]
    assert result.numbers("optimal_expected_payout") == pytest.approx([9e5, 2e6])


def test_cells_that_contradict_each_other():
    assert census(member_file(annual_contribution=["11580", "5000"])).faults == {3: "annual_contribution"}
    assert census(member_file(expected_payout=["1e6", ""], aspiration=["2e6", "2e6"])).faults == {
        2: "aspiration"
    }


def test_sexes():
    result = census(
        member_file(sex=["M", "female", "N", "", "1", "2.0", "3", "0", "Q"]), codes=["#6:Q=unknown"]
    )
    assert "".join(row["sex"][0] for row in result.advice) == "mfuumfuu"
    assert result.faults == {10: "sex"}
    asks_for("sex_codes", member_file(Gender=["0", "1"]))
    assert census(member_file(Gender=["0", "1"]), sex_codes="zero_female").advice[0]["sex"] == "female"


def test_a_partners_facts_are_read_by_their_own_names():
    (row,) = members_in(member_file(**{"Partner": ["Y"], "Partner Age": ["41"], "Partner Sex": ["M"]}))
    assert (row["partner_age"], SEXES[int(row["partner_sex"])]) == (41, "male")


def test_cover_facts():
    def facts(**columns):
        file = io.BytesIO(member_file(**columns).encode())
        return read_members(file, ReadingOptions(), date(2026, 6, 30)).members

    assert facts(**{"Opted Out": ["Y", "N", ""]})["cover_election"].to_list() == [-1, 0, None]
    assert facts(**{"Cover Election": ["opted in", "Maybe"]})["field"].to_list() == [None, "cover_election"]
    months = facts(**{"Last Contribution Date": ["2024-06-30", ""]})["months_since_contribution"]
    assert months.to_list() == [pytest.approx(24, abs=0.05), None]
    assert facts(occupation_factor=["1.5", "150"])["field"].to_list() == [None, "occupation_factor"]
