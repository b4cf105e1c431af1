"""A column that no heading names is judged by its heading and its contents."""

import pytest

from glidecover.errors import InputError
from tests.support.members import census, member_file, members_in

HARMLESS = """
Department|Sales|Pension|Closed Accounts; Postcode|3000|2150|0810; Hire Date|2015-03-01|2020-01-20|
Hours|37.5|40|20; Hours per Week|38|20|40; Phone|0400 000 000|555-0100|4155550100; FTE %|100%|80%|50%
Cost Centre|4100|4200|5100; Marital Status|Married|Separated|Single; FLSA Status|Exempt|Non-Exempt|Exempt
Bonus|5000|0|1200.50; YTD Pay|48000.10|3000|200; Loan Balance|5000|0|0; Annual Leave Balance|12.5|100.25|3
HCE|Y|N|N; Years of Service|3.5|12|1; Pay Group|Weekly|Monthly|Weekly; Hourly Rate|32.50|45|60
Employer|Acme|Acme|Bolt; Employer Code|1001|1001|1005; YTD Contributions|5000|2000|100; Email Opt Out|Y|N|N
Insurance Premium|300.50|200|100; Contributions Tax|1737|100|3; Probation End Date|2020-01-01||
Contract End Date|2028-01-01||; Work Status|Full Time|Casual|Part time; Notes|Left voicemail||New address
Cover Type|Death|Death and TPD|Death; Spouse Status|Deceased||; Zuschuss|0|0.00|; Stufe|3|12|7; |101|102|103
Eintritt|2015-03-01|2020-01-20|2011-01-01; Pay Date|2026-06-15|2026-06-15|2026-06-15
"""
# Each has the field that the question must offer.
DOUBTFUL = """
added_contribution|Zuschuss|500|0|1200; added_contribution|Top-up|50||; added_contribution||1500.50||
added_contribution|Bonus Deferral|2000||; added_contribution|Pension Deduction|200||
added_contribution|Deferral % of Pay|5||; added_contribution|Parental Leave Super|900||
added_contribution|Extra per week|50||; added_contribution|Grade|$1,500.00||; balance|Rollover|20000||
added_contribution|Employer Allocation|2000||
balance|Account 2|50000|200|100; exit_date|Austritt|2025-01-01||; exit_date|Last Working Day|2025-01-01||
exit_date|Service End|2025-01-01||; exit_date|Leave Date|45000||; exit_date|Retirement Date|2025-01-01||
status|Notes|Died 3 May||Moved house; status|State|Terminated|Active|Active; status|Kz|T|A|A
status|Still Employed|N|Y|Y; status|Has Left|Y|N|N; status|Exit Reason|Better offer||
cover_election|Insured|N|Y|Y; cover_election|Insurance Status|Cancelled|Active|Active
cover_election|Cover End Date|2025-01-01|2030-01-01|; cover_election|Choice|Opted out|Standard|Standard
"""


def entries(text):
    return [entry.split("|") for line in text.strip().splitlines() for entry in line.split("; ")]


@pytest.mark.parametrize("entry", entries(HARMLESS), ids=lambda entry: entry[0])
def test_a_harmless_column_changes_nothing(entry):
    heading, *cells = entry
    assert members_in(member_file(**{heading: cells})) == members_in(member_file(balance=["50000"] * 3))


@pytest.mark.parametrize("entry", entries(DOUBTFUL), ids=lambda entry: entry[1])
def test_a_doubtful_column_is_asked_about(entry):
    field, heading, *cells = entry
    content = member_file(**{heading: cells})
    with pytest.raises(InputError, match=f"{field}=#6.*ignore=#6"):
        members_in(content)
    assert members_in(content, columns=["ignore=#6"]) == members_in(member_file(balance=["50000"] * 3))
    if field in ("status", "exit_date"):
        assert census(content, columns=[f"{field}=#6"]).faults == {2: field}
    if field == "cover_election":
        rows = members_in(content, columns=["cover_election=#6"])
        assert [(row.get(field) == -1, "cause" in row) for row in rows] == [
            (True, False),
            *[(False, False)] * 2,
        ]


