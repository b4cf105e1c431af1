"""What `advise` gives back."""

import json
import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from glidecover.advice.constrained import Constrained
from glidecover.advice.figures import Figures, constrained_figures, optimal_figures
from glidecover.advice.lifetime_goal import Prospect
from glidecover.advice.optimal import Valued, strategy_warnings
from glidecover.advice.warnings import BY_CODE, BY_FINDING, COMPARED
from glidecover.arrays import Flags, Floats, Ints
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.constrained.findings import DISABILITY_ENDED, FOLLOWS_GLIDE_PATH, LIMITS
from glidecover.constrained.strategy.protected.outcomes import NOTICEABLE
from glidecover.cycle.changes import decide_changes, list_changes
from glidecover.cycle.columns import Columns, Table, as_arrays
from glidecover.cycle.continuing import starting_record
from glidecover.cycle.cover_changes import KINDS, Offer, Quote
from glidecover.errors import InputError
from glidecover.notices import Notice, NoticeKind
from glidecover.plan.basis import Basis
from glidecover.plan.membership import STRATEGIES, Membership

_FINDINGS = np.array(list(BY_FINDING))[:, None]
_CODES = [kind.code for kind in BY_FINDING.values()]


class Workings(NamedTuple):
    """What the advice was worked out from. Simulations and the service read it; it may change in any release."""

    basis: Basis
    members: Membership  # with every default in place
    valued: Valued
    constrained: Constrained | None

    @property
    def prospects(self) -> dict[int, Prospect]:
        """By row, for those who were advised under the lifetime goal."""
        return self.constrained.prospects if self.constrained else {}


class Inputs(NamedTuple):
    """The members as they were given, and what was decided about their earlier strategies."""

    members: Membership
    ids: NDArray[Any] | None
    record: Columns | None  # None with no previous advice


class Remark(NamedTuple):
    """A warning, whom it concerns, and how to find the figures that it quotes for one of them."""

    kind: NoticeKind
    flags: Flags
    quoted: Callable[[int], dict[str, Any]] = lambda index: {}


class Addition(NamedTuple):
    """A block of figures that only some answers have, and its warnings. It is empty where it does not apply."""

    name: str
    figures: Figures
    remarks: list[Remark]


