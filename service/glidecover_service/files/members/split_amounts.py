"""Adds up contributions and balances that a file splits, counting each dollar once.

Columns stand in a tree of sources: everything, then each payer, then each arrangement. Columns side by side in
the tree are added. A column above others is their total only if its heading or its figures show that it is.
"""

from dataclasses import dataclass, replace

import numpy as np

from glidecover.arrays import Flags, Floats
from glidecover.errors import InputError
from glidecover.notices import NoticeKind
from glidecover_service.files.members.amounts import Numbers, added_up, typical
from glidecover_service.files.members.draft import Draft
from glidecover_service.files.members.header import Header, ask_about_rivals, ask_columns, entries
from glidecover_service.files.members.mapping import BEFORE_TAX, CONTRIBUTIONS, IGNORE, PAID_IN
from glidecover_service.files.members.money_sources import Source

# Stated contributions are rounded to cents each pay.
_AGREEMENT = 0.01
# A total that its parts add up to in this share of rows is their total, and the other rows are slips.
_MOST_ROWS = 0.9
# An employer's typical rate that is this high is a share of the member's deferrals, and not of pay.
_LEAST_MATCHING_SHARE = 0.25
# A member may have these and nothing else. Any other arrangement comes on top of one of them.
_MAIN_ARRANGEMENTS = {"", "guarantee", "deferral", "nonelective"}
DEFAULT_RATE = "the plan's default rate"
_MAY_BE_PARTIAL = NoticeKind(
    "contribution_may_be_partial",
    "Column {column} was read as everything that is paid in, by employer and member. If another column holds the rest, "
    "give both with `columns` to add them up.",
)


@dataclass(frozen=True)
class _Sum:
    """What some columns come to in each row, with NaN where they are all blank."""

    positions: list[int]
    rate: Floats
    amount: Floats


def source_of(header: Header, position: int) -> Source:
    """A column's place in the tree: the one that its heading gives, unless `columns` says otherwise."""
    source, field = header.headings[position].source, header.field_at(position)
    given = header.given.get(field or "", [])
    if field == "balance":
        split = any(header.headings[each].source.payer == "employer" for each in header.columns(field))
        # Member Balance is the whole account, unless the employer has a balance too.
        whole = source.payer == "member" and not source.arrangement and (source.total or not split)
        return Source(total=source.total) if given or whole else source
    if field == "member_deferral":
        return Source("member", source.arrangement or f"#{position}")
    if field not in CONTRIBUTIONS:
        return replace(source, arrangement=source.arrangement or f"#{position}")
    headings = [header.headings[each] for each in given]
    if any(not each.source.payer or each.field == "after_tax_contribution" for each in headings):
        return Source()
    # Columns that are given together are added up, so none of them is the total of another.
    return replace(source, arrangement=source.arrangement or "own") if given else source


