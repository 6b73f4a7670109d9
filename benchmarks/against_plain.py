"""Against the plain way of doing the same work."""

import csv
import math
import shutil

import numpy as np
from measure import BULK_CARRIER, command, report, seconds
from scipy.integrate import quad
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

import manualgen


def plain_moment(kn, displacement, kg, heel_limit, area_end):
    """The residual area's limit alone; and without a search for the peak, which is in its favour."""

    def residual(heel, arm):
        return float(kn(heel)) - kg * math.sin(math.radians(heel)) - arm * (1 - 0.005 * heel)

    def spare_area(arm):
        heel = brentq(residual, 0, area_end, args=(arm,)) if residual(area_end, arm) > 0 else area_end
        return math.radians(quad(residual, heel, area_end, args=(arm,))[0]) - 0.075

    most = residual(area_end, 0) / (1 - 0.005 * area_end)
    return displacement * min(
        brentq(spare_area, 1e-9, most, xtol=1e-6), residual(heel_limit, 0) / (1 - 0.005 * heel_limit)
    )


def further_cell(scratch):
    ship, cells = manualgen.load_ship(BULK_CARRIER), []
    for displacement in range(20_000, 45_000, 5000):
        at = {"trim": 0, "displacement": displacement}
        curve = manualgen.make_table(ship, "cross-curves", **at).rows()
        kn = CubicSpline(*zip(*({0: 0} | {row["heel"]: row["kn"] for row in curve}).items()))
        cells += [
            (kn, displacement, row["kg"], row["moment"])
            for row in manualgen.make_table(ship, "allowable-moments", kg=[7, 8, 9, 10], **at).rows()
        ]
    for kn, displacement, kg, ours in cells:
        assert abs(plain_moment(kn, displacement, kg, 12, 40) / ours - 1) < 0.002
    plain = seconds(lambda: [plain_moment(*cell[:3], 12, 40) for cell in cells]) / len(cells)
    few, many = (
        command(
            "table",
            BULK_CARRIER,
            "allowable-moments",
            "--trim=0",
            "--kg=5:12.96:0.04",
            f"--displacement=10000:49980:{step}",
            repeats=3,
        )
        for step in (4000, 20)
    )
    ours = (many.seconds - few.seconds) / (200 * (2000 - 10))
    report(
        f"A further cell: {ours * 1e6:.1f} µs against {plain * 1e6:.0f} µs",
        plain / ours,
        "times",
        at_least=250,
    )


def printed_number(scratch):
    """The further time for the further numbers, in both ways."""
    import weasyprint

    folder = shutil.copytree(BULK_CARRIER, scratch / "ship")
    text = (folder / "ship.toml").read_text(encoding="utf-8")

    def both(count):
        ranges = f"[ranges]\ntrim = [0]\ndisplacement = {np.linspace(10000, 45000, count).round().tolist()}"
        (folder / "ship.toml").write_text(text.replace("[ranges]", ranges), encoding="utf-8")
        options = {"only": ["allowable-moments"], "formats": ["pdf", "csv"]}
        ours = seconds(lambda: manualgen.build(manualgen.load_ship(folder), scratch, **options))
        with (folder / "csv/allowable-moments.csv").open() as file:
            values = [row["moment"] for row in csv.DictReader(file)]
        rows = "".join("<tr><td>" + "<td>".join(values[i : i + 10]) for i in range(0, len(values), 10))
        style = (
            "table { table-layout: fixed; width: 100%; border-spacing: 0; font-size: 7.5pt } td "
            "{ border-bottom: 0.35pt solid }"
        )
        return np.array(
            [
                len(values),
                ours,
                seconds(weasyprint.HTML(string=f"<style>{style}</style><table>{rows}</table>").write_pdf, 1),
            ]
        )

    count, ours, plain = both(1200) - both(20)
    report(
        f"A printed number: {ours / count * 1e6:.0f} µs against {plain / count * 1e6:.0f} µs",
        plain / ours,
        "times",
        at_least=15,
    )
