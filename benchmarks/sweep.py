"""Every family's ladder at 100 digits, against the Pascal of speed.py at the same order."""

from functools import partial
from itertools import product
from statistics import median

from timing import best_time, ladder_digits

from symfilter import UnrealisableError
from symfilter.families import STANDARD

ORDERS = (8, 25, 100, 199)
RIPPLES = ("0.01", "0.1", "3")
STOP_BANDS = ({"stopband": 3}, {"stopband": "1.05"}, {"amin": 120})
SOURCES = ("10", "limit", "0")  # `limit` is equal terminations, where the order allows them


def usual(order):
    return partial(ladder_digits, order=order, amax="0.5", rs="0.1", digits=100)


def ratio(turns, **options):
    """The median of so many turns with Pascal, as a shared machine's speed drifts; 0 if refused."""
    job, unit = partial(ladder_digits, digits=100, **options), usual(options["order"])
    try:
        return median(best_time(job, 1)[0] / best_time(unit, 1)[0] for _ in range(turns))
    except UnrealisableError:
        return 0


def worst_ratio(family, order):
    """Each point is tried once, and the three slowest are measured again."""
    ripples = RIPPLES if family.has_ripple else (*RIPPLES, None)
    stops = STOP_BANDS if family.needs_stop_band else [{}]
    given = {"family": family.name, "order": order + order % family.orders.step}
    points = [given | {"amax": a, "rs": r, **x} for a, r, x in product(ripples, SOURCES, stops)]
    points.sort(key=lambda point: ratio(1, **point))
    return max(ratio(3 if order > 50 else 9, **point) for point in points[-3:])


def main():
    print(f"{'the worst ratio at order':24}" + "".join(f"{order:8}" for order in ORDERS))
    units = (best_time(usual(order), 5)[0] for order in ORDERS)
    print(f"{'Pascal, ms':24}" + "".join(f"{1000 * unit:8.0f}" for unit in units))
    for name, family in STANDARD.items():
        worst = (worst_ratio(family, order) for order in ORDERS if order <= family.orders[-1])
        print(f"{name:24}" + "".join(f"{each:8.1f}" for each in worst), flush=True)


if __name__ == "__main__":
    main()