class _SourceTree:
    def __init__(self, draft: Draft, numbers: Numbers, salary: Floats | None) -> None:
        self.draft, self.header, self.numbers = draft, draft.header, numbers
        self.blank = np.full(len(draft.rows), np.nan)
        self.salary = self.blank if salary is None else salary

    def money(self, paid: _Sum) -> Floats:
        """The sum in dollars a year, and NaN where a rate has no salary to apply to."""
        money = added_up([np.where(paid.rate == 0, 0, paid.rate * self.salary), paid.amount])
        return np.where((paid.rate > 0) & np.isnan(self.salary), np.nan, money)

    def add(self, *sums: _Sum) -> _Sum:
        sums = tuple(each for each in sums if each.positions)
        return _Sum(
            [position for each in sums for position in each.positions],
            added_up([each.rate for each in sums] or [self.blank]),
            added_up([each.amount for each in sums] or [self.blank]),
        )

    def side_by_side(self, positions: list[int]) -> _Sum:
        by_source: dict[Source, list[int]] = {}
        for position in positions:
            by_source.setdefault(replace(source_of(self.header, position), total=False), []).append(position)
        return self.add(*(self._one_source(source, found) for source, found in by_source.items()))

    def _one_source(self, source: Source, positions: list[int]) -> _Sum:
        """Add up one source's columns. A rate and an amount from one source say the same thing twice."""
        rates = [position for position in positions if position in self.numbers.rates]
        amounts = [position for position in positions if position not in rates]
        for rivals in rates, amounts:
            if len(rivals) > 1 and not all(map(self.header.is_given, rivals)):
                raise ask_about_rivals(self.header, str(self.header.field_at(rivals[0])), rivals)
        rate, amount = (
            added_up([self.numbers.columns[at] for at in found] or [self.blank]) for found in (rates, amounts)
        )
        if rates and amounts:
            if (
                source.payer == "member"
            ):  # A member elects a rate or an amount, and the other is written as 0.
                amount = np.where((amount == 0) & (rate > 0), np.nan, amount)
                rate = np.where((rate == 0) & (amount > 0), np.nan, rate)
            self._check_agreement(rates, amounts, rate * self.salary, amount)
            rate = np.where(np.isnan(amount), rate, np.nan)
        return _Sum(positions, rate, amount)

    def _check_agreement(self, rates: list[int], amounts: list[int], implied: Floats, stated: Floats) -> None:
        differing, header = _differ(implied, stated), self.header
        if differing.any() and differing[implied + stated > 0].all():
            raise ask_columns(
                f"column {header.names(amounts)} is not the salary times {header.names(rates)} in any row. If the "
                "amounts are for another period, set `contribution_period`",
                {
                    "to go by the rates": entries(IGNORE, amounts),
                    "to go by the amounts": entries(IGNORE, rates),
                    "if the amounts are paid on top": header.reading_as("added_contribution", *amounts),
                },
                amounts,
            )
        remedy = f"To go by the amounts, set `columns` {' and '.join(entries(IGNORE, rates))}"
        cause = f"is not the salary times the contribution rate. {remedy}"
        self.draft.refuse(differing, str(header.field_at(amounts[0])), cause)

    def add_up(self, positions: list[int], after_tax: Floats) -> tuple[_Sum, _Sum]:
        """What the columns come to, and the member's share of it."""
        sources = {position: source_of(self.header, position) for position in positions}

        def paid_by(payer: str, arranged: bool) -> _Sum:
            return self.side_by_side(
                [
                    at
                    for at, each in sources.items()
                    if each.payer == payer and bool(each.arrangement) == arranged
                ]
            )

        employer = self._reconcile(paid_by("employer", False), paid_by("employer", True), self.blank)
        member = self._reconcile(paid_by("member", False), paid_by("member", True), after_tax)
        return self._reconcile(
            paid_by("", False), self.add(employer, member, paid_by("", True)), after_tax
        ), member

    def _reconcile(self, total: _Sum, parts: _Sum, after_tax: Floats) -> _Sum:
        """Choose between a total and its parts, so as to count each once. A total may include `after_tax` too."""
        if not total.positions:
            return parts
        header, field = self.header, str(self.header.field_at(total.positions[0]))
        is_total = any(source_of(header, position).total for position in total.positions)
        whole, within = self.money(total), self.money(parts)
        if not _adds_up(within, whole):
            if parts.positions and _adds_up(added_up([within, after_tax]), whole):
                self._describe(total, "the total of other columns, which are read instead")
                header.not_added.update(total.positions)
                return parts
            doubted = [at for at in parts.positions if header.field_at(at) != "member_deferral"]
            if doubted and not is_total and (within > 0).any():
                raise self._ask_whether_included(total, doubted)
            if is_total and (taxed := after_tax > 0).any():
                self._describe(total, "less the after-tax contributions")
                whole = np.where(taxed, whole - after_tax, whole)
                total = _Sum(
                    total.positions, np.where(taxed, np.nan, total.rate), np.where(taxed, whole, total.amount)
                )
        if not parts.positions:
            return total
        self._describe(parts, f"counted within {header.names(total.positions)}")
        header.not_added.update(parts.positions)
        self.draft.refuse((within > whole) & _differ(within, whole), field, "is less than its own parts")
        blank = np.isnan(total.rate) & np.isnan(total.amount)
        if not _adds_up(within, whole):
            self.draft.refuse(
                blank & (within > 0), field, "is blank, and the other columns give only part of it"
            )
            return total
        # Amounts say what is really paid, where a rate is subject to the limit on pay.
        by_parts = blank | (np.isnan(total.amount) & (parts.amount > 0) & ~_differ(within, whole))
        return _Sum(
            total.positions,
            np.where(by_parts, parts.rate, total.rate),
            np.where(by_parts, parts.amount, total.amount),
        )

    def _describe(self, columns: _Sum, how: str) -> None:
        for position in columns.positions:
            self.draft.readings[position] += f", {how}"

    def _ask_whether_included(self, total: _Sum, parts: list[int]) -> InputError:
        header, above = self.header, source_of(self.header, total.positions[0])
        if header.field_at(parts[0]) == "balance":
            on_top, included = header.reading_as("balance"), entries(IGNORE, parts)
        else:
            source = source_of(header, parts[0])
            parts = [position for position in parts if source_of(header, position) == source]
            on_top = header.reading_as("added_contribution", *parts)
            own = source.payer == "member" and not above.payer
            included = header.reading_as("member_deferral", *parts) if own else entries(IGNORE, parts)
        answers = {"if it is on top": on_top, "if it is included": included}
        if above.payer == "member" and header.field_at(parts[0]) != "balance":
            taxed = header.reading_as("after_tax_contribution", *total.positions)
            answers[f"if {header.names(total.positions)} is paid from taxed pay"] = taxed
        return ask_columns(
            f"column {header.names(parts)} may be included in {header.names(total.positions)}, or be on top of it",
            answers,
            parts,
        )


