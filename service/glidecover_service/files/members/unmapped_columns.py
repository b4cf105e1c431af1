"""Checks every column that no heading and no option accounts for, by its heading and by what it holds.

A column that could be money paid in or held, a pay period, or a sign that a member has gone or has opted out is
read or asked about. Amounts and dates are doubted unless something shows them to be harmless, so a word that is
missing from the lists here costs a question and not a wrong answer.
"""

import re
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from glidecover.plan.membership import AIMS, ELECTIONS
from glidecover_service.files.members import member_status
from glidecover_service.files.members.amounts import typical
from glidecover_service.files.members.codes import FREQUENCY_WORDS, decode
from glidecover_service.files.members.column_sample import ColumnSample, quotable
from glidecover_service.files.members.dates import have_passed
from glidecover_service.files.members.draft import Draft, PlanNeeds
from glidecover_service.files.members.header import Header, ask_columns, entries
from glidecover_service.files.members.headings import PAYING_IN, Heading, read_heading
from glidecover_service.files.members.mapping import BEFORE_TAX, IGNORE
from glidecover_service.files.members.pay_periods import needs_period
from glidecover_service.files.members.split_amounts import DEFAULT_RATE, source_of
from glidecover_service.files.tabular.numbers import scan_numbers
from glidecover_service.files.tabular.questions import OpenQuestion


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b({'|'.join(words.split())})s?\b".replace("_", " ?"))


# Whole numbers under these headings are labels.
_LABELS = _any_of(
    """id identifier no nbr num number ref reference code key abn usi bsb ein post_code postal zip phone telephone
    mobile cell fax ext extension address street unit room dept department division branch location site
    office store region team group class category type grade level band step cent(re|er) entity job
    position version line row seq sequence index batch badge name"""
)
# Any numbers under these headings measure something other than what is paid in or held.
_MEASURES = _any_of(
    """hour hr hourly day week year yr month age service tenure fte fraction count score rating ownership owner
    salary salaries pay wage comp compensation earning remuneration ote gross net bonus bonuses overtime commission
    allowance income tax withheld withholding payg fica medicare deduction fee premium cost expense cover coverage
    insured insurance death_benefit return price interest gain loss distribution withdrawal factor allocation"""
)
# Beside a word for paying in or holding, these do not say what the column is.
_VAGUE = re.compile(
    r"\b(amount|amt|total|rate|percent(age)?|pct|[ymq]td|to date|per \w+|years?|months?|weeks?|\d+|gross|net"
    r"|deductions?|costs?|benefits?|allocations?|company|(pre|post|after|before) tax|deferred \w+)\b"
)
_HOLDING = re.compile(r"\b(bal(ance)?s?|value|employer|er|ee)\b")
_EARLIER = re.compile(r"\b([ymq]td|(year|life|inception) to date|to date|(last|prior|previous)( year)?)\b")
_DATED = re.compile(r"(?<!to )\b(date|dt|day|on|end|ending|terminated|left|died|dod)$|^date\b")
_ENDING = _any_of("end ended ending to until thru through finish finished stop stopped expiry retirement")
_HARMLESS_DATES = _any_of(
    """hire hired start started commence commenced commencement join joined entry eligibility eligible enrol\\w*
    registration participation seniority service anniversary birth dob review promotion increase change changed
    effective created updated modified login statement valuation report run as_at as_of year_end
    employment since salary balance rehire\\w* from"""
)
_PERIOD = re.compile(
    r"\b(period|quarter|qtr|month|week|fortnight|pay ?(date|run|day)|(check|payroll) date)\b"
)
_PERIOD_LABEL = re.compile(
    rf"((pay|contribution|reporting) )?{_PERIOD.pattern}( (no|number|id|end\w*|covered))?"
)
_FREQUENCY = _any_of(r"freq\w* per period pays unit basis cycle interval")
_KIND = re.compile(r"contrib|defer|\b(source|tax)\b|^(money )?type$")
_CODED = _any_of("reason type code")
_STATUS = _any_of("status stat standing")
_HARMLESS_STATUSES = _any_of(
    """tax filing flsa exempt hce smok\\w+ veteran military citizen\\w* residen\\w+ student payment address review
    tfn ft fte time leave"""
)
# Facts that change the advice, and that a file may head in words of its own.
_OTHER_FACTS = {
    "sex": "sex|gender",
    "retirement_age": "retire.*age|age.*retire|retire.*date",
    "pay_frequency": "freq|paybasis|salarybasis|payperiods",
    "occupation_factor": "occupation.*(factor|loading)",
}
_AMOUNT = r"^\W*[0-9][0-9 ,.]+$"
_LIFE_COVER = re.compile(r"\b(life|death)\b.*\b(cover(age)?|insured|insurance|volume)( amount| amt)?$")
# Smaller amounts under such a heading are premiums, units or multiples of pay.
_LEAST_COVER = 10_000
# Under a heading that does not speak of money, whole numbers below this are taken for codes or counts.
_LEAST_AMOUNT = 25
# So are any numbers on this scale, as the mean scores of a survey are.
_LOWEST_SCORE, _HIGHEST_SCORE = 1, 5
# With fewer rows than this, a pattern that runs through them all may be chance.
_FEWEST_ROWS = 3
_YOUNGEST, _OLDEST = 15, 100
_REQUIRED = {
    "birth_date": "birth_date or age",
    "balance": "balance. Give each part of a balance that is split",
    "salary": "salary or annual_contribution",
}


