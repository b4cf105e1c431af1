"""A user who knows their file, and answers each question truly, has the right reading after one round."""

import random
from dataclasses import dataclass, field
from functools import partial

import pytest

from tests.support.members import member_file, members_in, one_round

ROWS = 8
PERIODS = {"annual": ("Year", 1), "monthly": ("Month", 12), "fortnightly": ("Fortnight", 26)}
# Headings for separate streams of money, of which the later ones in each list are unknown to the reader.
EMPLOYERS = [
    ["SG", "Employer Contribution", "Contribution", "Arbeitgeber Beitrag"],
    ["Profit Sharing", "Firm Top-up"],
]
MEMBERS = [["Salary Sacrifice", "Pre-tax Deferral", "Pension Deduction"], ["Roth", "Catch-up", "AVC"]]
AFTER_TAX = [["Personal Contributions", "After-tax Contribution", "Own Savings"]]
LEAVING = [
    ("Termination Date", "exit_date", "2025-01-15", ""),
    ("Austritt", "exit_date", "2025-01-15", ""),
    ("Last Day Worked", "exit_date", "2025-01-15", ""),
    ("Status", "status", "Terminated", "Active"),
    ("Position Status", "status", "Deceased", "Active"),
    ("On the Books", "status", "Resigned", "Current"),
    ("Still Employed", "status", "N", "Y"),
    ("Remarks", "status", "Died in May", "Moved house"),
]
OPTING_OUT = [
    ("Insurance Opt Out Indicator", "true", "false"),
    ("Cover Cancelled", "Y", "N"),
    ("Insured", "No", "Yes"),
    ("Insurance Opt Out Date", "2025-01-15", ""),
]
NOISE = {
    "Postcode": "3000",
    "Hours": "37.5",
    "Hire Date": "2015-03-21",
    "Car Lease": "850.50",
    "Audited": "2026-01-21",
}


@dataclass
class Truth:
    """A file, the fields that each column truly is, and what each member truly has."""

    columns: dict = field(default_factory=dict)
    fields: dict = field(default_factory=dict)
    options: dict = field(default_factory=dict)
    members: list = field(default_factory=list)

    def add(self, heading, cells, *fields):
        self.columns[heading], self.fields[heading] = [str(cell) for cell in cells], fields


def invent(seed):
    draw, truth = random.Random(seed), Truth()
    members = truth.members = [
        {
            "salary": draw.randrange(60, 140) * 1040,
            "balance": 0,
            "before": 0,
            "after": 0,
            "gone": False,
            "out": False,
        }
        for _ in range(ROWS)
    ]
    truth.add("Member No", [f"A{row}" for row in range(ROWS)], "id")
    truth.add("DOB", [f"0{row + 1}/03/1980" for row in range(ROWS)], "birth_date")
    truth.add("Annual Salary", [member["salary"] for member in members], "salary")
    period = draw.choice(list(PERIODS))
    word, pays = PERIODS[period]
    truth.options = {"date_order": "dmy", "rate_unit": "percent", "contribution_period": period}
    if heading := draw.choice([None, "Per", "Rhythmus"]):
        truth.add(heading, [word] * ROWS, "pay_frequency")
    invent_contributions(draw, truth, pays)
    for heading in draw.choice(
        [
            ["Balance"],
            ["Employer Balance", "Member Balance"],
            ["Balance", "Rollover Balance"],
            ["Balance", "Pot B"],
        ]
    ):
        cells = [draw.randrange(1000, 90_000) for _ in members]
        truth.add(heading, cells, "balance")
        for member, cell in zip(members, cells, strict=True):
            member["balance"] += cell
    for row, (heading, name, gone, staying) in enumerate(draw.sample(LEAVING, draw.randrange(4))):
        truth.add(heading, [gone if each == row else staying for each in range(ROWS)], name)
        members[row]["gone"] = True
    for row, (heading, out, default) in enumerate(draw.sample(OPTING_OUT, draw.randrange(3)), 4):
        truth.add(heading, [out if each == row else default for each in range(ROWS)], "cover_election")
        members[row]["out"] = True
    for heading in draw.sample(list(NOISE), 2):
        truth.add(heading, [NOISE[heading]] * (ROWS - 1) + [""], "ignore")
    truth.columns = dict(draw.sample(list(truth.columns.items()), len(truth.columns)))
    return truth


def invent_contributions(draw, truth, pays):
    extras = [EMPLOYERS[1], *MEMBERS, *AFTER_TAX]
    for headings in [EMPLOYERS[0], *draw.sample(extras, draw.randrange(len(extras) + 1))]:
        heading, is_rate = draw.choice(headings), draw.random() < 0.4
        percents = [draw.randrange(*((8, 13) if headings is EMPLOYERS[0] else (1, 4))) for _ in truth.members]
        yearly = [
            member["salary"] * percent / 100 for member, percent in zip(truth.members, percents, strict=True)
        ]
        fields = ["contribution_rate" if is_rate else "annual_contribution", "added_contribution"]
        if is_rate:
            heading += draw.choice([" %", " Rate"])
            cells = percents if draw.random() < 0.5 else [f"{percent}%" for percent in percents]
        else:
            cells = [f"{amount / pays:.2f}" for amount in yearly]
        truth.add(heading, cells, *(["after_tax_contribution"] if headings in AFTER_TAX else fields))
        for member, amount in zip(truth.members, yearly, strict=True):
            member["after" if headings in AFTER_TAX else "before"] += amount


def is_true(truth, answer):
    headings = list(truth.columns)

    def holds(name, value):
        if name == "columns":
            return all(
                entry.split("=#")[0] in truth.fields[headings[int(entry.split("=#")[1]) - 1]]
                for entry in value
            )
        if name == "salary_period":
            return value == "annual"
        return value == truth.options.get(name) or (value == "per_pay" and "columns" in answer.options)

    false = "of the plan's default rate", "is everything", "go by"
    several = sum("added_contribution" in fields for fields in truth.fields.values()) > 1
    if several and any(each in answer.label for each in false):
        return False
    if "no other column gives a rate" in answer.label and any(
        "contribution_rate" in each for each in truth.fields.values()
    ):
        return False
    return all(holds(name, value) for name, value in answer.options.items())


@pytest.mark.parametrize("seed", range(40))
def test_one_round_of_true_answers_leads_to_the_right_reading(seed):
    truth = invent(seed)
    usual = dict.fromkeys(["id", "birth_date", "salary", "contribution_rate", "balance"])
    read = partial(members_in, member_file(**usual, **truth.columns))
    rows = read(**one_round(read, partial(is_true, truth)))
    assert ["cause" in row for row in rows] == [member["gone"] for member in truth.members]
    for row, member in zip(rows, truth.members, strict=True):
        if not member["gone"]:
            before = row.get("annual_contribution") or (
                row["salary"] * row["contribution_rate"] + row.get("added_contribution", 0)
            )
            read = (
                row["balance"],
                before,
                row.get("after_tax_contribution", 0),
                row.get("cover_election") == -1,
            )
            assert read == pytest.approx(
                [member[name] for name in ("balance", "before", "after", "out")], abs=1
            )