def test_the_last_of_many_rows_is_judged_too():
    notes = [f"Note {number}" for number in range(2000)]
    with pytest.raises(InputError, match="may mark members who have left"):
        members_in(member_file(Remark=[*notes, "Deceased"]))
    with pytest.raises(InputError, match="could be money"):
        members_in(member_file(Zuschuss=["0"] * 2000 + ["250.00"]))


def test_a_question_quotes_no_cell_and_no_unknown_heading():
    with pytest.raises(InputError) as refusal:
        members_in(member_file(Quilliam=["Zebedee resigned"]))
    assert "column #6 may mark" in refusal.value.message
    assert not {"quilliam", "zebedee", "resigned"} & set(refusal.value.message.lower().split())


def test_every_sign_of_leaving_is_read():
    signs = {
        "Status": ["Active", "Terminated", "Active", "Active", "Active"],
        "Deceased": ["N", "N", "Y", "N", "N"],
        "Termination Date": ["", "", "", "2020-01-15", ""],
        "Date of Death": ["", "", "", "", "2020-01-15"],
    }
    assert census(member_file(**signs)).ids == ["M1"]


def test_a_rehire_undoes_an_earlier_exit_but_not_a_death():
    dates = {
        "Termination Date": ["2020-01-15", "2024-01-15", "2020-01-15", "2020-01-15", ""],
        "Date of Death": ["", "", "", "", "2020-01-15"],
        "Rehire Date": ["2022-03-01", "2022-03-01", "2027-03-01", "", "2022-03-01"],
        "Termination Reason": ["Resigned"] * 4 + [""],
    }
    assert census(member_file(**dates)).ids == ["M1"]


def test_opting_in_and_out_in_two_columns():
    rows = members_in(member_file(**{"Opted In": ["Y", "N", "N", "Y"], "Opted Out": ["N", "Y", "N", "Y"]}))
    assert [row.get("cover_election", row.get("field")) for row in rows] == [1, -1, 0, "cover_election"]


def test_a_census_reads_its_own_advice_back():
    split = {"SG": ["11580"], "Salary Sacrifice": ["600"], "Personal Contributions": ["100"]}
    (first,) = census(member_file(contribution_rate=None, **split)).advice
    (second,) = census(f"{','.join(first)}\n{','.join(first.values())}\n").advice
    names = (
        "balance",
        "annual_contribution",
        "after_tax_contribution",
        "member_deferral",
        "optimal_aspiration",
    )
    assert [float(second[name]) for name in names] == pytest.approx([float(first[name]) for name in names])


def test_yes_and_no_under_headings_that_are_run_together():
    signs = {"ISACTIVE": ["Y", "Y", "N", "Y"], "deceasedflag": ["N", "N", "N", "Y"]}
    rows = members_in(member_file(INSURANCEOPTOUT=["Y", "N", "N", "N"], **signs))
    assert [row.get("cover_election", row.get("field")) for row in rows] == [-1, 0, "status", "status"]


@pytest.mark.parametrize(
    ("heading", "cells"), [("Takt", ["Year", "Month"]), ("Salary Unit", ["A", "M"]), ("Pays", ["1", "12"])]
)
def test_a_column_of_periods_under_any_heading_is_asked_about(heading, cells):
    content = member_file(salary=["96500", "8000"], **{heading: cells})
    with pytest.raises(InputError, match="pay_frequency=#6"):
        census(content)
    assert census(content, columns=["pay_frequency=#6"]).numbers("salary") == [96_500, 96_000]


def test_a_column_that_marks_contributions_as_after_tax_is_asked_about():
    with pytest.raises(InputError, match="marks some contributions as after tax"):
        census(member_file(**{"Contribution Type": ["Pre-tax", "After-tax"]}))
    assert census(member_file(**{"Contribution Type": ["Pre-tax", "Roth"]})).faults == {}
