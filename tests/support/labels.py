"""Measures the words of a drawing."""

from itertools import combinations

from manualgen.render.layout.drawing import Words
from manualgen.render.text import fonts


def words_of(drawing):
    return [part for part in drawing.parts if isinstance(part, Words)]


def box_of(words):
    """Left, top, right and bottom, from the top of a capital to the foot of a "p"."""
    length = fonts.width(words.text, words.bold) * words.size
    before, after = words.anchor * length, (1 - words.anchor) * length
    above, below = 0.8 * words.size, 0.2 * words.size
    if words.is_turned:
        return words.x - above, words.y - after, words.x + below, words.y + before
    return words.x - before, words.y - above, words.x + after, words.y + below


def faults(drawing):
    """The words that overlap, in pairs, and those that leave the drawing."""
    boxes = [(each.text, *box_of(each)) for each in words_of(drawing)]
    outside = [
        text
        for text, left, top, right, bottom in boxes
        if left < -1 or top < -1 or right > drawing.width + 1 or bottom > drawing.height + 1
    ]
    return outside + [
        (one[0], other[0])
        for one, other in combinations(boxes, 2)
        if one[1] < other[3] and other[1] < one[3] and one[2] < other[4] and other[2] < one[4]
    ]
