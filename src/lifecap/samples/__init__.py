"""Censored samples: as users hold them, as the estimators see them, and how they arise."""
