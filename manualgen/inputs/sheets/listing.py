"""Finds the columns of a listing or a PDF, where only their places set them apart."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from manualgen.base.errors import InputError
from manualgen.inputs.sheets.lines import Line, Word, is_figure
from manualgen.inputs.sheets.numbers import Cell, is_number
from manualgen.inputs.sheets.rows import Row

# Where a column starts and ends along the line.
Span = tuple[float, float]
# Headings stand within this many lines above their figures.
MOST_HEADING_LINES = 9
# A table in panels comes back to the columns of one of this many runs before.
_REMEMBERED_LAYOUTS = 6


@dataclass(frozen=True, eq=False)
class _Layout:
    number: int
    spans: list[Span]


def listing_rows(label: str, lines: Sequence[Line]) -> list[Row]:
    """A row for each line. Each run of figures has its own columns, which the headings above it share."""
    rows: list[Row] = []
    recent: list[_Layout] = []
    for number, (above, run) in enumerate(_runs(lines), 1):
        cells = _cells_of_run(run)
        if run:
            layout = _layout(number, cells, above, recent, is_pdf=run[0].page > 0)
            recent = [layout, *(each for each in recent if each.number != layout.number)][
                :_REMEMBERED_LAYOUTS
            ]
        else:
            layout = recent[0] if recent else _Layout(0, [])
        rows += _rows_above(above, layout, run)
        for line, words in zip(run, cells):
            values = _values(label, line, words, layout.spans)
            rows.append(Row(line.number, values, line.text, line.page, layout.number))
    return rows


def _runs(lines: Sequence[Line]) -> Iterator[tuple[list[Line], list[Line]]]:
    """Each run of lines of figures, after the other lines that stand above it. The last run may be empty."""
    groups: list[list[Line]] = []
    for line in lines:
        if groups and line.has_figures and groups[-1][-1].has_figures and not line.is_apart:
            groups[-1].append(line)
        else:
            groups.append([line])
    above: list[Line] = []
    last_run: list[Line] = []
    for index, group in enumerate(groups):
        if group[0].has_figures and not _is_stray(
            group, last_run, groups[index + 1 : index + MOST_HEADING_LINES]
        ):
            yield above, group
            above, last_run = [], group
        else:
            above += group
    yield above, []


def _is_stray(group: list[Line], last_run: list[Line], later: list[list[Line]]) -> bool:
    """Whether a line or two of figures are a page number, or headings such as "trim -1 0 1" over a later run."""
    first = group[0]
    if len(group) > (2 if first.page else 1):
        return False
    if len(first.words) == 1:
        return True
    if last_run and first.page and len(first.phrases) == len(last_run[-1].phrases) and first.number <= 3:
        return False  # the last row of a table, alone on its page
    if not first.page:
        return not is_figure(first.words[0].text) and any(len(each) > 1 for each in later[:2])
    has_words = all(
        any(not is_figure(each.text) or "°" in each.text for each in line.phrases) for line in group
    )
    for each in later:
        if each[0].is_apart or each[0].is_section_title:
            break
        if each[0].has_figures and len(each) > 1:
            return has_words
    return False


def _cells_of_run(run: list[Line]) -> list[list[Word]]:
    """The cells of each line. Where the columns are two spaces apart, one may stand in a number: "12 500"."""

    def holds_two_numbers(phrase: Word) -> bool:
        parts = phrase.text.split()
        return not is_number(phrase.text) and any(is_figure(a) and is_figure(b) for a, b in pairwise(parts))

    is_tight = any(
        len(line.phrases) == 1 < len(line.values) or any(map(holds_two_numbers, line.phrases))
        for line in run
        if not line.is_typeset
    )
    return [line.values if is_tight else line.phrases for line in run]


def _under(word: Word | Span, spans: list[Span]) -> list[int]:
    """The columns that a word, or another column, overlaps."""
    start, end = (word.start, word.end) if isinstance(word, Word) else word
    return [i for i, (low, high) in enumerate(spans) if start < high and low < end]


def _lines_up(words: Sequence[Word | Span], spans: list[Span]) -> bool:
    """Whether each word overlaps just one column, and no two the same."""
    columns = [_under(word, spans) for word in words]
    return all(len(each) == 1 for each in columns) and len({each[0] for each in columns}) == len(words)


def _spans(lines: list[list[Word]]) -> list[Span]:
    """The columns of lines that have the same number of cells. If they are ragged, those of the middle line."""
    widest = [(min(w.start for w in column), max(w.end for w in column)) for column in zip(*lines)]
    if all(left[1] <= right[0] for left, right in pairwise(widest)):
        return widest
    return [(word.start, word.end) for word in lines[len(lines) // 2]]


def _own_spans(cells: list[list[Word]]) -> list[Span]:
    """The columns of a run: those of its fullest lines if the others fit them, or else of its usual ones."""
    counts = Counter(map(len, cells))
    fullest = _spans([words for words in cells if len(words) == max(counts)])
    if all(_lines_up(words, fullest) for words in cells if len(words) < len(fullest)):
        return fullest
    usual, _ = counts.most_common(1)[0]
    return _spans([words for words in cells if len(words) == usual])


def _layout(
    number: int, cells: list[list[Word]], above: list[Line], recent: list[_Layout], *, is_pdf: bool
) -> _Layout:
    """The columns of a run, with those that are empty throughout it but have a heading or stood on the last page."""
    spans = _own_spans(cells)
    nearest = [line for line in above[-2:] if not line.is_in_margin]
    has_own_headings = any(len(line.phrases) == len(spans) for line in nearest)
    for line in nearest:
        headed = [(phrase.start, phrase.end) for phrase in line.phrases]
        if not has_own_headings and len(headed) > len(spans) > 1 and _lines_up(spans, headed):
            for span in spans:
                (i,) = _under(span, headed)
                headed[i] = span
            return _Layout(number, headed)
    for earlier in recent:
        if len(earlier.spans) == len(spans):
            # Odd and even pages may have different margins.
            shift = earlier.spans[-1][1] - spans[-1][1]
            moved = [(start + shift, end + shift) for start, end in spans]
            if not is_pdf or _lines_up(spans, earlier.spans) or _lines_up(moved, earlier.spans):
                return _Layout(earlier.number, spans)
    if recent and not has_own_headings and len(spans) > 1 and _under(spans[0], recent[0].spans) == [0]:
        ends = {round(end) for _, end in recent[0].spans}
        if _lines_up(spans, recent[0].spans) and all(round(end) in ends for _, end in spans):
            return recent[0]
    return _Layout(number, spans)


def _column(word: Word, spans: list[Span], *, is_pdf: bool) -> int:
    """The column that a word overlaps most. One that overlaps none goes to the nearest, or in a PDF to the next.

    A spreadsheet prints a heading at the left of its cell, and the figures at the right.
    """
    overlaps = [min(word.end, end) - max(word.start, start) for start, end in spans]
    if is_pdf and max(overlaps) <= 0:
        return next((i for i, (_, end) in enumerate(spans) if end > word.start), len(spans))
    return overlaps.index(max(overlaps))


def _placed(words: list[Word], spans: list[Span], *, is_pdf: bool) -> list[Cell]:
    """A cell for each column, with the words that stand in it; and one more for any beyond the last."""
    cells = [""] * (len(spans) + 1)
    for word in words:
        column = _column(word, spans, is_pdf=is_pdf)
        cells[column] = f"{cells[column]} {word.text}".strip()
    return list(cells if cells[-1] else cells[:-1])


def _values(label: str, line: Line, words: list[Word], spans: list[Span]) -> list[Cell]:
    """The cells of a line of figures. Those of an incomplete line go to the columns that they stand in."""
    is_data = all(is_figure(word.text) for word in words)
    if len(words) == len(spans) or (is_data and len(words) > len(spans) and not line.page):
        return [word.text for word in words]
    if not is_data:
        return _heading_cells(line, spans)
    cells = _placed(words, spans, is_pdf=line.page > 0)
    # In a PDF this may be no table at all. If it is one, the cell with two values is refused there.
    if not line.page and sum(cell != "" for cell in cells) < len(words):
        raise InputError(
            f"{label}, row {line.number}: {len(words)} values do not line up with {len(spans)} columns."
        )
    return cells


def _one_for_each_column(line: Line, spans: list[Span]) -> list[Word] | None:
    """The line's phrases or its words, if there are just as many as columns."""
    for words in (line.phrases,) if line.is_typeset else (line.phrases, line.words):
        if len(words) == len(spans):
            return words
    return None


