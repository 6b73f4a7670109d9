"""What the loading manual states in words: its basis, the service, the conditions, and SOLAS chapter XII."""

import contextlib
from collections.abc import Sequence

import numpy as np

from manualgen.base.errors import InputError, MissingInput
from manualgen.base.numeric import rounded
from manualgen.content.document import Block, Prose
from manualgen.content.text import Text
from manualgen.documents.kit.common import lines
from manualgen.documents.kit.contents import Contents
from manualgen.limits.floodable import floodable, is_large_bulk_carrier
from manualgen.loading.operating import most_cargo_density
from manualgen.loading.results import Assessment, Flooded
from manualgen.loading.verdict import Purpose, Verdict
from manualgen.planning.sequences.catalogue import worked_sequence
from manualgen.planning.standard.conditions import all_assessed
from manualgen.rules import weather
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import named_table
from manualgen.tables.flooding import all_flooded

# In t/m3: the cargo whose restrictions the booklet must record (CCS App. 4, 4.2(9)).
DENSE_CARGO = 1.78


def introduction(ship: Ship) -> list[Block]:
    """The manual's purpose, and the rules on which it rests for this ship (CCS App. 1, 1.3.1)."""
    rules = ["load_lines", "intact", "solas", "girder"]
    if ship.description.stability.criteria == "wide":
        rules.insert(rules.index("intact") + 1, "wide")
    if is_large_bulk_carrier(ship):
        rules.append("bulk_carrier")
    if ship.description.hold_mass:
        rules.append(f"notation_{ship.description.hold_mass.rule}")
    return [
        Prose(Text("loading_manual.introduction")),
        Prose(lines([Text(f"rests_on.{name}") for name in rules]), "bullets"),
        Prose(Text("loading_manual.validity")),
    ]


def rule_basis(given: str) -> Prose:
    """The rules by which the designer determined some permissible values, or a note that they are not named."""
    return Prose(
        Text("loading_manual.rule_basis", rules=given) if given else Text("loading_manual.no_rule_basis")
    )


def service_area(ship: Ship) -> list[Block]:
    """The service area, and the wind and the waters for which the limits hold; nothing if no area is given."""
    area = ship.description.operation.service_area
    if not area:
        return []
    pressure = ship.description.weather.pressure
    if iced := tuple(case.name for case in ship.description.cases if case.ice):
        wind = [Prose(Text("cases.wind_and_ice", pressure=pressure, names=iced))]
    else:
        wind = [Prose(Text("loading_manual.wind", pressure=pressure))]
    return [Prose(area), *(wind if ship.has(WINDAGE) else []), Prose(Text("loading_manual.waters"))]


def _nearest_to_limits(ship: Ship, at_sea: dict[int, Assessment]) -> list[Text]:
    """Sentences that name the conditions nearest to the limits of KG, shear force and bending moment.

    `at_sea` has the seagoing conditions by number. Design cases for strength count for shear and bending, but not for
    KG.
    """
    summary = named_table(ship, "conditions")
    margins = np.where(summary["kind"] == Purpose.SEA, summary["max_kg"] - summary["kg_fluid"], np.nan)
    comments = []
    if not np.isnan(margins).all():
        row = int(np.nanargmin(margins))
        comments.append(Text("comment.kg", number=row + 1, margin=float(margins[row])))
    for load in ("shear", "bending"):
        shares = {
            number: each.girder.greatest(load)
            for number, each in at_sea.items()
            if each.girder and each.girder.limits
        }
        if shares:
            number = max(shares, key=shares.__getitem__)
            percent = float(rounded(shares[number], 1, "up")[0])
            called = at_sea[number].purpose.beside(str(number))
            comments.append(Text(f"comment.{load}", number=called, percent=percent))
    return comments


def _during_exchange(ship: Ship) -> list[Text]:
    """A sentence on the ballast exchanges, which are made at sea and may come nearer to a limit than any condition."""
    girders = []
    for name, given in ship.inputs.sequences.items():
        # A faulty sequence is named by `check`, and stops only the pages that print it.
        with contextlib.suppress(InputError):
            steps = worked_sequence(ship, name).steps if given.value.kind == "exchange" else []
            results = (result for step in steps for result in step.results)
            girders += [each.girder for each in results if each.girder and each.girder.limits]
    if not girders:
        return []
    percents = [max(each.greatest(load) for each in girders) for load in ("shear", "bending")]
    shear, bending = rounded(percents, 1, "up").tolist()
    return [Text("comment.exchange", shear=shear, bending=bending)]


