"""One member's answer, as the API gives it."""

import math
from typing import Any

import numpy as np

import glidecover
from glidecover.advice.figures import ASSETS, OPTED_IN_FIGURES, Figures
from glidecover.advice.needs import needs_by_age
from glidecover.advice.options import PERCENT_IN
from glidecover.advice.result import binding, or_none, trade_off, workings_of
from glidecover.advice.savers_lives import lifetime_block
from glidecover.closed_form.frontier import frontier_points
from glidecover.constrained import findings
from glidecover.records import Records
from glidecover.retirement.retirees import retirees
from glidecover.retirement.schedule import schedule
from glidecover_service.api.advice.responses import (
    Advice,
    AtRetirement,
    ConstrainedRecommendation,
    Disclosures,
    IncomeRange,
    ProtectedDetails,
    Recommendation,
    TotalIncome,
)
from glidecover_service.platform.version import VERSION
from glidecover_service.requests.case import Case

FRONTIER_POINTS = 11


def advise(case: Case) -> Advice:
    """The answer to a request. Raises InputError where there is none."""
    return present(case, case.advice(FRONTIER_POINTS))


def present(case: Case, advice: glidecover.Advice, row: int = 0) -> Advice:
    """The advice in one row, for the member whom `case` describes."""
    return Advice.model_validate(advice_fields(case, advice, row))


def advice_fields(case: Case, advice: glidecover.Advice, row: int = 0) -> dict[str, Any]:
    """Exactly the fields of `Advice`, so that the route can send them without validating its own output."""
    valued = workings_of(advice).valued
    members, strategy = valued.members, valued.strategy
    a, b, h, da_dr, db_dr, dh_dr, force = [column.item(row) for column in valued.valuation]
    human_capital = strategy.human_capital.item(row)
    return {
        "member_id": case.member_id,
        "optimal": recommendation(advice.optimal, row),
        "constrained": _constrained(advice, row),
        "options": _options(_figures(advice.options, row)) if advice.options else None,
        "income": _income(advice, row),
        "needs": _needs(advice, row),
        "disability_needs": _figures(advice.disability_needs, row) or None,
        "disclosures": _NO_DISCLOSURES | _figures(advice.disclosures, row) if advice.disclosures else None,
        "lifetime": lifetime_block(workings_of(advice), row),
        "frontier": frontier(advice, row),
        "valuation": {
            "age": members.age.item(row),
            "annual_contribution": members.contribution.item(row),
            "human_capital": human_capital,
            "effective_wealth": members.balance.item(row) + human_capital,
            "a": a,
            "b": b,
            "h": h,
            "da_dr": da_dr,
            "db_dr": db_dr,
            "dh_dr": dh_dr,
            "lambda1": 2 * strategy.aspiration.item(row),
            "lambda2": 2 * strategy.gap.item(row),
            "force_of_mortality": force,
        },
        "warnings": advice.notices(row),
        "assumptions": case.echo,
        "plan": case.echo.get("plan"),
        "plan_version": case.echo.get("plan_version"),
        "model_version": VERSION,
    }


def recommendation(
    figures: Figures, row: int, fields: tuple[str, ...] = tuple(Recommendation.model_fields)
) -> dict[str, Any]:
    """One row of an answer's figures. Each of `fields` that is a figure's name is given as it stands."""
    weights = {asset: figures[f"{asset}_weight"].item(row) for asset in ASSETS}
    return {
        "allocation": {asset: figures[asset].item(row) for asset in ASSETS},
        "weights": None if math.isnan(weights["cash"]) else weights,
        **{name: or_none(figures[name].item(row)) for name in fields if name in figures},
    }


_CONSTRAINED_FIELDS = tuple(ConstrainedRecommendation.model_fields)


