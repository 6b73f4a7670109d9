"""Volumes and areas under a plane, and the righting levers that they give. Knows nothing about regulations."""
