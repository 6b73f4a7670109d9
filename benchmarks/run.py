"""Runs every benchmark, or those named, and prints each figure beside its target."""

import sys
import tempfile
from pathlib import Path

from measure import BULK_CARRIER, command, report

APPENDICES = "allowable-moments,critical-heel,kg-limits,hold-mass"


def cells(scratch):
    grid = "--trim=0", "--displacement=10000:49920:80", "--kg=5:12.96:0.04"
    run = command("table", BULK_CARRIER, "allowable-moments", *grid, repeats=3)
    report("100,000 allowable-moment cells, whole command", run.seconds, "s", at_most=2)


def appendices(scratch):
    run = command("build", BULK_CARRIER, "-o", scratch, "--only", APPENDICES, repeats=2)
    report("The bulk carrier's four appendices", run.seconds, "s", at_most=8)
    report("  peak memory", run.megabytes, "MB", at_most=600)


BENCHMARKS = [cells, appendices]

if __name__ == "__main__":
    for benchmark in BENCHMARKS:
        if benchmark.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            with tempfile.TemporaryDirectory() as folder:
                benchmark(Path(folder))
