"""Fits and single classes."""
