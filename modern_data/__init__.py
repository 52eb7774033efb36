"""ISO 286 tables and selections as CSV. docs/data.md describes each file."""
