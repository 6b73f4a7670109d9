"""The rows of a table as HTML. A template would take several times as long over a manual's cells."""

from markupsafe import Markup, escape

from manualgen.render.layout.table_layout import ColumnLayout, TablePanel, right_margin
from manualgen.render.text.subscripts import with_subscripts

# web/page.css has a class for each gap to the right of a number, in tenths of an em, up to this one.
WIDEST_GAP = 60
# A browser draws no rule thinner than a pixel, and takes that from the cell.
_RULE_EM = 0.05
# A column of text that is no wider than this, and fits, is never wrapped.
_SHORT_TEXT_EM = 14.0


def _cells(column: ColumnLayout, rows: list[int], width_em: float) -> list[str]:
    texts = column.texts
    if not column.numeric:
        start = '<td class="short">' if column.width <= min(width_em + 1e-6, _SHORT_TEXT_EM) else "<td>"
        return [f"{start}{with_subscripts(texts[row])}</td>" for row in rows]
    gap = min(int(10 * (right_margin(column, width_em) - _RULE_EM)), WIDEST_GAP)
    signs = {sign: f'<span class="sign">{escape(sign)}</span>' if sign else "" for sign in set(column.signs)}
    cells = []
    for row in rows:
        # A number with fewer decimals than others in its column stands further in, so that the points align.
        pad = column.pads[row] if column.pads else 0.0
        style = f' style="padding-right: {gap / 10 + pad:.2f}em"' if pad else ""
        cells.append(f'<td class="number r{gap}"{style}>{texts[row]}{signs[column.signs[row]]}</td>')
    return cells


def table_rows(panel: TablePanel) -> Markup:
    """A `tr` element for each row of the panel, one to a line."""
    columns = [_cells(lane, panel.rows, width / panel.size) for lane, width in zip(panel.lanes, panel.widths)]
    starts = ['<tr class="bold">' if row in panel.bold_rows else "<tr>" for row in panel.rows]
    return Markup("".join(f"{''.join(parts)}</tr>\n" for parts in zip(starts, *columns)))
