"""Finds the entries of a draft survey that are unusable or unlikely.

No rule sets these limits. They are wide enough for a ship in ordinary service, and the report prints them.
"""

from dataclasses import dataclass

from manualgen.content.text import Text
from manualgen.office.kit.formulas import Working, missing
from manualgen.office.survey.working import MARKS, SIDES, Survey, own_offsets
from manualgen.ship.ship import Ship

# As shares of her length.
_DEFLECTION = 1 / 800
_STERN_TRIM = 0.04
_HEAD_TRIM = 0.01
# How far aft and forward of its perpendicular a mark may lie. The hull reaches only a little beyond the
# perpendiculars, and at a light draft the waterline ends well inside them.
_MARK_RANGES = {"aft": (-0.04, 0.15), "midship": (-0.03, 0.03), "fore": (-0.1, 0.04)}
# A mark this near to where the ship's files have it is likely, wherever that is.
_NEAR_OWN_MARK = 0.01
# In degrees.
_LIST = 0.5
# Between port and starboard at one end, in m: more than a swell makes of two readings.
_SIDES_DIFFER = 0.15
# As a share of the lightship.
_CONSTANT = 0.1


@dataclass(frozen=True)
class SurveyFlag:
    """A cell that is TRUE when something is wrong, the words for it, and the lines of the report to colour."""

    found: str
    finding: Text
    lines: tuple[str, ...]


def greatest_constant(ship: Ship) -> float:
    """The greatest constant that is not flagged, in t."""
    return round(_CONSTANT * ship.particulars.lightship.mass)


def limits_note(ship: Ship) -> Text:
    """The note that states the limits beyond which an entry of her survey is flagged."""
    length = ship.particulars.length_bp
    return Text(
        "survey.limits",
        deflection=_DEFLECTION * length,
        heel=_LIST,
        stern=_STERN_TRIM * length,
        head=_HEAD_TRIM * length,
        sides=_SIDES_DIFFER,
        constant=greatest_constant(ship),
    )


def flag(working: Working, name: str, condition: str) -> str:
    """A working cell that is TRUE if the condition holds, and FALSE if it does not or cannot be worked out."""
    return working.let(name, f"IFERROR({condition},FALSE)")


def _readings(*marks: str) -> tuple[str, ...]:
    return tuple(f"{mark}_{side}" for mark in marks for side in SIDES)


def _unexplained(working: Working, survey: Survey) -> dict[str, str]:
    """For each mark, the difference between port and starboard in m, less what the list accounts for at an end.

    The end marks are nearer the centreline, so a list shows there as anything from nothing to its value amidships.
    """
    across = {mark: "({}-{})".format(*map(survey.entered.get, _readings(mark))) for mark in MARKS}
    middle = across["midship"]
    return {
        mark: working.let(
            f"{mark}: sides differ",
            f"ABS{middle}" if mark == "midship" else f"ABS({each}-MEDIAN(0,{each},{middle}))",
        )
        for mark, each in across.items()
    }


def _straight_keel(working: Working, survey: Survey, mark: str) -> str:
    """A cell with the draft at a mark in m, on the straight line through the drafts at the other two."""
    one, other = (each for each in MARKS if each != mark)
    draft, other_draft = (survey.worked[f"{each}_mean"] for each in (one, other))
    x, one_x, other_x = (survey.worked[f"{each}_from_ap"] for each in (mark, one, other))
    return working.let(
        f"{mark}: expected", f"{draft}+({other_draft}-{draft})*({x}-{one_x})/({other_x}-{one_x})"
    )


