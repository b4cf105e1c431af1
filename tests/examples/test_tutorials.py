"""Each tutorial's commands run as they are written, and do what its text says."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.members import rows_in

ROOT = Path(__file__).parents[2]


def code_in(tutorial, language):
    page = (ROOT / "docs" / "tutorials" / f"{tutorial}.md").read_text(encoding="utf-8")
    return "\n".join(re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL))


@pytest.fixture
def clone(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_administrators(clone):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["sh", "-ec", code_in("administrator", "sh")],
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    first, second = (rows_in((clone / f"changes-{year}.csv").read_bytes()) for year in (2025, 2026))
    assert len(first) > max(120, 2 * len(second))
    assert rows_in((clone / "advice-2025-refused.csv").read_bytes()) == []
    assert re.search(
        r"Since 2025-10-01: \d+ continued, \d+ restarted .*pay_changed.* 15 joined, 10 left", done.stdout
    )
    assert "Who gains and who loses" in (clone / "trustees-2026.html").read_text(encoding="utf-8")


def test_the_actuarys(clone):
    names = {}
    exec(code_in("actuary", "python"), names)
    promise = names["promise"]
    assert promise["at_retirement_p50"] > 1.03 * promise["benchmark_p50"]
    assert names["ours"].probability_below_floor > 2 * promise["chance_below_floor"]
