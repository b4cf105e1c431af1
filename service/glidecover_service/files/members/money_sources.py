"""Reads a heading's source of money: who paid it in, and under which arrangement.

A heading counts only if every word of it is known. Any other is left to `unmapped_columns`.
"""

import re
from dataclasses import dataclass

# Where one word starts another, the longer comes first.
_WORDS = {
    "guarantee": "super(annuation)?guarantee|sgc?",
    "award": "award(or)?productivity",
    "match": "match(ing)?",
    "nonelective": "nonelective|profitshar(ing|e)",
    "safe_harbor": "safeharbou?r",
    "sacrifice": "(salary|sal)?sac(rificed?)?",
    "roth": "roth",
    "catch_up": "catchup",
    "deferral": "(elective|salary)?deferrals?",
    "pre_tax": "pretax|beforetax|traditional",
    "after_tax": "aftertax|posttax|nonconcessional",
    "personal": "personal",
    "spouse": "spouse",
    "child": "child",
    "voluntary": "voluntary|additional",
    "rollover": "rollover",
    "employer": "employers?|company|er",
    "member": "employees?|members?|participant|ee",
    "total": "total",
    "concessional": "concessional",
    "contribution": "contributions?|contribs?|conts?",
    "plan": "super(annuation)?|pension",
    "us_plan": "401k|403b",
    "balance": "(account)?bal(ances?)?|marketvalue",
    "deduction": "deductions?",
    "election": "election",
    "reportable": "resc",
    "rate": "rate",
    "amount": "amount|amt",
}
# A word counts only if known words follow it to the end, so that Employer Super is not read as Employers Uper.
_WORD = re.compile(
    f"(?:{'|'.join(f'(?P<{name}>{pattern})' for name, pattern in _WORDS.items())})"
    f"(?=(?:{'|'.join(_WORDS.values())})*$)"
)
_EMPLOYERS = {"guarantee", "award", "match", "nonelective", "safe_harbor"}
_MEMBERS = {"sacrifice", "roth", "catch_up", "deferral"}
_AFTER_TAX = {"after_tax", "personal", "spouse", "child"}
# Words that speak of the account only beside one of these others.
_ONLY_WITH = {
    "deduction": {"us_plan", "roth", "deferral", "sacrifice"},
    "election": {"us_plan", "roth", "deferral", "pre_tax", "after_tax"},
    "reportable": {"voluntary", "sacrifice"},
}


@dataclass(frozen=True)
class Source:
    """A source of money. Sources form a tree: everything, then each payer, then each payer's arrangements."""

    payer: str = ""
    """employer, member, or empty where the heading does not say."""
    arrangement: str = ""
    """Such as match or roth. Empty for all that the payer pays."""
    total: bool = False
    """Whether the heading calls it a total."""


def read_source(core: str, percent: bool) -> tuple[str, Source] | None:
    """The field that a heading gives all or a part of, and which part."""
    found = list(_WORD.finditer(core))
    if not found or sum(len(word[0]) for word in found) != len(core):
        return None
    words = {name for word in found for name, text in word.groupdict().items() if text}
    is_rate = percent or "rate" in words
    if "election" in words and not is_rate:
        return None
    if any(word in words and not words & others for word, others in _ONLY_WITH.items()):
        return None
    if "deduction" in words and not words & (_EMPLOYERS | _AFTER_TAX | {"employer"}):
        words.add("deferral")
    if not _speaks_of_the_account(words, is_rate) or (source := _source(words)) is None:
        return None
    if "balance" in words:
        return None if is_rate or source == Source(total=source.total) else ("balance", source)
    if "rollover" in words:
        return None
    if words & _AFTER_TAX or {"member", "voluntary"} <= words:
        return (
            None if words & (_MEMBERS | {"pre_tax", "concessional"}) else ("after_tax_contribution", source)
        )
    if "us_plan" in words and not source.payer:
        return None  # Payrolls use a bare 401(k) for the member's own part, and recordkeepers for everything.
    return "contribution_rate" if is_rate else "annual_contribution", source


def _speaks_of_the_account(words: set[str], is_rate: bool) -> bool:
    """Whether the words name money in the plan. After Tax alone may be net pay, and Employer alone a name."""
    if words & (_EMPLOYERS | _MEMBERS | {"contribution", "balance"}):
        return True
    if words & {"plan", "us_plan"}:
        return bool(words & {"employer", "member", "pre_tax", "after_tax", "personal"})
    if is_rate:
        return bool(words & {"employer", "member", "pre_tax", "after_tax"})
    return "amount" in words and bool(words & {"employer", "member", "voluntary"})


def _source(words: set[str]) -> Source | None:
    by_employer = words & (_EMPLOYERS | {"employer"})
    by_member = words & (_MEMBERS | _AFTER_TAX | {"member", "pre_tax"})
    if by_employer and by_member:
        return Source(total="total" in words) if by_employer | by_member == {"employer", "member"} else None
    named = words & (_EMPLOYERS | _MEMBERS | _AFTER_TAX | {"voluntary", "rollover"}) - {"deferral"}
    if not named and words & {"deferral", "pre_tax"} and not {"total", "deferral"} <= words:
        named = {"deferral"}
    payer = "employer" if by_employer else "member" if by_member else ""
    return Source(payer, " ".join(sorted(named)), "total" in words and "concessional" not in words)
