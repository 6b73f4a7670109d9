"""A box with exact tables, holds and tanks, and a way to plan a voyage for any ship."""

import json

from support.box import Box
from support.files import run

BOX = Box()
HOLDS = {"Fore": (62, 90), "Mid": (38, 62), "Aft": (10, 38)}
# From the tank top to the deck, and with the hatchway.
FLOOR, DECK, COAMING = 1, 10, 11


def hold(name, aft, fore, half=8, more=""):
    outline = f"points = [[0, {FLOOR}], [{half}, {FLOOR}], [{half}, {DECK}], [0, {DECK}]]"
    return (
        f'[[holds]]\nname = "{name}"\n{more}\nsections = [{{ x = {aft}, {outline} }}, {{ x = {fore}, {outline} }}]\n'
        f"hatch = {{ aft = {aft + 4}, fore = {fore - 4}, breadth = 8, coaming_top = {COAMING}, "
        f"end_beam_bottom = 9.4, side_girder_bottom = 9.4, cover_void = 0 }}\n"
    )


def capacity(aft, fore, half=8):
    return (fore - aft) * 2 * half * (DECK - FLOOR) + (fore - aft - 8) * 8 * (COAMING - DECK)


def tank(name, contents, aft, fore, bottom=0, top=4, outer=5, more=""):
    return (
        f'[[tanks]]\nname = "{name}"\ncontents = "{contents}"\n{more}\n'
        f"box = {{ aft = {aft}, fore = {fore}, outer = {outer}, bottom = {bottom}, top = {top} }}\n"
    )


PEAKS = tank("Aft peak", "ballast", 0, 10) + tank("Fore peak", "ballast", 90, 100)
FUEL = tank("Fuel", "fuel", 40, 60, top=1, outer=9, more="density = 1.0")


def box_ship(folder, more=PEAKS + FUEL, in_holds="", summer=7, half=8):
    holds = "".join(hold(name, *ends, half=half, more=in_holds) for name, ends in HOLDS.items())
    return BOX.write(folder, step=2, more=holds + more, summer=summer)


def write_voyage(ship, text, name="trip"):
    (ship / "voyages").mkdir(exist_ok=True)
    (ship / f"voyages/{name}.toml").write_text(text, encoding="utf-8")


def planned(ship, text, *options, status=0):
    write_voyage(ship, text)
    return json.loads(run("plan", ship, "trip", "--json", *options, status=status).stdout)
