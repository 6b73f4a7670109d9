"""An invented Capesize bulk carrier of 280 m: nine holds, BC-A, with her hydrostatics worked from her hull."""

import numpy as np
from support.box import write_csv

LENGTH, HALF_BREADTH, DEPTH, SUMMER_DRAFT = 280, 22.5, 24.8, 17.7
HOLD_LENGTH, TANK_TOP, COAMING = 25, 2.5, 26.6
# By name, from forward: the aft bulkhead.
HOLDS = {f"No.{number}": 259 - HOLD_LENGTH * number for number in range(1, 10)}
# At each station: the half-breadth at the bottom and at the deck, and the height of the keel.
_STATIONS = (
    (0, 1.0, 12.0, 14.0),
    (8, 1.5, 15.0, 6.0),
    (18, 4.0, 19.0, 0.0),
    (39, 14.0, 22.5, 0.0),
    (64, 20.5, 22.5, 0.0),
    (140, 20.5, 22.5, 0.0),
    (239, 20.5, 22.5, 0.0),
    (264, 13.0, 18.0, 0.0),
    (274, 6.0, 11.0, 0.0),
    (280, 0.5, 2.0, 0.0),
)
_LIGHTSHIP = ((0, 14, 1000), (14, 34, 3300), (34, 259, 18400), (259, 280, 1300))


def _hull():
    for x, bottom, side, keel in _STATIONS:
        turn = keel + (2.0 if side - bottom <= 2 else 6.0)
        for y, z in ((0, keel), (bottom, keel), (side, turn), (side, DEPTH), (0, DEPTH)):
            yield x, y, z


def _sections(aft, outline):
    """The sections of a space as long as a hold. `outline` gives the points for the hull's two half-breadths."""
    x, bottom, side, _ = np.transpose(_STATIONS)
    sections = []
    for at in (aft, aft + HOLD_LENGTH):
        points = outline(float(np.interp(at, x, bottom)), float(np.interp(at, x, side)))
        sections.append(f"{{ x = {at}, points = {points} }}")
    return f"sections = [{', '.join(sections)}]\n"


def _hold_outline(bottom, side):
    lower = [[0, TANK_TOP], [bottom - 4, TANK_TOP], [side, 9]]
    return [*lower, [side, 17], [10, 23.8], [10, DEPTH], [0, DEPTH]]


def _bottom_outline(bottom, side):
    turn = 2 if side - bottom <= 2 else 6
    return [[0, 0], [bottom, 0], [side, turn], [side, 9], [bottom - 4, TANK_TOP], [0, TANK_TOP]]


def _topside_outline(_, side):
    return [[10, 23.8], [side, 17], [side, DEPTH], [10, DEPTH]]


def _hold(number, name, aft):
    homogeneous, alternate = {1: (18500, 34000), 9: (19500, 36000)}.get(number, (20000, 37000))
    design = f"alternate_mass = {alternate}" if number % 2 else "may_be_empty = true"
    return (
        f'[[holds]]\nname = "{name}"\nhomogeneous_mass = {homogeneous}\n{design}\ntank_top_load = 45\n'
        f"flooded_max_mass = {alternate if number % 2 else 25000}\n"
        f"hatch = {{ aft = {aft + 5}, fore = {aft + 20}, breadth = 20, coaming_top = {COAMING}, "
        "end_beam_bottom = 23.8, side_girder_bottom = 23.8, cover_void = 0.4 }\n"
        + _sections(aft, _hold_outline)
        + f'[[openings]]\nname = "{name} air pipe"\nx = {aft + 2}\ny = 17\nz = {DEPTH + 0.76}\nweathertight = true\n'
    )


def _wing_tanks(name, aft):
    return "".join(
        f'[[tanks]]\nname = "{name} {place}"\ncontents = "ballast"\nside = "both"\n{_sections(aft, outline)}'
        for place, outline in (("bottom", _bottom_outline), ("topside", _topside_outline))
    )


