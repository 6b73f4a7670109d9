"""Every quantity that is read from a table or printed in one, each declared once."""

from dataclasses import dataclass

from manualgen.base.numeric import Rounding
from manualgen.base.tolerance import Tolerance

# The kind of quantity that each of our units measures, as `ship.units` names it.
_DIMENSIONS = {
    None: "text",
    "": "count",
    "m": "length",
    "m²": "area",
    "m³": "volume",
    "m⁴": "volume_moment",
    "t": "mass",
    "t m": "moment",
    "t/cm": "immersion",
    "t m/cm": "trimming",
    "m³/t": "stowage",
    "t/m³": "density",
    "%": "share",
    "kN": "force",
    "kN m": "bending",
    "°": "angle",
}


@dataclass(frozen=True, eq=False)
class Quantity:
    """One quantity: its unit, how it is printed, and how it is recognised and checked in a user's table.

    Its wording is `column.NAME`, and with a symbol also `symbol.NAME`, in each file under templates/text.
    """

    # Its column in CSV, and its name in a table's `columns` setting.
    name: str
    # None for text.
    unit: str | None
    # As printed.
    decimals: int = 0
    # For a quantity that has the same safe side wherever it is printed.
    rounding: Rounding = "nearest"
    # In a document's list of symbols.
    symbol: str = ""
    # The headings that mean it in a user's table, between "|". One that ends in "?" is too short to trust
    # without its unit.
    headings: str = ""
    # Words that may stand beside one of those, in any order, and that do not name it alone.
    adjectives: str = ""
    # Whether it is a place along the ship, which has an origin and may be given as a frame.
    is_position: bool = False
    # A value beyond these in a user's table is an error.
    least: float = -1e9
    most: float = 1e9
    # The difference allowed between two programs: the greater of its share and its amount. These are from IACS UR
    # L5, or where it has none, those of the likest quantity that it has. Those of the hold masses are our own.
    tolerance: Tolerance | None = None
    # How far a value in a user's table may lie off its neighbours' curve without a warning: its share plus its
    # amount.
    scatter: Tolerance | None = None

    @property
    def dimension(self) -> str:
        """Its kind, such as "length", for converting the units of a user's table."""
        return _DIMENSIONS.get(self.unit, "count")


_UPPER_LIMIT = "max|maximum|allowable|permissible|limit|limiting|critical"
_WITH_FREE_SURFACES = "fluid|corrected"

