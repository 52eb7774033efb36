"""The limits of every class in the three systems, and where they come from."""
