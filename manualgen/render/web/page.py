"""A Document as one web page, which holds all that it shows and prints from a browser. It needs no Pango."""

import re
from pathlib import Path
from typing import Any

from markupsafe import Markup

from manualgen.base.errors import InputError
from manualgen.content.chart import Chart
from manualgen.content.document import PAPERS, Attached, Document, Section
from manualgen.render.layout.overrides import ONLY_FOR_PDF, overriding_files
from manualgen.render.layout.svg import inline_svg
from manualgen.render.layout.table_drawing import fact_value
from manualgen.render.layout.templating import (
    SIDE_MARGINS_MM,
    Templates,
    as_layer,
    chart_width,
    document_variables,
    table_layout,
)
from manualgen.render.text.wording import Wording
from manualgen.render.web.rows import WIDEST_GAP, table_rows

# Where the style sheet goes. No text can imitate it, as a text's "<" is escaped.
STYLE_PLACE = "<style></style>"


def css_string(text: str) -> Markup:
    """The text in quotes, with each character that means something to CSS or HTML written as its code."""
    escaped = re.sub(r"""[\x00-\x1f"'\\<>&(){};@]""", lambda found: f"\\{ord(found[0]):06x} ", text)
    return Markup(f'"{escaped}"')


class WebPages:
    """Writes one ship's documents, drawing each chart once however many of them show it.

    `warnings` gathers what the pages leave out.
    """

    def __init__(self, say: Wording, templates: Path | None = None) -> None:
        self.say = say
        self.warnings: list[str] = []
        self._yard_folder = templates
        self._yard_files = overriding_files(templates)
        self._ours, self._yards = Templates(say), Templates(say, templates)
        self._charts: dict[tuple[Chart, float], Markup] = {}

    def __call__(self, document: Document, name: str = "") -> bytes:
        """The page, in UTF-8. `name` is that by which `build` knows the document, for `verify` to read."""
        from manualgen.render.web.fonts import with_fonts

        paper = PAPERS[document.imprint.paper]
        widths_mm = [side - SIDE_MARGINS_MM for side in paper]
        variables = document_variables(document, self.say) | {
            "imprint": document.imprint,
            "name": name,
            # So that style.css gives its rules for the margins, which only a PDF has drawn for it.
            "is_house_style": False,
            "has_yard_templates": bool(self._yard_files),
            "layout": lambda table, landscape=False: table_layout(
                self.say, widths_mm[landscape], table, landscape=landscape, large=document.large_type
            ),
            "table_rows": table_rows,
            "fact_value": fact_value,
            "widest_gap": WIDEST_GAP,
            "svg": lambda chart: self._svg(chart, widths_mm[0]),
            "attached_files": self._attachments(document, name),
            "css_string": css_string,
        }
        cover = "" if document.brief else self._cover(variables)
        page = self._ours.rendered("web/page.html", variables | {"cover": Markup(cover)})
        style = self._ours.rendered("web/page.css", variables)
        if "yard.css" in self._yard_files:
            style = f"{as_layer(style)}{self._yard_style(variables)}"
        style = with_fonts(style, page + style)
        if unused := [each for each in ONLY_FOR_PDF if each in self._yard_files]:
            self.warnings.append(
                f"{self._yard_folder}: the HTML is not laid out by your {', '.join(unused)}, which only the PDF "
                "follows. Rules in yard.css apply to both."
            )
        return (page.replace(STYLE_PLACE, f"<style>\n{style}\n</style>", 1) + "\n").encode()

    def _svg(self, chart: Chart, text_width_mm: float) -> Markup:
        from manualgen.render.charts.chart_drawing import chart_drawing

        width = chart_width(chart, text_width_mm)
        if (chart, width) not in self._charts:
            drawing = chart_drawing(chart, self.say, width)
            self._charts[chart, width] = Markup(inline_svg(drawing, self.say(chart.title)))
        return self._charts[chart, width]

    def _attachments(self, document: Document, name: str) -> dict[Section, str]:
        """The file of each section that is an attached PDF, which a web page can only name."""
        files = {
            each: block.file
            for each in document.walk()
            for block in each.blocks
            if isinstance(block, Attached)
        }
        self.warnings += [
            f"{name}.html names the attachment {file}, but cannot hold its pages. Print it separately."
            for file in files.values()
        ]
        return files

    def _cover(self, variables: dict[str, Any]) -> str:
        if "cover.html" in self._yard_files:
            from manualgen.render.web.self_contained import contained_html

            try:
                cover = self._yards.rendered("web/cover.html", variables)
            except InputError as error:
                # It may lean on names that only the yard's own templates for the PDF define.
                if not set(ONLY_FOR_PDF) & set(self._yard_files):
                    raise
                self.warnings.append(f"{error} The HTML has our cover in place of yours.")
            else:
                removed: list[str] = []
                cover = contained_html(cover, removed)
                self._warn_of_removed("cover.html", removed)
                return cover
        return self._ours.rendered("web/cover.html", variables)

    def _yard_style(self, variables: dict[str, Any]) -> str:
        from manualgen.render.web.self_contained import contained_css

        removed: list[str] = []
        style = contained_css(self._yards.rendered("yard.css", variables), removed)
        self._warn_of_removed("yard.css", removed)
        return f"\n{style}"

    def _warn_of_removed(self, template: str, removed: list[str]) -> None:
        if removed and self._yard_folder:
            listed = ", ".join(f"`{each}`" for each in dict.fromkeys(removed))
            self.warnings.append(
                f"{self._yard_folder / template}: the HTML leaves out {listed}, as it fetches nothing and runs no "
                "script. Put a picture or a font in as a `data:` address."
            )
