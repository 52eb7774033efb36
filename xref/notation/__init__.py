"""Reading callouts as people type, paste and scan them. docs/notation.md gives the grammar."""
