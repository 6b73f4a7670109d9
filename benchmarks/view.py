"""The page of `view` for each example, as the whole command."""

from measure import BULK_CARRIER, command, report


def view(scratch):
    for ship in (BULK_CARRIER.with_name("coaster"), BULK_CARRIER):
        run = command("view", ship, "-o", scratch / "view.html", repeats=3)
        report(f"view {ship.name}, processor time", run.processor_seconds, "s", at_most=2)
