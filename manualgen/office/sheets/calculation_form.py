"""The stability calculation to be signed, in the order of the port forms.

For each stage come the ship and the cargo, the liquids, and the heeling moments of the grain. Then come the results.
"""

from collections.abc import Sequence
from itertools import groupby

from manualgen.content.text import Label, Text
from manualgen.office.kit.entry_sheet import STAGES
from manualgen.office.kit.forms import Form
from manualgen.office.kit.formulas import NONE, Working, added
from manualgen.office.model.assessment import StageCells
from manualgen.office.model.loading_entries import FILLINGS, filling_label
from manualgen.office.model.spaces import WeightCells
from manualgen.office.sheets.loading_form import LoadingSheet, greatest_percent
from manualgen.office.sheets.verdict_rows import fill_verdicts, lay_out_verdicts
from manualgen.ship.ship import Ship

_COLUMNS = (
    ("column.item_mass", "t"),
    ("column.vcg", "m"),
    ("column.vertical_moment", "t m"),
    ("column.lcg", "m"),
    ("column.longitudinal_moment", "t m"),
    ("column.tcg", "m"),
    ("office.transverse_moment", "t m"),
    ("column.fsm", "t m"),
)
_WIDTHS = [20.5, 8.3, 6.8, 9.2, 7.7, 9.7, 9.3, 10.4, 10.4]
_SIGNATURE_HEIGHT = 32  # points
# By column, for the mass and the four moments: the decimals.
_SUMMED = {2: 1, 4: 0, 6: 0, 8: 0, 9: 0}
# The cells of those columns on one row.
Sums = dict[int, str]


def _weight(ship: Ship, form: Form, load: WeightCells) -> Sums:
    """Fills the current row. The centres of what is not on board stay blank."""
    zero, sign = ship.description.conventions.datum(ship.particulars.length_bp)
    sums = {2: form.result(2, load.mass, 1)}
    for column, centre in ((3, load.vcg), (5, f"({load.lcg}-{zero})*({sign})"), (7, load.tcg)):
        form.result(column, f'IFERROR(IF({load.mass}+0=0,"",{centre}),{NONE})', 3)
        sums[column + 1] = form.result(column + 1, f"IFERROR({load.mass}*{centre},{NONE})", 0)
    return sums | {9: form.result(9, load.fsm, 0)}


def _total(form: Form, label: Label, rows: Sequence[Sums]) -> Sums:
    """Writes a row with the sums of other rows, and their common centre."""
    form.line(label, bold=True)
    sums = {}
    for column, decimals in _SUMMED.items():
        cells = [row[column].partition("!")[2] for row in rows]
        sums[column] = form.result(column, f"IFERROR({added(cells)},{NONE})", decimals, bold=True)
    for column in (3, 5, 7):
        form.result(column, f'IFERROR({sums[column + 1]}/{sums[2]},"")', 3, bold=True)
    return sums


def _weights(ship: Ship, form: Form, stage: StageCells) -> None:
    on_board, light = stage.on_board, ship.particulars.lightship
    form.heading(Text("office.weights_at", stage=Text(f"office.{on_board.stage}")))
    # The first heading names the stage on a further page too.
    form.columns([(Text(f"office.{on_board.stage}"), ""), *((Text(key), unit) for key, unit in _COLUMNS)])
    form.line(Text("group.lightship"))
    centre = f"({light.lcg})", f"({light.vcg})", NONE, NONE, f"({light.tcg})"
    solids = [_weight(ship, form, WeightCells(f"({light.mass})", *centre))]
    rows = []
    for weight in on_board.weights:
        form.next_row(form.height_for(form.text_of(weight.name), 1))
        form.wording(1, f'{weight.name}&""')
        rows.append(_weight(ship, form, weight.load))
    solids.append(_total(form, Text("group.weights"), rows))
    rows = []
    for hold in on_board.holds:
        form.line(hold.hold.hold.name)
        rows.append(_weight(ship, form, hold.load))
    if rows:
        solids.append(_total(form, Text("group.cargo"), rows))
    totals = [_total(form, Text("office.ship_and_cargo"), solids)]
    liquids = []
    for contents, tanks in groupby(on_board.tanks, lambda each: each.tank.tank.contents):
        rows = []
        for tank in tanks:
            form.line(tank.tank.name)
            rows.append(_weight(ship, form, tank.load))
        liquids.append(_total(form, Text(f"group.{contents}"), rows))
    if liquids:
        totals.append(_total(form, Text("office.liquids"), liquids))
    _total(form, Text("condition.displacement"), totals)


