"""Reads whether each member has left, retired, died or opted out of cover."""

import re

import numpy as np
import polars as pl

from glidecover.arrays import Floats
from glidecover.plan.membership import ELECTIONS
from glidecover_service.files.members.codes import NO, YES, decode, with_codes
from glidecover_service.files.members.column_sample import SAYS_GONE, SAYS_OPTED_OUT
from glidecover_service.files.members.dates import EPOCH, FIRST_REAL_DAY, Dates, have_passed
from glidecover_service.files.members.draft import Draft, is_blank, look_up
from glidecover_service.files.members.headings import Heading
from glidecover_service.files.members.mapping import MEANINGS

STATUSES = tuple(MEANINGS["status"])
_ACTIVE, _LEFT, _RETIRED, _DIED = MEANINGS["status"].values()
_CAUSES = {
    _DIED: "the member has died",
    _RETIRED: "the member has retired",
    _LEFT: "the member has left or no longer contributes",
}
_HOW_EMPLOYED = (
    "fulltime|parttime|casual|permanent|ft|pt|contract(or)?|temp(orary)?|seasonal|regular|fixedterm"
)
_STATUS_WORDS = {
    f"a|active(employee|member|{_HOW_EMPLOYED})?|{_HOW_EMPLOYED}|current|open|employed|contributing|eligible"
    "|(non)?eligiblejobholder|entitledworker|participating|enrolled|new|rehired?|onleave|leave|loa"
    "|leaveofabsence": _ACTIVE,
    "t|term|termed|terminated|left|leaver|exited|closed|ceased|resigned|separated|former|transferred(out)?"
    "|i|inactive|deferred|preserved|lost|opt(ed)?out": _LEFT,
    "r|retired|pension|pensioner": _RETIRED,
    "d|deceased|dead": _DIED,
}
# What a heading's words say. Yes and no mean something only under one of these.
LEAVING = re.compile(
    r"\b((?<!long )(?<!short )(?<!fixed )term(ed|inat\w+)?|exit(ed)?|leavers?|leaving|leave (date|reason)|left|gone"
    r"|separat\w+|cessation|ceased?|resign\w*|redundan\w+|retired|death|dod|died|dead|deceased|in ?active|former"
    r"|closed|closure|end reason|last (\w+ )?day|last worked|transfer\w* out|no longer \w+"
    r"|not (active|employed))\b"
)
STAYING = re.compile(
    r"\b(active|employed|participating|contributing|alive|living|in service|current( employee| member|$))\b"
)
OPTING_OUT = re.compile(r"opt(ed)? ?out")
COVER = re.compile(r"\b((un)?(insur|cover)|life\b)")
_WITHOUT_COVER = re.compile(
    r"opt(ed)? ?out|waive|declin|cancel|ceas|lapse|exclu|uninsur|\b(end|ended|no|not)\b"
)
_OPTING_IN = re.compile(r"opt(ed)? ?in|\belected")
_DEATH = "(?i)death|dead\\b|deceased|died|dod|passed away"
_DEFAULT, _IN, _OUT = (ELECTIONS[name] for name in ("default", "opted_in", "opted_out"))


def statuses(heading: Heading, cells: pl.Series) -> Floats:
    """Each cell's status, as an index into STATUSES, and NaN where it does not say."""
    # A known heading may have its words run together, as ISACTIVE has.
    words = re.sub("^is|(flag|flg|ind|indicator|yn)$", "", heading.core) if heading.field else heading.words
    leaving = bool(LEAVING.search(words) or OPTING_OUT.search(words))
    staying = bool(STAYING.search(LEAVING.sub("", words)))
    marked = _DIED if re.search(f"{_DEATH}|alive|living", words) else _RETIRED if "retire" in words else _LEFT
    answers = {YES: marked * leaving, NO: marked * staying} if leaving != staying else {}
    gone = decode(cells, answers | _STATUS_WORDS)
    unknown = np.isnan(gone) & ~is_blank(cells)
    if staying and not leaving and np.unique(decode(cells, {YES: 1})[~np.isnan(gone)]).tolist() == [1]:
        gone[is_blank(cells)] = marked  # A tick box is exported as yes or as nothing.
    if unknown.any():
        # Any reason for leaving means that the member has left.
        unknown &= (leaving and not staying) | cells.str.contains(SAYS_GONE).to_numpy()
        said = [cells.str.contains(word).to_numpy() for word in (_DEATH, "(?i)retire")]
        gone = np.where(unknown, np.select(said, [_DIED, _RETIRED], marked), gone)
    return gone


