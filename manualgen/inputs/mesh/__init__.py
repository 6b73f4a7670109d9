"""Hulls, holds and tanks from the meshes that CAD programs export."""
