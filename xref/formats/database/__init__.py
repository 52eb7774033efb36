"""SQLite files and database servers."""
