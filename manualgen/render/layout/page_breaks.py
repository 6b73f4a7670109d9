"""Where a page may end: which blocks stay together, and which sections have a page of their own."""

from itertools import takewhile

from manualgen.content.chart import Chart
from manualgen.content.document import Attached, Block, Document, Facts, Prose, Section
from manualgen.content.table import Table
from manualgen.render.text.wording import Wording

# An opening of no more characters than this stays with the table or the chart that it introduces.
_SHORT_OPENING = 600
# Roughly, in mm: a table's row; a table's head with its margins, or a paragraph; and a page's text on A4.
_ROW = 3.8
_OTHER = 10.0
_PAGE = 258.0


def _is_one_sheet(section: Section) -> bool:
    """Whether the section is a chart between tables, about a page in all.

    It then starts a page. If it were split, its last table would stand over the next section's heading.
    """
    ends = section.blocks[:1] + section.blocks[-1:]
    if section.subsections or not all(isinstance(block, Table) for block in ends):
        return False
    charts = sum(block.height_mm for block in section.blocks if isinstance(block, Chart))
    rows = sum(len(block) for block in section.blocks if isinstance(block, Table))
    return bool(charts) and 0.6 * _PAGE < charts + _ROW * rows + _OTHER * len(section.blocks) < _PAGE


def needs_whole_page(section: Section) -> bool:
    """Whether the section must start a page, as an attachment, a form or a sheet to be copied does."""
    if section.subsections and section.blocks[0] is section.subsections[0]:
        return needs_whole_page(section.subsections[0])
    return _is_one_sheet(section) or any(
        isinstance(block, Attached) or getattr(block, "is_form", False) or getattr(block, "own_page", False)
        for block in section.blocks
    )


def _opening(section: Section, say: Wording) -> int:
    """How many blocks of prose lead from the heading to a table or a chart; 0 if they are long."""
    prose = list(takewhile(lambda block: isinstance(block, Prose), section.blocks))
    length = sum(len(say(block.text)) for block in prose if isinstance(block, Prose))
    following = section.blocks[len(prose) : len(prose) + 1]
    leads = any(isinstance(block, Table | Facts | Chart) for block in following)
    return len(prose) if leads and length <= _SHORT_OPENING else 0


def _is_footnote(before: Block | None, after: Block | None) -> bool:
    """Whether a note between these blocks is about the one before it."""
    if after is None or isinstance(after, Section):
        return before is not None
    return isinstance(before, Table) and isinstance(after, Chart)


def kept_blocks(document: Document, say: Wording, section: Section) -> list[tuple[Block, str]]:
    """The section's blocks, each with how it is kept, which is also its class in style.css.

    That is "with-next", "with-last", "ends-page" for a table after which a page must end, or nothing.
    """
    blocks = section.blocks
    opening = _opening(section, say)
    kept = []
    for number, (before, block, after) in enumerate(zip((None, *blocks), blocks, (*blocks[1:], None))):
        keep = ""
        if number < opening:
            keep = "with-next"
        elif isinstance(block, Prose) and block.style == "note":
            keep = "with-last" if _is_footnote(before, after) else "with-next"
        elif isinstance(block, Table) and isinstance(after, Chart) and _closes(document, section, after):
            keep = "with-next"
        elif isinstance(block, Table) and after is None and _ends_page(document, section):
            keep = "ends-page"
        kept.append((block, keep))
    return kept


def _ends_page(document: Document, section: Section) -> bool:
    """Whether nothing can follow the section on its last page."""
    sections = list(document.walk())
    following = sections[sections.index(section) + len(list(section.walk())) :]
    return (
        not following or following[0].landscape or (following[0].new_page and needs_whole_page(following[0]))
    )


def _closes(document: Document, section: Section, chart: Chart) -> bool:
    """Whether the chart ends the document, and so could be left alone on the last page."""
    return chart is section.blocks[-1] and section is list(document.walk())[-1]