def _heeling_moments(form: Form, stages: Sequence[StageCells]) -> None:
    working = form.working
    form.heading(Text("office.heeling_moments"), whole=True)
    fillings = ",".join(working.words(filling_label(each)) for each in FILLINGS)
    for stage in stages:
        on_board = stage.on_board
        if stage is not stages[0]:
            form.start_block(whole=True)
        headings: list[tuple[Label, str]] = [
            (Text("office.holds_taken_as", stage=Text(f"office.{on_board.stage}")), ""),
            (Text("column.ullage"), "m"),
        ]
        headings += [
            (Text(f"column.{name}"), unit)
            for name, unit in (
                ("volume", "m³"),
                ("heeling_moment", "m⁴"),
                ("factor", ""),
                ("stowage_factor", "m³/t"),
                ("grain_moment", "t m"),
            )
        ]
        form.columns(headings, first_span=3)
        for hold in on_board.holds:
            name = f"{form.say(hold.hold.hold.name)}: "
            form.next_row(
                max(form.height_for(name + form.say(filling_label(each)), 1, 3) for each in FILLINGS)
            )
            form.wording(
                1, f"{working.words(name)}&IFERROR(CHOOSE({hold.filling},{fillings}),{NONE})", span=3
            )
            ullage = f"{hold.hold.levels[1]:.6f}-{hold.level}"
            shown = (
                (ullage, 3),
                (hold.volume, 1),
                (hold.volumetric_moment, 1),
                (hold.factor, 2),
                (hold.stowage, 3),
                (hold.load.grain_moment, 0),
            )
            for column, (cell, decimals) in enumerate(shown, 4):
                form.result(column, f'IFERROR(IF({hold.filling}=1,"",{cell}),{NONE})', decimals)
        form.line(Text("office.total_grain_moment"), span=8)
        form.result(9, stage.stability.grain_moment, 0, bold=True)
    form.note(Text("office.untrimmed_in_port"))


def _results_of(stage: StageCells) -> dict[str, tuple[str, str, str, int]]:
    """By the end of its cell's name: the key of a result's label, its unit, its cell and its decimals."""
    total, found, floating, where = (
        stage.on_board.total,
        stage.stability,
        stage.floating,
        stage.on_board.where,
    )
    kg_fluid = stage.on_board.kg_fluid
    return {
        "density": ("fact.water_density", "t/m³", where.density, 4),
        "displacement": ("fact.displacement", "t", total.mass, 1),
        "kg": ("fact.kg", "m", total.vcg, 3),
        "fsm": ("column.fsm", "t m", total.fsm, 0),
        "free_surface_correction": (
            "fact.free_surface_correction",
            "m",
            f"IFERROR({kg_fluid}-{total.vcg},{NONE})",
            3,
        ),
        "kg_fluid": ("fact.kg_fluid", "m", kg_fluid, 3),
        "max_kg": ("office.max_kg", "m", found.max_kg, 3),
        "km": ("fact.km", "m", floating.km, 3),
        "gm": ("fact.gm", "m", found.gm, 3),
        "draft_aft": ("fact.draft_aft", "m", floating.draft_aft, 3),
        "draft": ("fact.draft", "m", floating.draft, 3),
        "draft_fore": ("fact.draft_fore", "m", floating.draft_fore, 3),
        "trim": ("fact.trim", "m", floating.trim, 3),
        "list": ("fact.list", "°", found.list_angle, 1),
        "grain_moment": ("fact.grain_moment", "t m", found.grain_moment, 0),
        "allowable_moment": ("fact.allowable_moment", "t m", found.allowable_moment, 0),
        "heel": ("criterion.grain_heel", "°", found.heel, 1),
        "shear_percent": ("criterion.shear", "%", greatest_percent(stage, "shear"), 1),
        "bending_percent": ("criterion.bending", "%", greatest_percent(stage, "bending"), 1),
    }


def _results(form: Form, loading: LoadingSheet) -> None:
    """Each stage has one of the last three columns."""
    form.heading(Text("review.result"))
    for key, cell in (
        ("office.ports", loading.entries.voyage.ports),
        ("office.cargo_type", loading.entries.voyage.cargo),
    ):
        form.line(Text(key), span=3)
        form.wording(4, f'{cell}&""', span=6, like=[form.text_of(cell)])
    form.columns([("", ""), *((Text(f"office.{stage}"), "") for stage in STAGES)], first_span=6)
    by_stage = [_results_of(stage) for stage in loading.stages]
    for name, (key, unit, _, decimals) in by_stage[0].items():
        form.line(Text(key), unit, span=6)
        for column, (stage, results) in enumerate(zip(STAGES, by_stage), 7):
            form.result(column, results[name][2], decimals, f"{stage}_{name}")


def _signatures(form: Form) -> None:
    """Side by side, each under its heading."""
    form.spanning_columns(
        [(Text("office.prepared"), 2), (Text("fact.master"), 4), (Text("office.examined"), 3)]
    )
    form.next_row(_SIGNATURE_HEIGHT)
    for column, span in ((1, 2), (3, 4), (7, 3)):
        form.free_text(column, span=span)


def calculation_form(ship: Ship, working: Working, loading: LoadingSheet) -> Form:
    """Adds and returns the form. It has no inputs but the signatures."""
    form = Form(working, Text("office.calculation"), _WIDTHS)
    form.lengthen_page()
    for stage in loading.stages:
        _weights(ship, form, stage)
        form.new_page()
    if loading.entries.holds:
        _heeling_moments(form, loading.stages)
        form.new_page()
    _results(form, loading)
    # Whatever the paper, the signatures are on one page with the verdicts.
    form.start_block(whole=True)
    names = [f"{stage}_{part}" for stage in STAGES for part in ("place", "zone", "verdict", "reasons")]
    rows = lay_out_verdicts(ship, form)
    fill_verdicts(form, rows, loading.entries.voyage, loading.stages, {name: name for name in names})
    _signatures(form)
    form.print_to_here()
    return form
