"""A plan keeps the answers to a member file's questions."""

import pytest

from tests.support.databases import dump_rows
from tests.support.members import PLAN, rows_in

HEADER = "Member No,DOB,Annual Salary,SG Amount,Balance at 30 June 2026,Quilliam\n"
ROW = "7,03/04/1980,96500,11580,50000,2000\n"
ANSWERS = {"columns": ["added_contribution=#6"], "date_order": "dmy"}


@pytest.fixture
def upload(client):
    def send(content=HEADER + ROW, **fields):
        return client.post("/v1/censuses", files={"file": ("m.csv", content)}, data={"plan": "acme"} | fields)

    return send


@pytest.fixture
def contribution(client, finish):
    def of(accepted):
        finish(accepted)
        (row,) = rows_in(client.get(f"/v1/censuses/{accepted.json()['id']}/advice.csv").content)
        return float(row["annual_contribution"])

    return of


@pytest.fixture
def kept(client, upload, finish):
    client.put("/v1/plans/acme", json=PLAN)
    assert upload().status_code == 422
    kept = ANSWERS | {"layout": finish(upload(**ANSWERS))["file"]["layout"]}
    stored = client.put("/v1/plans/acme", json=PLAN | {"member_file": kept}, headers={"If-Match": '"1"'})
    assert stored.json()["assumptions"]["member_file"] == kept
    return kept


def test_a_question_is_answered_once(kept, upload, contribution, client, db):
    assert contribution(upload()) == 13_580
    assert contribution(upload(HEADER.replace("30 June 2026", "31 December 2027") + ROW)) == 13_580
    assert upload(plan_version="1").status_code == 422
    assert "Quilliam" not in dump_rows(db.engine)
    member = {"age": 40, "balance": 1000, "annual_contribution": 5000}
    assert client.post("/v1/advice", json={"plan": "acme", "member": member}).status_code == 200


@pytest.mark.parametrize("copies", [1, 10_000], ids=["small", "read by another process"])
def test_a_422_lists_every_question(client, upload, copies):
    client.put("/v1/plans/acme", json=PLAN)
    problem = upload(HEADER + ROW * copies).json()
    certain = [each for each in problem["questions"] if not each["conditional"]]
    assert [(each["field"], each["columns"]) for each in certain] == [("columns", [6]), ("date_order", [])]
    assert [each["answers"][0]["options"] for each in certain] == [{name: ANSWERS[name]} for name in ANSWERS]
    assert len(problem["errors"]) == len(problem["questions"])


def test_a_plan_keeps_a_stated_layout_with_its_codes_and_units(kept, client, upload, contribution):
    columns = ["id=#1", "birth_date=#2", "annual_contribution=#4", "balance=#5", "status=#6"]
    kept |= {"columns": columns, "other_columns": "ignore", "units": ["#4=quarterly"], "codes": ["#6:Q=left"]}
    client.put("/v1/plans/acme", json=PLAN | {"member_file": kept}, headers={"If-Match": '"2"'})
    content = HEADER + ROW.replace("2000", "A") + ROW.replace("2000", "Q").replace("7,", "8,")
    assert contribution(upload(content)) == 4 * 11_580
    alone = HEADER + ROW.replace("2000", "Q")
    assert contribution(upload(alone, codes="#6:q=active", units="#4=annual")) == 11_580


def test_an_upload_overrides_only_what_it_gives(kept, upload, contribution):
    assert contribution(upload(columns="ignore=#6")) == 11_580
    assert contribution(upload(columns="id=#1")) == 13_580


def test_positions_are_never_applied_to_other_headings(kept, upload, contribution):
    moved = HEADER.replace("Quilliam", "Bonus") + ROW
    (error,) = upload(moved).json()["errors"]
    assert error["field"] == "layout"
    layout = error["message"].partition("`layout` to ")[2][:12]
    assert contribution(upload(moved, layout=layout, date_order="dmy")) == 11_580


@pytest.mark.parametrize(
    ("member_file", "field"),
    [
        ({"columns": ["balance=#5"]}, "member_file.layout"),
        ({"columns": ["balance=Quilliam"]}, "member_file.columns"),
        ({"columns": ["Quilliam"]}, "member_file.columns"),
        ({"codes": ["#6:N=active"]}, "member_file.layout"),
        ({"codes": ["#6:Quilliam, Z=active"], "layout": "0" * 12}, "member_file.codes"),
        ({"expected_members": 3}, "member_file.expected_members"),
        ({"sheet": "Quilliam"}, "member_file.sheet"),
        ({"aspiration_index": 1.03}, "member_file.aspiration_index"),
    ],
)
def test_what_a_plan_cannot_keep(client, member_file, field):
    response = client.put("/v1/plans/acme", json=PLAN | {"member_file": member_file})
    assert [error["field"] for error in response.json()["errors"]] == [field]
    assert "Quilliam" not in response.text
