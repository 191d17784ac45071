"""Stored results open whole, and every result shows in a notebook."""

import json
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest
from IPython.core.formatters import DisplayFormatter

import symfilter
from symfilter import InputError, InputWarning, load

TABLE = "Butterworth\nN,FSF,Q\n4,1.0000,0.5412\n4,1.0000,1.3606\n"
RESULTS = {
    "design": lambda: symfilter.design(order=3, amax=1, z0=50, passband="1MHz", exact=True),
    "poles": lambda: symfilter.poles(order=3, amax=1),
    "synthesize": lambda: symfilter.synthesize("(s^2 + s + 1)/(s^2 + s + 4)"),
    "table": lambda: symfilter.table(orders="2-3", amax=1),
    "compare": lambda: symfilter.compare(amax=1, order=3),
    "check": lambda: symfilter.check("1 + 1 = 2"),
    "verify": lambda: symfilter.verify(TABLE),
    "recognize": lambda: symfilter.recognize("sqrt(2)"),
}


def shown(result):
    return DisplayFormatter().format(result)[0]


@pytest.mark.parametrize("command", RESULTS)
def test_each_result_opens_again_and_shows(command):
    result = RESULTS[command]()
    stored = load(result.to_json())
    assert (
        stored.command == command and stored.to_json() == json.dumps(dict(stored), indent=2) + "\n"
    )
    assert dict(stored) == json.loads(result.to_json())
    for each in (result, stored):
        rich = shown(each)
        assert re.search(r"[$|]", rich.get("text/markdown") or rich["text/latex"])
        assert " at 0x" not in rich["text/plain"]


def test_the_released_results_open_whole(shared):
    folder = shared.parent / "released"
    for line in (folder / "commands.txt").read_text().splitlines():
        name, command, *_ = line.split()
        stored = load(folder / f"{name}.json")
        assert stored.command == command
        assert dict(stored) == json.loads((folder / f"{name}.json").read_text())
    first = load(folder / "ladder.json").ladder.elements[0]
    assert first.name == "L1" and len(first.value.as_tuple().digits) == 30


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_however_it_was_saved(tmp_path, encoding):
    text = RESULTS["verify"]().to_json()
    (tmp_path / "a.json").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    cell = load(tmp_path / "a.json").tables[0].cells[-1]
    assert cell.printed == "1.3606" and round(cell.true, 4) == Decimal("1.3066")


@pytest.mark.filterwarnings("error::symfilter.errors.InputWarning")
@pytest.mark.parametrize(("encoding", "word"), [("cp1251", "ФНЧ"), ("gbk", "低通")])
def test_words_in_a_code_page_are_not_guessed_in_silence(encoding, word):
    data = json.loads(RESULTS["verify"]().to_json()) | {"title": word}
    assert load(json.dumps(data).encode(encoding)).title == word  # escaped, as we write it
    with pytest.warns(InputWarning, match="not UTF-8"):
        assert (
            load(json.dumps(data, ensure_ascii=False).encode(encoding))["tables"] == data["tables"]
        )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"schema": 2, "equations": []}', "upgrade"),
        ('{"schema": "1", "equations": []}', "whole number"),
        ('{"poles": []}', "not a result"),
        ("[1]\n", "not a result"),
        ('{"schema": 1, "equa', "not JSON"),
        ("missing.json", "cannot read"),
    ],
)
def test_what_cannot_be_opened(text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)


def test_users_text_stays_text_in_a_notebook():
    checked = symfilter.verify(TABLE.replace("worth", "worth <script> $x$ |*a*"))
    for each in (checked, load(checked.to_json()), symfilter.derive(order=1, amax=1, title="<b>$")):
        assert not re.search(r"<script|<b>|\$x|\*a", shown(each)["text/markdown"])


def test_the_notebook_runs_and_each_cell_shows_something():
    runner = """
import json, sys
from IPython import InteractiveShell
shell = InteractiveShell.instance()
for cell in json.load(open(sys.argv[1]))["cells"]:
    if cell["cell_type"] == "code":
        run = shell.run_cell("".join(cell["source"]))
        run.raise_error()
        assert run.result is not None
"""
    notebook = Path(__file__).parents[2] / "examples" / "tour.ipynb"
    run = subprocess.run([sys.executable, "-c", runner, notebook], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "") and "Traceback" not in run.stdout
    assert "3.01029996" in run.stdout and "1.3066" in run.stdout
