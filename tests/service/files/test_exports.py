"""Made-up members and rates, laid out like the exports of payrolls, recordkeepers and statistical offices.

`cases/exports/readings.csv` has the right reading of each member file.
"""

import io
from datetime import date
from functools import partial

import pytest
from openpyxl import Workbook

from glidecover.errors import InputError
from glidecover_service.files.mortality.options import UploadOptions
from glidecover_service.files.mortality.uploads import read_upload
from tests.support.members import CASES, census, member_file, one_round, rows_in, says_only

EXPORTS = CASES / "exports"
READINGS = rows_in((EXPORTS / "readings.csv").read_text())
PLAN = {
    "goal": {"replacement_ratio": 0.5},
    "member_defaults": {"contribution_rate": 0.1},
    "as_of": "2026-06-30",
}
AMOUNTS = ("balance", "salary", "annual_contribution", "after_tax_contribution", "current_cover")
# What is true of each file that draws questions. An entry with a # is for `columns`.
ANSWERS = {
    "xero.csv": ["salary_period=monthly", "contribution_period=monthly"],
    "employment-hero.csv": ["salary=#9", "ignore=#14", "pay_frequency=#10", "salary_period=per_pay"],
    "gusto.csv": [
        "ignore=#7",
        "added_contribution=#10",
        "added_contribution=#12",
        "ignore=#17",
        "ignore=#19",
    ],
    "workday.xlsx": ["status=#2"],
    "fidelity.csv": ["after_tax_contribution=#13"],
    "empower.csv": ["salary_period=annual"],
    "registry.csv": ["after_tax_contribution=#11"],
    "uk-workplace.csv": ["exit_date=#7", "added_contribution=#12"],
    "kiwisaver.csv": ["contribution_rate=#7", "contribution_rate=#8", "ignore=#9"],
    "group-rrsp.csv": [
        "pay_frequency=#8",
        "annual_contribution=#9",
        "added_contribution=#10",
        "added_contribution=#11",
    ],
    "quarterly-statement.csv": ["contribution_period=quarterly"],
}


def made_up_rate(age: int, sex: str, level: float = 1) -> float:
    """The death rate that every life table here holds."""
    return round(level * (0.0004 + 0.00003 * 1.098**age) * (1 if sex == "male" else 0.65), 5)


def workday() -> Workbook:
    book = Workbook()
    sheet = book.active
    sheet.append(["Retirement Savings Elections"])
    sheet.append(["Effective as of Date", date(2026, 6, 30)])
    sheet.append(["Include Terminated Workers", "Yes"])
    sheet.append([])
    headings = (
        "Employee ID,Active Status,Date of Birth,Gender,Original Hire Date,Time Type,FTE %,Scheduled Weekly Hours,"
        "Total Base Pay Annualized - Amount,Currency,Bonus Target %,Employee Contribution - Percent,"
        "Employer Contribution - Percent,After-Tax Election - Percent,Basic Life Coverage Amount,Plan Balance"
    )
    sheet.append(headings.split(","))
    for key, active, born, sex, share, pay, own, employer, after_tax, balance in [
        ("21001", "Yes", date(1983, 5, 9), "Female", 1, 128000, 0.08, 0.05, 0, 210400),
        ("21002", "Yes", date(1990, 1, 12), "Male", 0.6, 54000, 0.05, 0.04, 0, 58300),
        ("21003", None, date(1976, 8, 3), "Female", 1, 117000, 0.06, 0.05, 0, 245000),
        ("21004", "Yes", date(1975, 11, 21), "Male", 1, 162000, 0.1, 0.05, 0.04, 377900),
        ("21005", "Yes", date(1994, 3, 2), "Female", 1, 88000, 0.04, 0.04, 0, 27150),
    ]:
        job = [date(2018, 4, 16), "Full time" if share == 1 else "Part time", share, 40 * share]
        sheet.append(
            [key, active, born, sex, *job, pay, "USD", 0.1, own, employer, after_tax, 2 * pay, balance]
        )
        for column in "GKLMN":
            sheet[f"{column}{sheet.max_row}"].number_format = "0%"
    return book


def vanguard() -> Workbook:
    book = Workbook()
    sheet = book.active
    sheet.append(["Participant detail, plan year ended June 30, 2026"])
    sheet.append(["Participant", None, None, None, "Plan Year Contributions", *[None] * 4, "Balances"])
    headings = (
        "Participant ID,Birth Date,Gender,Eligible Compensation,Pre-Tax,Roth,Catch-Up,After-Tax,Match,"
        "Employee,Employer,Total,Vested"
    )
    sheet.append(headings.split(","))
    for cells in ("A2:D2", "E2:I2", "J2:M2"):
        sheet.merge_cells(cells)
    for row in [
        ["V-1001", date(1980, 2, 6), "F", 102000, 8160, 0, 0, 0, 4080, 148200, 66450, 214650, 214650],
        ["V-1002", date(1994, 10, 1), "M", 67000, 0, 3350, 0, 0, 2680, 17900, 13080, 30980, 25748],
        [
            "V-1003",
            date(1969, 4, 11),
            "M",
            150000,
            18000,
            0,
            4500,
            7500,
            6000,
            431000,
            135200,
            566200,
            566200,
        ],
        ["V-1004", date(1986, 12, 5), "F", 85000, 4250, 1700, 0, 0, 3400, 62010, 35400, 97410, 97410],
    ]:
        sheet.append(row)
    book.create_sheet("Notes").append(["Balances are at market value and exclude loans."])
    return book


