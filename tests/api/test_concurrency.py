"""Threads and processes. What could hang runs in a process of its own, which can be ended."""

import copy
import os
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor

import pytest

import symfilter

MIXED_WORK = """
import sys, flint, mpmath, symfilter
from concurrent.futures import ThreadPoolExecutor

def ladder(digits):
    result = symfilter.design(order=9, amax=1, rs="0.5", digits=digits)
    return [part.value.decimal(digits) for part in result.ladder.elements]

def pole(order):
    return symfilter.design("butterworth", order=order, realize="none").poles[0]

shared = symfilter.design(order=5, amax=1, rs=2)
jobs = [
    lambda: ladder(5),
    lambda: ladder(1000),
    lambda: str(pole(8).re.minimal_polynomial()),
    lambda: pole(7).re == -1,
    lambda: str(symfilter.design("bessel", order=3).poles[1].im.minimal_polynomial()),
    lambda: symfilter.design("legendre", order=1).poles[0].re == -1,
    lambda: shared.to_json(),
    lambda: symfilter.check("x^2 = x x").passed,
    lambda: symfilter.verify("Butterworth\\nN,FSF,Q\\n4,1.0000,0.5412\\n4,1.0000,1.3066\\n").passed,
] * 12
before = flint.ctx.prec, mpmath.mp.prec
sys.setswitchinterval(1e-5)
with ThreadPoolExecutor(8) as pool:
    together = list(pool.map(lambda job: job(), jobs))
assert together == [job() for job in jobs[:9]] * 12
assert (flint.ctx.prec, mpmath.mp.prec) == before
"""

RESULTS = {
    "ladder": lambda: symfilter.design(order=6, amax=1, rs=4, normalize="3db"),
    "elliptic": lambda: symfilter.design("elliptic", order=4, amax=1, stopband=9, passband="1Hz"),
    "custom": lambda: symfilter.design("custom", characteristic="w^6-w^2+1"),
    "active": lambda: symfilter.design("inverse-pascal", order=3, amin=30, realize="sallen-key"),
    "derivation": lambda: symfilter.derive("chebyshev", order=3, amax=1, band="highpass"),
    "poles": lambda: symfilter.poles(order=4, amax=1, closed_form=True, series=5),
    "comparison": lambda: symfilter.compare(amax=1, amin=20, stopband=2),
    "table": lambda: symfilter.table(orders="2-4", amax=1, rs=4),
    "check": lambda: symfilter.check("x^2 = 2x"),
    "verification": lambda: symfilter.verify("Butterworth\nN,FSF,Q\n4,1,0.5412\n4,1,1.3606\n"),
    "recognition": lambda: symfilter.recognize("sqrt(2)"),
}


def run(code, given=None, seed=12):
    """With another seed for the hashes of strings, as any other process has."""
    command, seeded = [sys.executable, "-c", code], os.environ | {"PYTHONHASHSEED": str(seed)}
    done = subprocess.run(command, input=given, capture_output=True, timeout=120, env=seeded)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


def test_a_formula_is_written_alike_in_every_process():
    """Its factors are kept in a set."""
    code = """import symfilter
print(symfilter.design("cheby2", order=6, amax=3, stopband=1.3).exact.numerator)"""
    assert len({run(code, seed=seed) for seed in (1, 2, 3)}) == 1


def test_threads_that_mix_algebra_and_digits_agree():
    run(MIXED_WORK)


def test_results_cross_to_another_process():
    results = {name: make() for name, make in RESULTS.items()}
    fresh = pickle.dumps(results)
    texts = {name: result.to_text() for name, result in results.items()}
    code = (
        "import pickle, sys; both = map(pickle.loads, pickle.load(sys.stdin.buffer)); "
        "texts = [{name: r.to_text() for name, r in each.items()} for each in both]; "
        "pickle.dump(texts, sys.stdout.buffer)"
    )
    assert pickle.loads(run(code, pickle.dumps([fresh, pickle.dumps(results)]))) == [texts] * 2
    assert {name: copy.deepcopy(result).to_text() for name, result in results.items()} == texts


def numbers(rs):
    result = symfilter.design(order=7, amax=1, rs=rs, realize="ladder")
    return [result.ladder.elements[3].value, result.poles[1].re, result.response(2).phase]


@pytest.mark.filterwarnings("ignore:.*use of fork")  # the other thread is pytest-xdist's
def test_numbers_from_workers_keep_their_identity_and_every_digit():
    with ProcessPoolExecutor(2) as pool:
        first, second = pool.map(numbers, (2, 3))
    for sent, own in zip(first + second, numbers(2) + numbers(3), strict=True):
        assert sent.decimal(300) == own.decimal(300) and sent == own
        assert pickle.loads(pickle.dumps(sent)) == sent == copy.deepcopy(sent)
    assert first[0] != second[0]


@pytest.mark.parametrize("name", ["ladder", "elliptic", "custom"])
def test_a_design_made_twice_or_copied_has_equal_numbers(name):
    def figures(result):
        elements = [part.value for part in result.ladder.elements]
        return [*elements, *result.denominator, *result.half_power, result.sections[0].q]

    first = RESULTS[name]()
    others = RESULTS[name](), pickle.loads(pickle.dumps(first)), copy.deepcopy(first)
    assert all(figures(other) == figures(first) for other in others)


@pytest.mark.parametrize("again", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_exact_forms_survive(again):
    factor = symfilter.hurwitz_factor("1 - s^2 - s^6")
    assert again(factor).expression == factor.expression
    assert again(factor).coefficients[1].decimal(80) == factor.coefficients[1].decimal(80)
    expansion = symfilter.cauer_expansion("(2s^2 + sqrt(2)s + 1)/(sqrt(2)s + 1)")
    assert again(expansion) == expansion
    assert again(symfilter.pascal_polynomial(4)).omega_d ** 2 == symfilter.exact("(5+4*sqrt(2))/25")
    assert again(symfilter.second_order("lowpass", 1, "sqrt(2)")).q ** 2 == 2


@pytest.mark.parametrize(("platform", "jobs"), [("linux", []), ("win32", ["--jobs", 100])])
def test_no_more_workers_than_windows_allows(cli, monkeypatch, platform, jobs):
    class Counted(Exception):
        pass

    def pool(count, *_):
        raise Counted(count)

    cli("table --orders 2 --amax 1 --rs 4")  # its imports must see the true platform
    monkeypatch.setattr("concurrent.futures.ProcessPoolExecutor", pool)
    monkeypatch.setattr(os, "cpu_count", lambda: 128)
    monkeypatch.setattr(sys, "platform", platform)
    with pytest.raises(Counted, match=r"^61$"):
        cli("table", "--orders", "2-90", "--amax", 1, "--rs", 4, *jobs)
