"""Charts of a whole fund, by band of age."""

from collections.abc import Mapping

from glidecover.cycle.fund import Sums
from glidecover_service.web.charts.advice import PENS
from glidecover_service.web.charts.chart import DOLLARS, Axis, Line, LineChart, Pen
from glidecover_service.web.charts.units import Unit

_MEAN_AGE = Axis("Mean age of the band (years)", from_zero=False)


def fund_charts(by_age: Mapping[int, Sums]) -> dict[str, list[LineChart]]:
    """By the section of the report that they stand in. A chart of figures that the census lacks is left out."""
    bands = list(by_age.values())
    ages = [band["age"] / band["members"] for band in bands]
    knows_needs = any(band["with_need"] for band in bands)

    def chart(title: str, axis: Axis, note: str, *ratios: tuple[str, str, str, Pen]) -> list[LineChart]:
        lines = [
            Line(label, ages, [band[part] / band[whole] if band[whole] else None for band in bands], pen)
            for label, part, whole, pen in ratios
            if any(band[whole] for band in bands)
        ]
        return [LineChart(title, _MEAN_AGE, axis, lines, note=note)] if lines else []

    return {
        "default": chart(
            "The balance at retirement, against the default",
            Axis("Change (%)", Unit.PERCENT),
            "The mean over members, in each kind of market.",
            ("Median", "change_p50", "compared", Pen.BLUE),
            ("5th", "change_p5", "compared", Pen.GREEN),
            ("10th", "change_p10", "compared", Pen.GREY),
            ("95th", "change_p95", "compared", Pen.ORANGE),
        )
        + chart(
            "Stock held today",
            Axis("Stock (% of balances)", Unit.PERCENT),
            "Of all the money in each band.",
            ("The advice", "stock", "balance", PENS["constrained"]),
            ("The default", "default_stock", "balance", PENS["glide_path"]),
        ),
        "on_track": chart(
            "Members on track",
            Axis("On track (% of members)", Unit.PERCENT),
            "",
            ("On track", "on_track", "with_target", Pen.BLUE),
        )
        + chart(
            "Total income in middling markets",
            DOLLARS.axis("Income", yearly=True),
            "The mean over members, with government benefits.",
            ("Total income", "income", "with_income", Pen.BLUE),
        ),
        "cover": chart(
            "Cover for each member",
            DOLLARS.axis("Cover"),
            "The mean over members" + " whose need is known" * knows_needs + ".",
            (
                "Advised",
                *(("cover_for_need", "with_need") if knows_needs else ("cover", "members")),
                Pen.BLUE,
            ),
            ("Needed", "need", "with_need", Pen.GREEN),
            (
                "Held or assumed",
                *(("held_for_need", "with_need_and_held") if knows_needs else ("held", "with_held")),
                Pen.ORANGE,
            ),
        )
        + chart(
            "Premiums as a share of pay",
            Axis("Premiums (% of pay)", Unit.PERCENT),
            "For the cover advised.",
            ("Premiums", "premium_of_paid", "pay", Pen.BLUE),
        ),
    }
