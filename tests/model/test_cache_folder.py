"""Compiled code across upgrades, in real processes that each import a copy of the package."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numba
import pytest

from glidecover import cache_folder as folders

# A kernel in a file that no upgrade changes. It inlines `exp` from one that an upgrade does.
KERNEL = """
from glidecover.compiled import exp, kernel

@kernel
def growth(rate):
    return exp(rate)
"""
USERS_CODE = """
import json, sys
import numba
from glidecover.growth import growth

@numba.njit(cache=True)
def own():
    pass

exec(sys.argv[1])
print(json.dumps({
    "growth": growth(0.0),
    "from_cache": bool(growth.stats.cache_hits),
    "folder": growth.stats.cache_path,
    "own_folder": own.stats.cache_path,
}))
"""
OLD_FORMULA, NEW_FORMULA = "result: float = series *", "result: float = 2 * series *"


@pytest.fixture
def install(tmp_path):
    def copy(name):
        package = tmp_path / name / "glidecover"
        shutil.copytree(Path(folders.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
        (package / "growth.py").write_text(KERNEL)
        (package.parent / "user.py").write_text(USERS_CODE)
        return package

    return copy


@pytest.fixture
def run(tmp_path):
    def in_a_new_process(package, first="", **environment):
        done = subprocess.run(
            [sys.executable, "-B", package.parent / "user.py", first],
            env={"HOME": str(tmp_path / "home"), "TMPDIR": str(tmp_path), **environment},
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return in_a_new_process


def upgrade(package):
    source = (package / "compiled.py").read_text()
    assert OLD_FORMULA in source
    (package / "compiled.py").write_text(source.replace(OLD_FORMULA, NEW_FORMULA))


def test_an_upgrade_runs_the_new_formula_and_leaves_the_old_release_its_cache(install, run, tmp_path):
    upgraded, beside = install("one"), install("another")
    before = run(upgraded)
    assert (before["growth"], before["from_cache"]) == (1, False)
    assert Path(before["folder"]).is_relative_to(tmp_path / "home")
    assert Path(before["own_folder"]) == upgraded.parent / "__pycache__"
    assert not list(upgraded.rglob("__pycache__")), "an installation may be read-only"

    upgrade(upgraded)
    assert run(upgraded)["growth"] == 2
    old = run(beside)
    assert (old["growth"], old["from_cache"]) == (1, True)


def test_an_upgrade_is_noticed_where_the_user_chooses_numbas_locators(install, run):
    package = install("one")
    assert run(package, NUMBA_CACHE_LOCATOR_CLASSES="InTreeCacheLocator")["growth"] == 1
    upgrade(package)
    assert run(package, NUMBA_CACHE_LOCATOR_CLASSES="InTreeCacheLocator")["growth"] == 2


def test_a_process_that_runs_through_an_upgrade_stores_nothing(install, run, tmp_path):
    package = install("one")
    assert run(package, f"open({str(package / 'plan/law.json')!r}, 'a').write(' ')")["growth"] == 1
    assert not list(tmp_path.rglob("*.nbc"))


def test_a_cache_that_takes_no_more_bytes_costs_no_answer(install, run, tmp_path):
    no_room = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))"
    assert run(install("one"), no_room)["growth"] == 1
    assert not list(tmp_path.rglob("*.nbc"))


def test_with_nowhere_to_keep_it_the_code_is_compiled_anyway(install, run, tmp_path):
    (shared := tmp_path / f"glidecover-cache-{os.geteuid()}").mkdir()
    shared.chmod(0o777)
    answer = run(install("one"), HOME=os.devnull)
    assert (answer["growth"], answer["folder"]) == (1, None)


@pytest.fixture
def choose(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)

    def root_for(home, numba_cache_dir=""):
        monkeypatch.setenv("HOME", str(home))
        monkeypatch.setattr(numba.config, "CACHE_DIR", str(numba_cache_dir))
        return folders.cache_folder.__wrapped__().parent

    return root_for


def test_numba_cache_dir_is_used_if_it_can_be_written_to(choose, tmp_path):
    assert choose(tmp_path / "home", tmp_path / "chosen") == tmp_path / "chosen"
    assert choose(tmp_path / "home", os.devnull).is_relative_to(tmp_path / "home")


def test_with_no_home_it_is_in_a_temporary_folder_that_is_ours_alone(choose, tmp_path):
    root = choose(os.devnull)
    assert root == choose(os.devnull)
    assert (root.parent, root.stat().st_mode & 0o777) == (tmp_path, 0o700)
