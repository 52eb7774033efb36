"""Tolerances of form and position in words, such as “овальность не более 0,01”."""
