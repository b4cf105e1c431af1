"""What a protected goal promises, for one member and for a whole fund."""

import math

import numpy as np
import pytest

from glidecover import InputError, advise
from glidecover.advice.result import workings_of
from tests.model.constrained.protected.cases import MAN, PLAN, WOMAN, answer, codes, fund

FUND = fund(1500, seed=1)


@pytest.fixture(scope="module")
def everyone():
    return advise(FUND, PLAN)


def over_benchmark(advice, name):
    return advice.constrained[f"at_retirement_{name}"] / advice.constrained[f"benchmark_{name}"]


def test_a_benchmark_is_matched_or_else_followed_and_is_never_out_of_reach(everyone):
    follows = everyone.warnings["glide_path_advised"]
    assert 0.1 < follows.mean() < 0.3
    assert over_benchmark(everyone, "mean") == pytest.approx(0.998, abs=0.0021)
    for name, least in {"p5": 0.995, "worst_5_mean": 0.965, "p25": 0.925}.items():
        assert over_benchmark(everyone, name).min() >= least
    assert over_benchmark(everyone, "p50")[~follows].min() >= 1.03
    assert over_benchmark(everyone, "sd").max() <= 1
    assert (over_benchmark(everyone, "p95")[follows] == 1).all()
    assert not everyone.warnings["goal_out_of_reach"].any()
    assert (everyone.warnings["trade_off"] == ~follows).all()


def test_an_ordinary_fund_gets_advice_that_could_be_sent(everyone):
    figures, age = everyone.constrained, FUND["age"]
    assert np.mean(figures["stock_weight"][age > 62] > 0.8) < 0.02
    insured = (age < 55) & ~everyone.warnings["cover_withheld"]
    assert np.mean(figures["cover"][insured] <= figures["cover_floor"][insured]) < 0.1
    assert everyone.warnings["promise_approximate"].mean() < 0.02
    assert np.median(over_benchmark(everyone, "p50")[age < 45]) > 1.12


def test_every_rule_holds(everyone):
    figures = everyone.constrained
    assert min(figures[f"{asset}_weight"].min() for asset in ("bond", "stock", "cash")) >= 0
    assert figures["stock_weight"].max() <= 0.9
    assert (figures["cover"] % 1000 == 0).all()
    assert (figures["premium"] <= 0.25 * 0.12 * FUND["salary"]).all()
    assert (figures["cover"][FUND["age"] < 25] == 0).all()


def test_the_glide_path_is_advised_at_its_own_weights():
    advice, figures = answer(MAN)
    assert (figures["stock_weight"], figures["bond_weight"]) == pytest.approx((0.56, 0.44))
    assert advice.next_goal() == {"strategy": "glide_path"}
    assert "glide_path_advised" in codes(advice)


def test_a_members_answer_does_not_depend_on_who_else_is_advised(everyone):
    mixed = {name: values[:6] for name, values in FUND.items()} | {"replacement_ratio": [None, 0.3] * 3}
    together = advise(mixed, PLAN)
    for row in range(6):
        alone = advise({name: values[row] for name, values in mixed.items()}, PLAN)
        for name, column in alone.columns().items():
            assert name == "row" or together.columns()[name][row] == pytest.approx(column[0], nan_ok=True), (
                name
            )
        assert together.next_goal(row) == alone.next_goal()
    assert together.next_goal(1).keys() == {"aspiration"}


def test_sending_next_goal_back_gives_the_same_strategy(everyone):
    goals = [everyone.next_goal(row) for row in range(len(everyone.rows))]
    again = advise(
        FUND | {name: [goal.get(name) for goal in goals] for name in ("strategy", "aspiration", "floor")},
        PLAN,
    )
    for name in "stock_weight", "bond_weight", "cover", "expected_payout", "at_retirement_p5":
        assert again.constrained[name] == pytest.approx(everyone.constrained[name], rel=1e-9)
    assert [again.next_goal(row) for row in range(len(goals))] == goals
    assert not again.warnings["floor_out_of_reach"].any()


