"""Member files for tests, and a census of them with no server."""

import csv
import io
import json
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from glidecover_service.api.censuses.local import run_census
from glidecover_service.api.censuses.schemas import CensusSummary
from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.files.members.reading import read_members
from glidecover_service.platform.problems import OpenQuestions
from glidecover_service.requests.resolve import resolve_basis
from glidecover_service.requests.schemas import Assumptions

CASES = Path(__file__).parents[1] / "cases"
PLAN = {"goal": {"expected_payout": 900_000}, "as_of": "2026-06-30"}


def example_plan(name):
    return json.loads((CASES.parents[1] / "examples" / "plans" / f"{name}.json").read_text())


def for_death_alone(plan):
    """The plan with no disability cover, and no cap on premiums over salary."""
    left_out = ("disability", "max_premium_salary_share")
    return plan | {
        "rules": {k: v for k, v in plan["rules"].items() if not any(word in k for word in left_out)}
    }


def rows_in(content):
    text = content.decode() if isinstance(content, bytes) else content
    return list(csv.DictReader(io.StringIO(text, newline="")))


@dataclass
class Census:
    advice: list[dict]
    refused: list[dict]
    summary: CensusSummary
    changes: list[dict]
    written: bytes

    def numbers(self, name):
        return [float(row[name]) for row in self.advice]

    def column(self, name):
        return [row[name] for row in self.advice]

    @property
    def reasons(self):
        return {row["member_id"]: row["reasons"] for row in self.changes}

    @property
    def ids(self):
        return [row["member_id"] for row in self.advice]

    @property
    def faults(self):
        return {int(row["line"]): row["field"] for row in self.refused}

    @property
    def skipped(self):
        return {each.line: each.reason for each in self.summary.file.skipped}


def census(content, plan=PLAN, previous=None, **options):
    """`previous` is an earlier result, or the bytes of its advice."""
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    basis = resolve_basis(Assumptions.model_validate(plan), None)
    advice, refused, changes = io.BytesIO(), io.BytesIO(), io.BytesIO()
    earlier = None if previous is None else io.BytesIO(getattr(previous, "written", previous))
    summary = run_census(
        file, basis, ReadingOptions(**options), advice, refused, previous=earlier, changes=changes
    )
    written = advice.getvalue()
    result = Census(
        rows_in(written), rows_in(refused.getvalue()), summary, rows_in(changes.getvalue()), written
    )
    assert (len(result.advice), len(result.refused)) == (summary.rows_advised, summary.rows_refused)
    return result


def members_in(content, **options):
    """Each row as the reader gives it, without its blanks."""
    read = read_members(io.BytesIO(content.encode()), ReadingOptions(**options), date(2026, 6, 30))
    return [
        {name: value for name, value in row.items() if value is not None}
        for row in read.members.iter_rows(named=True)
    ]


def questions_about(read, **options):
    """Every question that a reading under these options asks."""
    try:
        read(**options)
    except OpenQuestions as asked:
        return asked.questions
    return []


def one_round(read, is_true):
    """The options after each question has been given its first true answer. Only a conditional one may have none."""
    options = {}
    for question in questions_about(read):
        true = [answer for answer in question.answers if is_true(answer)]
        assert true or question.conditional, question
        for name, value in true[0].options.items() if true else ():
            options[name] = [*options.get(name, []), *value] if isinstance(value, list) else value
    return options


def says_only(*truths):
    """Whether all that an answer says is among these entries and `option=value` pairs."""

    def is_true(answer):
        said = [
            value if isinstance(value, list) else [f"{name}={value}"]
            for name, value in answer.options.items()
        ]
        return all(entry in truths for entries in said for entry in entries)

    return is_true


def paid_in(row):
    """Only what a row says of contributions."""
    return {name: value for name, value in row.items() if "contribution" in name or name == "member_deferral"}


def member_file(separator=",", **columns):
    """The given columns (None drops one), with sound values in the other usual ones."""
    count = max(len(cells) for cells in columns.values() if cells)
    usual = {"birth_date": "1981-02-03", "salary": "96500", "contribution_rate": "0.12", "balance": "50000"}
    table = {"id": [f"M{n}" for n in range(1, count + 1)]} | {
        name: [cell] * count for name, cell in usual.items()
    }
    table = {name: cells for name, cells in (table | columns).items() if cells}
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator="\n").writerows(
        [table, *zip(*table.values(), strict=True)]
    )
    return out.getvalue()
