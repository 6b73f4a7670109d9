"""Finds the pages of a booklet whose text seems to hold a table of limits that was not read.

A table may have any heading, in any language. So every table of bare numbers is in doubt, unless its headings show
it to be a part of a loading condition. A list of named items is in doubt only if its words speak of a limit.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise, takewhile

from manualgen.inputs.sheets.lines import is_figure
from manualgen.inputs.sheets.rows import Row, Sheet
from manualgen.inputs.table.headings import is_unit, mentions
from manualgen.inputs.table.strays import Place
from manualgen.review.submitted.limit_words import MOST_TITLE_WORDS, names_a_limit

_LINES_OF_TITLES = 8
_LINES_OF_HEADINGS = 3
# Drafts aft, amidships and forward make three figures on a line of any condition.
_FIGURES_OF_AN_AXIS = 4
_WATERLINE = "draft|drafts|draught|draughts|displacement|displ|disp|deadweight|dwt|吃水|排水量"
_HEEL = "heel|angle|deg|degrees|横倾角"
_LEVER = "gz|righting|lever|复原力臂"
_STRENGTH = "shear|bending|sf|bm|swbm|剪力|弯矩"
# What stands beside a limit where one loading is held to it.
_RESULT = "actual|attained|obtained|achieved|margin|status|result|lcg|实际|计算值|结论"
_CONDITION = "departure|arrival|出港|到港"
# A limit may be given for each of these, and its row then has one figure.
_LOAD_LINES = "summer|winter|tropical|ballast"
_FIGURE = re.compile(r"\d+(?:\.\d+)?")
_NUMBER = re.compile(r"[-+−(]?\d[\d.,']*(?:[*)°%]+|m|t|tm)?|[-–—*]+")


def _is_number(word: str) -> bool:
    """Whether a word is a figure, with any mark or unit, or the dash that stands for none."""
    return bool(_NUMBER.fullmatch(word)) or is_figure(word)


def _pattern(row: Row) -> list[bool]:
    """For each word of a line but its units, whether it is a number."""
    words = row.text.replace("=", " ").replace(";", " ").split()
    return [number for word in words if (number := _is_number(word)) or not (is_unit(word) or len(word) == 1)]


def _is_table_row(row: Row) -> bool:
    pattern = _pattern(row)
    is_title = not all(pattern[:2]) and mentions(row.text, "trim|table|纵倾") and names_a_limit(row.text)
    if len(pattern) == 2 and re.search(r"\d[.,]\d+( m)?$", row.text) and mentions(row.text, _LOAD_LINES):
        return True
    return sum(pattern) >= 2 and 3 * sum(pattern) >= len(pattern) and not is_title


def _states_a_value(row: Row) -> bool:
    """Whether a line gives one value, as "Maximum KG 7.52 m" does in a condition, and so heads nothing."""
    return any(_pattern(row)[1:][-2:]) and not mentions(row.text, "trim|table|hold|part|page|纵倾")


@dataclass(frozen=True)
class _Run:
    """Lines of figures that follow one another on a page, with the lines of words above them."""

    rows: list[Row]
    above: list[str]


def _runs(sheet: Sheet, taken: set[Place]) -> Iterator[_Run]:
    """The runs that no table has taken. One that starts a page has the words of the run before."""

    def kind(row: Row) -> tuple[int, str]:
        if (row.page, row.number) in taken:
            return row.page, "taken"
        return row.page, "figures" if _is_table_row(row) else "words"

    above: list[str] = []
    words_page = 0
    # A title that comes again on each page may have been taken for a running header.
    rows = (row for row in sheet.rows if not row.is_in_margin or names_a_limit(row.text))
    for (page, what), group in groupby(rows, kind):
        if what == "figures":
            yield _Run(list(group), above)
            words_page = 0
        elif what == "taken":
            above = []
        else:
            lines = [row.text for row in group if not _states_a_value(row)]
            above = [*(above if words_page == page - 1 > 0 else ()), *lines][-_LINES_OF_TITLES:]
            words_page = page


def _is_part_of_a_condition(run: _Run, *, is_titled: bool, page_text: str) -> bool:
    """Whether bare numbers are a condition's curve of GZ or of strength, or a list of conditions by number."""
    lines = run.above[-_LINES_OF_HEADINGS:]
    headings = " ".join(lines)
    if any(re.match(r"cond(ition)?\b(?! *:)", line, re.I) and mentions(line, _WATERLINE) for line in lines):
        return not is_titled or mentions(headings, _RESULT)
    # A curve of GZ may give the draft at each heel. Limits have the waterline first.
    if any(mentions(" ".join(line.split()[:2]), _WATERLINE) for line in lines):
        return False
    if mentions(headings, _STRENGTH):
        return not is_titled or "%" in headings or mentions(page_text, f"{_RESULT}|{_CONDITION}")
    is_curve = mentions(headings, _HEEL) and mentions(headings, _LEVER) and not any(map(names_a_limit, lines))
    # Under a title of limits, a curve shows itself by its angles, which reach 10 degrees.
    return is_curve and (
        not is_titled or any(_figures(row)[:1] >= [10] or 0 in _figures(row) for row in run.rows)
    )


