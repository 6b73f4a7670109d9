"""One loading condition, from its entries to its verdict."""
