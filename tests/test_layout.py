"""The tree keeps the shape that docs/architecture.md describes."""

import re
from collections import Counter
from pathlib import Path

import symfilter

PACKAGE, TESTS = Path(symfilter.__file__).parent, Path(__file__).parent


def test_no_two_modules_share_a_name():
    names = Counter(path.name for path in PACKAGE.rglob("[!_]*.py"))
    assert [name for name, count in names.items() if count > 1] == []


def test_each_layer_is_described_and_has_its_tests():
    layers = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    manual = (TESTS.parent / "docs/architecture.md").read_text("utf-8")
    assert set(re.findall(r"(?m)^\| `(\w+)/` \|", manual)) == layers
    assert {path.parent.name for path in TESTS.glob("*/test_*.py")} == layers
