"""Checks tables made by any software against our own."""
