"""What a member should know of their advice. A warning given to many members at once has no figures in it."""

from glidecover.constrained import findings
from glidecover.constrained.strategy.protected.benchmark import LEAST_GAIN
from glidecover.notices import NoticeKind
from glidecover.wording import Values

_WITH_RULES, _WHERE_RULES = "given when the request has `rules`", "given where a plan has rules"
_BORROWS = "`optimal` borrows cash or sells an asset short, which no real plan allows. `constrained`, {}, does neither."
_SELLS = (
    "`optimal` has negative cover: the member would sell life insurance, which no real plan allows. `constrained`, {}, "
    "never does."
)
STRONGER_LIMITS = {
    "eligibility": " The member is not eligible.",
    "max_cover": " The plan sells no more.",
    "max_premium_share": " More would cost more than {@rules.max_premium_share} of contributions.",
    "max_premium_salary_share": " More would take premiums over {@rules.max_premium_salary_share} of salary.",
    "no_negative_balance": " The account cannot pay for more.",
}
_REASONS = {
    "opted_out": "has opted out",
    "under_age": "is under {cover_from_age:g}",
    "low_balance": "has never had a balance of {cover_from_balance:money}",
    "inactive": "has had no contribution for {inactive_months:g} months",
}


def _out_of_reach(values: Values) -> str:
    text = (
        "The goal is out of reach within the rules, so `constrained` aims as high as the search allows and still "
        "expects less."
    )
    if not values:
        return text
    if values["extra_contribution"] is None:
        remedy = "No extra contribution that the rules let in would reach the goal."
    else:
        remedy = "Contributing {extra_contribution:money_up} more a year would reach the goal."
    return f"{text} It expects {{expected_payout:money}}. {remedy}"


def _given_up(values: Values) -> str:
    text = (
        "To reach for this goal, `constrained` gives up all or nearly all the life cover that it may, which could "
        "leave dependants unprotected. Lower the goal, or state {@member.needed_cover}."
    )
    return (
        text
        + " The highest expected payout that keeps cover is {highest_goal_keeping_cover:money_down}."
        * bool(values)
    )


def _given_up_for_people(values: Values) -> str:
    income = " That is an income of {highest_replacement_ratio_keeping_cover:percent_down} of final salary."
    return _given_up(values) + income * bool(values.get("highest_replacement_ratio_keeping_cover"))


def _withheld(values: Values) -> str:
    text = "The member is not eligible for cover today, so `constrained` has none."
    if not values:
        return text
    text += f" The member {' and '.join(_REASONS[reason] for reason in values['reasons'])}."
    text += " Opting in would give cover of {cover:money} for {premium:money} a year."
    if values.get("disability_cover"):
        text += " It would give {disability_cover:money} of disability cover for {disability_premium:money} a year."
    no_room = " The goal, or a limit, leaves no room for any: state {@member.needed_cover} to have some."
    return text if values["cover"] else text + no_room


def _floor_not_met(values: Values) -> str:
    return (
        "`constrained` has less cover today than the plan's minimum or the member's needed cover, because a stronger "
        "limit wins."
    ) + stronger_limit(values)


def _benefit_not_met(values: Values) -> str:
    return (
        f"A death today would pay {'{unmet:money_up} ' * ('unmet' in values)}less than {{@goal.death_benefit}}, "
        "because a limit on cover wins." + stronger_limit(values)
    )


def stronger_limit(values: Values) -> str:
    return "".join(text for limit, text in STRONGER_LIMITS.items() if limit in values.get("binding", ()))


# The figures that a trade-off names. Each is better for being higher.
COMPARED = {
    "mean": "mean",
    "p1": "1st percentile",
    "worst_5_mean": "mean of the worst 5%",
    "p5": "5th percentile",
    "p10": "10th percentile",
    "p25": "25th percentile",
    "p50": "median",
    "p75": "75th percentile",
    "p95": "95th percentile",
}


def _trade_off(values: Values) -> str:
    if not values:
        return "In some markets `constrained` leaves the member less at retirement than the glide path would."

    def listed(changes: Values) -> str:
        *others, last = (f"the {COMPARED[name]} ({abs(change):.1%})" for name, change in changes.items())
        return f"{', '.join(others)} and {last}" if others else last

    text = "Against the glide path, `constrained` lowers the balance at retirement at "
    text += f"{listed(values['given_up'])}."
    return f"{text} It raises it at {listed(values['gained'])}." if values["gained"] else text


def _undefended(values: Values) -> str:
    text = "The floor cannot be defended: under every strategy a survivor has over a 5% chance of ending below it."
    if values:
        text += " Under `constrained` that chance is {chance_below_floor:.0%}."
        text += " The highest floor that can be defended is {highest_floor:money_down}."
    return text


# In the order in which an answer gives them.
BY_FINDING = {
    findings.FLOOR_OUT_OF_REACH: NoticeKind("floor_out_of_reach", _undefended),
    findings.NO_GAIN: NoticeKind(
        "glide_path_advised",
        "`constrained` is the plan's glide path itself. No strategy was found that matches it in the mean and in bad "
        f"markets, and raises the median by {LEAST_GAIN:.0%} with no greater spread.",
    ),
    findings.TRADE_OFF: NoticeKind("trade_off", _trade_off),
    findings.OUT_OF_REACH: NoticeKind("goal_out_of_reach", _out_of_reach),
    findings.COVER_GIVEN_UP: NoticeKind("cover_given_up", _given_up, _given_up_for_people),
    findings.WITHHELD: NoticeKind("cover_withheld", _withheld),
    findings.COVER_FLOOR_NOT_MET: NoticeKind("cover_floor_not_met", _floor_not_met),
    findings.DEATH_BENEFIT_NOT_MET: NoticeKind("death_benefit_not_met", _benefit_not_met),
    findings.COVER_FLOOR_AT_RISK: NoticeKind(
        "cover_floor_at_risk",
        "The floor on cover is unlikely to hold until retirement: its premiums would outgrow the premium cap or "
        "use up the account, or cover would end for want of contributions unless the member opts in.",
    ),
    findings.GOAL_MET: NoticeKind(
        "constrained_goal_already_met",
        "The goal is already met with little or no risk, so `constrained` is at its most cautious, and expects "
        "more than the goal.",
    ),
    findings.APPROXIMATE: NoticeKind(
        "promise_approximate",
        "`constrained` keeps every rule, but for this member its expected payout may be off by more than 1%, or "
        "its standard deviation or a percentile by more than 3%. A simulation gives them exactly.",
    ),
}
_OF_THE_CLOSED_FORM = (
    NoticeKind(
        "goal_already_met",
        "The goal is no more than the payout that can be had with no risk, so `optimal` is the riskless strategy, and "
        "its expected payout is that riskless payout.",
    ),
    NoticeKind("borrows_or_shorts", _BORROWS.format(_WITH_RULES), _BORROWS.format(_WHERE_RULES)),
    NoticeKind("sells_cover", _SELLS.format(_WITH_RULES), _SELLS.format(_WHERE_RULES)),
)
BY_CODE = {kind.code: kind for kind in (*BY_FINDING.values(), *_OF_THE_CLOSED_FORM)}
