"""Branch-and-price beside GCG, with the same decomposition, and HiGHS on the whole model.

Usage: BLOCKWISE_INTEGER=FOLDER python branch_and_price.py [--limit S] [--alone] [PATTERN...]

The folder holds the public integer problems and an optima.csv that lists them. Patterns such as
"u120_0*" or "gapc_1 min" choose among them. It needs highspy, pygcgopt==0.4.0 and pyscipopt==5.2.1.

All three read the same file, each in a new process, and are timed from the model in memory to the
answer. Our time includes loading the native solvers and warming up the JVM. A run that reaches its
limit counts with that time, and HiGHS is stopped at ten times ours or a second. The script fails
if one of our answers or bounds is wrong.
"""

import argparse
import statistics
import sys
import tempfile
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from harness import (
    IntegerProblem,
    Timing,
    apart,
    highs_on_file,
    integer_problems,
    java,
    print_table,
    timed,
)

SETS = ("gap", "binpack", "dec")
EVERYTHING = ["gap[0-9bc]*", "u120*", "dec"]
COMPARED = ("u120", "gapb", "gapc")
LEAD_OVER_HIGHS = 10
ACCURACY = 1e-6


def total(terms: Sequence[tuple[float, str]]) -> str:
    return "\n  ".join(f"{factor:+g} {name}" for factor, name in terms)


def write(
    stem: Path, objective: str, blocks: list[str], shared: list[str], names: list[str]
) -> None:
    """Writes a binary model as an LP file, and as a .dec file with one row in each block."""
    rows = [f" block{k}: {row}" for k, row in enumerate(blocks)]
    rows += [f" shared{i}: {row}" for i, row in enumerate(shared)]
    text = [objective, "Subject To", *rows, "Binaries", *(f" {name}" for name in names), "End", ""]
    stem.with_suffix(".lp").write_text("\n".join(text), encoding="utf-8")
    dec = ["PRESOLVED", "0", "NBLOCKS", str(len(blocks))]
    dec += [f"BLOCK {k + 1}\nblock{k}" for k in range(len(blocks))]
    dec += ["MASTERCONSS", *(f"shared{i}" for i in range(len(shared))), ""]
    stem.with_suffix(".dec").write_text("\n".join(dec), encoding="utf-8")


def take(words: Iterator[str], count: int) -> list[float]:
    return [float(word) for word in islice(words, count)]


def write_assignment(file: Path, name: str, stem: Path) -> None:
    words = iter(file.read_text(encoding="utf-8").split()[1:])
    for _ in range(int(name.split()[0].split("_")[1])):
        agents, jobs = map(int, take(words, 2))
        costs = take(words, agents * jobs)
        uses = [take(words, jobs) for _ in range(agents)]
        capacities = take(words, agents)
    x = [[f"x_{i}_{j}" for j in range(jobs)] for i in range(agents)]
    names = [variable for own in x for variable in own]
    sense = "Maximize" if name.endswith("max") else "Minimize"
    write(
        stem,
        f"{sense}\n cost: {total(list(zip(costs, names)))}",
        [
            f"{total(list(zip(use, own)))} <= {capacity:g}"
            for use, own, capacity in zip(uses, x, capacities)
        ],
        [f"{total([(1, own[j]) for own in x])} = 1" for j in range(jobs)],
        names,
    )


def first_fit_decreasing(sizes: list[float], capacity: float) -> int:
    loads: list[float] = []
    for size in sorted(sizes, reverse=True):
        fitting = next((k for k, load in enumerate(loads) if load + size <= capacity), len(loads))
        if fitting == len(loads):
            loads.append(0)
        loads[fitting] += size
    return len(loads)


def write_bin_packing(file: Path, name: str, stem: Path) -> None:
    """The model has as many bins as first fit decreasing needs."""
    everything = file.read_text(encoding="utf-8").split()
    words = iter(everything[everything.index(name) + 1 :])
    capacity, count, _ = take(words, 3)
    sizes = take(words, int(count))
    used = [f"y_{k}" for k in range(first_fit_decreasing(sizes, capacity))]
    x = [[f"x_{k}_{i}" for i in range(len(sizes))] for k in range(len(used))]
    write(
        stem,
        f"Minimize\n bins: {total([(1, y) for y in used])}",
        [f"{total([(-capacity, y), *zip(sizes, own)])} <= 0" for y, own in zip(used, x)],
        [f"{total([(1, own[i]) for own in x])} = 1" for i in range(len(sizes))],
        used + [variable for own in x for variable in own],
    )