@dataclass
class Findings:
    statuses: list[int] = field(default_factory=list)
    """Columns that are certainly statuses, and so must be read."""
    period_clues: dict[int, bool] = field(default_factory=dict)
    """Columns that speak of a pay period, and whether each could be read as a frequency."""
    questions: list[OpenQuestion] = field(default_factory=list)


def check_unmapped(draft: Draft, unread: dict[int, ColumnSample]) -> Findings:
    findings = Findings()
    missing = missing_fields(draft.header, draft.plan)
    columns = [_UnmappedColumn(draft, at, sample, missing) for at, sample in unread.items() if sample.counts]
    findings.questions = [_ask_for(draft, name, columns) for name in missing]
    if draft.options.other_columns != "ignore":
        findings.questions += filter(None, (column.check(findings, unread) for column in columns))
    return findings


def missing_fields(header: Header, plan: PlanNeeds) -> list[str]:
    """The fields that must have a column and have none."""
    needs_pay = plan.pay_for == "cover" or (plan.pay_for == "goal" and not header.columns(*AIMS, "next_goal"))
    if header.given.get("salary") == []:
        can_lack_pay = bool(header.columns("annual_contribution")) or plan.retirement_age is not None
    else:
        can_lack_pay = not plan.has_savers or (bool(header.columns("annual_contribution")) and not needs_pay)
    found = {
        "birth_date": header.columns("birth_date", "age"),
        "balance": header.columns("balance"),
        "salary": header.columns("salary") or can_lack_pay,
    }
    return [name for name, columns in found.items() if not columns]


def _ask_for(draft: Draft, name: str, columns: list["_UnmappedColumn"]) -> OpenQuestion:
    """Ask which column holds a field, among those that could."""
    doubt, answers = _REQUIRED[name], {}
    for column in sorted(columns, key=lambda each: -np.nan_to_num(each.typical)):
        if held := column.could_give(name):
            answers[f"if column {draft.header.name(column.position)} holds it"] = entries(
                held, [column.position]
            )
    if name == "salary" and "annual_contribution" in draft:
        doubt = f"salary, from which the plan works out each member's {draft.plan.pay_for}"
    if name == "salary" and ("annual_contribution" in draft or draft.plan.retirement_age is not None):
        answers["if the file has no pay"] = entries(IGNORE, draft.header.given.get("salary", [])) or [
            "salary="
        ]
    doubt = f"no column was found for {doubt}"
    if not answers:
        return OpenQuestion("columns", f"{doubt}. Name it with `columns`, as {name}=Heading or {name}=#3")
    return ask_columns(doubt, answers, [])


