#!/usr/bin/env python3
"""Times whole `limen analyze` processes, with R or release 0.2.0 beside them, and prints the ratios.

Run it on a quiet Linux machine. docs/performance.md describes each measurement.
"""

import argparse
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LIMEN = str(ROOT / "limen")
RELEASED = "9032014"
EXAMPLE = [str(ROOT / "examples/simulated-trial.csv"), "--marker", "titer", "--log10", "--outcome", "infection"]
EXAMPLE += ["--covariates", "age,sex,high_risk", "--reference", "arm=placebo", "--risk-target", "0.02", "--quiet"]
PAPER = str(ROOT / "examples/adam-correlates.toml")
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


def once(command: list[str]) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(command)}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


def measure(commands: dict[str, list[str]], runs: int = 3) -> list[Cost]:
    """The commands take turns, so that a slow spell of the machine falls on all of them."""
    found = {name: [once(command)] for name, command in commands.items()}
    for _ in range(runs - 1):
        for name, command in commands.items():
            if found[name][0].seconds < LONG_SECONDS:
                found[name].append(once(command))
    medians = []
    for name, costs in found.items():
        cost = Cost(statistics.median(c.seconds for c in costs), statistics.median(c.mebibytes for c in costs))
        print(f"  {name}: {cost.seconds:.2f} s, {cost.mebibytes:.0f} MiB, {len(costs)} runs", flush=True)
        medians.append(cost)
    return medians


def ratio(name: str, value: float) -> None:
    print(f"{name}: {value:.2f}", flush=True)


def covariates(count: int) -> str:
    return ",".join(f"W{j + 1}" for j in range(count))


