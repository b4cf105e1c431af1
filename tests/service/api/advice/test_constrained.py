import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from glidecover import advise
from glidecover.advice.result import workings_of
from glidecover.constrained.sharing.bands import bands
from glidecover.plan.eligibility import member_terms
from glidecover.plan.membership import Membership
from glidecover_service.requests.case import advise_all
from tests.support.requests import baseline, ok, refused
from tests.support.rules import PLAN_401K, RATES, SUPER, advice, case_of, request, warnings


def test_rules_add_an_answer_and_leave_the_closed_form_alone(client):
    body = baseline(contributions__volatility=0.03, goal__expected_payout=150)
    plain = ok(client.post("/v1/advice", json=body))
    ruled = ok(client.post("/v1/advice", json=body | {"rules": {"max_premium_share": 0.25}}))
    assert plain["constrained"] is plain["frontier"]["constrained_points"] is None
    assert ruled["optimal"] == plain["optimal"]
    constrained = ruled["constrained"]
    assert constrained.keys() > ruled["optimal"].keys()
    assert constrained["expected_payout"] == pytest.approx(150)
    assert constrained["weights"] == {"bond": 0, "stock": 1, "cash": 0}
    assert constrained["binding"] == ["no_short_bond", "no_borrowing"]
    assert ok(client.post("/v1/advice", json=ruled["assumptions"])) == ruled


def test_posting_the_aspiration_back_stays_on_the_plan():
    first = advice(request(SUPER)).constrained
    again = advice(request(SUPER, {"aspiration": first.aspiration})).constrained
    assert (again.expected_payout, again.cover) == pytest.approx((first.expected_payout, first.cover))


@pytest.mark.parametrize("goal", [{"expected_payout": 1000}, {"aspiration": 1000}])
def test_a_goal_already_met_gets_the_safest_strategy(goal):
    answer = advice(request(SUPER, goal))
    assert "constrained_goal_already_met" in warnings(answer)
    assert answer.constrained.weights.stock < 0.01
    assert answer.constrained.expected_payout == pytest.approx(
        answer.frontier.constrained_points[0].expected_payout
    )


def test_the_frontier_shows_cover_traded_for_stock_and_each_point_can_be_asked_for():
    points = advice(request(SUPER)).frontier.constrained_points
    assert len(points) == 11
    assert np.diff([[p.expected_payout, p.payout_sd] for p in points], axis=0).min() > 0
    assert (points[0].stock_weight, points[-1].stock_weight) == pytest.approx((0, 1), abs=0.01)
    assert points[0].cover > 300_000
    assert points[-1].cover == 20_000
    asked = advice(request(SUPER, points[3].expected_payout)).constrained
    assert (asked.payout_sd, asked.cover) == pytest.approx((points[3].payout_sd, points[3].cover), rel=1e-4)


@pytest.mark.parametrize("rules", [{}, SUPER, SUPER | {"cover_unit": 100_000}, PLAN_401K])
def test_the_highest_goal_that_keeps_cover_does(rules):
    young = {"age": 27, "balance": 12_000}
    answer = advice(request(rules, 3e6, **young))
    highest, floor = answer.constrained.highest_goal_keeping_cover, answer.constrained.cover_floor
    assert answer.constrained.cover == floor
    assert f"{math.floor(highest):,}" in warnings(answer)["cover_given_up"]
    for goal in highest, {"replacement_ratio": answer.constrained.highest_replacement_ratio_keeping_cover}:
        kept = advice(request(rules, goal, **young))
        assert "cover_given_up" not in warnings(kept)
        assert kept.constrained.cover > floor + 50_000
    assert "cover_given_up" in warnings(advice(request(rules, highest * 1.005, **young)))


