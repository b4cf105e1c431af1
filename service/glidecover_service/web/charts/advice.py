"""Charts of one answer: its frontiers, and what each goal on the constrained one calls for."""

from dataclasses import replace

from glidecover_service.api.advice.responses import Advice, ConstrainedFrontierPoint, Recommendation
from glidecover_service.web.charts.chart import DOLLARS, Axis, Line, LineChart, Pen, Point
from glidecover_service.web.charts.units import Unit

STRATEGIES = {"constrained": "Constrained", "glide_path": "Glide path", "optimal": "Closed form"}
PENS = {"constrained": Pen.BLUE, "glide_path": Pen.ORANGE, "optimal": Pen.GREY}
_PAYOUT = replace(DOLLARS.axis("Expected payout"), from_zero=False)
_RISK = DOLLARS.axis("Standard deviation of the payout")
_ADVISED = "Advice for the goal"
_BETTER = "The line gives the least risk for each expected payout. Further up and left is better."


def by_goal(advice: Advice) -> list[LineChart]:
    """What a different goal would mean, for the strategy that is advised."""
    if (constrained := advice.constrained) is None:
        return [closed_form_frontier(advice)]
    if advice.lifetime:  # That goal has only the one strategy.
        return []
    points = advice.frontier.constrained_points or []
    # The glide path is no point of the frontier.
    own = [] if constrained.follows_glide_path else [constrained]
    by_mean: dict[float, ConstrainedFrontierPoint | Recommendation] = {
        point.expected_payout: point for point in points
    }
    by_mean |= {point.expected_payout: point for point in own}
    means = sorted(by_mean)
    is_protected, label = constrained.at_retirement is not None, STRATEGIES["constrained"]
    frontier = LineChart(
        "Expected payout against risk",
        _RISK,
        _PAYOUT,
        [Line(label, [by_mean[mean].payout_sd for mean in means], means)],
        points=[Point(_ADVISED, constrained.payout_sd, constrained.expected_payout, Pen.BLUE)],
        note="Along the line, each strategy defends the same floor. Further up and left is better."
        if constrained.floor
        else _BETTER,
    )
    if is_protected:  # Its cover is the same for every goal.
        weights = {point.expected_payout: point.stock_weight for point in points}
        weights |= {each.expected_payout: each.weights.stock for each in own}
        stock = LineChart(
            "Today’s stock against the goal",
            _PAYOUT,
            Axis("Stock (% of balance)", Unit.PERCENT),
            [Line(label, means, [weights[mean] for mean in means])],
            points=[Point(_ADVISED, constrained.expected_payout, constrained.weights.stock, Pen.BLUE)],
            note="Cover has a target of its own, so it is the same for every goal.",
        )
        return [frontier, stock]
    covers = [by_mean[mean].cover for mean in means]
    cover = LineChart(
        "Today’s cover against the goal",
        _PAYOUT,
        DOLLARS.axis("Cover"),
        [Line(label, means, covers)],
        points=[Point(_ADVISED, constrained.expected_payout, constrained.cover, Pen.BLUE)],
        note="Premiums come out of savings, so an ambitious goal can squeeze out cover.",
    )
    return [frontier, cover] if any(covers) else [frontier]


def closed_form_frontier(advice: Advice) -> LineChart:
    points, optimal = advice.frontier.points, advice.optimal
    pen, label = (PENS["optimal"], "Closed form for the goal") if advice.constrained else (Pen.BLUE, _ADVISED)
    ends = points[0], points[-1]
    return LineChart(
        "Expected payout against risk",
        _RISK,
        _PAYOUT,
        [
            Line(
                STRATEGIES["optimal"],
                [end.payout_sd for end in ends],
                [end.expected_payout for end in ends],
                pen,
            )
        ],
        points=[Point(label, optimal.payout_sd, optimal.expected_payout, pen)],
        note=_BETTER,
    )