def _differ(one: Floats, other: Floats) -> Flags:
    return np.abs(one - other) > _AGREEMENT * np.abs(other)


def _adds_up(parts: Floats, total: Floats) -> bool:
    compared = (parts > 0) & ~np.isnan(total)
    return bool(compared.any() and (~_differ(parts, total))[compared].mean() >= _MOST_ROWS)


def read_balance(draft: Draft, numbers: Numbers) -> Floats:
    header, tree = draft.header, _SourceTree(draft, numbers, None)
    positions = header.columns("balance")
    if len(positions) == 1 and replace(source_of(header, positions[0]), total=False) != Source():
        raise ask_columns(
            f"column {header.name(positions[0])} seems to be only a part of the balance. Give any other parts with it",
            {"if it is everything": header.reading_as("balance")},
            positions,
        )
    balance, _ = tree.add_up(positions, tree.blank)
    draft.note_sum(balance.positions)
    return balance.amount


def read_contributions(draft: Draft, numbers: Numbers, salary: Floats | None) -> dict[str, Floats]:
    """The model's columns of what is paid in, from amounts that are already a year's."""
    header, tree = draft.header, _SourceTree(draft, numbers, salary)
    for position in header.columns(*PAID_IN):
        draft.refuse(numbers.columns[position] < 0, str(header.field_at(position)), "must not be negative")
    _check_sources(draft, numbers)
    values = {}
    if "after_tax_contribution" in draft:
        taxed = tree.side_by_side(header.columns("after_tax_contribution"))
        values["after_tax_contribution"] = tree.money(taxed)
        cause = "is a rate, and the salary is blank"
        draft.refuse((taxed.rate > 0) & np.isnan(tree.salary), "after_tax_contribution", cause)
        draft.note_sum(taxed.positions)
    if not header.columns(*BEFORE_TAX):
        return values
    main, own = tree.add_up(
        header.columns(*CONTRIBUTIONS, "member_deferral"), values.get("after_tax_contribution", tree.blank)
    )
    added = header.columns("added_contribution")
    on_top = tree.side_by_side(added)
    paid = tree.add(main, on_top)
    draft.note_sum(paid.positions)
    # A blank for everything that is paid in means the plan's default rate, and other columns come on top of that.
    by_default = np.isnan(main.rate) & np.isnan(main.amount)
    by_default &= not any(source_of(header, position).payer for position in main.positions)
    cause = "is blank, and a rate cannot be added to the plan's default. Write the rate"
    draft.refuse(by_default & (on_top.rate > 0), "contribution_rate", cause)
    by_rate = by_default | ~np.isnan(paid.rate)
    if len({source_of(header, at) for at in paid.positions}) > 1 and set(paid.positions) - set(numbers.rates):
        # A payroll leaves every amount blank for someone who pays nothing in.
        paid = replace(paid, amount=np.where(by_rate, paid.amount, np.nan_to_num(paid.amount)))
    values |= {
        "contribution_rate": np.where(by_default, np.nan, paid.rate),
        "added_contribution": np.where(by_rate, paid.amount, np.nan),
        "annual_contribution": np.where(by_rate, np.nan, paid.amount),
    }
    own = tree.add(own, tree.side_by_side([at for at in added if source_of(header, at).payer == "member"]))
    split = len({source_of(header, at) for at in header.columns(*BEFORE_TAX)}) > 1
    if own.positions and (split or added or "member_deferral" in draft):
        # Where the file lists every payer's part, a blank for the member's is nothing.
        listed = set(own.positions) <= set(paid.positions) and "member_deferral" not in draft
        none = np.isnan(own.rate) & np.isnan(own.amount) & (tree.money(paid) >= 0) & listed
        values["member_deferral"] = np.where(none, 0, tree.money(own))
    return {field: column for field, column in values.items() if field in draft or not np.isnan(column).all()}


