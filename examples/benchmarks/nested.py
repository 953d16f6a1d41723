"""Nested decomposition beside HiGHS on the deterministic equivalent.

Usage: BLOCKWISE_SMPS=FOLDER python nested.py [--tolerance T] [--limit SECONDS] [NAME...]

The folder holds the public SMPS files and an optima.csv that lists them. Each side is timed once,
from a model in memory to its answer. Blockwise starts in a fresh JVM and uses every core.
Where HiGHS reaches its time limit, the ratio is a lower bound.
"""

import argparse
import csv
import math
import os
import sys
import tempfile
import time
from pathlib import Path

import highspy
import numpy as np
from harness import java, print_table

LARGEST = ["stormg2-1000", "pltexpa-4-16", "pltexpa-6-6"]


def deterministic_equivalent(files: list[str]) -> highspy.HighsLp:
    with tempfile.TemporaryDirectory() as folder:
        exported = Path(folder, "equivalent")
        java("NestedBenchmark", *files, str(exported))
        numbers = np.fromfile(exported, dtype=">f8").astype(float)
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_, lp.offset_ = int(numbers[0]), int(numbers[1]), numbers[2]
    columns, rows, entries = np.split(numbers[3:], np.cumsum([3 * lp.num_col_, 3 * lp.num_row_]))
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = columns.reshape(-1, 3).T.copy()
    lp.row_lower_, lp.row_upper_, lengths = rows.reshape(-1, 3).T.copy()
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)
    lp.a_matrix_.index_ = entries[0::2].astype(np.int32)
    lp.a_matrix_.value_ = entries[1::2].copy()
    return lp


def solve_with_highs(
    lp: highspy.HighsLp, tolerance: float, limit: float
) -> tuple[float, float, float]:
    """The objective (NaN at the time limit), the seconds and the CPU seconds."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("primal_feasibility_tolerance", tolerance)
    highs.setOptionValue("dual_feasibility_tolerance", tolerance)
    highs.setOptionValue("time_limit", limit)
    highs.passModel(lp)
    began, cpu_before = time.perf_counter(), time.process_time()
    highs.run()
    seconds, cpu = time.perf_counter() - began, time.process_time() - cpu_before
    if highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
        return math.nan, seconds, cpu
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise SystemExit(f"HiGHS ended as {highs.getModelStatus()}.")
    return highs.getInfo().objective_function_value, seconds, cpu


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=LARGEST)
    parser.add_argument("--tolerance", type=float, default=1e-10, help="HiGHS's, primal and dual")
    parser.add_argument("--limit", type=float, default=120, help="HiGHS's seconds on each problem")
    options = parser.parse_args()
    if "BLOCKWISE_SMPS" not in os.environ:
        raise SystemExit("Set BLOCKWISE_SMPS to the folder of the public SMPS files.")
    folder = Path(os.environ["BLOCKWISE_SMPS"])
    with (folder / "optima.csv").open(encoding="utf-8") as listing:
        problems = {
            row["name"]: [str(folder / row[part]) for part in ("core", "time", "stoch")]
            for row in csv.DictReader(listing)
        }
    names = options.names
    if unknown := [name for name in names if name not in problems]:
        raise SystemExit(f"optima.csv does not list {', '.join(unknown)}.")
    # These come first: a child's peak memory starts from its parent's, which HiGHS makes large.
    runs = {name: java("NestedBenchmark", *problems[name]) for name in names}
    table = []
    for name, run in runs.items():
        ours = run.rows[0]
        objective, seconds, cpu = solve_with_highs(
            deterministic_equivalent(problems[name]), options.tolerance, options.limit
        )
        print(f"{name}: {float(ours['seconds']):.1f} s, HiGHS {seconds:.1f} s", file=sys.stderr)
        table.append(
            {
                "problem": name,
                "status": ours["status"],
                "difference": abs(float(ours["objective"]) / objective - 1),
                "LP solves": ours["solves"],
                "MB": round(run.peak_megabytes),
                "seconds": float(ours["seconds"]),
                "HiGHS": "time limit" if math.isnan(objective) else "optimal",
                "HiGHS seconds": seconds,
                "times faster": seconds / float(ours["seconds"]),
                "CPU seconds": float(ours["cpu"]),
                "HiGHS CPU seconds": cpu,
            }
        )
    print_table(table)


if __name__ == "__main__":
    main()
