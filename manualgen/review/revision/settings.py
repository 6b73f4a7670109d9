"""The limits and the choices that ship.toml gives directly, in two revisions.

Each key is sorted here by how it acts. One that is not sorted is reported as "changed", so none is passed over.
"""

import contextlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from pydantic import BaseModel

from manualgen.base.errors import InputError
from manualgen.limits.floodable import is_large_bulk_carrier
from manualgen.review.revision.changes import Change, Limit, LimitChanges, Way, way_of
from manualgen.ship.input_tables import MIN_GM, WINDAGE
from manualgen.ship.ship import Ship
from manualgen.tables.assumptions import Setting, assumptions


def _keys(**records: str) -> frozenset[str]:
    """The keys of each record, with the record's name before them. Two underscores in that name stand for a dot."""
    return frozenset(
        f"{name.replace('__', '.')}.{key}" for name, keys in records.items() for key in keys.split()
    )


# A higher value permits more.
MAXIMA = _keys(
    ship="summer_draft",
    operation="max_draft_fore deck_load hatch_load max_cargo_density ballast_rate torsion_limits.moment eye.z",
    weather="bilge_keel_area",
    holds="tank_top_load decks.load shear_correction",
    openings="z",
)
# A lower value permits more.
MINIMA = _keys(
    operation="min_draft_fore min_draft_aft obstructions.z",
    operation__propeller="diameter shaft_height least_immersion",
    weather="pressure",
    cases="ice",
)
# Without a value, such cargo fails, or the shear is not reduced.
_PERMISSIONS = _keys(operation="deck_load hatch_load", holds="shear_correction")
# The choices of "Assumptions and options" that stand in a condition or beside a table's file.
_OF_FILES = ("Condition.", "Cargo.", "Weight.", "TableFile.", "OffsetsFile.", "HullFiles.")
_LOOSENESS = {"looser": 1, "stricter": -1}
# The values of each choice, from the tightest to the loosest.
CHOICES: dict[str, tuple[Any, ...]] = {
    "stability.criteria": ("general", "wide"),
    "stability.cut_at_flooding": (True, False),
    "stability.count_small_tanks": (True, False),
    "weather.bilge": ("round", "sharp"),
    "hold_mass.multi_port": (False, True),
    "holds.may_be_empty": (False, True),
    "holds.specially_suitable": (False, None, True),
    "holds.confirmed": (False, True),
    "tanks.confirmed": (False, True),
    "openings.confirmed": (False, True),
    "openings.weathertight": (False, True),
    "standard_conditions.generate": (True, False),
    # These follow from several keys.
    "SOLAS XII/4": (True, False),
    "IS Code A 2.3": (True, False),
    "tables.min_gm": (True, False),
}
# Each entry of these lists lets something through.
WAIVERS = _keys(ship="confirmed")
# These bear on a verdict, either way.
EITHER_WAY = _keys(
    ship="keel_laid kind scantling_draft",
    hold_mass="rule notation",
    grain="rule",
    strength="csr",
    standard_conditions="permeability",
    operation="propeller.x eye.x obstructions.x torsion_limits.x",
    tanks="pair double_bottom above_deck",
)
# These, and all under them, are words, or act through a table of limits or a condition, where the effect is shown.
SHOWN_ELSEWHERE = frozenset(
    {"format", "encoding", "conventions", "document", "frames", "tables", "ranges"}
    | {"hull", "bulkheads", "draft_marks", "attachments", "chapters"}
) | _keys(
    ship="name length_bp breadth depth lightship type imo_number official_number call_sign flag port_of_registry "
    "class_society class_notation owner builder yard_number delivered gross_tonnage net_tonnage length_overall "
    "data_basis",
    openings="name x y",
    cases="name stacks timber cross_curves windage",
    hold_mass="heavy_ballast_draft blocks",
    holds="mesh name sections dimensions hatch positions stools girders division divisions approved volume_factor "
    "homogeneous_mass alternate_mass block_mass heavy_ballast_draft double_bottom_fuel volume height full_mass "
    "flooded_capacity flooded_max_mass",
    holds__decks="name height hatch thickness trunk movable mass",
    tanks="mesh name contents density side sections box hold volume_factor table aft fore tcg pipe",
    standard_conditions="stores",
    operation="service_area cargo_notes cargoes other_cargoes summer_freeboard engine_room strength_basis "
    "local_load_basis solas_xii_statement dense_cargo_limits",
    strength="sections rule_length block_coefficient end_stress",
    grain="stowage_factors without_authorization",
)


