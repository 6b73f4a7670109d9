"""The charts of the KG limits, with what is permitted shaded."""

from dataclasses import dataclass, replace

import numpy as np

from manualgen.base.numeric import Array
from manualgen.content.chart import Chart, Curve, Shape, distinct_curve
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.kit.families import family_chart, lowest
from manualgen.documents.kit.shading import shade, with_gaps
from manualgen.limits.stability import KG_CRITERIA
from manualgen.ship.ship import Ship
from manualgen.tables.axes import Axes
from manualgen.tables.grain_limits import grain_rows
from manualgen.tables.kg_limits import kg_limit_rows

# She sails at no less than about this share of her summer draft, even in ballast.
_LIGHT_BALLAST = 0.45


@dataclass(frozen=True, eq=False)
class PermittedAtTrim:
    """What one trim's rows permit, in m. All but the draft are NaN where the table permits nothing."""

    draft: Array
    max_kg: Array
    min_kg: Array
    min_gm: Array
    max_gm: Array

    def at(self, name: str, drafts: Array) -> Array:
        """One of the limits, straight between the rows and NaN beyond them."""
        return np.interp(drafts, self.draft, getattr(self, name), left=np.nan, right=np.nan)


def _column(ship: Ship, trim: float, rows: Table, values: Array) -> tuple[Array, Array]:
    """The drafts and these values as a curve, with a NaN to break it wherever the table leaves rows out."""
    return with_gaps(
        rows["draft"], values, kg_limit_rows(ship, Axes()).unbroken(trim, "draft", rows["draft"])
    )


def limits_of(ship: Ship, trim: float, rows: Table) -> PermittedAtTrim:
    """The range of KG and of GM at each draft, from the rows of the KG limits at one trim."""
    least = np.pad(
        rows["min_kg"] if "min_kg" in rows.names else np.zeros(len(rows)), 1, constant_values=np.nan
    )
    # A least KG may set in anywhere between two rows, so that of each row holds as far as its neighbours.
    min_kg = np.fmax(least[1:-1], np.fmax(least[:-2], least[2:]))
    columns = rows["max_kg"], min_kg, rows["min_gm"], rows["km"] - min_kg
    broken = [_column(ship, trim, rows, each) for each in columns]
    return PermittedAtTrim(broken[0][0], *(values for _, values in broken))


def _drafts(ship: Ship, trims: list[PermittedAtTrim]) -> Array:
    """The drafts in m of all these trims' rows, and the summer draft if it lies within their range."""
    drafts = np.concatenate([each.draft for each in trims])
    return np.unique(np.append(drafts, np.clip(ship.particulars.summer_draft, drafts.min(), drafts.max())))


def _permitted(ship: Ship, trims: list[PermittedAtTrim], quantity: str, label: Text) -> tuple[Shape, ...]:
    """The "kg" or "gm" that each of these trims permits, as far as the summer draft."""
    drafts = _drafts(ship, trims)
    drafts = drafts[drafts <= ship.particulars.summer_draft]
    low = np.max([each.at(f"min_{quantity}", drafts) for each in trims], axis=0)
    high = np.min([each.at(f"max_{quantity}", drafts) for each in trims], axis=0)
    return shade(label, drafts, low, high)


def _in_service(ship: Ship, drafts: Array, values: Array, lightest: float = 0.0) -> Array:
    """The known values from a share of the summer draft to that draft; or all, if there are none there."""
    summer = ship.particulars.summer_draft
    known = ~np.isnan(values)
    within = known & (drafts >= lightest * summer) & (drafts <= summer)
    return values[within if within.any() else known]


def _kg_range(ship: Ship, drafts: Array, limit: Array) -> tuple[float, float] | None:
    if not len(limits := _in_service(ship, drafts, limit)):
        return None
    low, high = float(limits.min()), float(limits.max())
    return max(low - 0.25 * (high - low) - 0.5, 0), high + 0.2 * (high - low) + 0.3


def _chart(
    ship: Ship,
    title: Text,
    y: str,
    curves: list[Curve],
    shapes: tuple[Shape, ...],
    y_range: tuple[float, float] | None,
) -> Chart:
    """A chart against draft, with a line at the summer draft."""
    if y_range:
        summer = [ship.particulars.summer_draft] * 2
        curves = [*curves, Curve(Text("symbol.summer_draft"), summer, y_range, "thin")]
    return Chart(
        title, Text("axis.draft"), Text(f"axis.{y}"), tuple(curves), shapes, height_mm=78, y_range=y_range
    )


def _least_kg(drafts: Array, min_kg: Array) -> list[Curve]:
    """The curve of the least KG, if there is one."""
    shown = np.where(min_kg > 0, min_kg, np.nan)
    return [] if np.isnan(shown).all() else [Curve(Text("column.min_kg"), drafts, shown, "solid")]


def criteria_chart(ship: Ship, trim: float, rows: Table) -> Chart:
    """The maximum KG at one trim, with the limit under each criterion that governs at some draft."""
    limits = limits_of(ship, trim, rows)
    governing = [each for each in KG_CRITERIA if each.name in rows.distinct("governed_by")]
    curves = [
        Curve(Text("column.max_kg"), limits.draft, limits.max_kg, "bold"),
        *(
            distinct_curve(number, each.label, *_column(ship, trim, rows, rows[each.name]))
            for number, each in enumerate(governing, 1)
        ),
        *_least_kg(limits.draft, limits.min_kg),
    ]
    shapes = _permitted(ship, [limits], "kg", Text("shade.permitted"))
    y_range = _kg_range(ship, limits.draft, limits.max_kg)
    return _chart(ship, Text("kg_limits.chart"), "max_kg", curves, shapes, y_range)