class Bench:
    def __init__(self, folder: Path, baseline: str | None, release: str | None, panel: str | None) -> None:
        self.panel_script = panel
        self.started: list[int] = []
        self.folder = folder
        self.baseline = baseline
        self.release = Path(release) if release else folder / "release"

    def data(self, rows: int, width: int) -> str:
        design = "missingness" if width == 3 else "wide"
        path = self.folder / f"{design}-{rows}.csv"
        if not path.exists():
            subprocess.run([LIMEN, "simulate", design, "--rows", str(rows), "--out", path], check=True)
        return str(path)

    def analyze(self, *options: str, rows: int = 30_000, width: int = 3, grid: int = 30) -> list[str]:
        roles = ["--marker", "A", "--outcome", "Y", "--covariates", covariates(width), "--thresholds", thresholds(grid)]
        return [LIMEN, "analyze", self.data(rows, width), *roles, "--format", "csv", "--quiet", *options]

    def r(self, method: str, rows: int = 30_000, width: int = 3, grid: int = 30) -> list[str]:
        if self.baseline is None:
            raise SystemExit("this measurement needs --baseline")
        return ["Rscript", self.baseline, self.data(rows, width), "A", "Y", covariates(width), thresholds(grid), method]

    def released(self, command: list[str]) -> list[str]:
        """The same command for release 0.2.0, which is built from this repository's history."""
        if not self.release.exists():
            self.release.mkdir()
            source = subprocess.check_output(["git", "archive", RELEASED], cwd=ROOT)
            subprocess.run(["tar", "-x"], input=source, cwd=self.release, check=True)
        once([str(self.release / "limen"), "--version"])
        return [str(self.release / "limen"), *command[1:]]

    def markers(self, count: int, *options: str) -> list[str]:
        if self.panel_script is None:
            raise SystemExit("this measurement needs --panel")
        path = self.folder / f"panel-{count}.csv"
        if not path.exists():
            path.write_bytes(subprocess.check_output([sys.executable, self.panel_script, str(count)]))
        names = ",".join(f"m{j}" for j in range(count))
        roles = "--outcome y --time day --horizon 300 --covariates age,sex,score --format csv --quiet"
        return [LIMEN, "analyze", str(path), "--marker", names, *roles.split(), *options]

    def package(self, root: Path, language: str) -> str:
        """Builds a checkout's package, and returns the folder that it is installed in."""
        library = tempfile.mkdtemp(dir=self.folder)
        environment = os.environ | {"LIMEN_PYTHON": sys.executable}
        subprocess.run([root / "clients/build", language], check=True, capture_output=True, env=environment)
        built = str(max((root / "clients/dist").glob("*.tar.gz" if language == "r" else "*.whl")))
        pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", library, built]
        subprocess.run(["R", "CMD", "INSTALL", "-l", library, built] if language == "r" else pip, check=True,
                       capture_output=True)
        return library

    def panel(self) -> None:
        old, new = measure({"0.2.0": self.released(self.markers(40)), "40 markers": self.markers(40)})
        ratio("0.2.0 / now, 40 markers", old.seconds / new.seconds)

    def panel_growth(self) -> None:
        few, many = measure({f"{count} markers": self.markers(count) for count in (10, 100)})
        ratio("time, 100 markers / 10", many.seconds / few.seconds)
        ratio("memory, 100 markers / 10", many.mebibytes / few.mebibytes)

    def panel_threads(self) -> None:
        cores = [str(core) for core in sorted(os.sched_getaffinity(0))]
        pinned = {n: ["taskset", "-c", ",".join(cores[:n]), *self.markers(40, "--threads", str(n))] for n in (1, 2)}
        one, two = measure({f"{n} threads": command for n, command in pinned.items()}, 1)
        ratio("one thread on one core / two on two", one.seconds / two.seconds)

    def panel_servers(self) -> None:
        def ticks() -> list[int]:
            fields = (Path(f"/proc/{server}/stat").read_text().split() for server in self.started[-3:])
            return [int(each[13]) + int(each[14]) for each in fields]

        with ExitStack() as servers:
            command = self.markers(40, "--server", self.three(servers))
            for _ in range(WARM_UP_RUNS):
                once(command)
            before = ticks()
            once(command)
            used = [after - start for after, start in zip(ticks(), before)]
        for name, own in zip(("nuisance", "targeting", "front door"), used):
            ratio(f"share of the CPU time, {name}", own / sum(used))

    def warm(self) -> None:
        script = [sys.executable, str(ROOT / "benchmarks/warm.py"), self.data(30_000, 3), thresholds(30)]
        library = self.package(ROOT, "python")
        [bam] = measure({"bam": self.r("bam")})
        times = subprocess.check_output(script, env=os.environ | {"PYTHONPATH": library}, text=True).split()
        for name, seconds in zip(("same work", "default"), times):
            print(f"  {name}: {float(seconds):.2f} s")
            ratio(f"bam / {name}, warm", bam.seconds / float(seconds))

    def calls_from_r(self) -> None:
        script = ["Rscript", str(ROOT / "benchmarks/calls.R"), self.data(1_629, 3)]
        self.released([LIMEN])
        libraries = [self.package(root, "r") for root in (self.release, ROOT)]
        old, new = (float(subprocess.check_output(script, env=os.environ | {"R_LIBS": each})) for each in libraries)
        print(f"  0.2.0: {old:.2f} s\n  now: {new:.2f} s")
        ratio("0.2.0 / now, a repeated call from R", old / new)

    def cold(self) -> None:
        bam, ours = measure({"bam": self.r("bam"), "default": self.analyze()})
        ratio("bam / default, cold", bam.seconds / ours.seconds)

    def versus_r(self) -> None:
        ours = {"same work": self.analyze("--learner", "gam", "--folds", "1"), "default": self.analyze()}
        bam, gam, *costs = measure({"bam": self.r("bam"), "gam": self.r("gam"), **ours})
        for name, cost in zip(ours, costs):
            ratio(f"bam / {name}", bam.seconds / cost.seconds)
            ratio(f"gam / {name}", gam.seconds / cost.seconds)

    def wide(self) -> None:
        bam, ours = measure({"bam": self.r("bam", 10_000, 20), "default": self.analyze(rows=10_000, width=20)})
        ratio("bam / default, 20 covariates", bam.seconds / ours.seconds)

    def small(self) -> None:
        gam, ours = measure({"gam": self.r("gam", 1_000, grid=6), "default": self.analyze(rows=1_000, grid=6)}, 7)
        ratio("gam / default, 1,000 rows", gam.seconds / ours.seconds)

    def large(self) -> None:
        command = self.analyze(rows=100_000, width=20)
        old, new = measure({"0.2.0": self.released(command), "default": command})
        ratio("default / 0.2.0, 100,000 rows", new.seconds / old.seconds)

    def million(self) -> None:
        command = self.analyze(rows=1_000_000, width=20, grid=50)
        old, new = measure({"0.2.0": self.released(command), "default": command}, 1)
        ratio("default / 0.2.0, a million rows", new.seconds / old.seconds)

    def example(self) -> None:
        [archive] = (ROOT / "cli/target").glob("limen-*.tar.gz")
        subprocess.run(["tar", "-xf", archive, "-C", self.folder], check=True)
        [unpacked] = self.folder.glob("limen-*/bin/limen")
        once([str(unpacked), "--version"])
        command = [LIMEN, "analyze", *EXAMPLE, "--out", str(self.folder / "report")]
        ours = {"checkout": command, "archive": [str(unpacked), *command[1:]]}
        old, *costs = measure({"0.2.0": self.released([*command[:-1], str(self.folder / "old-report")]), **ours}, 7)
        for name, cost in zip(ours, costs):
            ratio(f"{name} / 0.2.0", cost.seconds / old.seconds)

    def growth(self) -> None:
        for name, few, many in (
            ("rows", self.analyze(), self.analyze(rows=300_000)),
            ("covariates", self.analyze(width=2), self.analyze(width=20)),
            ("thresholds", self.analyze(grid=20), self.analyze(grid=200)),
        ):
            small, large = measure({f"few {name}": few, f"many {name}": many})
            ratio(f"time, ten times the {name}", large.seconds / small.seconds)
            ratio(f"memory, ten times the {name}", large.mebibytes / small.mebibytes)

    def join(self) -> None:
        def command(rows: int) -> list[str]:
            cohort, times, assays = (self.folder / f"{name}-{rows}.csv" for name in ("cohort", "times", "assays"))
            draw = random.Random(1)
            people = [f"STUDY-{i:07}" for i in range(rows)]
            cohort.write_text("USUBJID,age\n" + "".join(f"{who},{draw.randint(18, 90)}\n" for who in people))
            draw.shuffle(people)
            ends = (f"{who},{draw.randint(1, 365)},{int(draw.random() < 0.9)}\n" for who in people)
            times.write_text("USUBJID,days,CNSR\n" + "".join(ends))
            draw.shuffle(people)
            titers = (f"{who},{visit},{draw.gauss(2, 1):.4f}\n" for visit in (1, 2) for who in people[: rows // 2])
            assays.write_text("USUBJID,visit,titer\n" + "".join(titers))
            roles = "--marker titer --where visit=2 --covariates age --time days --censor CNSR --horizon 300 --quiet"
            return [LIMEN, "validate", str(cohort), "--join", str(times), "--join", str(assays), *roles.split()]

        small, large = measure({f"{rows} rows": command(rows) for rows in (100_000, 1_000_000)})
        ratio("time, ten times the joined rows", large.seconds / small.seconds)
        ratio("memory, ten times the joined rows", large.mebibytes / small.mebibytes)

    def correlates(self) -> None:
        trial = self.folder / "trial.csv"
        subprocess.run([LIMEN, "simulate", "correlates-floor", "--rows", "30000", "--out", trial], check=True)
        roles = "--marker A --outcome Y --time time --horizon 1 --covariates score,frail --reference trt=0"
        curves = {
            "a case-cohort trial": [LIMEN, "analyze", str(trial), *roles.split(), "--format", "csv", "--quiet"],
            "30,000 markers": self.analyze(),
            "dilution steps": [LIMEN, "analyze", "--plan", PAPER, "--correlates=false", "--quiet"],
        }
        for name, curve in curves.items():
            alone, more = measure({name: curve, "with the rest": [*curve, "--summaries", "--ratios", "--risk-at=grid"]})
            ratio(f"with summaries, ratios and risks / the curve alone, {name}", more.seconds / alone.seconds)

    def strategies(self) -> None:
        names = ("per-threshold", "pooled", "hazard")
        default, *costs = measure({name: self.analyze("--strategy", name) for name in ("interpolated", *names)})
        for name, cost in zip(names, costs):
            ratio(f"{name} / interpolated", cost.seconds / default.seconds)

    def threads(self) -> None:
        one, two = measure({f"{n} threads": self.analyze("--threads", n) for n in "12"})
        ratio("one thread / two", one.seconds / two.seconds)

    @contextmanager
    def server(self, *command: str) -> Iterator[str]:
        with tempfile.NamedTemporaryFile(dir=self.folder) as log:
            process = subprocess.Popen([*command, "--port=0", "--management-port=0"], stdout=log, stderr=log)
            self.started.append(process.pid)
            try:
                while not (found := re.search(r"listening on ([\d.:]+)", Path(log.name).read_text())):
                    if process.poll() is not None:
                        raise SystemExit(Path(log.name).read_text())
                    time.sleep(0.1)
                yield found.group(1)
            finally:
                process.terminate()
                process.wait()

    def three(self, servers: ExitStack) -> str:
        """Starts the nuisance service, the targeting service and the front door, and returns the last's address."""

        def jar(name: str, *settings: str) -> str:
            path = ROOT / f"{name}-service/target/limen-{name}-service.jar"
            return servers.enter_context(self.server("java", "-XX:+UseParallelGC", "-jar", str(path), *settings))

        return jar("inference", f"--nuisance-address={jar('nuisance')}", f"--targeting-address={jar('targeting')}")

    def sockets(self) -> None:
        def warm(name: str, address: str) -> float:
            for _ in range(WARM_UP_RUNS):
                once(self.analyze("--server", address))
            return measure({name: self.analyze("--server", address)})[0].seconds

        with self.server(LIMEN, "serve") as address:
            one = warm("one process", address)
        with ExitStack() as servers:
            ratio("three processes / one", warm("three processes", self.three(servers)) / one)


def main() -> None:
    parts: dict[str, Callable[[Bench], None]] = {
        part.__name__.replace("_", "-"): part
        for part in (Bench.versus_r, Bench.wide, Bench.small, Bench.large, Bench.million, Bench.example)
        + (Bench.growth, Bench.join, Bench.correlates, Bench.strategies, Bench.threads, Bench.sockets)
        + (Bench.panel, Bench.panel_growth, Bench.panel_threads, Bench.panel_servers)
        + (Bench.cold, Bench.warm, Bench.calls_from_r)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=list(parts))
    parser.add_argument("--baseline", help="the R script, called as: DATA MARKER OUTCOME COVARIATES THRESHOLDS gam|bam")
    parser.add_argument("--panel", help="the Python script that prints a trial with markers m0, m1, ..., given a count")
    parser.add_argument("--release", help="a folder in which to keep the build of release 0.2.0")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.baseline, arguments.release, arguments.panel)
        for name in arguments.parts:
            parts[name](bench)


if __name__ == "__main__":
    main()
