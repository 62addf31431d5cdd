"""One archive of database, files and keys, and the ways back from it."""
