"""A ship made from a booklet alone, and the review of that booklet's limits against it."""
