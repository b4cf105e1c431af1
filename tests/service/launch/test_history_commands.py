import json

import pytest
from typer.testing import CliRunner

from glidecover_service.launch.cli import app
from glidecover_service.requests.examples import MEMBER_IN_DOLLARS
from tests.support.histories import plain_file, planted_history, upload_history
from tests.support.requests import ok

PLAIN = plain_file(planted_history(30))


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "history.csv").write_bytes(PLAIN)
    return tmp_path / "history.csv"


def test_calibrate_prints_the_routes_answer(client, path):
    flags = "--first-year 1903 --fix equity_premium=0.04 --no-correct-bias --indexed-maturity 10 --indexed-yield 0.02"
    request = {
        "history": upload_history(client, PLAIN).json()["id"],
        "first_year": 1903,
        "fixed": {"equity_premium": 0.04},
        "correct_bias": False,
        "indexed_bond": {"maturity": 10, "real_yield": 0.02},
    }
    printed = run("calibrate", path, *flags.split()).stdout
    assert json.loads(printed) == ok(client.post("/v1/calibrations", json=request))


def test_the_file_that_history_writes_is_read_back_with_no_option(tmp_path):
    source, out = tmp_path / "fund.csv", tmp_path / "plain.csv"
    source.write_text("date,Fund\n1974-06-30,-20\n1975-06-30,\n1976-06-30,15\n")
    first = json.loads(run("history", source, "--column", "stock_return_percent=Fund", "--out", out).stdout)
    assert out.read_text() == "period_start,stock_return_fraction\n1973-07,-0.2\n1974-07,\n1975-07,0.15\n"
    again = json.loads(run("history", out).stdout)
    assert again["series"][0] | {"source": ""} == first["series"][0] | {"source": ""}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("history {path} --last-year 1902 --unit percent", "--unit: history.csv"),
        ("history {path} --first-year 19", "--first-year: "),
        ("history {path}.absent", "cannot be read"),
        ("history {path} --out {path}", "--out: must not be"),
        ("calibrate {path} --fix equity_premium=4", "0.04"),
        ("calibrate {path} --fix equity_premium", "--fix"),
        ("calibrate {path} --indexed-yield 0.02", "--indexed-maturity: is required"),
    ],
)
def test_bad_input_names_its_flag(path, arguments, message):
    done = run(*(word.format(path=path) for word in arguments.split()))
    assert (done.exit_code, done.stdout, message in done.stderr) == (2, "", True), done.stderr
    assert path.read_bytes() == PLAIN


def test_simulate_on_files_gives_the_routes_figures_for_their_upload(client, finish, path, tmp_path):
    simulation = {"strategy": "glide_path", "paths": 1000, "seed": 1, "stress": {"event": "crash"}}
    request = tmp_path / "request.json"
    request.write_text(json.dumps(MEMBER_IN_DOLLARS | {"simulation": simulation}))
    printed = json.loads(run("simulate", request, "--history", path, "--unit", "fraction").stdout)
    simulation["history"] = {"id": upload_history(client, PLAIN).json()["id"]}
    served = finish(client.post("/v1/simulations", json=MEMBER_IN_DOLLARS | {"simulation": simulation}))
    assert printed["cohorts"]
    assert printed | {"assumptions": None} == served | {"assumptions": None}
    assert "--unit: is for reading a history" in run("compare", request, "--unit", "fraction").stderr
    assert "simulation.strategy: is not a known field" in run("compare", request).stderr
