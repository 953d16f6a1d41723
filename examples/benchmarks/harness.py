"""What the benchmarks share: running the Java side, and printing one table."""

import csv
import io
import os
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class JavaRun:
    """The CSV that a benchmark class printed, and the peak memory of its process."""

    rows: list[dict[str, str]]
    peak_megabytes: float


def class_path() -> str:
    """The jars that `mvn package` made, unless BLOCKWISE_CLASSPATH names others."""
    return os.environ.get("BLOCKWISE_CLASSPATH", str(ROOT / "examples" / "target" / "lib" / "*"))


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
