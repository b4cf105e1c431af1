"""An answer in sentences, for the report and the console."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from glidecover.advice.options import PERCENT_IN
from glidecover.advice.warnings import COMPARED
from glidecover.constrained import findings
from glidecover_service.api.advice.responses import ConstrainedRecommendation, Holdings, Recommendation
from glidecover_service.api.incomes.lifetime import LifetimeAdvice, LifetimeWeights
from glidecover_service.api.incomes.schemas import Incomes
from glidecover_service.api.simulations.responses import IncomeContrast
from glidecover_service.platform.schema import Notice
from glidecover_service.web.charts import units

ASSETS = {"stock": "stock", "bond": "bonds", "cash": "cash"}
LIMITS = {name: limit.label for name, limit in findings.LIMITS.items()}
MEASURES = {
    "mean": "Mean",
    "sd": "Standard deviation",
    "p5": "5th percentile",
    "p25": "25th percentile",
    "p50": "Median",
    "p75": "75th percentile",
    "p95": "95th percentile",
    "probability_of_goal": "Chance of the goal",
}
ABOUT_THE_CLOSED_FORM = {"goal_already_met", "borrows_or_shorts", "sells_cover", "rules_not_applied"}
"""Warnings that are only an aside where the constrained answer leads."""
SHOWN_ELSEWHERE = ABOUT_THE_CLOSED_FORM | {"trade_off"}
"""Warnings that a constrained answer shows in a table or a section of their own."""
ABOUT_THE_PENSION = {
    "household_assumed",
    "partner_balance_assumed",
    "partner_balance_not_counted",
    "rent_not_given",
    "state_pension_estimated",
    "benefit_rise_missing",
}
"""Warnings that stand under total income."""
ABOUT_THE_LEVEL_INCOME = {"no_mortality_in_retirement", "partner_balance_not_counted"}
"""Warnings about figures that a retiree's page does not show."""
_GAINS = {"draw": "the draw", "mix": "the mix", "claiming_age": "claiming later", "annuity": "the annuity"}
NEEDS = {
    "income": "Income to replace",
    "debts": "Debts",
    "education": "Education",
    "final_costs": "Final costs",
    "other_assets": "Less other assets",
    "other_cover": "Less other cover",
    "death_benefit": "Death benefit needed",
    "cover": "Cover needed, beyond the balance",
    "unmet": "Left unmet by this advice",
}
DISABILITY_NEEDS = {
    "income": "Income until the pension age",
    "contributions": "Contributions that would stop",
    "debts": "Debts",
    "care_costs": "Care",
    "other_cover": "Less other cover",
    "cover": "Disability cover needed",
    "unmet": "Left unmet by this advice",
}
DISCLOSURES = {
    "single_life_monthly": "Today’s balance as income for one life, a month",
    "joint_life_monthly": "Today’s balance as income for two lives, a month",
    "asic_balance": "Balance at retirement, deflated by wages",
    "asic_account_income": "Income from that balance, a year",
    "asic_total_income": "The same with the Age Pension, as one of a couple with equal balances",
}
MARKETS = {
    "p1": ("Very poor", "1 in 100 do worse"),
    "p5": ("Poor", "1 in 20 do worse"),
    "p10": ("Well below the middle", "1 in 10 do worse"),
    "p25": ("Weak", "1 in 4 do worse"),
    "p50": ("Middle", "half do worse"),
    "p75": ("Good", "1 in 4 do better"),
    "p95": ("Very good", "1 in 20 do better"),
    "mean": ("Average", "of these futures"),
    "worst_5_mean": ("Average of the worst", "the lowest 1 in 20"),
}
"""Each figure of a distribution: its label, and what it means."""


def concerning(strategies: Collection[str], notices: Sequence[Notice]) -> list[Notice]:
    """All but those about a strategy that is not shown."""
    return [each for each in notices if (each.values or {}).get("strategy") in (None, *strategies)]


