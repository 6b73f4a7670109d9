"""Every slip of typing in a ship's hull, and what those that are not stopped do to the limits."""

import warnings
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np
from support.box import write_csv

from manualgen import load_ship, make_table
from manualgen.base.errors import InputError
from manualgen.geometry.body import UP
from manualgen.geometry.standing_off import standing
from manualgen.inputs.load import ship_of

# As shares of the summer draft.
DRAFTS = np.array([0.45, 0.7, 1.0])


def mistyped(text):
    """A number with a digit lost, its decimal point moved or lost, or two neighbouring digits swapped."""
    digits = [i for i, each in enumerate(text) if each.isdigit()]
    lost = [text[:i] + text[i + 1 :] for i in digits if len(digits) > 1]
    swapped = [text[:i] + text[j] + text[i + 1 : j] + text[i] + text[j + 1 :] for i, j in pairwise(digits)]
    moved = [float(text) * 10.0**power for power in (-1, 1)]
    values = {round(float(each), 6) for each in (*lost, *swapped, *moved, text.replace(".", ""))}
    return sorted(values - {float(text)})


@dataclass(frozen=True)
class Mistake:
    file: str
    # Counted from 0, which is the headings.
    rows: tuple[int, ...]
    column: int
    was: str
    value: float

    def made_in(self, ship):
        rows = cells(ship, self.file)
        for row in self.rows:
            rows[row][self.column] = f"{self.value:.10g}"
        data = "\n".join(map(",".join, rows)).encode()
        return ship_of(ship.folder, {**ship.files, self.file: replace(ship.files[self.file], data=data)})


def cells(ship, file):
    return [line.split(",") for line in ship.files[file].data.decode().splitlines()]


def mistakes(ship, file="hull.csv"):
    """Each slip in each number of a file, and in the x of each whole section."""
    rows = cells(ship, file)
    numbers = [((i,), j) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell[:1].isdigit()]
    if rows[0] == ["x", "y", "z"]:
        numbers += [(tuple(each), 0) for _, each in groupby(range(1, len(rows)), lambda i: rows[i][0])]
    return [
        Mistake(file, at, j, rows[at[0]][j], value) for at, j in numbers for value in mistyped(rows[at[0]][j])
    ]


def is_stopped(ship):
    try:
        assert ship.hull
        assert not ship.description.hull.profile or ship.windage
    except InputError:
        return True
    return False


def form(ship):
    """The volume and the moments of the hull under some waterlines, upright and heeled; and the windage."""
    given, body = ship.particulars, ship.hull.body
    levels = np.linspace(0.2, 1, 4) * given.depth
    parts = [body.under(up, levels * up[2]) for up in (UP, np.array([0, -0.6, 0.8]))]
    values = [
        np.column_stack([np.log(part.volume) * given.depth, part.centre[:, 1:]]).ravel() for part in parts
    ]
    if ship.description.hull.profile:
        values.append(np.log(ship.windage.read(0.0, DRAFTS * given.summer_draft, ["area", "centre"])).ravel())
    return np.concatenate(values)


def limits(ship):
    """The KG limits in m at three drafts, and the allowable moments in t m at each for two KG, if there is grain."""
    given = ship.particulars
    drafts = DRAFTS * given.summer_draft
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        kg = make_table(ship, "kg-limits", trim=0, draft=drafts)["max_kg"]
        moments = make_table(
            ship, "allowable-moments", trim=0, draft=drafts, kg=np.array([0.45, 0.55]) * given.depth
        )
    return np.array(kg, float), np.array(moments["moment"], float)


def gains(ship, true_limits):
    """The most by which a KG limit is too high, in m; and an allowable moment, as a share."""
    (kg, moments), (true_kg, true_moments) = limits(ship), true_limits
    is_allowed = true_moments > 0
    return float(np.nanmax(kg - true_kg)), float(
        np.nanmax(moments[is_allowed] / true_moments[is_allowed] - 1)
    )