def test_needed_cover_is_a_floor_that_costs_expected_payout():
    bare, needy = (advice(request(SUPER, 3e6, needed_cover=cover)) for cover in (None, 1e6))
    assert needy.constrained.cover == needy.constrained.cover_floor == 1e6
    assert "needed_cover" in needy.constrained.binding
    assert "cover_given_up" not in warnings(needy)
    assert needy.constrained.premium == pytest.approx(1e6 * needy.valuation.force_of_mortality)
    assert needy.constrained.expected_payout < bare.constrained.expected_payout


@pytest.mark.parametrize(
    ("rules", "goal", "member"),
    [
        ({}, 2e6, {}),
        (SUPER, 1.2e6, {}),
        (SUPER, 1.7e6, {}),
        (SUPER, 500_000, {"annual_contribution": 0}),
        (PLAN_401K, 500_000, {"annual_contribution": 0, "balance": 0}),
        ({}, 100_000, {"age": 66.5}),
    ],
)
def test_the_extra_contribution_just_reaches_the_goal(rules, goal, member):
    answer = advice(body := request(rules, goal, **member))
    extra, paid = answer.constrained.extra_contribution, body["member"]["annual_contribution"]
    assert f"{math.ceil(extra):,}" in warnings(answer)["goal_out_of_reach"]
    assert answer.constrained.expected_payout < goal
    assert answer.constrained.aspiration == 4 * goal
    enough = advice(request(rules, goal, **member | {"annual_contribution": paid + extra}))
    assert "goal_out_of_reach" not in warnings(enough)
    assert enough.constrained.expected_payout == pytest.approx(goal)
    short = advice(request(rules, goal, **member | {"annual_contribution": paid + 0.9 * extra}))
    assert "goal_out_of_reach" in warnings(short)


def test_a_cap_can_put_a_goal_beyond_any_contribution():
    answer = advice(request(SUPER, 1e7))
    assert answer.constrained.extra_contribution is None
    assert "No extra contribution" in warnings(answer)["goal_out_of_reach"]


def test_the_reach_of_the_search_is_a_setting(configure):
    configure(max_aspiration_multiple=1.5)
    answer = advice(request(SUPER, 780_000))
    assert answer.constrained.aspiration == 1.5 * 780_000
    assert "goal_out_of_reach" in warnings(answer)


@pytest.mark.parametrize(
    ("member", "reasons"),
    [
        ({"age": 24.9}, ["under_age"]),
        ({"age": 15, "balance": 0}, ["under_age", "low_balance"]),
        ({"balance": 5_999}, ["low_balance"]),
        ({"months_since_contribution": 16}, ["inactive"]),
        ({"months_since_contribution": 16, "opt_in_waived": True}, ["inactive"]),
        ({"cover_election": "opted_out"}, ["opted_out"]),
    ],
)
def test_withheld_cover_says_why_and_what_opting_in_gives(member, reasons):
    answer = advice(request(SUPER, **member))
    assert (answer.constrained.cover, answer.constrained.cover_withheld_because) == (0, reasons)
    assert "eligibility" in answer.constrained.binding
    opted_in = advice(request(SUPER, **member | {"cover_election": "opted_in"})).constrained
    offered = answer.constrained.if_opted_in.model_dump()
    assert offered == {name: getattr(opted_in, name) for name in offered}
    assert opted_in.cover >= 20_000
    assert f"{round(opted_in.cover):,}" in warnings(answer)["cover_withheld"]


@pytest.mark.parametrize(
    "member",
    [
        {"age": 25, "balance": 6_000},
        {"balance": 100, "highest_balance": 6_000},
        {"age": 19, "balance": 100, "opt_in_waived": True},
        {"months_since_contribution": 15.9, "annual_contribution": 0},
    ],
)
def test_an_eligible_member_has_at_least_the_minimum(member):
    constrained = advice(request(SUPER, 5e6, **member)).constrained
    assert constrained.cover >= 20_000
    assert (constrained.cover_withheld_because, constrained.if_opted_in) == ([], None)


