import gc
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from hypothesis import settings

from symfilter.cli.app import main

settings.register_profile(
    "quick",
    max_examples=30,
    deadline=None,
    derandomize=True,
    database=None,
    phases=["explicit", "generate"],
)
settings.load_profile("quick")
gc.set_threshold(50_000, 1000, 100)  # SymPy's caches make each deeper collection slow

SHARED = Path(__file__).parents[2] / "shared" / "tables"


def pytest_sessionfinish():
    gc.freeze()  # or pytest and Python would go through those caches several times as they end


def _require(present, what):
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not available")


@pytest.fixture(scope="session")
def shared():
    """Other people's tables, which are not ours to copy into the project."""
    _require(SHARED.is_dir(), "the folder of published tables, ../shared/tables,")
    return SHARED


@pytest.fixture(scope="session")
def program():
    def find(name):
        _require(shutil.which(name), name)
        return shutil.which(name)

    return find


@pytest.fixture
def cli(capsys):
    """Run the command line in this process; give its status, output and errors."""

    def run(*words):
        if len(words) == 1:
            words = words[0].split()
        with pytest.raises(SystemExit) as stop:
            main([str(word) for word in words])
        return (stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def simulate(program, tmp_path):
    """Run a deck in ngspice, and give what it prints."""

    def run(deck):
        (tmp_path / "deck.cir").write_text(deck)
        command = [program("ngspice"), "-b", "deck.cir"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
        assert not re.search("(?i)error|singular", done.stdout + done.stderr)
        return done.stdout

    return run


@pytest.fixture
def browse(program, tmp_path):
    def run(page, *flags):
        (tmp_path / "page.html").write_text(page, "utf-8")
        quiet = ["background-networking", "component-update", "sync", "quic", "gpu"]
        command = [
            program("chromium"),
            "--headless",
            "--no-first-run",
            *(f"--disable-{each}" for each in quiet),
        ]
        command += [
            f"--user-data-dir={tmp_path / 'profile'}",
            *["--no-sandbox"] * (os.geteuid() == 0),
        ]
        url = (tmp_path / "page.html").as_uri()
        return subprocess.run(
            [*command, *flags, url], capture_output=True, text=True, check=True, timeout=90
        ).stdout

    return run


@pytest.fixture
def blank_plots(monkeypatch):
    """For tests that read only the text of documents: drawing is most of their time."""
    for module in ("pole_plots", "plots"):  # in this order, as the first imports from the second
        monkeypatch.setattr(f"symfilter.render.{module}.drawn", lambda *_, **__: b"<svg></svg>")
