"""When cover of either kind should change, and the figures behind a cancellation."""

from typing import NamedTuple

import numpy as np

from glidecover.arrays import ROUNDING, Flags, Floats
from glidecover.cycle.columns import Columns, Table
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership

UNDERWRITING, CONSENT = "needs_underwriting", "needs_consent"
# Weights and cover that are carried over are held in single precision.
CARRIED_WITHIN = 1e-6


class Kind(NamedTuple):
    """A kind of cover: the names of its two figures, from which its columns and codes are made, and its words."""

    cover: str
    premium: str
    words: str

    @property
    def sentences(self) -> dict[str, str]:
        """The code of each reason for a change, with its explanation."""
        cover, words, first = self.cover, self.words, self.words.capitalize()
        return {
            f"{cover}_not_known": f"The current {words} is not known.",
            f"{cover}_too_low": f"{first} is below the advice by more than the plan's tolerance.",
            f"{cover}_too_high": f"{first} is above the advice by more than the plan's tolerance.",
            f"{cover}_breaks_rules": f"{first} is below the least that the rules allow, or the member is not eligible "
            "for it.",
            f"{cover}_follows_other": f"{first} is within the plan's tolerance, but keeping it would break a limit "
            "that death and disability cover share.",
        }


DEATH = Kind("cover", "premium", "cover")
DISABILITY = Kind("disability_cover", "disability_premium", "disability cover")
KINDS = (DEATH, DISABILITY)


class Quote(NamedTuple):
    """What lies behind one kind of cover today. Each array has an entry for each member."""

    wanted: Floats  # before any limit. For death it is negative where the balance is more than enough
    floor: Floats
    price: Floats  # the yearly premium for 1 of cover
    barred: Flags  # by eligibility, or by the last age


class Offer(NamedTuple):
    """A quote for each kind that the plan has, in the order of `KINDS`, and the most that both premiums may be."""

    quotes: list[Quote]
    budget: Floats


def kinds_in(advice: Table) -> list[Kind]:
    """The kinds of cover for which advice has decided changes."""
    return [kind for kind in KINDS if kind is DEATH or f"cycle_{kind.cover}_before" in advice.names]


def advised_cover(advice: Table, kind: Kind) -> Floats:
    """The closed form's negative cover counts as none."""
    return np.asarray(np.maximum(advice[f"{advice.answer}_{kind.cover}"], 0.0))


def decide_cover(
    advice: Table, members: Membership, offer: Offer, basis: Basis
) -> tuple[dict[str, Flags], Columns]:
    """Whom each reason concerns, and the columns that hold the cover held now and the figures of a cancellation."""
    kinds, cycle = KINDS[: len(offer.quotes)], basis.cycle
    held = np.array([getattr(members, f"current_{kind.cover}") for kind in kinds])
    advised = np.array([advised_cover(advice, kind) for kind in kinds])
    wanted, floor, price, barred = map(np.array, zip(*offer.quotes, strict=True))

    allowed = (
        np.maximum(cycle["cover_tolerance"] * advised, cycle["least_cover_change"]) + CARRIED_WITHIN * advised
    )
    # Cover that is carried over is an estimate, which cannot show a small breach.
    is_carried = np.isnan([advice[f"current_{kind.cover}"] for kind in kinds])
    least = np.minimum(floor, advised) * (1 - CARRIED_WITHIN) - cycle["least_cover_change"] * is_carried
    reasons = [
        np.isnan(held) & (advised > 0),
        advised - held > allowed,
        held - advised > allowed,
        (held < least) | ((held > 0) & barred),
    ]
    changes = np.any(reasons, axis=0)
    is_within = bool(basis.rules and basis.rules.given.disability_within_death)
    reasons.append(_breaks_shared_limit(held, advised, changes, price, offer.budget, is_within))
    changes |= reasons[-1]

    limit = cycle.get("automatic_acceptance_limit", np.inf) * (1 + ROUNDING)
    cancels = changes & (held > 0) & (advised == 0)
    flags: dict[str, Flags] = {}
    columns: Columns = {}
    for row, kind in enumerate(kinds):
        flags |= {code: reason[row] for code, reason in zip(kind.sentences, reasons, strict=True)}
        columns[f"{kind.cover}_before"] = held[row]
        columns[f"{kind.premium}_saved"] = np.where(cancels[row], held[row] * price[row], np.nan)
        columns[f"{kind.cover}_wanted"] = np.where(cancels[row], wanted[row], np.nan)
    columns["premium_budget"] = np.where(cancels.any(axis=0) & (offer.budget < np.inf), offer.budget, np.nan)
    flags[UNDERWRITING] = (changes & (advised > limit) & ~(held >= advised)).any(axis=0)
    return flags | {CONSENT: cancels.any(axis=0)}, columns


def _breaks_shared_limit(
    held: Floats, advised: Floats, changes: Flags, price: Floats, budget: Floats, is_within: bool
) -> Flags:
    """The cover that is near enough to the advice by itself, but cannot stay beside the other kind.

    Arrays have a row for each kind. Premiums may drift over the budget within the tolerance, but no listed change
    leaves them there.
    """
    after = np.where(changes, advised, np.nan_to_num(held))
    is_broken = changes.any(axis=0) & ((price * after).sum(axis=0) > budget * (1 + CARRIED_WITHIN))
    if is_within:
        is_broken |= after[-1] > after[0] * (1 + CARRIED_WITHIN)
    return np.asarray(is_broken & (after != advised))


def explain_cancellations(advice: Table, rows: list[int]) -> list[str]:
    """For each of these rows, what is cancelled, what that saves, and the figures that call for it."""
    reasons, texts = advice["cycle_changes"], [""] * len(rows)
    balance, need, budget = (
        advice[name] for name in ("balance", "needs_death_benefit", "cycle_premium_budget")
    )
    for kind in kinds_in(advice):
        names = f"{kind.cover}_before", f"{kind.premium}_saved", f"{kind.cover}_wanted"
        held, saved, wanted = (advice[f"cycle_{name}"] for name in names)
        is_barred = reasons.has(f"{kind.cover}_breaks_rules")
        for place, row in enumerate(rows):
            if np.isnan(saved[row]):
                continue
            words = "death cover" if kind is DEATH else kind.words
            said = [f"Cancelling {held[row]:,.0f} of {words} saves {saved[row]:,.0f} a year."]
            if is_barred[row]:
                said.append("The member is not eligible for it.")
            elif wanted[row] > 0:
                said.append(f"The advice would have {wanted[row]:,.0f}, but the rules allow none of it")
                said[-1] += f": all premiums may be {budget[row]:,.0f} a year." if budget[row] >= 0 else "."
            elif kind is DEATH:
                benefit = max(wanted[row] + balance[row], 0.0)
                said.append(
                    f"The balance of {balance[row]:,.0f} meets the {benefit:,.0f} that a death should pay."
                )
            else:
                said.append("Other cover meets the member's need, or they have none.")
            if kind is DEATH:
                is_known = need[row] >= 0
                said.append(
                    f"The household needs {need[row]:,.0f}."
                    if is_known
                    else "The household's need is not known."
                )
            texts[place] += " " + " ".join(said)
    return texts