def _is_chart_scale(run: _Run) -> bool:
    """Whether bare numbers are only the scales of a chart that happen to share lines.

    The other numbers of its scales then stand alone on their lines, or its two sides both fall through zero.
    """
    if sum(all(_pattern(row)[:3]) and sum(_pattern(row)) > 2 for row in run.rows) >= 2:
        return False
    lines = run.above[-_LINES_OF_HEADINGS:]
    if any(mentions(line, _WATERLINE) or names_a_limit(line) for line in lines[-2:]):
        return False
    # A plan numbers its frames and tanks so. A limit has decimals or hundreds.
    if all(re.fullmatch(r"-?\d\d?", word) for row in run.rows for word in row.text.split()):
        return True
    has_zeros = any(re.fullmatch(r"0(\.0+)? 0(\.0+)?", row.text) for row in run.rows)
    return has_zeros or sum(_is_number(line.split()[0]) for line in lines if line.strip()) >= 2


def _is_turned_row(row: Row) -> bool:
    """Whether a line is a row of a table that runs across the page: a waterline or a limit, and then its values."""
    figures = len(list(takewhile(bool, reversed(_pattern(row)))))
    is_axis = mentions(row.text, f"{_WATERLINE}|kg|kgo") and not mentions(row.text, f"{_HEEL}|sin|total")
    if names_a_limit(row.text):
        return figures >= _FIGURES_OF_AN_AXIS - 1
    values = [word.replace(",", "") for word in row.text.split()[-figures:]] if is_axis else []
    numbers = [float(each) for each in values if re.fullmatch(r"\d+\.?\d*", each)]
    return figures >= _FIGURES_OF_AN_AXIS and len(numbers) == figures and numbers == sorted(set(numbers))


def _figures(row: Row) -> list[float]:
    return [float(each) for each in _FIGURE.findall(re.sub(r",(?=\d{3})", "", row.text).replace(",", "."))]


def _is_evenly_spaced(figures: list[float]) -> bool:
    steps = {round(after - before, 2) for before, after in pairwise(figures)}
    return len(figures) > 2 and len(steps) == 1 and steps != {0}


def _is_lone_row(run: _Run, *, is_titled: bool, page_text: str) -> bool:
    """Whether one line of bare numbers is a row of limits, as where each page has one, and no scale of a chart."""
    words, figures = run.rows[0].text.split(), _figures(run.rows[0])
    headings = run.above[-1].split() if run.above else []
    if not headings or any(map(_is_number, headings)) or not all(map(_is_number, words)):
        return False
    # A scale has round figures in even steps. A row starts with a draft or a displacement.
    if not re.search(r"[.,]\d\d|\d{3}", run.rows[0].text) or _is_evenly_spaced(figures) or figures[0] < 1:
        return False
    # A condition gives its drafts, and the lightship its centres, in one such line.
    is_of_a_loading = mentions(page_text, f"{_RESULT}|{_CONDITION}|condition|lightship|工况")
    return is_titled or (len(headings) == len(words) and not is_of_a_loading)


