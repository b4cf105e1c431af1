"""The public Python names keep working as docs/model.md shows them."""

import re
from pathlib import Path

import pytest

import glidecover


def test_the_documented_example_gives_the_papers_answer():
    page = (Path(__file__).parents[2] / "docs/model.md").read_text(encoding="utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names)
    assert names["strategy"].stock[0] == pytest.approx(64.54423810460266)


def test_the_librarys_page_runs():
    page = (Path(__file__).parents[2] / "docs/library.md").read_text(encoding="utf-8")
    names = {}
    for example in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(example, names)
    assert names["table"]["constrained_cover"].min() >= 7_000
    assert names["second"].columns()["cycle_strategy"].tolist() == ["continued", "restarted", "continued"]


def test_every_released_name_is_still_there():
    released = (
        "US_MALE_2017 Contributions GompertzMakeham InputError Lifetime Market Members optimal_strategy value "  # 0.1.0
        "Advice Assumptions Calibration History Notice Simulated advise calibrate simulate "  # 0.2.0
        "Compared RetireeAdvice SimulatedRetiree advise_retiree compare simulate_retiree"  # 0.3.0
    )
    assert set(released.split()) <= {name for name in glidecover.__all__ if getattr(glidecover, name)}
