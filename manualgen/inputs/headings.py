"""What column headings mean: the usual English, Chinese and Russian names, with units and qualifiers."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from manualgen.inputs.numbers import tidy
from manualgen.ship.units import UNITS, spelling


@dataclass(frozen=True)
class Quantity:
    dimension: str
    # Separated by "|". One that ends in "?" is too short to trust without its unit.
    names: str
    least: float = -1e9
    most: float = 1e9


QUANTITIES = {
    "trim": Quantity("length", "trim|纵倾|吃水差|дифферент", -50, 50),
    "draft": Quantity("length", "draft|draught|drafts|t|tm|dm|d?|吃水|осадка", -5, 100),
    "displacement": Quantity(
        "mass",
        "displacement|displacements|displ|disp|dispt|displt|δ|∆|delta?|d?|m?|w?|排水量|водоизмещение",
        0,
    ),
    "km": Quantity("length", "km|kmt|tkm|zm|zmo|kmo|横稳心|稳心高", 0),
    "kb": Quantity("length", "kb|vcb|zb|zc|浮心垂向|浮心高|浮心距基线"),
    "lcb": Quantity("position", "lcb|xb|xc|浮心纵向|浮心距"),
    "lcf": Quantity("position", "lcf|xf|漂心"),
    "tpc": Quantity("immersion", "tpc|tpcm|tpi|immersion?|厘米吃水吨数", 0),
    "mtc": Quantity("trimming", "mtc|mct|mctc|mct1|mct1cm|mtcm|mt1|mti|厘米纵倾力矩", 0),
    "heel": Quantity("angle", "heel|heeling|angle|angles|φ|θ|phi|theta|横倾角|横倾|角度|крен", -180, 180),
    "kn": Quantity("length", "kn|gz|lever|形状稳性力臂|形状力臂|复原力臂"),
    "flooding_angle": Quantity(
        "angle", "flooding|flood|floodangle|downflooding|down flooding|θf|φf|进水角|浸水角", 0, 180
    ),
    "deck_edge_angle": Quantity(
        "angle", "deck edge|deck immersion|deck|deckangle|θd|φd|甲板边缘入水角|甲板入水角|甲板浸水角", 0, 90
    ),
    "area": Quantity("area", "area|windage|a?|受风面积|面积", 0),
    "centre": Quantity("length", "centre|center|centroid|形心|中心", 0),
    "underwater_centre": Quantity("length", "underwater centre|underwater center|水下面积形心|水下形心", 0),
    "lwl": Quantity("length", "lwl|waterline length|wl length|水线长", 0.1),
    "gm": Quantity("length", "gm|gmt|mingm|初稳性高", 0),
    "x": Quantity("position", "x|position|frame|fr|肋位|纵向位置"),
    "y": Quantity("length", "y|half breadth|半宽"),
    "z": Quantity("length", "z|height|waterline|waterlines|wl|水线|高度"),
    "station": Quantity("count", "station|stations|stn|站号"),
    "keel_height": Quantity("length", "keel height|keel|龙骨高"),
    "deck_half_breadth": Quantity("length", "deck half breadth|deck|甲板半宽"),
    "deck_height": Quantity("length", "deck height|甲板高"),
    "aft": Quantity("position", "aft|from|start|后端"),
    "fore": Quantity("position", "fore|fwd|forward|to|end|前端"),
    "mass": Quantity("mass", "mass|weight|重量|质量", 0),
    "case": Quantity("text", "case|condition|工况"),
    "hogging": Quantity("bending", "hogging|hog|中拱", 0),
    "sagging": Quantity("bending", "sagging|sag|中垂"),
    "shear_positive": Quantity("force", "shear positive|positive shear|正剪力", 0),
    "shear_negative": Quantity("force", "shear negative|negative shear|负剪力"),
    "kg": Quantity("length", "kg|vcg|kgc|kg0|重心高"),
    "moment": Quantity(
        "moment", "moment|heeling moment|allowable moment|permissible moment|allowable|许用倾侧力矩|倾侧力矩"
    ),
    "angle": Quantity("angle", "angle|heel|critical heel|critical|临界横倾角"),
    "max_kg": Quantity(
        "length",
        "max kg|kg max|kgmax|maxkg|maximum kg|limit kg|kg limit|limiting kg|allowable kg|"
        "max vcg|kg|许用重心高度|极限重心高度",
    ),
    "min_gm": Quantity("length", "min gm|gm min|gmmin|mingm|minimum gm|required gm|最小初稳性高度"),
    **{
        name: Quantity("length", name)
        for name in ("area_30", "area_40", "area_30_40", "gz_30", "gz_max_angle", "weather", "damage_gm")
    },
    "holds": Quantity("text", "holds|hold|货舱"),
    "hold": Quantity("text", "hold|货舱"),
    "sea_max": Quantity("mass", "sea max|max sea|maximum at sea|seagoing max|海上最大许用载货量|海上最大"),
    "sea_min": Quantity("mass", "sea min|min sea|minimum at sea|seagoing min|海上最小需要载货量|海上最小"),
    "harbour_max": Quantity(
        "mass", "harbour max|harbor max|max harbour|maximum in harbour|港内最大许用载货量|港内最大"
    ),
    "harbour_min": Quantity(
        "mass", "harbour min|harbor min|min harbour|minimum in harbour|港内最小需要载货量|港内最小"
    ),
    "ullage": Quantity("length", "ullage|空档|空距"),
    "level": Quantity("length", "level|液位|装载高度"),
    "sounding": Quantity("length", "sounding|测深", 0),
    "volume": Quantity("volume", "volume|vol|capacity|v?|舱容|容积|体积", 0),
    "lcg": Quantity("position", "lcg|xg|重心纵向"),
    "tcg": Quantity("length", "tcg|yg|重心横向"),
    "vcg": Quantity("length", "vcg|kg|zg|重心垂向|重心高"),
    "inertia": Quantity("volume_moment", "inertia|it|i?|惯性矩", 0),
    "heeling_moment": Quantity("volume_moment", "heeling moment|vhm|moment|倾侧体积矩|体积倾侧力矩", 0),
    "heeling_moment_untrimmed_ends": Quantity("volume_moment", "heeling moment untrimmed ends", 0),
    "volume_untrimmed_ends": Quantity("volume", "volume untrimmed ends", 0),
    "vcg_untrimmed_ends": Quantity("length", "vcg untrimmed ends"),
}
# Words that change what a column means, by the flag that they raise.
_FLAGS = {
    "keel": "extreme|ext|keel|bok|usk|实际|龙骨",
    "fresh": "fw|fresh|淡水",
    "midship": "mid|midship|midships|amidships|ms|船中|舯",
    "ap": "ap|aft pp|app|aft perp|aft perpendicular|尾垂线|艉垂线",
    "frame": "frame|fr|肋位",
    "gz": "gz|复原力臂",
    "inches": "tpi|mt1|mti",
}
_HARMLESS = (
    "moulded|molded|mld|mol|mean|initial|sw|salt|sea|water|total|angle|of|from|at|in|above|base|baseline|bl|"
    "transverse|trans|min|minimum|required|volumetric|grain|lateral|tons|ton|no|immersion|"
    "型|平均|海水|距基线|距|坐标|位置|高度|高|度|每|最小"
)
_ALL_UNITS = {unit for units in UNITS.values() for unit in units} | {"tons", "-"}
_NUMBER = r"[+-]?\d+(?:[.,]\d+)?"
_STERN, _BOW = r"\bstern\b|\baft\b|尾倾|艉倾", r"\b(?:bow|head|fwd|forward|fore)\b|首倾|艏倾"
_TRIM = re.compile(
    r"(?<![a-z])(?:trim(?:med)?|纵倾|吃水差|[尾艉首艏]倾)(?:[\s_:=,;]|\([^()\d]*\)|\[m\]|by|the|stern|aft|bow|head|fwd|forward)*"
    rf"(?P<value>{_NUMBER})\s*(?P<unit>m|ft|cm|mm|米|deg|°)?(?:\s*(?P<letter>[af]))?(?![a-z\d])"
)
# Words that give the sign convention, and not this trim's own direction.
_CONVENTION = re.compile(r"(?P<minus>negative|-ve|\(-(?!\d))|positive|\+(?!\d)|为正")
_DIRECTION_WORDS = re.compile(rf"{_STERN}|{_BOW}|\b(?:down|by|the|positive|negative)\b|[+-]ve")
_LEVEL_TRIM = re.compile(r"even keel|level trim|level keel|平吃水")


@dataclass(frozen=True)
class Trim:
    value: float
    unit: str = ""
    # The end that is down when the value is positive: "stern", "bow", "unclear", or empty if the words do not say.
    positive: str = ""


@dataclass(frozen=True)
class Heading:
    text: str
    # A quantity's name; empty if the heading is not known.
    name: str = ""
    unit: str = ""
    flags: frozenset[str] = frozenset()
    trim: Trim | None = None
    # For one of a row of columns under angles, drafts or KG: its number, as written.
    across: str = ""


def _positive_end(text: str, value: float, letter: str | None) -> str:
    ends = [end for end, words in (("stern", _STERN), ("bow", _BOW)) if re.search(words, text)]
    ends += {"a": ["stern"], "f": ["bow"]}.get(letter or "", [])
    convention = _CONVENTION.search(text)
    # "-1 m by the stern" is written both for a stern trim and for its opposite.
    if len(set(ends)) > 1 or (ends and value < 0 and not convention):
        return "unclear" if value else ""
    if ends and convention and convention["minus"]:
        return "bow" if ends[0] == "stern" else "stern"
    return ends[0] if ends else ""


def trim_in(text: str) -> tuple[Trim | None, str]:
    """The trim that a title or heading names, and the rest of it."""
    text = tidy(text).lower()
    if match := _TRIM.search(text):
        value = float(match["value"].replace(",", "."))
        trim = Trim(value, match["unit"] or "", _positive_end(text.replace("_", " "), value, match["letter"]))
        return trim, _DIRECTION_WORDS.sub(" ", text.replace(match[0], " "))
    return (Trim(0.0), _LEVEL_TRIM.sub(" ", text)) if _LEVEL_TRIM.search(text) else (None, text)


def is_unit(text: str) -> bool:
    return spelling(text.strip("()[] ")) in _ALL_UNITS


def _without_unit(text: str) -> tuple[str, str]:
    for pattern in (
        r"[(\[]([^()\[\]]*)[)\]]",
        r",\s*([^,]+)$",
        r"[\s_](\S+\s\S+)$",
        r"[\s_]([^\s_]+)$",
        r"/(\w+)$",
        r"(?<=\d)([^\d\s.,]+)$",
    ):
        for match in re.finditer(pattern, text):
            if spelling(match[1]) in _ALL_UNITS and text.replace(match[0], "").strip():
                return f"{text[: match.start()]} {text[match.end() :]}", spelling(match[1])
    return text, ""


def _words(text: str) -> str:
    """Between single spaces, with each Chinese character a word of its own."""
    spaced = "".join(f" {c} " if c > "\u2e80" else c if c.isalnum() or c == "∆" else " " for c in text)
    return f" {' '.join(spaced.split())} "


@cache
def _phrases(names: str) -> list[str]:
    return sorted((_words(name) for name in names.split("|") if name), key=len, reverse=True)


def _without(words: str, names: str) -> str:
    for phrase in _phrases(names):
        while phrase in words:
            words = words.replace(phrase, " ")
    return words


def dimension_of(name: str) -> str:
    return QUANTITIES[name].dimension.replace("position", "length")


def _fits(words: str, unit: str, name: str, also: str) -> bool:
    right_unit = unit in UNITS.get(dimension_of(name), ())
    if unit not in ("", "tons", "-") and not right_unit:
        return False
    names = (each for each in QUANTITIES[name].names.split("|") if right_unit or not each.endswith("?"))
    rest = _without(words, "|".join(names))
    return rest != words and not _without(rest, "|".join([_HARMLESS, *_FLAGS.values(), also])).strip()


@lru_cache(maxsize=4096)
def heading(text: str, names: tuple[str, ...], across: str = "", cell: str = "") -> Heading:
    """What a heading means in a table of these quantities, whose cells may run across one of them."""
    trim, rest = trim_in(text)
    rest, unit = _without_unit(rest.strip())
    words = _words(rest)
    flags = frozenset(flag for flag, pattern in _FLAGS.items() if _without(words, pattern) != words)
    if across and len(numbers := re.findall(_NUMBER, rest)) == 1:
        label = _words(rest.replace(numbers[0], " "))
        known = "|".join([QUANTITIES[across].names, QUANTITIES[cell].names, _HARMLESS, "deg|degrees|m|t"])
        if not _without(label, known).strip():
            gz = frozenset(["gz"] if "gz" in label else [])
            return Heading(text, cell, unit, gz, trim, numbers[0])
    # A corner cell may name both axes.
    for also in ("", QUANTITIES[across].names if across else ""):
        for name in sorted(names, key=lambda name: _words(name) != words):
            if _fits(words, unit, name, also):
                return Heading(text, name, unit, flags, trim)
    if unit in UNITS["trimming"] and "mtc" in names:
        return Heading(text, "mtc", unit)
    return Heading(text, "", unit, flags, trim)
