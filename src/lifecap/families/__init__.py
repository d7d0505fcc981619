"""Lifetime families. Each module that defines FAMILY is one family."""