def _unlikely(ship: Ship, working: Working, survey: Survey, labels: dict[str, Text]) -> list[SurveyFlag]:
    """What is unlikely in six readings, the most telling first.

    One wrong reading both parts the two sides at its mark and bends the keel. It is then the one of that pair
    which is further from a straight keel. With only one of the two signs, no single reading can be blamed.
    """
    length = ship.particulars.length_bp
    worked = survey.worked
    differ = _unexplained(working, survey)
    bent = flag(working, "bent", f"ABS({worked['sag']})>{_DEFLECTION * length}")
    parted = {
        "aft": flag(working, "aft: parted", f"{differ['aft']}-1E-9>{_SIDES_DIFFER}"),
        "midship": flag(working, "listed", f"ABS({worked['list']})>{_LIST}"),
        "fore": flag(working, "fore: parted", f"{differ['fore']}-1E-9>{_SIDES_DIFFER}"),
    }
    singles, pairs = [], []
    for mark in MARKS:
        worst = f"{differ[mark]}+0>=MAX({','.join(differ.values())})"
        blamed = flag(working, f"{mark}: blamed", f"AND({parted[mark]},{bent},{worst})")
        expected = _straight_keel(working, survey, mark)
        pair = _readings(mark)
        for name, opposite in (pair, pair[::-1]):
            further = f"ABS({survey.entered[name]}-{expected})>=ABS({survey.entered[opposite]}-{expected})"
            found = flag(working, f"{name}: odd", f"AND({blamed},{further})")
            singles.append(SurveyFlag(found, Text("survey.odd_reading", entry=labels[name]), (name,)))
        if mark == "midship":
            finding = Text("survey.odd_list", heel=_LIST)
        else:
            finding = Text("survey.odd_sides", mark=Text(f"office.mark_{mark}"))
        pairs.append(
            SurveyFlag(flag(working, f"{mark}: odd", f"AND({parted[mark]},NOT({blamed}))"), finding, pair)
        )
    # A wrong reading explains what follows from it, and must stay the only one coloured.
    no_single = flag(working, "no reading blamed", f"NOT(OR({','.join(each.found for each in singles)}))")
    trim = f"OR({worked['trim']}+0>{_STERN_TRIM * length},{worked['trim']}+0<-{_HEAD_TRIM * length})"
    outside = f"AND(ISNUMBER({worked['moulded']}),{missing(worked['for_trim'])})"
    general = [
        SurveyFlag(flag(working, key, f"AND({no_single},{condition})"), Text(f"survey.{key}"), lines)
        for key, condition, lines in (
            ("odd_deflection", bent, (*_readings(*MARKS), "sag")),
            ("odd_trim", trim, (*_readings("aft", "fore"), "trim")),
            ("outside", outside, ("moulded",)),
        )
    ]
    return [*singles, *pairs, *general]


def _position(*marks: str) -> tuple[str, ...]:
    return tuple(f"{mark}_{entry}" for mark in marks for entry in ("distance", "direction"))


def _misplaced(ship: Ship, working: Working, survey: Survey) -> list[SurveyFlag]:
    """Each mark that is where no ship is likely to have it; and then that the three are out of order."""
    length = ship.particulars.length_bp
    flags = []
    for mark, own in own_offsets(ship).items():
        offset = survey.worked[f"{mark}_offset"]
        aft, forward = (round(abs(share) * length, 1) for share in _MARK_RANGES[mark])
        beyond = f"OR({offset}+0<-{aft},{offset}+0>{forward})"
        found = flag(
            working, f"{mark}: misplaced", f"AND({beyond},ABS({offset}-({own}))>{_NEAR_OWN_MARK * length})"
        )
        finding = Text("survey.odd_position", mark=Text(f"office.mark_{mark}"), aft=aft, forward=forward)
        flags.append(SurveyFlag(found, finding, _position(mark)))
    # The ship's own positions may be the wrong ones.
    first, middle, last = (survey.worked[f"{mark}_from_ap"] for mark in MARKS)
    disordered = flag(working, "marks out of order", f"OR({first}-{middle}>=0,{middle}-{last}>=0)")
    return [*flags, SurveyFlag(disordered, Text("survey.odd_marks"), _position(*MARKS))]


def survey_faults(ship: Ship, working: Working, survey: Survey, labels: dict[str, Text]) -> list[SurveyFlag]:
    """All that can be wrong with a survey, in the order in which to say it. `labels` name its entries."""
    unusable = [
        SurveyFlag(
            flag(working, f"{name}: unusable", missing(cell)),
            Text(
                "survey.no_direction" if name.endswith("_direction") else "survey.no_number",
                entry=labels[name],
            ),
            (name,),
        )
        for name, cell in survey.entered.items()
    ]
    return [*unusable, *_misplaced(ship, working, survey), *_unlikely(ship, working, survey, labels)]
