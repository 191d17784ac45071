"""Every family's ladder at 100 digits, against the Pascal of speed.py at the same order."""

import time
from functools import partial
from itertools import product

from timing import best_time, ladder_digits

from symfilter import UnrealisableError
from symfilter.families import STANDARD

ORDERS = (8, 25, 100, 199)
RIPPLES = ("0.01", "0.1", "3")
STOP_BANDS = ({"stopband": 3}, {"stopband": "1.05"})
SOURCES = ("10", "limit", "0")  # `limit` is equal terminations, where the order allows them


def share(unit, **options):
    """None if there is no such ladder. A short time is the best of three."""
    job = partial(ladder_digits, digits=100, **options)
    try:
        seconds = best_time(job, 1)[0]
    except UnrealisableError:
        return None
    return (min(seconds, best_time(job, 2)[0]) if seconds < 0.2 else seconds) / unit


def main():
    usual = partial(ladder_digits, amax="0.5", rs="0.1", digits=100)
    units = {order: best_time(partial(usual, order=order), 5)[0] for order in ORDERS}
    print(f"{'the worst ratio at order':24}" + "".join(f"{order:8}" for order in ORDERS))
    print(f"{'Pascal, ms':24}" + "".join(f"{1000 * unit:8.0f}" for unit in units.values()))
    for name, family in STANDARD.items():
        cells, refused, start = [], 0, time.perf_counter()
        for order, unit in units.items():
            given = {"family": name, "order": order + order % family.orders.step}
            points = product(RIPPLES, SOURCES, STOP_BANDS if family.needs_stop_band else [{}])
            found = [share(unit, amax=a, rs=r, **stop, **given) for a, r, stop in points]
            refused += found.count(None) * (given["order"] in family.orders)
            cells.append(f"{max(filter(None, found)):8.1f}" if any(found) else " " * 8)
        print(
            f"{name:24}{''.join(cells)}  {refused} refused, {time.perf_counter() - start:.0f} s",
            flush=True,
        )
    crowded = {"family": "elliptic", "amax": "0.1", "amin": 120}
    cells = [f"{share(unit, order=order, **crowded):8.1f}" for order, unit in units.items()]
    print(f"{'elliptic, at 120 dB':24}{''.join(cells)}")


if __name__ == "__main__":
    main()
