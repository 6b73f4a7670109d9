"""A stage against the ship's operating limits, as `loading.operating` holds a condition to them."""

from collections.abc import Iterator, Sequence

from manualgen.loading.deck_cargo import WITH_OVERHANG
from manualgen.loading.operating import most_cargo_density, most_sea_hidden
from manualgen.office.model.checks import CheckCells, check
from manualgen.office.model.floating import Floating
from manualgen.office.model.floor_loads import floor_checks
from manualgen.office.model.hold_masses import InHold
from manualgen.office.model.on_board import OnBoard
from manualgen.rules import operating, visibility
from manualgen.rules.free_surface import NOMINALLY_FULL
from manualgen.ship.ship import Ship

# In m: how far the workbook's end drafts may be out.
_DRAFT_DOUBT = 0.002
# In m. It stands for a sea that cannot be seen at all.
_NEVER_SEEN = 99999


def _along(stage: OnBoard, name: str, amounts: Sequence[str]) -> list[str]:
    """Spreads an amount evenly along each weight. Gives an expression for the sum along each."""
    rows, none = stage.weight_rows, ["0"] * len(stage.space_rows)
    spread = (
        f"IF({each.stowage.length}>0,({amount})/{each.stowage.length},0)"
        for each, amount in zip(stage.weights, amounts)
    )
    per_metre = stage.grid.add(name, [*none, *spread]).part(rows)
    afts, fores = (stage.columns[end].part(rows) for end in ("aft", "fore"))
    # MIN and MAX do not work along a range, but these distances add up to twice the overlap of two stretches.
    return [
        f"SUMPRODUCT({per_metre}*(ABS({fores}-{aft})+ABS({afts}-{fore})-ABS({fores}-{fore})-ABS({afts}-{aft})))/2"
        for aft, fore in ((each.load.aft, each.load.fore) for each in stage.weights)
    ]


def _deck_loads(ship: Ship, stage: OnBoard) -> tuple[list[str], list[str]]:
    """Each weight's load in t/m² on the deck, and on the covers, as in `loading.deck_cargo.masses_on_areas`."""
    weights, limit = stage.weights, ship.description.operation.deck_load or 0
    on_deck = _along(stage, "t/m on deck", [f"({each.stowage.on}=1)*{each.load.mass}" for each in weights])
    over = ["0"] * len(weights)
    if any(hold.hatch for hold in ship.holds):
        areas = [f"({each.stowage.on}=1)*({each.load.mass}>0)*{each.stowage.area}" for each in weights]
        for number, (each, mass, area) in enumerate(zip(weights, on_deck, _along(stage, "m²/m", areas))):
            own, beside = each.stowage.area, each.stowage.beside_hatches
            taken = f"MAX({own},IF({mass}>{limit}*{beside},{area},0))"
            over[number] = stage.grid.working.let(
                "over the hatches", f"IF({each.stowage.on}=1,{each.load.mass}*MAX(1-{beside}/{taken},0),0)"
            )
    masses = [f"({each.stowage.on}=2)*{each.load.mass}+{part}" for each, part in zip(weights, over)]
    of_deck, of_covers = [], []
    for each, deck, covers, part in zip(weights, on_deck, _along(stage, "t/m on covers", masses), over):
        stowage = each.stowage
        alone, room = (
            f"{each.load.mass}/{stowage.area}",
            f"MAX({stowage.area},{WITH_OVERHANG}*{stowage.room})",
        )
        of_deck.append(f"IF({stowage.on}=1,MAX({alone},{deck}/{room}),0)")
        of_covers.append(f"IF({stowage.on}=2,MAX({alone},{covers}/{room}),IF({part}+0>0,{alone},0))")
    return of_deck, of_covers


def ballast_hold_checks(stage: OnBoard) -> Iterator[CheckCells]:
    """At sea, each hold that has liquid in it must be full."""
    for each in stage.tanks:
        if hold := each.tank.tank.hold:
            yield check(
                stage.grid.working,
                operating.BALLAST_HOLD_FULL,
                1,
                f"ROUND(100*{each.volume}/{each.tank.capacity:.6f},3)",
                str(NOMINALLY_FULL),
                label=operating.BALLAST_HOLD_FULL.label_for(hold),
                applies=f"AND({stage.where.is_at_sea},{each.volume}+0>0)",
            )


