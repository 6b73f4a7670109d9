"""What the readers say of a ship's files: how they understood each, and what they left unused."""

from dataclasses import dataclass, field


@dataclass(frozen=True, eq=False)
class Account:
    """It grows as her files are read, so it speaks only of those that have been needed."""

    # What was left unread, or looks wrong.
    warnings: list[str] = field(default_factory=list)
    # What was done to an input to make it usable, such as mirroring a half hull.
    notes: list[str] = field(default_factory=list)
