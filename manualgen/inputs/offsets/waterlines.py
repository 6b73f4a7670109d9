"""The heights of the waterlines of a table of offsets, which may be named by their heights or by number."""

from itertools import pairwise

from manualgen.base.errors import InputError
from manualgen.inputs.offsets.labels import Kind, Label
from manualgen.inputs.offsets.units import TableUnits
from manualgen.ship.account import Account
from manualgen.ship.description import Particulars
from manualgen.ship.hull_files import OffsetsFile
from manualgen.ship.units import UNITS

NUMBERED_CURE = (
    "If they are numbered, give the height of number 1 for this table, as waterline_spacing = 1.5, "
    "or list all their heights, as waterlines = [0, 1.5, 3]."
)


def _seem_numbered(names: list[Label], heights: list[float], depth: float) -> bool:
    """Whether "WL 1, WL 2, WL 3" is likelier a count than heights. Heights run from the baseline to the deck."""
    if any("no" in each.words or "#" in each.text for each in names):
        return True
    numbers = sorted(each.number or 0.0 for each in names)
    whole = [number for number in numbers if number % 1 == 0]
    is_a_count = len(whole) > 2 and len({b - a for a, b in pairwise(whole) if a}) == 1 and numbers[-1] < 50
    reaches_both = min(heights) == 0 and abs(max(heights) - depth) < 0.005 * depth
    return is_a_count and all(4 * number % 1 == 0 for number in numbers) and not reaches_both


def _listed(
    names: list[Label], settings: OffsetsFile, units: TableUnits, depth: float, file: str
) -> list[float]:
    listed = settings.waterlines or ()
    if len(listed) != len(names):
        raise InputError(
            f'{file}: there are {len(names)} waterlines, but "waterlines" lists {len(listed)}. Give one height for '
            "each, the baseline too, in the order of the table."
        )
    size = (
        settings.waterline_spacing or UNITS["length"][TableUnits((), units.usual).chosen(listed, depth / 2)]
    )
    return [number * size for number in listed]


def waterline_heights(
    names: list[Label],
    settings: OffsetsFile,
    units: TableUnits,
    given: Particulars,
    file: str,
    account: Account,
) -> list[float]:
    """Each waterline's height above the baseline in m."""
    if settings.waterlines:
        return _listed(names, settings, units, given.depth, file)
    numbers = {each: each.number for each in names if each.number is not None}
    if max(numbers.values(), default=0) >= 100:
        numbers = {
            each: 1000 * number if each.may_be_thousands else number for each, number in numbers.items()
        }
    heights = []
    # Those whose number is taken for a height, though the heading does not say that it is one.
    assumed = []
    for each in names:
        if each.kind is Kind.BASELINE:
            heights.append(0.0)
        elif each.number is None:
            heights.append(given.summer_draft)
            account.warnings.append(
                f'{file}: "{each.text}" was taken to be at the summer draft, {given.summer_draft:.3f} m. '
                f'Give its height in its heading, as "{each.text} {given.summer_draft:g} m".'
            )
        elif settings.waterline_spacing and not each.is_height:
            heights.append(numbers[each] * settings.waterline_spacing)
        else:
            alike = [other for other in numbers if other.number_unit == each.number_unit]
            unit = units.chosen([max(numbers[other] for other in alike)], given.depth / 2, each.number_unit)
            heights.append(numbers[each] * UNITS["length"][unit])
            if not each.is_height:
                assumed.append((each, unit))
    if assumed:
        (first, unit), (last, _) = assumed[0], assumed[-1]
        said = f'{file}: the waterlines "{first.text}" to "{last.text}" were read as heights in {unit}.'
        is_worded = any(each.words - {"breadth"} or "#" in each.text for each, _ in assumed)
        seem_numbered = _seem_numbered([each for each, _ in assumed], heights, given.depth)
        if seem_numbered and is_worded:
            account.warnings.append(
                f'{said} {NUMBERED_CURE} If they are heights, set waterline_spacing = "1 {unit}".'
            )
        elif seem_numbered or is_worded or unit != units.usual:
            account.notes.append(said)
    return heights
