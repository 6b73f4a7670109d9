"""The deck cargo against the chosen case, in formulas: its side view, and whether it is the case's timber."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise

from manualgen.limits.cases import (
    END_TOLERANCE,
    full_stow_area,
    hatches_along,
    least_stow_area,
    stacks_area,
    stow_width,
)
from manualgen.loading.case_loads import LEAST_STOW_DENSITY, MOST_UNCOVERED, TOP_TOLERANCE
from manualgen.office.kit.formulas import Working, added, through
from manualgen.office.model.weight_cells import OtherWeight
from manualgen.ship.case import Case, Stack, Timber
from manualgen.ship.ship import Ship


def by_case(ship: Ship, chosen: str, value: Callable[[Case], object], bare: object = 0) -> str:
    """An expression for a value of the case whose position in the list is in the cell `chosen`."""
    return f"CHOOSE({chosen},{','.join(map(str, [bare, *map(value, ship.description.cases)]))})"


def of_stow(ship: Ship, working: Working, chosen: str, name: str, value: Callable[[Timber], float]) -> str:
    """A working cell with a value of the chosen case's timber; zero if it has none."""
    return working.let(name, by_case(ship, chosen, lambda case: value(case.timber) if case.timber else 0))


def summed(working: Working, name: str, terms: Sequence[str]) -> str:
    """A working cell with the sum of any number of terms. A formula may be only so long."""
    so_far = "0"
    for first in range(0, len(terms), 50):
        so_far = working.let(name, added([so_far, *terms[first : first + 50]]))
    return so_far


def _listed(working: Working, name: str, expressions: Iterable[str]) -> tuple[list[str], str]:
    """Working cells one under another, and their range."""
    cells = [working.let(name, each) for each in expressions]
    return cells, through(cells[0], cells[-1])


def _is_carried(weight: OtherWeight) -> str:
    return f"AND({weight.load.mass}+0>0,{weight.stowage.is_deck_cargo})"


def timber_on_deck(ship: Ship, working: Working, chosen: str, weights: Sequence[OtherWeight]) -> list[str]:
    """For each weight, a cell that is true if it counts as timber: in a timber case, all deck cargo but stores."""
    has_timber = of_stow(ship, working, chosen, "timber case", lambda _: 1)
    return [
        working.let("timber", f"AND({has_timber}=1,{_is_carried(each)},NOT({each.stowage.said_stores}))")
        for each in weights
    ]


def all_timber(ship: Ship, working: Working, chosen: str | None, weights: Sequence[OtherWeight]) -> list[str]:
    """For each weight, a cell that is true if `loading.case_loads.all_timber` has it. `chosen` may be None."""
    has_timber = of_stow(ship, working, chosen, "timber case", lambda _: 1) if chosen else "0"
    cells = []
    for each in weights:
        stowage = each.stowage
        is_above = (
            f"OR({stowage.is_deck_cargo},AND({stowage.hold}=0,{each.load.vcg}>{ship.particulars.depth}))"
        )
        by_name = f"AND({stowage.name.timber},{is_above},NOT({each.is_stores}))"
        by_its_case = f"AND({has_timber}=1,{stowage.is_deck_cargo},NOT({stowage.said_stores}))"
        cells.append(working.let("timber", f"AND({each.load.mass}+0>0,OR({by_name},{by_its_case}))"))
    return cells


def highest_top(working: Working, weights: Sequence[OtherWeight], is_timber: Sequence[str]) -> str:
    """A working cell with the top of the timber, in m above the baseline; zero if there is none."""
    tops = (f"IF({counts},{each.stowage.top},0)" for each, counts in zip(weights, is_timber))
    return working.let("top of the timber", f"MAX({_listed(working, 'its top', tops)[1]})")


def _reaches(working: Working, weights: Sequence[OtherWeight], on_top: str, aft: object, fore: object) -> str:
    """The condition that the weights with a 1 in the range `on_top` go from end to end of an outline."""
    _, afts = _listed(working, "aft", (each.load.aft for each in weights))
    ends, fores = _listed(working, "fore", (each.load.fore for each in weights))
    # It is unbroken if more goes on from its aft end, and from each end of a weight along it.
    goes_on = f"SUMPRODUCT({on_top}*({fores}>{afts})*({afts}<={{0}}+{END_TOLERANCE})*({fores}>{{0}}))>0"
    _, breaks = _listed(
        working,
        "stow is broken",
        (
            f"IF(OR({end}<{aft},{end}>={fore}-{END_TOLERANCE},{goes_on.format(end)}),0,1)"
            for end in (aft, *ends)
        ),
    )
    return f"COUNTIF({breaks},0)={len(ends) + 1}"


def _on_top(working: Working, weights: Sequence[OtherWeight], counts: Iterable[str], top: object) -> str:
    """A range with 1 for each weight that counts, and reaches this height in m."""
    tests = (
        f"IF(AND({it},{each.stowage.top}>={top}-{TOP_TOLERANCE}),1,0)" for each, it in zip(weights, counts)
    )
    return _listed(working, "reaches the top", tests)[1]