@pytest.mark.parametrize("age", [41, 50, 58, 62])
def test_on_one_strategy_one_percent_more_balance_moves_no_weight_far(age):
    goal = answer(WOMAN)[0].next_goal()
    balances = goal["aspiration"] * 1.01 ** np.arange(-600, 100)
    figures = advise(WOMAN | goal | {"age": age, "balance": balances}, PLAN).constrained
    assert (
        max(np.abs(np.diff(figures[f"{asset}_weight"])).max() for asset in ("stock", "bond", "cash")) < 0.06
    )


def test_the_closed_form_aims_at_a_benchmarks_expected_payout():
    for solving in {}, {"_solving": None}:
        optimal = advise(WOMAN, PLAN, **solving).optimal
        assert optimal["expected_payout"].item() == pytest.approx(
            answer(WOMAN)[1]["expected_payout"], rel=1e-5
        )


def test_default_cover_is_the_present_value_of_the_contributions_that_death_would_stop():
    """The closed form's human capital is the same sum before tax, by quadrature that has tests of its own."""
    for member in WOMAN, MAN:
        advice, figures = answer(member)
        human_capital = workings_of(advice).valued.strategy.human_capital.item()
        assert figures["cover"] == pytest.approx(0.85 * human_capital, abs=600)
    capped, at_the_cap = (answer(MAN, annual_contribution=paid)[1]["cover"] for paid in (90_000, 60_000))
    assert capped == at_the_cap == pytest.approx(0.85 * 32_500 * 4.5, rel=0.03)


def test_cover_is_never_sold_to_chase_the_goal():
    figures = advise(WOMAN | {"expected_payout": [3e5, 8e5, 5e6], "floor": 0}, PLAN).constrained
    assert figures["stock_weight"][0] < figures["stock_weight"][2]
    assert set(figures["cover"]) == {answer(WOMAN)[1]["cover"]}


def test_a_stated_death_benefit_is_the_balance_plus_the_cover_within_the_rules():
    advice, figures = answer(WOMAN, death_benefit=900_000)
    assert figures["death_benefit"] == 900_000
    assert advice.next_goal()["death_benefit"] == 900_000
    assert answer(WOMAN, death_benefit=100_000)[1]["cover"] == 20_000
    advice, figures = answer(WOMAN, death_benefit=5e6)
    assert figures["cover"] == 2e6
    (notice,) = [each for each in advice.notices() if each.code == "death_benefit_not_met"]
    assert "The plan sells no more." in notice.message


def test_the_cost_of_cover_is_what_opting_out_would_add_under_the_glide_path():
    covered, bare = answer(WOMAN)[1], answer(WOMAN, cover_election="opted_out")[1]
    assert covered["cover_cost"] == pytest.approx(bare["benchmark_mean"] - covered["benchmark_mean"])
    assert bare["cover_cost"] == 0 < covered["cover_cost"]
    assert bare["if_opted_in_cover"] == covered["cover"]


def test_a_floor_that_leaves_room_is_defended_and_the_goal_is_met():
    advice, figures = answer(WOMAN, expected_payout=700_000, floor=420_000)
    assert figures["expected_payout"] == pytest.approx(700_000, rel=1e-5)
    assert 0 < figures["chance_below_floor"] <= 0.05
    assert (
        figures["at_retirement_p5"]
        > 1.02 * answer(WOMAN, expected_payout=700_000, floor=0)[1]["at_retirement_p5"]
    )
    assert not codes(advice) & {"goal_out_of_reach", "floor_out_of_reach"}


def test_a_floor_comes_before_the_mean_and_the_extra_contribution_reaches_both():
    goal = {"expected_payout": 1.1e6, "floor": 450_000}
    advice, figures = answer(WOMAN, **goal)
    assert codes(advice) & {"goal_out_of_reach", "floor_out_of_reach"} == {"goal_out_of_reach"}
    assert figures["chance_below_floor"] == pytest.approx(0.05, abs=1e-3)
    for share, is_enough in (1, True), (0.98, False):
        richer, _ = answer(WOMAN, annual_contribution=11_400 + share * figures["extra_contribution"], **goal)
        assert ("goal_out_of_reach" not in codes(richer)) == is_enough


