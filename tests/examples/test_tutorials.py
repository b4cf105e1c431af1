"""The commands of the README, the quickstart and each tutorial run as they are written, and do what the text says."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.members import rows_in

ROOT = Path(__file__).parents[2]


def blocks_in(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


def code_in(tutorial, language):
    return "\n".join(blocks_in(f"docs/tutorials/{tutorial}.md", language))


def output_of(script):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["sh", "-ec", script], env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def assert_shown(shown, answer):
    for name, figure in shown.items():
        if isinstance(figure, dict):
            assert_shown(figure, answer[name])
        else:
            assert answer[name] == pytest.approx(figure, rel=1e-3), name


@pytest.fixture
def clone(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_readmes_answer_is_the_real_one(client):
    request = re.search(r"-d '(.*)'", blocks_in("README.md", "sh")[1], re.DOTALL)[1]
    shown = json.loads(re.sub(r"//.*", "", blocks_in("README.md", "jsonc")[0]))
    assert_shown(shown, client.post("/v1/advice", json=json.loads(request)).json())


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_the_quickstart(clone, live_server):
    start, *commands = blocks_in("docs/quickstart.md", "sh")
    assert start == "make run\n"
    printed = output_of("".join(commands).replace("localhost:8000", live_server.url))
    assert '"stock": 64.5' in printed
    assert '"status":"succeeded"' in printed
    assert float(re.search(r'"sd": ([\d.]+)', printed)[1]) == pytest.approx(72.2, rel=0.01)
    assert '"constrained": {' in printed


def test_the_administrators(clone):
    printed = output_of(code_in("administrator", "sh"))
    first, second = (rows_in((clone / f"changes-{year}.csv").read_bytes()) for year in (2025, 2026))
    assert len(first) > max(120, 2 * sum("draw" not in row["reasons"] for row in second))
    assert rows_in((clone / "advice-2025-refused.csv").read_bytes()) == []
    assert re.search(
        r"Since 2025-10-01: \d+ continued, \d+ restarted .*pay_changed.* 15 joined, 10 left", printed
    )
    assert "Who gains and who loses" in (clone / "trustees-2026.html").read_text(encoding="utf-8")


def test_the_actuarys(clone):
    names = {}
    exec(code_in("actuary", "python"), names)
    promise = names["promise"]
    assert promise["at_retirement_p50"] > 1.03 * promise["benchmark_p50"]
    assert names["ours"].probability_below_floor > 2 * promise["chance_below_floor"]


def test_the_retirees(clone):
    names = {}
    exec(code_in("retiree", "python"), names)
    advice, for_heirs, insured = names["advice"], names["for_heirs"], names["insured"]
    page = (ROOT / "docs/tutorials/retiree.md").read_text(encoding="utf-8")
    for amount in advice["draw"], advice["equivalent_income"], for_heirs["draw"]:
        assert f"${round(amount, -2):,.0f}" in page
    for each in advice, advice["default"], for_heirs, insured:
        assert f"${round(each['expected_estate'], -3):,.0f}" in page
    for gain in advice["gain"]["total"], insured["gain"]["total"], names["crashed"].gain:
        assert f" {gain:.1%}" in page
