"""The r-algorithm on the extended reduction of the chain, beside IPOPT on the composed formulas.

Usage: python examples/benchmarks/chain.py [PASSES]     (needs casadi)

Both start from the paper's point. IPOPT has exact first and second derivatives and its default
options. A time is the least processor time of a warm solve, without building the model.
"""

import csv
import os
import sys
import time

from harness import ROOT, java, print_table

PIECES = 10
Link = dict[str, float]


def read_links() -> list[Link]:
    with (ROOT / "datasets" / "chain-links.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return [{name: float(cell) for name, cell in row.items() if cell} for row in rows]


def divided(links: list[Link]) -> list[Link]:
    """Each link cut into equal pieces, of which the first keeps the ceiling."""
    pieces = []
    for link in links:
        shared = {name: link[name] / PIECES for name in ("length", "hinge_mass")}
        pieces += [link | shared] + [shared | {"strength": link["strength"]}] * (PIECES - 1)
    return pieces


def ipopt(links: list[Link], variant: int, passes: int) -> tuple[float, float]:
    """The span, or NaN if IPOPT fails, and the milliseconds."""
    # Idle BLAS threads would count as IPOPT's processor time.
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    import casadi

    n = len(links)
    z = casadi.SX.sym("z", n + 2)
    fx, fy, x, y = z[0], z[1], 0, 15
    rows = [100 - casadi.sum1(z[2:])]
    for k, link in enumerate(links):
        tension = casadi.sqrt(fx**2 + fy**2)
        rows.append(tension - link["strength"])
        if variant == 2 and "start_ceiling" in link:
            rows.append(y - link["start_ceiling"])
        x += link["length"] * fx / tension
        y += link["length"] * fy / tension
        fy += 10 * (link["hinge_mass"] + z[2 + k])
    quiet = {"print_time": False, "ipopt": {"print_level": 0, "sb": "yes"}}
    solver = casadi.nlpsol("chain", "ipopt", {"x": z, "f": -x, "g": casadi.vertcat(*rows)}, quiet)
    start = [10, -3000, 20, 20] + [60 / (n - 2)] * (n - 2)
    times = []
    for _ in range(passes):
        began = time.process_time()
        answer = solver(x0=start, lbx=[0, -casadi.inf] + [0] * n, ubg=0)
        times.append(1000 * (time.process_time() - began))
    return -float(answer["f"]) if solver.stats()["success"] else float("nan"), min(times)


def main() -> None:
    links = read_links()
    table = []
    totals = {"1": [0.0, 0.0], "2": [0.0, 0.0]}
    for row in java("ChainBenchmark", sys.argv[1] if len(sys.argv) > 1 else "60").rows:
        n, ours = int(row["links"]), float(row["milliseconds"])
        small = n <= len(links)
        chain = links[:n] if small else divided(links)
        span, theirs = ipopt(chain, int(row["variant"]), 5 if small else 1)
        if small:
            totals[row["variant"]][0] += ours
            totals[row["variant"]][1] += theirs
        table.append(
            {name: row[name] for name in ("variant", "links", "status", "evaluations")}
            | {"span": f"{float(row['span']):.6f}", "IPOPT's span": f"{span:.6f}"}
            | {"ms": ours, "IPOPT's ms": theirs, "ratio": ours / theirs}
        )
    for variant, (ours, theirs) in totals.items():
        table.append(
            dict.fromkeys(table[0], "")
            | {"variant": variant, "links": "15 to 25"}
            | {"ms": ours, "IPOPT's ms": theirs, "ratio": ours / theirs}
        )
    print_table(table)


if __name__ == "__main__":
    main()