_DECLARED = (
    # A waterline and its hydrostatics
    Quantity("trim", "m", 3, symbol="tr", headings="trim|tr|纵倾|吃水差|дифферент", least=-50, most=50),
    Quantity(
        "draft",
        "m",
        3,
        symbol="d",
        headings="draft|draught|drafts|t|tk|tm|dm|d?|吃水|осадка|calado|tiefgang|diepgang",
        least=-5,
        most=100,
        tolerance=Tolerance(share=0.01, amount=0.05),
    ),
    Quantity("summer_draft", "m", 3, symbol="T"),
    Quantity("draft_aft", "m", 3),
    Quantity("draft_fore", "m", 3),
    Quantity("keel_draft", "m", 3),
    Quantity("air_draft", "m", 3, rounding="up"),
    Quantity(
        "displacement",
        "t",
        0,
        symbol="Δ",
        headings="displacement|displacements|displ|disp|dispt|displt|δ|∆|delta?|d?|m?|w?|排水量|"
        "водоизмещение|deslocamento|desplazamiento",
        least=0,
        tolerance=Tolerance(share=0.02),
        scatter=Tolerance(share=0.002, amount=2),
    ),
    Quantity(
        "deadweight", "t", 0, headings="deadweight|dwt|dw|载重量", tolerance=Tolerance(share=0.02, amount=2)
    ),
    Quantity("freeboard", "m", 3),
    Quantity("assigned_freeboard", "m", 3),
    Quantity("displaced_volume", "m³", 0),
    Quantity("density", "t/m³", 3, headings="density|sg|密度", tolerance=Tolerance(amount=0.001)),
    Quantity(
        "km",
        "m",
        3,
        symbol="KM",
        headings="km|kmt|tkm|metacentre|metacenter|zm|zmo|kmo|横稳心|稳心高",
        least=0,
        tolerance=Tolerance(share=0.01, amount=0.05),
        scatter=Tolerance(share=0.005, amount=0.03),
    ),
    Quantity(
        "kb",
        "m",
        3,
        symbol="KB",
        headings="kb|vcb|vertical centre of buoyancy|zb|zc|浮心垂向|浮心高|浮心距基线",
        tolerance=Tolerance(share=0.01, amount=0.05),
        scatter=Tolerance(amount=0.03),
    ),
    Quantity("bm", "m", 3, headings="bm|bmt|tbm|metacentric radius|横稳心半径", least=0),
    Quantity(
        "lcb",
        "m",
        3,
        symbol="LCB",
        headings="lcb|longitudinal centre of buoyancy|xb|xc|浮心纵向|浮心距",
        is_position=True,
        tolerance=Tolerance(share=0.01, amount=0.5),
        scatter=Tolerance(amount=0.15),
    ),
    Quantity(
        "lcf",
        "m",
        3,
        symbol="LCF",
        headings="lcf|lca|longitudinal centre of flotation|xf|漂心",
        is_position=True,
        tolerance=Tolerance(share=0.01, amount=0.5),
        scatter=Tolerance(amount=1),
    ),
    Quantity(
        "tpc",
        "t/cm",
        2,
        symbol="TPC",
        headings="tpc|tcp|tpcm|tpi|immersion?|厘米吃水吨数",
        least=0,
        tolerance=Tolerance(share=0.02),
        scatter=Tolerance(share=0.03, amount=0.2),
    ),
    Quantity(
        "mtc",
        "t m/cm",
        2,
        symbol="MTC",
        headings="mtc|moment to change trim|mct|mctc|mct1|mct1cm|mtcm|mt1|mti|厘米纵倾力矩",
        least=0,
        tolerance=Tolerance(share=0.02),
        scatter=Tolerance(share=0.06, amount=1),
    ),
    Quantity("correction", "t", 0),
    # Places, and the hull's form
    Quantity("x", "m", 3, headings="x|position|frame|fr|肋位|纵向位置", is_position=True),
    Quantity("y", "m", 3, headings="y|half breadth|半宽"),
    Quantity("z", "m", 3, headings="z|height|waterline|waterlines|wl|水线|高度"),
    Quantity("frame", "", 1),
    Quantity("aft", "m", 3, headings="aft|from|start|后端", is_position=True),
    Quantity("fore", "m", 3, headings="fore|fwd|forward|to|end|前端", is_position=True),
    Quantity("length", "m", 3),
    Quantity("breadth", "m", 3),
    Quantity("height", "m", 3),
    Quantity("grain_height", "m", 3),
    Quantity("grain_extent", "m", 3),
    Quantity("division_load", "kN/m", 3, rounding="up"),
    Quantity("top_load", "kN/m", 1, rounding="up"),
    Quantity("bottom_load", "kN/m", 1, rounding="up"),
    Quantity("board_thickness", "mm", 0, rounding="up"),
    Quantity("overstowing_depth", "m", 2, rounding="up"),
    Quantity("distance", "m", 3),
    Quantity("station", "", 0, headings="station|stations|stn|站号"),
    Quantity("keel_height", "m", 3, headings="keel height|keel|龙骨高"),
    Quantity("deck_half_breadth", "m", 3, headings="deck half breadth|deck|甲板半宽"),
    Quantity("deck_height", "m", 3, headings="deck height|甲板高"),
    # Weights
    Quantity(
        "mass", "t", 0, headings="mass|weight|重量|质量", least=0, tolerance=Tolerance(share=0.02, amount=0.1)
    ),
    Quantity("item_mass", "t", 1),
    Quantity("cargo", "t", 0),
    Quantity("ballast", "t", 0),
    Quantity("percent", "%", 1, headings="percent|full|fill", tolerance=Tolerance(amount=2)),
    Quantity(
        "lcg",
        "m",
        3,
        headings="lcg|cgx|xg|重心纵向",
        is_position=True,
        tolerance=Tolerance(share=0.01, amount=0.5),
        scatter=Tolerance(amount=0.5),
    ),
    Quantity("tcg", "m", 3, headings="tcg|cgy|yg|重心横向", tolerance=Tolerance(amount=0.05)),
    Quantity(
        "vcg",
        "m",
        3,
        headings="vcg|cgz|kg|zg|重心垂向|重心高",
        tolerance=Tolerance(share=0.01, amount=0.05),
        scatter=Tolerance(amount=0.05),
    ),
    Quantity("vertical_moment", "t m", 0),
    Quantity("longitudinal_moment", "t m", 0),
    Quantity(
        "fsm", "t m", 1, rounding="up", headings="fsm|frsm", tolerance=Tolerance(share=0.02, amount=0.1)
    ),
    Quantity("per_metre", "t/m", 1),
    # Stability
    Quantity(
        "kg", "m", 3, symbol="KG", headings="kg|vcg|kgc|kg0|kgo|kgf|重心高", adjectives=_WITH_FREE_SURFACES
    ),
    Quantity("kg_fluid", "m", 3),
    Quantity(
        "max_kg",
        "m",
        3,
        headings="kg|kgo|kg0|kgf|kgmax|maxkg|kgcrit|kglim|max vcg|maximum vcg|vcg max|allowable vcg|permissible vcg|"
        "limiting vcg|vcg limit|critical vcg|vcg critical|许用重心高度|极限重心高度",
        adjectives=f"{_UPPER_LIMIT}|{_WITH_FREE_SURFACES}",
        tolerance=Tolerance(share=0.01, amount=0.05),
    ),
    Quantity("min_kg", "m", 3, tolerance=Tolerance(share=0.01, amount=0.05)),
    Quantity("own_limit", "m", 3),
    Quantity(
        "gm",
        "m",
        3,
        symbol="GM",
        headings="gm|gmt|mingm|初稳性高",
        least=0,
        tolerance=Tolerance(share=0.01, amount=0.05),
    ),
    Quantity(
        "min_gm",
        "m",
        3,
        headings="min gm|gm min|gmmin|mingm|minimum gm|required gm|最小初稳性高度",
        tolerance=Tolerance(share=0.01, amount=0.05),
    ),
    Quantity("initial_gm", "m", 3),
    Quantity("gm_solid", "m", 3),
    Quantity("gm_fluid", "m", 3),
    Quantity(
        "heel",
        "°",
        0,
        symbol="θ",
        headings="heel|heeling|angle|angles|φ|θ|phi|theta|横倾角|横倾|角度|крен",
        least=-180,
        most=180,
    ),
    Quantity(
        "kn",
        "m",
        3,
        symbol="KN",
        headings="kn|gz|lever|形状稳性力臂|形状力臂|复原力臂",
        tolerance=Tolerance(amount=0.05),
        scatter=Tolerance(amount=0.02),
    ),
    Quantity("gz", "m", 3, symbol="GZ"),
    Quantity("small_tank_ratio", "m", 4, rounding="down"),
    Quantity("lw1", "m", 4),
    Quantity("lw2", "m", 4),
    Quantity("steady_heel", "°", 1),
    Quantity("roll_period", "s", 2),
    Quantity("wave_steepness", "", 3),
    Quantity("roll_angle", "°", 1),
    Quantity("area_end", "°", 1, rounding="down"),
    Quantity("area_a", "m rad", 4, rounding="up"),
    Quantity("area_b", "m rad", 4),
    Quantity("area_ratio", "", 2, rounding="down"),
    Quantity(
        "flooding_angle",
        "°",
        1,
        symbol="θ_f",
        headings="flooding|flood|floodangle|downflooding|down flooding|θf|φf|进水角|浸水角",
        least=0,
        most=180,
        tolerance=Tolerance(amount=2),
        scatter=Tolerance(amount=1),
    ),
    Quantity(
        "deck_edge_angle",
        "°",
        1,
        symbol="θ_d",
        headings="deck edge|deck immersion|deck|deckangle|θd|φd|甲板边缘入水角|甲板入水角|甲板浸水角",
        least=0,
        most=90,
        tolerance=Tolerance(amount=2),
        scatter=Tolerance(amount=1.5),
    ),
    Quantity(
        "area",
        "m²",
        2,
        headings="area|windage|a?|受风面积|面积",
        least=0,
        tolerance=Tolerance(share=0.02, amount=0.05),
        scatter=Tolerance(share=0.02, amount=2),
    ),
    Quantity(
        "centre",
        "m",
        3,
        headings="centre|center|centroid|形心|中心",
        least=0,
        tolerance=Tolerance(share=0.01, amount=0.05),
        scatter=Tolerance(share=0.01, amount=0.1),
    ),
    Quantity(
        "underwater_centre",
        "m",
        3,
        headings="underwater centre|centre of underwater area|underwater center|水下面积形心|水下形心",
        least=0,
        tolerance=Tolerance(share=0.01, amount=0.05),
    ),
    Quantity(
        "lwl",
        "m",
        3,
        headings="lwl|waterline length|wl length|水线长",
        least=0.1,
        tolerance=Tolerance(share=0.01),
    ),
    Quantity("cargo_permeability", "", 2),
    Quantity("water_taken_in", "t", 1),
    Quantity("liquid_lost", "t", 1),
    Quantity("final_heel", "°", 1),
    Quantity("range", "°", 1),
    Quantity("opening_height", "m", 3, rounding="down"),
    # Stability with grain
    Quantity(
        "moment",
        "t m",
        0,
        symbol="M",
        headings="moment|heeling moment|allowable moment|permissible moment|allowable|许用倾侧力矩|倾侧力矩",
        adjectives=_UPPER_LIMIT,
        tolerance=Tolerance(share=0.05),
    ),
    Quantity("grain_moment", "t m", 0, rounding="up"),
    Quantity("allowable_moment", "t m", 0, rounding="down"),
    Quantity(
        "angle",
        "°",
        1,
        headings="angle|heel|critical heel|critical|临界横倾角",
        tolerance=Tolerance(amount=1),
    ),
    Quantity("critical_angle", "°", 1, symbol="θ_c"),
    Quantity("arm", "m", 3, symbol="λ"),
    Quantity("residual_area", "m rad", 4),
    Quantity("ordinate_heel", "°", 2),
    Quantity("residual_lever", "m", 3),
    Quantity("multiplier", "", 0),
    Quantity("product", "m", 3),
    # Holds and tanks
    Quantity("hold", None, headings="hold|货舱"),
    Quantity("holds", None, headings="holds|hold|货舱"),
    Quantity("curve", None, headings="curve"),
    Quantity("ends", None, headings="ends|trimming"),
    Quantity("tank", None, headings="tank|compartment|舱名"),
    Quantity("level", "m", 3, symbol="z", headings="level|depth of cargo|液位|谷面高度|装载高度"),
    Quantity("ullage", "m", 3, symbol="u", headings="ullage|空档|空距", tolerance=Tolerance(amount=0.05)),
    Quantity("datum_level", "m", 3),
    Quantity("grain_depth", "m", 3),
    Quantity("sounding", "m", 3, headings="sounding|soundings|测深", least=0),
    Quantity(
        "volume",
        "m³",
        2,
        headings="volume|vol|vnet|capacity|v?|舱容|容积|体积",
        least=0,
        tolerance=Tolerance(share=0.02),
        scatter=Tolerance(share=0.02, amount=2),
    ),
    Quantity(
        "inertia",
        "m⁴",
        1,
        headings="inertia|moment of inertia|inertia moment|imom|it|i?|ix?|惯性矩|"
        "fsm|frsm|free surface moment|自由液面力矩",
        least=0,
    ),
    Quantity("stowage_factor", "m³/t", 3, symbol="SF"),
    Quantity(
        "heeling_moment",
        "m⁴",
        1,
        symbol="VHM",
        headings="heeling moment|heel moment|vhm|moment|倾侧体积矩|体积倾侧力矩",
        least=0,
        tolerance=Tolerance(share=0.05),
    ),
    Quantity("least_moment", "m⁴", 1),
    Quantity("factor", "", 2),
    Quantity("vcg_with_voids", "m", 3, tolerance=Tolerance(share=0.01, amount=0.05)),
    Quantity(
        "volume_untrimmed_ends",
        "m³",
        2,
        headings="volume untrimmed ends",
        least=0,
        tolerance=Tolerance(share=0.02),
    ),
    Quantity("lcg_untrimmed_ends", "m", 3, is_position=True, tolerance=Tolerance(share=0.01, amount=0.5)),
    Quantity(
        "vcg_untrimmed_ends",
        "m",
        3,
        headings="vcg untrimmed ends",
        tolerance=Tolerance(share=0.01, amount=0.05),
    ),
    Quantity(
        "heeling_moment_untrimmed_ends",
        "m⁴",
        1,
        headings="heeling moment untrimmed ends",
        least=0,
        tolerance=Tolerance(share=0.05),
    ),
    # The voids of a filled hold
    Quantity("standard_void", "mm", 0, symbol="V_d1"),
    Quantity("girder_depth", "mm", 0),
    Quantity("void_depth", "mm", 0, symbol="V_d"),
    Quantity("shift_angle", "°", 0),
    Quantity("area_before", "m²", 3),
    Quantity("area_after", "m²", 3),
    Quantity("void_centre", "m", 3),
    Quantity("area_moment", "m³", 3),
    # Hold mass curves
    Quantity(
        "sea_max",
        "t",
        0,
        headings="sea max|max sea|maximum at sea|seagoing max|海上最大许用载货量|海上最大",
        tolerance=Tolerance(share=0.005, amount=1),
    ),
    Quantity(
        "sea_min",
        "t",
        0,
        headings="sea min|min sea|minimum at sea|seagoing min|海上最小需要载货量|海上最小",
        tolerance=Tolerance(share=0.005, amount=1),
    ),
    Quantity(
        "harbour_max",
        "t",
        0,
        headings="harbour max|harbor max|max harbour|maximum in harbour|港内最大许用载货量|港内最大",
        tolerance=Tolerance(share=0.005, amount=1),
    ),
    Quantity(
        "harbour_min",
        "t",
        0,
        headings="harbour min|harbor min|min harbour|minimum in harbour|港内最小需要载货量|港内最小",
        tolerance=Tolerance(share=0.005, amount=1),
    ),
    Quantity("least_mass", "t", 0),
    Quantity("most_mass", "t", 0),
    Quantity("unrounded", "t", 2),
    Quantity("hold_percent", "%", 1, rounding="up"),
    Quantity("hold_draft", "m", 3, symbol="d"),
    Quantity("heavy_ballast_draft", "m", 3, symbol="T_HB"),
    Quantity("buoyancy", "t/m", 1, symbol="s"),
    Quantity("homogeneous_mass", "t", 0, symbol="M_H"),
    Quantity("full_mass", "t", 0, symbol="M_Full"),
    Quantity("alternate_mass", "t", 0, symbol="M_HD"),
    Quantity("block_mass", "t", 0, symbol="M_BLK"),
    Quantity("double_bottom_fuel", "t", 0, symbol="M_DBF"),
    Quantity("homogeneous_cargo", "t", 0),
    Quantity("ballast_draft_found", "m", 3),
    Quantity("flooded_capacity", "kN/m²", 1),
    Quantity("flooding_level", "m", 3),
    Quantity("flooding_head", "m", 3),
    Quantity("sea_head", "m", 3),
    Quantity("flooded_max_mass", "t", 0, rounding="down"),
    Quantity("most_bulk", "t", 0, rounding="down"),
    Quantity("most_steel", "t", 0, rounding="down"),
    Quantity("cargo_density", "t/m³", 3),
    Quantity("cargo_pressure", "kN/m²", 1),
    Quantity("cargo_height", "m", 3),
    Quantity("cargo_volume", "m³", 1),
    Quantity("flooded_mass", "t", 0, rounding="down"),
    Quantity("tank_top_load", "t/m²", 1, rounding="down"),
    # The hull girder
    Quantity("case", None, headings="case|condition|工况"),
    Quantity("shear", "kN", 0, symbol="F_s"),
    Quantity("shear_limit", "kN", 0),
    Quantity("shear_upper", "kN", 0),
    Quantity("shear_lower", "kN", 0),
    Quantity("shear_corrected", "kN", 0),
    Quantity("shear_correction", "", 3),
    Quantity("shear_percent", "%", 1, rounding="up"),
    Quantity("shear_positive", "kN", 0, headings="shear positive|positive shear|正剪力", least=0),
    Quantity("shear_negative", "kN", 0, headings="shear negative|negative shear|负剪力"),
    Quantity("bending", "kN m", 0, symbol="M_s"),
    Quantity("bending_limit", "kN m", 0),
    Quantity("bending_upper", "kN m", 0),
    Quantity("bending_lower", "kN m", 0),
    Quantity("bending_percent", "%", 1, rounding="up"),
    Quantity("of_limit", "%", 1, rounding="up"),
    Quantity("hogging", "kN m", 0, headings="hogging|hog|中拱", least=0),
    Quantity("sagging", "kN m", 0, headings="sagging|sag|中垂"),
    Quantity("torsion", "kN m", 0),
    Quantity("modulus", "m³", 3),
    Quantity("first_moment", "m³", 3),
    Quantity("shell_thickness", "mm", 1),
    Quantity("material_factor", "", 2),
    # Operation
    Quantity("hidden", "m", 0),
    Quantity("step", "", 0),
    Quantity("hours", "h", 1),
    # Lists and comparisons, whose units stand in a column of their own
    Quantity("number", "", 0),
    Quantity("condition_number", "", 0),
    Quantity("page", "", 0),
    Quantity("cells", "", 0),
    Quantity("differences", "", 0),
    Quantity("required", "", 0),
    Quantity("attained", "", 0),
    Quantity("submitted", "", 0),
    Quantity("regenerated", "", 0),
    Quantity("old", "", 0),
    Quantity("new", "", 0),
    Quantity("difference", "", 0),
    Quantity("share", "%", 2),
)
QUANTITIES = {quantity.name: quantity for quantity in _DECLARED}


def quantity(name: str) -> Quantity:
    """The declaration of a quantity."""
    if name not in QUANTITIES:
        raise LookupError(f'The quantity "{name}" is not declared. Add it to manualgen/ship/quantities.py.')
    return QUANTITIES[name]