def ons() -> Workbook:
    book = Workbook()
    book.active.title = "Contents"
    book.active.append(["National life tables"])
    book.create_sheet("Notation").append(["qx", "The chance that a person aged x dies before age x + 1"])
    for period, level in (("2021-2023", 1), ("2020-2022", 1.06)):
        sheet = book.create_sheet(period)
        sheet.append(
            [f"National Life Tables, period expectation of life, based on data for the years {period}"]
        )
        sheet.append(["This worksheet contains two tables, with one blank column between them."])
        sheet.append([])
        sheet.append(["Males", *[None] * 6, "Females"])
        sheet.append(["age", "mx", "qx", "lx", "dx", "ex", None, "age", "mx", "qx", "lx", "dx", "ex"])
        alive = {"male": 1e5, "female": 1e5}
        for age in range(101):
            row = []
            for sex, lives in alive.items():
                rate = made_up_rate(age, sex, level)
                row += [
                    age,
                    round(rate / (1 - rate / 2), 6),
                    rate,
                    lives,
                    lives * rate,
                    80 - 0.78 * age,
                    None,
                ]
                alive[sex] *= 1 - rate
            sheet.append(row)
    return book


def content_of(name):
    build = {"workday.xlsx": workday, "vanguard.xlsx": vanguard, "ons.xlsx": ons}.get(name)
    if build is None:
        return (EXPORTS / name).read_bytes()
    build().save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("name", dict.fromkeys(row["file"] for row in READINGS))
def test_a_member_file_is_read_rightly_after_one_round(name):
    read = partial(census, content_of(name), PLAN)
    options = one_round(read, says_only(*ANSWERS.get(name, [])))
    assert bool(options) == (name in ANSWERS)
    result = read(**options)
    members = [row for row in READINGS if row["file"] == name]
    advised = [row for row in members if row["outcome"] == "advised"]
    assert result.summary.rows_in == len(members)
    if name != "myob.csv":  # Its Card ID is optional, so the advice goes by line.
        assert result.ids == [row["member_id"] for row in advised]
    for read, right in zip(result.advice, advised, strict=True):
        assert (int(float(read["age"])), read["sex"]) == (int(right["age"]), right["sex"])
        for amount in AMOUNTS:
            assert float(read[amount] or 0) == pytest.approx(float(right[amount] or 0), abs=0.01), amount


@pytest.mark.parametrize(
    ("name", "answer", "ages"),
    [
        ("ons.xlsx", {"sheet": "2021-2023"}, range(101)),
        ("statcan.csv", {}, range(18, 71)),
        ("stats-nz.csv", {"column": "median"}, range(18, 71)),
        ("ssa-page.csv", {}, range(101)),
    ],
)
def test_a_life_table_is_read_rightly_once_its_question_is_answered(name, answer, ages):
    content = content_of(name)
    for option, value in answer.items():
        with pytest.raises(InputError, match=f"`{option}` to one of .*'{value}'"):
            read_upload(content, None, name, UploadOptions())
    source = read_upload(content, None, name, UploadOptions(**answer))
    assert not source.cautions
    for sex in "male", "female":
        assert list(source.grids[sex].ages) == list(ages)
        assert source.grids[sex].values[:, 0] == pytest.approx([made_up_rate(age, sex) for age in ages])


@pytest.mark.parametrize("labels", [("Low", "Central", "High"), ("2020-22", "2021-23")])
def test_tables_that_share_their_columns_are_asked_about(labels):
    rows = [f"{label},{age},{made_up_rate(age, 'male')}" for label in labels for age in range(18, 71)]
    heading = "Variant" if "Low" in labels else "Period"
    with pytest.raises(InputError, match="set `column`"):
        read_upload("\n".join([f"{heading},Age,Value", *rows]).encode(), None, "file", UploadOptions())


def test_a_blank_is_no_only_where_a_flag_never_says_no():
    assert census(member_file(Active=["Y", "", "Y"])).ids == ["M1", "M3"]
    assert census(member_file(Active=["Y", "", "N"])).ids == ["M1", "M2"]
    assert census(member_file(Status=["Active", ""])).ids == ["M1", "M2"]


def test_parts_that_are_all_blank_rates_take_the_default():
    parts = {"Employer %": ["4%", ""], "Employee %": ["2%", ""]}
    result = census(member_file(contribution_rate=None, **parts), PLAN)
    assert result.numbers("annual_contribution") == pytest.approx([5_790, 9_650])


def test_a_second_column_of_life_cover_is_asked_about():
    content = member_file(**{"Basic Life Coverage": ["50000"], "Supplemental Life Coverage": ["200000"]})
    with pytest.raises(InputError, match="current_cover=#6 and current_cover=#7"):
        census(content)
    result = census(content, columns=["current_cover=#6", "current_cover=#7"])
    assert result.numbers("current_cover") == [250_000]


def test_a_client_number_is_the_id_where_no_other_is_filled():
    assert census(member_file(id=None, **{"Client ID": ["C1"], "Employee ID": [""]})).ids == ["C1"]
