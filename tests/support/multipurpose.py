"""Seeded multipurpose ships: two box holds, movable bulkheads, a 'tween deck, and cases. Units are m and t."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from support.box import Box
from support.sections import displaced, lofted
from support.seeded_ships import STATIONS, Design, design

COAMING = 1.2
# In t/m2.
TWEEN_DECK_LOAD = 3.5


class Block(NamedTuple):
    """Something that stands on deck, as it is seen from the side."""

    aft: float
    fore: float
    top: float

    def as_toml(self):
        return f"aft = {self.aft}, fore = {self.fore}, top = {self.top}"


class Compartment(NamedTuple):
    name: str
    aft: float
    fore: float
    floor: float
    box: Box

    @property
    def area(self):
        return self.box.length * self.box.breadth


@dataclass(frozen=True, kw_only=True)
class Multipurpose(Design):
    has_pontoons: bool
    stack_height: float
    timber_height: float
    permeability: float
    ice: float
    # Of its printed tables.
    rows: int = 21

    def x(self, share):
        return round(share * self.length, 1)

    @property
    def lightship(self):
        """Its mass, LCG and VCG."""
        return (
            round(0.22 * self.length * self.breadth * self.draft),
            self.length / 2,
            round(0.6 * self.depth, 2),
        )

    @property
    def hold_ends(self):
        return {"No.1": (self.x(0.55), self.x(0.73)), "No.2": (self.x(0.28), self.x(0.54))}

    @property
    def positions(self):
        return {name: (self.x(at), round(self.x(at) + 0.6, 1)) for name, at in (("P1", 0.36), ("P2", 0.46))}

    @property
    def bulkheads(self):
        """The mass and VCG of each, and the LCG at which it is stowed. The second is ashore when not in use."""
        mass = round(0.03 * self.lightship[0])
        return {
            "A": (mass, round(0.6 * self.depth, 1), self.x(0.27)),
            "B": (mass + 9, round(0.7 * self.depth, 1), None),
        }

    @property
    def tween_deck(self):
        """Its height, its thickness, and the mass of its pontoons."""
        return round(0.58 * self.depth, 1), *(
            (0.5, round(0.06 * self.lightship[0])) if self.has_pontoons else (0, 0)
        )

    @property
    def hatches(self):
        return [Block(aft + 2, fore - 2, self.depth + COAMING) for aft, fore in self.hold_ends.values()]

    @property
    def fixed_blocks(self):
        return [*self.hatches, Block(self.x(0.05), self.x(0.2), round(self.depth + self.house_height, 1))]

    @property
    def stacks(self):
        tops = (round(self.depth + share * self.stack_height, 1) for share in (0.7, 1))
        ends = (self.x(0.55), self.x(0.85)), (self.x(0.22), self.x(0.54))
        return [Block(*each, top) for each, top in zip(ends, tops)]

    @property
    def timber(self):
        return Block(self.x(0.22), self.x(0.8), round(self.depth + self.timber_height, 1))

    @property
    def timber_draft(self):
        return round(1.04 * self.draft, 2)

    def compartment(self, name):
        hold, _, part = name.partition(" ")
        (aft, fore), floor, roof = self.hold_ends[hold], round(0.12 * self.depth, 1), self.depth
        height, thickness, _ = self.tween_deck
        if part in ("lower", "tween"):
            floor, roof = (floor, height - thickness) if part == "lower" else (height, roof)
        elif part:
            stops = self.positions | {"aft": (aft, aft), "fore": (fore, fore)}
            first, last = part.split("-")
            aft, fore = stops[first][1], stops[last][0]
        return Compartment(
            name, aft, fore, floor, Box(fore - aft, round(0.66 * self.breadth, 1), roof - floor)
        )

    @cached_property
    def _offsets(self):
        return np.array([self.section(share) for share in STATIONS])

    def half_section(self, x):
        """Straight lines join the stations."""
        at = np.interp(x, STATIONS * self.length, range(len(STATIONS)))
        i = min(int(at), len(STATIONS) - 2)
        return self._offsets[i] + (at - i) * (self._offsets[i + 1] - self._offsets[i])

    def stops(self, aft, fore):
        return [aft, *(x for x in STATIONS * self.length if aft < x < fore), fore]

    def deck_area(self, aft, fore):
        stops = self.stops(aft, fore)
        return float(np.trapezoid([2 * self.half_section(x)[-2, 0] for x in stops], stops))

    def profile(self):
        outline = [(0, 0), (self.length, 0), (self.length, self.depth)]
        for aft, fore, top in self.fixed_blocks:
            outline += [(fore, self.depth), (fore, top), (aft, top), (aft, self.depth)]
        return [*outline, (0, self.depth)]

    def kg_range(self):
        """The tables cover the loaded ship alone, which makes them several times quicker."""
        trims = [round(each * self.length / 100, 1) for each in (-0.5, 0.2, 1)]
        drafts = np.linspace(0.76, 1.08, self.rows) * self.draft
        hull = lofted(self.half_section, self.stops(0, self.length))
        masses = [round(displaced(hull, draft, 0)[0]) for draft in drafts]
        return (
            super().kg_range()
            + f"trim = {trims}\ndraft = {drafts.round(2).tolist()}\ndisplacement = {masses}\n"
        )

    def _hatch(self, hatch, deck):
        return (
            f"aft = {hatch.aft:.1f}, fore = {hatch.fore:.1f}, breadth = {0.4 * self.breadth:.1f}, cover_void = 0.1, "
            f"end_beam_bottom = {deck - 0.6:.1f}, side_girder_bottom = {deck - 0.6:.1f}"
        )

    def holds(self):
        height, thickness, mass = self.tween_deck
        kind = (
            f"movable = true, mass = {mass}"
            if mass
            else f"hatch = {{ {self._hatch(self.hatches[0], height)} }}"
        )
        places = (
            f'{{ name = "{name}", aft = {aft}, fore = {fore} }}'
            for name, (aft, fore) in self.positions.items()
        )
        fittings = (
            f'decks = [{{ name = "tween", height = {height}, thickness = {thickness}, load = {TWEEN_DECK_LOAD}, {kind} }}]',
            f"positions = [{', '.join(places)}]",
        )
        text = "[operation]\ndeck_load = 6\nhatch_load = 6\n"
        for name, hatch, fitting in zip(self.hold_ends, self.hatches, fittings):
            hold = self.compartment(name)
            section = f"breadth = {hold.box.breadth}, tank_top = {hold.floor}, deck = {self.depth}"
            text += (
                f'[[holds]]\nname = "{name}"\n{fitting}\n'
                f"dimensions = [{{ x = {hold.aft}, {section} }}, {{ x = {hold.fore}, {section} }}]\n"
                f"hatch = {{ {self._hatch(hatch, self.depth)}, coaming_top = {hatch.top:.1f} }}\n"
            )
        for name, (mass, vcg, stowed) in self.bulkheads.items():
            text += f'[[bulkheads]]\nname = "{name}"\nmass = {mass}\nvcg = {vcg}\n'
            text += f"stowed = {{ aft = {stowed - 0.3:.1f}, fore = {stowed + 0.3:.1f} }}\n" if stowed else ""
        return text + self._cases()

    def _cases(self):
        stacks = f"stacks = [{', '.join(f'{{ {each.as_toml()} }}' for each in self.stacks)}]\n"
        timber = (
            f"timber = {{ {self.timber.as_toml()}, permeability = {self.permeability}, "
            f"summer_draft = {self.timber_draft} }}\n"
        )
        ice = f"ice = {self.ice}\n"
        cases = {
            "stacks": stacks,
            "ice": ice,
            "stacks-ice": stacks + ice,
            "timber": timber,
            "timber-ice": timber + ice,
        }
        return "".join(f'[[cases]]\nname = "{name}"\n{keys}' for name, keys in cases.items())


def multipurpose(seed):
    """The form of `design`, with no sheer, at a length of 80 to 160 m."""
    draw, form = np.random.default_rng([seed, 1]).uniform, design(seed, has_holds=True)
    scale = round(draw(80, 160)) / form.length
    lengths = ("length", "breadth", "depth", "draft", "bilge_radius", "camber", "house_height")
    scaled = {name: round(scale * getattr(form, name), 1) for name in lengths}
    opening = tuple(round(scale * each, 2) for each in form.opening)
    # A shoulder just abaft a station leaves it to a millimetre where the maximum breadth ends, and so the ice on timber.
    entrance = next((at for at in (0.13, 0.2, 0.3) if at < form.entrance < 1.3 * at), form.entrance)
    return Multipurpose(
        **asdict(form) | scaled | {"opening": opening, "sheer": 0.0, "entrance": entrance},
        has_pontoons=seed % 4 < 2,
        stack_height=scaled["breadth"] * draw(0.6, 1.0),
        timber_height=draw(2.5, scaled["breadth"] / 4),
        permeability=round(draw(0.25, 0.6), 2),
        ice=(1.0, 2.0, 0.5)[seed // 3 % 3],
    )