def test_an_extra_contribution_is_found_where_the_goal_comes_within_reach_in_a_leap():
    """A little more paid in lets a far bolder strategy defend this floor, so the highest mean is not continuous."""
    member = {"age": 23.23, "sex": "female", "balance": 46_370, "expected_payout": 818_332, "floor": 343_229}
    extra = answer(member, annual_contribution=5_832)[1]["extra_contribution"]
    enough, short = (answer(member, annual_contribution=5_832 + share * extra) for share in (1, 0.98))
    assert "goal_out_of_reach" in codes(short[0]) - codes(enough[0])


def test_no_extra_contribution_is_offered_where_the_cap_forbids_it():
    assert math.isnan(answer(MAN, expected_payout=2e6, floor=1e5)[1]["extra_contribution"])


@pytest.mark.parametrize("member", [WOMAN, MAN])
@pytest.mark.parametrize("aim", [{"benchmark": "glide_path"}, {"replacement_ratio": 0.3}])
def test_a_floor_that_cannot_be_defended_gets_the_highest_that_can(member, aim):
    advice, figures = answer(member, floor=2e6, **aim)
    highest = figures["highest_floor"]
    assert "floor_out_of_reach" in codes(advice)
    assert figures["chance_below_floor"] > 0.95
    assert advice.next_goal()["floor"] == pytest.approx(highest)
    assert "floor_out_of_reach" not in codes(answer(member, floor=math.floor(highest), **aim)[0])
    assert "floor_out_of_reach" in codes(answer(member, floor=1.01 * highest, **aim)[0])


def test_a_strategy_whose_balance_has_fallen_keeps_its_goal_and_warns():
    goal = answer(WOMAN)[0].next_goal()
    advice, figures = answer(WOMAN, age=55, balance=120_000, **goal)
    assert advice.next_goal() == goal
    assert "floor_out_of_reach" in codes(advice)
    assert figures["highest_floor"] < goal["floor"]


@pytest.mark.parametrize(
    "goal",
    [{"benchmark": "glide_path"}, {"expected_payout": 5e5, "floor": 3e5}, {"aspiration": 1e9, "floor": 1e9}],
)
def test_empty_tiny_huge_and_nearly_retired_accounts_get_sound_figures(goal):
    edges = np.array(np.meshgrid([16, 45, 66.999], [0, 1e-9, 50, 1e5, 1e11], [0, 1, 1e4, 1e9])).reshape(3, -1)
    members = dict(zip(("age", "balance", "annual_contribution"), edges, strict=True))
    figures = advise(members | goal, PLAN).constrained
    ladder = np.array([figures[f"at_retirement_p{percent}"] for percent in (1, 5, 10, 25, 50, 75, 95)])
    assert (ladder[0] >= 0).all()
    assert (np.diff(ladder, axis=0) >= -1e-9 * ladder[-1]).all()
    assert (figures["at_retirement_mean"] <= 3 * figures["benchmark_mean"] + 1).all()
    for name in (
        "expected_payout",
        "payout_sd",
        "stock_weight",
        "bond_weight",
        "cover",
        "cover_cost",
        "aspiration",
    ):
        assert (figures[name] >= 0).all(), name


@pytest.mark.parametrize(
    "goal", [{"benchmark": "glide_path"}, {"strategy": "glide_path"}, {"floor": 0}, {"death_benefit": 1e6}]
)
def test_a_protected_goal_needs_rules(goal):
    with pytest.raises(InputError, match="needs `rules`") as caught:
        advise(WOMAN | {"contribution_rate": 0.1} | goal, {"goal": {"expected_payout": 1e6}})
    assert caught.value.field == f"goal.{next(iter(goal))}"
