"""Timing of functions and of whole commands."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]
BULK_CARRIER = ROOT / "ship_inputs/bulk-carrier"
APPENDICES = "allowable-moments,critical-heel,kg-limits,hold-mass"


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    processor_seconds: float


def command(*arguments, repeats=1, python=sys.executable, status=0):
    """The fastest of some runs of manualgen in a fresh process, with the peak memory of its largest process."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(
            # With -P, a checkout in the current folder is not taken for the installed program.
            [python, "-P", "-m", "manualgen", *map(str, arguments)],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        _, ended, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(ended) != status:
            raise RuntimeError(f"manualgen {arguments} failed")
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)
        runs.append(Run(time.perf_counter() - start, megabytes, usage.ru_utime + usage.ru_stime))
    return min(runs, key=lambda run: run.seconds)


def seconds(work, repeats=3):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def report(what, value, unit, *, at_most=None, at_least=None):
    met = value <= at_most if at_least is None else value >= at_least
    target = f"at most {at_most:g}" if at_least is None else f"at least {at_least:g}"
    print(f"{what:<66}{value:>9.2f} {unit:<6}{target:<15}{'met' if met else 'MISSED'}", flush=True)
