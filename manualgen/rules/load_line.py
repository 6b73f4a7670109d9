"""Load lines: International Convention on Load Lines, 1966, regulation 40."""


def tropical_draft(summer_draft: float) -> float:
    return summer_draft * (1 + 1 / 48)
