"""The arithmetic of a draft survey, as working cells. Drafts and lengths are in m, and masses in t."""

from dataclasses import dataclass

from manualgen.content.text import Text
from manualgen.loading.level_hydrostatics import level_draft_range
from manualgen.office.kit.formulas import NONE, Lookup, Working, added, first_of
from manualgen.rules.hold_mass import SEA_WATER
from manualgen.ship.ship import Ship

MARKS = ("aft", "midship", "fore")
SIDES = ("port", "starboard")
# Where a mark lies from its perpendicular. It is given in words, as forms differ in which way they count positive.
FORWARD, AFT = Text("survey.lies_forward"), Text("survey.lies_aft")
DEDUCTIBLES = ("ballast", "fresh_water", "fuel", "diesel", "lubricating", "other")
# Of dock water, in t/m³.
DENSITIES = (0.99, 1.05)

# Cells by the name of their line in the report, such as "aft_port" or "net".
Cells = dict[str, str]


@dataclass(frozen=True)
class Survey:
    """The cells of one survey: the numbers entered, NONE where one is unusable, and all that follows from them."""

    entered: Cells
    worked: Cells


def perpendiculars(ship: Ship) -> dict[str, float]:
    """For each mark, the point that its distance is measured from, in m forward of the aft perpendicular."""
    length = ship.particulars.length_bp
    return dict(zip(MARKS, (0, length / 2, length)))


def own_offsets(ship: Ship) -> dict[str, float]:
    """How far each mark lies forward of its perpendicular in the ship's files, in m; negative if aft."""
    positions = ship.description.draft_marks.positions(ship.particulars.length_bp)
    return {mark: round(x - origin, 3) for x, (mark, origin) in zip(positions, perpendiculars(ship).items())}


def read_level(working: Working, table: Lookup, draft: str, names: tuple[str, ...]) -> list[str]:
    """Working cells with the named columns of the level-trim table, at a draft."""
    at = working.bracket("draft", draft, table.axis("draft"))
    return [working.along(name, table.column(name), at) for name in names]


def _sign(working: Working, direction: str, distance: str) -> str:
    """An expression that is 1 for forward and -1 for aft. Only a mark at its perpendicular needs neither."""
    return first_of(
        [
            (f"{direction}={working.words(FORWARD)}", "1"),
            (f"{direction}={working.words(AFT)}", "-1"),
            (f"AND(LEN({direction})=0,N({distance})=0)", "0"),
        ],
        NONE,
    )


def _usable(working: Working, inputs: Cells) -> Cells:
    """The number in each input. Validation does not stop what is pasted, so it is checked again here."""
    entered = {}
    for name, cell in inputs.items():
        if name == "density":
            low, high = DENSITIES
            valid = f"AND(ISNUMBER({cell}),{cell}>={low},{cell}<={high})"
            entered[name] = working.let(name, f"IF({valid},{cell},{NONE})")
        elif name.endswith("_direction"):
            distance = inputs[name.replace("_direction", "_distance")]
            entered[name] = working.let(name, _sign(working, cell, distance))
        else:
            entered[name] = working.number(name, cell, 0)
    return entered


def _drafts(ship: Ship, working: Working, entered: Cells) -> Cells:
    """The drafts at the perpendiculars and amidships, her attitude, and the mean that allows for hog or sag."""
    cells: Cells = {}

    def let(name: str, expression: str) -> str:
        cells[name] = working.let(name, expression)
        return cells[name]

    means = [
        let(f"{mark}_mean", f"({entered[f'{mark}_port']}+{entered[f'{mark}_starboard']})/2") for mark in MARKS
    ]
    offsets = [
        let(f"{mark}_offset", f"{entered[f'{mark}_direction']}*{entered[f'{mark}_distance']}")
        for mark in MARKS
    ]
    places = [
        let(f"{mark}_from_ap", f"{origin}+{offset}")
        for (mark, origin), offset in zip(perpendiculars(ship).items(), offsets)
    ]
    slope = let("slope", f"({means[2]}-{means[0]})/({places[2]}-{places[0]})")
    for mark, mean, offset in zip(MARKS, means, offsets):
        correction = let(f"{mark}_correction", f"-{slope}*{offset}")
        let(f"{mark}_corrected", f"{mean}+{correction}")
    aft, middle, fore = (cells[f"{mark}_corrected"] for mark in MARKS)
    let("trim", f"{aft}-{fore}")
    let("sag", f"{middle}-({aft}+{fore})/2")
    across = f"{entered['midship_starboard']}-{entered['midship_port']}"
    let("list", f"DEGREES(ATAN(({across})/{ship.particulars.breadth}))")
    mean_of_means = let("mean_of_means", f"({aft}+6*{middle}+{fore})/8")
    let("moulded", f"{mean_of_means}-{entered['keel']}")
    return cells


