"""The short view of the advice, and the rounding of the list of changes."""

import io
import re

import polars as pl
import pytest

from glidecover_service.api.censuses.frames import write_csv
from glidecover_service.api.censuses.printing import as_text
from glidecover_service.api.censuses.short_view import short_view
from tests.support.members import PLAN, census, example_plan, for_death_alone, member_file, rows_in

SUPER = example_plan("au-super") | {"as_of": "2026-06-30"}
RULES_ALONE = {
    name: for_death_alone(SUPER)[name] for name in ("as_of", "goal", "market", "rules", "glide_path")
}
MEMBERS = member_file(
    id=["=1+1", "M2"], birth_date=["1996-07-01", "1966-02-03"], balance=["20000.126", "400000"]
)
CENTS = re.compile(r"-?\d+\.\d\d")


@pytest.fixture
def views(client, finish):
    def both(plan, members=MEMBERS):
        client.put("/v1/plans/acme", json=plan).raise_for_status()
        finish(job := client.post("/v1/censuses", files={"file": ("m.csv", members)}, data={"plan": "acme"}))
        url = f"/v1/censuses/{job.json()['id']}/advice.csv"
        assert client.get(url, params={"view": "full"}).text == client.get(url).text
        assert client.get(url, params={"view": "brief"}).json()["errors"][0]["field"].endswith("view")
        return [rows_in(client.get(url, params={"view": view}).text) for view in ("short", "full")]

    return both


def assert_in_cents(short, full, **sources):
    for row, whole in zip(short, full, strict=True):
        for name, source in sources.items():
            assert CENTS.fullmatch(row[name]), name
            assert float(row[name]) == pytest.approx(float(whole[source]), abs=0.00501), name


def test_without_rules_it_is_the_closed_form_with_its_warnings(views):
    short, full = views(PLAN)
    assert [(row["member_id"], row["age"]) for row in short] == [("'=1+1", "29"), ("M2", "60")]
    figures = ("stock", "bond", "cash", "cover", "premium", "expected_payout", "payout_sd")
    assert_in_cents(short, full, balance="balance", **{name: f"optimal_{name}" for name in figures})
    assert [row["warnings"] for row in short] == [row["warnings"] for row in full]
    assert "borrows_or_shorts" in " ".join(row["warnings"] for row in short)


def test_with_rules_it_is_the_constrained_answer_without_the_closed_forms_warnings(views):
    short, full = views(RULES_ALONE)
    assert_in_cents(short, full, **{name: f"constrained_{name}" for name in ("cover", "expected_payout")})
    for row, whole in zip(short, full, strict=True):
        weights = [row[f"{asset}_weight"] for asset in ("stock", "bond", "cash")]
        assert sum(map(float, weights)) == pytest.approx(1, abs=1e-12)
        assert all(re.fullmatch(r"[01]\.\d{1,4}", weight) for weight in weights)
        assert float(weights[0]) == pytest.approx(float(whole["constrained_stock_weight"]), abs=5e-5)
    assert "borrows_or_shorts" in full[0]["warnings"]
    assert "borrows_or_shorts" not in short[0]["warnings"]


def test_options_disability_cover_and_total_income_take_their_places(views):
    short, full = views(SUPER)
    assert 18 <= len(short[0]) <= 24
    figures = ("cover", "premium", "disability_cover", "disability_premium")
    sources = {name: f"constrained_{name}" for name in figures}
    assert_in_cents(short, full, median_total_income="income_total_p50", **sources)
    for row, whole in zip(short, full, strict=True):
        assert sum(int(cell) for name, cell in row.items() if name.startswith("percent_in_")) == 100
        assert (row["changes"], row["on_track"]) == (whole["cycle_changes"], whole["income_on_track"])
        assert "household_assumed" in row["warnings"]


def test_a_retiree_has_a_draw_and_a_mix_and_no_cover(views):
    plan = {name: block for name, block in SUPER.items() if name != "investment_options"}
    (saver, retiree), (_, whole) = views(plan, member_file(birth_date=["1981-02-03", "1951-02-03"]))
    assert (saver["retired"], saver["draw"]) == ("false", "")
    assert (retiree["retired"], retiree["cover"], retiree["on_track"]) == ("true", "", "")
    assert_in_cents([retiree], [whole], draw="lifetime_draw", default_draw="lifetime_default_draw")
    assert float(retiree["stock_weight"]) == pytest.approx(float(whole["lifetime_stock_weight"]), abs=5e-5)


def test_a_census_that_advised_nobody_has_only_the_header():
    advice = pl.read_csv(census(MEMBERS).written, schema_overrides={"warnings": pl.String}).clear()
    write_csv(short_view(advice), out := io.BytesIO(), first=True)
    assert re.fullmatch(r"member_id,age,balance,.*,warnings,as_of\n", out.getvalue().decode())


def test_the_list_of_changes_has_money_to_the_cent():
    result = census(MEMBERS, SUPER)
    premium = float(result.advice[0]["constrained_premium"])
    assert float(result.changes[0]["premium"]) == round(premium, 2) != premium


def test_the_summary_adds_up_disability_cover_where_there_is_any():
    result = census(MEMBERS, SUPER)
    totals = result.summary.constrained
    assert totals.total_disability_cover == sum(result.numbers("constrained_disability_cover")) > 0
    premiums = sum(result.numbers("constrained_disability_premium"))
    assert f"a further {premiums:,.0f} a year" in as_text(result.summary)
    assert result.summary.optimal.total_disability_premium is None
