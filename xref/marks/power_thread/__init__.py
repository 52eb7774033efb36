"""Trapezoid and buttress threads."""
