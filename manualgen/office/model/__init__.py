"""One loading worked out in formulas, as `loading` works out a condition."""
