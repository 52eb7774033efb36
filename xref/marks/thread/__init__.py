"""Metric threads: the limits of ISO classes, and the replacements of old ones."""
