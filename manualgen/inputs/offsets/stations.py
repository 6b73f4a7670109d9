"""Where the stations of a table of offsets are, from their numbers and names."""

import math
from collections import Counter
from itertools import pairwise

from manualgen.base.errors import InputError
from manualgen.inputs.offsets.labels import Kind, Label, label
from manualgen.ship.account import Account
from manualgen.ship.hull_files import OffsetsFile


def _perpendicular_at_zero(names: list[Label]) -> str:
    """Which perpendicular the table shows to be at its low numbers: "ap", "fp", or empty if it names neither."""
    numbered = [(i, each.number) for i, each in enumerate(names) if each.number is not None]
    numbers = [number for _, number in numbered]
    if len(set(numbers)) < 2:
        return ""
    for i, each in enumerate(names):
        if each.perpendicular in ("ap", "fp"):
            _, nearest = min(numbered, key=lambda other: abs(other[0] - i))
            is_low = nearest < (min(numbers) + max(numbers)) / 2
            return "ap" if is_low == (each.perpendicular == "ap") else "fp"
    return ""


def _spaces_shown(names: list[Label], far_end: str) -> float | None:
    """The number of the station at the far perpendicular, if the table names that and its numbers lead up to it."""
    at = next((i for i, each in enumerate(names) if each.perpendicular == far_end), None)
    if at is None:
        return None
    if names[at].number is not None:
        return names[at].number
    sides = [[each.number for each in side if each.number is not None] for side in (names[:at], names[at:])]
    # Any on its other side lie beyond the perpendicular.
    between = sorted(sides[0] if len(sides[0]) > len(sides[1]) else sides[1])
    whole = [number for number in between if number == math.floor(number)]
    if len(whole) < 2:
        return None
    step, _ = Counter(b - a for a, b in pairwise(whole)).most_common(1)[0]
    spaces = (between[-1] // step + 1) * step if step else 0
    # Stations are set out from amidships, so any other count means that some are left out.
    return spaces if spaces and spaces % 2 == 0 else None


def station_positions(
    places: dict[str, str],
    settings: OffsetsFile,
    spaces: float | None,
    length: float,
    file: str,
    account: Account,
) -> dict[str, float]:
    """Each station's x in m forward of the aft perpendicular, by its name.

    `places` has the names in the table's order, each with its place in the file. `spaces` is the setting `stations`.
    """
    names = [label(name) for name in places]
    if listed := settings.station_numbers:
        if len(listed) != len(names):
            raise InputError(
                f'{file}: there are {len(names)} stations, but "station_numbers" lists {len(listed)}.'
            )
        names = [label(number) for number in listed]
    for each, place in zip(names, places.values()):
        if each.kind not in (Kind.NUMBER, Kind.STATION) or each.names_an_axis or each.unit:
            raise InputError(
                f'{place}: "{each.text}" is not known as a station. Write its number, negative beyond station 0, or AP '
                "or FP; or list the numbers of all the stations for this table, as station_numbers = [-0.5, 0, 1]."
            )
    shown = _perpendicular_at_zero(names)
    zero = settings.stations_from or shown or "ap"
    if shown and shown != zero:
        raise InputError(
            f'{file}: its stations are numbered from the {shown.upper()}. Take out "stations_from".'
        )
    far_end = "fp" if zero == "ap" else "ap"
    if not spaces:
        spaces = _spaces_shown(names, far_end)
        if not spaces:
            raise InputError(
                f'{file}: it runs by station. Set "stations" in [hull] to the number of the fore perpendicular.'
            )
        account.notes.append(f"{file}: the {far_end.upper()} was taken to be station {spaces:g}.")
    if zero == "fp":
        account.notes.append(f"{file}: the stations are numbered from the bow.")
    named = {zero: 0.0, "midship": spaces / 2, far_end: spaces}
    numbers = [named[each.perpendicular] if each.number is None else each.number for each in names]
    for each, number, place in zip(names, numbers, places.values()):
        if each.perpendicular and number != named[each.perpendicular]:
            raise InputError(
                f'{place}: "{each.text}" should be station {named[each.perpendicular]:g}. Number the stations from 0 '
                'at one perpendicular to "stations" at the other, or list them so in "station_numbers".'
            )
    if any(each.perpendicular and each.number is None for each in names):
        _check_order(numbers, list(places.values()), spaces)
    shares = [number / spaces if zero == "ap" else 1 - number / spaces for number in numbers]
    return {name: share * length for name, share in zip(places, shares)}


def _check_order(numbers: list[float], places: list[str], spaces: float) -> None:
    """Raises InputError if the perpendiculars do not stand where their numbers would."""
    direction = numbers[-1] - numbers[0]
    for (before, after), place in zip(pairwise(numbers), places[1:]):
        if (after - before) * direction <= 0:
            raise InputError(
                f"{place}: with the perpendiculars at stations 0 and {spaces:g}, this station is out of order. "
                'Put the stations in order, and set "stations" to the number of spaces between the perpendiculars.'
            )
