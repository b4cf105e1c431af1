"""Prints the table of docs/lifetime.md: what advice for life is worth to one retiree, beside a simple rule."""

from benchmarks.fund import PLANS
from glidecover import advise_retiree
from glidecover.plan.law import dated_sets

PLAN = PLANS["au-super"] | {
    "as_of": "2026-10-01",
    "lifetime": {"max_stock_by_age": [{"from_age": 60, "weight": 0.7}]},
}
WITH_ANNUITY = PLAN | {
    "lifetime": PLAN["lifetime"] | {"max_annuity_share": 0.5},
    "income": {"annuity_loading": 0.1},
}
# The simple rule is valued as the default of a plan whose least drawdown and glide path are the rule's.
_LEAST = dated_sets()["au-age-pension"][-1]["figures"]["least_drawdown"]
SIMPLE_RULE = PLAN | {
    "state_pension": {
        "scheme": "au-age-pension",
        "least_drawdown": [each | {"rate": 1.4 * each["rate"]} for each in _LEAST],
    },
    "glide_path": {"ages": [60], "stock_weights": [0.7]},
}

if __name__ == "__main__":
    print(
        "| Balance | The default | A simple rule | The advice | With an annuity | First draw | Estate; the default's |"
    )
    print("|---" * 7 + "|")
    for balance in 100_000, 250_000, 500_000, 800_000, 1_500_000:
        woman = {
            "age": 67,
            "sex": "female",
            "balance": balance,
            "household": {"partner": False, "homeowner": True},
        }
        advice, insured, simple = (
            advise_retiree(woman, plan).lifetime for plan in (PLAN, WITH_ANNUITY, SIMPLE_RULE)
        )
        default = advice["default_equivalent_income"]
        gains = (
            simple["default_equivalent_income"] / default - 1,
            advice["gain"]["total"],
            insured["gain"]["total"],
        )
        estates = (round(each["expected_estate"], -3) for each in (advice, advice["default"]))
        cells = f"{balance:,}", f"{round(default, -2):,.0f}", *(f"{gain:+.1%}" for gain in gains)
        print(
            "|",
            " | ".join(
                [*cells, f"{advice['draw'] / balance:.1%}", "; ".join(f"{each:,.0f}" for each in estates)]
            ),
            "|",
        )
