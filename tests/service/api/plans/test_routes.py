from concurrent.futures import ThreadPoolExecutor

import pytest

PLAN = {"goal": {"expected_payout": 900_000}, "market": {"short_rate": 0.01, "stock_volatility": 0.18}}
REQUEST = {
    "plan": "acme",
    "member": {"age": 41, "balance": 185000, "annual_contribution": 11400},
    "as_of": "2026-06-30",
}


def put(client, plan=PLAN, etag=None, name="acme"):
    return client.put(f"/v1/plans/{name}", json=plan, headers={"If-Match": etag} if etag else {})


def test_a_request_leans_on_its_plan_field_by_field(client):
    created = put(client)
    assert (created.status_code, created.headers["ETag"], created.json()["assumptions"]) == (201, '"1"', PLAN)
    advice = client.post("/v1/advice", json=REQUEST | {"market": {"short_rate": 0.03}}).json()
    spelt_out = REQUEST | PLAN | {"plan": None, "market": {"short_rate": 0.03, "stock_volatility": 0.18}}
    assert advice["optimal"] == client.post("/v1/advice", json=spelt_out).json()["optimal"]
    assert (advice["plan"], advice["plan_version"]) == ("acme", 1)


def test_old_versions_stay_readable_and_usable(client):
    put(client)
    before = client.post("/v1/advice", json=REQUEST).json()
    changed = put(client, {"goal": {"expected_payout": 1e6}}, '"1"')
    assert (changed.status_code, changed.headers["ETag"]) == (200, '"2"')
    assert client.get("/v1/plans/acme").json() == changed.json()
    assert client.get("/v1/plans/acme/versions/1").json()["assumptions"] == PLAN
    assert client.post("/v1/advice", json=REQUEST).json()["optimal"]["expected_payout"] == pytest.approx(1e6)
    assert client.post("/v1/advice", json=REQUEST | {"plan_version": 1}).json() == before
    assert client.post("/v1/advice", json=before["assumptions"]).json() == before
    assert (
        client.post("/v1/advice", json=REQUEST | {"plan_version": 3}).json()["errors"][0]["field"]
        == "plan_version"
    )


def test_a_change_needs_the_current_etag(client):
    assert put(client, etag='"1"').status_code == 412
    put(client)
    assert [put(client, etag=etag).status_code for etag in (None, "*", '"2"', 'W/"1"', '"1"')] == [
        428,
        428,
        412,
        200,
        412,
    ]


def test_an_etag_still_names_its_version_once_a_proxy_has_marked_it(client):
    put(client)
    assert {put(client, etag=etag).status_code for etag in ('"2-gzip"', '"11-gzip"', '"1-1"', '"gzip"')} == {
        412
    }
    for etag in '"1-gzip"', 'W/"2--br"', '"9", "3;zstd"':
        assert put(client, etag=etag).status_code == 200


@pytest.mark.parametrize(("etag", "statuses"), [(None, [201] + [428] * 5), ('"1"', [200] + [412] * 5)])
def test_of_simultaneous_editors_only_one_wins(client, etag, statuses):
    if etag:
        put(client)
    with ThreadPoolExecutor(6) as pool:
        assert sorted(pool.map(lambda _: put(client, etag=etag).status_code, range(6))) == statuses


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"member": {}}, "member"),
        ({"market": {"stock_bond_correlation": 1}}, "market.stock_bond_correlation"),
        ({"market": {"stock_risk_price": 2, "rate_risk_price": 2}}, "market"),
        ({"mortality": {"table": "none"}}, "mortality.table"),
        (
            {"mortality": {"table": "us-male-2017"}, "member_defaults": {"retirement_age": 70}},
            "member_defaults.retirement_age",
        ),
    ],
)
def test_a_plan_that_could_advise_no_one_is_not_stored(client, change, field):
    response = put(client, PLAN | change)
    assert (response.status_code, response.json()["errors"][0]["field"]) == (422, field)
    assert client.get("/v1/plans/acme").status_code == 404


def test_lists_are_paged(client):
    for name in ("b", "a", "acme"):
        put(client, name=name)
    put(client, etag="1")
    put(client, etag="2")

    def walk(path):
        first = client.get(path, params={"limit": 2}).json()
        last = client.get(path, params={"limit": 2, "cursor": first["next_cursor"]}).json()
        assert last["next_cursor"] is None
        return [(item["name"], item["version"]) for item in first["items"] + last["items"]]

    assert walk("/v1/plans") == [("a", 1), ("acme", 3), ("b", 1)]
    assert walk("/v1/plans/acme/versions") == [("acme", 3), ("acme", 2), ("acme", 1)]


def test_tenants_have_their_own_plans(client_for):
    one, other = client_for("one"), client_for("other")
    put(one)
    assert other.get("/v1/plans").json()["items"] == []
    assert other.get("/v1/plans/acme/versions").status_code == 404
    assert other.post("/v1/advice", json=REQUEST).status_code == 404
    assert put(other).status_code == 201
