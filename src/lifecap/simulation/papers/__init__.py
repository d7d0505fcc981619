"""The three papers' own simulation studies."""
