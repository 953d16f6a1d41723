"""Benders decomposition with integers, beside HiGHS on the whole model.

Usage: BLOCKWISE_INTEGER=FOLDER python benders.py [--limit SECONDS] [--alone] [PATTERN...]

The folder holds the public integer problems and an optima.csv that lists them. Patterns such as
"cap4*" or "sslp_10_50*" choose among the sets cflp and siplib. Each side is timed once, from the
model in memory to its answer; ours in a new JVM, with the loading of the native solvers. HiGHS is
stopped at twelve times our time, but not before five seconds; its ratio is then a lower bound.
The script fails if one of our answers or bounds is wrong.
"""

import argparse
import math
import sys
import tempfile
from pathlib import Path

from harness import IntegerProblem, apart, highs_on_file, integer_problems, java, print_table

ACCURACY = 1e-6
LEAD_OVER_HIGHS = 12
LEAST_HIGHS_SECONDS = 5


def is_right(ours: dict[str, str], optimum: float) -> bool:
    """Whether a proof is of the optimum, and any other run has it between its bounds."""
    slack = ACCURACY * max(1, abs(optimum))
    objective, bound = float(ours["objective"]), float(ours["bound"])
    if ours["status"] == "SOLVED":
        return max(abs(objective - optimum), abs(bound - optimum)) <= slack
    return ours["status"] not in ("INFEASIBLE", "UNBOUNDED") and not bound > optimum + slack


def measure(problem: IntegerProblem, options: argparse.Namespace) -> dict[str, object]:
    with tempfile.TemporaryDirectory() as scratch:
        whole = str(Path(scratch, "whole.mps"))
        run = java("BendersBenchmark", str(options.limit), whole, *map(str, problem.files))
        ours = run.rows[0]
        seconds = float(ours["seconds"])
        ending, highs_seconds, highs_cpu = "", math.nan, math.nan
        if not options.alone and ours["status"] != "REFUSED":
            limit = max(LEAST_HIGHS_SECONDS, LEAD_OVER_HIGHS * seconds)
            peer = apart(highs_on_file, whole, ACCURACY, limit)
            ending = "solved" if peer.solved else "stopped"
            highs_seconds, highs_cpu = peer.seconds, peer.cpu
    row: dict[str, object] = {
        "problem": problem.name,
        "status": ours["status"] if is_right(ours, problem.optimum) else "WRONG",
        "objective": f"{float(ours['objective']):.10g}",
        "iterations": ours["iterations"],
        "MB": round(run.peak_megabytes),
        "seconds": seconds,
        "HiGHS": ending,
        "HiGHS seconds": highs_seconds,
        "times faster": highs_seconds / seconds,
        "CPU seconds": float(ours["cpu"]),
        "HiGHS CPU seconds": highs_cpu,
    }
    print(*row.values(), file=sys.stderr)
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help="of the problems' names")
    parser.add_argument("--limit", type=float, default=300, help="our seconds on each problem")
    parser.add_argument("--alone", action="store_true", help="without HiGHS")
    options = parser.parse_args()
    problems = integer_problems(("cflp", "siplib"), options.patterns)
    table = [measure(problem, options) for problem in problems]
    print_table(table)
    if any(row["status"] == "WRONG" for row in table):
        raise SystemExit("An answer or a bound is wrong.")


if __name__ == "__main__":
    main()
