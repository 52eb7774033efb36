"""Converting a whole part list."""