class _UnmappedColumn:
    def __init__(self, draft: Draft, position: int, sample: ColumnSample, missing: list[str]) -> None:
        self.missing = missing
        self.draft, self.header, self.position, self.sample = draft, draft.header, position, sample
        self.heading, self.cells = draft.header.headings[position], sample.series
        self.words = self.heading.words
        self.dates = self._dates(sample)
        scan = scan_numbers(self.cells.str.replace(r"(?i)\s*(/|per |p\.?[aw]\b).*$", ""))
        self.values, self.has_percent = (
            np.abs(np.where(np.isnan(scan.point), scan.comma, scan.point)),
            scan.percent.any(),
        )
        self.typical = typical(self.values) if (~np.isnan(self.values)).mean() >= 0.5 else np.nan
        """The median of its numbers above 0, and NaN unless it is a column of numbers."""

    def _dates(self, sample: ColumnSample) -> dict[str, bool]:
        """Whether each date has passed. Empty unless the column is one of dates."""
        dates = have_passed(sample.series, self.draft.as_of)
        if not _DATED.search(self.words):
            # Five digits are a spreadsheet's day number only under a heading that says so.
            dates = {text: past for text, past in dates.items() if not re.fullmatch(r"\d{5}([.,]0*)?", text)}
        return dates if len(dates) >= len(sample.counts) / 2 else {}

    def check(self, findings: Findings, unread: dict[int, ColumnSample]) -> OpenQuestion | None:
        if doubt := self._as_other_fact() or self._as_election() or self._as_kind_of_contribution():
            return doubt
        if self._holds_frequencies():
            findings.period_clues[self.position] = True
        elif _PERIOD.search(self.words) and (self.dates or _PERIOD_LABEL.fullmatch(self.words)):
            findings.period_clues[self.position] = False
            if not self.dates or self.sample.filled == self.sample.rows:
                return None
        if self.dates:
            return self._as_exit_dates(unread)
        return self._as_status(findings) or self._as_money()

    def could_give(self, name: str) -> str | None:
        """The field to read it as, if it could stand for this one of the required fields."""
        if self.dates or (_LABELS.search(self.words) and not _MEASURES.search(self.words)):
            return name if self.dates and name == "birth_date" else None
        if name == "birth_date":
            return "age" if _YOUNGEST <= self.typical <= _OLDEST else None
        return name if self.typical >= _LEAST_AMOUNT else None

    def _waived(self, field: str) -> bool:
        return self.header.given.get(field) == []

    def _ask(self, doubt: str, answers: dict[str, list[str]]) -> OpenQuestion:
        for held in filter(None, map(self.could_give, self.missing)):
            answers.setdefault(f"if it is the {held}", entries(held, [self.position]))
        answers = answers | {"to leave it out": entries(IGNORE, [self.position])}
        return ask_columns(f"column {self.header.name(self.position)} {doubt}", answers, [self.position])

    def _as(self, field: str) -> list[str]:
        return self.header.reading_as(field, self.position)

    def _as_other_fact(self) -> OpenQuestion | None:
        for fact, pattern in _OTHER_FACTS.items():
            if re.search(pattern, self.heading.core) and fact not in self.draft and not self._waived(fact):
                if not self.dates:
                    return self._ask(f"may bear on {fact}", {"to read it as that": self._as(fact)})
                if fact == "retirement_age":
                    doubt = f"may bear on {fact}, which is read only from a column of ages"
                    return self._ask(doubt, {"to refuse those whose date has passed": self._as("exit_date")})
        return None

    def _holds_frequencies(self) -> bool:
        cells, cued = set(self.sample.counts), bool(_FREQUENCY.search(self.words))
        # Letters and counts could be sexes, grades or codes, unless the heading or the mix of them says otherwise.
        if cells <= set("WBFSMQAY"):
            mixed = bool(cells & {"W", "Q"} or cells >= {"M", "Y"})
            return cued or (mixed and not re.search("race|ethnic|collar|shift|region", self.words))
        if cells <= {"1", "4", "12", "24", "26", "52"}:
            return (cued and bool(cells - {"1", "4"})) or cells >= {"12", "26"} or cells >= {"12", "52"}
        words = self.cells.str.replace(r"(?i)^per ", "")
        pays = decode(words.filter(cued | (words.str.len_chars() > 2)), FREQUENCY_WORDS)
        return bool((pays > 0).any() and (pays >= 0).sum() >= len(cells) / 2)

    def _as_kind_of_contribution(self) -> OpenQuestion | None:
        """Ask about a column that says which rows of another column's contributions are after tax."""
        taxed = self.cells.str.contains(r"(?i)(after|post)[- ]?tax|non[- ]?concessional|^personal\b").any()
        if not (taxed and _KIND.search(self.words) and self.header.columns(*BEFORE_TAX)):
            return None
        return self._ask(
            "marks some contributions as after tax. If they are, give them a column of their own", {}
        )

    def _as_election(self) -> OpenQuestion | None:
        about_cover = member_status.COVER.search(self.words) and not _MEASURES.search(
            re.sub(r"\b(cover|insur)\w*", "", self.words)
        )
        if self._waived("cover_election") or not (
            about_cover or member_status.OPTING_OUT.search(self.words) or self.sample.says_opted_out
        ):
            return None
        chosen, reading = member_status.elections(self.draft, self.heading, self.cells)
        amounts = self.cells.str.contains(_AMOUNT).any() and not self.dates
        unknown = "elect" in self.words and np.isnan(chosen).any()
        chose = np.isin(chosen, [ELECTIONS["opted_in"], ELECTIONS["opted_out"]]).any()
        if amounts or not (chose or unknown or self.sample.says_opted_out):
            return None
        answers = {f"if it is about life cover ({reading})": self._as("cover_election")}
        if not about_cover:
            field = "exit_date" if self.dates else "status"
            answers["if it marks members who have left the plan"] = self._as(field)
        return self._ask("may bear on cover_election", answers)

    def _as_exit_dates(self, unread: dict[int, ColumnSample]) -> OpenQuestion | None:
        if self._waived("exit_date") or not any(self.dates.values()):
            return None
        sample, may_be_rehire = self.sample, "exit_date" in self.draft and "rehire_date" not in self.draft
        # A date that everyone has, and that has passed for all of them, is not the day that they left.
        everyone = sample.filled == sample.rows >= _FEWEST_ROWS and all(self.dates.values())
        if not member_status.LEAVING.search(self.words):
            if _ENDING.search(self.words):
                # It may still end a pay period, which matters unless the periods are known.
                has_periods = "pay_frequency" in self.draft or not needs_period(self.draft)
                harmless = bool(re.search("effective|year end", self.words))
                harmless |= everyone and has_periods and "exit_date" in self.draft
            else:
                harmless = (
                    everyone or not self.header.lines or ("status" in self.draft and "status" in self.words)
                )
                harmless |= bool(_HARMLESS_DATES.search(self.words) or PAYING_IN.search(self.words))
                # A date that only those who left have may be the day that they came back.
                harmless &= not (
                    may_be_rehire and sample.counts == sample.of_leavers and sample.filled < sample.rows
                )
            if harmless:
                return None
        answers = {"if it holds the day on which members left or died": self._as("exit_date")}
        if may_be_rehire:
            answers["if it holds the day on which they came back"] = self._as("rehire_date")
        if self.position - 1 in unread and self._dates(unread[self.position - 1]):
            start, end = entries("period_start", [self.position - 1]), entries("period_end", [self.position])
            answers["if those are the dates of a pay period"] = start + end
        return self._ask(
            "holds dates that may mark members who have left" + " or come back" * may_be_rehire, answers
        )

    def _as_status(self, findings: Findings) -> OpenQuestion | None:
        if self._waived("status") or member_status.COVER.search(self.words):
            return None
        if (
            "exit_date" in self.draft
            and member_status.LEAVING.search(self.words)
            and _CODED.search(self.words)
        ):
            return None  # The date decides, since a reason stays on the record of someone who has come back.
        headed = _STATUS.search(self.words) and not _HARMLESS_STATUSES.search(self.words)
        flagged = member_status.LEAVING.search(self.words) or member_status.STAYING.search(self.words)
        blank = pl.Series([""] * (self.sample.filled < self.sample.rows), dtype=pl.String)
        with_blank = member_status.statuses(self.heading, pl.concat([self.cells, blank]))
        gone = with_blank[: len(self.cells)]
        if self.cells.str.contains(_AMOUNT).all() and not (headed or _CODED.search(self.words)):
            return None
        # Codes such as A and T tell under any heading, where the column holds nothing else.
        counts, known = self.sample.counts, ~np.isnan(gone)
        coded = known.all() and "A" in counts and "T" in counts
        unknown = headed and "status" not in self.draft and not known.all()
        # Of two codes, the one that most members share with everyone who has left says nothing of leaving.
        if len(counts) == 2 and self.sample.of_leavers.keys() == {counts.most_common(1)[0][0]}:
            unknown = False
        marks = (headed or flagged) and (with_blank > 0).any()
        if not (self.sample.says_gone or coded or unknown or marks):
            return None
        askable = self.cells.is_in(quotable(self.heading, counts, self.sample.rows)).to_numpy()
        if headed and (self.sample.says_gone or unknown) and (known | askable).all():
            findings.statuses.append(self.position)
            return None
        return self._ask(
            "may mark members who have left or died", {"to read it as their status": self._as("status")}
        )

    def _as_money(self) -> OpenQuestion | None:
        if np.isnan(self.typical) or not self.header.lines:
            return None
        values, numbers = self.values[self.values > 0], self.cells.filter(pl.Series(self.values > 0))
        is_rate = (
            self.heading.percent or ("rate" in self.words.split() and self.typical <= 100) or self.has_percent
        )
        whole = numbers.str.contains(r"^[0-9 +]+(\.0)?$").all() and not is_rate
        is_cover = _LIFE_COVER.search(self.words) and values.max() >= _LEAST_COVER
        if is_cover and not self._waived("current_cover"):
            answers = {"if it is all or part of the life cover held now": self._as("current_cover")}
            return self._ask("may bear on current_cover", answers)
        if _is_harmless(self.heading, whole) or _is_already_counted(self.header, self.heading):
            return None
        speaks_of_money = PAYING_IN.search(self.words) or _HOLDING.search(self.words)
        are_scores = not is_rate and values.min() >= _LOWEST_SCORE and values.max() <= _HIGHEST_SCORE
        if not speaks_of_money and (are_scores or (whole and _are_labels(numbers, values.max()))):
            return None
        paid_in = "contribution_rate" if is_rate or values.max() < 1 else "annual_contribution"
        if speaks_of_money and self._waived(paid_in):
            return None
        return self._ask_about_money(paid_in)

    def _ask_about_money(self, paid_in: str) -> OpenQuestion:
        sources = [source_of(self.header, at) for at in self.header.columns(*BEFORE_TAX)]
        answers = {}
        if not sources:
            alone = ", and no other column gives a rate" * (paid_in == "annual_contribution")
            answers[f"if it is paid in before tax{alone}"] = self._as(paid_in)
        if sources or paid_in == "annual_contribution":
            rest = self.header.names(self.header.columns(*BEFORE_TAX)) or f"the others or {DEFAULT_RATE}"
            answers[f"if it is paid in before tax, on top of {rest}"] = self._as("added_contribution")
        if sources and all(source.arrangement or source.payer == "employer" for source in sources):
            answers["if it is the member's own deferral or sacrifice, on top of that"] = self._as(
                "member_deferral"
            )
        answers["if it is paid in from taxed pay"] = self._as("after_tax_contribution")
        if paid_in == "annual_contribution":
            if "balance" in self.draft:
                answers[f"if it is held on top of {self.header.label('balance')}"] = self._as("balance")
            if "salary" not in self.draft:
                answers["if it is the salary"] = self._as("salary")
            if "benefit" in self.words and self.draft.plan.retirement_age is not None:
                answers["if it is a retiree's monthly Social Security"] = self._as("benefit_paid")
        doubt = "could be money that is paid in or held"
        if _EARLIER.search(self.words):
            doubt += ". It is right as a contribution only if it covers a whole year or a whole pay period"
        return self._ask(doubt, answers)