def _masses(ship: Ship, working: Working, table: Lookup, entered: Cells, drafts: Cells) -> Cells:
    """The displacement with its corrections for trim and density, and what is left after the deductibles."""
    length = ship.particulars.length_bp
    low, high = level_draft_range(ship)
    mean, trim = drafts["moulded"], drafts["trim"]
    tabulated, per_cm, lcf = read_level(working, table, mean, ("displacement", "tpc", "lcf"))
    cells = {"tabulated": tabulated, "tpc": per_cm}

    def let(name: str, expression: str) -> str:
        cells[name] = working.let(name, expression)
        return cells[name]

    # The second correction needs the change of MTC with draft, over a metre where the table reaches that far.
    above = let("above", f"MIN({mean}+0.5,{high})")
    below = let("below", f"MAX({mean}-0.5,{low})")
    mtc_above, mtc_below = (read_level(working, table, draft, ("mtc",))[0] for draft in (above, below))
    mtc_change = let("mtc_change", f"({mtc_above}-{mtc_below})/({above}-{below})")
    lcf_aft = let("lcf", f"{length / 2}-{lcf}")
    first = let("first_correction", f"100*{per_cm}*{trim}*{lcf_aft}/{length}")
    second = let("second_correction", f"50*{trim}^2*{mtc_change}/{length}")
    for_trim = let("for_trim", f"{tabulated}+{first}+{second}")
    displacement = let("displacement", f"{for_trim}*{entered['density']}/{ship.density}")
    let("density_correction", f"{displacement}-{for_trim}")
    let("deadweight", f"{displacement}-{ship.particulars.lightship.mass}")
    total = let("deductibles", added([entered[name] for name in DEDUCTIBLES]))
    let("net", f"{displacement}-{total}")
    return cells


def _allowances(ship: Ship, working: Working, table: Lookup, entered: Cells, drafts: Cells) -> Cells:
    """How far the summer load line may be submerged, in mm (Load Lines 40(7) and art. 12(2)).

    The dock water allowance is that for fresh water, in proportion to the density's shortfall from 1.025.
    """
    summer = ship.particulars.summer_draft
    displacement, per_cm = read_level(working, table, str(summer), ("displacement", "tpc"))
    shortfall = f"({SEA_WATER}-{entered['density']})"
    fresh = working.let("fresh water allowance", f"{displacement}/(4*{per_cm})")
    dock = working.let("dock water allowance", f"{fresh}*{shortfall}/({SEA_WATER}-1)")
    amidships = f"({drafts['midship_corrected']}-{entered['keel']})"
    limits = {
        "fresh_allowance": fresh,
        "dock_allowance": dock,
        "margin": f"1000*({summer}-{amidships})+{dock}",
    }
    # Rounded down, as they are limits; but not for an error in the last binary digit.
    cells = {name: working.let(name, f"INT({limit}+1E-6)") for name, limit in limits.items()}
    return cells | {
        "allowance_mass": working.let("allowance_mass", f"{displacement}*{shortfall}/{ship.density}")
    }


def work_survey(ship: Ship, working: Working, table: Lookup, inputs: Cells) -> Survey:
    """Works one survey out from its input cells. `table` has the hydrostatics at level trim."""
    entered = _usable(working, inputs)
    drafts = _drafts(ship, working, entered)
    masses = _masses(ship, working, table, entered, drafts)
    return Survey(entered, drafts | masses | _allowances(ship, working, table, entered, drafts))
