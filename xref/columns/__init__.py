"""Finding the callouts of each row of a table, whatever file it came from."""
