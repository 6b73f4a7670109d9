"""For each criterion, a box-shaped ship and a loading of it that fails that criterion, with as few others as can be."""

from dataclasses import dataclass

from support.box import Box, write_csv
from support.bulker import BOX as BULKER
from support.bulker import HOLDS, bulker, write_limits
from support.files import edit
from support.weights import TIER, WET_HOLD

from manualgen.rules import (
    flooded_hold,
    flooding,
    grain,
    hold_mass,
    hull_girder,
    intact,
    load_line,
    operating,
    visibility,
    weather,
)

NARROW, WIDE = Box(100, 12, 10), Box(100, 20, 10)
SHALLOW = Box(100, 15, 6)
# Few rows and columns keep each workbook quick to build.
RANGES = "[ranges]\nkg = {{ from = {}, to = {}, step = {} }}\ndraft = {{ from = {}, to = {}, step = 0.5 }}\n"
NO_BULK_CARRIER = 'kind = "other"\n'


def _narrow(folder, flooding_angle, tables=""):
    more = RANGES.format(4, 5.4, 0.1, 2.5, 9.5)
    return NARROW.write(folder, step=2, flooding=flooding_angle, summer=9.4, tables=tables, more=more)


def _windy(folder):
    tables = 'windage = "windage.csv"\nmin_gm = "min_gm.csv"'
    WIDE.write(folder, step=2, flooding=33, tables=tables, more=RANGES.format(4, 8, 2, 2.5, 8))
    write_csv(folder / "min_gm.csv", ["draft", "gm"], [(1, 0.2), (5, 0.2), (6, 1.2), (10, 1.2)])
    return folder


def _shallow(folder):
    more = '[stability]\ncriteria = "wide"\n' + RANGES.format(3, 5, 1, 3.5, 5.5)
    return SHALLOW.write(folder, summer=5.4, more=more)


def _lower_limits(folder):
    """So low that the box can exceed each of them at a draft that is permitted."""
    write_limits(folder, bending=2_000_000)
    path = folder / "limits.csv"
    path.write_text(path.read_text(encoding="utf-8").replace("80000", "55000"), encoding="utf-8")


def _with_limits(folder, rule, operation, without=()):
    more = f"[hold_mass]\n{rule}\n[operation]\n{operation}\n{WET_HOLD}{RANGES.format(4, 8, 2, 4, 11.5)}"
    bulker(folder, ("hold_mass", "operation", "windage", "min_gm", *without), more, NO_BULK_CARRIER)
    _lower_limits(folder)
    return folder


def _csr(folder):
    operation = (
        "min_draft_fore = 4.5\nmin_draft_aft = 4.5\nmax_draft_fore = 10.9\n"
        "deck_load = 2\nhatch_load = 2\nmax_cargo_density = 2.5"
    )
    return _with_limits(folder, 'rule = "csr"\nnotation = "BC-B"\nmulti_port = true', operation)


def _ccs(folder):
    operation = (
        "hatch_load = 2\npropeller = { diameter = 4, shaft_height = 2.5 }\n"
        "eye = { x = 15, z = 30 }\nobstructions = [{ x = 160, z = 16 }]"
    )
    _with_limits(
        folder,
        'rule = "ccs"\nnotation = "BC-B"\nmulti_port = true\nheavy_ballast_draft = 7',
        operation,
        ("strength_limits", "lightship_distribution"),
    )
    for name, mass in zip(HOLDS, (6000, 12000, 12000)):
        edit(folder / "ship.toml", f'name = "{name}"\n', f'name = "{name}"\nflooded_max_mass = {mass}\n')
    return folder


def _floodable(folder):
    pipes = "".join(
        f'[[openings]]\nname = "Air pipe {x}"\nx = {x}\ny = 12\nz = 14.8\nweathertight = true\n'
        for x in (2, 80, 158)
    )
    scuttle = '[[openings]]\nname = "Scuttle"\nx = 0\ny = 12\nz = 13.3\nweathertight = true\n'
    more = f"{pipes}{scuttle}{RANGES.format(6, 10, 2, 5, 11.5)}trim = [-1, 0, 1]\n"
    bulker(folder, ("hold_mass", "operation", "windage", "min_gm"), more)
    edit(folder / "ship.toml", "y = 3\nz = 22", "y = 12\nz = 16")
    _lower_limits(folder)
    return folder


def _decked(folder):
    hatch = "aft = 35, fore = 65, breadth = 8, end_beam_bottom = {0}, side_girder_bottom = {0}"
    hold = (
        '[[holds]]\nname = "No.1"\ndimensions = [{ x = 30, breadth = 20, tank_top = 1, deck = 10 }, '
        "{ x = 70, breadth = 20, tank_top = 1, deck = 10 }]\n"
        f"hatch = {{ {hatch.format(9.4)}, coaming_top = 11, cover_void = 0 }}\n"
        f'decks = [{{ name = "tween", height = 5, load = 2, hatch = {{ {hatch.format(4.4)} }} }}]\n'
    )
    return WIDE.write(folder, step=2, flooding=40, more=hold + RANGES.format(4, 8, 2, 2.5, 8))


