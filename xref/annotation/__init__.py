"""Explaining the old callouts in a document where they stand, without changing its text."""
