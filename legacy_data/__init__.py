"""ОСТ and GB 159-59 tables as CSV. docs/data.md describes each file."""
