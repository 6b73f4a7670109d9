"""The box as a whole ship: a hull, three holds, ballast tanks and limits on her girder."""

from support.box import Box

from manualgen.inputs.load import load_ship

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
    holds = (hold(name, aft, fore) for name, (aft, fore) in HOLDS.items())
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


def with_tables(folder, more="", **tables):
    """The box with no hull, and only the tables given as CSV text. She is far quicker to work with than `barge`."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text)
    names = "".join(f'{name} = "{name}.csv"\n' for name in tables)
    (folder / "ship.toml").write_text(f"{BOX.particulars()}[tables]\n{names}{more}\n", encoding="utf-8")
    return load_ship(folder)


def hold(name, aft, fore, points=((0, 0), (10, 0), (10, 10), (0, 10))):
    """The entry in ship.toml of a hold with one section throughout; by default, the box's own."""
    outline = f"points = {[list(point) for point in points]}"
    return (
        f'[[holds]]\nname = "{name}"\nsections = [{{ x = {aft}, {outline} }}, {{ x = {fore}, {outline} }}]\n'
    )


def hydrostatics():
    """The box's level-trim table. KM is exact only at whole metres of draft."""
    rows = (f"{d},{BOX.displacement(d)},{BOX.km(d)},50,50,{20.5 * 100 / 12}\n" for d in range(1, 11))
    return "draft,displacement,km,lcb,lcf,mtc\n" + "".join(rows)


def bonjean(breadth=20, top=10, stations=(0, 100)):
    """The Bonjean curves of a box, up to a draft."""
    rows = (f"{x},{draft},{breadth * draft}\n" for x in stations for draft in (0, top / 2, top))
    return "x,draft,area\n" + "".join(rows)