def comments(ship: Ship) -> list[Block]:
    """What stands out among the seagoing conditions (CCS App. 3, 18.2); nothing if the ship has none."""
    numbered = dict(enumerate(all_assessed(ship), 1))
    at_sea = {number: each for number, each in numbered.items() if each.condition.is_seagoing}
    to_sail = {number: each for number, each in numbered.items() if each.is_for_sailing}
    if not at_sea:
        return []
    breadth = ship.particulars.breadth
    groups = {
        "stiff": [number for number, each in to_sail.items() if weather.is_very_stiff(breadth, each.gm)],
        "by_the_bow": [number for number, each in to_sail.items() if each.floating.stern_trim < -0.0005],
        "not_passed": [number for number, each in at_sea.items() if each.verdict != Verdict.PASS],
        "not_for_sea": [number for number, each in numbered.items() if each.purpose != Purpose.SEA],
    }
    listed = [
        Text(f"comment.{name}", numbers=tuple(map(str, found))) for name, found in groups.items() if found
    ]
    said = [*_nearest_to_limits(ship, at_sea), *_during_exchange(ship), *listed]
    return [Prose(lines(said), "bullets")] if said else []


def _flooding_statement(ship: Ship, cases: Sequence[Flooded], section: Text) -> list[Prose]:
    """What was worked out with a hold flooded, and with what result. Anything short of a pass is a warning."""
    failed = sum(case.verdict == Verdict.FAIL for case in cases)
    incomplete = sum(case.verdict == Verdict.INCOMPLETE for case in cases)
    worked = Text(
        "solas_xii.worked",
        conditions=len({case.intact.name for case in cases if case.intact.is_for_sailing}),
        holds=tuple(floodable(ship)),
        sections=section,
    )
    if not any(case.intact.is_for_sailing for case in cases):
        said = [Prose(Text("solas_xii.no_seagoing_condition"), "warning")]
    elif failed or incomplete:
        result = Text(
            "solas_xii.not_shown", worked=worked, failed=failed, incomplete=incomplete, cases=len(cases)
        )
        said = [Prose(result, "warning")]
    else:
        said = [Prose(Text("solas_xii.passes", worked=worked))]
    if left_out := tuple(hold.name for hold in ship.holds if hold.name not in floodable(ship)):
        said.append(Prose(Text("solas_xii.holds_left_out", holds=left_out), "warning"))
    if all(case.girder and case.girder.limits for case in cases):
        return [*said, Prose(Text("solas_xii.with_strength"))]
    return [*said, Prose(Text("solas_xii.without_strength"), "warning")]


def solas_xii(ship: Ship, contents: Contents) -> list[Block]:
    """Whether the ship meets SOLAS XII/4, 6 and 7, as far as it was checked (CCS App. 4, 4.2(8))."""
    try:
        flooding = _flooding_statement(ship, all_flooded(ship), contents["flooding"])
    except MissingInput:
        flooding = [Prose(Text("solas_xii.not_worked"), "warning")]
    statement = ship.description.operation.solas_xii_statement
    designer = (
        Prose(Text("solas_xii.designer", statement=statement))
        if statement
        else Prose(Text("solas_xii.no_statement"), "warning")
    )
    return [*flooding, Prose(Text("solas_xii.not_assessed")), designer]


def dense_cargo(ship: Ship, contents: Contents) -> list[Block]:
    """The limits on solid bulk cargo of 1.78 t/m3 or more (CCS App. 4, 4.2(9))."""
    most = most_cargo_density(ship)
    if most and most < DENSE_CARGO:
        return [Prose(Text("solas_xii.no_dense_cargo", density=most), "warning")]
    own = ship.description.operation.dense_cargo_limits
    sections = contents.among(
        "cargo", "empty_holds", "tank_top", "flooding_limits", "permissible", "hold_mass"
    )
    return [
        Prose(Text("solas_xii.dense_cargo", sections=sections)),
        Prose(own or Text("solas_xii.no_dense_limits"), "warning"),
    ]
