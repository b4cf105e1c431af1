"""Reads a column's heading: the field that it names, and the unit, period or date order beside it."""

import re
from dataclasses import dataclass
from functools import lru_cache

from glidecover.plan.membership import GOAL, HOUSEHOLD, MEMBER, Membership
from glidecover_service.files.members.money_sources import Source, read_source
from glidecover_service.files.tabular.headings import words

_WHOSE = "(member|employee|associate|worker|participant|client|staff|person|emp|ee|mbr)"
_NUMBER = "(id|identifier|no|nbr|num|number|ref|reference|code)"
_LEAVING = (
    "(exit|exited|termination|terminated|term|leaving|left|separation|cessation|ceased|death|deceased"
    "|employment(end|cease)|(super)?contributions?cease)"
)
_FLAG = "(flag|flg|ind|indicator|yn)?"
_PERIOD = "(pay|payroll|contribution)?period"

# Each pattern must match the whole heading, once its qualifiers, spaces and punctuation are gone.
# Contributions and the parts of a balance are named by `money_sources`.
_OTHER_NAMES = {
    "id": f"id|identifier|({_WHOSE}{{1,2}}|membership|account|payroll|personnel|certificate){_NUMBER}",
    "birth_date": f"{_WHOSE}?(birth(date|day|dt)|dateofbirth|dob|born)",
    "age": f"({_WHOSE}|current|exact|attained)?age(years|yrs|lastbirthday)?",
    "sex": f"{_WHOSE}?(sex|gender)(code|cd|mf)?|mf|malefemale",
    "retirement_age": "(normal|planned|target|expected|intended)?(retirement|retire|ret)age(years|yrs)?|nra",
    "balance": f"({_WHOSE}|total|current|closing|ending)*(account|acct|super|fund|plan|pension|kiwisaver|401k|403b)?"
    "(balances?|bal)(total)?|(account|fund)value",
    "salary": f"({_WHOSE}|gross|base|total|current|plan|eligible|pensionable|super)*"
    "(salary|sal|compensation|comp|pay|wages?|earnings|remuneration)(forcontributions)?(amount)?"
    "|ote|ordinarytimeearnings",
    "contribution_rate": "contributionrate",
    "annual_contribution": "contribution",
    "added_contribution": "addedcontribution",
    "pay_frequency": "(pay|payroll|payment|salary)?(frequency|freq)(code|cd)?|(pay|payroll)(cycle|period)"
    "|(pay|paid|salary)?per",
    "period_start": f"{_PERIOD}(start|begin|beginning|from)(date|dt)?",
    "period_end": f"{_PERIOD}(end|ending|to)(date|dt)?",
    "status": f"({_WHOSE}|membership|employment|account)?status(code|cd)?"
    f"|(is)?(active|employed|inactive|deceased|dead|terminated|exited|left|leaver){_FLAG}",
    "exit_date": f"({_LEAVING}(notified)?(date|dt)|date(of)?{_LEAVING})[1-9]?",
    "rehire_date": "(last|latest|mostrecent)?rehired?(date|dt)|date(of)?rehired?",
    "current_cover": "(current|existing)?(death|dth|(basic|group)?life)?(insurance)?(cover|coverage|sumins(ure)?d)"
    "(amount)?|lifeinsurance(amount)?",
    "current_option": "(current)?investment(option|choice)s?|currentoptions?",
    "current_stock_weight": "current(stock|equity)(weight)?",
    "current_bond_weight": "currentbonds?(weight)?",
    "needed_cover": "(needed|required)cover|cover(needed|required|need)",
    "occupation_factor": "occupation(al)?(rating)?factor",
    "cover_election": f"(cover|insurance)election|(cover|insurance|ins)?opt(ed)?(in|out){_FLAG}",
    "opt_in_waived": "optinwaived|dangerousoccupation",
    "highest_balance": "(highest|peak|max|maximum)(account)?balance",
    "months_since_contribution": "monthssince(last)?contribution|monthsinactive|inactivemonths",
    "last_contribution_date": "lastcont(rib|ribution)?(date|dt)|dateoflastcontribution",
    "expected_payout": "(goal|target)?expectedpayout|(goal|target)(payout|balance|amount)|goal",
    "replacement_ratio": "(goal|target)?replacement(ratio|rate)",
    "aspiration": "(goal)?aspiration",
    "optimal_aspiration": "optimalaspiration",
    "constrained_aspiration": "constrainedaspiration",
    "next_goal": "(constrained)?nextgoal",
    # A bare Floor, Death Benefit or Strategy in a fund's file means something else.
    "floor": "(goal|target|balance|retirement)floor",
    "death_benefit": "(goal|target|desired|wanted)deathbenefit",
    "benchmark": "goalbenchmark",
    "strategy": "goalstrategy",
    "total_income": "(goal|target)totalincome",
    "total_replacement_ratio": "(goal|target)?totalreplacement(ratio|rate)",
    "aime": "aime|averageindexedearnings",
    "pia": "pia|primaryinsuranceamount",
    "partner": f"(household)?(has(a)?(partner|spouse)|partner(ed)?){_FLAG}",
    "homeowner": f"(household)?(homeowner|owns(a)?home){_FLAG}",
    # A bare Dependants is often a count for tax, in which 0 does not say that nobody depends on the member.
    "has_dependants": f"(household)?has(financial)?depend[ae]nts{_FLAG}",
    "children": "(household|(number|no|num)(of)?)?children(count)?",
    "children_ages": "(household)?(child|childrens?)ages|agesofchildren",
    "youngest_child_age": "(household)?(youngestchilds?age|ageofyoungestchild)",
    "partner_balance": "(household)?partners?balance",
    "other_cover": "(household)?other(life|death)?cover",
    "income_needed": "(household)?income(needed|toreplace)",
    **{
        name: f"(household)?{name.replace('_', '')}"
        for name in ("other_assets", "income_years", "debts", "debt_years", "education_costs", "final_costs")
    },
    "annual_rent": "(household)?annualrent",
    # A bare Benefit Paid may be a withdrawal from the account.
    "benefit_paid": "(ss|ssa)benefitpaid",
}
# A fact that needs no other name is found by its own.
NAMES = _OTHER_NAMES | {
    name: name.replace("_", "")
    for name in (*MEMBER.fields, *HOUSEHOLD.fields, *GOAL.fields, *Membership.declared("retiree"))
    if name not in (*_OTHER_NAMES, "household")
}