def _runs_across(run: _Run) -> bool:
    """Whether a named line of evenly spaced figures has as many values under it, and is no axis of heel or length."""
    words = " ".join(row.text for row in run.rows)
    if mentions(words, f"{_HEEL}|{_LEVER}|{_STRENGTH}|frame|station|肋位") or "°" in words:
        return False
    named = [_figures(row) for row in run.rows if not _pattern(row)[0] and all(_pattern(row)[-3:])]
    return any(_is_evenly_spaced(axis) and len(axis) == len(values) for axis, values in pairwise(named))


def _may_hold_limits(run: _Run, page_text: str) -> bool:
    is_titled = any(names_a_limit(line) and len(line.split()) <= MOST_TITLE_WORDS for line in run.above)
    bare = sum(all(_pattern(row)[:2]) for row in run.rows)
    if _runs_across(run):
        return True
    if len(run.rows) == 1 and _is_lone_row(run, is_titled=is_titled, page_text=page_text):
        return not _is_part_of_a_condition(run, is_titled=is_titled, page_text=page_text)
    if bare >= 2 or (bare and len(run.rows) > 1 and (is_titled or any(map(_is_turned_row, run.rows)))):
        return not (
            _is_chart_scale(run) or _is_part_of_a_condition(run, is_titled=is_titled, page_text=page_text)
        )
    words = " ".join([*run.above[-_LINES_OF_HEADINGS:], *(row.text for row in run.rows)])
    # Where the title is itself of limits, rows named for departure and arrival are limits too.
    is_headed = any(names_a_limit(line) and len(line.split()) <= 4 for line in run.above[-2:])
    of_conditions = mentions(words, _CONDITION) and not is_headed
    if len(run.rows) - bare < 2 or of_conditions or mentions(words, f"{_RESULT}|ok|pass|yes|contents|目录"):
        return False
    is_curve = (mentions(words, _HEEL) and mentions(words, _LEVER)) or (
        mentions(words, _STRENGTH) and "%" in words
    )
    return (is_titled and not is_curve) or any(map(_is_turned_row, run.rows))


def _pages_of_like_lines(sheet: Sheet, taken: set[Place]) -> Iterator[int]:
    """The pages on which limits are written out in lines that differ only in their figures, two or more in each."""
    like: dict[tuple[int, str], set[str]] = defaultdict(set)
    titled = pages_titled_as_limits(sheet)
    for row in sheet.rows:
        if (row.page, row.number) in taken or len(re.findall(r"\d[.,]\d|\d{3,}", row.text)) < 2:
            continue
        words = " ".join(re.sub(r"[\d.,]+", " ", row.text).split())
        has_leaders = not words and "..." in row.text
        if (has_leaders or mentions(words, _WATERLINE)) and (row.page in titled or names_a_limit(words)):
            like[row.page, words].add(row.text)
    return (page for (page, _), lines in like.items() if len(lines) > 1)


def pages_in_doubt(sheet: Sheet, taken: set[Place]) -> list[int]:
    """The pages with figures that may be limits, and that are not among the lines `taken` by any table."""
    texts = {
        page: " ".join(row.text for row in rows) for page, rows in groupby(sheet.rows, lambda row: row.page)
    }
    runs = ((run.rows[0].page, run) for run in _runs(sheet, taken))
    of_runs = {page for page, run in runs if _may_hold_limits(run, texts[page])}
    return sorted(of_runs.union(_pages_of_like_lines(sheet, taken)))


def pages_titled_as_limits(sheet: Sheet) -> set[int]:
    """The pages with a title that speaks of a limit."""
    short = (row for row in sheet.rows if len(row.text.split()) <= MOST_TITLE_WORDS)
    return {row.page for row in short if not row.text[-1:].isdigit() and names_a_limit(row.text)}