def joined(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def shares(answer: Recommendation) -> dict[str, int] | None:
    """Whole percentages that sum to 100. None for an answer that borrows or shorts, or has no balance."""
    if answer.weights is None or min(getattr(answer.weights, asset) for asset in ASSETS) < -1e-8:
        return None
    return whole_shares(answer.weights)


def whole_shares(weights: Holdings | LifetimeWeights) -> dict[str, int]:
    """Whole percentages that sum to 100."""
    exact = {asset: 100 * getattr(weights, asset) for asset in ASSETS}
    whole = {asset: int(share) for asset, share in exact.items()}
    by_remainder = sorted(exact, key=lambda asset: whole[asset] - exact[asset])
    return {asset: whole[asset] + (asset in by_remainder[: 100 - sum(whole.values())]) for asset in ASSETS}


def _in_assets(split: dict[str, int]) -> str:
    return joined([f"{share}% in {ASSETS[asset]}" for asset, share in split.items() if share])


def mix_in(row: Mapping[str, Any]) -> str:
    """A row of a census's short view: its investment options if it has them, and otherwise its assets."""
    options = {
        name.removeprefix(PERCENT_IN): cell for name, cell in row.items() if name.startswith(PERCENT_IN)
    }
    if options:
        return ", ".join(f"{percent}% {name}" for name, percent in options.items() if percent)
    weights = {name: row[f"{asset}_weight"] for asset, name in ASSETS.items()}
    return ", ".join(f"{units.whole_percent(weight)} {name}" for name, weight in weights.items() if weight)


def what_a_retiree_should_do(advice: Incomes) -> list[str]:
    """A sentence for each thing to do now."""
    it = advice.lifetime
    assert it is not None
    sentences, is_pooled = [], bool(advice.assumptions.get("household", {}).get("partner_balance"))
    if it.annuity_share:
        share, paid = units.whole_percent(it.annuity_share), units.about(it.annuity_income)
        balance = "the two balances" if is_pooled else "the balance"
        sentences.append(f"Spend {share} of {balance} on a life annuity of about {paid} a year.")
    if it.draw:
        source = ", from the two accounts together" if is_pooled else ""
        sentences.append(f"Draw {units.about(it.draw)} this year{source}.")
        sentences.append(f"Hold {_in_assets(whole_shares(it.weights))}.")
    if it.claiming_age is not None:
        when = "now" if it.claiming_age <= advice.by_age.age[0] else f"at {it.claiming_age:g}"
        sentences.append(f"Claim Social Security {when}.")
    return sentences or ["There is nothing in the account to draw."]


def what_advice_gains(it: LifetimeAdvice) -> str:
    """The gain in equivalent income, and each part of it that shows at a tenth of a per cent."""
    if it.gain is None:
        return ""
    gains = {name: getattr(it.gain, part) for part, name in _GAINS.items()}
    parts = [f"{fine_change(gain)} from {name}" for name, gain in gains.items() if round(gain, 3)]
    text = f"Allowing for risk and for how long life may last, the advice is worth {more_or_less(it.gain.total)} that"
    return f"{text}: {joined(parts)}." if parts else f"{text}."


def more_or_less(share: float) -> str:
    """Such as "2.5% more than"."""
    if not round(share, 3):
        return "about the same as"
    return f"{abs(share):.1%} {'more' if share > 0 else 'less'} than"


def what_a_strategy_gains(income: IncomeContrast) -> str:
    """The verdict on the constrained strategy's equivalent income against the glide path's."""
    if income.gain is None or income.gain_se is None:
        return "The glide path can leave a year with no income, so no gain over it can be given as a share."
    found = f"As a sure income for life, the constrained strategy is worth {more_or_less(income.gain)} the glide path."
    if income.verdict == "too_small_to_matter":
        return f"{found} The difference is too small to matter."
    if income.verdict == "too_close_to_call":
        return f"{found} That is too close to call, with a sampling error of {income.gain_se:.1%}."
    return found


def what_to_do(answer: Recommendation) -> tuple[str, str]:
    """A sentence on investing, and one on cover."""
    if split := shares(answer):
        held = _in_assets(split)
        new_money = not any(getattr(answer.allocation, asset) for asset in ASSETS)
        investing = f"Invest new money {held}" if new_money else f"Hold {held}"
    else:
        amounts = {asset: getattr(answer.allocation, asset) for asset in ASSETS}
        long = [f"{units.money(amount)} in {ASSETS[a]}" for a, amount in amounts.items() if amount >= 0.005]
        short = [
            f"borrowing {units.money(-amount)}"
            if a == "cash"
            else f"shorting {units.money(-amount)} of {ASSETS[a]}"
            for a, amount in amounts.items()
            if amount <= -0.005
        ]
        investing = f"Hold {joined(long) or 'nothing'}" + (f", by {joined(short)}" if short else "")
    cover, premium = units.money(abs(answer.cover)), units.money(abs(answer.premium))
    if isinstance(answer, ConstrainedRecommendation) and answer.disability_cover:
        life = f"{cover} of life cover and " if answer.cover else "no life cover, and "
        both = units.money(answer.premium + answer.disability_premium)
        return (
            f"{investing}.",
            f"Take {life}{units.money(answer.disability_cover)} of disability cover, for {both} a year.",
        )
    if abs(answer.cover) < 0.005:
        return f"{investing}.", "Take no life cover."
    return (
        f"{investing}.",
        f"{'Take' if answer.cover > 0 else 'Sell'} {cover} of life cover, for {premium} a year.",
    )


def trade_off(answer: ConstrainedRecommendation) -> str:
    """What is gained and what is given up against the glide path, in sentences of the same form."""

    def sentence(verb: str, changes: dict[str, float]) -> str:
        figures = [f"the {COMPARED[name]}" for name in changes]
        return f"It {verb} {joined(figures) or 'none of these figures'}."

    return f"{sentence('raises', answer.gained)} {sentence('lowers', answer.given_up)}".replace(
        "It", "This advice", 1
    )


def change(share: float) -> str:
    return f"{'+' * (share > 0)}{units.whole_percent(share)}" if share else "Level"


def fine_change(share: float) -> str:
    """To a tenth of a per cent."""
    rounded = round(100 * share, 1)
    return f"{rounded:+.1f}%".replace("-", units.MINUS) if rounded else "0.0%"


def spans(ages: Sequence[float]) -> str:
    """Ages a year apart, as ranges: "41 to 45 and 60"."""
    runs: list[list[int]] = []
    for age in sorted({int(age) for age in ages}):
        if runs and age - runs[-1][-1] == 1:
            runs[-1].append(age)
        else:
            runs.append([age])
    return joined([f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs])


def measures(names: Sequence[str]) -> str:
    return joined([f"the {MEASURES[name].lower()}" for name in names]) or "no measure"
