"""The manual's examples run, and print what the manual shows."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import symfilter
from symfilter.cli.app import COMMANDS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture
def workplace(tmp_path, monkeypatch):
    if (ROOT / "derivations").is_dir():
        shutil.copytree(ROOT / "derivations", tmp_path / "derivations")
    monkeypatch.chdir(tmp_path)


def commands():
    for page in PAGES:
        for block in re.findall(r"```console\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
            for example in block.replace("\\\n", " ").split("$ symfilter ")[1:]:
                command, *shown = example.splitlines()
                yield pytest.param(command, shown, id=f"{page.name}: {command[:50]}")


@pytest.mark.parametrize(("command", "shown"), list(commands()))
def test_commands(cli, workplace, program, command, shown):
    if "--pdf" in command:
        program("pdflatex")
    status, out, err = cli(*shlex.split(command, comments=True))
    assert status == (1 if "# exits 1" in command else 0), err
    printed = " ".join(out.split())
    for line in shown:
        assert line.strip() == "..." or " ".join(line.split()) in printed


@pytest.mark.parametrize("page", [p for p in PAGES if ">>>" in p.read_text("utf-8")], ids=str)
def test_python_examples(workplace, page):
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


def test_every_command_has_an_example_in_its_help(cli):
    for module in COMMANDS:
        name = module.__name__.rpartition(".")[2]
        assert f"symfilter {name} " in cli(name, "--help")[1].partition("Example:")[2]


def test_every_public_name_is_described():
    manual = (ROOT / "docs/python.md").read_text("utf-8")
    for name in symfilter.__all__:
        assert getattr(symfilter, name) and re.search(rf"`{name}[`(]", manual), name
