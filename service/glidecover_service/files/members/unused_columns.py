"""Drops the columns that a heading names but that give nothing, and asks about those that still compete."""

from glidecover.plan.membership import Membership
from glidecover_service.files.members.draft import Draft, is_blank
from glidecover_service.files.members.header import Header, ask_about_rivals
from glidecover_service.files.members.households import drop_mislabelled
from glidecover_service.files.members.mapping import CONTRIBUTIONS, MARKERS, PAID_IN
from glidecover_service.files.members.pay_periods import needs_period
from glidecover_service.files.members.split_amounts import source_of
from glidecover_service.files.tabular.questions import OpenQuestion

# `split_amounts` settles how the columns of these stand to each other.
_SPLIT = ("balance", *PAID_IN)
EMPTY, NO_EXITS = "it is empty", "no one has an exit date"


def drop_unused_columns(draft: Draft) -> list[int]:
    """Drop named columns that are empty or needless. Returns any that date only one end of a pay period."""
    header = draft.header
    drop_mislabelled(draft)
    if not draft.plan.menu:
        header.pass_over(header.columns("current_option"), "the plan lists no investment options")
    if draft.plan.retirement_age is None:
        header.pass_over(header.columns(*Membership.declared("retiree")), "the plan does not advise retirees")
    pay = header.columns("salary")
    if draft.plan.pay_for and not any(draft.column(at).str.contains("[1-9]").any() for at in pay):
        header.pass_over(pay, "it holds no pay")
    for field, found in list(header.positions.items()):
        named = [position for position in found if not header.is_given(position)]
        if field in _SPLIT:
            # A column headed Roth may hold only yes and no.
            parts = [at for at in named if source_of(header, at).payer or source_of(header, at).arrangement]
            empty = [at for at in parts if not draft.column(at).str.contains("[0-9#]").any()]
            if field == "balance" and empty == found:
                continue
            for at in empty:
                header.pass_over([at], EMPTY if is_blank(draft.column(at)).all() else "it holds no numbers")
        elif len(found) > 1 or field.startswith("period_"):
            empty = [at for at in named if is_blank(draft.column(at)).all()]
            header.pass_over(empty[1:] if len(empty) == len(found) > 1 else empty, EMPTY)
    # A payroll bureau's client is the employer, and an insurer's certificate is a second number.
    ids = [at for at in header.columns("id") if not header.is_given(at)]
    lesser = [at for at in ids if header.headings[at].core.startswith(("client", "certificate"))]
    if lesser != ids:
        header.pass_over(lesser, "another column is the id")
    paid_in = header.columns(*CONTRIBUTIONS)
    if len(empty := [at for at in paid_in if is_blank(draft.column(at)).all()]) < len(paid_in):
        header.pass_over(empty, EMPTY)
    if all(is_blank(draft.column(at)).all() for at in header.columns("exit_date")):
        header.pass_over(header.columns("rehire_date"), NO_EXITS)
    dated = header.columns("period_start", "period_end")
    if not needs_period(draft):
        header.pass_over(dated, "no amount is per pay period")
    elif "period_start" not in draft or "period_end" not in draft:
        header.pass_over(dated, "a pay period needs its first day and its last")
        return dated
    return []


def rival_questions(header: Header) -> list[OpenQuestion]:
    return [
        ask_about_rivals(header, field, found)
        for field, found in header.positions.items()
        if field not in (*_SPLIT, *MARKERS) and len(found) > max(1, len(header.given.get(field, [])))
    ]