def _check_sources(draft: Draft, numbers: Numbers) -> None:
    """Ask about headings that name a part, where the name alone does not settle what the part is."""
    header = draft.header
    sources = {at: header.headings[at].source for at in header.columns(*BEFORE_TAX)}
    arrangements = {source.arrangement for source in sources.values()}
    named = [at for at in header.columns(*CONTRIBUTIONS) if not header.is_given(at)]
    for at in named:
        source = sources[at]
        # SuperStream's Voluntary Amount is the employer's, and stands beside the member's personal contributions.
        personal = any(heading.source.arrangement == "personal" for heading in header.headings)
        voluntary = source == Source("", "voluntary") and not (
            personal and header.headings[at].core == "voluntaryamount"
        )
        # In Australia a member's own contributions are usually from taxed pay.
        if voluntary or (source == Source("member") and "guarantee" in arrangements):
            rest = header.names(set(sources) - {at})
            answers = {} if rest else {"if it is everything": header.reading_as(str(header.field_at(at)))}
            on_top = f"if it is paid before tax, on top of {rest or DEFAULT_RATE}"
            answers |= {
                on_top: header.reading_as("added_contribution", at),
                "if it is paid from taxed pay": header.reading_as("after_tax_contribution", at),
                "to leave it out": entries(IGNORE, [at]),
            }
            raise ask_columns(f"column {header.name(at)} may be paid before tax or after it", answers, [at])
        if (
            source.payer == "employer"
            and at in numbers.rates
            and typical(numbers.columns[at]) >= _LEAST_MATCHING_SHARE
        ):
            raise ask_columns(
                f"column {header.name(at)} is too high for a share of pay, and may be a share of the member's own "
                "contributions. If so, write it as a share of pay",
                {
                    "if it is a share of pay": header.reading_as("contribution_rate", at),
                    "to leave it out": entries(IGNORE, [at]),
                },
                [at],
            )
    payers = {source_of(header, at).payer for at in sources}
    if len(payers) != 1 or not all(payers) or "added_contribution" in draft:
        return
    if len(named) == len(sources) and not arrangements & _MAIN_ARRANGEMENTS:
        everything = [entry for field in CONTRIBUTIONS for entry in header.reading_as(field)]
        answers = {"if it is everything": everything}
        if not numbers.rates & set(named):
            answers[f"if it is on top of {DEFAULT_RATE}"] = entries("added_contribution", named)
        answers["to leave it out"] = entries(IGNORE, named)
        raise ask_columns(
            f"column {header.names(named)} seems to be only a part of what is paid in", answers, named
        )
    if "guarantee" not in arrangements:
        draft.notices.append(_MAY_BE_PARTIAL(column=header.names(sources)))
