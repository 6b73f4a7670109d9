"""Refuses a block if text that was passed over could change what it means.

Such text is a title or a note that is not understood, a row that dropped out of the data, or a sign in a column of
its own. The setting `unused` lets each through by its words, but never as "all": each is to be looked at.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from manualgen.base.errors import InputError
from manualgen.inputs.sheets.hidden import HiddenCell
from manualgen.inputs.sheets.numbers import is_gap, is_number, rough_value
from manualgen.inputs.sheets.rows import Row, shown
from manualgen.inputs.sheets.signs import SIGNS
from manualgen.inputs.table import titles
from manualgen.inputs.table.blocks import DataBlock
from manualgen.inputs.table.datums import Datums
from manualgen.inputs.table.heading_rows import plain
from manualgen.inputs.table.headings import is_unit
from manualgen.inputs.table.row_judge import filled
from manualgen.inputs.table.trims import trim_in

_MOST_QUOTED = 80
_MOST_PROBLEMS = 10
_OF_WATER = {"displacement", "tpc", "mtc"}
_DATE_OR_PAGE = re.compile(r"\b(?:page|sheet|rev)\b|\b(?:19|20)\d\d\b.*[a-z]|[a-z].*\b(?:19|20)\d\d\b", re.I)
_STARTS_WITH_KG = re.compile(r"\W*(?:note\W*)?(?:kg|vcg)\b|.*(?:assum|pole|\bfor (?:a )?(?:kg|vcg))", re.I)
_SIGN_HEADING = re.compile(r"(?:sign|符号|[+/±-]*)", re.I)

# Where the text stands, the text, and its cause and cure.
Doubt = tuple[str, str, str]


def refuse_passed_over(datums: Datums) -> None:
    """Raises InputError for each text beside a block that could change it, and that `unused` does not list."""
    block, settings = datums.block, datums.settings
    waived = set() if settings.unused == "all" else {plain(text) for text in settings.unused}
    problems: dict[str, str] = {}
    for find in (
        _unread_trim,
        _dropped_rows,
        _blank_rows,
        _lone_signs,
        _unread_statements,
        _notes_that_differ,
    ):
        for place, text, cause in find(datums):
            quoted = " ".join(re.sub(r'["\\]', " ", text).split())[:_MOST_QUOTED].strip()
            if waived.isdisjoint((plain(text), plain(quoted))):
                problems.setdefault(
                    quoted,
                    f'{block.label}, {place}: "{quoted}" {cause}. '
                    f'If it has no bearing on this table, set unused = ["{quoted}"].',
                )
    if problems:
        raise InputError(*list(problems.values())[:_MOST_PROBLEMS])
    _refuse_hidden(datums)


def _refuse_hidden(datums: Datums) -> None:
    """A hidden sheet or title. A hidden value is refused where it is read."""
    block, settings = datums.block, datums.settings
    if block.hidden_sheet and not settings.sheet:
        raise InputError(
            f"{block.label}: this sheet is hidden, and may be out of date. Show it or delete it; "
            f'or name each sheet that is to be read, as in sheet = "{block.hidden_sheet}".'
        )
    for row in block.lines_above:
        is_hidden = row.hides_text and (trim_in(row.text)[0] or titles.is_about_datums(row.text))
        if is_hidden and settings.confirmed != "all" and row.number not in settings.confirmed:
            raise InputError(
                f'{block.label}, {row.place}: "{row.text[:_MOST_QUOTED]}" is hidden, and may be out of date. '
                f"Show it or delete it; or, to have it read, set confirmed = [{row.number}]."
            )


def hidden_value(datums: Datums, index: int) -> str:
    """The fault if a column that is read has a hidden value, for which the settings do not vouch; or empty."""
    block, confirmed = datums.block, datums.settings.confirmed
    rows = [row for row in block.rows if isinstance(row.cell(index), HiddenCell)]
    is_whole = len(rows) == sum(row.cell(index) != "" for row in block.rows)
    rows = [row for row in rows if confirmed != "all" and row.number not in confirmed]
    if not rows or (is_whole and block.headings[index].is_chosen):
        return ""
    cause = "and may be out of date. Show it or delete it; or, to have it read,"
    if is_whole:
        name = block.headings[index]
        cure = (
            'confirmed = "all"' if name.across or name.trim else f"columns = {{ {name.name} = {index + 1} }}"
        )
        return f'{block.label}: "{name.text}" is hidden, {cause} set {cure}.'
    what = "column" if block.transposed_from else "row"
    numbers = [row.number for row in rows]
    place = f"column {numbers[0]}" if block.transposed_from else rows[0].place
    return f"{block.label}, {place}: this {what} is hidden, {cause} set confirmed = {numbers}."


def _unread_trim(datums: Datums) -> Iterator[Doubt]:
    """A line that gives a trim which was not taken, so that the block would have another's or none."""
    block = datums.block
    if not datums.kind.by_trim or "trim" in block.names or any(each.trim for each in block.headings):
        return
    if block.trim or datums.settings.trim is None:
        own = block.trim.value if block.trim else 0
        for row in block.unread_trims:
            stated = trim_in(row.text)[0]
            if (
                not stated
                or stated.value != own
                or (own and block.trim and stated.positive != block.trim.positive)
            ):
                yield (
                    row.place,
                    row.text,
                    'seems to give a trim, which is not read. Write it as "Trim = -1.0" in a line of its own above '
                    'its rows, or give those rows alone with the setting "trim"',
                )


