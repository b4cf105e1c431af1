"""A census reconciles its file with the control totals, and with the census before it."""

import pytest

from glidecover.errors import InputError
from tests.support.members import CASES, PLAN, census, member_file

FILE = member_file(
    balance=["1000.25", "2000.50", "lots", "4000"],
    Status=["Active", "Terminated", "Active", "Active"],
    **{"Annual Personal Contributions": ["100", "", "", ""]},
)


def test_the_summary_opens_with_the_totals_of_every_row():
    summary = census(FILE + "Total,,,,7000.75,,\n").summary.model_dump()
    assert list(summary)[:2] == ["totals", "columns_not_read"]
    assert summary["totals"] == {"members": 4, "balance": 7000.75, "salary": 386_000, "contributions": 46_420}


@pytest.mark.parametrize("balance", [7000.75, 7001])
def test_control_totals_that_agree(balance):
    assert census(FILE, expected_members=4, expected_balance=balance).ids == ["M1", "M4"]


@pytest.mark.parametrize(
    ("option", "value", "figures"),
    [
        ("expected_members", 2, "is 2, but the file has 4"),
        ("expected_balance", 7000.76, "is 7,000.76, but .* 7,000.75"),
        ("expected_balance", 7000, "is 7,000.00, but .* 7,000.75"),
    ],
)
def test_a_file_that_disagrees_is_refused_with_both_figures(option, value, figures):
    with pytest.raises(InputError, match=f"{option}: {figures}"):
        census(FILE, **{option: value})


def test_a_tax_number_among_the_balances_is_not_in_their_total():
    assert census(member_file(balance=["987654321", "5"])).summary.totals.balance == 5


def moves(result):
    return [each.values["moves"] for each in result.summary.warnings if each.code == "totals_moved"]


def test_a_large_move_warns_and_stops_only_past_the_plans_limit():
    first, doubled = census(member_file(balance=["50000"] * 2)), member_file(balance=["110000"] * 2)
    after = {"previous": first, "aspiration_index": 1.1}
    assert moves(census(member_file(balance=["65000"] * 2), **after)) == []
    assert moves(census(doubled, **after)) == ["balances went from 110,000 to 220,000 (+100%)"]
    strict = PLAN | {"cycle": {"max_totals_move": 0.5}}
    with pytest.raises(InputError, match=r"accept_totals: .*The plan allows 50%"):
        census(doubled, strict, **after)
    assert len(moves(census(doubled, strict, accept_totals=True, **after))) == 1


def test_rows_that_are_never_advised_and_the_default_rate_move_nothing():
    plan = PLAN | {"member_defaults": {"contribution_rate": 0.1}, "cycle": {"max_totals_move": 0.01}}
    content = member_file(
        birth_date=["1981-02-03", "1950-02-03", "1981-02-03"], contribution_rate=None, Status=["A", "A", "T"]
    )
    assert moves(census(content, plan, previous=census(content, plan), aspiration_index=1)) == []


def test_the_template_draws_no_question():
    result = census((CASES.parents[1] / "examples" / "members-template.csv").read_bytes())
    assert (result.summary.rows_advised, result.summary.columns_not_read, result.summary.file.notices) == (
        3,
        [],
        [],
    )


def test_over_http(client, finish):
    client.put("/v1/plans/acme", json=PLAN | {"cycle": {"max_totals_move": 0.5}})

    def upload(content, **fields):
        return client.post("/v1/censuses", files={"file": ("m.csv", content)}, data={"plan": "acme"} | fields)

    assert upload(FILE, expected_members="3").json()["errors"][0]["field"] == "expected_members"
    first = upload(FILE, expected_members="4", expected_balance="7000.75")
    assert finish(first)["totals"]["balance"] == 7000.75
    after = {"previous": first.json()["id"], "aspiration_index": "1"}
    (question,) = upload(member_file(balance=["9000"]), **after).json()["questions"]
    summary = finish(upload(member_file(balance=["9000"]), **after, **question["answers"][0]["options"]))
    assert "totals_moved" in [each["code"] for each in summary["warnings"]]