_SHIP = f"""format = 1
[ship]
name = "Capesize"
kind = "bulk_carrier"
keel_laid = 2020-01-01
length_bp = {LENGTH}
breadth = {2 * HALF_BREADTH}
depth = {DEPTH}
summer_draft = {SUMMER_DRAFT}
lightship = {{ mass = 24000, lcg = 132.0, vcg = 13.5 }}
[tables]
lightship_distribution = {{ file = "lightship.csv", confirmed = "all" }}
strength_limits = "limits.csv"
[ranges]
trim = [-3, 0, 3, 7]
[hull]
sections = "hull.csv"
profile = "profile.csv"
free_trim = false
[weather]
bilge = "round"
[operation]
max_cargo_density = 3.0
ballast_rate = 5000
min_draft_fore = 6.5
propeller = {{ diameter = 8.0, shaft_height = 4.3, x = 6 }}
[hold_mass]
rule = "csr"
notation = "BC-A"
multi_port = true
heavy_ballast_draft = 10.0
[standard_conditions]
generate = true
permeability = 0.3
stores = [{{ name = "Stores", mass = 300, lcg = 30, vcg = 22, aft = 10, fore = 50 }}]
[[openings]]
name = "Engine room ventilator"
x = 25
y = 8
z = 33
[[openings]]
name = "Fore peak air pipe"
x = 275
y = 3
z = 28.5
weathertight = true
[[openings]]
name = "Aft peak air pipe"
x = 3
y = 6
z = 25.56
weathertight = true
[[tanks]]
name = "Fore peak"
contents = "ballast"
box = {{ aft = 264, fore = 273, outer = 6.5, bottom = 0, top = 18 }}
[[tanks]]
name = "Aft peak"
contents = "ballast"
box = {{ aft = 2, fore = 12, outer = 10, bottom = 16, top = 22 }}
[[tanks]]
name = "No.6 hold ballast"
contents = "ballast"
hold = "No.6"
[[tanks]]
name = "Fuel"
contents = "fuel"
side = "both"
box = {{ aft = 20, fore = 34, inner = 8, outer = 19, bottom = 11, top = 24 }}
[[tanks]]
name = "Fresh water"
contents = "fresh_water"
side = "both"
box = {{ aft = 12, fore = 20, inner = 10, outer = 15, bottom = 19, top = 24 }}
"""


def _limits():
    for case, share in (("sea", 1.0), ("harbour", 1.25), ("flooded", 1.4)):
        for x, bending, shear in (
            (0, 0.4, 40),
            (34, 2.4, 150),
            (84, 6.2, 170),
            (196, 6.2, 170),
            (259, 1.4, 120),
            (280, 0.4, 40),
        ):
            moment, force = share * bending * 1e6, share * shear * 1e3
            yield f"{case},{x},{moment:.0f},{-moment:.0f},{force:.0f},{-force:.0f}\n"


def capesize(folder):
    folder.mkdir(parents=True, exist_ok=True)
    write_csv(folder / "hull.csv", "xyz", _hull())
    write_csv(folder / "lightship.csv", ["aft", "fore", "mass"], _LIGHTSHIP)
    keel = [(x, z) for x, _, _, z in _STATIONS]
    house = [(LENGTH, DEPTH), (32, DEPTH), (32, 44), (14, 44), (14, DEPTH), (0, DEPTH)]
    write_csv(folder / "profile.csv", "xz", [*keel, *house])
    (folder / "limits.csv").write_text(
        "case,x,hogging,sagging,shear_positive,shear_negative\n" + "".join(_limits())
    )
    holds = [_hold(number, *each) for number, each in enumerate(HOLDS.items(), 1)]
    tanks = [_wing_tanks(*each) for each in HOLDS.items()]
    (folder / "ship.toml").write_text("".join([_SHIP, *holds, *tanks]), encoding="utf-8")
    return folder
