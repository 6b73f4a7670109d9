"""What stands at the top of each page, on one line: the ship, the section, and the document."""

from dataclasses import dataclass

from manualgen.base.numeric import POINTS_PER_MM
from manualgen.content.document import Document, numbered
from manualgen.content.text import Label, Text
from manualgen.render.layout.page_margins import PAGE, PAGES, SIZE, Margins
from manualgen.render.text import fonts
from manualgen.render.text.line_breaks import shortened
from manualgen.render.text.wording import Wording

_GAP_MM = 4.0
# The most of the line that the ship's name, or the document's, may take in both languages.
_SHARE = 0.3


def _mm(text: str, *, bold: bool = False) -> float:
    return fonts.width(text, bold) * SIZE / POINTS_PER_MM + _GAP_MM


@dataclass(frozen=True)
class RunningHeads:
    """Each text, and the width in mm that it is given."""

    say: Wording
    ship: str
    ship_width: float
    title: str
    title_width: float
    section_width: float

    def section(self, number: str, title: Label) -> str:
        """A section's running head: in both languages if they fit, and otherwise what fits of the first."""
        both = f"{number} {self.say(title)}"
        room = (self.section_width - _GAP_MM) * POINTS_PER_MM / SIZE
        return (
            both if fonts.width(both) <= room else shortened(f"{number} {self.say.languages[0](title)}", room)
        )


def running_heads(document: Document, say: Wording, width_mm: float) -> RunningHeads:
    """The running heads that fit the width of the text. The ship's name is never cut: a very long one wraps."""

    def fitting(label: Label, *, bold: bool) -> tuple[str, float]:
        text = say(label) if _mm(say(label), bold=bold) <= _SHARE * width_mm else say.languages[0](label)
        return text, round(min(_mm(text, bold=bold), 0.42 * width_mm), 1)

    ship, ship_width = fitting(document.imprint.ship_name, bold=True)
    title, title_width = fitting(document.title, bold=False)
    return RunningHeads(
        say, ship, ship_width, title, title_width, round(width_mm - ship_width - title_width, 1)
    )


def margins_of(document: Document, heads: RunningHeads) -> Margins:
    """All that the document's margins hold. The anchors are those of document.html and blocks.html."""
    say = heads.say
    sections = {name: say(Text(f"heading.{name}")) for name in ("revisions", "contents")}
    for section, number in numbered(document.sections):
        if number.count(".") <= 1:
            sections[f"section-{number}"] = heads.section(number, section.title)
    return Margins(
        ship=heads.ship,
        ship_width=heads.ship_width * POINTS_PER_MM,
        title=heads.title,
        title_width=heads.title_width * POINTS_PER_MM,
        sections=sections,
        reference=say.languages[0](document.imprint.reference),
        page_number=say(Text("cover.page_of", page=PAGE, pages=PAGES)),
    )
