"""What the titles above a table say of it: a density, an origin, a direction, a unit or an assumed KG."""

import re
from collections.abc import Iterable, Iterator

from manualgen.inputs.sheets.numbers import rough_value
from manualgen.inputs.table.blocks import DataBlock
from manualgen.inputs.table.directions import positive_side
from manualgen.inputs.table.headings import mentions, units_of
from manualgen.ship.quantities import Quantity
from manualgen.ship.units import spelling

FRESH_WATER = 1.0  # t/m3
# A longer sentence explains or advises, and is no statement about this table.
_MOST_WORDS = 18
_DENSITY = re.compile(
    r"(?:density|specific gravity|\bs\.? ?g\b|\brho\b|ρ|γ|密度|比重|плотность)(?:[^\d]|m3){0,32}?"
    r"(?<![a-z\d])(\d[.,]\d+|\d{3,4}(?:[.,]\d+)?)(?!\d)"
)
_IN_FRESH_WATER = re.compile(r"\b(?:in|for) fresh ?water\b|[(,-] ?fresh ?water\)?$|淡水中|\(淡水\)")
_OTHER_MATTER = re.compile(r"steel|cargo|grain|\bair\b|allowance|correct|divide|multiply|货|修正")
_POSITIONS = re.compile(r"\b(?:lcb|lcf|lcg|longitudinal|long\.|abscissa)|纵向")
_ORIGINS = {
    "midship": r"\b(?:from|of|about|at) (?:the )?(?:a?mid-?ships?|l(?:pp|bp)?/2)|距?船中|距舯",
    "ap": r"\b(?:from|of|about|at) (?:the )?(?:a\.?p\b|aft(?:er)? perp)|[尾艉]垂线",
}
_SMALL_UNIT = r"(?P<unit>mm|cm|millimet|centimet)"
_ASSUMED_KG = re.compile(r"\b(?:kg|vcg|pole height)\b[^\d=:/]{0,12}[=:]?\s*(\d+(?:[.,]\d+)?)")
_IMPERIAL = re.compile(r"\b(?:feet|ft|long tons)\b", re.IGNORECASE)


def _statements(titles: Iterable[str]) -> Iterator[str]:
    """The short sentences of some titles, in lower case."""
    for title in titles:
        for sentence in re.split(r";|。|(?<=[a-z)]{2})\. (?=[A-Z])", title):
            if len(sentence.split()) <= _MOST_WORDS:
                yield sentence.lower()


def _nearest_first(block: DataBlock) -> list[str]:
    return list(_statements([*reversed(block.titles), *block.earlier_titles]))


def stated_density(block: DataBlock) -> float | None:
    """The density in t/m3 that the nearest title states, if one does."""
    for statement in _nearest_first(block):
        if _OTHER_MATTER.search(statement):
            continue
        if match := _DENSITY.search(statement):
            density = rough_value(match[1])
            return density / 1000 if density > 100 else density
        if _IN_FRESH_WATER.search(statement) and not re.search(r"salt|sea|海水", statement):
            return FRESH_WATER
    return None


def stated_origin(block: DataBlock) -> tuple[str, str]:
    """The origin of x that the titles state, and the side that they call positive. Either may be empty."""
    about_positions = [
        each for each in _nearest_first(block) if _POSITIONS.search(each) and "trim" not in each
    ]
    origins = {name for name, words in _ORIGINS.items() for each in about_positions if re.search(words, each)}
    sides = {positive_side(each)[0] for each in about_positions} & {"forward", "aft"}
    return origins.pop() if len(origins) == 1 else "", sides.pop() if len(sides) == 1 else ""


def stated_trim_direction(blocks: list[DataBlock]) -> str:
    """The end that is down when a bare trim is positive, "stern" or "bow", if the file shows it; or empty.

    It may say so, or give one trim both in words and with a sign.
    """
    ends = set()
    for block in blocks:
        for statement in _statements(block.titles):
            if re.search(r"trim|纵倾|吃水差|[尾艉首艏]倾", statement) and not re.search(
                r"(aft|forward|fwd) (of|from)", statement
            ):
                ends.add({"aft": "stern", "forward": "bow"}.get(positive_side(statement)[0], ""))
        column = next((i for i, each in enumerate(block.headings) if each.name == "trim"), None)
        if column is not None and block.trim and block.trim.value and block.trim.positive in ("stern", "bow"):
            signed = rough_value(block.rows[0].cell(column))
            if signed == block.trim.value:
                ends.add(block.trim.positive)
            elif signed == -block.trim.value:
                ends.add("bow" if block.trim.positive == "stern" else "stern")
    ends -= {""}
    return ends.pop() if len(ends) == 1 else ""


def stated_unit(block: DataBlock, quantity: Quantity, *, fills_table: bool) -> str:
    """The unit that the titles give to a quantity, as in "Soundings in cm"; empty if they give none.

    `fills_table` says that it stands under each of a row of columns, whose title is then its heading.
    """
    statements = _nearest_first(block)
    if fills_table:
        for line in [*block.heading_lines, *reversed(block.titles[-3:])]:
            # A match starts only at the line's start or after a bracket, or a long line would be searched many times.
            for match in re.finditer(r"(?<![^()\[\]])([^()\[\]]*)[(\[]([^()\[\]]+)[)\]]", line):
                if spelling(match[2]) in units_of(quantity) and mentions(match[1], quantity.headings):
                    return spelling(match[2])
        for statement in statements:
            for unit in re.findall(r"\bunits? ?[:=] *(\S+)", statement):
                if spelling(unit) in units_of(quantity):
                    return spelling(unit)
    for statement in statements if quantity.dimension == "length" else ():
        for match in re.finditer(rf"((?:\w+,? ){{1,4}})in {_SMALL_UNIT}", statement):
            subject = re.sub(r"s\b", "", match[1])
            is_general = re.search(r"(?:^|all )(?:dimension|length|measurement)\b", subject)
            if is_general or mentions(subject, quantity.headings):
                return "mm" if match["unit"].startswith("m") else "cm"
    return ""


def stated_kg(block: DataBlock) -> float | None:
    """The KG that the titles say the levers are drawn for, if they name one."""
    in_headings = [line for line in block.heading_lines if re.search(r"(?i)(kg|vcg) ?[=:]", line)]
    for statement in [*_statements(in_headings), *_nearest_first(block)]:
        if match := _ASSUMED_KG.search(statement):
            return rough_value(match[1])
    return None


def imperial_word(block: DataBlock) -> str:
    """A word above the table that speaks of feet or long tons; empty if there is none."""
    # The pages of a booklet may explain a conversion, so there only the nearest titles count.
    text = " ".join([*block.titles[-3:], *block.heading_lines]) if block.rows[0].page else block.context
    match = _IMPERIAL.search(text)
    return match[0] if match else ""