def _values(value: Any, key: str = "", path: str = "") -> Iterator[tuple[tuple[str, str], Any]]:
    """Each value under a record, by its key, such as `holds.tank_top_load`, and its path, which names the hold."""
    if key in SHOWN_ELSEWHERE:
        return
    if isinstance(value, BaseModel):
        for field in type(value).model_fields:
            yield from _values(
                getattr(value, field), f"{key}.{field}".lstrip("."), f"{path}.{field}".lstrip(".")
            )
    elif isinstance(value, tuple) and value and isinstance(value[0], BaseModel):
        names = [getattr(each, "name", None) for each in value]
        for number, (name, each) in enumerate(zip(names, value), 1):
            entry = f'"{name}"' if name and names.count(name) == 1 else number
            yield from _values(each, key, f"{path}[{entry}]")
    elif key in WAIVERS:
        yield from (((key, f'{path}["{each}"]'), True) for each in value)
    elif key in ("holds.shear_correction", "cases.ice") and not value:
        # Zero stands for none.
        return
    elif key in CHOICES or value not in (None, ()):
        yield (key, path), value


def _settings(ship: Ship) -> dict[tuple[str, str], Any]:
    applied = {
        "SOLAS XII/4": is_large_bulk_carrier(ship),
        "IS Code A 2.3": ship.has(WINDAGE),
        "tables.min_gm": ship.has(MIN_GM),
    }
    return dict(_values(ship.description)) | {(key, key): value for key, value in applied.items()}


def _way(key: str, old: Any, new: Any) -> Way | None:
    if key in CHOICES:
        return "looser" if CHOICES[key].index(new) > CHOICES[key].index(old) else "tighter"
    if key in WAIVERS:
        return "looser" if new else "tighter"
    if key in MAXIMA | MINIMA:
        limits = (None if each is None else Limit(each, key in MAXIMA, 3) for each in (old, new))
        return way_of(*limits, is_permission=key in _PERMISSIONS)
    return "changed"


def _shown(value: Any) -> float | str | None:
    if isinstance(value, bool):
        return str(value).lower()
    return float(value) if isinstance(value, int | float) else None if value is None else str(value)


def _of_files(ship: Ship, conditions: Iterable[str]) -> dict[str, list[Setting]]:
    """By key and place, those of _OF_FILES that are not at their default."""
    sound = {}
    for name in conditions:
        # One that cannot be read is named among the conditions.
        with contextlib.suppress(InputError):
            sound[name] = ship.inputs.conditions[name].value
    found = defaultdict(list)
    for assumption in assumptions(ship.description, sound):
        for each in assumption.settings:
            if each.key.startswith(_OF_FILES) and each.side != "default":
                found[f"{each.place}: {each.key.partition('.')[2]}".removeprefix(": ")].append(each)
    return found


def _file_changes(old: Ship, new: Ship) -> Iterator[Change]:
    in_both = [name for name in old.inputs.conditions if name in new.inputs.conditions]
    before, after = _of_files(old, in_both), _of_files(new, in_both)
    for place in before | after:
        both = before.get(place, []), after.get(place, [])
        was, now = (", ".join(str(_shown(each.value)) for each in given) or None for given in both)
        if was != now:
            first, second = (sum(_LOOSENESS.get(each.side, 0) for each in given) for given in both)
            yield Change(
                (),
                place,
                was,
                now,
                "changed" if first == second else "looser" if second > first else "tighter",
            )


def setting_changes(old: Ship, new: Ship) -> LimitChanges:
    """The operating limits, the local loads, and the choices that can loosen a verdict. Numbers are metric."""
    before, after = _settings(old), _settings(new)
    changes = []
    for each in before | after:
        key, path = each
        was, now = _shown(before.get(each)), _shown(after.get(each))
        is_same = was == now or (isinstance(was, float) and isinstance(now, float) and abs(was - now) < 1e-6)
        # A hold that only one revision has brings its choices with it, and they are no change.
        if is_same or (key in CHOICES and not (each in before and each in after)):
            continue
        if way := _way(key, before.get(each), after.get(each)):
            changes.append(Change((), path, was, now, way))
    return LimitChanges("settings", len(before | after), (*changes, *_file_changes(old, new)))