def _is_without_values(row: Row) -> bool:
    """Whether each cell says "n/a", or has the same word, as an error in any language does. A ruled line has none."""
    cells = filled(row)
    word = shown(cells[0])
    is_repeated = len(set(cells)) == 1 and row.text.count(word) > 1 and not is_unit(word)
    return (is_repeated or all(map(is_gap, cells))) and any(c.isalpha() or c == "?" for c in row.text)


def _dropped_rows(datums: Datums) -> Iterator[Doubt]:
    """Lines within the data, or next to it, that were taken for remarks though they have a key like its own."""
    block = datums.block
    key = next((i for i, each in enumerate(block.headings) if each.name in datums.kind.keys), 0)
    first, last = block.rows[0], block.rows[-1]
    near = [row for row in (*block.lines_above[-1:], *block.notes) if row.text not in block.heading_lines]
    if block.transposed_from or not near:
        return
    keys = [value for row in block.rows if not math.isnan(value := rough_value(row.cell(key)))] or [math.nan]
    reach = 2 * (max(keys) - min(keys)) / max(len(set(keys)) - 1, 1)
    for row in near:
        cells = filled(row)
        is_within = (first.page, first.number) < (row.page, row.number) < (last.page, last.number)
        is_as_wide = len(cells) > 1 and len(cells) >= 0.6 * len(filled(last))
        has_key = (
            is_number(row.cell(key)) and min(keys) - reach <= rough_value(row.cell(key)) <= max(keys) + reach
        )
        is_void = is_as_wide and _is_without_values(row)
        is_dated = not is_within and _DATE_OR_PAGE.search(row.text)
        is_row = has_key and not is_dated and (is_as_wide or (is_within and not row.page))
        if row.layout == last.layout and (is_void or is_row):
            yield (
                row.place,
                row.text,
                "stands as a row of the table, but has no values to read. Give its numbers",
            )


def _blank_rows(datums: Datums) -> Iterator[Doubt]:
    """In a file that gives errors as empty cells, a blank row at which the key breaks its step."""
    block = datums.block
    if not block.loses_errors:
        return
    key = next((i for i, each in enumerate(block.headings) if each.name in datums.kind.keys), 0)
    pairs = list(pairwise(block.rows))
    steps = [rough_value(after.cell(key)) - rough_value(before.cell(key)) for before, after in pairs]
    notes = {row.number for row in block.notes}
    for i, (before, after) in enumerate(pairs):
        if notes.issuperset(range(before.number + 1, after.number)):
            continue
        beside = [*steps[max(i - 1, 0) : i], *steps[i + 1 : i + 2]]
        starts_again = bool(beside) and all(steps[i] * step <= 0 for step in beside)
        if not starts_again and not any(math.isclose(steps[i], step, rel_tol=0.2) for step in beside):
            yield (
                after.place,
                after.text,
                "follows a row that is blank or holds only errors such as #REF!, which this format does not "
                "tell apart. Save the workbook as XLSX, or delete the blank row",
            )


