"""Load lines: International Convention on Load Lines, 1966. Drafts and lengths are in m."""

from manualgen.rules.criterion import Criterion, Outcome, Subject

DRAFT = Criterion("load_line", "Load Lines, art. 12", Subject.LOAD_LINE, "m", at_most=True)


def tropical_draft(summer_draft: float) -> float:
    """The summer draft plus a forty-eighth of it (Load Lines 40(3))."""
    return summer_draft * (1 + 1 / 48)


def seasonal_drafts(summer_draft: float, length: float) -> dict[str, float]:
    """The greatest draft in each zone or season, from the deepest to the shallowest.

    Winter is the summer draft less a forty-eighth of it (Load Lines 40(5)). Winter North Atlantic is 50 mm less
    again for a ship of up to 100 m, and the same as winter for any other (Load Lines 40(6)).
    """
    winter = summer_draft * (1 - 1 / 48)
    return {
        "tropical": tropical_draft(summer_draft),
        "summer": summer_draft,
        "winter": winter,
        "winter_north_atlantic": winter - 0.050 if length <= 100 else winter,
    }


def timber_drafts(timber_draft: float, summer_draft: float, length: float) -> dict[str, float]:
    """As `seasonal_drafts`, from the summer timber draft (Load Lines 45).

    Winter is a thirty-sixth less, and tropical a forty-eighth more. Winter North Atlantic is the ordinary one.
    """
    timber = {
        "tropical": tropical_draft(timber_draft),
        "summer": timber_draft,
        "winter": timber_draft * (1 - 1 / 36),
    }
    return seasonal_drafts(summer_draft, length) | timber


def fresh_water_allowance(displacement: float, tpc: float) -> float:
    """How much deeper the ship may float in fresh water, in m (Load Lines 40(7)).

        FWA = Δ / (4 TPC) mm

    Δ is the displacement in t and TPC the tonnes per centimetre of immersion, both at the summer draft in sea water.
    """
    return displacement / (4 * tpc) / 1000


def submergence(draft: float, greatest_draft: float) -> Outcome:
    """Her draft amidships is no deeper than her load line, each to the millimetre (Load Lines, art. 12)."""
    return DRAFT.applied(round(greatest_draft, 3), round(draft, 3))
