"""Linearization on many nonlinear blocks, beside IPOPT on the whole model.

Usage: linearization.py [BLOCKS ...]    (default: 100 1000 10000; needs casadi and numpy)

IPOPT runs on one thread with exact sparse second derivatives, and its time leaves out building
them. Ours is timed on one thread, and on the default of one a core. Each time is the best of
several solves of one model; "first" is the first in a new JVM, which also compiles the formulas.
"""

import os
import sys
import time
from dataclasses import dataclass

os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import casadi
import harness
import numpy as np

PRODUCTS = 5
RESOURCES = 5


@dataclass(frozen=True)
class Peer:
    """What IPOPT found, and its best time."""

    objective: float
    seconds: float


def data(count: int, index: int) -> casadi.DM:
    """One number in [0, 1) for each plant, as in LinearizationBenchmark."""
    return casadi.DM(np.arange(1, count + 1) * np.sqrt(index + 2.1) % 1)


def ipopt(count: int) -> Peer:
    """States the model of LinearizationBenchmark, and solves it twice."""
    variables = casadi.SX.sym("x", PRODUCTS, count)
    x = [variables[j, :].T for j in range(PRODUCTS)]
    cost = casadi.exp(0.2 * sum(x))
    for j in range(PRODUCTS):
        cost += (0.1 + 0.4 * data(count, 5 + j)) * x[j] ** 2
        cost -= (2 + 8 * data(count, j)) * casadi.log(1 + x[j])
    rows = [sum(product**2 for product in x) - (4 + 8 * data(count, 10))]
    for k in range(RESOURCES):
        use = sum(
            (2 if j == k else 0.5)
            * data(count, 11 + PRODUCTS * k + j)
            * x[j] ** (1 if k < 3 else 2)
            for j in range(PRODUCTS)
        )
        rows.append(casadi.sum1(use) - 1.5 * count)
    solver = casadi.nlpsol(
        "plants",
        "ipopt",
        {"x": casadi.vec(variables), "f": casadi.sum1(cost), "g": casadi.vertcat(*rows)},
        {"print_time": False, "ipopt": {"print_level": 0, "sb": "yes", "tol": 1e-8}},
    )
    runs = []
    for _ in range(2):
        began = time.perf_counter()
        answer = solver(x0=1, lbx=0, ubx=10, ubg=0)
        runs.append(Peer(float(answer["f"]), time.perf_counter() - began))
        if not solver.stats()["success"]:
            raise SystemExit(f"IPOPT ended with {solver.stats()['return_status']}.")
    return min(runs, key=lambda run: run.seconds)


def main() -> None:
    """Prints one row for each size; growth is against the row before."""
    rows: list[dict[str, object]] = []
    before: tuple[float, float] | None = None
    for count in [int(word) for word in sys.argv[1:]] or [100, 1000, 10000]:
        solves = max(6, 20000 // count)
        alone, ours = (
            harness.java("LinearizationBenchmark", str(count), str(threads), str(solves)).rows[0]
            for threads in (1, os.cpu_count())
        )
        if ours["status"] != "SOLVED":
            raise SystemExit(f"Linearization ended as {ours['status']} on {count} blocks.")
        peer = ipopt(count)
        seconds, megabytes = float(ours["seconds"]), float(ours["megabytes"])
        rows.append(
            {
                "blocks": count,
                "iterations": ours["iterations"],
                "first s": float(ours["first"]),
                "best s": seconds,
                "IPOPT s": peer.seconds,
                "first / IPOPT": float(ours["first"]) / peer.seconds,
                "best / IPOPT": seconds / peer.seconds,
                "one thread / IPOPT": float(alone["seconds"]) / peer.seconds,
                "time growth": seconds / before[0] if before else "",
                "live MB": megabytes,
                "memory growth": megabytes / before[1] if before else "",
                "objective differs by": abs(float(ours["objective"]) / peer.objective - 1),
            }
        )
        before = (seconds, megabytes)
    harness.print_table(rows)


if __name__ == "__main__":
    main()