class Advice:
    """Advice for any number of members. Every array has one entry for each member advised, in the order given.

    Attributes:
        optimal: the closed form's figures, by name. One that does not apply is NaN.
        constrained: the figures of the best strategy within the rules, or None without rules.
        options: `percent_in_NAME` for each investment option, and the mix that they give. Empty with none.
        income: total income at each percentile, and how it stands to the plan's target. Empty with no state pension.
        needs: the death benefit that each household needs, item by item. Empty where no household is given.
        disability_needs: the `cover` that each member would need if disabled, its items, and what is `unmet`. Empty
            unless the rules have disability cover.
        lifetime: under the lifetime goal, the weights, the `equivalent_income` beside the default's, and any annuity
            share and claiming age. It is NaN under other goals, and empty without rules and a `lifetime` block.
        disclosures: the figures of the disclosures that the assumptions ask for.
        rows: where each advised member stood among those given, from 0.
        refused: why each of the others has no advice, by where they stood.
    """

    def __init__(
        self,
        rows: Ints,
        refused: dict[int, InputError],
        workings: Workings,
        additions: Sequence[Addition],
        inputs: Inputs,
    ) -> None:
        self.rows, self.refused, self._workings, self._inputs = rows, refused, workings, inputs
        _, members, valued, constrained = workings
        self.optimal: Figures = optimal_figures(valued, members.salary)
        self.constrained: Figures | None = None
        added = {addition.name: addition.figures for addition in additions}
        self.options: Figures = added.get("options", {})
        self.income: Figures = added.get("income", {})
        self.needs: Figures = added.get("needs", {})
        self.disability_needs: Figures = added.get("disability_needs", {})
        self.lifetime: Figures = added.get("lifetime", {})
        self.disclosures: Figures = added.get("disclosures", {})
        self._remarks = {remark.kind.code: remark for addition in additions for remark in addition.remarks}
        self._about_members = strategy_warnings(valued.strategy)
        if constrained is not None:
            self.constrained = constrained_figures(constrained, valued, members.salary)
            found = _FINDINGS & constrained.advised["findings"] != 0
            self._about_members = dict(zip(_CODES, found, strict=True)) | self._about_members
        self._about_members |= {code: remark.flags for code, remark in self._remarks.items()}

    @cached_property
    def warnings(self) -> dict[str, Flags]:
        """For each warning's code, whether it concerns each member."""
        found = dict(self._about_members)
        for notice, flags in self._about_basis():
            found[notice.code] = flags | found.get(notice.code, False)
        return found

    @cached_property
    def changes(self) -> dict[str, NDArray[Any]]:
        """The members who should switch investments or change cover, and joiners, as the columns of `changes.csv`.

        `row` says where each stood among those given. What is not to change is NaN.
        """
        columns = self._figures() | member_figures(self) | cycle_columns(self)
        changed, listed = list_changes(Table(columns, len(self.rows), columns.__getitem__))
        rows, ids = self.rows[changed], self._inputs.ids
        return {"row": rows} | ({} if ids is None else {"member_id": ids[rows]}) | as_arrays(listed)

    def notices(self, index: int = 0) -> list[Notice]:
        """Everything that the advised member at this index should be told, with their own figures."""
        work = self._workings
        return [
            *(
                self._kind(code)(**self._values(code, index))
                for code, flags in self._about_members.items()
                if flags[index]
            ),
            *work.basis.notices,
            *work.basis.mortality.notices(SEXES[int(work.members.sex[index])]),
        ]

    def next_goal(self, index: int = 0) -> dict[str, Any] | None:
        """The goal that keeps this member on their constrained strategy at any later age and balance.

        Its amounts are in today's money, so index them for inflation before use. It is None without rules.
        """
        if self.constrained is None:
            return None
        return _as_goal({name: column.item(index) for name, column in next_goals(self).items()})

    def columns(self) -> dict[str, NDArray[Any]]:
        """Everything in one flat table, ready for `pandas.DataFrame` or `polars.DataFrame`.

        For members who have ids, it also holds all that `advise` needs to take it as `previous`.
        """
        flat = {"row": self.rows} | self._figures() | _prefixed("warning", self.warnings)
        if self._inputs.ids is None:
            return flat
        flat |= _prefixed("member", {"id": self._inputs.ids[self.rows]} | member_figures(self))
        flat["as_of"] = np.full(len(self.rows), self._workings.basis.as_of.isoformat(), object)
        if self.constrained is not None:
            goals = next_goals(self)
            by_member = zip(*(column.tolist() for column in goals.values()), strict=True)
            texts = [json.dumps(_as_goal(dict(zip(goals, row, strict=True)))) for row in by_member]
            flat["constrained_next_goal"] = np.array(texts, object)
        return flat | as_arrays(cycle_columns(self))

    def _figures(self) -> Columns:
        flat: Columns = {}
        for block in (
            "optimal",
            "constrained",
            "options",
            "income",
            "needs",
            "disability_needs",
            "disclosures",
            "lifetime",
        ):
            flat |= _prefixed(block, getattr(self, block) or {})
        return flat

    def _about_basis(self) -> list[tuple[Notice, Flags]]:
        basis, sexes = self._workings.basis, self._workings.members.sex
        found = [(notice, np.ones(len(sexes), dtype=bool)) for notice in basis.notices]
        for code, sex in enumerate(SEXES):
            found += [(notice, sexes == code) for notice in basis.mortality.notices(sex)]
        return found

    def _kind(self, code: str) -> NoticeKind:
        return BY_CODE.get(code) or self._remarks[code].kind

    def _values(self, code: str, index: int) -> dict[str, Any]:
        """The figures that one member's warning quotes."""
        if code in self._remarks:
            return self._remarks[code].quoted(index)
        constrained, figures, rules = self._workings.constrained, self.constrained, self._workings.basis.rules
        if constrained is None or figures is None or rules is None:
            return {}
        if code == "trade_off":
            return trade_off(figures, index)
        if code in ("cover_floor_not_met", "death_benefit_not_met"):
            unmet = self._workings.members.death_benefit.item(index) - figures["death_benefit"].item(index)
            found = {"binding": binding(constrained.advised["findings"].item(index))}
            return found | {"unmet": unmet} if code == "death_benefit_not_met" else found
        if code == "cover_withheld":
            thresholds = "cover_from_age", "cover_from_balance", "inactive_months"
            offered = ["cover", "premium", *["disability_cover", "disability_premium"] * rules.has_disability]
            return {
                "reasons": [reason for reason, flags in constrained.withheld.items() if flags[index]],
                **{name: getattr(rules.given, name) for name in thresholds},
                **{name: figures[f"if_opted_in_{name}"].item(index) for name in offered},
            }
        return {name: or_none(figures[name].item(index)) for name in _QUOTED.get(code, ())}


_QUOTED = {
    "floor_out_of_reach": ("floor", "chance_below_floor", "highest_floor"),
    "goal_out_of_reach": ("expected_payout", "extra_contribution"),
    "cover_given_up": ("highest_goal_keeping_cover", "highest_replacement_ratio_keeping_cover"),
}


