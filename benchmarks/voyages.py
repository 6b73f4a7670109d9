"""Planning the cargo of a nine-hold Capesize, as the whole command. Her tables are worked from her hull as it goes."""

import sys

from measure import ROOT, command, report

PASSAGE = """
tanks = [{ tank = "Fuel", percent = 98 }, { tank = "Fresh water", percent = 98 }]
passage = { distance = 4200, speed = 13, consumption = { fuel = 50, fresh_water = 8 } }
"""
PORTS = "departure = { max_draft = 15, water_density = 1.01 }\narrival = { max_draft = 14.9 }\n"
VOYAGES = {
    "ore, to her marks": "cargo = { stowage_factor = 0.4, grain = false }",
    "grain, to her marks": "cargo = { stowage_factor = 1.05, grain = true }",
    "grain, between two shallow ports": "cargo = { stowage_factor = 1.25, grain = true }\n" + PORTS,
}


def capesize_cargoes(scratch):
    sys.path.insert(0, str(ROOT / "tests"))
    from support.capesize import capesize

    (capesize(scratch) / "voyages").mkdir()
    for name, text in VOYAGES.items():
        (scratch / "voyages/trip.toml").write_text(text + PASSAGE)
        report(f"Nine holds: {name}", command("plan", scratch, "trip", "--json").seconds, "s", at_most=5)
