"""Small tools that know nothing about ships."""
