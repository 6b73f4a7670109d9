"""Tells the runs of figures in a listing or a PDF from the titles and headings between them."""

from collections.abc import Iterator, Sequence

from manualgen.inputs.sheets.lines import Line, is_figure

# Headings stand within this many lines above their figures.
MOST_HEADING_LINES = 9


def runs_in(lines: Sequence[Line]) -> Iterator[tuple[list[Line], list[Line]]]:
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
