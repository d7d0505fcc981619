"""Asks whether a table could be read in another way than the one that was chosen."""