def files_of(problem: IntegerProblem, stem: Path) -> list[str]:
    files = problem.files
    if problem.collection != "dec":
        writer = write_assignment if problem.collection == "gap" else write_bin_packing
        writer(files[0], problem.name, stem)
        files = [stem.with_suffix(".lp"), stem.with_suffix(".dec")]
    return [str(file) for file in files]


def run_gcg(files: list[str], limit: float) -> Timing:
    import pygcgopt

    model = pygcgopt.Model()
    model.hideOutput()
    for file in files:
        model.readProblem(file)
    model.setParam("limits/time", limit)
    return timed(model.optimize, lambda: model.getStatus() == "optimal")


def run_highs(files: list[str], limit: float) -> Timing:
    return highs_on_file(files[0], ACCURACY, limit)


def is_right(ours: dict[str, str], problem: IntegerProblem) -> bool:
    """Whether we solved it to the known optimum, or ran out of time with a true bound."""
    optimum, bound = problem.optimum, float(ours["bound"])
    slack = ACCURACY * max(1, abs(optimum))
    if ours["status"] == "SOLVED":
        return max(abs(float(ours["objective"]) - optimum), abs(bound - optimum)) <= 2 * slack
    return ours["status"] == "TIME_LIMIT" and float(ours["sense"]) * (bound - optimum) <= slack


def measure(
    files: list[str], problem: IntegerProblem, limit: float, alone: bool
) -> dict[str, object]:
    run = java("BranchAndPriceBenchmark", *files, str(limit))
    ours = run.rows[0]
    seconds = float(ours["seconds"])
    row: dict[str, object] = {
        "problem": problem.name,
        "status": ours["status"] if is_right(ours, problem) else "WRONG",
        "bound": f"{float(ours['bound']):.9g}",
        "nodes": ours["nodes"],
        "MB": round(run.peak_megabytes),
        "seconds": seconds,
        "CPU": float(ours["cpu"]),
    }
    limits = {"GCG": limit, "HiGHS": min(limit, max(1, LEAD_OVER_HIGHS * seconds))}
    for name, solver in () if alone else (("GCG", run_gcg), ("HiGHS", run_highs)):
        theirs = apart(solver, files, limits[name])
        row[name] = "solved" if theirs.solved else "stopped"
        row[f"{name} seconds"] = theirs.seconds
        row[f"{name} CPU"] = theirs.cpu
    print(*row.values(), file=sys.stderr)
    return row


def summary(name: str, rows: list[dict[str, object]]) -> dict[str, object]:
    def ratio(ours: str, theirs: str) -> float:
        return statistics.geometric_mean(float(str(r[ours])) / float(str(r[theirs])) for r in rows)

    return {
        "set": name,
        "problems": len(rows),
        "we solved": sum(row["status"] == "SOLVED" for row in rows),
        "GCG solved": sum(row["GCG"] == "solved" for row in rows),
        "HiGHS solved": sum(row["HiGHS"] == "solved" for row in rows),
        "time / GCG's": ratio("seconds", "GCG seconds"),
        "CPU / GCG's": ratio("CPU", "GCG CPU"),
        "time / HiGHS's": ratio("seconds", "HiGHS seconds"),
        "most MB": max(int(str(row["MB"])) for row in rows),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="*", default=EVERYTHING, help="of names, or a set")
    parser.add_argument("--limit", type=float, default=120, help="seconds for each run")
    parser.add_argument("--alone", action="store_true", help="without GCG and HiGHS")
    options = parser.parse_args()
    problems = integer_problems(SETS, options.patterns)
    with tempfile.TemporaryDirectory() as scratch:
        table = [
            measure(files_of(p, Path(scratch, "model")), p, options.limit, options.alone)
            for p in problems
        ]
    print_table(table)
    sets = {
        name: [row for row in table if str(row["problem"]).startswith(name)] for name in COMPARED
    }
    if not options.alone and any(sets.values()):
        print()
        print_table([summary(name, rows) for name, rows in sets.items() if rows])
    if any(row["status"] == "WRONG" for row in table):
        raise SystemExit("An answer or a bound is wrong.")


if __name__ == "__main__":
    main()
