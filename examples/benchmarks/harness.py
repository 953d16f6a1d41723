"""What the benchmarks share: running the Java side, timing a peer, and printing one table."""

import csv
import io
import multiprocessing
import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class JavaRun:
    """The CSV that a benchmark class printed, and the peak memory of its process."""

    rows: list[dict[str, str]]
    peak_megabytes: float


@dataclass(frozen=True)
class Timing:
    """A peer's run."""

    solved: bool
    seconds: float
    cpu: float


def timed(solve: Callable[[], object], solved: Callable[[], bool]) -> Timing:
    began, cpu = time.perf_counter(), time.process_time()
    solve()
    return Timing(solved(), time.perf_counter() - began, time.process_time() - cpu)


def highs_on_file(file: str, gap: float, limit: float) -> Timing:
    """HiGHS on an integer problem in one piece, to a relative gap or a limit in seconds."""
    import highspy  # not every benchmark needs it

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", gap)
    highs.setOptionValue("time_limit", limit)
    highs.readModel(file)
    return timed(highs.run, lambda: highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def apart(peer: Callable[..., Timing], *arguments: object) -> Timing:
    """Runs a peer in a new process, since a later child's peak memory starts from its parent's."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(peer, *arguments).result()


@dataclass(frozen=True)
class IntegerProblem:
    """A public integer problem, as optima.csv lists it."""

    name: str
    collection: str
    files: list[Path]
    optimum: float


def integer_problems(collections: Sequence[str], patterns: Sequence[str]) -> list[IntegerProblem]:
    """The problems of these collections whose name or collection matches a pattern."""
    if "BLOCKWISE_INTEGER" not in os.environ:
        raise SystemExit("Set BLOCKWISE_INTEGER to the folder of the public integer problems.")
    folder = Path(os.environ["BLOCKWISE_INTEGER"])
    with (folder / "optima.csv").open(encoding="utf-8") as listing:
        problems = [
            IntegerProblem(
                row["name"],
                row["set"],
                [folder / row["set"] / name for name in row["files"].split()],
                float(row["optimum"]),
            )
            for row in csv.DictReader(listing)
            if row["set"] in collections
            and any(fnmatch(row["name"], pattern) or row["set"] == pattern for pattern in patterns)
        ]
    if not problems:
        raise SystemExit(f"No problem in optima.csv matches. Give a name, or one of {collections}.")
    return problems


def class_path() -> str:
    """The jars that `mvn package` made, unless BLOCKWISE_CLASSPATH names others."""
    return os.environ.get("BLOCKWISE_CLASSPATH", str(ROOT / "examples" / "target" / "lib" / "*"))


def install_kernel(prefix: Path, jars: str) -> Path:
    """Registers the kernel in these jars under a private prefix; returns the kernels' folder."""
    command = ["java", "-cp", jars, "dev.blockwise.cli.Main", "install", "--prefix", str(prefix)]
    subprocess.run(command, check=True, stdout=sys.stderr)
    return prefix / "share" / "jupyter" / "kernels"


def java(name: str, *arguments: str, options: Sequence[str] = ()) -> JavaRun:
    """Runs a class of dev.blockwise.examples.benchmarks in a JVM of its own."""
    main = f"dev.blockwise.examples.benchmarks.{name}"
    command = ["java", *options, "-cp", class_path(), main, *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{name} failed. Build the project first, with `mvn package`.")
    return JavaRun(list(csv.DictReader(io.StringIO(output))), usage.ru_maxrss / 1024)


def print_table(rows: Sequence[Mapping[str, object]]) -> None:
    """Prints the rows as a Markdown table."""
    columns = list(rows[0])
    print("| " + " | ".join(columns) + " |")
    print("|" + " --- |" * len(columns))
    for row in rows:
        print("| " + " | ".join(_text(row[column]) for column in columns) + " |")


def _text(value: object) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(value)
