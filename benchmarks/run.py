"""Runs every benchmark, or those named, and prints each figure beside its target."""

import subprocess
import sys
import tempfile
from pathlib import Path

from against_plain import further_cell, printed_number
from against_release import against_release
from compartments import compartment_tables
from fleet import fleet, growth, hold_seconds
from hull import against_navaltoolbox, large_mesh
from measure import APPENDICES, BULK_CARRIER, command, report
from reading import booklet_alone, long_booklet, no_table
from sequences import capesize_sequences, example_sequences
from view import view
from voyages import capesize_cargoes


def cells(scratch):
    grid = "--trim=0", "--displacement=10000:49920:80", "--kg=5:12.96:0.04"
    run = command("table", BULK_CARRIER, "allowable-moments", *grid, repeats=3)
    report("100,000 allowable-moment cells, whole command", run.seconds, "s", at_most=2)


def appendices(scratch):
    run = command("build", BULK_CARRIER, "-o", scratch, "--only", APPENDICES, repeats=2)
    report("The bulk carrier's four appendices", run.seconds, "s", at_most=8)
    report("  peak memory", run.megabytes, "MB", at_most=600)


def nine_holds(scratch):
    report("Nine holds at 0.1 m steps", hold_seconds(scratch, 9), "s", at_most=1)


def grain_manual(scratch):
    run = command("build", BULK_CARRIER, "-o", scratch, "--only", "grain-manual")
    report("The bulk carrier's grain manual", run.seconds, "s", at_most=25)
    report("  peak memory", run.megabytes, "MB", at_most=600)


def start_up(scratch):
    report("manualgen --help", command("--help", repeats=3).seconds, "s", at_most=0.3)
    for what, name in (
        ("table", "allowable-moments"),
        ("table", "kg-limits"),
        ("condition", "grain-untrimmed-departure"),
    ):
        report(
            f"manualgen {what} {name}", command(what, BULK_CARRIER, name, repeats=3).seconds, "s", at_most=1.5
        )


def loading_manual(scratch):
    for what, options in (("as PDF, Excel and CSV", ()), ("in en+zh", ("--lang", "en+zh"))):
        run = command("build", BULK_CARRIER, "-o", scratch, "--only", "loading-manual", *options)
        report(f"The bulk carrier's loading manual {what}", run.seconds, "s", at_most=60)
        report("  peak memory", run.megabytes, "MB", at_most=600)


def web_page(scratch):
    run = command(
        "build", BULK_CARRIER, "-o", scratch, "--only", "loading-manual", "--format", "html", repeats=2
    )
    report("The bulk carrier's loading manual as HTML", run.seconds, "s", at_most=10)


def office_workbook(scratch):
    run = command("build", BULK_CARRIER, "-o", scratch, "--only", "ship-office", repeats=2)
    report("The bulk carrier's office workbook", run.seconds, "s", at_most=5)
    size = (scratch / BULK_CARRIER.name / "ship-office.xlsx").stat().st_size
    report("  its size", size / 1e6, "MB", at_most=2)


def all_documents(scratch):
    run = command("build", BULK_CARRIER, "-o", scratch)
    report("All the bulk carrier's documents", run.seconds, "s", at_most=60)
    report("  peak memory", run.megabytes, "MB", at_most=600)


BENCHMARKS = [
    further_cell,
    printed_number,
    start_up,
    view,
    cells,
    nine_holds,
    compartment_tables,
    capesize_cargoes,
    capesize_sequences,
    example_sequences,
    appendices,
    grain_manual,
    loading_manual,
    web_page,
    office_workbook,
    all_documents,
    against_release,
    fleet,
    growth,
    against_navaltoolbox,
    large_mesh,
    long_booklet,
    booklet_alone,
    no_table,
]

if __name__ == "__main__":
    by_name = {benchmark.__name__: benchmark for benchmark in BENCHMARKS}
    if len(sys.argv) == 2:
        with tempfile.TemporaryDirectory() as folder:
            by_name[sys.argv[1]](Path(folder))
    else:
        # Each in its own process, as a child's peak memory starts from its parent's.
        for name in sys.argv[1:] or by_name:
            subprocess.run([sys.executable, "-W", "ignore", __file__, name], check=True)