@pytest.mark.parametrize(
    ("rules", "member", "limit"),
    [
        (PLAN_401K, {"annual_contribution": 0}, "max_premium_share"),
        (PLAN_401K, {"annual_contribution": 500, "needed_cover": 1e6}, "max_premium_share"),
        (SUPER | {"max_cover": 500_000}, {"needed_cover": 1e6}, "max_cover"),
        ({"min_cover": 50_000}, {"annual_contribution": 0, "balance": 0}, "no_negative_balance"),
        (SUPER, {"age": 22, "needed_cover": 1e6}, "eligibility"),
    ],
)
def test_a_floor_that_loses_to_a_stronger_limit_is_reported(rules, member, limit):
    answer = advice(request(rules, **member))
    assert "cover_floor_not_met" in warnings(answer)
    assert limit in answer.constrained.binding


def test_a_floor_that_cannot_last_is_reported():
    assert "cover_floor_at_risk" in warnings(
        advice(request(PLAN_401K, annual_contribution=5_000, needed_cover=1e6))
    )
    assert "cover_floor_at_risk" not in warnings(advice(request(PLAN_401K)))


def test_a_401k_ignores_sex_unless_told_not_to():
    male, female = (advice(request(PLAN_401K, sex=sex)) for sex in ("male", "female"))
    assert (male.constrained, male.optimal) == (female.constrained, female.optimal)
    assert (
        advice(request(PLAN_401K | {"unisex": False}, sex="male")).constrained.premium
        > male.constrained.premium
    )


def test_the_premium_is_the_insurers_rate_times_the_occupation_factor():
    body = request(
        SUPER | {"premium_rates": RATES}, sex="female", occupation_factor=1.1, needed_cover=800_000
    )
    assert advice(body).constrained.premium == pytest.approx(800 * 0.6 * 1.1)


def test_nothing_saved_and_nothing_paid_in_gives_nothing():
    answer = advice(request({}, balance=0, annual_contribution=0))
    constrained = answer.constrained
    assert (constrained.expected_payout, constrained.payout_sd, constrained.cover) == (0, 0, 0)
    assert sum(constrained.weights.model_dump().values()) == 1


def test_a_day_before_retirement_the_payout_is_the_balance():
    constrained = advice(request({}, age=66.997)).constrained
    assert constrained.expected_payout == pytest.approx(90_000 + 0.003 * (9_000 + 0.06 * 90_000), rel=1e-4)
    assert constrained.payout_sd == pytest.approx(90_000 * 0.2 * 0.003**0.5, rel=0.03)


def test_rates_that_hardly_revert_are_flagged_and_then_refused_as_the_years_grow(client):
    drifting = {"market": {"mean_reversion": 0}, "mortality": {"table": "au-alt-2005-07"}}
    assert not advice(request({}, 150_000, age=15, retirement_age=20) | drifting).constrained.approximate
    assert advice(request({}, 400_000, age=15, retirement_age=30) | drifting).constrained.approximate
    response = client.post("/v1/advice", json=request({}, age=22) | drifting)
    assert "more than 29 years" in refused(response)["market.mean_reversion"]


amounts = st.sampled_from([0, 1e-3, 1e12]) | st.floats(0, 2e6)


