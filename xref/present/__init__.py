"""How results are worded and drawn. The command and the site only lay these blocks out."""