def _lone_signs(datums: Datums) -> Iterator[Doubt]:
    """A column of signs beside one of numbers, where the two have one heading between them."""
    block = datums.block

    def heading(index: int) -> str:
        return block.headings[index].text if index < len(block.headings) else ""

    named = {i for i, each in enumerate(block.headings) if each.name}
    for i in range(block.width):
        if not all(row.cell(i) in ("", *SIGNS) for row in block.rows):
            continue
        has_no_heading = i not in named and (_SIGN_HEADING.fullmatch(heading(i)) or is_unit(heading(i)))
        takes_heading = i in named and (
            (i + 1 not in named and not heading(i + 1)) or heading(i) == heading(i + 1)
        )
        beside = i + 1 if i + 1 in named else i - 1
        if (has_no_heading and beside in named) or takes_heading:
            for row in block.rows:
                if row.cell(i) and is_number(row.cell(i + 1 if takes_heading else beside)):
                    yield (
                        f"{row.place}, column {i + 1}",
                        shown(row.cell(i)),
                        "stands apart from the number beside it, and may be its sign. Write each sign with its number",
                    )
                    break


def _has_bare_trim(block: DataBlock) -> bool:
    """Whether it has a trim whose direction is told by its sign alone."""
    trims = [block.trim, *(each.trim for each in block.headings)]
    return "trim" in block.names or any(
        each and each.value and each.positive not in ("stern", "bow") for each in trims
    )


def _near_titles(block: DataBlock) -> list[Row]:
    """In a PDF, what stands further up is prose about other things."""
    return block.lines_above[-len(block.heading_lines) - 3 :] if block.rows[0].page else block.lines_above


def _unread_statements(datums: Datums) -> Iterator[Doubt]:
    """Titles and notes that give a density, a heel, a factor or a sign, in words that are not understood."""
    block, settings = datums.block, datums.settings
    needs_density = block.names & _OF_WATER and not settings.density and datums.kind.across != "density"
    has_positions = any(datums.kind.quantity(name).is_position for name in block.names)
    has_convention = any(each.positive for each in block.headings)
    lacks_side = has_positions and not (
        settings.x_positive or has_convention or titles.stated_origin(block)[1]
    )
    lacks_end = _has_bare_trim(block) and not (
        settings.trim_positive or has_convention or datums.trim_direction
    )
    for row in (*_near_titles(block), *block.notes):
        if needs_density and titles.has_unread_density(row.text):
            yield row.place, row.text, 'seems to give a density, which is not read. Set "density", in t/m3'
        if lacks_side and titles.has_unread_direction(row.text):
            yield (
                row.place,
                row.text,
                'seems to give the sign of positions, which is not read. Set "x_positive"',
            )
        if lacks_end and titles.has_unread_trim_sign(row.text):
            yield (
                row.place,
                row.text,
                'seems to give the sign of trim, which is not read. Set "trim_positive"',
            )
        if "km" in block.names and titles.states_heel(row.text):
            yield row.place, row.text, "says that the ship is heeled. Export the table upright"
        if titles.states_factor(row.text):
            yield (
                row.place,
                row.text,
                "seems to give a factor, which is not applied. Write the values in full",
            )


def _meaning(datums: Datums, block: DataBlock) -> list[object]:
    """All that titles can settle of a block: the scale of each column, and of its trim."""
    direction = titles.stated_trim_direction([block]) or datums.trim_direction
    under = replace(datums, block=block, trim_direction=direction, warn=lambda _: None)
    meaning: list[object] = []
    for column in block.headings:
        if column.name and datums.kind.quantity(column.name).dimension != "text":
            try:
                scale = under.scale(column, column.name)
                meaning.append((scale.factor, scale.zero))
            except InputError as error:
                meaning.append(str(error))
    if _has_bare_trim(block):
        meaning.append(datums.settings.trim_positive or direction or datums.context.conventions.trim_positive)
    return meaning


def _notes_that_differ(datums: Datums) -> Iterator[Doubt]:
    """Lines that are no titles, and that would change the block if they were.

    They are not obeyed, as a note may also say how to correct the values for another case.
    """
    block = datums.block
    taken = {*block.titles, *block.heading_lines}
    for row in (*_near_titles(block), *block.notes):
        if row.text in taken or not titles.is_about_datums(row.text):
            continue
        as_title = replace(block, titles=(*block.titles, row.text))
        is_for_kg = (
            "kn" in block.names and datums.settings.assumed_kg is None and _STARTS_WITH_KG.match(row.text)
        )
        if _meaning(datums, as_title) != _meaning(datums, block) or (
            is_for_kg and titles.stated_kg(as_title)
        ):
            yield (
                row.place,
                row.text,
                "would change the table, but is not read where it stands. Write it in one cell above the headings, "
                'or give it as a setting, such as "density", "x_positive" or "assumed_kg"',
            )
