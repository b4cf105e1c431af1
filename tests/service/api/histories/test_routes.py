"""Histories and calibrations, and the quota and deletion that mortality uploads share with them."""

import pytest

from glidecover import calibrate
from glidecover.assumptions.market import MARKET
from glidecover_service.requests.examples import MEMBER_IN_DOLLARS
from tests.support.histories import plain_file, planted_history, upload_history
from tests.support.mortality import AGES, csv, rate
from tests.support.requests import codes, ok, refused

HISTORY = planted_history(40)
PLAIN = plain_file(HISTORY)
UPLOADS = "/v1/mortality/uploads"


def upload_table(client):
    content = csv(("age", "qx"), *((age, rate(age)) for age in AGES))
    return client.post(UPLOADS, files={"file": ("table.csv", content)})


def test_an_upload_is_described_and_read_back(client):
    created = upload_history(client, PLAIN.replace(b"\n1910,", b"\nnote\n1899,"), unit="fraction")
    assert created.status_code == 201
    summary, stored = created.json(), ok(client.get(created.headers["Location"]))
    assert (summary["first"], summary["last"], summary["periods"]) == ("1899", "1939", 41)
    assert summary["complete"] == {"first": "1911", "last": "1939", "periods": 29}
    assert summary["series"][3]["yearly_average"] == pytest.approx(HISTORY.inflation[0])
    assert codes(summary) == {"history_gap"}
    by_period = stored.pop("by_period")
    assert stored == summary == ok(client.get("/v1/histories"))["items"][0]
    assert by_period["stock_return"][11:] == pytest.approx([None, *HISTORY.stock_return[11:]], abs=1e-10)


def test_several_files_and_repeated_options_make_one_history(client):
    files = [("file", ("a.csv", b"year,A\n1974,8\n1975,6")), ("file", ("b.csv", b"year,B\n1974,12\n1975,7"))]
    options = {"column": ["bill_return=A", "inflation=B"]}
    assert refused(client.post("/v1/histories", files=files, data=options)).keys() == {"unit"}
    summary = client.post("/v1/histories", files=files, data=options | {"unit": "percent"}).json()
    assert (summary["name"], summary["complete"]) == ("a.csv, b.csv", None)
    assert ok(client.get(f"/v1/histories/{summary['id']}"))["by_period"]["inflation"] == [0.12, 0.07]


def test_the_list_pages_from_the_newest(client):
    ids = [upload_history(client, PLAIN).json()["id"] for _ in range(3)]
    page = ok(client.get("/v1/histories", params={"limit": 2}))
    rest = ok(client.get("/v1/histories", params={"cursor": page["next_cursor"]}))
    assert [each["id"] for each in page["items"] + rest["items"]] == ids[::-1]
    assert rest["next_cursor"] is None
    assert refused(client.get("/v1/histories", params={"cursor": "x"})).keys() == {"cursor"}


def test_a_calibration_is_the_librarys_and_can_be_pasted_into_a_request(client):
    options = {"fixed": {"equity_premium": 0.04}, "indexed_bond": {"maturity": 10, "real_yield": 0.02}}
    request = {"history": upload_history(client, PLAIN).json()["id"], "first_year": 1905, **options}
    answer, fit = (
        ok(client.post("/v1/calibrations", json=request)),
        calibrate(HISTORY.between(1905), **options),
    )
    assert answer["market"].keys() == MARKET.fields.keys()
    assert answer["market"] == pytest.approx(vars(fit.market) | {"inflation": 0})
    assert answer["standard_errors"] == pytest.approx(
        {name: fit.standard_errors[name] for name in vars(fit.market)}
    )
    assert answer["fitted_to"] == {"first": "1905", "last": "1939", "periods": 35}
    advice = ok(client.post("/v1/advice", json=MEMBER_IN_DOLLARS | {"market": answer["market"]}))
    assert advice["assumptions"]["market"] == answer["market"]
    for change, field in (
        ({"last_year": 1800}, "first_year"),
        ({"fixed": {"short_rate": 0}}, "indexed_bond"),
    ):
        assert refused(client.post("/v1/calibrations", json=request | change)).keys() == {field}


