"""A Document as HTML, through the Jinja templates: ours, or a yard's own in their place."""

import traceback
from functools import partial
from pathlib import Path
from typing import Any

from jinja2 import FileSystemLoader, StrictUndefined, TemplateNotFound
from jinja2.sandbox import ImmutableSandboxedEnvironment

from manualgen.base.errors import InputError
from manualgen.base.numeric import POINTS_PER_MM, digits
from manualgen.base.resources import TEMPLATES
from manualgen.base.version import __version__
from manualgen.content.chart import Chart
from manualgen.content.document import PAPERS, Attached, Document, Facts, Section, numbered
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.render.drawing import Drawing
from manualgen.render.grid import Grid, grid_of
from manualgen.render.overrides import overriding_files, restyles_tables
from manualgen.render.pdf import Markup
from manualgen.render.pdf_drawing import Placed, address
from manualgen.render.running_heads import margins_of, running_heads
from manualgen.render.subscripts import with_subscripts
from manualgen.render.svg import data_uri
from manualgen.render.table_drawing import across_heading, drawn_caption, drawn_facts, drawn_table
from manualgen.render.table_layout import Panel, panels, right_margin
from manualgen.render.wording import Wording

# Left and right together.
_SIDE_MARGINS_MM = 30.0
_FONT_FAMILIES = (
    "Manual Sans, Noto Sans CJK SC, Noto Sans SC, Source Han Sans SC, "
    "Microsoft YaHei, PingFang SC, sans-serif"
)


class _Sandbox(ImmutableSandboxedEnvironment):
    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Jinja allows any public method, and an array's can write files."""
        is_plain = type(obj).__module__.partition(".")[0] in ("builtins", "jinja2", "markupsafe", "manualgen")
        return is_plain and super().is_safe_attribute(obj, attr, value)


class Typesetter:
    """Sets one ship's documents, drawing each chart once however many of them show it."""

    def __init__(self, say: Wording, templates: Path | None = None) -> None:
        self.say = say
        self._yard_folder = templates
        self._charts: dict[tuple[Chart, float], Drawing] = {}
        self._draws_tables = not restyles_tables(templates)
        # Running heads and captions are quicker drawn, but then no style sheet or template could change them.
        self._is_house_style = all(
            name == "cover.html" or name.startswith("text/") for name in overriding_files(templates)
        )
        # A template is taken from the first folder that has it.
        folders = [templates, TEMPLATES] if templates else [TEMPLATES]
        self._environment = _Sandbox(
            loader=FileSystemLoader(folders, encoding="utf-8-sig"),
            autoescape=True,
            # So that a template which prints a name or a unit directly, as a yard's may, gets it in the language.
            finalize=say.shown,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )

    def __call__(self, document: Document) -> Markup:
        """The document's HTML, with the attached pages that are to be laid onto its PDF."""
        numbers = dict(numbered(document.sections))
        width, height = PAPERS[document.imprint.paper]
        placed: list[Placed] = []
        heads = running_heads(document, self.say, width - _SIDE_MARGINS_MM)
        variables = {
            "document": document,
            "say": self.say,
            "Text": Text,
            "kind": lambda block: type(block).__name__,
            "layout": partial(self._layout, width - _SIDE_MARGINS_MM),
            "landscape_layout": partial(self._layout, height - _SIDE_MARGINS_MM, landscape=True),
            "right_margin": right_margin,
            "picture": partial(self._picture, placed, width - _SIDE_MARGINS_MM),
            # A chart's legend is part of its picture. A yard's own blocks.html may still ask for one.
            "legend": lambda _chart: [],
            "draws_tables": self._draws_tables,
            "drawn_table": partial(self._drawn_table, placed),
            "drawn_facts": partial(
                self._drawn_facts, placed, (width - _SIDE_MARGINS_MM, height - _SIDE_MARGINS_MM)
            ),
            "across_heading": lambda grid, panel: across_heading(grid, panel, self.say),
            "subscripted": with_subscripts,
            "heads": heads,
            "is_house_style": self._is_house_style,
            "needs_whole_page": _needs_whole_page,
            "logo": data_uri(*document.imprint.logo) if document.imprint.logo else "",
            "paper": {"width": width, "height": height},
            "numbers": numbers,
            "anchor": lambda section: f"section-{numbers[section]}",
            "digits": digits,
            "version": __version__,
            "font_families": _FONT_FAMILIES,
        }
        attached = {
            f"section-{number}-page-{index}": (block.pdf, index)
            for section, number in numbers.items()
            for block in section.blocks
            if isinstance(block, Attached)
            for index in range(block.pages)
        }
        margins = margins_of(document, heads) if self._is_house_style else None
        return Markup(self._rendered(variables), attached, placed, margins)

    def _rendered(self, variables: dict[str, Any]) -> str:
        try:
            return self._environment.get_template("document.html").render(variables)
        except Exception as error:  # a yard's template can go wrong in any way that Python can
            if not self._yard_folder:
                raise
            frames = traceback.extract_tb(error.__traceback__)
            places = [
                f"{frame.filename}, line {frame.lineno}"
                for frame in frames
                if Path(frame.filename).is_relative_to(self._yard_folder)
            ]
            cause = f'there is no template "{error}"' if isinstance(error, TemplateNotFound) else error
            place = places[-1] if places else self._yard_folder
            raise InputError(f"{place}: {cause}.") from None

    def _layout(self, width_mm: float, table: Table, *, landscape: bool = False) -> tuple[Any, Any]:
        """The table's grid, and the panels in which it is printed."""
        grid = grid_of(table)
        return grid, panels(grid, self.say, width_mm * POINTS_PER_MM, landscape=landscape)

    def _picture(self, placed: list[Placed], width_mm: float, chart: Chart) -> str:
        """The address of the chart's picture, on a page whose text is `width_mm` wide."""
        from manualgen.render.chart_drawing import chart_drawing

        width = width_mm * 0.49 if chart.half_width else width_mm
        if (chart, width) not in self._charts:
            self._charts[chart, width] = chart_drawing(chart, self.say, width)
        drawing = self._charts[chart, width]
        caption = drawn_caption(self.say(chart.title), drawing.width) if self._is_house_style else None
        return _place(placed, Placed(drawing, caption))

    def _drawn_table(
        self, placed: list[Placed], grid: Grid, panel: Panel, caption: str, landscape: bool
    ) -> tuple[list[str], float]:
        """The address of each piece of a panel, and the height in points that each keeps above it for the head."""
        table = drawn_table(grid, panel, caption, self.say, landscape=landscape)
        return [_place(placed, Placed(piece, table.head)) for piece in table.pieces], table.head.height

    def _drawn_facts(
        self, placed: list[Placed], widths_mm: tuple[float, float], block: Facts, landscape: bool
    ) -> str:
        width = widths_mm[landscape] * POINTS_PER_MM
        return _place(placed, Placed(drawn_facts(block, self.say, width, landscape=landscape)))


def _place(placed: list[Placed], drawing: Placed) -> str:
    placed.append(drawing)
    return address(len(placed) - 1)


def _needs_whole_page(section: Section) -> bool:
    """Whether it starts with an attachment, or is a form to be copied. Any other may start on a page half empty."""
    if section.subsections and section.blocks[0] is section.subsections[0]:
        return _needs_whole_page(section.subsections[0])
    return any(isinstance(block, Attached) or getattr(block, "is_form", False) for block in section.blocks)