def _constrained(advice: glidecover.Advice, row: int) -> dict[str, Any] | None:
    figures, constrained = advice.constrained, workings_of(advice).constrained
    if figures is None or constrained is None:
        return None
    found = constrained.advised["findings"].item(row)
    opted_in = {name: figures[f"if_opted_in_{name}"].item(row) for name in OPTED_IN_FIGURES}
    return recommendation(figures, row, _CONSTRAINED_FIELDS) | {
        "binding": binding(found),
        "approximate": bool(found & findings.APPROXIMATE),
        "cover_withheld_because": [reason for reason, flags in constrained.withheld.items() if flags[row]],
        "if_opted_in": opted_in if found & findings.WITHHELD else None,
        "next_goal": advice.next_goal(row),
        **(_protected(figures, row, found) if workings_of(advice).valued.protected[row] else _UNPROTECTED),
    }


_UNPROTECTED = ProtectedDetails().model_dump()


def _protected(figures: Figures, row: int, found: int) -> dict[str, Any]:
    """The fields of `ProtectedDetails` that are not single figures."""
    return {
        **{
            block: {name: figures[f"{block}_{name}"].item(row) for name in AtRetirement.model_fields}
            for block in ("at_retirement", "benchmark")
        },
        **trade_off(figures, row),
        "follows_glide_path": bool(found & findings.FOLLOWS_GLIDE_PATH),
    }


_NO_DISCLOSURES = Disclosures().model_dump()


def _figures(figures: Figures, row: int) -> dict[str, Any]:
    return {name: or_none(column.item(row)) for name, column in figures.items()}


def _options(figures: dict[str, Any]) -> dict[str, Any]:
    held = {name: percent for name, percent in figures.items() if name.startswith(PERCENT_IN) and percent}
    return {
        "holdings": [
            {"name": name.removeprefix(PERCENT_IN), "percent": int(held[name])}
            for name in sorted(held, key=lambda name: -held[name])
        ],
        "weights": {asset: figures[f"{asset}_weight"] for asset in ASSETS},
        "distance": figures["distance"],
        "fee": figures["fee"],
    }


def _income(advice: glidecover.Advice, row: int) -> dict[str, Any] | None:
    figures = _figures(advice.income, row)
    if figures.get("total_p50") is None:
        return None
    total, glide = (
        {p: figures[f"{name}_{p}"] for p in IncomeRange.model_fields} for name in ("total", "benchmark")
    )
    basis, member = workings_of(advice).basis, workings_of(advice).members.take(np.array([row]))
    return {
        "total": total,
        "benchmark": None if glide["p50"] is None else glide,
        "at_median": schedule(basis, member, retirees(basis, member), figures["median_balance"]),
        **{name: figures[name] for name in TotalIncome.model_fields if name in figures},
        "on_track": None if figures["on_track"] is None else bool(figures["on_track"]),
    }


def _needs(advice: glidecover.Advice, row: int) -> dict[str, Any] | None:
    figures = _figures(advice.needs, row)
    if figures.get("death_benefit") is None:
        return None
    return figures | {"by_age": needs_by_age(workings_of(advice), row)}


def frontier(advice: glidecover.Advice, row: int, count: int = FRONTIER_POINTS) -> dict[str, Any]:
    """A `Frontier` that runs to twice the goal's risk, or to twice the riskless payout if the goal has none."""
    work = workings_of(advice)
    optimal = work.valued.strategy
    riskless, slope = optimal.riskless_payout.item(row), optimal.frontier_slope.item(row)
    highest = riskless + (2 * (optimal.expected_payout.item(row) - riskless) or riskless)
    points = frontier_points(riskless, slope, highest, count)
    return {
        "riskless_payout": riskless,
        "slope": slope,
        "points": [{"payout_sd": sd, "expected_payout": mean} for sd, mean in points],
        "constrained_points": None if work.constrained is None else _rising(work.constrained.frontiers[row]),
    }


def _rising(frontier: Records) -> list[dict[str, float]]:
    """From the safest strategy to the boldest that the search would try. Points that gain nothing are left out."""
    points: list[dict[str, float]] = []
    names = frontier.dtype.names or ()
    for figures in frontier.tolist():
        point = dict(zip(names, figures, strict=True))
        if not points or point["expected_payout"] > points[-1]["expected_payout"]:
            points.append(point)
    return points
