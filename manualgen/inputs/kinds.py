"""The kinds of table that can be read, and the columns of each."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Kind:
    # Any one of these identifies a row; the first that a file has is used.
    keys: tuple[str, ...]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    # The one required column may be spread under the values of this quantity.
    across: str = ""
    # A heading beyond these is no value of that quantity, so the table must be transposed.
    across_reaches: tuple[float, float] = (-1e9, 1e9)
    trimmed: bool = False

    @property
    def names(self) -> tuple[str, ...]:
        across = (self.across,) if self.across else ()
        return (*(("trim",) if self.trimmed else ()), *self.keys, *self.required, *self.optional, *across)


_AFLOAT = ("displacement", "draft")
_UNTRIMMED_ENDS = ("heeling_moment_untrimmed_ends", "volume_untrimmed_ends", "vcg_untrimmed_ends")
KINDS = {
    # KM is optional here so that the rest of a table without it can still be checked.
    "hydrostatics": Kind(
        ("draft",), ("displacement",), ("km", "kb", "lcb", "lcf", "tpc", "mtc"), trimmed=True
    ),
    "cross_curves": Kind(_AFLOAT, ("kn",), across="heel", across_reaches=(25, 180), trimmed=True),
    "flooding_angles": Kind(_AFLOAT, ("flooding_angle",), trimmed=True),
    "deck_edge_angles": Kind(_AFLOAT, ("deck_edge_angle",), trimmed=True),
    "windage": Kind(_AFLOAT[::-1], ("area", "centre"), ("underwater_centre", "lwl"), trimmed=True),
    "min_gm": Kind(_AFLOAT[::-1], ("gm",), trimmed=True),
    "bonjean": Kind(("x",), ("area",), across="draft", across_reaches=(0, 100)),
    "lightship_distribution": Kind(("aft",), ("fore", "mass")),
    "strength_limits": Kind(("x",), ("case", "hogging", "sagging", "shear_positive", "shear_negative")),
    "sections": Kind(("x",), ("y", "z")),
    "profile": Kind(("x",), ("z",)),
    "offsets": Kind(
        ("x", "station"),
        ("y",),
        ("keel_height", "deck_half_breadth", "deck_height"),
        across="z",
        across_reaches=(0, 60),
    ),
    "tank": Kind(("level", "sounding"), ("volume", "lcg", "vcg", "inertia"), ("tcg",)),
    "hold": Kind(("level",), ("volume", "vcg", "heeling_moment"), ("lcg", *_UNTRIMMED_ENDS)),
}
