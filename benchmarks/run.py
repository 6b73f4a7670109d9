"""Runs every benchmark, or those named, and prints each figure beside its target."""

import re
import sys
import tempfile
from pathlib import Path

import numpy as np
from hull import against_navaltoolbox, large_mesh
from measure import BULK_CARRIER, command, report, seconds

import manualgen

APPENDICES = "allowable-moments,critical-heel,kg-limits,hold-mass"


def cells(scratch):
    grid = "--trim=0", "--displacement=10000:49920:80", "--kg=5:12.96:0.04"
    run = command("table", BULK_CARRIER, "allowable-moments", *grid, repeats=3)
    report("100,000 allowable-moment cells, whole command", run.seconds, "s", at_most=2)


def appendices(scratch):
    run = command("build", BULK_CARRIER, "-o", scratch, "--only", APPENDICES, repeats=2)
    report("The bulk carrier's four appendices", run.seconds, "s", at_most=8)
    report("  peak memory", run.megabytes, "MB", at_most=600)


def nine_holds(scratch):
    text = (BULK_CARRIER / "ship.toml").read_text(encoding="utf-8")
    middle = "[[holds]]" + text.split("[[holds]]")[3]

    def moved(number):
        positions = re.sub(
            r"(x|aft|fore) = ([\d.]+)", lambda at: f"{at[1]} = {float(at[2]) - 84 + 27 * number}", middle
        )
        # Every other one tapers.
        return positions.replace("No.3", f"No.{number + 1}").replace(
            "[11.0, 1.7], [15.0, 5.9]", "[8.0, 1.7], [15.0, 5.9]", number % 2
        )

    particulars = text[: text.index("[document]")].replace("180.0", "260.0").replace("83.0", "120.0")
    (scratch / "ship.toml").write_text(particulars + "".join(map(moved, range(9))), encoding="utf-8")
    levels = np.arange(17, 170) / 10
    time = seconds(lambda: manualgen.make_table(manualgen.load_ship(scratch), "hold-volumes", level=levels))
    report("Nine holds at 0.1 m steps", time, "s", at_most=1)


def grain_manual(scratch):
    run = command("build", BULK_CARRIER, "-o", scratch, "--only", "grain-manual")
    report("The bulk carrier's grain manual", run.seconds, "s", at_most=25)
    report("  peak memory", run.megabytes, "MB", at_most=1000)


BENCHMARKS = [cells, appendices, nine_holds, grain_manual, against_navaltoolbox, large_mesh]

if __name__ == "__main__":
    for benchmark in BENCHMARKS:
        if benchmark.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            with tempfile.TemporaryDirectory() as folder:
                benchmark(Path(folder))
