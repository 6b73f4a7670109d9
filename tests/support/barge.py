"""The box as a whole ship: a hull, three holds, ballast tanks and limits on her girder."""

from support.box import Box

BOX = Box()
HOLDS = {"Aft": (10, 40), "Mid": (40, 60), "Fore": (60, 90)}
VENT = '[[openings]]\nname = "Vent"\nx = 5\ny = 2\nz = 14\n'


def barge(folder, bending=200_000, shear=20_000, more=VENT):
    """Her harbour and flooded limits are one and a half times those at sea."""
    folder.mkdir(parents=True, exist_ok=True)
    corners = "".join(f"{x},{y},{z}\n" for x in (0, 100) for y, z in ((0, 0), (10, 0), (10, 10), (0, 10)))
    (folder / "hull.csv").write_text("x,y,z\n" + corners)
    (folder / "light.csv").write_text("aft,fore,mass\n0,100,4100\n")
    limits = (
        f"{case},{x},{k * bending},{-k * bending},{k * shear},{-k * shear}\n"
        for case, k in (("sea", 1), ("harbour", 1.5), ("flooded", 1.5))
        for x in (0, 100)
    )
    (folder / "limits.csv").write_text(
        "case,x,hogging,sagging,shear_positive,shear_negative\n" + "".join(limits)
    )
    outline = "points = [[0, 0], [10, 0], [10, 10], [0, 10]]"
    holds = (
        f'[[holds]]\nname = "{name}"\nsections = [{{ x = {aft}, {outline} }}, {{ x = {fore}, {outline} }}]\n'
        for name, (aft, fore) in HOLDS.items()
    )
    tanks = (
        f'[[tanks]]\nname = "{name}"\ncontents = "ballast"\n'
        f"box = {{ aft = {aft}, fore = {aft + 10}, outer = 5, bottom = 0, top = 4 }}\n"
        for name, aft in (("Aft peak", 0), ("Fore peak", 90))
    )
    (folder / "ship.toml").write_text(
        BOX.particulars()
        + '[hull]\nsections = "hull.csv"\n'
        + '[tables]\nlightship_distribution = "light.csv"\nstrength_limits = "limits.csv"\n'
        + "".join([*holds, *tanks])
        + more
    )
    return folder
