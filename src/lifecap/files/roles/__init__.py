"""Gives each column of a table its role, by its heading and its values."""
