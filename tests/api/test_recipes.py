import re
from pathlib import Path

import pytest
from judges import agrees

from symfilter import InputError, build, compare, design
from symfilter.designer.curves import curves_of

ROOT = Path(__file__).parents[2]
RECIPE = 'format = 1\n[[job]]\ncommand = "design"\noutput = "a.json"\norder = 3\namax = 0.1\n'


@pytest.mark.parametrize(
    "recipe", sorted((ROOT / "derivations").glob("*.toml")), ids=lambda p: p.name
)
def test_the_committed_output_is_current_byte_for_byte(recipe, tmp_path, blank_plots):
    def text_of(path):
        """Without pictures, which differ between releases of matplotlib."""
        return re.sub(rb"<svg.*?</svg>", b"", path.read_bytes(), flags=re.DOTALL)

    texts = [path for path in build(recipe, output=tmp_path) if path.suffix not in (".pdf", ".svg")]
    assert texts
    for path in texts:
        assert text_of(path) == text_of(ROOT / "output" / path.relative_to(tmp_path)), path.name


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_recipe_is_exact_however_it_was_saved(tmp_path, encoding):
    long = "0.1000000000000000000001"
    text = RECIPE.replace("0.1", long) + "digits = 30\n"
    (tmp_path / "r.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    (made,) = build(tmp_path, output=tmp_path)
    assert made.read_text() == design(order=3, amax=long, digits=30).to_json()


@pytest.mark.parametrize(
    ("was", "now", "cause"),
    [
        ("amax", "amxa", "unknown key 'amxa': the nearest is 'amax'"),
        ("command", "comand", "the nearest is 'command'"),
        ("[[job]]", "[[jobs]]", "the nearest is 'job'"),
        ("format = 1", "format = 2", "later symfilter"),
        ("a.json", "../a.json", "inside the output folder"),
        ("a.json", "a.doc", "must end in"),
        ("order = 3", "order = ", "line 5"),
        ("order = 3", "order = 0", "job 2: order must be"),
    ],
)
def test_a_faulty_recipe_is_named_and_nothing_is_written(tmp_path, was, now, cause):
    (tmp_path / "r.toml").write_text(RECIPE.replace(was, now))
    if "job 2" in cause:
        (tmp_path / "r.toml").write_text(RECIPE + RECIPE.replace(was, now).partition("\n")[2])
    with pytest.raises(InputError, match=cause):
        build(tmp_path, output=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_pascals_forbidden_range_is_narrower_than_chebyshevs():
    pascal, chebyshev = compare("pascal,chebyshev", order=6, amax=1).entries
    assert agrees(pascal.figures["rs_limit"], "1.235284721")
    assert agrees(chebyshev.figures["rs_limit"], "2.659722586")
    assert agrees(chebyshev.figures["max_q"], "8.0037")


def test_the_plotted_curves_are_the_response():
    result = design(order=5, amax=1, passband="2kHz")
    curves = curves_of(result)
    for k in (3, 500, 1400):
        point = result.response(f"{curves.frequencies[k]!r}Hz")
        assert curves.attenuation[k] == pytest.approx(float(point.attenuation), abs=1e-9)
        assert curves.delay[k] == pytest.approx(float(point.group_delay))


ATLAS = """[[source]]
name = "A & B_1"
citation = "50% of a book"
[[source.row]]
place = "Table 1"
family = "butterworth"
order = 4
printed = { omega0 = "1.0000", q = "1.3606" }
"""


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("", "", None),
        ("1.3606", "1.3066", "at 'Table 1': no figure of this row can be called wrong"),
        ("1.3606", "1.3 or so 2", "must be one number"),
        ("omega0", "colour", "not the quantities"),
        ("order = 4", "", "needs its `family`, its `order`"),
        ("citation", "citaton", "unknown key"),
        ("[[source.row]]", "[source.row]", "double brackets"),
    ],
)
def test_an_atlas_computes_its_true_values_and_refuses_a_right_row(tmp_path, old, new, cause):
    (tmp_path / "rows.txt").write_text(ATLAS.replace(old, new))
    (tmp_path / "r.toml").write_text(
        'format = 1\n[[job]]\ncommand = "atlas"\noutput = "a.tex"\nfile = "rows.txt"\n'
    )
    if cause:
        with pytest.raises(InputError, match=cause):
            build(tmp_path, output=tmp_path)
        return
    (made,) = build(tmp_path, output=tmp_path)
    for part in ("1.3606 & 1.3066 & two digits are swapped", r"A \& B\_1", r"50\% of a book"):
        assert part in made.read_text()