def _timber(folder):
    """The stow has no buoyancy, as the ship has no hull."""
    case = (
        '[[cases]]\nname = "timber"\ntimber = { aft = 0, fore = 100, top = 11 }\n[operation]\ndeck_load = 1\n'
    )
    return NARROW.write(folder, step=2, flooding=45, summer=9.4, more=RANGES.format(4, 5, 1, 2.5, 9.5) + case)


# By name: the box, and what writes the ship's folder.
SHIPS = {
    "narrow": (NARROW, lambda folder: _narrow(folder, 90)),
    "low opening": (NARROW, lambda folder: _narrow(folder, 36)),
    "tender": (NARROW, lambda folder: _narrow(folder, 90, 'windage = "windage.csv"')),
    "timber": (NARROW, _timber),
    "windy": (WIDE, _windy),
    "decked": (WIDE, _decked),
    "shallow": (SHALLOW, _shallow),
    "csr": (BULKER, _csr),
    "ccs": (BULKER, _ccs),
    "floodable": (BULKER, _floodable),
}


def written(ship, folder):
    """The folder, with the files of one of SHIPS."""
    return SHIPS[ship][1](folder)


@dataclass(frozen=True)
class Trial:
    """A loading of one of SHIPS."""

    ship: str
    # With the keys of a condition file.
    loading: dict
    # The other criteria that it fails.
    also: tuple = ()
    # No KG passes at this draft and trim, so the limit table has a dash and the workbook gives no verdict.
    has_no_limit: bool = False


def afloat(ship, draft, kg, trim=0, also=(), has_no_limit=False, **keys):
    """One weight that brings a box to this draft, KG and trim by the stern, all in m. Its lightship is Box's."""
    box = SHIPS[ship][0]
    total, light = box.displacement(draft), box.displacement(0.2 * box.depth)
    mass = total - light
    mtc = box.displacement(0.01) * box.length / 12
    lcg, vcg = box.length / 2 - 100 * mtc * trim / mass, (total * kg - light * box.depth / 2) / mass
    reach = min(lcg, box.length - lcg)
    weight = {"name": "Lot", "mass": mass, "lcg": lcg, "vcg": vcg, "aft": lcg - reach, "fore": lcg + reach}
    return Trial(ship, {"weights": [weight | {"stores": True} | keys]}, also, has_no_limit)


def with_timber(draft, kg):
    """As `afloat`, with 300 t of it as the stow of the ship "timber"."""
    lot = afloat("timber", draft, kg).loading["weights"][0]
    stow = {"name": "Logs", "mass": 300, "lcg": 50, "vcg": 10.5, "aft": 0, "fore": 100}
    stow |= {"on": "deck", "area": 1200, "top": 11}
    lot |= {"mass": lot["mass"] - 300, "vcg": (lot["mass"] * lot["vcg"] - 300 * 10.5) / (lot["mass"] - 300)}
    return Trial("timber", {"case": "timber", "stage": "departure", "weights": [lot, stow]})


def stowed(ship, masses, *weights, stowage_factor=1.0, **keys):
    """So many tonnes of bulk cargo in each hold, from forward, and other weights."""
    cargo = [
        {"hold": hold, "mass": mass, "stowage_factor": stowage_factor, "grain": False}
        for hold, mass in zip(HOLDS, masses)
        if mass
    ]
    return Trial(ship, {"cargo": cargo, "weights": [{"name": "Lot"} | each for each in weights], **keys})


def stores(mass, aft, fore):
    return {"mass": mass, "lcg": (aft + fore) / 2, "vcg": 6, "aft": aft, "fore": fore, "stores": True}


