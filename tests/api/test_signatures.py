import ast
import inspect
import pickle
import pydoc
import shutil
import typing
from pathlib import Path

import mypy.api
import pytest

import symfilter
from symfilter.cli.app import COMMANDS

FUNCTIONS = ("design", "derive", "table", "verify", "check", "compare", "poles", "synthesize")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_option_of_a_command_is_a_typed_and_described_keyword(name):
    function = getattr(symfilter, name)
    parameters, shown = inspect.signature(function).parameters, pydoc.render_doc(function)
    (command,) = (each.command for each in COMMANDS if each.__name__.endswith(name))
    own = inspect.getargs(command.__code__).args  # the command line's own, such as --format
    assert set(inspect.signature(command).parameters) - set(own) <= set(parameters)
    kinds = [each.kind.name for each in parameters.values()]
    assert kinds[0] == "POSITIONAL_OR_KEYWORD" and set(kinds[1:]) == {"KEYWORD_ONLY"}
    hints = typing.get_type_hints(function)
    assert hints.keys() == {*parameters, "return"} and typing.Any not in hints.values()
    assert all(f"    {each}: " in shown for each in parameters)
    assert pickle.loads(pickle.dumps(function)) is function


def test_none_leaves_an_option_out_and_only_a_near_name_is_offered():
    assert symfilter.design(None, order=3, amax=1, band=None, digits=None).family == "pascal"
    with pytest.raises(symfilter.InputError, match="the nearest is 'amax'"):
        symfilter.design(amx=1)
    with pytest.raises(symfilter.InputError, match="'Wn': there are family, order"):
        symfilter.design(Wn=1)


def test_editors_see_every_public_name():
    tree = ast.parse(Path(symfilter.__file__).read_text())
    imports = (
        n for n in ast.walk(tree) if isinstance(n, ast.ImportFrom) and "symfilter" in n.module
    )
    assert {each.asname for node in imports for each in node.names} == set(symfilter.__all__)


def test_mypy_checks_a_users_calls(tmp_path, monkeypatch):
    lines = [
        "import symfilter",
        "made = symfilter.design('pascal', order=3, amax=0.5, passband=['1kHz', '2kHz'])",
        "reveal_type(made.response([1.0, 2.0]))",
        "symfilter.design(amx=1)",
        "symfilter.table(orders=range(3), e_series=24.0)",
        "symfilter.verify(source='a.csv', amax='1').passed",
        "symfilter.desing",
    ]
    (tmp_path / "user.py").write_text("\n".join(lines))
    # A copy of what is installed, so that mypy need not read the libraries beside it.
    uncompiled = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(symfilter.__file__).parent, tmp_path / "symfilter", ignore=uncompiled)
    monkeypatch.chdir(tmp_path)
    ours_alone = ["--follow-imports=silent", "--no-site-packages", f"--cache-dir={tmp_path}"]
    report = mypy.api.run([*ours_alone, str(tmp_path / "user.py")])[0]
    assert [line.split(":")[1] for line in report.splitlines() if ": error" in line] == list("457")
    assert 'Unexpected keyword argument "amx"' in report and "Responses" in report
