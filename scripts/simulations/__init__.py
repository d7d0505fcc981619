"""Users' own simulation studies."""
