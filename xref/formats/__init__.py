"""Users' files: what each shows, and how to add to it. Nothing here knows about marks."""
