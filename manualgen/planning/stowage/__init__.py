"""Finds what goes in each hold and tank: a linear model proposes, and `loading` judges."""
