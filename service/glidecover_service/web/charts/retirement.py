"""Charts of total income and of a household's need, each stacked by source."""

from glidecover_service.api.advice.responses import Advice, Needs, TotalIncome
from glidecover_service.web.charts.chart import AGE, DOLLARS, Layer, Level, Line, LineChart, Pen

_LEVEL_WITHIN = 1.005


def income_charts(advice: Advice, pension: str) -> list[LineChart]:
    """`pension` is what the legend calls the state pension."""
    return [_income(advice.income, pension)] if advice.income else []


def needs_charts(advice: Advice) -> list[LineChart]:
    return [_needs(advice.needs)] if advice.needs and any(advice.needs.by_age.death_benefit) else []


def _income(income: TotalIncome, pension: str) -> LineChart:
    paid = income.at_median.by_age
    is_level = max(paid.total) <= _LEVEL_WITHIN * min(paid.total)
    return LineChart(
        "Total income by age, in middling markets",
        AGE,
        DOLLARS.axis("Income", yearly=True),
        [],
        level=Level("Target", income.target) if income.target else None,
        note="From the median balance."
        + " A bar is higher where the law makes the member withdraw more." * (not is_level),
        layers=[
            Layer(pension, paid.age, paid.state_pension, Pen.GREEN),
            Layer("From the account", paid.age, paid.account, Pen.BLUE),
        ],
    )


def _needs(needs: Needs) -> LineChart:
    ages = needs.by_age
    costs = [education + final for education, final in zip(ages.education, ages.final_costs, strict=True)]
    parts = ("Debts", ages.debts, Pen.ORANGE), ("Income", ages.income, Pen.BLUE), ("Costs", costs, Pen.GREEN)
    return LineChart(
        "Death benefit needed by age",
        AGE,
        DOLLARS.axis("Need"),
        [Line("Need", ages.age, ages.death_benefit, Pen.GREY)],
        note="The need is the bars, less other assets and other cover. Costs are education and final costs.",
        layers=[Layer(label, ages.age, amounts, pen) for label, amounts, pen in parts if any(amounts)],
    )
