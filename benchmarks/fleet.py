"""How the time grows: with the fleet, and with the rows, holds and conditions of one ship."""

import re
import shutil

import numpy as np
from measure import APPENDICES, BULK_CARRIER, command, report, seconds

import manualgen


def fleet(scratch):
    ships = [shutil.copytree(BULK_CARRIER, scratch / f"ship-{number}") for number in range(10)]

    def build(count, jobs):
        return command("build", *ships[:count], "-o", scratch / "out", "--only", APPENDICES, "--jobs", jobs)

    in_turn, together, two = build(10, 1), build(10, 2), build(2, 2)
    what = f"Ten ships on two cores: {together.seconds:.0f} s against {in_turn.seconds:.0f} s"
    report(what, in_turn.seconds / together.seconds, "times", at_least=1.7)
    report(
        f"  peak memory, {together.megabytes:.0f} MB, against two ships'",
        together.megabytes / two.megabytes,
        "times",
        at_most=1.2,
    )


def hold_seconds(folder, count):
    text = (BULK_CARRIER / "ship.toml").read_text(encoding="utf-8")
    middle, length = "[[holds]]" + text.split("[[holds]]")[3], min(27, 400 / count)

    def moved(number):
        positions = re.sub(
            r"\b(x|aft|fore) = ([\d.]+)",
            lambda at: f"{at[1]} = {length * ((float(at[2]) - 84) / 27 + number):.3f}",
            middle,
        )
        # Every other one tapers.
        return positions.replace("No.3", f"No.{number + 1}").replace(
            "[11.0, 1.7], [15.0, 5.9]", "[8.0, 1.7], [15.0, 5.9]", number % 2
        )

    particulars = re.sub(r"18[06]\.0", "420.0", text[: text.index("[document]")]).replace("83.0", "200.0")
    (folder / "ship.toml").write_text(particulars + "".join(map(moved, range(count))), encoding="utf-8")
    levels = np.arange(17, 170) / 10
    return seconds(lambda: manualgen.make_table(manualgen.load_ship(folder), "hold-volumes", level=levels))


def growth(scratch):
    """Inside one process, so that starting it does not flatter the ratio."""
    ship = shutil.copytree(BULK_CARRIER, scratch / "ship")
    text = (ship / "ship.toml").read_text(encoding="utf-8").replace("generate = true", "")

    def rows(count):
        ranges = f"[ranges]\ntrim = [0]\ndisplacement = {np.linspace(10000, 49000, count).round().tolist()}"
        (ship / "ship.toml").write_text(text.replace("[ranges]", ranges), encoding="utf-8")
        return seconds(
            lambda: manualgen.build(manualgen.load_ship(ship), scratch / "out", only=["allowable-moments"]), 2
        )

    def conditions(count):
        for number in range(count - 2):
            shutil.copy(ship / "conditions/grain-untrimmed-arrival.toml", ship / f"conditions/{number}.toml")
        return seconds(lambda: manualgen.make_table(manualgen.load_ship(ship), "conditions"), 2)

    for what, time, few in (
        ("rows, as PDF, Excel and CSV", rows, 50),
        ("holds", lambda count: hold_seconds(scratch, count), 4),
        ("conditions", conditions, 20),
    ):
        before = time(few)
        report(f"From {few} to {10 * few} {what}", time(10 * few) / before, "times", at_most=12)
