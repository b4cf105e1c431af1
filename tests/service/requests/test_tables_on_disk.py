"""A command's second run solves nothing, and no state of its cache changes an answer."""

import io
import json
import os

import pytest

from glidecover.constrained.sharing.tables import forget_tables
from glidecover_service.api.censuses.local import run_census
from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.launch.advise_command import run
from glidecover_service.launch.simulation_commands import compare, simulate
from glidecover_service.requests.tables import sharing
from tests.support.rules import advice, case_of, request


def quick(fee=0.0):
    """A member whose table has only five years in it."""
    return request({"asset_fee": fee}, 150_000, age=18, retirement_age=20) | {
        "mortality": {"table": "au-alt-2005-07"}
    }


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(sharing, "cache_folder", lambda: tmp_path)
    return tmp_path / "tables"


@pytest.fixture
def solved(monkeypatch):
    problems, solve = [], sharing.solve
    monkeypatch.setattr(sharing, "solve", lambda problem: problems.append(problem) or solve(problem))
    return problems


@pytest.fixture
def advise(folder, tmp_path, capsys):
    def as_a_new_process(fee=0.0):
        forget_tables()
        (tmp_path / "request.json").write_text(json.dumps(quick(fee)))
        assert run(tmp_path / "request.json") == 0
        return json.loads(capsys.readouterr().out)

    return as_a_new_process


def test_a_second_census_solves_nothing(folder, solved):
    def census():
        forget_tables()
        members = b"id,age,retirement_age,balance,annual_contribution,salary\n1,18,20,90000,9000,75000\n"
        advised = io.BytesIO()
        summary = run_census(
            io.BytesIO(members), case_of(quick()).basis, ReadingOptions(), advised, io.BytesIO()
        )
        assert summary.rows_refused == 0
        return advised.getvalue()

    assert (census(), len(solved)) == (census(), 1)
    assert folder.stat().st_mode & 0o777 == 0o700


@pytest.mark.parametrize("command", [simulate, compare])
def test_a_second_simulation_solves_nothing(folder, solved, tmp_path, command):
    (path := tmp_path / "request.json").write_text(
        json.dumps(quick() | {"simulation": {"paths": 64, "steps": 4}})
    )
    for _ in range(2):
        forget_tables()
        command(path)
    assert len(solved) == 1


def test_a_damaged_or_misplaced_file_is_solved_again(advise, folder, solved):
    first = advise()
    (file,) = folder.iterdir()
    assert (advise(), len(solved)) == (first, 1)
    whole = file.read_bytes()
    advise(0.01)
    (other,) = set(folder.iterdir()) - {file}
    for damaged in whole[:-4], whole[:-1] + bytes([whole[-1] ^ 1]), other.read_bytes():
        file.write_bytes(damaged)
        assert (advise(), file.read_bytes() == whole) == (first, True)


def test_a_folder_that_cannot_be_used_only_costs_the_solve(advise, folder):
    folder.touch()
    assert advise() == advice(quick()).model_dump(mode="json")


def test_the_longest_unused_files_make_room(advise, folder, solved, configure):
    configure(table_storage_bytes="12MB")  # A table is nearly 5 MB.
    for fee in 0.001, 0.002, 0.001, 0.003, 0.001:
        advise(fee)
        for file in folder.iterdir():  # Uses within one tick of the file system's clock would tie.
            os.utime(file, (0, file.stat().st_mtime - 10))
    assert (len(solved), len(list(folder.iterdir()))) == (3, 2)