def test_a_doubt_about_the_reading_follows_it_into_the_calibration(client):
    rows = zip(range(1900, 1940), (1 + HISTORY.stock_return).cumprod(), strict=True)
    content = csv(("year", "stock_index", "inflation"), *((*row, "2%") for row in rows))
    answer = ok(
        client.post("/v1/calibrations", json={"history": upload_history(client, content).json()["id"]})
    )
    assert "history_index_taken_as_total" in codes(answer)


@pytest.mark.parametrize(
    ("setting", "path", "upload"),
    [
        ("max_histories", "/v1/histories", lambda client: upload_history(client, PLAIN)),
        ("max_mortality_uploads", UPLOADS, upload_table),
    ],
)
def test_each_tenant_has_a_quota_which_deleting_frees(client_for, configure, setting, path, upload):
    configure(**{setting: 1})
    tenant = client_for("acme")
    first, second = upload(tenant), upload(tenant)
    assert (first.status_code, second.status_code, upload(client_for("zenith")).status_code) == (
        201,
        409,
        201,
    )
    assert setting.upper() in second.json()["detail"]
    deleting = f"{path}/{first.json()['id']}"
    assert [tenant.delete(deleting).status_code for _ in range(2)] == [204, 404]
    assert upload(tenant).status_code == 201


def test_a_deleted_table_is_gone_even_though_it_was_in_memory(client):
    table = upload_table(client).json()["id"]
    mortality = {"mortality": {"table": table}}

    def answers():
        return [
            client.post("/v1/advice", json=MEMBER_IN_DOLLARS | mortality).status_code,
            client.post("/v1/advice", json=MEMBER_IN_DOLLARS | {"income": mortality}).status_code,
            client.post("/v1/mortality/rates", json=mortality).status_code,
            client.get(f"/v1/mortality/tables/{table}").status_code,
        ]

    assert answers() == [200] * 4
    assert client.delete(f"{UPLOADS}/{table}").status_code == 204
    assert answers() == [404] * 4
    assert client.put("/v1/plans/acme", json=mortality).status_code == 404


def test_a_table_stays_while_any_version_of_a_plan_uses_it(client):
    table = upload_table(client).json()["id"]
    client.put("/v1/plans/acme", json={"mortality": {"table": table}}).raise_for_status()
    client.put("/v1/plans/acme", json={}, headers={"If-Match": '"1"'}).raise_for_status()
    kept = client.delete(f"{UPLOADS}/{table}")
    assert (kept.status_code, "Version 1 of the plan acme" in kept.json()["detail"]) == (409, True)
    ok(client.post("/v1/advice", json=MEMBER_IN_DOLLARS | {"plan": "acme", "plan_version": 1}))


def test_a_table_stays_until_the_job_that_uses_it_ends(client, finish):
    table = upload_table(client).json()["id"]
    request = MEMBER_IN_DOLLARS | {"mortality": {"table": table}, "simulation": {"paths": 1000, "steps": 10}}
    accepted = client.post("/v1/simulations", json=request)
    kept = client.delete(f"{UPLOADS}/{table}")
    assert (kept.status_code, accepted.json()["id"] in kept.json()["detail"]) == (409, True)
    result = finish(accepted)
    assert client.delete(f"{UPLOADS}/{table}").status_code == 204
    assert ok(client.get(f"/v1/simulations/{accepted.json()['id']}/result")) == result


def test_a_history_stays_until_the_job_that_uses_it_ends(client):
    history = upload_history(client, PLAIN).json()["id"]
    request = MEMBER_IN_DOLLARS | {"simulation": {"history": {"id": history}}}
    job = client.post("/v1/simulations", json=request).json()["id"]
    assert client.delete(f"/v1/histories/{history}").status_code == 409
    client.post(f"/v1/jobs/{job}/cancel").raise_for_status()
    assert client.delete(f"/v1/histories/{history}").status_code == 204
    assert client.post("/v1/simulations", json=request).status_code == 404
