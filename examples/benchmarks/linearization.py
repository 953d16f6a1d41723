"""Linearization on many nonlinear blocks in a real kernel, beside CasADi with IPOPT.

Usage: linearization.py [--blocks N] [--rounds N] [--growth FACTOR] [WAY ...]
(needs casadi, numpy and jupyter_client)

The folder plants has one model written in three ways. Each gets a new kernel, which rests and then
runs one cell that states the model and one that solves it. Times are the client's, so they include
compiling the cells. IPOPT runs on one thread with exact sparse second derivatives; building those
counts in its whole time, and not in a solve. Memory is what the live heap has gained in mid-run,
with the model as stated. Growth is the whole time on a larger model, as a multiple; 1 skips it.

A shared machine's speed drifts, so each round times the peer anew and then every way. Both sides'
warm time is the least of as many solves, and each figure is the median over the rounds.
"""

import argparse
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import casadi
import harness
import numpy as np
from jupyter_client.blocking import BlockingKernelClient
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

PRODUCTS = 5
RESOURCES = 5
WAYS = ("expr", "formulas", "sets")
CELLS = Path(__file__).parent / "plants"
REST_SECONDS = 8
WARM_SOLVES = 4
SOLVE = "Result result = new Linearization().solve(m);"
LIVE_BYTES = """System.gc();
System.out.print(java.lang.management.ManagementFactory.getMemoryPoolMXBeans().stream()
    .filter(pool -> pool.getType() == java.lang.management.MemoryType.HEAP)
    .mapToLong(pool -> pool.getCollectionUsage().getUsed()).sum());"""


@dataclass(frozen=True)
class Times:
    """The seconds to state a model, to solve it first and to solve it at best; and its optimum."""

    stating: float
    first: float
    warm: float
    objective: float

    @property
    def whole(self) -> float:
        """From the first statement to the answer."""
        return self.stating + self.first


def data(count: int, index: int) -> casadi.DM:
    """One number in [0, 1) for each plant, as in plants/data.jsh."""
    return casadi.DM(np.arange(1, count + 1) * np.sqrt(index + 2.1) % 1)


def ipopt(count: int) -> Times:
    """States the model of the folder plants, and solves it first and warm."""
    began = time.perf_counter()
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
    stating = time.perf_counter() - began
    solves = []
    for _ in range(1 + WARM_SOLVES):
        began = time.perf_counter()
        answer = solver(x0=1, lbx=0, ubx=10, ubg=0)
        solves.append(time.perf_counter() - began)
        if not solver.stats()["success"]:
            raise SystemExit(f"IPOPT ended with {solver.stats()['return_status']}.")
    return Times(stating, solves[0], min(solves), float(answer["f"]))


@contextmanager
def rested_kernel(specs: KernelSpecManager) -> Iterator[BlockingKernelClient]:
    """A new kernel that knows the plants' data, and has then been idle."""
    manager = KernelManager(kernel_name="blockwise", kernel_spec_manager=specs)
    manager.start_kernel()
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(120)
        printed(client, (CELLS / "data.jsh").read_text())
        time.sleep(REST_SECONDS)
        yield client
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def printed(client: BlockingKernelClient, code: str) -> str:
    """Runs a cell, and returns what it printed."""
    outputs: list[dict] = []
    reply = client.execute_interactive(code, timeout=1200, output_hook=outputs.append)["content"]
    if reply["status"] != "ok":
        raise SystemExit(f"A cell failed: {reply}")
    return "".join(output["content"].get("text", "") for output in outputs)


def seconds(client: BlockingKernelClient, code: str) -> float:
    """How long a student waits for a cell."""
    began = time.perf_counter()
    printed(client, code)
    return time.perf_counter() - began


def blockwise(client: BlockingKernelClient, way: str, count: int, warm_solves: int) -> Times:
    """States the model and solves it, and then solves it so many times more."""
    stating = seconds(client, (CELLS / f"{way}.jsh").read_text().replace("COUNT", str(count)))
    solves = [seconds(client, SOLVE) for _ in range(1 + warm_solves)]
    ending = printed(client, 'System.out.print(result.status() + " " + result.objective());')
    status, objective = ending.split()
    if status != "SOLVED":
        raise SystemExit(f"Linearization ended as {status} on {count} blocks.")
    return Times(stating, solves[0], min(solves), float(objective))


def live_bytes(client: BlockingKernelClient) -> int:
    """The serial collector leaves some garbage in place, except at every fourth collection."""
    return min(int(printed(client, LIVE_BYTES)) for _ in range(4))


def figures(
    specs: KernelSpecManager, way: str, count: int, growth: int, peer: Times, empty: int
) -> dict[str, float]:
    """Every figure for one way to write the model, given the live bytes of a kernel without one."""
    with rested_kernel(specs) as client:
        ours = blockwise(client, way, count, WARM_SOLVES)
        printed(client, "Run run = new Linearization().start(m); run.step(); run.step();")
        held = live_bytes(client) - empty
    found = {
        "stating s": ours.stating,
        "first solve s": ours.first,
        "warm s": ours.warm,
        "whole / peer": ours.whole / peer.whole,
        "first / peer": ours.first / peer.first,
        "warm / peer": ours.warm / peer.warm,
        "KB a block": held / count / 1000,
        "objective differs by": abs(ours.objective / peer.objective - 1),
    }
    if growth > 1:
        with rested_kernel(specs) as client:
            larger = blockwise(client, way, growth * count, 0)
        found[f"time for {growth} times the blocks"] = larger.whole / ours.whole
    return found


def medians(rounds: list[dict[str, float]]) -> dict[str, float]:
    return {name: statistics.median(one[name] for one in rounds) for name in rounds[0]}


def main() -> None:
    """Prints each round as it ends, and then one row for each way."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--blocks", type=int, default=10_000)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--growth", type=int, default=10)
    parser.add_argument("ways", nargs="*", default=WAYS, metavar="WAY", help=", ".join(WAYS))
    options = parser.parse_args()
    # The peer, too, has loaded its code before it is timed.
    ipopt(10)
    rounds: dict[str, list[dict[str, float]]] = {way: [] for way in options.ways}
    with tempfile.TemporaryDirectory() as prefix:
        kernels = harness.install_kernel(Path(prefix), harness.class_path())
        specs = KernelSpecManager(kernel_dirs=[str(kernels)])
        with rested_kernel(specs) as client:
            empty = live_bytes(client)
        for _ in range(options.rounds):
            peer = ipopt(options.blocks)
            print("CasADi with IPOPT:", peer, file=sys.stderr)
            for way, found in rounds.items():
                found.append(figures(specs, way, options.blocks, options.growth, peer, empty))
                print(way, *(f"{value:.3g}" for value in found[-1].values()), file=sys.stderr)
    harness.print_table([{"way": way, **medians(found)} for way, found in rounds.items()])


if __name__ == "__main__":
    main()
