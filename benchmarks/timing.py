"""The one way that the benchmarks take a time."""

import time

from symfilter.families.pascal import pascal_polynomial


def best_time(job, runs):
    """The least of several times, each with symfilter's cache emptied, and the job's result."""
    times = []
    for _ in range(runs):
        pascal_polynomial.cache_clear()
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return min(times), result