@settings(max_examples=250)
@given(
    member=st.fixed_dictionaries(
        {
            "age": st.floats(18, 66.999),
            "balance": amounts,
            "annual_contribution": amounts | st.floats(0, 2e4),
        },
        optional={
            "needed_cover": amounts,
            "salary": st.floats(1, 1e6),
            "occupation_factor": st.floats(0.9, 1.1),
        },
    ),
    limits=st.fixed_dictionaries(
        {"min_cover": st.floats(0, 2e5), "max_cover": st.floats(3e5, 3e6)},
        optional={"cover_unit": st.floats(1, 1e5), "flat_fee": amounts, "contribution_cap": amounts},
    ),
    goal=st.dictionaries(
        st.sampled_from(["expected_payout", "aspiration"]), st.floats(1, 1e12), min_size=1, max_size=1
    ),
    short_rate=st.floats(-0.25, 0.25),
)
def test_no_answer_breaks_a_rule(member, limits, goal, short_rate):
    rules = limits | {"max_stock_weight": 0.7, "max_premium_share": 0.2, "cover_from_balance": 500}
    body = {"member": member, "goal": goal, "rules": rules, "as_of": "2026-07-01"}
    answer = advice(body | {"market": {"short_rate": short_rate}, "mortality": {"table": "au-alt-2005-07"}})
    constrained, weights = answer.constrained, answer.constrained.weights
    assert min(weights.bond, weights.stock, weights.cash) >= 0
    assert weights.bond + weights.stock + weights.cash == pytest.approx(1)
    assert sum(constrained.allocation.model_dump().values()) == pytest.approx(member["balance"])
    paid = min(member["annual_contribution"], limits.get("contribution_cap", math.inf))
    assert 0 <= constrained.premium <= 0.2 * paid * (1 + 1e-9) + 1e-300
    assert constrained.premium <= max(12 * member["balance"] + paid - limits.get("flat_fee", 0), 0) * (
        1 + 1e-9
    )
    assert min(constrained.expected_payout, constrained.payout_sd) >= 0
    for point in (constrained, *answer.frontier.constrained_points):
        assert 0 <= point.cover <= limits["max_cover"] * (member["balance"] >= 500)
        units = point.cover / limits["cover_unit"] if "cover_unit" in limits else 0
        assert units == pytest.approx(round(units), abs=1e-6)
    assert max(weights.stock, *(point.stock_weight for point in answer.frontier.constrained_points)) <= 0.7
    floor = max(member.get("needed_cover", 0), limits["min_cover"] * (member["balance"] >= 500))
    assert constrained.cover >= floor * (1 - 1e-9) - 1e-3 or "cover_floor_not_met" in warnings(answer)
    if "expected_payout" in goal and not {"goal_out_of_reach", "constrained_goal_already_met"} & {
        *warnings(answer)
    }:
        assert constrained.expected_payout == pytest.approx(goal["expected_payout"], rel=1e-4)
    assert "NaN" not in json.dumps(answer.model_dump())


def stacked(cases):
    return Membership.joined(case.member for case in cases)


def test_an_answer_does_not_depend_on_who_else_is_in_the_roster():
    rules = SUPER | {"premium_rates": RATES}
    cases = [
        case_of(request(rules, goal, age=age, sex=sex, needed_cover=needed, retirement_age=retirement))
        for age, sex, goal, needed, retirement in [
            (23.5, "male", 9e5, 0, 67),
            (40, "female", 5e6, 0, 67),
            (50, "male", 3e5, 0, 72),
            (61.2, "unspecified", 1e3, 4e5, 66.8),
            (33, "female", 7e5, 1e6, 67),
        ]
    ]
    together = advise_all(stacked(cases), cases[0].basis, None)
    assert {row: error.field for row, error in together.refused.items()} == {2: "rules.premium_rates.ages"}
    for row, place in enumerate(together.rows):
        for name, alone in cases[place].advice().columns().items():
            np.testing.assert_array_equal(alone + place * (name == "row"), together.columns()[name][row])


def test_a_whole_membership_needs_few_tables():
    cases = [
        case_of(request(SUPER, age=age, sex=sex, occupation_factor=factor, annual_contribution=5_000))
        for age in range(16, 67, 2)
        for sex in ("male", "female", "unspecified")
        for factor in (0.85, 1, 1.5)
    ]
    basis = cases[0].basis
    work = workings_of(advise(stacked(cases), basis, _solving=None))
    own_terms, _ = member_terms(basis, work.members)
    found = bands(basis, basis.rules, work.members, own_terms, work.valued.protected)
    assert sorted(np.concatenate([band.rows for band in found])) == list(range(len(cases)))
    assert len({band.problem for band in found}) <= 6
