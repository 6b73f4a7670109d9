"""A box of 160 m that is a bulk carrier, with something in her files on every subject."""

from support.box import Box, write_csv

BOX = Box(160, 26, 14)
LIGHTSHIP = BOX.displacement(2.8)
HOLDS = {"No.1": (100, 130), "No.2": (65, 100), "No.3": (35, 65)}
COAMING = 15.5
VENT = '[[openings]]\nname = "Vent"\nx = 80\ny = 3\nz = 22\n'


def _hold(name, aft, fore):
    outline = "points = [[0, 1], [13, 1], [13, 14], [0, 14]]"
    return (
        f'[[holds]]\nname = "{name}"\nhomogeneous_mass = 9000\ntank_top_load = 14\n'
        f"sections = [{{ x = {aft}, {outline} }}, {{ x = {fore}, {outline} }}]\n"
        f"hatch = {{ aft = {aft + 5}, fore = {fore - 5}, breadth = 14, coaming_top = {COAMING}, "
        "end_beam_bottom = 13, side_girder_bottom = 13, cover_void = 0 }\n"
    )


# Her inputs, each as the text that gives it. One that starts with a name and "=" belongs in [tables].
INPUTS = {
    "hydrostatics": 'hydrostatics = "hydrostatics.csv"\n',
    "cross_curves": 'cross_curves = "kn.csv"\n',
    "flooding_angles": "flooding_angles = 50\n",
    "windage": 'windage = "windage.csv"\n',
    "min_gm": 'min_gm = "min_gm.csv"\n',
    "lightship_distribution": 'lightship_distribution = "light.csv"\n',
    "strength_limits": 'strength_limits = "limits.csv"\n',
    "hull": '[hull]\nsections = "hull.csv"\n',
    "openings": VENT,
    "hold_mass": '[hold_mass]\nrule = "csr"\nnotation = "BC-B"\nmulti_port = true\n',
    "operation": "[operation]\nmin_draft_fore = 4\nhatch_load = 5\n",
    "holds": "".join(_hold(name, *ends) for name, ends in HOLDS.items()),
}


def write_limits(folder, cases=("sea", "harbour", "flooded"), ends=(0, 160), bending=2_500_000):
    rows = (f"{case},{x},{bending},{-bending},80000,-80000\n" for case in cases for x in ends)
    (folder / "limits.csv").write_text(
        "case,x,hogging,sagging,shear_positive,shear_negative\n" + "".join(rows)
    )


def bulker(folder, without=(), more="", particulars='kind = "bulk_carrier"\n'):
    BOX.write(folder, step=5)
    corners = [(x, y, z) for x in (0, 160) for y, z in ((0, 0), (13, 0), (13, 14), (0, 14))]
    write_csv(folder / "hull.csv", "xyz", corners)
    write_csv(folder / "light.csv", ["aft", "fore", "mass"], [(0, 160, LIGHTSHIP)])
    write_csv(folder / "min_gm.csv", ["draft", "gm"], [(1, 1), (14, 1)])
    write_limits(folder)
    inputs = "".join(text for name, text in INPUTS.items() if name not in without)
    (folder / "ship.toml").write_text(
        f"{BOX.particulars()}{particulars}[tables]\n{inputs}{more}", encoding="utf-8"
    )
    return folder


def ore(*masses):
    """The cargo of a condition file: so many tonnes in each hold, from forward."""
    entries = (
        f'{{ hold = "{name}", mass = {mass}, stowage_factor = 0.5, grain = false }}'
        for name, mass in zip(HOLDS, masses)
    )
    return f"cargo = [{', '.join(entries)}]\n"


LOADED = ore(4500, 5000, 5500)