def fills_stow(
    ship: Ship, working: Working, chosen: str, weights: Sequence[OtherWeight], is_timber: Sequence[str]
) -> tuple[str, str, str]:
    """Conditions, as `loading.case_loads` asks: the timber makes up the stow; has its whole breadth; goes beyond it."""
    figures: dict[str, Callable[[Timber], float]] = {
        "aft end": lambda stow: stow.aft,
        "forward end": lambda stow: stow.fore,
        "top": lambda stow: stow.top,
        "least area": lambda stow: least_stow_area(ship, stow) - 1e-6,
        "whole area": lambda stow: full_stow_area(ship, stow),
        "least mass": lambda stow: LEAST_STOW_DENSITY * stow_width(ship, stow) * stacks_area(ship, [stow])[0],
    }
    aft, fore, top, least, whole, mass = (of_stow(ship, working, chosen, *each) for each in figures.items())
    is_wood = [
        f"AND({it},NOT({each.stowage.name.other_than_timber}))" for each, it in zip(weights, is_timber)
    ]
    shares, within = _listed(
        working,
        "share along the stow",
        (
            f"IF({each.stowage.length}>0,"
            f"MAX(MIN({each.load.fore},{fore})-MAX({each.load.aft},{aft}),0)/{each.stowage.length},0)"
            for each in weights
        ),
    )
    _, masses = _listed(
        working, "timber mass", (f"IF({it},{each.load.mass},0)" for each, it in zip(weights, is_wood))
    )
    _, areas = _listed(working, "area", (each.stowage.area for each in weights))
    on_top = _on_top(working, weights, is_wood, top)
    area = working.let("area of the timber", f"SUMPRODUCT({on_top}*{areas}*{within})")
    is_solid = f"{mass}>0,SUMPRODUCT({masses}*{within})>={mass}"
    fills = f"AND({is_solid},{area}>={least},{_reaches(working, weights, on_top, aft, fore)})"
    beyond = [f"AND({it},{share}<0.999999)" for it, share in zip(is_timber, shares)]
    return (
        working.let("fills the stow", fills, "FALSE"),
        f"{area}>={whole}",
        working.is_any("beyond the stow", beyond),
    )


def _skyline(ship: Ship, outline: Iterable[Stack]) -> Iterator[tuple[float, float, float]]:
    """From far aft to far forward, in m: the ends of each stretch, and the top of the deck, coaming or stack there."""
    length = ship.particulars.length_bp
    parts = [(each.aft, each.fore, each.top) for each in outline]
    parts += [(each.aft, each.fore, each.coaming_top) for each in hatches_along(ship, -length, 2 * length)]
    parts.append((-length, 2 * length, ship.particulars.depth))
    for aft, fore in pairwise(sorted({end for part in parts for end in part[:2]})):
        yield aft, fore, max(top for start, end, top in parts if start <= aft < end)


def beyond_outline(
    ship: Ship,
    working: Working,
    chosen: str,
    weights: Sequence[OtherWeight],
    outline: Callable[[Case], Iterable[Stack]] = lambda case: case.outline,
) -> tuple[str, str]:
    """Working cells for what `loading.deck_cargo.side_area` gives in the chosen case: in m², and in m³."""
    _, tops = _listed(working, "top", (f"IF({_is_carried(each)},{each.stowage.top},0)" for each in weights))
    aft_ends, afts = _listed(working, "aft", (each.load.aft for each in weights))
    fore_ends, fores = _listed(working, "fore", (each.load.fore for each in weights))
    # The side view is cut at every end, so that stacks abreast or on each other count once.
    every_end = through(aft_ends[0], fore_ends[-1])
    cuts, _ = _listed(working, "cut", (f"SMALL({every_end},{n})" for n in range(1, 2 * len(weights) + 1)))
    starts, ends = through(cuts[0], cuts[-2]), through(cuts[1], cuts[-1])
    _, heights = _listed(
        working,
        "height",
        (f"SUMPRODUCT(MAX(({afts}<={cut})*({fores}>{cut})*{tops}))" for cut in cuts[:-1]),
    )
    areas, moments = {}, {}
    for case in ship.description.cases:
        strips = []
        for aft, fore, foot in _skyline(ship, outline(case)):
            # MIN and MAX do not work along a range, but these distances add up to twice the overlap.
            along = (
                f"(ABS({ends}-({aft}))+ABS({starts}-({fore}))-ABS({ends}-({fore}))-ABS({starts}-({aft})))/2"
            )
            area = f"{along}*({heights}>{foot})*({heights}-{foot})"
            strips.append(
                (
                    working.let("side area", f"SUMPRODUCT({area})"),
                    working.let("its moment", f"SUMPRODUCT({area}*({heights}+{foot})/2)"),
                )
            )
        areas[case.name], moments[case.name] = map(added, zip(*strips))
    return (
        working.let("beyond the case", f"ROUND({by_case(ship, chosen, lambda case: areas[case.name])},4)"),
        working.let("its moment", f"ROUND({by_case(ship, chosen, lambda case: moments[case.name])},4)"),
    )


def fills_stacks(
    ship: Ship, working: Working, chosen: str, weights: Sequence[OtherWeight], beyond: str
) -> str:
    """An expression that is true if the deck cargo covers the case's stacks. `beyond` is its area outside them."""
    whole, _ = beyond_outline(ship, working, chosen, weights, lambda _: ())
    least = by_case(ship, chosen, lambda case: (1 - MOST_UNCOVERED) * stacks_area(ship, case.outline)[0])
    return f"{whole}-{beyond}>={least}"
