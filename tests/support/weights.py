"""Weights on the box bulk carrier, with what `condition` and the workbook must both make of them.

She has 11,939 t of lightship, so sundries come to 60 t and stores to 597 t. No.2 hold runs from 65 to 100 m.
"""

from support.bulker import bulker
from support.files import edit

WET_HOLD = '[[tanks]]\nname = "Wet"\ncontents = "ballast"\nhold = "No.3"\n'
# In each hold: 9,300 m3 of the 12,355 m3 in No.2, and no mass near a limit.
LOADED = {"No.1": 4500, "No.2": 5000, "No.3": 4500}
STOWAGE = 1.86
IN_HOLD = {"lcg": 82.5, "vcg": 8, "hold": "No.2"}
ABOVE_DECK = {"lcg": 82.5, "vcg": 15}
TIER = {"on": "hatch", "lcg": 82.5, "vcg": 17, "aft": 70, "fore": 95, "area": 350, "top": 18}


def ship_for_weights(folder):
    bulker(folder, more=WET_HOLD)
    edit(folder / "ship.toml", "hatch_load = 5", "hatch_load = 2\ndeck_load = 0")
    return folder


def weight(name, mass, place, **more):
    return {"name": name, "mass": mass, **place, **more}


# By name: the weights, the tonnes of bulk cargo in No.2, the verdict, and words of the reason.
CASES = {
    "wheat": ([weight("Wheat in bulk, No.2", 900, IN_HOLD)], 5000, "incomplete", "grain in bulk"),
    "a little maize": ([weight("MAIZE", 20, IN_HOLD)], 5000, "incomplete", "grain in bulk"),
    "Chinese": ([weight("2号舱大豆", 900, IN_HOLD)], 5000, "incomplete", "grain in bulk"),
    "oil seeds": ([weight("Oil seeds", 900, IN_HOLD)], 5000, "incomplete", "grain in bulk"),
    "in no hold": ([weight("Barley", 300, {"lcg": 145, "vcg": 5})], 5000, "incomplete", "grain in bulk"),
    "said to be grain": ([weight("Lot 1", 900, IN_HOLD, grain=True)], 5000, "incomplete", "grain in bulk"),
    "with its moment": ([weight("Wheat", 900, IN_HOLD, grain_moment=500)], 5000, "pass", ""),
    "moment apart": (
        [weight("Wheat", 900, IN_HOLD), weight("Shift", 0, {"lcg": 0, "vcg": 0}, grain_moment=500)],
        5000,
        "pass",
        "",
    ),
    "said to be packed": ([weight("Wheat", 900, IN_HOLD, grain=False)], 5000, "pass", ""),
    "bagged": ([weight("Bagged rice", 900, IN_HOLD)], 5000, "pass", ""),
    "no such word": ([weight("Cornice, coated", 900, IN_HOLD)], 5000, "pass", ""),
    "provisions": ([weight("Rice", 2, {"lcg": 20, "vcg": 16})], 5000, "pass", ""),
    "full hold": ([weight("Lot 1", 30, IN_HOLD)], 6642.4, "fail", "weights in No.2"),
    "bags do not fit": ([weight("Bags", 900, IN_HOLD)], 6400, "fail", "weights in No.2"),
    "steel fits": ([weight("Coils", 900, IN_HOLD)], 6400, "pass", ""),
    "bags in no hold": ([weight("Bags", 300, {"lcg": 82.5, "vcg": 8})], 6642.4, "fail", "weights in No.2"),
    "bulkhead": ([weight("Stowed grain bulkhead", 80, IN_HOLD)], 6642.4, "pass", ""),
    "beyond": ([weight("Coils", 900, IN_HOLD, aft=60, fore=100)], 5000, "incomplete", "beyond"),
    "at one end": ([weight("Coils", 900, IN_HOLD, lcg=67)], 5000, "fail", "tank top"),
    "under the floor": ([weight("Coils", 900, IN_HOLD, vcg=0.5)], 5000, "incomplete", "lower than"),
    "no VCG": ([weight("Stores", 50, {"lcg": 20, "vcg": 0})], 5000, "incomplete", "baseline"),
    "heavy on deck": ([weight("Lot 1", 600, ABOVE_DECK)], 5000, "incomplete", "deck cargo"),
    "light on deck": ([weight("Yachts", 70, ABOVE_DECK)], 5000, "incomplete", "deck cargo"),
    "light on the poop": ([weight("Lot 1", 590, ABOVE_DECK, lcg=20)], 5000, "pass", ""),
    "with lashings": ([weight("Pipes, with lashing", 700, ABOVE_DECK)], 5000, "incomplete", "deck cargo"),
    "secured": ([weight('"Wheat"–secured by bags', 900, IN_HOLD)], 5000, "incomplete", "grain in bulk"),
    "water": ([weight("Ballast water", 900, IN_HOLD)], 5000, "incomplete", "water in a hold"),
    "solid ballast": ([weight("Solid ballast", 900, IN_HOLD, grain=False)], 5000, "pass", ""),
    # They take 1,200 m3, and so stand over 1.3 m high on any floor that the hold can have.
    "too flat": ([weight("Bags", 1800, IN_HOLD, vcg=1.6)], 5000, "incomplete", "lower than"),
    "pipes": ([weight("Water pipes", 100, ABOVE_DECK)], 5000, "incomplete", "deck cargo"),
    "pipes on covers": ([weight("Pipes on hatch covers", 100, ABOVE_DECK)], 5000, "incomplete", "deck cargo"),
    "naming a hold": ([weight("Lot 1", 600, ABOVE_DECK, hold="No.2")], 5000, "incomplete", "deck cargo"),
    "hatch covers": ([weight("Steel hatch covers", 700, ABOVE_DECK, vcg=15.8)], 5000, "pass", ""),
    "too heavy for stores": ([weight("Stores", 1300, ABOVE_DECK)], 5000, "incomplete", "deck cargo"),
    "said to be stores": ([weight("Lot 1", 1300, ABOVE_DECK, stores=True)], 5000, "pass", ""),
    "one tier": ([weight("Tier 1", 500, TIER)], 5000, "pass", ""),
    "two tiers": ([weight("Tier 1", 500, TIER), weight("Tier 2", 500, TIER)], 5000, "fail", "hatch covers"),
    "two hatches": (
        [weight("A", 500, TIER), weight("B", 500, TIER, lcg=50, aft=40, fore=60, area=280)],
        5000,
        "pass",
        "",
    ),
}


def loading(weights, in_second=5000, **more):
    """As a dict with the keys of a condition file."""
    cargo = [
        {"hold": hold, "mass": mass, "stowage_factor": STOWAGE, "grain": False}
        for hold, mass in (LOADED | {"No.2": in_second}).items()
    ]
    return {"cargo": cargo, "weights": weights, **more}
