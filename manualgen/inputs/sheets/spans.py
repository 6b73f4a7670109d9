"""Where the columns of a run of figures stand along the line."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from manualgen.inputs.sheets.lines import Line, Word

# Where a column starts and ends along the line.
Span = tuple[float, float]
# In points: words that start within the first of these are aligned, and those of one heading are within the second.
_ALIGNED = 0.5
_WIDEST_GAP_IN_A_HEADING = 6


@dataclass(frozen=True, eq=False)
class Grid:
    """The columns of a run. Runs whose columns stand in the same places have the same number."""

    number: int
    spans: list[Span]


def under(word: Word | Span, spans: list[Span]) -> list[int]:
    """The columns that a word, or another column, overlaps."""
    start, end = (word.start, word.end) if isinstance(word, Word) else word
    return [i for i, (low, high) in enumerate(spans) if start < high and low < end]


def left_aligned(line: Line, spans: list[Span]) -> list[str]:
    """The cells of a line in a PDF whose headings each start just where their figures do; otherwise none."""
    if not line.page:
        return []
    cells = [""] * len(spans)
    end = 0.0
    for word in line.words:
        column = sum(start < word.start + _ALIGNED for start, _ in spans) - 1
        if column < 0:
            return []
        if word.start > (end + _WIDEST_GAP_IN_A_HEADING if cells[column] else spans[column][0] + _ALIGNED):
            return []
        cells[column], end = f"{cells[column]} {word.text}".strip(), word.end
    return cells if sum(map(bool, cells)) > 2 else []


def _lines_up(words: Sequence[Word | Span], spans: list[Span]) -> bool:
    """Whether each word overlaps just one column, and no two the same."""
    columns = [under(word, spans) for word in words]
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


def _with_empty_columns(spans: list[Span], headings: Line) -> list[Span] | None:
    """The columns, with one more for each heading that has no figures under it; None if there is no such heading."""
    headed = [(phrase.start, phrase.end) for phrase in headings.phrases]
    if not (len(headed) > len(spans) > 1 and _lines_up(spans, headed)):
        return None
    filled = {under(span, headed)[0]: span for span in spans}
    return [filled.get(i, span) for i, span in enumerate(headed)]


def _stand_alike(spans: list[Span], earlier: list[Span]) -> bool:
    """Whether as many columns stand in the same places, but for the different margins of odd and even pages."""
    shift = earlier[-1][1] - spans[-1][1]
    moved = [(start + shift, end + shift) for start, end in spans]
    return _lines_up(spans, earlier) or _lines_up(moved, earlier)


def _are_some_of(spans: list[Span], earlier: list[Span]) -> bool:
    """Whether columns are the first of the earlier ones and some others, each ending just where it did."""
    ends = {round(end) for _, end in earlier}
    has_first = len(spans) > 1 and under(spans[0], earlier) == [0]
    return has_first and _lines_up(spans, earlier) and all(round(end) in ends for _, end in spans)


def grid_of(
    number: int, cells: list[list[Word]], above: list[Line], recent: list[Grid], *, is_pdf: bool
) -> Grid:
    """The columns of a run, with those that are empty throughout it but have a heading or stood on the last page.

    It has this number unless it is like one of the `recent` grids, of which the latest comes first.
    """
    spans = _own_spans(cells)
    nearest = [line for line in above[-2:] if not line.is_in_margin]
    has_own_headings = any(len(line.phrases) == len(spans) or left_aligned(line, spans) for line in nearest)
    if not has_own_headings:
        for line in nearest:
            if headed := _with_empty_columns(spans, line):
                return Grid(number, headed)
    for earlier in recent:
        if len(earlier.spans) == len(spans) and (not is_pdf or _stand_alike(spans, earlier.spans)):
            return Grid(earlier.number, spans)
    if recent and not has_own_headings and _are_some_of(spans, recent[0].spans):
        return recent[0]
    return Grid(number, spans)