# Headings about another person, another benefit, or a figure that is worked out from the account.
_UNRELATED = re.compile(
    r"\b(beneficiar\w+|dependa?e?nts?|emergency|payer|payee|sender|marital|loans?|health|medical|dental|vision|hsa"
    r"|fsa|disability|tpd|ip|marketing|e ?mail|sms|newsletter|paperless|probation\w*|visa|opening|beginning bal\w*"
    r"|(un|non)?vest(ed|ing)|(un)?restricted|preserved|component|limit|cap|max|maximum|projected"
    r"|optimal|constrained|riskless|warnings)\b"
    r"|^(needs|disclosures|options|cycle) |^income (total|benchmark|median|target|chance|on|extra|later)\b"
    r"|^lifetime ((default )?(draw|equivalent income)|(bond|stock|cash) weight|annuity share|claiming age)$"
)
# The same, unless the heading also speaks of paying in, as Spouse Top-up and Parental Leave Super do.
_USUALLY_UNRELATED = re.compile(
    r"\b(spouse|partner|child|children|manager|supervisor|union|pto|vacation|holiday|sick|previous|prior"
    r"|(?<!date of )leave(?! (date|reason|status)))\b"
)
PAYING_IN = re.compile(
    r"contrib|defer|sacrific|\b(super(annuation)?|sgc?|resc|pension|retirement|savings?|40[13] ?[kb]|457|roth|avcs?"
    r"|extra|additional|vol(untary)?|rollover|transfer\w*|match\w*|top ?up|catch ?up|(pre|post|after|before) ?tax)\b"
)

TAX_NUMBER = (
    r"\b(ssn|tfn|tin|itin|sin|nino|ss no|ss number)\b|social ?sec|soc sec|\btax ?(file|id|payer|no|num)"
)
PERSON = r"name|^(first|last|member|employee|participant)$"

