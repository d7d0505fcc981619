"""Answers about groups of units: levels of stress in an accelerated test, and lots."""
