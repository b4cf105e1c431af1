import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.support.requests import baseline, refused


def law(polynomial, exponent):
    return {"gompertz_makeham": {"polynomial": polynomial, "exponent": exponent, "origin_age": 22}}


@pytest.mark.parametrize(
    ("changes", "field", "cause"),
    [
        ({"market__short_rate": 2}, "market.short_rate", "2% is written 0.02"),
        ({"market__short_rate": -0.5}, "market.short_rate", "2% is written 0.02"),
        ({"market__stock_volatility": 20}, "market.stock_volatility", "20% is written 0.2"),
        ({"member__contribution_rate": 12}, "member.contribution_rate", "12% is written 0.12"),
        ({"goal": {"replacement_ratio": 70}}, "goal.replacement_ratio", "70% is written 0.7"),
        ({"market__shortrate": 0.02}, "market.shortrate", "not a known field"),
        ({"markets": {}}, "markets", "not a known field"),
        ({"member__birth_date": "2000-01-01"}, "member.birth_date", "not both"),
        ({"member__age": None}, "member.age", "age or birth_date"),
        ({"member__age": None, "member__birth_date": 19810203}, "member.birth_date", "YYYY-MM-DD"),
        ({"member__age": None, "member__birth_date": "03/02/1981"}, "member.birth_date", "YYYY-MM-DD"),
        ({"member__age": None, "member__birth_date": "1981-02-30"}, "member.birth_date", "valid date"),
        ({"member__age": None, "member__birth_date": "2190-01-01"}, "member.birth_date", "after as_of"),
        ({"member__age": 67}, "member.age", "at or past the retirement age"),
        ({"member__age": 80}, "member.age", "/v1/incomes (advise_retiree in Python) with a lifetime block"),
        ({"member__age": True}, "member.age", "must be a number"),
        ({"member__age": 18}, "member.age", "22 to 67"),
        ({"member__retirement_age": 70}, "member.retirement_age", "us-pri-2012"),
        ({"member__balance": -1}, "member.balance", "greater than or equal to 0"),
        ({"member__balance": None}, "member.balance", "required"),
        ({"member__balance": 1e300}, "member.balance", "less than"),
        ({"member__id": "a\x00b"}, "member.id", "printable"),
        (
            {"member__annual_contribution": None},
            "member.annual_contribution",
            "or salary and contribution_rate",
        ),
        ({"member__annual_contribution": None, "member__salary": 5}, "member.contribution_rate", "required"),
        ({"member__contribution_rate": 0.1}, "member.contribution_rate", "not both"),
        ({"goal": None}, "goal", "required"),
        ({"goal": {}}, "goal", "exactly one"),
        ({"goal__aspiration": 5}, "goal", "exactly one"),
        ({"goal": {"replacement_ratio": 0.5}}, "member.salary", "replacement_ratio"),
        ({"goal": {"replacement_ratio": 0.5}, "member__salary": 0}, "member.salary", "above 0"),
        ({"market__stock_bond_correlation": 1}, "market.stock_bond_correlation", "singular"),
        ({"market__stock_bond_correlation": -1}, "market.stock_bond_correlation", "singular"),
        ({"market__rate_volatility": 0}, "market.rate_volatility", "singular"),
        ({"market__stock_volatility": 0}, "market.stock_volatility", "singular"),
        ({"market__bond_maturity": 0}, "market.bond_maturity", "singular"),
        ({"market__stock_volatility": 1e-300}, "market", "overflow"),
        ({"market": {"mean_reversion": 0, "rate_volatility": 0.2}}, "market", "overflow"),
        (
            {"market": {"stock_risk_price": 0, "rate_volatility": 1e-9}, "member__age": 66.999},
            "goal",
            "earns nothing",
        ),
        ({"contributions__stock_loading": 0.5}, "contributions.stock_loading", "sum to 1"),
        ({"mortality": law([0.001, -0.0001], [])}, "mortality.gompertz_makeham", "negative at age 32"),
        ({"mortality": law([], [0, 900])}, "mortality.gompertz_makeham", "above 3"),
        ({"plan_version": 1}, "plan_version", "needs plan"),
    ],
)
def test_bad_input_names_the_field_and_the_cause(client, changes, field, cause):
    assert cause in refused(client.post("/v1/advice", json=baseline(**changes)))[field]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        (b"", "body"),
        (b"{", "body"),
        (b"[]", "body"),
        (b'{"member": "\xff"}', "body"),
        (json.dumps(baseline(member__balance=float("nan"))), "member.balance"),
        (json.dumps(baseline(market__short_rate=float("inf"))), "market.short_rate"),
        (json.dumps(baseline(market__short_rate=10**400)), "market.short_rate"),
        (json.dumps(baseline(member__id="\ud800")), "member.id"),
    ],
)
def test_malformed_json_is_refused(client, body, field):
    assert field in refused(
        client.post("/v1/advice", content=body, headers={"content-type": "application/json"})
    )


def test_a_repeated_key_is_refused(client):
    body = json.dumps(baseline()).replace('"balance": 0', '"balance": 0, "balance": 5')
    response = client.post("/v1/advice", content=body, headers={"content-type": "application/json"})
    assert "twice" in refused(response)["balance"]


@settings(
    derandomize=True,
    deadline=None,
    max_examples=150,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    member=st.fixed_dictionaries(
        {"age": st.floats(22, 67), "balance": st.floats(0, 1e12), "annual_contribution": st.floats(0, 1e12)},
        optional={"salary": st.floats(0, 1e12)},
    ),
    market=st.fixed_dictionaries(
        {},
        optional={
            "short_rate": st.floats(-0.25, 0.25),
            "long_run_rate": st.floats(-0.25, 0.25),
            "mean_reversion": st.floats(0, 20),
            "rate_volatility": st.floats(0, 0.2),
            "bond_maturity": st.floats(0, 100),
            "stock_volatility": st.floats(0, 1),
            "stock_bond_correlation": st.floats(-1, 1),
            "stock_risk_price": st.floats(-2, 2),
        },
    ),
    goal=st.floats(0, 1e12),
    route=st.sampled_from(["advice", "projections", "studies/frontier"]),
)
def test_any_input_in_bounds_gets_finite_figures_or_a_refusal(client, member, market, goal, route):
    response = client.post(
        f"/v1/{route}", json=baseline(member=member, market=market, goal__expected_payout=goal)
    )
    if response.status_code == 422:
        assert refused(response)
        return
    answer = response.json()
    figures = [
        *answer.get("optimal", {}).get("allocation", {}).values(),
        *answer.get("valuation", {}).values(),
        *(figure for point in answer.get("frontier", {}).get("points", []) for figure in point.values()),
        *(figure for column in answer.get("by_age", {}).values() for figure in column),
    ]
    assert figures
    assert all(isinstance(figure, float) for figure in figures)