PAYS_A_YEAR = {
    "annual": 1,
    "quarterly": 4,
    "monthly": 12,
    "semi_monthly": 24,
    "fortnightly": 26,
    "weekly": 52,
}
_PERIODS = {
    "semi_monthly": "semi ?monthly",
    "fortnightly": "fortnightly|bi ?weekly|per fortnight",
    "annual": "annual(i[sz]ed)?(?! rent)|yearly|per (year|annum)|p ?a|plan year|12 ?m(ths|onths)?",
    "quarterly": "quarterly|per quarter",
    "monthly": "monthly|per month",
    "weekly": "weekly|per week",
    "per_pay": "per (pay period|period|pay)",
}
_ORDERS = {"dmy": "dd? ?mm? ?yy(yy)?", "mdy": "mm? ?dd? ?yy(yy)?", "ymd": "yy(yy)? ?mm? ?dd?"}
_NO_MEANING = (
    r"(?<!opt )(?<!opted )in|aud|usd|nzd|cad|eur|gbp|dollars|(as at|as of|at) (\d|jan|jun|jul|dec).*"
)

# A heading is repeated in a summary only if it is made of these words or names a field, and so is no one's name.
_PLAIN_WORDS = frozenset(
    """account address age amount balance birth category city class code comment comments contribution country
    cover date department division email employee employer end family file first full fund given group hire
    hours id join joined last location member middle mobile name names no note notes number occupation of option
    pay period phone plan postcode rate salary security service social ssn start state status suburb surname tax
    tfn title total type vested year ytd zip""".split()  # noqa: SIM905
)


@dataclass(frozen=True)
class Heading:
    text: str
    words: str
    """In lower case, with single spaces and no punctuation."""
    core: str
    """The words run together, without the qualifiers that follow."""
    percent: bool
    thousands: bool
    period: str | None
    date_order: str | None

    @property
    def field(self) -> str | None:
        return _named(self.core, self.percent)[0]

    @property
    def source(self) -> Source:
        return _named(self.core, self.percent)[1]

    @property
    def is_unrelated(self) -> bool:
        """Whether it is about something other than this member's account today."""
        usually = _USUALLY_UNRELATED.search(self.words) and not PAYING_IN.search(self.words)
        return bool(usually or _UNRELATED.search(self.words))

    @property
    def is_tax_number(self) -> bool:
        return bool(re.search(TAX_NUMBER, self.words))

    @property
    def is_person(self) -> bool:
        return bool(re.search(PERSON, self.words))

    @property
    def shown(self) -> str | None:
        """The heading, if it is certain to hold nothing personal."""
        plain = self.field is not None or (self.words and set(self.words.split()) <= _PLAIN_WORDS)
        # A date after the name may be followed by anything at all.
        return " ".join(self.text.split()) if plain and self.text.isprintable() and not _dated(self) else None


def _dated(heading: Heading) -> bool:
    return bool(re.search(r"\bat\b|\bas of\b", heading.words))


@lru_cache(maxsize=4096)
def _named(core: str, percent: bool) -> tuple[str | None, Source]:
    field = next((field for field, pattern in NAMES.items() if re.fullmatch(pattern, core)), None)
    if field == "member_deferral" and not percent:
        return field, Source("member", "deferral")
    return read_source(core, percent) or (field, Source(total=core.startswith("total")))


def read_heading(text: str) -> Heading:
    """Take the period, the date order and the unit out of a heading, which leaves what it names."""
    with_signs = words(re.sub("[#＃]", " no ", text[:120])).split()
    rest = whole = " ".join(word for word in with_signs if word.isalnum())

    def take(pattern: str) -> bool:
        nonlocal rest
        rest, found = re.subn(rf"\b(?:{pattern})\b", " ", rest)
        return found > 0

    period = next((name for name, pattern in _PERIODS.items() if take(pattern)), None)
    if text in ("after_tax_contribution", "member_deferral", "added_contribution"):
        period = "annual"  # The model's own names, to the letter, mean what they mean there.
    if text in ("floor", "death_benefit", "benchmark", "total_income"):
        rest = f"goal {rest}"
    if text.lower() == "benefit_paid":
        rest = f"ss {rest}"
    order = next((name for name, pattern in _ORDERS.items() if take(pattern)), None)
    percent = take("percent|percentage|pct|per cent") or "%" in with_signs
    take(_NO_MEANING)
    thousands = take("000s?|thousands")
    return Heading(text[:120], whole, rest.replace(" ", ""), percent, thousands, period, order)
