"""Load lines: International Convention on Load Lines, 1966, regulation 40."""


def tropical_draft(summer_draft: float) -> float:
    return summer_draft * (1 + 1 / 48)


def seasonal_drafts(summer_draft: float, length: float) -> dict[str, float]:
    winter = summer_draft * (1 - 1 / 48)
    return {
        "tropical": tropical_draft(summer_draft),
        "summer": summer_draft,
        "winter": winter,
        "winter_north_atlantic": winter - (0.050 if length <= 100 else 0.0),
    }


def fresh_water_allowance(displacement: float, tpc: float) -> float:
    """In m (regulation 40(7))."""
    return displacement / (4 * tpc) / 1000