def _is_harmless(heading: Heading, whole: bool) -> bool:
    """Whether a heading's last noun is not money paid in or held: Contribution Tax is a tax."""
    subject = re.split(r"\b(?:of|for|on|from|as)\b", heading.words)[0]
    subject = re.sub(r"\bper \w+", "", subject).strip()
    if subject in ("", "rate") and not heading.percent:
        subject = heading.words
    if PAYING_IN.search(heading.words) or _HOLDING.search(subject):
        subject = "".join(_VAGUE.sub("", subject).split()[-1:])
    return bool(_MEASURES.search(subject) or (whole and _LABELS.search(subject)))


def _is_already_counted(header: Header, heading: Heading) -> bool:
    """Whether it gives earlier payments, such as the year's to date, from a source that another column gives."""
    earlier = read_heading(_EARLIER.sub("", heading.words))
    if not _EARLIER.search(heading.words) or earlier.field == "after_tax_contribution":
        return bool(_EARLIER.search(heading.words)) and "after_tax_contribution" in header.positions
    read = [header.headings[at].source for at in header.columns(*BEFORE_TAX)]
    if earlier.field not in BEFORE_TAX and not re.fullmatch("super(annuation)?|40[13][kb]", earlier.core):
        return earlier.field == "balance"
    payer, arrangement = earlier.source.payer, earlier.source.arrangement
    if any(not each.payer for each in read):
        return arrangement in ("", "guarantee", "deferral", "match")
    if not payer:
        return len({each.payer for each in read}) > 1 or any(each.arrangement == "guarantee" for each in read)
    return any(
        each.payer == payer and (not arrangement or each.arrangement in ("", arrangement)) for each in read
    )


def _are_labels(numbers: pl.Series, largest: float) -> bool:
    """Whole numbers that are small, have a leading zero, are too long for money, or count the rows."""
    digits = numbers.str.replace_all(r"\.0$|[ +]", "")
    if largest < _LEAST_AMOUNT or digits.str.contains("^0|^[0-9]{8}").any():
        return True
    counted = digits.cast(pl.Int64).to_numpy()
    return len(counted) >= _FEWEST_ROWS and int(np.ptp(counted)) == len(counted) - 1