def _by_trim(ship: Ship, table: Table) -> list[PermittedAtTrim]:
    return [limits_of(ship, trim, table.part("trim", trim)) for trim in table.distinct("trim")]


def _shade_label(trims: list[PermittedAtTrim]) -> Text:
    return Text("shade.every_trim" if len(trims) > 1 else "shade.permitted")


def summary_charts(ship: Ship, table: Table) -> tuple[Chart, Chart]:
    """The maximum KG and the minimum GM over all trims: the strictest limit at each draft, and the easiest."""
    trims = _by_trim(ship, table)
    drafts = _drafts(ship, trims)
    kg, gm = (np.array([each.at(name, drafts) for each in trims]) for name in ("max_kg", "min_gm"))
    strictest, easiest = Text("curve.lowest_of_trims"), Text("curve.highest_of_trims")
    if len(trims) > 1:
        kg_curves = [
            Curve(strictest, drafts, kg.min(axis=0), "bold"),
            Curve(easiest, drafts, np.fmax.reduce(kg), "dashed", colour="blue"),
        ]
        gm_curves = [
            Curve(strictest, drafts, gm.max(axis=0), "bold"),
            Curve(easiest, drafts, np.fmin.reduce(gm), "dashed", colour="blue"),
        ]
    else:
        kg_curves = [Curve(Text("column.max_kg"), drafts, kg[0], "bold")]
        gm_curves = [Curve(Text("kg_limits.min_gm_chart"), drafts, gm[0], "bold")]
    kg_curves += _least_kg(drafts, np.max([each.at("min_kg", drafts) for each in trims], axis=0))
    kg_range = _kg_range(ship, np.tile(drafts, len(trims)), kg.ravel())
    # At drafts that she never sails at, the least GM is many times that of the others.
    needed = _in_service(ship, drafts, np.fmax.reduce(gm), _LIGHT_BALLAST)
    gm_range = (0.0, max(1.4 * float(needed.max()), 1.0)) if len(needed) else None
    kg_shapes, gm_shapes = (_permitted(ship, trims, name, _shade_label(trims)) for name in ("kg", "gm"))
    gm_chart = _chart(ship, Text("kg_limits.min_gm_chart"), "min_gm", gm_curves, gm_shapes, gm_range)
    if gm_range:
        gm_chart = _from_first_shown(gm_chart, drafts, np.fmin.reduce(gm))
    return _chart(ship, Text("kg_limits.max_kg_chart"), "max_kg", kg_curves, kg_shapes, kg_range), gm_chart


def _from_first_shown(chart: Chart, drafts: Array, values: Array) -> Chart:
    """The chart without the light drafts at which these values are above its top."""
    assert chart.y_range
    first = max(int(np.argmax(values <= chart.y_range[1])) - 1, 0)
    if first >= len(drafts) - 1:
        return chart
    return replace(chart, x_range=(float(drafts[first]), float(drafts[-1])))


def flooding_chart(ship: Ship, flooding: Table, all_criteria: Table | None) -> Chart:
    """The maximum KG with a hold flooded. The shade is what `all_criteria` permit, as others may be stricter."""
    drafts = np.unique(flooding["draft"])
    parts = [flooding.part("trim", trim) for trim in flooding.distinct("trim")]
    kg = np.array(
        [np.interp(drafts, each["draft"], each["max_kg"], left=np.nan, right=np.nan) for each in parts]
    )
    label = Text("curve.lowest_of_trims" if len(parts) > 1 else "column.max_kg")
    curves = [Curve(label, drafts, kg.min(axis=0), "bold")]
    if len(parts) > 1:
        curves.append(
            Curve(Text("curve.highest_of_trims"), drafts, np.fmax.reduce(kg), "dashed", colour="blue")
        )
    shapes: tuple[Shape, ...] = ()
    if all_criteria:
        trims = _by_trim(ship, all_criteria)
        at = _drafts(ship, trims)
        limit = np.min([each.at("max_kg", at) for each in trims], axis=0)
        curves.append(Curve(Text("curve.all_criteria"), at, limit, "solid", colour="green"))
        shapes = _permitted(ship, trims, "kg", _shade_label(trims))
    # At light drafts the limit is far above any KG that she can have.
    everywhere = np.tile(drafts, len(parts))
    highest = _in_service(ship, everywhere, kg.ravel()).min(initial=np.inf) + ship.particulars.depth / 3
    y_range = _kg_range(ship, everywhere, np.minimum(kg.ravel(), highest))
    return _chart(ship, Text("flooding_limits.chart"), "max_kg", curves, shapes, y_range)


def grain_chart(ship: Ship, trim: float, rows: Table) -> Chart:
    """The maximum KG with grain against displacement, for some of the heeling moments."""
    chart = family_chart(rows, "displacement", "max_kg", "moment", Text("kg_limits.grain_chart"), most=6)
    if not chart.curves:
        return chart
    displacements, least = lowest(rows, "displacement", rows["max_kg"])
    x, least = with_gaps(
        displacements, least, grain_rows(ship, Axes()).unbroken(trim, "displacement", displacements)
    )
    known = ~np.isnan(rows["max_kg"])
    limits, heavy = rows["max_kg"][known], rows["displacement"][known]
    # With little cargo, the limit is far above any KG that she can have.
    low, high = float(limits.min()), float(limits[heavy >= heavy.max() / 2].max())
    y_range = max(low - 0.15 * (high - low) - 0.1, 0), high + 0.05 * (high - low) + 0.1
    return replace(chart, shapes=shade(Text("shade.every_moment"), x, 0, least), y_range=y_range)
