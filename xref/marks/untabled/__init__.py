"""Marks that we can name but have no table for: keyway classes, splines, gears, tapers and other threads."""
