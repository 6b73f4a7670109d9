"""The tables of the 31 compartments of a real ship, as the whole command."""

import sys

from measure import ROOT, command, report

sys.path.append(str(ROOT / "tests"))

from support.sofia_bays import sofia_with_bulkheads


def compartment_tables(scratch):
    source = ROOT.parent / "shared/ships/sofia-holds"
    if not source.is_dir():
        print("Sofia's compartments: skipped, as the ship is not beside this checkout")
        return
    run = command("table", sofia_with_bulkheads(source, scratch / "sofia"), "hold-volumes", repeats=3)
    report("The tables of Sofia's 31 compartments, processor time", run.processor_seconds, "s", at_most=3)