EVEN, EMPTY = (4500, 5000, 4500), (0, 0, 0)
ON_DECK = {"on": "deck", "lcg": 20, "vcg": 15, "aft": 15, "fore": 25, "area": 100, "top": 16}
# Each ship with a loading that passes, so that no trial fails merely because its ship can pass nothing.
SOUND = [
    afloat("narrow", 5, 4.3, grain_moment=300),
    afloat("low opening", 7, 4.8),
    afloat("tender", 3, 4.3),
    afloat("windy", 5, 7),
    # Its GM is 0.13 m, so the general criteria would fail it.
    with_timber(5, 4.77),
    # GZ peaks before 25 degrees, so the general criteria would fail it.
    afloat("shallow", 4.5, 4.4),
    stowed("csr", EVEN, TIER | {"mass": 500}),
    stowed("ccs", EVEN),
    afloat("floodable", 7, 8),
]
FAILING = {
    intact.GM: afloat("narrow", 3, 5.37),
    intact.AREA_30: afloat("narrow", 5, 4.71),
    intact.AREA_40: afloat("low opening", 7, 4.923),
    intact.AREA_30_40: afloat("low opening", 8, 4.93),
    intact.GZ_30: afloat("narrow", 8, 5.079),
    intact.GZ_MAX_ANGLE: afloat("narrow", 8.5, 4.97),
    intact.WIDE_AREA: afloat("shallow", 4.8, 4.29, also=(intact.AREA_30_40,)),
    intact.WIDE_GZ_MAX_ANGLE: afloat("shallow", 5.2, 3.555),
    intact.TIMBER_GM: with_timber(5, 4.82),
    intact.TIMBER_AREA: with_timber(7, 5.063),
    intact.TIMBER_GZ: with_timber(8, 5.0),
    intact.DAMAGE_GM: afloat("windy", 6, 7.4),
    intact.UPRIGHT_DECK_DRY: afloat("narrow", 9.3, 3.5, trim=1.5),
    intact.LIST: afloat("narrow", 5, 4.3, tcg=0.025),
    weather.STEADY_HEEL: afloat("tender", 3, 5.1),
    weather.AREAS: afloat("windy", 3, 6.4),
    # The allowable moment is the greatest that meets the other three, so it fails only with one of them.
    grain.MOMENT: afloat("narrow", 5, 4.3, grain_moment=900, also=(grain.HEEL,)),
    grain.HEEL: afloat("narrow", 5, 4.3, grain_moment=900, also=(grain.MOMENT,)),
    grain.RESIDUAL_AREA: afloat("low opening", 7, 4.8, grain_moment=660, also=(grain.MOMENT,)),
    grain.GM: afloat("narrow", 3, 5.22, grain_moment=20, also=(grain.MOMENT,)),
    grain.UPRIGHT: afloat("narrow", 5, 4.3, tcg=0.012, grain_moment=100),
    load_line.DRAFT: afloat("narrow", 9.42, 3.5),
    hull_girder.SHEAR: stowed("csr", EMPTY, stores(11600, 39.5, 40.5), stores(11600, 119.5, 120.5)),
    hull_girder.BENDING: stowed("csr", EMPTY, stores(21000, 40, 120)),
    hold_mass.CSR_MAX: stowed("csr", (0, 10500, 0)),
    hold_mass.CSR_MIN: afloat("csr", 9.5, 6),
    hold_mass.CCS_MAX: stowed("ccs", (0, 10500, 0)),
    hold_mass.CCS_MIN: afloat("ccs", 9.5, 6),
    flooded_hold.FLOODED_CARGO: stowed("ccs", (6100, 5000, 6100), stowage_factor=0.6),
    operating.TANK_TOP_LOAD: stowed("csr", EVEN, {"mass": 900, "lcg": 66.5, "vcg": 8, "hold": "No.2"}),
    operating.TWEEN_DECK_LOAD: Trial(
        "decked",
        {"cargo": [{"hold": "No.1", "mass": 4900, "stowage_factor": 1.0, "grain": False}], "weights": []},
    ),
    operating.CARGO_DENSITY: stowed("csr", EVEN, stowage_factor=0.39),
    operating.DECK_LOAD: stowed("csr", EVEN, ON_DECK | {"mass": 210}),
    operating.HATCH_LOAD: stowed("csr", EVEN, TIER | {"mass": 720}),
    operating.MIN_DRAFT_FORE: afloat("csr", 4.9, 6, trim=0.9),
    operating.MIN_DRAFT_AFT: afloat("csr", 4.9, 6, trim=-0.9),
    operating.MAX_DRAFT_FORE: stowed("csr", (7000, 7000, 6000), stores(13000, 0, 160)),
    operating.PROPELLER: afloat("ccs", 4.45, 6),
    operating.HOLD_ROOM: stowed(
        "csr", (4500, 6642.4, 4500), {"mass": 30, "lcg": 82.5, "vcg": 8, "hold": "No.2"}, stowage_factor=1.86
    ),
    operating.BALLAST_HOLD_FULL: stowed("csr", (4500, 5000, 0), tanks=[{"tank": "Wet", "percent": 50}]),
    visibility.SIGHT_LINE: stowed("ccs", EVEN, TIER | {"mass": 500, "top": 28}),
    # The ship sinks with an end hold flooded, and fails the other two with the middle one.
    flooding.AFLOAT: afloat(
        "floodable", 11.1, 6, also=(flooding.OPENINGS, flooding.RANGE), has_no_limit=True
    ),
    flooding.OPENINGS: afloat("floodable", 9, 7, trim=0.95, has_no_limit=True),
    # An upright ship heels only by lolling, which takes a negative GM.
    flooding.HEEL: afloat("floodable", 6.5, 11.2, also=(flooding.GM, flooding.RANGE)),
    flooding.GM: afloat("floodable", 7, 10.6),
    flooding.RANGE: afloat("floodable", 9.1, 7, trim=-0.95, has_no_limit=True),
    flooding.RESIDUAL_GZ: afloat("floodable", 9, 9.75),
    flooding.RESIDUAL_AREA: afloat("floodable", 7, 10.5),
    hull_girder.FLOODED_SHEAR: stowed(
        "floodable", EMPTY, stores(10000, 39.5, 40.5), stores(10000, 119.5, 120.5)
    ),
    hull_girder.FLOODED_BENDING: stowed("floodable", EMPTY, stores(15000, 40, 120)),
}
