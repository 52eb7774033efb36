"""Parallel keys, and the old slot classes ПШ and ПШ1."""