def workings_of(advice: Advice) -> Workings:
    """Reach what `Advice` keeps out of its public interface."""
    return advice._workings


def _prefixed(block: str, columns: Columns) -> Columns:
    return {f"{block}_{name}": column for name, column in columns.items()}


def _as_goal(codes: dict[str, float]) -> dict[str, Any]:
    return {
        name: list(STRATEGIES)[int(code)] if name == "strategy" else code
        for name, code in codes.items()
        if not math.isnan(code)
    }


def member_figures(advice: Advice) -> Figures:
    """The ages and amounts that each member was advised on. `annual_contribution` is before tax, as it is given."""
    members = advice._workings.members
    names = "age", "retirement_age", "balance", "salary", "annual_contribution", "after_tax_contribution"
    before_tax = members.annual_contribution - members.after_tax_contribution
    return {name: getattr(members, name) for name in names} | {"annual_contribution": before_tax}


def cycle_columns(advice: Advice) -> Columns:
    """The `cycle_*` columns: each member's goal, whether they continued, what they hold and what should change."""
    work, inputs, rows = advice._workings, advice._inputs, advice.rows
    record = inputs.record or starting_record(inputs.members, work.basis)
    cycle = {f"cycle_{name}": column[rows] for name, column in record.items()}
    stated = {
        f"current_{kind.cover}": getattr(inputs.members, f"current_{kind.cover}")[rows] for kind in KINDS
    }
    columns = advice._figures() | cycle | stated
    reasons = work.constrained.withheld.values() if work.constrained else ()
    withheld = np.any([np.zeros(len(rows), bool), *reasons], axis=0)
    offer = _offer(work, withheld, advice.disability_needs.get("cover"))
    changes = decide_changes(Table(columns, len(rows), columns.__getitem__), work.members, offer, work.basis)
    return cycle | _prefixed("cycle", changes)


def _offer(work: Workings, withheld: Flags, disability_need: Floats | None) -> Offer:
    """The terms on which each member has their cover today."""
    if work.constrained is None:
        cover, blank = work.valued.strategy.cover, np.zeros(len(withheld))
        return Offer([Quote(cover, blank, work.valued.valuation.force, withheld)], blank + np.inf)
    advised = work.constrained.advised
    quotes = [Quote(advised["wanted_cover"], advised["cover_floor"], advised["price"], withheld)]
    if disability_need is not None:
        barred = withheld | (advised["findings"] & DISABILITY_ENDED != 0)
        quotes.append(
            Quote(disability_need, advised["disability_cover_floor"], advised["disability_price"], barred)
        )
    return Offer(quotes, advised["premium_budget"])


def next_goals(advice: Advice) -> Figures:
    """Every member's `next_goal` as columns of a `Membership`. The advice must have rules."""
    work, figures = advice._workings, advice.constrained
    assert work.constrained is not None
    assert figures is not None
    if not len(work.constrained.protections):
        return {"aspiration": figures["aspiration"]}
    follows = work.constrained.advised["findings"] & FOLLOWS_GLIDE_PATH != 0
    follows |= work.members.has_lifetime_goal
    return {
        "strategy": np.where(
            follows, np.nan_to_num(work.members.strategy, nan=STRATEGIES["glide_path"]), np.nan
        ),
        "aspiration": np.where(follows, np.nan, figures["aspiration"]),
        "floor": np.where(follows, work.members.floor, work.constrained.protections["strategy_floor"]),
        "death_benefit": work.members.death_benefit,
    }


def trade_off(figures: Figures, index: int) -> dict[str, dict[str, float]]:
    """The figures at retirement that are noticeably above and below the glide path's, each with its change."""
    pairs = {
        name: (figures[f"at_retirement_{name}"].item(index), figures[f"benchmark_{name}"].item(index))
        for name in COMPARED
    }
    changes = {name: own / glide - 1 for name, (own, glide) in pairs.items() if glide > 0}
    return {
        "gained": {name: change for name, change in changes.items() if change > NOTICEABLE},
        "given_up": {name: change for name, change in changes.items() if change < -NOTICEABLE},
    }


def shared_notices(advice: Advice) -> list[tuple[Notice, Flags]]:
    """Each warning without any one member's figures, and the members whom it concerns, in an answer's order."""
    return [
        (advice._kind(code)(), flags) for code, flags in advice._about_members.items()
    ] + advice._about_basis()


def binding(findings: int) -> list[str]:
    """The names of the limits among one member's findings."""
    return [name for name, limit in LIMITS.items() if findings & limit.finding]


def or_none(figure: float) -> float | None:
    """The figure, or None in place of NaN."""
    return None if math.isnan(figure) else figure
