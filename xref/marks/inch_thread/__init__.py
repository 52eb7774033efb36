"""Pipe threads and inch threads."""