def read_statuses(draft: Draft, dates: dict[int, Dates]) -> Floats:
    """Each member's status, from every column that bears on it. Those whom the plan does not advise are refused."""
    header, today = draft.header, (draft.as_of - EPOCH).days
    by_date = by_code = np.zeros(len(draft.rows))
    causes = {
        value: cause
        for value, cause in _CAUSES.items()
        if value != _RETIRED or draft.plan.retirement_age is None
    }
    for position in header.columns("exit_date"):
        days, died = dates[position].days, re.search(_DEATH, header.headings[position].words)
        left = (days >= FIRST_REAL_DAY) & (days <= today)
        for rehired in (dates[each].days for each in header.columns("rehire_date") if not died):
            left &= ~((rehired > days) & (rehired <= today))
        by_date = np.maximum(by_date, left * (_DIED if died else _LEFT))
    for position in header.columns("status"):
        heading = header.headings[position]
        usual = statuses(heading, draft.column(position))
        # A column of notes marks those who have gone, and says nothing of the others.
        is_notes = not ("status" in heading.words or heading.field or position in header.codes)
        is_notes &= bool((usual > _ACTIVE).any() and not (usual == _ACTIVE).any())
        matters = (by_date + by_code == _ACTIVE) & (not is_notes)
        by_code = np.fmax(by_code, with_codes(draft, position, usual, matters))
        draft.readings[position] = (
            f"members who have left{', retired' * (_RETIRED in causes)} or died are refused"
        )
    status = np.maximum(by_code, by_date)
    for value, cause in causes.items():
        draft.refuse((status == value) & (by_code > _ACTIVE), "status", cause)
        draft.refuse(status == value, "exit_date", "the member has left" if value == _LEFT else cause)
    return status


def elections(draft: Draft, heading: Heading, cells: pl.Series) -> tuple[Floats, str]:
    """Each cell's election, NaN where it is blank or unknown, and how the column was read."""
    meanings = {
        "default|none|active|insured|covered": _DEFAULT,
        "(opt(ed)?)?in": _IN,
        "(opt(ed)?)?out|cancell?ed|declined|waived|lapsed|nocover|notinsured|uninsured": _OUT,
    }
    yes, no, reading = None, _DEFAULT, "default, opted in or opted out"
    words = re.sub(r"\byes (or )?no\b", "", heading.words)
    if _WITHOUT_COVER.search(words):
        yes, reading = _OUT, "yes is opted out, and no is the default"
    elif _OPTING_IN.search(heading.words):
        yes, reading = _IN, "yes is opted in, and no is the default"
    elif COVER.search(heading.words) and "elect" not in heading.words:
        yes, no, reading = _DEFAULT, _OUT, "no is opted out, and yes is the default"
    chosen = decode(cells, meanings if yes is None else meanings | {YES: yes, NO: no})
    if (unknown := np.isnan(chosen) & ~is_blank(cells)).any():
        if yes is not None and no == _DEFAULT:
            passed = have_passed(cells, draft.as_of)
            by_date = look_up(cells, {text: yes if past else no for text, past in passed.items()})
            chosen = np.where(unknown, by_date, chosen)
        gives_reasons = yes == _OUT and "reason" in heading.words
        chosen[unknown & (gives_reasons | cells.str.contains(SAYS_OPTED_OUT).to_numpy())] = _OUT
    return chosen, reading


def read_elections(draft: Draft) -> Floats:
    columns = []
    for position in draft.header.columns("cover_election"):
        heading, cells = draft.header.headings[position], draft.column(position)
        chosen, draft.readings[position] = elections(draft, heading, cells)
        # A column of notes or of kinds of cover marks those who have opted out, and says nothing of the others.
        columns.append(with_codes(draft, position, chosen, bool(heading.field) or not (chosen == _OUT).any()))
    opted_in, opted_out = ((np.array(columns) == way).any(axis=0) for way in (_IN, _OUT))
    draft.refuse(opted_in & opted_out, "cover_election", "says both that the member opted in and opted out")
    return np.select([opted_out, opted_in, ~np.isnan(columns).all(axis=0)], [_OUT, _IN, _DEFAULT], np.nan)