def _stations(rows):
    """From the numbers of a file: the x of each station, its points, and which of their values were typed."""
    table = np.array(rows[1:], float)
    if rows[0] == ["x", "y", "z"]:
        x, starts = np.unique(table[:, 0], return_index=True)
        outlines = np.split(table[:, 1:], starts[1:])
        return x, outlines, np.ones(outlines[0].shape, bool)
    heights = list(map(float, rows[0][1:-2]))
    outlines = [np.column_stack([[0, *row[1:-1], 0], [0, *heights, row[-1], row[-1]]]) for row in table]
    return table[:, 0], outlines, np.array([[0, 0], *[[1, 0]] * (len(heights) + 1), [0, 1]], bool)


def _sifted(ship, tried, most):
    """The mistakes to load in full. Of those in one y or z: the `most` that move most area, and are let pass.

    Loading takes a hundred times as long as asking the detector about the one station.
    """
    rows = cells(ship, "hull.csv")
    x, outlines, typed = _stations(rows)
    size, spans = np.array([ship.particulars.breadth, ship.particulars.depth]), np.gradient(x)
    others, moved = [], {}
    for each in tried:
        if each.file != "hull.csv" or 0 in (each.column, each.rows[0]):
            others.append(each)
            continue
        row = each.rows[0] - 1
        if len(rows) - 1 > len(x):
            (i, point), axis = divmod(row, len(typed)), each.column - 1
        else:
            i, point, axis = row, each.column, int(each.column == len(typed) - 1)
        wrong = outlines[i].copy()
        wrong[point, axis] = each.value
        if standing(x, [*outlines[:i], wrong, *outlines[i + 1 :]], typed, i, size)[0].max() <= 1:
            across = np.abs(np.diff(wrong[max(point - 1, 0) : point + 2, 1 - axis])).sum()
            moved[each] = abs(each.value - float(each.was)) * across * spans[i]
    return others + sorted(moved, key=moved.get, reverse=True)[:most]


def survey(ship, tried, worked):
    """The gains of the `worked` mistakes that change the form most, among those that are not stopped."""
    true_form, true_limits = form(ship), limits(ship)
    passed = {}
    for mistake in _sifted(ship, tried, 4 * worked):
        wrong = mistake.made_in(ship)
        if not is_stopped(wrong):
            passed[mistake] = np.abs(form(wrong) - true_form).max()
    worst = sorted(passed, key=passed.get, reverse=True)[:worked]
    return {each: gains(each.made_in(ship), true_limits) for each in worst}


def as_offsets(ship, folder, spaces=20):
    """The same ship, with her hull as a table of offsets by x: eight waterlines, the keel and the deck."""
    given, body = ship.particulars, ship.hull.body
    heights = np.round(np.array([0, 0.04, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9]) * given.depth, 1)
    rows = []
    for x in np.unique([*np.arange(spaces + 1), 0.5, spaces - 0.5]) * given.length_bp / spaces:
        ends = body.section(np.clip(x, 0.001, given.length_bp - 0.001))
        (y0, z0), (y1, z1) = ends[0].T, ends[1].T
        levels = np.append(heights + 1e-4, min(z0[y0 > 1e-6].max(), z0.max()) - 1e-4)[:, None]
        crosses = (z0 < levels) != (z1 < levels)
        y = np.where(crosses, y0 + (y1 - y0) * (levels - z0) / np.where(z0 == z1, 1, z1 - z0), 0).max(axis=1)
        rows.append(np.abs([x, *y, levels[-1, 0]]).round(3))
    folder.mkdir(parents=True, exist_ok=True)
    for name, file in ship.files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(file.data.replace(b'sections = "hull.csv"', b'offsets = "hull.csv"'))
    write_csv(
        folder / "hull.csv", ["x", *(f"{z:g}" for z in heights), "Deck half-breadth", "Deck height"], rows
    )
    return load_ship(folder)
