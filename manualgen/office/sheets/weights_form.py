"""Every weight with its three centres and its moments, a page for each stage: the detail behind the Calculation."""

from collections.abc import Sequence
from itertools import groupby

from manualgen.content.text import Label, Text
from manualgen.loading.deadweight import lightship
from manualgen.office.kit.forms import Form
from manualgen.office.kit.formulas import NONE, Working, added
from manualgen.office.model.assessment import StageCells
from manualgen.office.model.cargo_rows import start_row
from manualgen.office.model.case_weights import as_listed
from manualgen.office.model.spaces import WeightCells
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
    on_board, light = stage.on_board, lightship(ship)
    form.heading(Text("office.weights_at", stage=Text(f"office.{on_board.stage}")))
    # The first heading names the stage on a further page too.
    form.columns([(Text(f"office.{on_board.stage}"), ""), *((Text(key), unit) for key, unit in _COLUMNS)])
    form.line(Text("group.lightship"))
    centre = f"({light.lcg})", f"({light.vcg})", NONE, NONE, f"({light.tcg})"
    solids = [_weight(ship, form, WeightCells(f"({light.mass})", *centre))]
    rows = []
    for further in as_listed(form.working, on_board.further):
        form.line(further.name)
        rows.append(_weight(ship, form, further.load))
    for weight in on_board.weights:
        form.next_row(form.height_for(form.text_of(weight.name), 1))
        form.wording(1, f'{weight.name}&""')
        rows.append(_weight(ship, form, weight.load))
    solids.append(_total(form, Text("group.weights"), rows))
    rows = []
    for hold in on_board.holds:
        start_row(form, hold.row)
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


def weights_form(ship: Ship, working: Working, stages: Sequence[StageCells]) -> Form:
    """Adds and returns the form. It has no inputs."""
    form = Form(working, Text("office.all_weights"), _WIDTHS)
    form.lengthen_page()
    for stage in stages:
        if stage is not stages[0]:
            form.new_page()
        _weights(ship, form, stage)
    form.print_to_here()
    return form
