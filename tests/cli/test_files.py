"""Users' files are neither replaced, nor misnamed, nor misread, nor imported."""

import subprocess
import sys
from pathlib import Path

import pytest

from symfilter import InputError, build

DERIVE = "derive --order 2 --amax 1 --detail brief --realize none"
RECIPE = 'format = 1  # für\n[[job]]\ncommand = "derive"\noutput = "a.tex"\norder = 1\namax = 1\n'


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def test_a_pdf_leaves_the_users_files_beside_it(cli, program):
    program("pdflatex")
    theirs = {"paper.tex": b"\\documentclass{book}", "paper-plots.pdf": b"%PDF-1.5 my plots"}
    for name, content in theirs.items():
        Path(name).write_bytes(content)
    for _ in range(2):
        status, _, err = cli(f"{DERIVE} -o paper.pdf")
        assert status == 0 and "paper.tex is kept; the LaTeX is in paper-2.tex" in err
    now = contents()
    assert theirs.items() <= now.items() and b"{paper-2-plots.pdf}" in now["paper-2.tex"]
    assert now.keys() - theirs.keys() == {"paper.pdf", "paper-2.tex", "paper-2-plots.pdf"}


def test_our_own_files_are_replaced_until_they_are_edited(cli, program):
    program("pdflatex")
    assert cli(f"{DERIVE} --no-plots -o a.tex --pdf --title First")[0] == 0
    assert cli(f"{DERIVE} --no-plots -o a.tex --pdf --title Second")[0] == 0
    assert cli(f"{DERIVE} --no-plots -o a.pdf --title Third")[0] == 0
    assert contents().keys() == {"a.tex", "a.pdf"} and b"Third" in contents()["a.tex"]
    Path("a.tex").write_bytes(edited := contents()["a.tex"].replace(b"Third", b"Mine"))
    assert cli(f"{DERIVE} --no-plots -o a.pdf")[0] == 0 and contents()["a.tex"] == edited


def test_files_from_before_the_checksum_are_still_ours(cli, program):
    program("pdflatex")
    Path("a.tex").write_text("% Written by symfilter.\n\\includegraphics{a-plots.pdf}")
    Path("a.pdf").write_text("%PDF-1.5 /CreationDate (D:19700101000000Z)")
    Path("a-plots.pdf").write_text("%PDF-1.4 /Creator (Matplotlib v3)")
    assert cli(f"{DERIVE} -o a.tex --pdf")[0] == 0
    assert [len(content) > 1000 for content in contents().values()] == [True] * 3


@pytest.mark.parametrize("command", [f"{DERIVE} -o a.tex --pdf", "build r.toml -o . --pdf"])
def test_a_pdf_that_was_not_named_is_not_replaced(cli, command):
    Path("r.toml").write_text(RECIPE, "utf-8")
    Path("a.pdf").write_bytes(b"%PDF-1.5 my thesis")
    before = contents()
    status, _, err = cli(command)
    assert status == 2 and "a.pdf exists" in err and contents() == before


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("design --order 3 --amax 1 -o x.png", "give --plot"),
        ("design --order 3 --amax 1 --format json -o x.PDF", "would hold text"),
        ("poles --order 3 --amax 1 -o x.svg", "give --plot"),
        ("design --order 3 --amax 1 --format text -o x.svg --plot x.svg", "two outputs"),
        ("table --orders 3 --amax 1 -o x.xlsx", "would hold text"),
        (f"{DERIVE} -o x.png", "would hold text"),
        (f"{DERIVE} --format text -o x.pdf", "would hold text"),
    ],
)
def test_a_name_that_promises_another_format(cli, command, cause):
    status, _, err = cli(command)
    assert status == 2 and cause in err and not contents()


def test_text_under_the_name_of_other_text_is_remarked(cli):
    status, _, err = cli("design --order 3 --amax 1 -o x.html")
    assert status == 0 and "x.html names html" in err and "writing text" in err


def test_side_files_have_plain_names(cli):
    for name in ("φίλτρο", "фильтр", "./-o"):
        assert cli(f"{DERIVE} -o {name}.tex")[0] == 0
    plots = [name for name in contents() if name.endswith(".pdf")]
    assert len(plots) == 3 and all(name.isascii() and name[0].isalpha() for name in plots)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252", "mac-roman"])
def test_a_recipes_text_is_read_rightly_or_refused(encoding, blank_plots):
    Path("r.toml").write_text(RECIPE, encoding)
    assert build("r.toml")[0].name == "a.tex"
    Path("r.toml").write_text(RECIPE + 'title = "Müller"\n', encoding)
    if encoding.startswith("utf"):
        assert r"M{\"u}ller" in build("r.toml")[0].read_text()
    else:
        with pytest.raises(InputError, match=r"M.ller.* is not UTF-8"):
            build("r.toml")


@pytest.mark.parametrize("first", ["import gen", "pass"])
def test_a_users_own_gen_module(first):
    Path("gen.py").write_text("mine = True\n")
    code = f"{first}; import symfilter; assert symfilter.check('x = x/2*2').passed; import gen; gen.mine"
    subprocess.run([sys.executable, "-c", code], check=True)
