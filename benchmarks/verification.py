"""How long a Pascal table takes to verify with its conventions inferred, and how that grows."""

from timing import best_time

import symfilter


def untitled_table(terminations):
    """Nine rows for each termination, with no family or ripple to go by."""
    keys = ",".join(str(2 + k / 4) for k in range(terminations))
    made = symfilter.table(orders="2-10", amax="0.5", rs=keys, digits=8)
    kept = [k for k, name in enumerate(made.columns) if name not in ("A_max", "R_L", "first")]
    return "\n".join(",".join(row[k] for k in kept) for row in (made.columns, *made.rows))


def main():
    times = []
    for rows in (45, 450):
        text = untitled_table(rows // 9)
        seconds, result = best_time(lambda text=text: symfilter.verify(text), runs=2)
        assert {cell.verdict for cell in result.cells} == {"correct"}
        times.append(seconds)
        print(f"verify {rows} rows: {seconds:.2f} s")
    print(f"ten times the rows cost {times[1] / times[0]:.1f} times as much")


if __name__ == "__main__":
    main()
