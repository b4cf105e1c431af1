import subprocess
import sys
from pathlib import Path

from PIL import Image

from examples.paper import claims
from examples.paper.results import fetch
from tests.support.processes import free_port

ROOT = Path(__file__).parents[2]


def run(*arguments):
    command = [sys.executable, "-W", "error", "-m", "examples.paper", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", timeout=240)


def test_one_command_draws_the_figures_and_prints_the_tables_in_the_docs(live_server, tmp_path):
    done = run("--url", live_server.url, "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    page = (ROOT / "docs/paper.md").read_text(encoding="utf-8")
    for part in done.stdout.strip().split("\n\n"):
        assert part in page
    drawn = sorted(tmp_path.iterdir())
    assert len(drawn) == 9
    for file in drawn:
        assert f"(images/paper/{file.name})" in page
        with Image.open(file) as new, Image.open(ROOT / "docs/images/paper" / file.name) as kept:
            assert new.size == kept.size


def test_the_claims_rest_on_figures_that_were_worked_out_independently(client):
    printed = claims.as_markdown(fetch(client))
    for figures in (
        "24.7%, 49.3%, 74%",
        "Positive from 38.1",
        "a peak of 0.491 at 57.",
        "72.2, 74.0, 66.4",
        "From 20.262 to 20.275",
        "from 64.54 to 64.14",
    ):
        assert figures in printed


def test_with_no_service_it_says_how_to_start_one(tmp_path):
    done = run("--url", f"http://127.0.0.1:{free_port()}", "--out", tmp_path)
    assert done.returncode == 1
    assert "make run" in done.stderr
