"""Straight-sided splines."""
