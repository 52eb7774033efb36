"""Tapers and slopes by their ratio, and tool tapers by their number."""
