"""How the benchmarks take a time."""

import os
import subprocess
import sys
import time

import symfilter
from symfilter.families import equiripple_phase, linear_phase, pascal_polynomial

CACHES = [
    each
    for module in (equiripple_phase, linear_phase, pascal_polynomial)
    for each in vars(module).values()
    if hasattr(each, "cache_clear")
]


def ladder_digits(**options):
    """The whole job: from the specification to the elements as text."""
    result = symfilter.design(**options)
    return [part.value.decimal(result.digits) for part in result.ladder.elements]


def best_time(job, runs):
    """The least of several times, each with symfilter's caches emptied, and the job's result."""
    times = []
    for _ in range(runs):
        for cache in CACHES:
            cache.cache_clear()
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return min(times), result


def process(arguments, runs):
    """The command's least seconds as a whole process, its peak megabytes, and its exit status."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        command = [sys.executable, "-m", "symfilter", *arguments]
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        times.append(time.perf_counter() - start)
    return min(times), usage.ru_maxrss / 1024, os.waitstatus_to_exitcode(status)
