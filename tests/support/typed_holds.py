"""Holds as an officer types them into the workbook, rightly or with a slip, and what may then be on board.

Each kind of loading gives the entries by cell name, and its readings. A reading has, for each hold, the keys of a
condition's cargo, or None if the hold is empty.
"""

FILLED, PARTLY, EMPTY = "Filled, trimmed", "Partly filled", "Empty"


class Stow:
    """One seeded cargo of grain, for holds of which `slack` is not filled."""

    def __init__(self, holds, draw):
        self.holds, self.draw = holds, draw
        self.factor = round(draw.uniform(1.2, 1.5), 3)
        self.slack = int(draw.integers(len(holds)))
        self.share = draw.uniform(0.5, 0.9)

    def mass(self, number, share):
        return round(share * self.holds[number].fillings["trimmed"].volume / self.factor, 1)

    def filled(self, number=None, mass=None):
        factor = self.holds[number].fillings["trimmed"].volume / mass if mass else self.factor
        return {"filled": "trimmed", "stowage_factor": factor}

    def partly(self, **quantity):
        return {"stowage_factor": self.factor, **quantity}

    def ullage(self, share):
        low, high = self.holds[self.slack].levels
        return round((1 - share) * (high - low), 2)

    def row(self, filling, mass=None, ullage=None, has_factor=True, arrival=None):
        factor = self.factor if has_factor else None
        return {
            "filling": filling,
            "mass": mass,
            "ullage": ullage,
            "stowage_factor": factor,
            "arrival": arrival,
        }

    def with_one(self, row, *readings):
        """The slack hold has this row and these readings, and the others are filled."""

        def among(one, other):
            return [one if number == self.slack else other for number in range(len(self.holds))]

        return among(row, self.row(FILLED)), [among(each, self.filled()) for each in readings]


def by_mass(stow):
    mass = stow.mass(stow.slack, stow.share)
    return stow.with_one(stow.row(PARTLY, mass), stow.partly(mass=mass))


def by_ullage(stow):
    ullage = stow.ullage(stow.share)
    return stow.with_one(stow.row(PARTLY, ullage=ullage), stow.partly(ullage=ullage))


def only_masses(stow, share=None):
    """As a program types into the opening workbook. The hold may also be filled, with a lighter grain."""
    mass = stow.mass(stow.slack, share or stow.share)
    return stow.with_one(stow.row(FILLED, mass), stow.partly(mass=mass), stow.filled(stow.slack, mass))


def real_tonnage(stow, share=None):
    """The hold may also be slack, at the others' stowage factor."""
    share = share or stow.draw.uniform(0.98, 1.02)
    mass = stow.mass(stow.slack, share)
    as_slack = [stow.partly(mass=mass)] if share < 0.998 else []
    return stow.with_one(stow.row(FILLED, mass, has_factor=False), stow.filled(stow.slack, mass), *as_slack)


def nearly_filled(stow):
    return only_masses(stow, stow.draw.uniform(0.9, 0.995))


def short_tonnage(stow):
    return real_tonnage(stow, stow.draw.uniform(0.955, 0.98))


def slack_left_on_filled(stow):
    return real_tonnage(stow, stow.share)


def all_slack_left_on_filled(stow):
    masses = [stow.mass(number, stow.share) for number in range(len(stow.holds))]
    rows = [stow.row(FILLED, mass, has_factor=False) for mass in masses]
    return rows, [[stow.partly(mass=mass) for mass in masses]]


def mass_against_ullage(stow):
    mass, ullage = stow.mass(stow.slack, 0.99), stow.ullage(stow.share - 0.1)
    return stow.with_one(stow.row(PARTLY, mass, ullage), stow.partly(ullage=ullage), stow.partly(mass=mass))


def ullage_beside_filled(stow):
    mass, ullage = stow.draw.choice([None, stow.mass(stow.slack, 1)]), stow.ullage(stow.share)
    return stow.with_one(stow.row(FILLED, mass, ullage), stow.partly(ullage=ullage), stow.filled())


def ullage_beside_empty(stow):
    mass, ullage = stow.draw.choice([None, 0]), stow.ullage(stow.share)
    return stow.with_one(stow.row(EMPTY, mass, ullage), stow.partly(ullage=ullage), None)


def mass_beside_empty(stow):
    mass = stow.mass(stow.slack, stow.share)
    return stow.with_one(stow.row(EMPTY, mass), stow.partly(mass=mass), None, stow.filled(stow.slack, mass))


def left_at_arrival(stow):
    mass, left_over = stow.mass(stow.slack, stow.share), stow.draw.choice([0, stow.mass(stow.slack, 1)])
    return stow.with_one(stow.row(PARTLY, mass, arrival=left_over), stow.partly(mass=mass))


def space_for_a_mass(stow):
    ullage = stow.ullage(stow.share)
    return stow.with_one(stow.row(PARTLY, " ", ullage), stow.partly(ullage=ullage))


# The first reading of each of these is what the officer means.
ORDINARY = (by_mass, by_ullage, only_masses, real_tonnage)
SLIPS = (
    nearly_filled,
    short_tonnage,
    slack_left_on_filled,
    all_slack_left_on_filled,
    mass_against_ullage,
    ullage_beside_filled,
    ullage_beside_empty,
    mass_beside_empty,
    left_at_arrival,
    space_for_a_mass,
)