def _heading_cells(line: Line, spans: list[Span]) -> list[Cell]:
    """The cells of a line of words. One that can only be a title has none."""
    if line.is_in_margin:
        return []
    words = _one_for_each_column(line, spans)
    if words or not spans:
        return [word.text for word in words or line.words]
    parts = []
    for phrase in line.phrases:
        covered = _under(phrase, spans)
        if len(covered) < 2 and line.page:
            parts.append(phrase)
        elif not line.is_typeset:
            parts += [word for word in line.words if phrase.start <= word.start < phrase.end]
        elif len(phrase.text.split()) <= 3 and len(covered) <= 3:
            # It heads each of the columns that it spans.
            parts += [phrase._replace(start=spans[i][0], end=spans[i][1]) for i in covered]
    return _placed(parts, spans, is_pdf=line.page > 0) if parts else []


def _first_heading(lines: list[Line], run: list[Line]) -> int:
    """The index of the first of these lines that can be a heading. Where type is set, none is beyond a wide gap."""
    first = max(len(lines) - MOST_HEADING_LINES, 0)
    for index, line in enumerate([*lines, *run[:1]]):
        if index > first and line.is_typeset and line.is_apart:
            first = index
        if index >= first and line.is_section_title:
            first = index + 1
    return first


def _rows_above(lines: list[Line], layout: _Layout, run: list[Line]) -> Iterator[Row]:
    """The rows of the titles and headings above a run."""
    spans = layout.spans
    first = _first_heading(lines, run)
    # A line with a heading for every column shows how far each column reaches, which helps to place the others.
    for line in reversed(lines[first:]):
        words = None if line.is_in_margin else _one_for_each_column(line, spans)
        if words:
            wider = [(min(start, word.start), max(end, word.end)) for (start, end), word in zip(spans, words)]
            if all(left[1] <= right[0] for left, right in pairwise(wider)):
                spans = wider
    for index, line in enumerate(lines):
        is_near = index >= first
        if line.page and (not is_near or (line.has_figures and len(line.words) == 1)):
            cells = []
        elif is_near or any(is_figure(word.text) for word in line.words):
            cells = _heading_cells(line, spans)
        else:
            cells = [line.text]
        yield Row(line.number, cells, line.text, line.page, layout.number)
