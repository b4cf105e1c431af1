import inspect
import json
import tomllib

import pytest
from typer.testing import CliRunner

from glidecover_service.api.censuses import local
from glidecover_service.api.censuses.options import CensusOptions
from glidecover_service.launch.census_command import census as command
from glidecover_service.launch.cli import app
from tests.support.members import CASES, PLAN, census, member_file, rows_in


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plan.json").write_text(json.dumps({"goal": PLAN["goal"]}))

    def invoke(content, *options, out="out.csv"):
        (tmp_path / "in.csv").write_text(content)
        arguments = [
            "census",
            "in.csv",
            "--plan",
            "plan.json",
            "--out",
            out,
            "--as-of",
            PLAN["as_of"],
            *options,
        ]
        return CliRunner().invoke(app, arguments, catch_exceptions=False)

    return invoke


def test_it_has_every_option_of_the_upload():
    assert set(CensusOptions.model_fields) <= set(inspect.signature(command).parameters)


def test_it_writes_advice_refusals_and_a_summary(run, tmp_path):
    content = member_file(balance=["5", "x"])
    result = run(content, "--summary", "summary.json")
    assert result.exit_code == 1
    assert "2 rows in, 1 advised, 1 refused" in result.stdout
    assert rows_in((tmp_path / "out.csv").read_bytes()) == census(content).advice
    assert (tmp_path / "out-refused.csv").read_text().endswith("3,M2,balance,balance,is not a number\n")
    assert json.loads((tmp_path / "summary.json").read_text())["rows_in"] == 2

    assert run(member_file(balance=["5"])).exit_code == 0
    assert rows_in((tmp_path / "out-refused.csv").read_bytes()) == []


def test_the_short_view_keeps_the_full_advice_beside_it_for_the_next_census(run, tmp_path):
    content = member_file(balance=["5"])
    assert run(content, "--view", "short", out="first.csv").exit_code == 0
    assert rows_in((tmp_path / "first.csv").read_bytes())[0]["balance"] == "5.00"
    assert rows_in((tmp_path / "first-full.csv").read_bytes()) == census(content).advice

    refused = run(content, "--previous", "first.csv", "--aspiration-index", "1")
    assert (refused.exit_code, refused.stderr.startswith("--previous: is the short view")) == (2, True)
    assert "1 continued" in run(content, "--previous", "first-full.csv", "--aspiration-index", "1").stdout


def test_an_ambiguous_file_names_the_flag(run, tmp_path):
    content = member_file(birth_date=["03/04/1980"])
    result = run(content)
    assert (result.exit_code, "Set --date-order to dmy" in result.stderr) == (2, True)
    assert {path.name for path in tmp_path.iterdir()} == {"in.csv", "plan.json"}
    assert run(content, "--date-order", "dmy").exit_code == 0


@pytest.mark.parametrize("out", ["in.csv", "link.csv", "plan.json", ".", "missing/out.csv"])
def test_it_never_overwrites_its_inputs(run, tmp_path, out):
    (tmp_path / "link.csv").symlink_to("in.csv")
    content = member_file(balance=["5"])
    result = run(content, out=out)
    assert (result.exit_code, result.stderr[:6]) == (2, "--out:")
    assert (tmp_path / "in.csv").read_text() == content


def test_an_interrupted_run_leaves_the_earlier_output(run, tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    (tmp_path / "out.csv").write_text("earlier")
    monkeypatch.setattr(local, "tally", interrupt)
    assert run(member_file(balance=["5"])).exit_code == 130
    assert (tmp_path / "out.csv").read_text() == "earlier"
    assert {path.name for path in tmp_path.iterdir()} == {"in.csv", "plan.json", "out.csv"}


def test_a_plan_file_keeps_the_reading(run, tmp_path):
    content = member_file(balance=None, birth_date=["03/04/1980"], Saldo=["777"])
    assert run(content).exit_code == 2
    kept = {"columns": ["balance=Saldo"], "date_order": "dmy"}
    (tmp_path / "plan.json").write_text(json.dumps({"goal": PLAN["goal"], "member_file": kept}))
    assert run(content).exit_code == 0
    assert [row["balance"] for row in rows_in((tmp_path / "out.csv").read_text())] == ["777.0"]


def write_layout(tmp_path, content, *options):
    (tmp_path / "in.csv").write_text(content)
    arguments = ["census", "in.csv", "--plan", "plan.json", "--write-layout", "layout.toml", *options]
    assert CliRunner().invoke(app, arguments, catch_exceptions=False).exit_code == 0
    return tmp_path / "layout.toml"


def test_a_layout_is_written_edited_and_given_back(run, tmp_path):
    content = member_file(birth_date=["03/04/1980"] * 2, Zuschuss=["900.50", ""], Status=["U", "T"])
    asked = run(content)
    assert [line.partition(":")[0] for line in asked.stderr.splitlines()] == [
        "--columns",
        "--date-order",
        "--codes",
        "--contribution-period",
    ]
    layout = write_layout(tmp_path, content)
    assert "still has a ?" in run(content, "--layout-file", "layout.toml").stderr

    text = layout.read_text().replace('"?=#6"', '"added_contribution=#6"').replace("U=?", "U=active")
    layout.write_text(
        text.replace('order = "?"', 'order = "dmy"').replace('period = "?"', 'period = "annual"')
    )
    assert tomllib.loads(text)["other_columns"] == "ignore"
    done = run(content, "--layout-file", "layout.toml", "--expected-members", "2")
    assert done.stdout.startswith("Members: 2. Balances: 100,000.00. Pay: 193,000 a year.")
    assert [row["annual_contribution"] for row in rows_in((tmp_path / "out.csv").read_text())] == ["12480.5"]


@pytest.mark.parametrize(
    "content",
    [
        (CASES / "misread" / "saff.csv").read_text(),
        member_file(**{"Employer Balance": ["20000"], "Member Balance": ["30000"]}),
        member_file(
            contribution_rate=None,
            Contribution=["9000", ""],
            SG=["7000"] * 2,
            **{"Salary Sacrifice": ["2000"] * 2},
        ),
        member_file(**{f"Note {number}": ["none"] for number in range(250)}),
    ],
    ids=["parts", "a total and its parts", "a blank total", "many columns"],
)
def test_a_written_layout_gives_the_same_advice_as_the_headings(run, tmp_path, content):
    run(content)
    by_headings = (tmp_path / "out.csv").read_text()
    write_layout(tmp_path, content)
    assert run(content, "--layout-file", "layout.toml", out="stated.csv").exit_code < 2
    assert (tmp_path / "stated.csv").read_text() == by_headings
