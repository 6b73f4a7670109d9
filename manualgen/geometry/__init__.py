"""Volumes and areas under a plane. Knows nothing about regulations."""
