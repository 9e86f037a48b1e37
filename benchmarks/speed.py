#!/usr/bin/env python3
"""Times whole `limen analyze` processes, and the R baseline beside them, and prints the ratios.

Run it on a quiet Linux machine. docs/performance.md describes each measurement.
"""

import argparse
import os
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LIMEN = str(ROOT / "limen")
SIX = "0,0.25,0.5,0.75,1,1.25"
# Past this, one run stands for the median: noise is small beside it.
LONG_SECONDS = 40
# Three processes each compile their own code, which one analysis does not finish.
WARM_UP_RUNS = 3


def thresholds(count: int) -> str:
    return ",".join(f"{1.25 * k / (count - 1):.4f}" for k in range(count))


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float


def once(command: list[str], environment: dict[str, str]) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=os.environ | environment)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(command)}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


def measure(name: str, command: list[str], runs: int = 3, **environment: str) -> Cost:
    costs = [once(command, environment)]
    while len(costs) < runs and costs[0].seconds < LONG_SECONDS:
        costs.append(once(command, environment))
    cost = Cost(statistics.median(c.seconds for c in costs), statistics.median(c.mebibytes for c in costs))
    print(f"  {name}: {cost.seconds:.2f} s, {cost.mebibytes:.0f} MiB, {len(costs)} runs", flush=True)
    return cost


def ratio(name: str, value: float) -> None:
    print(f"{name}: {value:.2f}", flush=True)


class Bench:
    def __init__(self, folder: Path, baseline: str | None) -> None:
        self.folder = folder
        self.baseline = baseline
        self.known_default: Cost | None = None

    def data(self, rows: int, design: str = "missingness") -> str:
        path = self.folder / f"{design}-{rows}.csv"
        if not path.exists():
            subprocess.run([LIMEN, "simulate", design, "--rows", str(rows), "--out", path], check=True)
        return str(path)

    def analyze(self, *options: str, rows: int = 30_000, grid: str = thresholds(30)) -> list[str]:
        roles = ["--marker", "A", "--outcome", "Y", "--covariates", "W1,W2,W3"]
        return [LIMEN, "analyze", self.data(rows), *roles, "--thresholds", grid, "--format", "csv", "--quiet", *options]

    def r(self, rows: int, grid: str, runs: int) -> Cost:
        if self.baseline is None:
            raise SystemExit("this measurement needs --baseline")
        command = ["Rscript", self.baseline, self.data(rows), "A", "Y", "W1,W2,W3", grid, "gam"]
        return measure("R baseline", command, runs, OPENBLAS_NUM_THREADS="1")

    def default(self) -> Cost:
        self.known_default = self.known_default or measure("default", self.analyze())
        return self.known_default

    def versus_r(self) -> None:
        r = self.r(30_000, thresholds(30), 3).seconds
        ratio("R / same work", r / measure("gam", self.analyze("--learner", "gam", "--folds", "1")).seconds)
        ratio("R / default", r / self.default().seconds)

    def small(self) -> None:
        r = self.r(1_000, SIX, 7).seconds
        ratio("R / default, 1,000 rows", r / measure("default", self.analyze(rows=1_000, grid=SIX), 7).seconds)

    def xgboost(self) -> None:
        one, two = (measure(f"{n} threads", self.analyze("--learner", "xgboost", "--threads", n)) for n in "12")
        ratio("one thread / two", one.seconds / two.seconds)

    def xgboost_share(self) -> None:
        """Needs perf. The JVM has its own exp and log, so libm's and libstdc++'s samples are XGBoost's."""
        samples = str(self.folder / "perf.data")
        perf = ["perf", "record", "-q", "-e", "cpu-clock", "-F", "199", "-o", samples]
        once([*perf, *self.analyze("--learner", "xgboost")], {})
        report = subprocess.check_output(["perf", "report", "-q", "--stdio", "--sort", "dso", "-i", samples], text=True)
        shares = [(float(share), name) for share, name in re.findall(r"([\d.]+)%\s+(.*\S)", report)]
        print("  " + "; ".join(f"{name} {share}%" for share, name in shares[:8]))
        native = sum(share for share, name in shares if re.match(r"libxgboost|libm\.|libstdc|libgomp", name))
        ratio("percent of CPU in XGBoost", native)

    @contextmanager
    def server(self, *command: str) -> Iterator[str]:
        with tempfile.NamedTemporaryFile(dir=self.folder) as log:
            process = subprocess.Popen([*command, "--port=0", "--management-port=0"], stdout=log, stderr=log)
            try:
                while not (found := re.search(r"listening on ([\d.:]+)", Path(log.name).read_text())):
                    if process.poll() is not None:
                        raise SystemExit(Path(log.name).read_text())
                    time.sleep(0.1)
                yield found.group(1)
            finally:
                process.terminate()
                process.wait()

    def sockets(self) -> None:
        def warm(name: str, address: str) -> float:
            for _ in range(WARM_UP_RUNS):
                once(self.analyze("--server", address), {})
            return measure(name, self.analyze("--server", address)).seconds

        def jar(name: str, *settings: str) -> str:
            path = ROOT / f"{name}-service/target/limen-{name}-service.jar"
            return servers.enter_context(self.server("java", "-XX:+UseParallelGC", "-jar", str(path), *settings))

        with self.server(LIMEN, "serve") as address:
            one = warm("one process", address)
        with ExitStack() as servers:
            front = jar("inference", f"--nuisance-address={jar('nuisance')}", f"--targeting-address={jar('targeting')}")
            ratio("three processes / one", warm("three processes", front) / one)

    def rows(self) -> None:
        small, large = self.default(), measure("300,000 rows", self.analyze(rows=300_000))
        ratio("time, ten times the rows", large.seconds / small.seconds)
        ratio("memory, ten times the rows", large.mebibytes / small.mebibytes)

    def strategies(self) -> None:
        for strategy in ("pooled", "hazard"):
            few, many = (
                measure(f"{strategy}, {n}", self.analyze("--strategy", strategy, grid=thresholds(n))) for n in (20, 200)
            )
            ratio(f"{strategy}, 200 thresholds / 20", many.seconds / few.seconds)

    def million(self) -> None:
        covariates = ",".join(f"W{j}" for j in range(1, 21))
        roles = ["--marker", "A", "--outcome", "Y", "--covariates", covariates]
        command = [LIMEN, "analyze", self.data(1_000_000, "wide"), *roles]
        measure("a million rows", [*command, "--grid", "50", "--strategy", "hazard"], 1, JAVA_OPTS="-Xmx5g")


def main() -> None:
    parts: dict[str, Callable[[Bench], None]] = {
        part.__name__.replace("_", "-"): part
        for part in (Bench.versus_r, Bench.small, Bench.xgboost, Bench.xgboost_share)
        + (Bench.sockets, Bench.rows, Bench.strategies, Bench.million)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=list(parts))
    parser.add_argument("--baseline", help="the R script, called as: DATA MARKER OUTCOME COVARIATES THRESHOLDS gam")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.baseline)
        for name in arguments.parts:
            parts[name](bench)


if __name__ == "__main__":
    main()