def cargo_checks(ship: Ship, stage: OnBoard, contents: dict[str, InHold]) -> Iterator[CheckCells]:
    """The checks of each tank top, of the cargo's density, and of the loads on the deck and the hatch covers."""
    working, operation = stage.grid.working, ship.description.operation
    yield from floor_checks(ship, stage, contents)
    if stage.holds and (most := most_cargo_density(ship)):
        densities = ",".join(f"IF({each.load.mass}+0=0,0,ROUND(1/{each.stowage},3))" for each in stage.holds)
        density = working.let("density", f"MAX({densities})")
        yield check(working, operating.CARGO_DENSITY, 3, density, str(most), applies=f"{density}<>0")
    places = (
        ("deck", operating.DECK_LOAD, operation.deck_load),
        ("hatch", operating.HATCH_LOAD, operation.hatch_load),
    )
    for (place, criterion, approved), loads in zip(places, _deck_loads(ship, stage)):
        load = stage.of_weights(f"load on the {place}", loads, "MAX")
        yield check(working, criterion, 2, load, str(approved or 0), applies=f"{load}<>0")


def _sea_hidden(ship: Ship, stage: OnBoard, water: Floating) -> str:
    """An expression for how far ahead of the bow the sea is hidden, in m (SOLAS V/22.1.1)."""
    operation, length = ship.description.operation, ship.particulars.length_bp
    eye = operation.eye
    assert eye
    eye_height = stage.grid.working.let("eye", f"{eye.z}-{water.draft_at(f'{eye.x}/{length}')}")

    def meets_the_sea(x: str | float, z: str | float) -> str:
        drop = f"({eye_height}-{z}+{water.draft_at(f'{x}/{length}')})"
        return f"IF({drop}>0,{eye.x}+({x}-({eye.x}))*{eye_height}/{drop},{_NEVER_SEEN})"

    tops = [
        f"IF(AND({each.load.mass}+0>0,{each.stowage.top}>0,{each.load.fore}>{eye.x}),"
        f"{meets_the_sea(each.load.fore, each.stowage.top)},0)"
        for each in stage.weights
    ]
    points = [
        f"{stage.of_weights('sight line', tops, 'MAX')}+0",
        *(meets_the_sea(each.x, each.z) for each in operation.obstructions),
    ]
    return f"MAX({','.join(points)})-{max(length, *(each.x for each in operation.obstructions))}"


def draft_checks(ship: Ship, stage: OnBoard, water: Floating) -> Iterator[CheckCells]:
    """The checks of the end drafts, the propeller and the sight line. `water` is that of the open sea."""
    working, operation, at_sea = stage.grid.working, ship.description.operation, stage.where.is_at_sea
    for criterion, limit, draft in (
        (operating.MIN_DRAFT_FORE, operation.min_draft_fore, water.draft_fore),
        (operating.MIN_DRAFT_AFT, operation.min_draft_aft, water.draft_aft),
        (operating.MAX_DRAFT_FORE, operation.max_draft_fore, water.draft_fore),
    ):
        if limit:
            yield check(working, criterion, 3, draft, str(limit), applies=at_sea, doubt=_DRAFT_DOUBT)
    if propeller := operation.propeller:
        draft = water.draft_at(f"{propeller.x}/{ship.particulars.length_bp}")
        immersion = f"100*(({draft}-{propeller.shaft_height})/{propeller.diameter}+0.5)"
        doubt = round(100 * _DRAFT_DOUBT / propeller.diameter, 4)
        least = str(propeller.least_immersion)
        yield check(working, operating.PROPELLER, 1, immersion, least, applies=at_sea, doubt=doubt)
    if operation.eye:
        hidden, most = _sea_hidden(ship, stage, water), str(most_sea_hidden(ship))
        yield check(working, visibility.SIGHT_LINE, 0, hidden, most, applies=at_sea, doubt=0.2)
