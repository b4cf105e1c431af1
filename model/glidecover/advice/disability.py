"""What each member would need if they were disabled today, and how much of it the advice leaves unmet."""

from typing import Any

import numpy as np

from glidecover.advice.result import Addition, Remark, Workings, binding
from glidecover.advice.warnings import STRONGER_LIMITS
from glidecover.arrays import ROUNDING, Floats
from glidecover.assumptions.mortality.sources import UNSPECIFIED
from glidecover.compiled import kernel
from glidecover.notices import NoticeKind
from glidecover.plan.disability import DisabilityItems, disability_items
from glidecover.plan.terms import kept_in, year_terms
from glidecover.records import Records
from glidecover.wording import Values

_CAUSES = {limit: text for limit, text in STRONGER_LIMITS.items() if limit != "max_cover"} | {
    "max_disability_cover": STRONGER_LIMITS["max_cover"],
    "disability_within_death": " It may not be more than the death cover.",
}
_TOO_OLD = " The plan has no disability cover at this age."


def _not_met(values: Values) -> str:
    if not values:
        return "Total and permanent disability today would leave the member less than they need."
    limits = values["binding"]
    causes = "".join(text for limit, text in _CAUSES.items() if limit in limits)
    text = "Total and permanent disability today would leave the member {unmet:money_up} short of their need."
    return text + (_TOO_OLD if "disability_until_age" in limits else causes)


_NOT_MET = NoticeKind("disability_need_not_met", _not_met)


def about_disability(work: Workings) -> Addition:
    """Give each member's need of disability cover, and warn where it is unmet.

    It is empty unless the plan has disability cover.
    """
    rules, constrained = work.basis.rules, work.constrained
    if rules is None or constrained is None or not rules.has_disability:
        return Addition("disability_needs", {}, [])
    by_age = rules.terms[UNSPECIFIED].by_age  # Only prices differ by sex.
    items = DisabilityItems(*_items_today(by_age, constrained.own_terms, work.members.annual_contribution))
    need = np.maximum(
        items.income + items.contributions + items.debts + items.care_costs - items.other_cover, 0.0
    )
    unmet = need - constrained.advised["disability_cover"]
    # Cover is rounded to the nearest unit, so less than half of one is no shortfall.
    unmet[unmet <= rules.given.cover_unit / 2 + ROUNDING * need] = 0.0

    def quoted(index: int) -> dict[str, Any]:
        return {"unmet": unmet.item(index), "binding": binding(constrained.advised["findings"].item(index))}

    figures = {"cover": need, **items._asdict(), "unmet": unmet}
    return Addition("disability_needs", figures, [Remark(_NOT_MET, unmet > 0, quoted)])


_ITEMS = len(DisabilityItems._fields)


@kernel
def _items_today(by_age: Records, own_terms: Records, contribution: Floats) -> Floats:
    """A row for each of the `DisabilityItems`."""
    items = np.empty((_ITEMS, len(own_terms)))
    for i, own in enumerate(own_terms):
        kept = kept_in(year_terms(by_age, own, own.age, 0.0, 0.0, True), contribution[i])
        for row, amount in enumerate(disability_items(own, own.age, 1.0, kept)):
            items[row, i] = amount
    return items
